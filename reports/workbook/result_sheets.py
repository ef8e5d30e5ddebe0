"""The sheets for looking things up: every result of each check, assumptions, skipped elements and notices."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from checks.core.check_specs import Check
from checks.core.results import Step
from checks.core.units import Quantity
from checks.core.wording import counted
from ifc_reader.elements import Element
from reports.display_status import DisplayStatus, Finding
from reports.issues import IssueKind
from reports.summary import Summary
from reports.wording import first_few, location_text, printed_value, sentence, value_text
from reports.workbook import columns as c
from reports.workbook.sheet import Row, Sheet, Value, table
from reports.workbook.styles import STATUS_STYLES, WARNING

ASSUMPTIONS, SKIPPED, IGNORED, NOTICES = "Assumptions", "Skipped", "Ignored", "Notices"


def check_sheets(summary: Summary) -> Iterator[Sheet]:
    """Yield a sheet for each check that ran."""
    shared: dict[Finding, list[str]] = defaultdict(list)
    for issue in summary.issues:
        if issue.kind is not IssueKind.RESULT:
            for finding in issue.findings:
                shared[finding].append(issue.id)
    for check in summary.by_check:
        yield _check_sheet(summary, check, shared)


def _check_sheet(summary: Summary, check: Check, shared: dict[Finding, list[str]]) -> Sheet:
    """Return a row per result, with a column for each of the check's key values that occurs.

    `shared` holds the ids of the shared issues that cover each finding.
    """
    findings = summary.by_check[check]
    steps = {id(each.result.steps): each.result for each in findings}
    values = {key: {step.name: step for step in result.key_steps} for key, result in steps.items()}
    present = {name for named in values.values() for name in named}
    headed = {name: quantity for name, quantity in check.spec.key_values.items() if name in present}
    cells = {key: [_value(named.get(n), q) for n, q in headed.items()] for key, named in values.items()}
    columns = (
        *(c.STATUS, c.ELEMENT, c.PLACE, c.TAG, c.STOREY, *([c.GRID] if summary.run.model.grids else [])),
        *(c.location_column(), c.UTILISATION),
        *(c.value_column(name, quantity) for name, quantity in headed.items()),
        *(c.CLAUSE, c.MESSAGE, c.GUID, c.RESULT_ID, c.SHARED_ISSUES),
    )
    rows = (_row(summary, f, cells[id(f.result.steps)], " ".join(shared.get(f, ()))) for f in findings)
    caption = f"{counted(len(findings), 'result')}, worst first. A utilisation above 1 breaks the code."
    return table(
        check.capitalize(), caption if findings else "Nothing in the model to check.", columns, rows, 2
    )


def _value(step: Step | None, quantity: Quantity) -> Value:
    """Return the cell of a key value. One that is not of its column's quantity carries its own unit."""
    if step is None:
        return None
    value, unit = printed_value(step.value, step.unit)
    if isinstance(value, bool | str):
        return value_text(value)
    if step.quantity is not quantity:
        return f"{value_text(value)} {unit}"
    return round(value) if abs(value) >= 100 else float(f"{value:.3g}")


def _row(summary: Summary, finding: Finding, values: list[Value], shared: str) -> Row:
    result, waiver = finding.result, finding.waiver
    place = result.place
    element = summary.element(place.element)
    return (
        (finding.standing.label, STATUS_STYLES[finding.standing]),
        *(summary.title(place.element), place.label or place.item, element.tag),
        element.storey and summary.storey_of(finding),
        *([summary.grid_of(finding)] if summary.run.model.grids else []),
        *(location_text(place.location), c.utilisation_cell(result.utilisation), *values, result.clause),
        f"{result.message} Accepted: {sentence(waiver.reason)}" if waiver else result.message,
        *(element.guid, finding.id, shared),
    )


def assumption_sheet(summary: Summary) -> Sheet:
    """Return the sheet Assumptions."""
    rows = [
        (
            *(issue.key, issue.message, issue.remedy, len(issue.findings)),
            sum(finding.standing is DisplayStatus.PROVISIONAL_FAIL for finding in issue.findings),
            len(issue.elements),
        )
        for issue in summary.assumptions
    ]
    caption = (
        "No result that rests on one of these is final." if rows else "No open result rests on an assumption."
    )
    return table(ASSUMPTIONS, caption, (c.KEY, c.ASSUMED, c.SETTLE, c.RESULTS, c.MAY_FAIL, c.ELEMENTS), rows)


def skipped_sheet(summary: Summary) -> Sheet:
    """Return the sheet Skipped. The bars of one set, which share their tag, share a row."""
    alike: dict[tuple[str, ...], list[Element]] = defaultdict(list)
    for each, reason in summary.skipped:
        alike[reason, each.storey, each.ifc_class, each.tag or each.id].append(each)
    rows = [
        (
            *(summary.title(group[0].id), len(group), ifc_class, storey, group[0].tag, reason),
            first_few([each.guid for each in group], 1, " "),
        )
        for (reason, storey, ifc_class, _), group in alike.items()
    ]
    guid = c.GUID._replace(width=36, printed=True)
    columns = (c.ELEMENT, c.ELEMENTS, c.CLASS, c.STOREY, c.TAG, c.REASON, guid)
    check = "chosen check" if summary.run.checks_not_run else "check"
    caption = f"{counted(len(summary.skipped), 'element')} that no {check} applies to, and why."
    return table(SKIPPED, caption if rows else "No element was skipped.", columns, rows)


def ignored_sheet(summary: Summary) -> Sheet | None:
    """Return the sheet of bodies that are neither structure, load nor void, or None if there are none."""
    rows = [
        (each.name or each.type_name, each.ifc_class, each.storey, each.tag, ignored.reason, each.guid)
        for ignored in summary.run.ignored
        for each in (ignored.element,)
    ]
    columns = (c.ELEMENT, c.CLASS, c.STOREY, c.TAG, c.REASON, c.GUID._replace(width=36, printed=True))
    caption = f"{counted(len(rows), 'element')} drawn, but counted as neither structure, load nor void."
    return table(IGNORED, caption, columns, rows) if rows else None


def notice_sheet(summary: Summary) -> Sheet | None:
    """Return the sheet of notices and advisories, or None if there are none."""
    rows: list[Row] = [
        (
            ("Warning", WARNING) if notice.prominent else "Notice",
            notice.message,
            first_few([_named(summary, name) for name in notice.elements], 5, "\n"),
        )
        for notice in summary.notices
    ]
    rows += [
        (f"Advisory {advisory.id}", advisory.text, counted(count, "result"))
        for advisory, count in summary.advisories.items()
    ]
    caption = "Worth knowing, but no verdict: none of these changes a status."
    return table(NOTICES, caption, (c.KIND, c.TEXT, c.CONCERNS), rows) if rows else None


def _named(summary: Summary, name: str) -> str:
    """Return an element's title with its tag, or else its GlobalId."""
    element = summary.element(name)
    return f"{summary.title(name)} ({element.tag or element.guid})"
