// The list of issues or results: searched, filtered, sorted, and drawn a part at a time.

const ROWS_AT_ONCE = 60;
const collator = new Intl.Collator("en", { numeric: true });
const storeyOrder = new Map([...storeys.keys()].map((name, place) => [name, place]));

const COLUMNS = {
  Status: (a, b) => a.standing.rank - b.standing.rank,
  Element: (a, b) => collator.compare(a.subject, b.subject),
  Storey: (a, b) => storeyOrder.get(a.storeys[0]) - storeyOrder.get(b.storeys[0]),
  Check: (a, b) => collator.compare(a.checks[0], b.checks[0]),
  Utilisation: (a, b) => (b.utilisation ?? -1) - (a.utilisation ?? -1),
};

/** All the words by which a row can be found, in lower case. */
function searchText(row) {
  const named = distinct(row.results.map((result) => result.element)).flatMap((each) => [
    each.name,
    each.tag,
    each.mark,
    each.guid,
  ]);
  const words = [
    row.id,
    row.label,
    row.grid,
    row.clause,
    row.message,
    row.remedy,
    row.result?.barTags,
    row.standing.label,
  ];
  return [...words, ...named, ...row.storeys, ...row.checks].join(" ").toLowerCase();
}

/** Whether a row passes the filters and has every word of the search. */
function matches(row, words) {
  const { standing, check, storey, change } = state.filters;
  return (
    (!standing || row.standing.name === standing) &&
    (!check || row.checks.includes(check)) &&
    (!storey || row.storeys.includes(storey)) &&
    (!change || row.change === change) &&
    words.every((word) => (row.text ??= searchText(row)).includes(word))
  );
}

const wholeList = () => (state.list === "issues" ? issues : results.map(rowOf));

/** The rows that are listed now, in their order. */
function listedRows() {
  const words = state.search.toLowerCase().split(/\s+/).filter(Boolean);
  const rows = state.scope ? [...state.scope.rows] : wholeList().filter((row) => matches(row, words));
  const { sort } = state;
  return sort ? rows.sort((a, b) => sort.sign * COLUMNS[sort.column](a, b)) : rows;
}

/** The table's headings, which sort it. */
function headingRow() {
  const heading = (column) => {
    const sign = state.sort?.column === column ? state.sort.sign : 0;
    const rising = column === "Utilisation" ? sign < 0 : sign > 0;
    return html(
      "th",
      { "aria-sort": sign ? (rising ? "ascending" : "descending") : "none" },
      html("button", { click: () => update({ sort: { column, sign: -sign || 1 } }) }, column),
    );
  };
  return html("tr", {}, Object.keys(COLUMNS).map(heading));
}

/** Two lines: the figures, and under them the finding across the whole width. */
function drawRow(row) {
  const open = () => (row.result ? openSheet(row.result) : listResultsOf(row));
  const action = row.result ? "Calculation" : `List ${counted(row.results.length, "result")}`;
  const several = (names, noun) => (names.length > 2 ? counted(names.length, noun) : names.join(", "));
  const openAlone = (event) => {
    event.stopPropagation();
    open();
  };
  const keydown = (event) => event.key === "Enter" && event.target === event.currentTarget && selectRow(row);
  return html(
    "tbody",
    { tabindex: 0, click: () => selectRow(row), dblclick: open, keydown },
    html(
      "tr",
      {},
      html("td", {}, statusOf(row.standing)),
      html(
        "td",
        {},
        html("strong", {}, row.subject),
        row.label && html("span", { class: "note" }, ` ${row.label}`),
      ),
      html("td", {}, several(row.storeys, "storey"), row.grid && html("div", { class: "note" }, row.grid)),
      html("td", {}, several(row.checks.map(capitalised), "check")),
      html("td", {}, row.shown),
    ),
    html(
      "tr",
      {},
      html(
        "td",
        {},
        row.change && html("span", { class: `change ${row.change}` }, capitalised(row.change)),
        html("button", { class: "link", click: openAlone }, action),
      ),
      html(
        "td",
        { colspan: 4 },
        typeset(row.message),
        row.clause && html("span", { class: "note" }, ` [${row.clause}]`),
        row.remedy && html("span", { class: "remedy" }, typeset(row.remedy)),
      ),
    ),
  );
}

/** Wires the filters, the search and the tabs. */
function startFilters() {
  const choices = {
    standing: ["Any status", standings.map((each) => [each.name, each.label])],
    check: [
      "All checks",
      distinct(calculations.map((each) => each.check))
        .sort()
        .map((name) => [name, capitalised(name)]),
    ],
    storey: ["All storeys", [...storeys.keys()].reverse().map((name) => [name, name])],
    change: [
      "Any change",
      distinct(issues.map((each) => each.change))
        .filter(Boolean)
        .map((name) => [name, capitalised(name)]),
    ],
  };
  for (const [name, [any, options]] of Object.entries(choices)) {
    const select = byId(`filter-${name}`);
    select.hidden = !options.length;
    select.append(...[["", any], ...options].map(([value, text]) => html("option", { value }, text)));
    select.onchange = () => {
      const storey = (name === "storey" && select.value) || state.storey;
      const list = name === "standing" && select.value === "pass" ? "results" : state.list;
      update({ filters: { ...state.filters, [name]: select.value }, scope: null, storey, list });
    };
  }
  byId("search").oninput = (event) => update({ search: event.target.value, scope: null });
  for (const [list, rows] of Object.entries({ issues, results })) {
    const tab = byId(`show-${list}`);
    tab.append(` (${number(rows.length)})`);
    tab.onclick = () => update({ list, scope: null });
    watch(["list", "scope"], () => tab.setAttribute("aria-pressed", !state.scope && state.list === list));
  }
}

/** Wires the table. */
function startTable() {
  const [table, scroller, scope] = ["rows", "scroller", "scope"].map(byId);
  const drawn = new Map();
  let rows;
  const showSelection = () =>
    drawn.forEach((node, row) => node.classList.toggle("chosen", row === state.row));
  const drawMore = () => {
    for (const row of rows.slice(drawn.size, drawn.size + ROWS_AT_ONCE))
      drawn.set(row, table.appendChild(drawRow(row)));
    byId("more").hidden = drawn.size === rows.length;
    showSelection();
  };
  startFilters();
  byId("more").onclick = drawMore;
  scope.lastChild.onclick = () => update({ scope: null, row: null, selected: new Set() });
  watch(["list", "scope", "search", "filters", "sort"], () => {
    rows = listedRows();
    drawn.clear();
    table.replaceChildren(html("thead", {}, headingRow()));
    scroller.scrollTop = 0;
    drawMore();
    scope.hidden = !state.scope;
    scope.firstChild.textContent = state.scope?.title;
    byId("count").textContent = counted(
      rows.length,
      state.scope || state.list === "results" ? "result" : "issue",
    );
  });
  watch(["row"], () => {
    showSelection();
    const node = drawn.get(state.row);
    const hiddenBy = node && node.getBoundingClientRect().bottom - scroller.getBoundingClientRect().bottom;
    if (hiddenBy > 0) scroller.scrollTop += hiddenBy;
  });
}
