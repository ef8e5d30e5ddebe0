"""The head of the page: the verdict, the design basis and the causes. It reads without scripts."""

from __future__ import annotations

from reports.html.basis_section import basis_section
from reports.html.causes_section import causes_section
from reports.html.markup import Html, definitions, joined, mark, status, table, tag
from reports.listings import counts_by_check
from reports.summary import Summary
from reports.title_block import since_baseline, title_block


def summary_section(summary: Summary) -> Html:
    """Return the verdict, the title block, the counts, the design basis and the causes."""
    facts = [*title_block(summary), *since_baseline(summary)]
    verdict = tag("p", mark(summary.standing), summary.verdict, id="verdict", class_=summary.standing)
    overview = tag("div", definitions(facts), _by_check(summary), class_="halves")
    warnings = (tag("p", each, class_="warning", role="alert") for each in summary.warnings)
    return joined(
        [
            tag("section", verdict, *warnings, overview, id="summary"),
            basis_section(summary),
            causes_section(summary),
        ]
    )


def _by_check(summary: Summary) -> Html:
    """Return the table of counts and highest utilisations by check."""
    return table(
        ["Check", *map(status, summary.standings), "Highest utilisation"], counts_by_check(summary), "counts"
    )
