// The layout of NAME.report.pdf. `content.py` gives the data; its strings are only ever set as text.

#let report = json(bytes(sys.inputs.report))
#let (navy, muted, rule, wash) = (rgb("#1f3552"), rgb("#5b6675"), rgb("#c9d0da"), rgb("#f1f3f7"))
#let LONG_SHEET = 28 // lines, from which a sheet starts on a page of its own
#let (TEXT_WIDTH, PADDING) = (176mm, 4pt) // of A4 within its margins, and at each side of a cell

#set document(title: report.title + ": structural calculation report")
#set text(size: 9.5pt, fill: rgb("#1b2430"), lang: "en", region: "gb", hyphenate: false, overhang: false, ligatures: false)
#set par(leading: 0.5em, spacing: 0.75em, linebreaks: "simple")
#set heading(numbering: "1.1")
#show heading: set text(fill: navy)
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 2): set text(size: 11.5pt)
#set table(stroke: (_, _) => (bottom: 0.4pt + rule), inset: (x: PADDING, y: 3.2pt))
#set table.cell(breakable: false)
#set page(
  paper: "a4",
  margin: (left: 20mm, right: 14mm, top: 20mm, bottom: 18mm),
  header: text(8pt, muted)[#report.header #h(1fr) Structural calculation report],
  footer: text(8pt, muted)[#report.footer #h(1fr) Page #context counter(page).display("1 of 1", both: true)],
)

// A string, or runs of which each is a string or a style with its text.
#let styles = (
  var: text.with(style: "italic"),
  sub: text.with(size: 0.72em, baseline: 0.28em),
  sup: text.with(size: 0.72em, baseline: -0.48em),
)
#let typeset(runs) = if type(runs) == str { runs } else {
  for run in runs { if type(run) == str { run } else { styles.at(run.first())(run.last()) } }
}
#let picture(svg, ..size) = image(bytes(svg), format: "svg", ..size)
#let marks = report.statuses.pairs().map(((name, each)) => (name, box(picture(each.mark, height: 8pt), baseline: 1pt))).to-dict()
#let status(name) = [#marks.at(name) #report.statuses.at(name).label]
#let note(body) = text(8.5pt, muted, body)
#let heads(..cells) = table.header(..cells.pos().map(each => table.cell(fill: wash, text(weight: "bold", each))))
#let banner(standing, body) = {
  let colour = rgb(report.statuses.at(standing).colour)
  block(width: 100%, inset: 6pt, fill: colour.lighten(91%), stroke: (left: 2.5pt + colour), body)
}
#let sheet-link(number) = if number > 0 { link(label("sheet-" + str(number)), str(number)) }
#let chapter(title) = { pagebreak(weak: true); heading(title) }

// The widths of a table's columns: their shares, but none narrower than the longest word of its heading.
#let widths(columns) = {
  let least = columns.map(each => 2 * PADDING + calc.max(..each.heading.split(" ").map(word => measure(strong(word)).width)))
  let found = columns.map(each => each.width * 1fr)
  for _ in columns {
    let free = TEXT_WIDTH - found.filter(each => type(each) == length).sum(default: 0pt)
    let shares = found.filter(each => type(each) == fraction).sum(default: 0fr)
    found = found.zip(least).map(((own, word)) => if type(own) == fraction and own / shares * free < word { word } else { own })
  }
  found
}

#let listing(data) = {
  if data.title != "" { heading(level: 2, data.title) }
  if data.note != "" { block(sticky: true, note(typeset(data.note))) }
  let count = data.columns.len()
  if count == 1 { list(..data.rows.map(row => typeset(row.first()))) } else { context table(
    columns: widths(data.columns),
    align: data.columns.map(each => if each.figures { right } else { left }),
    heads(..data.columns.map(each => each.heading)),
    ..data.rows.map(row => if row.len() == 1 {
      table.header(level: 2, table.cell(colspan: count, strong(typeset(row.first()))))
    } else { row.map(typeset) }).flatten(),
  ) }
}

#let cause(data) = {
  block(sticky: true, above: 1.3em)[#marks.at(data.standing) #strong(data.title) #h(1fr) #note(data.extent)]
  for (message, remedy, elements, number) in data.texts {
    block(sticky: data.rows.len() > 0, {
      typeset(message)
      if remedy != "" [ #emph[To do:] #typeset(remedy)]
      if elements != "" [ #note[Concerns: #elements.]]
      if number > 0 [ #note[Sheet #sheet-link(number).]]
    })
  }
  if data.rows.len() > 0 {
    set text(8.5pt)
    table(
      columns: (14pt, 4.8fr, 3fr, 1.7fr, 1.1fr, 1.2fr, 0.7fr),
      align: (left,) * 5 + (right, right),
      heads("", "Element", "Place", "Storey", "Grid", "Utilisation", "Sheet"),
      ..data.rows.map(row => (marks.at(row.first()), ..row.slice(1, -1), sheet-link(row.last()))).flatten(),
    )
  }
  if data.more != "" { note(data.more) }
}

#let drawing(data, width) = align(center, block(breakable: false, {
  note(strong(data.title))
  block(above: 3pt, below: 3pt, picture(data.svg, width: width))
  note(data.legend.map(((key, words)) => box[#box(picture(key, height: 6pt)) #typeset(words)]).join(h(8pt)))
}))

// A step's row. Its formula stands under its name, and its value at the end of that.
#let step(data, with-source) = {
  let last = if with-source { (data.clause, data.source) } else { (data.clause,) }
  let what = typeset(data.what)
  if data.worded and data.symbol == "" {
    return (what, table.cell(colspan: 2, text(weight: "bold", data.value)), ..last)
  }
  if data.lines.len() > 0 {
    what += text(navy, for line in data.lines { linebreak() + "\u{2003}" + typeset(line) })
  }
  (what, typeset(data.symbol), text(weight: "bold", data.value), ..last)
}

#let steps(title, rows, with-source: false) = if rows.len() > 0 {
  let more = if with-source { ("Source",) } else { () }
  set text(9pt)
  table(
    columns: (1fr, 17mm, 28mm, 20mm) + more.map(_ => 17mm),
    align: (left + bottom, left + bottom, right + bottom, left + bottom, left + bottom),
    fill: (_, y) => if y > 0 and rows.at(y - 1).source == "Assumed" { rgb("#fff6d6") },
    heads(title, "Symbol", "Value", "Clause", ..more),
    ..rows.map(row => step(row, with-source)).flatten(),
  )
}

#let sheet(data) = {
  let narrow = data.figures.filter(each => not each.wide)
  let rows = (data.inputs + data.steps).map(each => 1 + each.lines.len()).sum(default: 0)
  let remarks = 2 * (data.assumed.len() + data.advisories.len())
  let long = rows + remarks + 12 * (data.figures.len() - narrow.len()) >= LONG_SHEET or narrow.len() > 3
  if long and not data.first { pagebreak(weak: true) }
  block(breakable: long, above: 2.2em, width: 100%, {
    let title = [Sheet #data.number. #data.title#if data.label != "" [, #data.label]]
    [#heading(level: 3, numbering: none, outlined: false, bookmarked: true, text(11.5pt, title))#label("sheet-" + str(data.number))]
    set text(9pt)
    grid(
      columns: (18mm, 1fr, 18mm, 1fr),
      gutter: 4pt,
      note[Result],
      grid.cell(colspan: 3, data.id),
      ..data.facts.map(((name, value)) => (note(name), value)).flatten(),
    )
    if data.shared != "" { note(data.shared) }
    banner(data.standing, {
      strong[#status(data.standing) #h(1fr) #if data.utilisation != "" [Utilisation #data.utilisation]]
      for (lead, words) in data.verdict { par[#if lead != "" [#strong(lead + ":") ]#typeset(words)] }
    })
    if narrow.len() > 0 {
      let (across, width) = if narrow.len() == 3 { (3, 100%) } else { (calc.min(narrow.len(), 2), 72mm) }
      grid(columns: (1fr,) * across, gutter: 6pt, ..narrow.map(each => drawing(each, width)))
    }
    for each in data.figures.filter(each => each.wide) { drawing(each, 100%) }
    steps("Inputs", data.inputs, with-source: true)
    steps("Calculation, sheet " + str(data.number), data.steps)
    for (title, lines) in (("Assumed", data.assumed), ("Advisories", data.advisories)) {
      if lines.len() > 0 { block(sticky: true, strong(title)); list(..lines.map(typeset)) }
    }
  })
}

#let sheets(title, lead, all) = if all.len() > 0 {
  chapter(title)
  note[#lead #report.units_note]
  for (place, each) in all.enumerate() { sheet(each + (first: place == 0)) }
}

#v(8mm)
#text(12pt, muted)[Structural calculation report]
#block(above: 8pt, below: 14pt, text(22pt, navy, strong(report.title)))
#table(columns: (36mm, 1fr), ..report.facts.map(((name, value)) => (text(muted, name), value)).flatten())
#banner(report.verdict.first(), text(11pt, strong[#marks.at(report.verdict.first()) #report.verdict.last()]))
#for warning in report.warnings + (sys.inputs.notice,) { if warning != "" { banner("review", warning) } }
#listing(report.counts)
#v(4mm)
#block(breakable: false, table(
  columns: (1fr, 2fr, 1.2fr, 2.5fr),
  rows: (auto, 13mm),
  align: horizon,
  stroke: 0.5pt + muted,
  heads("", "Name", "Date", "Signature"),
  ..report.signatories.map(((role, name)) => (role, name, "", "")).flatten(),
))

#pagebreak()
#outline(title: "Contents", depth: 2)
#v(6mm)
#table(
  columns: (36mm, 1fr),
  heads("Status", "Meaning. A utilisation above 1 breaks the code"),
  ..report.statuses.pairs().map(((name, each)) => (status(name), each.meaning)).flatten(),
)

#chapter("Design basis")
#for each in report.basis { listing(each) }

#chapter("Issues")
#if report.categories.len() == 0 [There are none.]
#for (title, causes) in report.categories {
  heading(level: 2, title)
  for each in causes { cause(each) }
}

#if report.plans.len() > 0 {
  chapter("Plans")
  note[A member shows the worst of its own results in that storey. Slabs of another storey that the columns carry are dashed.]
  for (storey, svg) in report.plans {
    block(breakable: false, width: 100%, {
      heading(level: 2, storey)
      picture(svg, width: 100%)
      note[#report.present.map(status).join(h(10pt)) #h(10pt) Grey: no result of its own]
    })
  }
}

#if report.steel.storeys.len() > 0 {
  chapter(report.steel.title)
  note(report.steel.note)
  for (storey, plans) in report.steel.storeys {
    heading(level: 2, storey)
    for (title, svg) in plans { block(breakable: false)[#strong(storey + ". " + title) #picture(svg, width: 100%)] }
  }
}

#sheets("Calculations of the issues", [Results with the same calculation share a sheet. #report.left_out], report.issue_sheets)
#sheets("Calculations of the governing passes", [The most utilised pass of each rule on each kind of member.], report.pass_sheets)

#if report.appendix.len() > 0 {
  chapter("Waivers, notices and skipped elements")
  for each in report.appendix { listing(each) }
}
