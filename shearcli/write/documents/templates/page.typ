// The look of a PDF. `title`, `author`, `footer` and `paper` are defined before this.
#let (navy, grey, rule) = (rgb("#1f3a5f"), rgb("#5b6675"), rgb("#d9dee5"))
#let inks = (pass: rgb("#23704a"), fail: rgb("#b3261e"))
#let tints = (pass: rgb("#eaf5ef"), fail: rgb("#fceeed"))
#let warn = rgb("#9a6700")
#let quiet(body) = text(size: 8.3pt, fill: grey, weight: "regular", body)
#let low(body) = text(fill: inks.fail, weight: "bold", body)
#let status(word) = text(fill: inks.at(word, default: warn), weight: "bold", word)
// A word that breaks only if no line can hold it. An empty box allows a break, and unlike a
// zero-width space it adds nothing to the text that is copied.
#let long(pieces) = box(pieces.map(piece => [#piece]).join(box()))
#let word(body) = math.class("normal", math.upright(body))

#set document(title: title, author: author)
#set text(font: "Libertinus Serif", size: 9.5pt, fill: rgb("#1c2430"), lang: "en")
#set par(spacing: 0.8em, leading: 0.5em)
#set page(paper: paper, margin: (x: 16mm, top: 16mm, bottom: 19mm), footer: context quiet[
  #footer #h(1fr) #counter(page).display("1 / 1", both: true)
])
#show heading: set text(fill: navy)
#show heading.where(level: 1): set text(size: 13pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#show link: set text(fill: navy)
#show math.equation: set text(size: 9pt)

#let banner(body) = block(below: 1em, text(size: 22pt, weight: "bold", fill: navy, body))
#let contents() = {
  heading(level: 2, outlined: false)[Contents]
  outline(title: none, depth: 1)
}
#let verdict(state, body, detail) = block(
  width: 100%,
  inset: (x: 8pt, y: 6pt),
  fill: if state == "computed" { luma(244) } else { tints.at(state, default: rgb("#fff7e0")) },
  stroke: (left: 3pt + if state == "computed" { grey } else { inks.at(state, default: warn) }),
  if detail == none { body } else { text(size: 14pt, weight: "bold", body) + linebreak() + detail },
)
#let listing(scale, widths, aligns, titles, states, cells) = {
  let first = int(titles != none)
  set text(size: scale * 8.8pt)
  set table.cell(breakable: false)
  table(
    columns: widths,
    align: aligns,
    inset: (left: 2pt, right: 5pt, y: 3pt),
    stroke: (_, y) => (bottom: if y < first { 1pt + navy } else { 0.4pt + rule }),
    fill: (_, y) => if y >= first and states.at(y - first, default: "") == "fail" { tints.fail },
    ..if titles != none { (table.header(..titles.map(strong)),) },
    ..cells,
  )
}
#let picture(drawing, caption) = block(breakable: false, width: 100%, drawing + align(center, quiet(caption)))
#let beside(left, right) = grid(columns: (1fr, 1fr), column-gutter: 8mm, left, right)
// A formula breaks between its forms, and within one only if that is too long for a line.
#let steps(rows) = {
  set table.cell(breakable: false)
  table(
    columns: (27%, 73%),
    align: horizon,
    inset: (left: 2pt, right: 5pt, y: 3.5pt),
    stroke: (bottom: 0.4pt + rule, rest: none),
    fill: (_, y) => if rows.at(y).last() { rgb("#eaf0f8") },
    ..rows.map(((name, source, forms, remark, _)) => (
      text(size: 8.8pt, name) + if source != [] { linebreak() + quiet(source) },
      {
        set par(leading: 0.6em)
        show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
        for (at, form) in forms.enumerate() {
          if 1 < at and at < forms.len() - 1 and form.len() > 1 { linebreak() }
          form.map(piece => piece + h(0.25em) + box()).join()
        }
        if remark != [] { linebreak() + text(size: 8.3pt, fill: warn, remark) }
      },
    )).flatten(),
  )
}
