"""The sheets that people type into: the issues, and those that have left the list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from ifc_reader.elements import Element
from reports.baseline_data import EarlierIssue, Note
from reports.changes import may_need_omitted_check
from reports.issues import Issue
from reports.summary import Summary
from reports.wording import first_few, location_text, not_run_text
from reports.workbook import columns as c
from reports.workbook.cause_sheet import ids_on_sheet
from reports.workbook.sheet import Row, Sheet, table
from reports.workbook.styles import CHANGES, STATUS_STYLES

ISSUES, CLOSED = "Issues", "Earlier issues"

# Of the elements that share a row. The sheet of each check has them all.
_MAX_NAMED = 3


def issue_sheet(summary: Summary, notes: Mapping[str, Note]) -> Sheet:
    """Return the sheet Issues. `notes` is keyed by issue id."""
    columns = (
        *(c.NUMBER, c.STATUS, c.ELEMENT, *([c.CHANGE] if summary.changes else []), c.STOREY, c.TAG, c.CHECK),
        *(c.UTILISATION, c.WRONG, c.REMEDY, c.ASSIGNEE, c.COMMENT),
        *(c.CLAUSE, *([c.GRID] if summary.run.model.grids else [])),
        *(c.location_column(), c.RELATED, c.GUID, c.ISSUE_ID),
    )
    caption = (
        "One row per thing to do, worst first. Assignee and Comment are yours, and are kept from run to run."
    )
    rows = (_row(summary, n, issue, notes.get(issue.id, Note())) for n, issue in enumerate(summary.issues, 1))
    return table(ISSUES, caption if summary.issues else f"No issues. {summary.verdict}", columns, rows, 3)


def _row(summary: Summary, number: int, issue: Issue, note: Note) -> Row:
    elements = [summary.element(name) for name in issue.elements]
    change = summary.change(issue)
    return (
        number,
        (issue.standing.label, STATUS_STYLES[issue.standing]),
        summary.subject(issue),
        *([(change.label, CHANGES[change])] if change else []),
        first_few(summary.storeys_of(issue), _MAX_NAMED, "\n"),
        first_few(_tags(elements), _MAX_NAMED, "\n"),
        ", ".join(issue.checks).capitalize(),
        c.utilisation_cell(issue.utilisation),
        issue.message,
        issue.remedy,
        note.assignee,
        note.comment,
        issue.clause,
        *([summary.grid_of(issue.findings[0]) if issue.location else ""] if summary.run.model.grids else []),
        location_text(issue.location),
        first_few(_tags(map(summary.element, issue.related)), 2 * _MAX_NAMED),
        first_few([each.guid for each in elements], _MAX_NAMED, "\n"),
        issue.id,
    )


def _tags(elements: Iterable[Element]) -> list[str]:
    return list(dict.fromkeys(each.tag for each in elements if each.tag))


def closed_sheet(
    summary: Summary, notes: Mapping[str, Note], earlier: Mapping[str, EarlierIssue]
) -> Sheet | None:
    """Return the sheet Earlier issues, or None if it has no row."""
    rows = list(_closed_rows(summary, notes, earlier))
    then = (c.ELEMENT, c.STOREY, c.UTILISATION, c.WRONG)
    columns = (c.CHANGE, *then, c.OUTCOME, c.ASSIGNEE, c.COMMENT, c.ISSUE_ID)
    caption = (
        "Issues that have left the list, as they stood then. Only those marked Resolved are known to be so."
    )
    return table(CLOSED, caption, columns, rows) if rows else None


def _closed_rows(
    summary: Summary, notes: Mapping[str, Note], earlier: Mapping[str, EarlierIssue]
) -> Iterator[Row]:
    """Yield the issues that left the list since the baseline, then any others that have a note."""

    def row(issue: EarlierIssue, outcome: str) -> Row:
        note = notes.get(issue.id, Note())
        then = (issue.element, issue.storey, c.utilisation_cell(issue.utilisation), issue.message)
        return (*then, outcome, note.assignee, note.comment, issue.id)

    listed = {issue.id for issue in summary.issues} | ids_on_sheet(summary)
    for closed in summary.changes.closed if summary.changes else ():
        listed.add(closed.issue.id)
        yield ((closed.change.label, CHANGES[closed.change]), *row(closed.issue, closed.why))
    for name in notes:
        if name not in listed:
            issue = earlier.get(name, EarlierIssue(name, None))
            why = "Not on the list now."
            if may_need_omitted_check(issue, summary.run):
                why = f"May still be open. {not_run_text(summary.run.checks_not_run)}"
            yield (None, *row(issue, f"{why} The row is kept for what was typed in it."))
