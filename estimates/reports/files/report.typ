// Sets the annex that pdf.py describes in report.json.
#import "shared.typ": *

#set document(title: report.title + " (" + report.mark + ")")
#set text(font: fonts, size: 10.5pt, lang: "en")
#set page(
  paper: "us-letter",
  margin: report.margin * 1pt,
  header: running-head,
  footer: context text(8.5pt, muted)[#report.stamp #h(1fr) #counter(page).display("1 of 1", both: true)],
)
#show heading: set text(river)
#show heading: set block(above: 1.6em, below: 0.9em)
#show outline.entry: set text(9.5pt)
#show figure: none // only there to be listed in the contents

#let show-block(part) = if part.kind == "table" {
  if not part.short { room-to-start }
  manuscript-table(part)
} else if part.kind == "chart" {
  block(breakable: false, above: 1.8em, below: 1.8em, {
    caption(part)
    image(part.image, width: part.width * 1pt, alt: part.description)
  })
} else if part.kind == "notice" {
  block(stroke: (left: 1.5pt + muted), inset: (left: 8pt, y: 2pt), text(9.5pt, strong(part.word) + part.text))
} else if part.kind == "heading" { heading(level: 2, part.text) } else { par(part.text) }

#let exhibits(title, kind) = context if query(figure.where(kind: kind)).len() > 0 {
  heading(level: 2, outlined: false, title)
  exhibit-list(kind)
}

#let front = {
  block(above: 0pt, below: 1.6em, text(20pt, river, weight: "bold", report.title))
  set text(9.5pt)
  grid(columns: (8em, 1fr), row-gutter: 0.9em, ..report.facts.map(((name, fact)) => (strong(name), fact)).flatten())
}

#if report.has_contents {
  v(4em)
  front
  outline(title: "Contents", depth: 2)
  pagebreak()
  exhibits("Tables", "Table")
  exhibits("Figures", "Figure")
  exhibits("Appendices", "Appendix")
  pagebreak(weak: true)
}

// Runs that lie the same way share pages.
#let stretches = report.runs.fold((), (done, run) => {
  let joins = done.len() > 0 and done.last().first().landscape == run.landscape
  if joins { done.slice(0, -1) + (done.last() + (run,),) } else { done + ((run,),) }
})
#for (at, runs) in stretches.enumerate() {
  page(flipped: runs.first().landscape, {
    if at == 0 and not report.has_contents { front }
    for run in runs {
      if run.chapter != none { heading(run.chapter) }
      run.blocks.map(show-block).join()
    }
  })
}
