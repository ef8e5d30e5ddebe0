"""Assembles NAME.issues.xlsx from its sheets, with what people typed into earlier workbooks."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from reports.atomic import Content, output_error
from reports.baseline_data import Baseline, EarlierIssue, Note
from reports.errors import ReportError
from reports.naming import backup_path
from reports.summary import Summary
from reports.workbook.cause_sheet import cause_sheet
from reports.workbook.issue_sheets import closed_sheet, issue_sheet
from reports.workbook.reading import read_workbook
from reports.workbook.result_sheets import (
    assumption_sheet,
    check_sheets,
    ignored_sheet,
    notice_sheet,
    skipped_sheet,
)
from reports.workbook.saving import workbook_bytes
from reports.workbook.steel_sheet import steel_sheet
from reports.workbook.summary_sheet import summary_sheet
from reports.workbook.waiver_sheet import waiver_sheet


def outputs(summary: Summary, path: Path) -> dict[Path, Content]:
    """Return the content of the workbook, by its path.

    A workbook already at `path` gets a backup if it holds anything that cannot be carried over.
    """
    earlier = [summary.baseline] if summary.baseline else []
    backups: dict[Path, Content] = {}
    if content := _present(path):
        try:
            old = read_workbook(path, content, with_results=False)
            earlier.insert(0, old.baseline)
            carried_over = not old.has_additions and _has_waivers_of(summary, old.baseline)
        except ReportError:
            carried_over = False
        if not carried_over:
            backups[backup_path(path)] = content
    return backups | {path: _workbook(summary, earlier)}


def _has_waivers_of(summary: Summary, old: Baseline) -> bool:
    """Return False if a workbook has waivers that this run has not read, and so would not write again."""
    read = {waiver.scope: waiver for waiver in old.waivers}.values()
    return not old.waiver_faults and set(read) <= set(summary.run.waivers)


def _present(path: Path) -> bytes:
    """Return the content of the file that is at the path now, which is empty if there is none."""
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise output_error(path, error) from error


def _workbook(summary: Summary, earlier: Sequence[Baseline]) -> bytes:
    """Return the file, with the notes of all the earlier runs joined."""
    notes: dict[str, Note] = {}
    issues: dict[str, EarlierIssue] = {}
    for each in earlier:
        issues = {**each.closed, **each.issues, **issues}
        for name, note in each.notes.items():
            notes[name] = notes.get(name, Note()).joined(note)
    sheets = (
        summary_sheet(summary),
        cause_sheet(summary, notes),
        issue_sheet(summary, notes),
        closed_sheet(summary, notes, issues),
        waiver_sheet(summary),
        *check_sheets(summary),
        steel_sheet(summary),
        assumption_sheet(summary),
        skipped_sheet(summary),
        ignored_sheet(summary),
        notice_sheet(summary),
    )
    return workbook_bytes([sheet for sheet in sheets if sheet], summary.name)
