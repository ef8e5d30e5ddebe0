"""The head of the page: the verdict, and what is still assumed. It reads without scripts."""

from __future__ import annotations

from checks.core.wording import counted
from reports.html.markup import Html, definitions, folded_table, joined, mark, section, status, table, tag
from reports.issues import Issue, IssueKind
from reports.listings import counts_by_check
from reports.summary import Summary
from reports.title_block import since_baseline, title_block


def summary_section(summary: Summary) -> Html:
    """Return the verdict, the title block, the counts, and what is assumed or not checked."""
    facts = [*title_block(summary), *since_baseline(summary)]
    verdict = tag("p", mark(summary.standing), summary.verdict, id="verdict", class_=summary.standing)
    overview = tag("div", definitions(facts), _by_check(summary), class_="halves")
    warnings = (tag("p", each, class_="warning", role="alert") for each in summary.warnings)
    return joined(
        [tag("section", verdict, *warnings, overview, id="summary"), _assumed(summary), _to_supply(summary)]
    )


def _by_check(summary: Summary) -> Html:
    """Return the table of counts and highest utilisations by check."""
    return table(
        ["Check", *map(status, summary.standings), "Highest utilisation"], counts_by_check(summary), "counts"
    )


def _assumed(summary: Summary) -> Html:
    if not summary.assumptions:
        return section("assumed", "Still assumed", tag("p", "No open result rests on an assumed value."))
    lead = tag("p", "Results that rest on these are not final, whichever way they lean.", class_="note")
    listed = _shared(summary.assumptions, "Assumption", "To settle it")
    return section("assumed", "Still assumed", lead, listed)


def _to_supply(summary: Summary) -> Html:
    issues = tuple(issue for issue in summary.issues if issue.kind is IssueKind.SUPPLY)
    return section("unchecked", "Not checked", _shared(issues, "Why", "To check it")) if issues else Html()


def _shared(issues: tuple[Issue, ...], *headings: str) -> Html:
    """Return the table of shared issues, each with a button that lists its results."""
    rows = [
        (
            issue.message,
            issue.remedy,
            tag("button", counted(len(issue.findings), "result"), class_="link", data_issue=issue.id),
        )
        for issue in issues
    ]
    return folded_table([*headings, "Concerns"], rows, "shared")
