"""The page's list of causes, each with its elements folded under it. It reads without scripts."""

from __future__ import annotations

from collections.abc import Sequence
from urllib.parse import quote

from checks.core.wording import counted
from reports.causes import Cause, CauseCategory
from reports.display_status import Finding
from reports.html.markup import Html, joined, section, status, table, tag
from reports.summary import Summary
from reports.wording import utilisation_text

_MOST_LISTED = 50  # results under one cause; the list beside the plan has them all
_SHOWN_AT_FIRST = 10  # causes of one category
_ANCHORS = {CauseCategory.TO_STATE: "assumed", CauseCategory.NOT_CHECKED: "unchecked"}
_LEADS = {
    CauseCategory.DEFECT: "Faults in how the model is drawn, and not in the design.",
    CauseCategory.TO_STATE: "Results that rest on these are not final, whichever way they lean.",
}
_URL_PUNCTUATION = "!#$&'()*+,/:;=?@"  # which the page's encodeURI leaves as it is


def causes_section(summary: Summary) -> Html:
    """Return a section for each category that has a cause. What is accepted is listed at the page's foot."""
    parts = []
    for category in CauseCategory:
        rows = [_cause(summary, each) for each in summary.causes if each.category is category]
        anchor = _ANCHORS.get(category, f"causes-{category}")
        if rows and category is not CauseCategory.ACCEPTED:
            lead = [tag("p", _LEADS[category], class_="note")] if category in _LEADS else []
            parts.append(section(anchor, f"{category.label} ({len(rows):,})", *lead, _folded(rows)))
        elif category is CauseCategory.TO_STATE:
            parts.append(
                section(anchor, category.label, tag("p", "No open result rests on an assumed value."))
            )
    return joined(parts)


def _folded(rows: Sequence[Html]) -> Html:
    """Return the rows, of which a long list shows the first, and the rest on a click and on paper."""
    first, rest = rows[:_SHOWN_AT_FIRST], rows[_SHOWN_AT_FIRST:]
    if len(rest) <= 2:
        return tag("div", *rows)
    return joined([tag("div", *first), tag("details", tag("summary", f"{len(rest):,} more"), *rest)])


def _cause(summary: Summary, cause: Cause) -> Html:
    clause = [tag("span", f" [{cause.clause}]", class_="note")] if cause.clause else []
    remedy = [tag("span", cause.remedy, class_="remedy words")] if cause.remedy else []
    shared = (issue for issue in cause.issues[1:] if issue.assumption)
    head = tag(
        "summary",
        status(cause.standing),
        tag("span", tag("b", cause.title), *clause, tag("span", cause.extent, class_="note extent")),
        tag("span", tag("span", cause.message, class_="words"), *remedy),
        tag("b", utilisation_text(cause.utilisation)),
        tag("button", "Find in plan", class_="link", data_cause=cause.id),
    )
    related = (tag("p", each.message, tag("span", each.remedy, class_="remedy")) for each in shared)
    # On paper it stays folded, since the issue list follows.
    return tag("details", head, *related, _elements(summary, cause), class_="cause names")


def _elements(summary: Summary, cause: Cause) -> Html:
    """Return the table of a cause's worst results, each with a link to its calculation."""
    headings = ["Status", "Element", "Storey", "Grid", "Revit id", "Utilisation"]
    kept = [n for n, heading in enumerate(headings) if heading != "Grid" or summary.run.model.grids]
    rows = [_element(summary, finding) for finding in cause.findings[:_MOST_LISTED]]
    listed = table([headings[n] for n in kept], ([row[n] for n in kept] for row in rows))
    if (more := len(cause.findings) - _MOST_LISTED) <= 0:
        return listed
    return joined(
        [listed, tag("p", f"And {counted(more, 'more result')}: press Find in plan.", class_="note")]
    )


def _element(summary: Summary, finding: Finding) -> list[str]:
    result = finding.result
    link = tag(
        "a", summary.title(result.element), href=f"#{quote(finding.id, _URL_PUNCTUATION, errors='replace')}"
    )
    return [
        status(finding.standing),
        joined([link, tag("span", f" {result.place.label or result.check}", class_="note")]),
        summary.storey_of(finding),
        summary.grid_of(finding),
        summary.element(result.element).tag,
        utilisation_text(result.utilisation),
    ]
