// What is listed and selected. Every view redraws from this, which is what links them.

const state = {
  list: issues.length ? "issues" : "results",
  scope: null, // {title, rows}: shown in place of the list
  search: "",
  filters: { standing: "", check: "", storey: "", change: "" },
  sort: null, // {column, sign}; without it, worst first
  storey: results[0]?.storey ?? [...storeys.keys()][0],
  view: "plan",
  row: null,
  selected: new Set(), // of elements
};

const watchers = [];

/** Calls `redraw` now, and whenever one of these parts of the state is set. */
function watch(keys, redraw) {
  watchers.push({ keys, redraw });
  redraw();
}

/** Sets parts of the state, and redraws what watches them. */
function update(changes) {
  Object.assign(state, changes);
  for (const { keys, redraw } of watchers) if (keys.some((key) => key in changes)) redraw();
}

/** Selects a row of the table, and its elements in the drawings. */
function selectRow(row) {
  const storey = row.storeys.includes(state.storey) ? state.storey : row.storeys[0];
  update({ row, storey, selected: new Set(row.results.map((result) => result.element)) });
}

/** Selects an element, and lists the results that name it. */
function selectElement(element, result = worstOf(element)) {
  const rows = [...element.results, ...element.relatedResults].map(rowOf);
  const scope = { title: `${element.name}, ${element.storeys.join(", ")}`, rows };
  const storey = result?.storey ?? (element.storeys.includes(state.storey) ? state.storey : element.storeys[0]);
  update({ scope, row: result ? rowOf(result) : null, storey, selected: new Set([element]) });
}

/** Lists the results behind a shared issue. */
function listResultsOf(issue) {
  update({ scope: { title: issue.message, rows: issue.results.map(rowOf) } });
  selectRow(issue);
}

/** Lists the results of a cause, and selects their elements. */
function listCause(id) {
  const [message, places] = data.causes[id];
  const covered = places.map((place) => results[place]);
  listResultsOf({ message, results: covered, storeys: distinct(covered.map((result) => result.storey)) });
}

/** The drawings follow the table's choice of check. */
const isDrawn = (result) => !state.filters.check || result.calculation.check === state.filters.check;
const worstOf = (element) => element.results.find(isDrawn);

/** A column through several storeys shows on each plan the results of its length there. */
const resultsIn = (element, storey) =>
  element.results.filter((result) => result.storey === storey && isDrawn(result));

/** An element's name, status and utilisation in a line. */
function described(element, result = worstOf(element)) {
  if (!result) return `${element.name}: no result of its own`;
  const { check, shown } = result.calculation;
  return `${element.name}: ${result.standing.label}, ${check} ${shown}`.trim();
}
