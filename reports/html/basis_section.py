"""The design basis in the page. It is folded away on the screen, and open on paper."""

from __future__ import annotations

from reports.calculation.notation import IN_SENTENCE, runs
from reports.design_basis import design_basis
from reports.html.markup import Html, joined, tag
from reports.summary import Summary
from reports.tables import Table


def basis_section(summary: Summary) -> Html:
    """Return the section with the codes, materials and loads, and what was and was not checked."""
    title = tag(
        "summary", tag("h2", "Design basis"), " Codes, factors, materials, loads and what was checked"
    )
    tables = tag("div", *map(_table, design_basis(summary)), class_="tables")
    return tag("section", tag("details", title, tables), id="design-basis")


def _table(table: Table) -> Html:
    lead = [tag("h3", table.title), tag("p", _typeset(table.note), class_="note") if table.note else ""]
    if len(table.columns) == 1:
        return tag("div", *lead, tag("ul", *(tag("li", _typeset(text)) for (text,) in table.rows)))
    kinds = ["figure" if each.figures else "" for each in table.columns]
    head = (
        tag("th", each.heading, scope="col", class_=kind)
        for each, kind in zip(table.columns, kinds, strict=True)
    )
    rows = (
        [tag("th", row[0], colspan=str(len(kinds)), scope="rowgroup")]
        if len(row) == 1
        else [tag("td", _typeset(cell), class_=kind) for cell, kind in zip(row, kinds, strict=True)]
        for row in table.rows
    )
    body = tag("tbody", *(tag("tr", *cells) for cells in rows))
    return tag("div", *lead, tag("table", tag("thead", tag("tr", *head)), body))


def _typeset(text: str) -> Html:
    return joined(tag(style, piece) if style else piece for style, piece in runs(text, IN_SENTENCE))
