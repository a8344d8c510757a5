#let data = json("data.json")
#let words = data.words
#let ink = rgb("#12414F")
#let grey = rgb("#66757B")
#let pale = rgb("#EEF4F5")
#let rule = 0.4pt + rgb("#D5DDE0")

#set document(title: data.title)
#set text(font: "DejaVu Sans", size: 8.5pt, lang: data.lang, hyphenate: false, ligatures: false)
#set page(
  paper: "a4",
  margin: (x: 16mm, top: 16mm, bottom: 18mm),
  footer: context text(7pt, fill: grey)[#data.footer #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#show regex("R\\$ [0-9.,]+"): box  // an amount stays on one line
#show heading: set text(fill: ink, size: 11pt)
#show heading: set block(above: 16pt, below: 8pt)

#let banner(fill, colour, body) = block(fill: fill, inset: 9pt, radius: 3pt, width: 100%, text(fill: colour, body))

#let pairs(group) = block(breakable: false, table(
  columns: (6fr, 5fr),
  align: (left, right),
  inset: (x: 3pt, y: 3.2pt),
  stroke: (bottom: rule, rest: none),
  ..if group.title != "" { (table.cell(colspan: 2, fill: pale, strong(text(fill: ink, group.title))),) },
  ..group.rows.flatten(),
))

// Two columns of about the same height, in reading order.
#let side-by-side(groups) = {
  let heights = groups.map(group => group.rows.len() + 2)
  let gaps = range(1, groups.len() + 1).map(n => calc.abs(2 * heights.slice(0, n).sum() - heights.sum()))
  let cut = gaps.position(gap => gap == calc.min(..gaps)) + 1
  set text(size: 7.5pt)
  grid(
    columns: (1fr, 1fr),
    gutter: 12pt,
    ..(groups.slice(0, cut), groups.slice(cut)).map(half => half.map(pairs).join()),
  )
}

#grid(
  columns: (1fr, auto),
  align: horizon,
  gutter: 10pt,
  text(17pt, weight: "bold", fill: ink, data.title),
  if data.logo { image("logo.png", height: 15mm, width: 42mm, fit: "contain") },
)
#for who in ("customer", "installer") {
  if data.at(who) != "" { block(spacing: 6pt)[#text(fill: grey, words.at(who) + ":") #strong(data.at(who))] }
}
#block(text(7.5pt, fill: grey, data.subtitle))

#let (fill, colour) = if data.favourable { ("#E1F3E8", "#14532D") } else { ("#FFF1CF", "#6B4700") }
#banner(rgb(fill), rgb(colour), text(10.5pt, weight: "bold", data.verdict))

#grid(
  columns: (1fr, 1fr, 1fr),
  gutter: 4pt,
  inset: 8pt,
  fill: pale,
  align: center + horizon,
  ..data.tiles.map(((label, value)) => [
    #text(7.5pt, fill: grey, label) \
    #text(13pt, weight: "bold", fill: ink, value)
  ]),
)

#if data.warnings != () {
  banner(rgb("#FFF8E6"), rgb("#6B4700"), text(7.5pt)[#strong(words.warnings) #list(..data.warnings)])
}

#grid(columns: (1fr, 1fr), gutter: 8pt, ..data.charts.map(chart => image(chart, width: 100%)))

= #words.results
#side-by-side(data.results)

#for found in data.tables {
  block(breakable: found.rows.len() > 30, above: 16pt, {
    heading(found.title)
    if found.note != "" { block(sticky: true, text(7.5pt, fill: grey, found.note)) }
    set text(size: if found.headings.len() > 11 { 5.5pt } else if found.headings.len() > 8 { 6.3pt } else { 7.3pt })
    table(
      columns: found.numeric.map(numeric => if numeric { 1fr } else { auto }),
      align: found.numeric.map(numeric => horizon + if numeric { right } else { left }),
      inset: (x: 3pt, y: 3pt),
      stroke: none,
      fill: (_, row) => if row == 0 { ink } else if calc.even(row) { pale },
      table.header(..found.headings.map(name => text(fill: white, hyphenate: found.headings.len() > 8, name))),
      ..found.rows.flatten(),
    )
  })
}

= #words.assumptions
#side-by-side(data.assumptions)
#text(7pt, fill: grey, words.automatic)

#set text(size: 7.5pt)
= #words.sources
#table(columns: (auto, 1fr, auto), inset: 3.2pt, stroke: (bottom: rule, rest: none), ..data.sources.flatten())

= #words.limits
#list(..data.limits)
