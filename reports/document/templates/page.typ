#let doc = json("layout.json")
#let blue = rgb("#0b5c94")
#let soft = rgb("#5a6673")
#let tones = (
  good: (rgb("#14602f"), rgb("#e0f3e7")), bad: (rgb("#9c1c14"), rgb("#fbdfdc")), neutral: (soft, rgb("#eceff2")),
  serious: (rgb("#b3261e"), rgb("#fdeeed")), warning: (rgb("#c98a00"), rgb("#fff9e8")), note: (blue, rgb("#eef5fa")),
)

#set document(title: doc.title, date: none)
#set text(font: "DejaVu Sans", size: 8.5pt, lang: doc.lang, fill: rgb("#1d2733"))
#set page(
  paper: "a4",
  margin: (x: 17mm, top: 21mm, bottom: 18mm),
  header: if doc.banner != none {
    block(width: 100%, fill: rgb("#fff1c2"), inset: 4pt, align(center, text(fill: rgb("#5c4400"), weight: "bold", doc.banner)))
  },
  footer: context text(size: 7pt, fill: soft)[#doc.title · #doc.footer #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#set heading(numbering: "1.1")
#show heading.where(level: 1): it => block(
  width: 100%, above: 16pt, below: 9pt, sticky: true, stroke: (bottom: 1pt + blue), inset: (bottom: 4pt), text(size: 12.5pt, it),
)
#show heading.where(level: 2): it => block(above: 13pt, below: 7pt, sticky: true, text(size: 10pt, it))

// Lets a digest or a long file name wrap.
#let wrap(value) = value.replace(regex("\S{66,}"), found => found.text.clusters().chunks(22).map(part => part.join()).join("\u{200b}"))

#let cell(value) = if type(value) == dictionary and value.tone == "total" {
  strong(wrap(value.text))
} else if type(value) == dictionary {
  let (ink, paper) = tones.at(value.tone)
  box(fill: paper, inset: (x: 3pt), outset: (y: 2pt), radius: 3pt, text(fill: ink, weight: "bold", value.text.replace(" ", "\u{a0}")))
} else { wrap(value) }

#let draw-table(item) = block(width: 100%, above: 11pt, breakable: item.rows.len() > 20, {
  let wordy = item.columns.enumerate().map(((at, _)) => item.rows.any(row => type(row.at(at)) == str and row.at(at).len() > 26))
  block(sticky: true, below: 5pt, strong(wrap(item.title)))
  set text(size: if item.columns.len() > 9 { 6.5pt } else { 7.5pt })
  table(
    columns: item.columns.zip(wordy).map(((column, long)) => if wordy.any(each => each) {
      if long { 1fr } else { auto }
    } else if column.number { 1fr } else { auto }),
    align: item.columns.map(column => if column.number { right } else { left }),
    inset: (at, _) => (left: if at > 0 and not item.columns.at(at).number { 9pt } else { 3pt }, right: 3pt, y: if item.detail { 2.4pt } else { 3.6pt }),
    stroke: (bottom: 0.4pt + rgb("#dde3e9"), rest: none),
    fill: (_, row) => if row == 0 { rgb("#f1f5f8") },
    table.header(..item.columns.map(column => table.cell(align: bottom + if column.number { right } else { left }, text(size: 0.92em, hyphenate: true, strong(column.title))))),
    ..item.rows.flatten().map(cell),
  )
})

#let draw(item) = if item.kind == "paragraph" {
  block(if item.quiet { text(size: 7.5pt, fill: soft, wrap(item.text)) } else { wrap(item.text) })
} else if item.kind == "callout" {
  let (ink, paper) = tones.at(item.level)
  block(width: 100%, fill: paper, stroke: (left: 2.5pt + ink), inset: 8pt, {
    block(sticky: true, below: 6pt, strong(item.title))
    if item.lines.len() > 0 { list(..item.lines.map(wrap)) }
  })
} else if item.kind == "facts" {
  grid(columns: (27%, 1fr), gutter: 6pt, ..item.pairs.map(((name, value)) => (text(fill: soft, wrap(name)), wrap(value))).flatten())
} else if item.kind == "form" {
  block(breakable: false, for (name, lines) in item.fields {
    block(above: 10pt, below: 4pt, strong(name))
    rect(width: 100%, height: lines * 16pt, stroke: 0.5pt + soft)
  })
} else if item.kind == "figures" {
  grid(columns: (1fr,) * 3, gutter: 6pt, inset: 8pt, fill: rgb("#f1f5f8"), ..item.tiles.map(tile => stack(
    spacing: 6pt, tile.title, text(size: 15pt, fill: blue, strong(tile.value)), text(size: 7.5pt, tile.change), text(size: 7.5pt, tile.remark),
  )))
} else if item.kind == "commentary" {
  for part in item.parts {
    if part.style == "table" { table(columns: part.rows.first().len(), ..part.rows.flatten()) } else { block(part.spans.map(span => span.text).join()) }
  }
} else if item.kind == "signature" {
  grid(columns: (1fr,) * 3, rows: 50pt, ..item.fields.map(((name, value)) => stack(spacing: 6pt, strong(name), value)))
} else if item.kind == "chart" {
  block(breakable: false, { image(bytes(item.svg), format: "svg", width: 100%, alt: item.caption); v(-4pt); text(size: 7.5pt, fill: soft, wrap(item.caption)) })
} else if item.kind == "table" and item.detail {
  block(text(size: 7.5pt, fill: soft)[→ #doc.in_annex #wrap(item.title)])
} else if item.kind == "table" {
  draw-table(item)
}

#if doc.logo != none { image("logo.png", width: 50mm, height: 22mm, fit: "contain") }
#v(50mm)
#text(size: 19pt, fill: blue, weight: "bold", doc.title)
#v(-11pt)
#text(fill: soft, wrap(doc.subtitle))
#draw((kind: "facts", pairs: doc.cover))
#pagebreak()

#for (index, section) in doc.sections.enumerate() {
  heading(section.title)
  section.blocks.map(draw).join()
  for part in section.parts {
    heading(level: 2, wrap(part.title))
    part.blocks.map(draw).join()
  }
  if index == 0 and doc.sections.len() > 7 {
    pagebreak(weak: true)
    outline(title: doc.contents, depth: 1)
  }
}

// Long tables, folded on screen, go at the end.
#let details = doc.sections.map(section => (section.blocks, section.parts.map(part => part.blocks))).flatten().filter(item => item.kind == "table" and item.detail)
#if details.len() > 0 {
  pagebreak()
  heading(doc.annex)
  details.map(draw-table).join()
}
