"""The foot of the page: what was accepted, resolved, noticed and skipped, and the lines to sign on."""

from __future__ import annotations

from checks.core.wording import counted
from reports.display_status import MEANINGS
from reports.html.markup import Html, definitions, folded_table, joined, section, status, table, tag
from reports.listings import distinct_titles, skipped_by_reason
from reports.summary import Summary
from reports.title_block import run_figures, signatories
from reports.wording import first_few, utilisation_text

_MAX_NAMES = 12


def appendix(summary: Summary) -> Html:
    """Return the sections at the foot of the page."""
    parts = (_accepted, _closed, _notices, _skipped, _basis)
    return joined([*(part(summary) for part in parts), _signatures(summary)])


def _listing(anchor: str, title: str, headings: list[str], rows: list[list[str]]) -> Html:
    """Return a section with a table, or nothing if there are no rows."""
    return section(anchor, title, folded_table(headings, rows, "listing")) if rows else Html()


def _accepted(summary: Summary) -> Html:
    rows = [
        [
            tag("button", summary.subject(issue), class_="link", data_issue=issue.id),
            issue.message,
            waiver.reason,
            utilisation_text(issue.utilisation),
            utilisation_text(waiver.utilisation),
        ]
        for issue in summary.issues
        if (waiver := issue.findings[0].waiver)
    ]
    headings = ["Element", "Finding", "Accepted because", "Utilisation", "Accepted up to"]
    return _listing("accepted", "Accepted issues", headings, rows)


def _closed(summary: Summary) -> Html:
    rows = [
        [each.change.label, each.issue.element, each.issue.storey, each.issue.message, each.why]
        for each in (summary.changes.closed if summary.changes else ())
    ]
    headings = ["Change", "Element", "Storey", "Was", "Now"]
    return _listing("closed", "Off the list since the baseline", headings, rows)


def _notices(summary: Summary) -> Html:
    rows = [[notice.message, _names(distinct_titles(summary, notice.elements))] for notice in summary.notices]
    rows += [[f"Advisory: {each.text}", counted(n, "result")] for each, n in summary.advisories.items()]
    return _listing("notices", "Notices and advisories", ["None of these changes a status", "Concerns"], rows)


def _skipped(summary: Summary) -> Html:
    rows = [
        [why, f"{len(ids):,}", _names(distinct_titles(summary, ids))]
        for why, ids in skipped_by_reason(summary)
    ]
    why = f"Why no {'chosen check' if summary.run.checks_not_run else 'check'} applies"
    return _listing("skipped", "Skipped elements", [why, "Number", "Elements"], rows)


def _names(names: list[str]) -> Html:
    """Return some titles, folded away if there are more than two."""
    if len(names) <= 2:
        return joined(["; ".join(names)])
    brief = tag("summary", first_few(names, 1, "; "))
    return tag("details", brief, first_few(names[1:], _MAX_NAMES, "; "), class_="names")


def _basis(summary: Summary) -> Html:
    """Return the section on what the statuses mean, with the run's figures."""
    meanings = definitions((status(standing), meaning) for standing, meaning in MEANINGS.items())
    scope = "The results are for the model as it was exported. A utilisation above 1 breaks the code."
    halves = tag("div", meanings, definitions(run_figures(summary)), class_="halves")
    return section("basis", "Statuses and figures of the run", tag("p", scope), halves)


def _signatures(summary: Summary) -> Html:
    rows = [[role, name, "", ""] for role, name in signatories(summary)]
    return section("signatures", "Signatures", table(["", "Name", "Date", "Signature"], rows, "signatures"))
