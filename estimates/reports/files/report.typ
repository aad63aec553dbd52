// Sets the report that pdf.py describes in report.json. Its strings are shown, never evaluated.
#let report = json("report.json")
#let (river, muted, alert) = (rgb("#0f3b46"), rgb("#4f6167"), rgb("#9c2318"))

// The name of a table that runs on from the page before.
#let continued() = {
  let edges = query(selector(<table-edge>).before(here()))
  if edges.len() > 0 and edges.last().value != "" { edges.last().value + ", continued" }
}

#set document(title: report.title + " (" + report.mark + ")")
#set text(font: ("Libertinus Serif", "DejaVu Serif", "DejaVu Sans"), size: 10.5pt, lang: "en")
#set page(
  paper: "us-letter",
  margin: report.margin * 1pt,
  header: context {
    set text(8.5pt, muted)
    (report.running_title, continued()).filter(part => part != none).join(" · ")
    h(1fr)
    text(weight: "bold", if report.approved { river } else { alert }, report.mark)
  },
  footer: context text(8.5pt, muted)[#report.stamp #h(1fr) #counter(page).display("1 of 1", both: true)],
)
#show heading: set text(river)
#show heading: set block(above: 1.6em, below: 0.9em)
#show outline.entry: set text(9.5pt)
#show figure: none // only there to be listed in the contents

#let noted(cell) = if type(cell) == str { cell } else {
  let (body, marks, numeric) = cell
  let raised = super(typographic: false, marks)
  // Beside a number, one letter hangs in the gutter so that the digits still line up.
  body + if numeric and marks.len() == 1 { box(width: 0pt, align(left, raised)) } else { raised }
}

#let caption(part, marks: "") = block(sticky: true, below: 0.7em, {
  set text(9.5pt)
  if part.label != "" {
    let kind = part.label.split(" ").first()
    figure(none, kind: kind, supplement: part.label, caption: part.caption)
    strong(part.label + ". ")
  }
  noted((part.caption, marks, false))
})

#let head(part) = table.header(
  ..part.header.enumerate().map(((y, cells)) => cells.map(cell => table.cell(
    x: cell.x,
    y: y,
    colspan: cell.columns,
    rowspan: cell.rows,
    align: bottom + if cell.group { center } else if part.numeric.at(cell.x) { right } else { left },
    if cell.group and cell.body != "" {
      block(width: 100%, stroke: (bottom: 0.4pt), outset: (bottom: 0.3em), strong(noted(cell.body)))
    } else { strong(noted(cell.body)) },
  ))).flatten(),
  table.hline(stroke: 0.5pt),
)

#let row((style, cells), columns) = if style == "data" { cells.map(noted) } else if style == "heading" {
  // As a header, it is never left alone at the foot of a page.
  let title = pad(top: 0.4em, strong(emph(noted(cells.first()))))
  table.header(level: 2, repeat: false, table.cell(colspan: columns, align: left, title))
} else {
  (table.hline(stroke: if style == "total" { 0.5pt } else { 0.25pt + muted }), ..cells.map(noted).map(strong))
}

#let footnotes(part) = block(width: part.room * 1pt, {
  set text(8pt)
  set par(spacing: 0.55em, hanging-indent: 0.6em)
  for (mark, note) in part.footnotes { par(super(typographic: false, mark) + " " + note) }
})

#let manuscript-table(part) = block(breakable: not part.short, above: 1.8em, below: 1.8em, {
  caption(part, marks: part.marks)
  set text(part.size * 1pt, number-width: "tabular")
  set par(leading: 0.4em)
  set table.cell(breakable: not part.whole_rows)
  let columns = part.widths.len()
  let rows = part.rows.map(cells => row(cells, columns))
  // The last row and the footnotes form a footer, so that the notes never start a page alone.
  let last = if part.rows.len() > 0 and part.rows.last().first() != "heading" { rows.pop() } else { () }
  let notes = table.cell(colspan: columns, align: left, inset: (left: 0pt, top: 0.7em, bottom: 0pt), footnotes(part))
  let ending = (..last, table.hline(stroke: 0.9pt), notes)
  block(spacing: 0.7em, stroke: (top: 0.9pt), {
    [#metadata(part.label) <table-edge>]
    table(
      columns: part.widths.map(width => width * 1pt),
      align: part.numeric.map(numeric => if numeric { right } else { left }),
      inset: part.indents.map(more => (left: (report.padding + more) * 1em, right: report.padding * 1em, y: 0.33em)),
      stroke: none,
      head(part),
      ..rows.flatten(),
      ..if part.whole_rows { (table.footer(repeat: false, ..ending),) } else { ending },
    )
    [#metadata("") <table-edge>]
  })
})

// A long table starts only where several of its rows will fit.
#let room-to-start = { block(breakable: false, height: 170pt, spacing: 0pt); v(-170pt) }

#let show-block(part) = if part.kind == "table" {
  if not part.short { room-to-start }
  manuscript-table(part)
} else if part.kind == "chart" {
  block(breakable: false, above: 1.8em, below: 1.8em, {
    caption(part)
    image(part.image, width: part.width * 1pt, alt: part.caption)
  })
} else if part.kind == "notice" {
  block(stroke: (left: 1.5pt + muted), inset: (left: 8pt, y: 2pt), text(9.5pt, strong(part.word) + part.text))
} else if part.kind == "heading" { heading(level: 2, part.text) } else { par(part.text) }

#let exhibits(title, kind) = context if query(figure.where(kind: kind)).len() > 0 {
  show outline.entry: entry => link(entry.element.location(), grid(
    columns: (6em, 1fr, 2em),
    align: (left, left, right + bottom),
    entry.element.supplement, entry.element.caption.body, entry.page(),
  ))
  heading(level: 2, outlined: false, title)
  outline(title: none, target: figure.where(kind: kind))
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
