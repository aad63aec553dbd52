// Sets the manuscript that manuscript_pdf.py describes in report.json.
#import "shared.typ": *

#set document(title: report.plain_title + if report.mark != "" { " (" + report.mark + ")" }, author: report.plain_authors)
#set text(font: fonts, size: 10.5pt, lang: "en")
#set par(justify: true, leading: 0.6em, spacing: 1em)
#set page(paper: "us-letter", margin: report.margin * 1pt)
#show table: set par(justify: false)
#show outline: set par(justify: false)
#show heading.where(level: 1): it => block(
  width: 100%, above: 2em, below: 1em, sticky: true, align(center, text(11.5pt, upper(it.body))),
)
#show heading.where(level: 2): it => block(above: 1.6em, below: 0.9em, sticky: true, text(11pt, it.body))
#show heading.where(level: 3): it => block(above: 1.3em, below: 0.8em, sticky: true, emph(text(10.5pt, it.body)))
#show outline.entry: set text(9.5pt)
#show figure: none // only there to be listed in the contents

#let length = context {
  let front = counter(page).at(<front-end>).first()
  ": " + numbering("i", front) + " + " + str(counter(page).final().first()) + " p."
}

#let spans(runs) = for run in runs {
  if run.kind == "footnote" { footnote(run.target); continue }
  let body = if run.kind == "pages" { length } else { run.text }
  if run.script == "sub" { body = sub(typographic: false, body) }
  if run.script == "sup" { body = super(typographic: false, body) }
  if run.italic { body = emph(body) }
  if run.bold { body = strong(body) }
  if run.kind == "exhibit" { body = link(label(run.target), body) }
  if run.kind == "link" { body = link(run.target, body) }
  if run.kind == "gap" { body = text(alert, body) }
  body
}

#let formula((kind, word, parts)) = {
  let inner = parts.map(formula)
  let script(at) = if parts.at(at) != ("row", "", ()) { inner.at(at) }
  if kind == "row" { inner.sum(default: []) }
  else if kind == "name" { math.italic(symbol(word)) }
  else if kind == "number" { [#word] }
  else if kind == "sign" { [#symbol(word)] }
  else if kind == "word" { math.op(word) }
  else if kind == "fraction" { math.frac(..inner) }
  else if kind == "root" { math.sqrt(inner.first()) }
  else if kind == "hat" { math.accent(inner.first(), math.hat) }
  else if kind == "bar" { math.overline(inner.first()) }
  else if kind == "scripts" { math.attach(inner.first(), b: script(1), t: script(2)) }
  else if kind == "fence" { math.lr([#symbol(word.first())] + inner.first() + [#symbol(word.last())]) }
  else if kind == "large" { math.attach([#symbol(word)], b: script(1), t: script(2)) + inner.first() }
}

#let prose(part) = if part.style == "item" {
  pad(left: (part.depth - 1) * 1.6em, grid(columns: (1.8em, 1fr), part.marker, par(spans(part.spans))))
} else if part.style == "quote" {
  pad(x: 2em, par(spans(part.spans)))
} else if part.style == "reference" {
  par(hanging-indent: 1.8em, justify: false, spans(part.spans))
} else if part.leads_on {
  block(sticky: true, width: 100%, par(spans(part.spans)))
} else { par(spans(part.spans)) }

// A figure or a short table that does not fit goes to the head of the next page, and the text fills this one.
// Nothing but text passes it, and only text of its own section.
#let kept-whole(body) = context {
  let (margin, clearance) = (report.margin * 1pt, 1.8em.to-absolute())
  let needed = measure(body, width: page.width - 2 * margin).height + clearance
  let y = here().position().y
  if y + needed <= page.height - margin or y < margin + 4 * clearance { body } else {
    place(top, float: true, clearance: clearance, block(width: 100%, body))
  }
}

#let show-part(part, is-last: false) = if part.kind == "prose" { prose(part) } else if part.kind == "heading" {
  heading(level: part.level, part.text)
} else if part.kind == "equation" {
  math.equation(block: true, numbering: _ => "(" + str(part.number) + ")", formula(part.formula))
} else if part.kind == "table" {
  place.flush()
  set par(justify: false)
  if part.short and not is-last { kept-whole(manuscript-table(part)) } else {
    if not part.short { room-to-start }
    manuscript-table(part)
  }
} else {
  place.flush()
  let body = block(width: 100%, breakable: false, above: 1.6em, below: 1.6em, {
    set par(justify: false)
    align(center, image(part.image, width: part.width * 1pt, alt: part.description))
    align(left, caption(part))
  })
  if is-last { body } else { kept-whole(body) }
}

#let show-section(section) = {
  set text(lang: section.language)
  heading(section.title)
  for (at, part) in section.parts.enumerate(start: 1) {
    // Only text can fill the page while an exhibit waits for the next.
    let following = section.parts.at(at, default: (kind: none)).kind
    show-part(part, is-last: following not in ("prose", "heading"))
  }
  place.flush()
}

#let status = if report.mark != "" {
  par(strong(text(if report.approved { river } else { alert }, report.mark + ". ")) + report.explanation)
}
#let address = report.address.map(spans).join(linebreak())

// The cover. Its publisher adds any logo or wordmark.
#page(margin: (x: 90pt, y: 110pt), {
  set par(justify: false)
  v(1fr)
  text(21pt, weight: "bold", hyphenate: false, spans(report.title))
  v(2em)
  text(13pt, spans(report.authors))
  v(1em)
  address
  v(2em)
  text(13pt, report.year)
  v(1fr)
  text(15pt, weight: "bold", report.series)
  parbreak()
  text(12pt, lang: "fr", report.french_series)
  v(1fr)
  text(9.5pt, status)
})
#counter(page).update(1)

#page(footer: align(center, text(8.5pt, muted, report.stamp)), {
  set align(center)
  set par(justify: false)
  text(12pt, report.series)
  if report.year != "" { parbreak(); text(12pt, report.year) }
  v(2fr)
  text(18pt, weight: "bold", hyphenate: false, spans(report.title))
  v(2.5em)
  if report.authors.len() > 0 { [by]; parbreak(); text(13pt, spans(report.authors)) }
  v(1.5em)
  address
  v(3fr)
})

#set page(numbering: "i", header: running-head, footer: context {
  set text(8.5pt, muted)
  report.stamp
  h(1fr)
  counter(page).display()
})

// The copyright page.
#page({
  set par(justify: false)
  set text(9.5pt)
  v(1fr)
  status
  for note in report.notes { par(note) }
  v(1.5em)
  report.imprint.join(linebreak())
  v(1.5em)
  [Correct citation for this publication:]
  par(hanging-indent: 1.8em, spans(report.citation))
})

#heading(outlined: false)[Contents]
#outline(title: none, depth: 2)
#for (kind, title) in report.lists {
  heading(outlined: false, title)
  exhibit-list(kind)
}
#for (at, section) in report.front.enumerate() {
  if at == 0 or not report.front_fits { pagebreak() }
  show-section(section)
}
#metadata(none) <front-end>

#set page(numbering: "1")
#counter(page).update(1)
#report.body.map(show-section).join()
