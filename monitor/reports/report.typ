// Sets the blocks of blocks.py. Every string comes from JSON, and is never evaluated.
#let data = json("report.json")
#let ink = rgb(data.ink)
#let muted = rgb("#56626E")
#let rule = rgb("#C9D0D7")
#let tint = rgb("#EEF2F6")
#let sans = "DejaVu Sans"
#let annex = data.annex_page != none

#let stamp(size) = if data.stamp != "" {
  box(stroke: 0.7pt + ink, inset: (x: 0.6em), outset: (y: 0.35em), radius: 2pt,
    text(font: sans, size: size, weight: "bold", fill: ink, upper(data.stamp)))
}

#set document(title: data.title + ": " + data.subject, author: "Hullmargin")
#set text(font: ("Libertinus Serif", sans), size: 10.5pt, lang: "en", region: "gb",
  fill: rgb("#111A22"), ligatures: false, hyphenate: false)
#set par(spacing: 0.95em, leading: 0.55em)
#set page(
  paper: "a4",
  flipped: data.landscape,
  margin: (x: 17mm, top: 23mm, bottom: 21mm),
  header: {
    set text(font: sans, size: 7pt, fill: muted)
    grid(columns: (1fr, auto, auto), column-gutter: 8pt, align: bottom,
      text(weight: "bold", fill: ink, data.subject), stamp(6pt), data.title)
    v(-2pt)
    line(length: 100%, stroke: 0.4pt + rule)
  },
  footer: context {
    set text(font: sans, size: 6.5pt, fill: muted)
    let here = counter(page).get().first()
    grid(columns: (1fr, auto), column-gutter: 12pt,
      data.footer + " " + data.warning,
      if annex [Page A-#(data.annex_page + here)]
      else [Page #here of #counter(page).final().first()])
  },
)
#set heading(numbering: if annex or not data.numbered { none } else { "1.1" })
#show heading: set text(font: sans, fill: ink)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 1): set block(above: 24pt, below: 11pt)
#show heading.where(level: 2): set text(size: 9.5pt)
#show heading.where(level: 2): set block(above: 16pt, below: 8pt)
#show heading.where(level: 3): set text(size: 8pt)
#show heading.where(level: 3): set block(above: 13pt, below: 6pt)
#show heading.where(level: 3): set heading(numbering: none, outlined: false)
#show figure.caption: set text(size: 9pt, fill: muted)
#show figure.caption: set align(left)
#show figure: set block(above: 12pt, below: 14pt)

#let badge(it) = {
  box(width: 0.65em, height: 0.65em, fill: rgb(it.colour))
  sym.space.nobreak
  it.text
}

#let cell(it) = if type(it) == str { it } else if "mono" in it {
  text(font: "DejaVu Sans Mono", size: 6.3pt, it.mono)
} else if "bold" in it { strong(it.bold) } else { badge(it) }

#let listing(it) = {
  set text(size: if annex { 7.5pt } else { 8.6pt })
  set par(leading: 0.4em)
  let count = it.columns.len()
  table(
    columns: it.columns.map(column => column.width * 1fr),
    align: it.columns.map(column => if column.right { right } else { left }),
    inset: range(count).map(at => (
      // Words keep their distance from the figures before them.
      left: if at > 0 and it.columns.at(at - 1).right and not it.columns.at(at).right { 8pt } else { 3pt },
      right: 3pt,
      y: if annex { 2.4pt } else { 3.4pt },
    )),
    stroke: (x: none, y: 0.3pt + rule),
    table.header(..it.columns.map(column => table.cell(
      fill: ink, align: bottom, breakable: false, text(fill: white, weight: "bold", column.heading),
    ))),
    ..for group in it.groups {
      if group.title != "" {
        (table.header(level: 2, table.cell(
          colspan: count, fill: tint, align: left, text(weight: "bold", fill: ink, group.title),
        )),)
      }
      group.cells.map(cell)
    },
  )
}

#let pairs(items, columns: (38mm, 1fr)) = grid(
  columns: columns,
  inset: (y: 4.2pt, right: 6pt),
  stroke: (bottom: 0.3pt + rule),
  ..for (label, value) in items { (text(fill: muted, label), value) },
)

#let cover(it) = {
  page(header: none, footer: none, margin: (x: 20mm, top: 0mm, bottom: 20mm), {
    block(width: 100%, fill: ink, outset: (x: 20mm), inset: (top: 38mm, bottom: 16mm), {
      set text(font: sans, fill: white)
      text(size: 13pt, data.title)
      v(2pt)
      text(size: if data.subject.len() > 40 { 16pt } else { 24pt }, weight: "bold", data.subject)
      v(0pt)
      text(size: 10pt, it.subtitle)
    })
    v(7mm)
    stamp(10pt)
    heading(level: 3, text(size: 10pt, "General particulars"))
    set text(size: 10pt)
    pairs(it.items, columns: (35mm, 1fr, 35mm, 1fr))
    v(1fr)
    block(fill: tint, inset: 10pt, width: 100%, it.notice)
  })
  show outline.entry.where(level: 1): set block(above: 11pt)
  show outline.entry.where(level: 1): set text(weight: "bold")
  outline(depth: 2)
  if data.annex != "" { block(above: 11pt, strong(data.annex + h(1fr) + "A-1")) }
}

#let banner(it) = block(width: 100%, breakable: false, sticky: true, fill: tint, inset: (x: 12pt, y: 10pt),
  stroke: (left: 5pt + rgb(it.badge.colour)), {
  text(font: sans, size: 8pt, weight: "bold", fill: ink, upper(it.badge.text))
  v(-3pt)
  text(size: 13pt, it.text)
})

#let tiles(it) = grid(
  columns: (1fr,) * it.items.len(),
  column-gutter: 5pt,
  fill: tint,
  inset: (left: 7pt, right: 2pt, y: 8pt),
  ..it.items.map(((figure, label)) => grid.cell(stroke: (top: 2.5pt + rgb(label.colour)), {
    text(font: sans, size: 14pt, weight: "bold", fill: ink, figure)
    linebreak()
    text(size: 8.6pt, label.text)
  })),
)

#let gallery(it) = grid(
  columns: (1fr, 1fr),
  gutter: 10pt,
  ..it.pictures.map(picture => block(breakable: false, {
    box(fill: tint, image(picture.file, width: 100%, height: 62mm, fit: "contain"))
    v(-4pt)
    text(size: 9pt, fill: muted, picture.caption)
  })),
)

#let masthead(it) = {
  block(width: 100%, fill: ink, inset: 12pt, {
    set text(font: sans, fill: white)
    text(size: 11pt, data.title)
    v(-3pt)
    text(size: if data.subject.len() > 40 { 12pt } else { 18pt }, weight: "bold", data.subject)
    v(-6pt)
    text(size: 9pt, it.subtitle)
  })
  block(above: 14pt, below: 6pt, text(font: sans, size: 12.5pt, weight: "bold", fill: ink,
    "A. General particulars"))
  set text(size: 9.5pt)
  pairs(it.items, columns: (38mm, 1fr, 38mm, 1fr))
}

#let signatures(it) = block(breakable: false, above: 14pt, {
  for line in it.statement { par(line) }
  v(4pt)
  grid(
    columns: (1fr,) * it.roles.len(),
    column-gutter: 8pt,
    stroke: 0.4pt + rule,
    inset: 8pt,
    ..it.roles.map(((role, lines)) => {
      set text(size: 9pt)
      text(weight: "bold", role)
      for (label, value) in lines {
        block(width: 100%, spacing: 0pt, inset: (top: 4.5mm, bottom: 3pt),
          stroke: (bottom: 0.3pt + rule), grid(columns: (16mm, 1fr), text(fill: muted, label), value))
      }
    }),
  )
})

#let sized(it, body) = if it.small { text(size: 9pt, fill: muted, body) } else { body }

#let setters = (
  table: it => if it.short { block(breakable: false, listing(it)) } else { listing(it) },
  heading: it => {
    if it.new_page { pagebreak(weak: true) }
    heading(level: it.level, it.text)
  },
  text: it => block(sticky: it.leads, spacing: 0.95em, sized(it, par(it.text))),
  bullets: it => sized(it, list(spacing: 0.7em, ..it.items)),
  pairs: it => pairs(it.items),
  picture: it => if it.caption == "" { block(sticky: true, image(it.file, width: 100%)) } else {
    figure(image(it.file, width: 100%), caption: it.caption)
  },
  banner: banner,
  tiles: tiles,
  gallery: gallery,
  masthead: masthead,
  signatures: signatures,
  cover: cover,
)
#for it in data.blocks { setters.at(it.kind)(it) }
