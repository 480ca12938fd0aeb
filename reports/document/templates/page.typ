// The printed report. data.json is the layout that pdf.py prepares.
#let doc = json("data.json")
#let ink = rgb("#1d2733")
#let blue = rgb("#0b5c94")
#let soft = rgb("#5a6673")
#let rule = rgb("#d5dce3")
#let pale = rgb("#eef3f7")
#let tones = (
  good: (rgb("#14602f"), rgb("#e0f3e7")), bad: (rgb("#9c1c14"), rgb("#fbdfdc")), neutral: (soft, rgb("#eceff2")),
  serious: (rgb("#b3261e"), rgb("#fdeeed")), warning: (rgb("#c98a00"), rgb("#fff9e8")), note: (blue, rgb("#eef5fa")),
)
#let margin-change = int(sys.inputs.margin) * 1mm
#let top-margin = 26mm + margin-change
#let bottom-margin = 22mm + margin-change
#let text-width = 170mm
#let text-height = 297mm - top-margin - bottom-margin

// ---- Text

// A word that is longer than this may be broken. An empty box allows that, and adds no character to the text.
#let wrap(value, longest: 40) = if value.len() <= longest { [#value] } else {
  let at = 0
  for found in value.matches(regex("\S{" + str(longest + 1) + ",}")) {
    [#value.slice(at, found.start)]
    found.text.clusters().chunks(8).map(part => [#part.join()]).join(box())
    at = found.end
  }
  [#value.slice(at)]
}
#let narrow(value) = wrap(value, longest: doc.longest_word)
#let spans(items) = for span in items {
  let body = span.lines.map(wrap).join(linebreak())
  if span.bold { body = strong(body) }
  if span.italic { emph(body) } else { body }
}
#let caption(word, number, title) = text(size: 9.5pt, { text(fill: blue, strong[#word~#number.]); [ ]; title })

// ---- Pages

// How much of the page is used above this place, from 0 to 1.
#let filled() = (here().position().y - top-margin) / text-height
// What is lower than this share of a page is not broken across two.
#let together(body, share: 0.3, ..options) = context block(
  width: 100%, breakable: measure(body, width: text-width).height > share * text-height, ..options, body,
)
// A new page, unless that would leave most of this one blank. The mark keeps the test apart from the break that it makes.
#let turn-page(name, from: 0.55) = {
  [#block(height: 0pt, above: 0pt, below: 0pt)#label(name)]
  context {
    let mark = query(label(name))
    if mark.len() > 0 and mark.first().location().position().y - top-margin > from * text-height { pagebreak(weak: true) }
  }
}
#let banner = if doc.banner != none {
  place(top, block(width: 100%, fill: rgb("#fff1c2"), inset: (top: 6mm, bottom: 2mm), align(center, text(size: 9.5pt, fill: rgb("#5c4400"), strong(doc.banner)))))
}

#set document(title: doc.title, author: if doc.author == "" { () } else { doc.author }, date: none)
// The space between thousands is too thin to see in the main font. A fixed top edge keeps all fonts on one line.
#set text(
  font: ((name: "Libertinus Serif", covers: regex("[^\u{202f}]")), "DejaVu Sans"), top-edge: 0.66em,
  size: 10.5pt, lang: doc.lang, fill: ink, ligatures: false, hyphenate: false,
)
#set par(leading: 0.55em, spacing: 0.95em)
#set list(indent: 2pt, spacing: 0.7em)
#set enum(indent: 2pt, spacing: 0.7em)
#set page(
  paper: "a4",
  margin: (x: 20mm, top: top-margin, bottom: bottom-margin),
  background: banner,
  header-ascent: 5mm,
  header: block(width: 100%, stroke: (bottom: 0.4pt + rule), inset: (bottom: 4pt), text(size: 8.5pt, fill: soft, grid(
    columns: (1fr, auto), ..doc.header,
  ))),
  footer: context text(size: 8.5pt, fill: soft)[#doc.footer #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#show heading.where(level: 1): it => block(
  width: 100%, above: 22pt, below: 11pt, sticky: true, stroke: (bottom: 0.8pt + blue), inset: (bottom: 5pt), text(size: 15pt, fill: blue, it.body),
)
#show heading.where(level: 2): it => block(above: 16pt, below: 9pt, sticky: true, text(size: 12pt, fill: blue, it.body))
#show heading.where(level: 3): it => block(above: 13pt, below: 8pt, sticky: true, text(size: 10.5pt, it.body))

// ---- Blocks

#let fewest-rows = 3
#let draw-table(item) = {
  let side(column) = if column.number { right } else { left }
  let cell(row, value, tone, address) = if address != none {
    link(address, text(fill: blue, underline(narrow(value))))
  } else if tone != none {
    let (colour, paper) = tones.at(tone)
    table.cell(fill: paper, text(fill: colour, strong(narrow(value))))
  } else if row.is_total { table.cell(fill: pale, strong(narrow(value))) } else { narrow(value) }
  // Most rows of a long table need no work.
  let nothing = (none,) * item.columns.len()
  let is-plain(row) = not row.is_total and row.tones == nothing and row.links == nothing and calc.max(..row.cells.map(str.len)) <= doc.longest_word
  let body = {
    if item.number != none {
      let title = strong(wrap(item.title)) + if item.is_continued [ (#doc.words.continued)]
      let mark = if not item.is_continued { label("table-" + item.number) }
      [#block(sticky: true, below: 6pt, caption(doc.words.table, item.number, title))#mark]
    }
    set text(size: item.size * 1pt)
    set par(leading: 0.45em)
    set table.cell(breakable: false)
    // A last column with no width ties the first rows together, and the last, so that no page has fewer of them.
    let count = item.rows.len()
    let tie(at) = if count < 2 * fewest-rows {
      if at == 0 { table.cell(rowspan: count)[] }
    } else if at in (0, count - fewest-rows) {
      table.cell(rowspan: fewest-rows)[]
    } else if at >= fewest-rows and at < count - fewest-rows { [] }
    let inset(indent) = (left: (doc.cell_padding + indent) * 1pt, right: doc.cell_padding * 1pt, y: if item.detail { 2.8pt } else { 4pt })
    table(
      columns: (..item.widths.map(width => width * 1fr), 0pt),
      align: (..item.columns.map(side), left),
      inset: (..item.indents.map(inset), 0pt),
      stroke: (bottom: 0.4pt + rule, rest: none),
      table.header(..item.columns.map(column => table.cell(
        align: bottom + side(column), fill: blue, text(fill: white, strong(narrow(column.title))),
      )), []),
      ..item.rows.enumerate().map(((at, row)) => (
        if is-plain(row) { row.cells } else { row.cells.zip(row.tones, row.links).map(each => cell(row, ..each)) }, tie(at),
      )).flatten().filter(each => each != none),
    )
  }
  if item.rows.len() > 16 { block(width: 100%, above: 14pt, below: 12pt, body) } else {
    together(above: 14pt, below: 12pt, sticky: "has_note" in item, body)
  }
}

#let draw-chart(item) = for (at, picture) in item.pictures.enumerate() {
  let height = calc.min(text-width * picture.height / picture.width, 0.85 * text-height)
  let is-last = at + 1 == item.pictures.len()
  let stays = if is-last { "has_note" in item } else { item.is_kept_whole }
  block(breakable: false, sticky: stays, width: 100%, above: if at == 0 { 12pt } else { 2pt }, below: if is-last { 10pt } else { 2pt }, {
    image(bytes(picture.svg), format: "svg", height: height, alt: item.title)
    if is-last { block(above: 4pt, caption(doc.words.chart, item.number, wrap(item.title))) }
  })
}

#let draw-tiles(tiles) = block(breakable: false, below: 12pt, grid(
  columns: (1fr,) * if tiles.len() in (2, 4) { 2 } else { 3 }, gutter: 6pt, inset: 9pt,
  ..tiles.map(tile => grid.cell(fill: pale, {
    set par(spacing: 7pt, leading: 0.45em)
    par(text(size: 9.5pt, narrow(tile.title)))
    par(text(size: if tile.value.clusters().len() > 16 { 13pt } else { 18pt }, fill: blue, strong(narrow(tile.value))))
    for note in tile.notes { par(text(size: 8.5pt, fill: soft, narrow(note))) }
  })),
))

#let draw-facts(facts) = together(share: 0.15, above: 10pt, below: 12pt, {
  set text(size: 0.95em)
  set grid.cell(breakable: false)
  grid(columns: (32%, 68%), inset: (y: 3.6pt, right: 8pt), stroke: (bottom: 0.4pt + rule), ..facts.map(fact => (
    text(fill: soft, wrap(fact.name, longest: 26)),
    if fact.link == none { wrap(fact.value) } else { link(fact.link, text(fill: blue, wrap(fact.value))) },
  )).flatten())
})

#let draw(item) = if item.kind == "paragraph" {
  par(if item.quiet { text(size: 0.88em, fill: soft, wrap(item.text)) } else { wrap(item.text) })
} else if item.kind == "prose" {
  if item.style == "heading" {
    heading(level: 3, bookmarked: false, spans(item.spans))
  } else if item.style == "quote" {
    block(stroke: (left: 2pt + rule), inset: (left: 10pt, y: 2pt), text(fill: soft, spans(item.spans)))
  } else { par(spans(item.spans)) }
} else if item.kind == "list" {
  let entries = item.entries.map(entry => [#spans(entry)])
  block(spacing: 0.8em, inset: (left: item.depth * 14pt), if item.start == none { list(..entries) } else { enum(start: item.start, ..entries) })
} else if item.kind == "callout" {
  let (colour, paper) = tones.at(item.level)
  together(share: 0.15, block(width: 100%, fill: paper, stroke: (left: 2.5pt + colour), inset: 9pt, text(size: 0.95em, {
    block(sticky: item.lines.len() > 0, below: 7pt, strong(wrap(item.title)))
    if item.lines.len() > 0 { list(..item.lines.map(wrap)) }
  })))
} else if item.kind == "pointer" {
  let named = item.tables.map(((number, title)) => link(label("table-" + number))[#doc.words.table~#number, #wrap(title)])
  par(text(size: 0.88em, fill: soft)[#doc.words.in_annex #named.join([ · ]).])
} else if item.kind == "form" {
  for (name, lines) in item.fields {
    block(breakable: false, above: 11pt, {
      block(below: 5pt, strong(wrap(name)))
      rect(width: 100%, height: lines * 15pt, stroke: 0.5pt + soft)
    })
  }
} else if item.kind == "signature" {
  block(breakable: false, above: 14pt, grid(
    columns: (1fr,) * 3, inset: 7pt, stroke: 0.5pt + soft,
    ..item.fields.map(((name, value)) => {
      block(below: 8pt, text(size: 9pt, fill: soft, name))
      if value == "" { v(50pt) } else { narrow(value) }
    }),
  ))
} else if item.kind == "figures" { draw-tiles(item.tiles)
} else if item.kind == "facts" { draw-facts(item.facts)
} else if item.kind == "chart" { draw-chart(item)
} else if item.kind == "table" { draw-table(item) }

// ---- Sections

#let number-of(section) = if section.is_annex and section.level == 1 [#doc.words.annex~#section.number] else [#section.number]
#let draw-section(section) = {
  let number = if section.number != "" { number-of(section) + if section.is_annex [ – ] else [#sym.space.en] }
  [#heading(level: section.level, number + wrap(section.title))#label("section-" + section.id)]
  let signed = section.blocks.len() > 1 and section.blocks.last().kind == "signature"
  for (at, item) in section.blocks.enumerate() {
    // What comes just before the signature goes with it to a new page, as the first words of the last annex go with its facts.
    let is-before-signature = signed and at + 2 == section.blocks.len()
    let opens-annex = section.id == "reproduction" and at == 0 and section.blocks.len() > 1
    if is-before-signature or opens-annex { block(sticky: true, width: 100%, draw(item)) } else { draw(item) }
  }
}

#let contents = {
  let tops = doc.sections.filter(section => section.level == 1)
  let listed = doc.sections.filter(section => section.level < 3)
  if listed.len() > 36 { listed = tops }
  heading(bookmarked: false, doc.words.contents)
  for section in listed {
    let target = label("section-" + section.id)
    let page-number = context counter(page).at(target).first()
    let title = if section.is_annex [#number-of(section) – #wrap(section.title)] else { wrap(section.title) }
    let number = if not section.is_annex { section.number }
    block(above: if section.level == 1 { 7.5pt } else { 5.5pt }, below: 0pt, inset: (left: (section.level - 1) * 18pt), link(target, grid(
      columns: (if section.level == 1 { 18pt } else { 24pt }, 1fr, 18pt), align: (left, left, right + bottom),
      text(fill: blue)[#number], [#title #box(width: 1fr, text(fill: soft, repeat(gap: 2pt)[.]))], page-number,
    )))
  }
}

// ---- The report

#page(header: none, footer: none, margin: (x: 25mm, top: 30mm, bottom: 30mm), {
  if doc.logo != none { image("logo.png", height: calc.min(26mm, 70mm / doc.logo.ratio), alt: doc.words.logo) }
  v(2fr)
  block(stroke: (left: 4pt + blue), inset: (left: 16pt, y: 8pt), {
    par(leading: 14pt, text(size: 28pt, fill: blue, strong(wrap(doc.title, longest: 18))))
    if doc.subtitle != "" { block(above: 18pt, text(size: 15pt, fill: soft, wrap(doc.subtitle, longest: 30))) }
  })
  v(3fr)
  set text(size: 12pt)
  grid(columns: (30%, 70%), inset: (y: 7pt), stroke: (top: 0.4pt + rule), ..doc.cover.map(((name, value)) => (
    text(fill: soft, name), wrap(value, longest: 26),
  )).flatten())
})

#let sections = doc.sections
#if sections.len() > 0 and sections.first().id == "summary" {
  let summary = draw-section(sections.remove(0))
  // Its type is made a little smaller if that keeps it to one page.
  context {
    let fits(size) = measure(text(size: size, summary), width: text-width).height <= text-height
    let size = (10.5pt, 10pt, 9.5pt, 9pt).find(fits)
    text(size: if size == none { 10.5pt } else { size }, summary)
  }
  turn-page("after-summary", from: 0.4)
}
#together(share: 0.45, above: 22pt, contents)
#turn-page("after-contents", from: 0.5)
#let placed(section) = if section.id in ("opinion", "reproduction") {
  // A certifier's form is read and signed as one page.
  let has-form = section.blocks.filter(item => item.kind == "form").len() > 1
  together(share: if has-form { 0.75 } else { 0.35 }, above: 22pt, draw-section(section))
} else {
  if section.id == "annex-tables" { turn-page("before-annexes") }
  draw-section(section)
}
// A short last annex takes the signature along, so as not to be alone on its page.
#let ending = sections.map(section => section.id).rev().chunks(2).at(0, default: ()) == ("reproduction", "opinion")
#let last = if ending { sections.len() - 2 } else { sections.len() }
#sections.slice(0, last).map(placed).join()
#if ending { together(share: 0.5, above: 22pt, sections.slice(last).map(placed).join()) }
#block(height: 0pt, above: 0pt, context [#metadata(filled())<fill>])
