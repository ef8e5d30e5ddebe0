"""Prints the summary that ends a run: a screenful, with the rest left to the reports."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.table import Table

from checks.core.wording import counted
from reports.console_text import STYLES, WARNING, print_line, printable
from reports.display_status import DisplayStatus
from reports.issues import Issue, IssueKind
from reports.naming import is_backup
from reports.required_steel import required_text
from reports.summary import Summary
from reports.wording import utilisation_text

MAX_ISSUES, MAX_TO_STATE, MAX_TO_SUPPLY, MAX_NOTICES = 5, 8, 3, 4


def print_summary(summary: Summary, written: Sequence[Path], console: Console) -> None:
    """Print the counts, the worst issues, what to state or supply, the files written and the verdict."""
    print_line(console, "; ".join((summary.name, *summary.codes)), "bold")
    if summary.findings:
        console.print(_counts(summary))
    _worst(summary, console)
    _to_state(summary, console)
    _to_supply(summary, console)
    _notices(summary, console)
    console.print()
    if required := required_text(summary.required_steel):
        print_line(console, required)
    for path in written:
        verb = "Your earlier workbook is kept as" if is_backup(path) else "Wrote"
        console.print(printable(console, f"{verb} {path}"), soft_wrap=True)
    if summary.changes and summary.baseline:
        print_line(console, f"Issues since {summary.baseline.name}: {summary.changes.text}.")
    for warning in summary.warnings:
        print_line(console, warning, WARNING)
    print_line(console, summary.verdict, STYLES[summary.standing])


def _counts(summary: Summary) -> Table:
    """Return the table of counts by check and status."""
    standings = summary.standings
    table = Table(box=None, pad_edge=False)
    table.add_column("", overflow="fold")
    for standing in standings:
        table.add_column(standing.label, justify="right", header_style=STYLES[standing], overflow="fold")
    for check, tally in summary.check_tallies.items():
        table.add_row(check.capitalize(), *(f"{tally[each]:,}" if tally[each] else "-" for each in standings))
    return table


def _heading(console: Console, title: str, total: int, limit: int) -> None:
    """Print a list's heading, which says so if only `limit` of its `total` follow. An empty list has none."""
    if total:
        console.print()
        print_line(console, title + (f" ({limit} of {total:,})" if total > limit else ""), "bold")


def _worst(summary: Summary, console: Console) -> None:
    """Print the worst failures. Those with the same message share a line."""
    failing = (DisplayStatus.FAIL, DisplayStatus.PROVISIONAL_FAIL)
    issues = [issue for issue in summary.issues if issue.standing in failing]
    alike: dict[str, list[Issue]] = defaultdict(list)
    for issue in issues:
        alike[issue.message].append(issue)
    worst = list(alike.values())[:MAX_ISSUES]
    _heading(console, "Worst issues", len(issues), sum(map(len, worst)))
    for issue, *others in worst:
        element = summary.element(issue.elements[0])
        storey, grid = (
            element.storey and summary.storey_of(issue.findings[0]),
            summary.grid_of(issue.findings[0]),
        )
        parts = (summary.subject(issue), storey, grid, element.tag and f"id {element.tag}")
        where = ", ".join(filter(None, (*parts, f"and {len(others):,} alike" if others else "")))
        what = f"{issue.standing.label}, {issue.checks[0]} {utilisation_text(issue.utilisation)}"
        print_line(console, f"{what}: {where}", STYLES[issue.standing], 2)
        print_line(console, issue.message, indent=4)


def _to_state(summary: Summary, console: Console) -> None:
    """Print the inputs that would settle the assumptions. Those that one input settles share a line."""
    by_key: dict[str, list[Issue]] = defaultdict(list)
    for issue in summary.assumptions:
        by_key[issue.key].append(issue)
    _heading(console, "State these to settle what is assumed", len(by_key), MAX_TO_STATE)
    for key, issues in list(by_key.items())[:MAX_TO_STATE]:
        results = counted(len({finding for issue in issues for finding in issue.findings}), "result")
        print_line(console, f"{key} ({results}): {issues[0].message}", indent=2)
        print_line(console, issues[0].remedy, "dim", 4)


def _to_supply(summary: Summary, console: Console) -> None:
    """Print what could not be checked, and what to supply for it."""
    issues = [issue for issue in summary.issues if issue.kind is IssueKind.SUPPLY]
    _heading(console, "Not checked", len(issues), MAX_TO_SUPPLY)
    for issue in issues[:MAX_TO_SUPPLY]:
        print_line(console, f"{summary.subject(issue)}: {issue.message}", indent=2)
        print_line(console, issue.remedy, "dim", 4)


def _notices(summary: Summary, console: Console) -> None:
    lines = [notice.message for notice in summary.notices if not notice.prominent]
    _heading(console, "Notices", len(lines), MAX_NOTICES)
    for line in lines[:MAX_NOTICES]:
        print_line(console, line, indent=2)
    if summary.skipped:
        console.print()
        skipped = counted(len(summary.skipped), "element")
        print_line(console, f"Skipped: {skipped}, each listed with its reason.")
