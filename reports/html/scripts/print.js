// Paper gets every storey and the whole list, which the screen draws only as they are asked for.

const PRINTED_PLAN = [700, 430];
const MAX_PRINTED_ROWS = 1000;
const MAX_PRINTED_SHEETS = 200;

/** A plan of each storey that has a result. */
function printedPlans() {
  const checked = [...storeys].filter(([name, inStorey]) => inStorey.some((each) => resultsIn(each, name).length));
  const check = state.filters.check && `, ${state.filters.check} only`;
  return checked.map(([name]) =>
    html(
      "section",
      { class: "printed-plan" },
      html("h2", {}, `Plan: ${name}${check}`),
      drawPlan(planContents(name), ...PRINTED_PLAN),
      html("p", { class: "legend" }, [...byId("legend").cloneNode(true).children]),
    ),
  );
}

/** The warning that only the first `limit` are printed, if there are more. */
function cutShort(count, limit, noun) {
  const text = `Only the first ${number(limit)} of ${counted(count, noun)} are printed. Filter the list to print others.`;
  return count > limit && html("p", { class: "cut-short" }, text);
}

/** A narrowed list says so, lest it be read as the whole. */
function printedList(rows) {
  const chosen = [...byId("filters").querySelectorAll("select")].filter((select) => select.value);
  const terms = [
    ...chosen.map((select) => select.selectedOptions[0].text),
    state.search && `“${state.search}”`,
  ];
  const narrowed = state.scope?.title ?? terms.filter(Boolean).join(", ");
  const headings = html(
    "tr",
    {},
    Object.keys(COLUMNS).map((column) => html("th", {}, column)),
  );
  return html(
    "section",
    {},
    html("h2", {}, `${state.scope ? "Results" : capitalised(state.list)} (${number(rows.length)})`),
    narrowed && html("p", { class: "cut-short" }, `This list is narrowed to: ${narrowed}`),
    cutShort(rows.length, MAX_PRINTED_ROWS, "row"),
    html(
      "table",
      { class: "rows" },
      html("thead", {}, headings),
      rows.slice(0, MAX_PRINTED_ROWS).map(drawRow),
    ),
  );
}

/** Wires the print buttons, and fills the parts that only paper shows. */
function startPrinting() {
  const [list, sheets] = [byId("printed-list"), byId("printed-sheets")];
  let opened = [];
  addEventListener("beforeprint", () => {
    if (byId("sheet").open) return;
    list.replaceChildren(printedList(listedRows()), ...printedPlans());
    opened = [...document.querySelectorAll("details:not([open], .names)")];
    for (const details of opened) details.open = true;
  });
  addEventListener("afterprint", () => {
    list.replaceChildren();
    sheets.replaceChildren();
    for (const details of opened) details.open = false;
  });
  byId("print-report").onclick = byId("sheet-print").onclick = () => print();
  byId("print-sheets").onclick = () => {
    const listed = listedRows().filter((row) => row.result);
    const printed = listed.slice(0, MAX_PRINTED_SHEETS).map((row) => sheetOf(row.result));
    sheets.replaceChildren(
      html("div", {}, cutShort(listed.length, MAX_PRINTED_SHEETS, "calculation"), printed),
    );
    print();
  };
}
