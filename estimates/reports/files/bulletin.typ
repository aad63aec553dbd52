// Sets the bulletin that estimates/bulletin/views.py describes in report.json.
#import "shared.typ": *

#set document(title: report.title)
#set page(
  paper: "us-letter",
  margin: (x: 44pt, y: 52pt),
  header: running-head,
  footer: text(8.5pt, muted)[#report.stamp #h(1fr) Shading is the middle 80%. A projection is not an escapement.],
)
// A few populations get a row each. More are set smaller, three abreast, so that nine fit the page.
#let count = report.cards.len()
#let across = if count <= 4 { 1 } else { 3 }
#set text(font: fonts, size: if across == 1 { 9.5pt } else { 7pt }, lang: "en")
#set par(leading: 0.5em, spacing: 0.7em)

#let card(entry) = block(breakable: false, width: 100%, stroke: (top: 0.5pt + muted), inset: (top: 5pt), grid(
  columns: if across == 1 and entry.image != none { (1fr, 234pt) } else { 1fr },
  gutter: 0.8em,
  {
    par(text(1.2em, river, weight: "bold", entry.name) + linebreak() + text(muted, entry.season))
    if entry.standing != "" { par(strong(entry.standing)) }
    par(entry.text)
  },
  ..if entry.image != none { (image(entry.image, width: 100%, alt: "The count to date in " + entry.name),) },
))

#block(below: 1.2em, text(18pt, river, weight: "bold", report.title))
#if count == 0 [No run is arriving now.]
#grid(columns: (1fr,) * across, gutter: 10pt, ..report.cards.map(card))
