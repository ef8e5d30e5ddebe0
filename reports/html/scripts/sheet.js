// The calculation sheet of one result.

const ABRIDGED =
  "In so large a model, formulas are printed for the worst results and the governing passes only.";

/** A step's row, with its formula under its name. A value in words takes the room of the symbol too. */
function stepRow({ what, symbol, unit, clause, source, worded, value, lines }) {
  const figure =
    worded && !symbol
      ? html("td", { class: "value", colspan: 2 }, value)
      : [html("td", {}, mathematics(symbol)), html("td", { class: "value" }, value)];
  return html(
    "tr",
    { class: source === "Assumed" ? "assumed" : "" },
    html(
      "td",
      {},
      typeset(what),
      lines.map((line) => html("div", { class: "formula" }, mathematics(line))),
    ),
    figure,
    html("td", {}, unit),
    html("td", {}, clause),
    source && html("td", {}, source),
  );
}

/** A figure with its title and legend. Its SVG is Ferrocheck's own, with every text in it escaped. */
function drawFigure({ title, drawing, legend, wide }) {
  const parsed = (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  const key = ([sample, words]) => html("span", {}, filled(parsed(sample), { class: "key" }, []), words);
  return html(
    "figure",
    { class: wide ? "wide" : "" },
    html("figcaption", {}, title),
    parsed(drawing),
    html("p", { class: "legend" }, legend.map(key)),
  );
}

/** A table of steps, or nothing if there are none. */
function stepTable(title, steps, ...moreHeadings) {
  const headings = [title, "Symbol", "Value", "Unit", "Clause", ...moreHeadings];
  return (
    steps.length > 0 &&
    html(
      "table",
      { class: "steps" },
      html(
        "thead",
        {},
        html(
          "tr",
          {},
          headings.map((heading) => html("th", {}, heading)),
        ),
      ),
      html("tbody", {}, steps.map(stepRow)),
    )
  );
}

/** The list of what a result is about: its storey, code, ids and location. */
function titleBlockOf({ element, calculation, location, related, barTags, change, storey, grid }) {
  const coordinate = (mm) => (mm * planUnit.factor).toFixed(2);
  const facts = {
    Storey: storey,
    Grid: grid,
    Code: data.codes[calculation.check],
    Type: element.type,
    Clause: calculation.clause,
    "Revit id": element.tag,
    GlobalId: element.guid,
    [`x, y, z (${planUnit.symbol})`]: location?.map(coordinate).join(", "),
    With: related.map((other) => other.name).join(", "),
    "Bar ids": barTags,
    Baseline: change && capitalised(change),
  };
  const stated = Object.entries(facts).filter(([, text]) => text);
  return html(
    "dl",
    {},
    stated.map(([name, text]) => [html("dt", {}, name), html("dd", {}, text)]),
  );
}

/** A result's status, message, remedy and waiver. */
function verdictOf({ standing, calculation: { shown, message, remedy }, waiver }) {
  const paragraph = (lead, text) => text && html("p", {}, html("strong", {}, `${lead}: `), text);
  return html(
    "div",
    { class: `outcome ${standing.name}` },
    html("p", { class: "headline" }, statusOf(standing), shown && html("span", {}, `Utilisation ${shown}`)),
    html("p", {}, typeset(message)),
    paragraph(standing.name === "not_checked" ? "To check it" : "Remedy", remedy && typeset(remedy)),
    waiver && paragraph(waiver[1] ? `Accepted up to ${waiver[1]}` : "Accepted", waiver[0]),
  );
}

/** A titled list, or nothing if it is empty. */
function bullets(title, texts) {
  return texts.length
    ? [
        html("h3", {}, title),
        html(
          "ul",
          {},
          texts.map((text) => html("li", {}, text)),
        ),
      ]
    : null;
}

/** The whole calculation sheet of a result. */
function sheetOf(result) {
  const { calculation, element, label } = result;
  const steps = stepsOf(calculation);
  return html(
    "article",
    { class: "sheet" },
    html("p", { class: "note" }, `${capitalised(calculation.check)} · ${data.model}`),
    html("h2", {}, element.name, label && html("span", {}, ` ${label}`)),
    titleBlockOf(result),
    verdictOf(result),
    html("div", { class: "figures" }, figuresOf(result).map(drawFigure)),
    stepTable(
      "Inputs",
      steps.filter((step) => step.source),
      "Source",
    ),
    stepTable(
      "Calculation",
      steps.filter((step) => !step.source),
    ),
    calculation.abridged && html("p", { class: "note" }, ABRIDGED),
    steps.some((step) => step.lines.length) && html("p", { class: "note" }, data.notation.note),
    bullets(
      "Assumed",
      calculation.assumed.map((index) => data.assumptions[index].join(" ")),
    ),
    bullets(
      "Advisories",
      calculation.advisories.map((index) => data.advisories[index]),
    ),
    html("footer", { class: "note" }, `Result ${result.id} · Ferrocheck ${data.version}`),
  );
}

/** Opens a result's sheet, and selects its row. */
function openSheet(result) {
  const row = rowOf(result);
  const listed = listedRows().filter((each) => each.result);
  const place = listed.indexOf(row);
  for (const [id, other] of [
    ["sheet-previous", listed[place - 1]],
    ["sheet-next", listed[place + 1]],
  ]) {
    byId(id).disabled = !other;
    byId(id).onclick = () => openSheet(other.result);
  }
  selectRow(row);
  byId("sheet-body").replaceChildren(sheetOf(result));
  if (!byId("sheet").open) byId("sheet").showModal();
  byId("sheet").scrollTop = 0;
}

/** `report.html#RESULT-ID` opens that sheet. */
function openLinkedSheet() {
  const linked = location.hash && results.find((result) => `#${encodeURI(result.id)}` === location.hash);
  if (linked) openSheet(linked);
}

/** Wires the sheet's dialog. */
function startSheet() {
  const dialog = byId("sheet");
  byId("sheet-close").onclick = () => dialog.close();
  dialog.onclick = (event) => event.target === dialog && dialog.close();
  addEventListener("hashchange", openLinkedSheet);
  openLinkedSheet();
}
