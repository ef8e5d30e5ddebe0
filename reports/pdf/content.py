"""The PDF's chapters as plain data, under the names that `report.typ` reads."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from itertools import chain, groupby

from checks.core.check_specs import Check
from checks.core.wording import counted
from reports import required_steel
from reports.calculation import selection
from reports.calculation.working import units_note
from reports.causes import Cause
from reports.colours import COLOURS
from reports.design_basis import design_basis
from reports.display_status import MEANINGS, DisplayStatus, Finding
from reports.drawing import marks, steel_plans, svg
from reports.drawing.model_index import ModelIndex
from reports.drawing.plan import storey_plans
from reports.issues import IssueKind
from reports.listings import counts_by_check, distinct_titles, skipped_by_reason
from reports.pdf.sheets import sheet
from reports.pdf.text import plain, prose
from reports.summary import Summary
from reports.tables import Column, Table
from reports.title_block import signatories, since_baseline, title_block
from reports.wording import first_few, utilisation_text

_MAX_ROWS = 300  # of one cause
_MAX_NAMES = 3

Data = dict[str, object]


def report_content(summary: Summary) -> Data:
    """Return everything that the PDF holds."""
    project = summary.run.project
    of_issues, left_out = _issue_sheets(summary)
    shown = {selection.alike(each[0].result) for each in of_issues}
    passes = [[f] for f in selection.governing_passes(summary) if selection.alike(f.result) not in shown]
    passes.sort(key=lambda each: list(Check).index(each[0].result.check))
    numbers = {selection.alike(each[0].result): n for n, each in enumerate(chain(of_issues, passes), 1)}
    index = ModelIndex(summary.run.model)
    sheets = [sheet(summary, index, each, number) for number, each in enumerate(chain(of_issues, passes), 1)]
    revision = f"revision {project['revision']}" if "revision" in project else ""
    return {
        "title": plain(project.get("name", summary.name)),
        "header": plain(
            " · ".join(filter(None, (project.get("number"), project.get("name", summary.name), revision)))
        ),
        "footer": f"Ferrocheck {summary.run.version}",
        "facts": [[name, plain(text)] for name, text in chain(title_block(summary), since_baseline(summary))],
        "verdict": [summary.standing, summary.verdict],
        "warnings": list(map(plain, summary.warnings)),
        "counts": _table(_counts(summary)),
        "signatories": [[role, plain(name)] for role, name in signatories(summary)],
        "statuses": {each: _status(each) for each in DisplayStatus},
        "present": summary.standings,
        "basis": list(map(_table, design_basis(summary))),
        "categories": [
            [category.label, [_cause(summary, cause, numbers) for cause in causes]]
            for category, causes in groupby(summary.causes, lambda cause: cause.category)
        ],
        "plans": [[plain(storey), drawing] for storey, drawing in storey_plans(summary)],
        "steel": {
            "title": required_steel.TITLE,
            "note": f"{required_steel.BASIS} {steel_plans.NOTE}",
            "storeys": [
                [plain(name), list(plans.items())] for name, plans in steel_plans.steel_plans(summary).items()
            ],
        },
        "units_note": units_note(),
        "left_out": f"{counted(left_out, 'more calculation')} are in the page and the results file."
        if left_out
        else "",
        "issue_sheets": sheets[: len(of_issues)],
        "pass_sheets": sheets[len(of_issues) :],
        "appendix": [_table(each) for each in _appendix(summary) if each.rows],
    }


def _issue_sheets(summary: Summary) -> tuple[list[list[Finding]], int]:
    """Return the findings of each sheet in the order of the issue list, and how many sheets are left out."""
    sheets: dict[Hashable, list[Finding]] = defaultdict(list)
    for finding in selection.of_issues(summary):
        if finding.result.steps or finding.standing is not DisplayStatus.NOT_CHECKED:
            sheets[selection.alike(finding.result)].append(finding)
    listed = dict.fromkeys(issue.findings[0] for cause in summary.causes for issue in cause.issues)
    place = {finding: number for number, finding in enumerate(listed)}
    kept = list(sheets.values())[: selection.MAX_IN_FULL]
    return sorted(kept, key=lambda each: place[each[0]]), len(sheets) - len(kept)


def _status(standing: DisplayStatus) -> Data:
    mark = svg.document(marks.SIDE, marks.SIDE, [marks.paths(standing)])
    return {"label": standing.label, "meaning": MEANINGS[standing], "colour": COLOURS[standing], "mark": mark}


def _table(table: Table) -> Data:
    return {
        "title": table.title,
        "note": prose(table.note),
        "columns": [column._asdict() for column in table.columns],
        "rows": [list(map(prose, row)) for row in table.rows],
    }


def _counts(summary: Summary) -> Table:
    headings = *(each.label for each in summary.standings), "Highest utilisation"
    return Table(
        "", [Column("Check"), *(Column(each, figures=True) for each in headings)], counts_by_check(summary)
    )


def _cause(summary: Summary, cause: Cause, numbers: Mapping[Hashable, int]) -> Data:
    """Return a cause with a row for each issue of one result, and the elements of any that is shared."""
    own = [issue.findings[0] for issue in cause.issues if issue.kind is IssueKind.RESULT]
    shared = [issue for issue in cause.issues if issue.kind is not IssueKind.RESULT]
    return {
        "title": plain(" · ".join(filter(None, (cause.title, cause.clause)))),
        "standing": cause.standing,
        "extent": cause.extent,
        # A shared issue has no row of its own, so each says here what it is about.
        "texts": [
            *([[prose(cause.message), prose(cause.remedy), "", 0]] if own else []),
            *(
                [
                    prose(issue.message),
                    prose(issue.remedy),
                    plain(first_few(distinct_titles(summary, issue.elements), _MAX_NAMES, "; ")),
                    numbers.get(selection.alike(issue.findings[0].result), 0),
                ]
                for issue in shared
            ),
        ],
        "rows": [_row(summary, each, numbers) for each in own[:_MAX_ROWS]],
        "more": f"And {len(own) - _MAX_ROWS:,} more, none worse: see the workbook."
        if len(own) > _MAX_ROWS
        else "",
    }


def _row(summary: Summary, finding: Finding, numbers: Mapping[Hashable, int]) -> list[object]:
    result = finding.result
    texts = (
        summary.title(result.element),
        result.place.label,
        summary.storey_of(finding),
        summary.grid_of(finding),
    )
    number = numbers.get(selection.alike(result), 0)
    return [finding.standing, *map(plain, texts), utilisation_text(result.utilisation), number]


def _appendix(summary: Summary) -> Iterator[Table]:
    def names(ids: list[str] | tuple[str, ...]) -> str:
        return first_few(distinct_titles(summary, ids), _MAX_NAMES, "; ")

    waivers = [
        [each.waiver.scope, each.waiver.reason, utilisation_text(each.waiver.utilisation), each.effect]
        for each in summary.waivers
    ]
    yield Table(
        "Waivers",
        [Column("Covers", 3), Column("Reason", 3), Column("Up to", 0.7, True), Column("Effect", 2)],
        waivers,
    )
    closed = summary.changes.closed if summary.changes else ()
    rows = [[each.change.label, each.issue.element, each.issue.message, each.why] for each in closed]
    yield Table(
        "Off the list since the baseline",
        [Column("Change"), Column("Element", 2), Column("Was", 4), Column("Now", 3)],
        rows,
    )
    rows = [[notice.message, names(notice.elements)] for notice in summary.notices]
    rows += [
        [f"Advisory: {each.text}", counted(count, "result")] for each, count in summary.advisories.items()
    ]
    yield Table(
        "Notices and advisories", [Column("None of these changes a status", 5), Column("Concerns", 2)], rows
    )
    rows = [[reason, f"{len(ids):,}", names(ids)] for reason, ids in skipped_by_reason(summary)]
    yield Table(
        "Skipped elements",
        [Column("Why no check applies", 4), Column("Number", figures=True), Column("Elements", 4)],
        rows,
    )
