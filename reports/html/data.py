"""The data that the page's scripts work from. `scripts/data.js` names the fields of each row."""

from __future__ import annotations

import math

from checks.core.units import Quantity, unit_of
from ifc_reader.elements import Member
from ifc_reader.model import GridAxis
from reports.calculation.notation import IN_FORMULA, IN_SENTENCE
from reports.calculation.working import units_note
from reports.colours import COLOURS
from reports.display_status import MEANINGS, DisplayStatus, Finding
from reports.html.calculations import Calculations
from reports.html.geometry import PageGeometry
from reports.html.intern_table import InternTable
from reports.issues import IssueKind
from reports.summary import NO_STOREY, Summary
from reports.wording import first_few, utilisation_text

_MAX_BAR_TAGS = 6


def page_data(summary: Summary) -> dict[str, object]:
    """Return the run as plain lists, which refer to each other's rows by index. Geometry is in mm."""
    run = summary.run
    geometry, calculations = PageGeometry(run.model), Calculations(summary)
    elements = InternTable[str](lambda element_id: _element(summary, geometry, element_id))
    members = {member.id: elements(member.id) for member in run.model.members}
    results = [
        [
            finding.id,
            finding.standing.rank,
            elements(finding.result.element),
            calculations.number(finding.result),
            *_place(summary, finding, members),
        ]
        for finding in summary.findings
    ]
    places = {finding: place for place, finding in enumerate(summary.findings)}
    return {
        "model": summary.name,
        "version": run.version,
        "codes": {check: code.label for check, code in run.codes.items()},
        "units": [unit_of(each)._asdict() for each in (Quantity.LENGTH, Quantity.PLAN_LENGTH)],
        "standings": [[each, each.label, MEANINGS[each], COLOURS[each]] for each in DisplayStatus],
        "storeys": [storey.name for storey in run.model.storeys],
        "origin": geometry.origin.tolist(),
        "outlines": geometry.outlines.rows,
        "elements": elements.rows,
        "results": results,
        "issues": _issues(summary, places),
        "causes": {cause.id: [cause.title, [places[f] for f in cause.findings]] for cause in summary.causes},
        **_grids(summary, geometry),
        "waivers": {
            each.id: [each.waiver.reason, utilisation_text(each.waiver.utilisation)]
            for each in summary.findings
            if each.waiver
        },
        "pictures": {each.id: found for each in summary.findings if (found := calculations.pictures(each))},
        "notation": {"formula": IN_FORMULA, "sentence": IN_SENTENCE, "note": units_note()},
        **calculations.tables(),
    }


def _element(summary: Summary, geometry: PageGeometry, element_id: str) -> dict[str, object]:
    element = summary.element(element_id)
    row: dict[str, object] = {
        "name": summary.title(element_id),
        "guid": element.guid,
        "tag": element.tag,
        "type": element.type_name,
        "storeys": summary.storeys_through(element_id),
        "mark": summary.mark(element_id),
    }
    return row | {"kind": element.kind, **geometry.of(element.body)} if isinstance(element, Member) else row


def _place(summary: Summary, finding: Finding, members: dict[str, int]) -> list[object]:
    """Return a result's label, location, related members, the tags of its bars, storey and grid."""
    place = finding.result.place
    known = place.location is not None and math.isfinite(sum(place.location))
    location = [*map(round, place.location or ())] if known else None
    related = [members[each] for each in place.related if each in members]
    bar_tags = ""
    if finding.standing is not DisplayStatus.PASS:  # nobody has to find the bars that pass
        tags = (summary.element(each).tag for each in place.related if each not in members)
        bar_tags = first_few([*dict.fromkeys(filter(None, tags))], _MAX_BAR_TAGS)
    return [place.label, location, related, bar_tags, summary.storey_of(finding), summary.grid_of(finding)]


def _grids(summary: Summary, geometry: PageGeometry) -> dict[str, object]:
    """Return the grid lines, and which of them each storey's plan shows."""
    axes = InternTable[GridAxis](lambda axis: [axis.name, geometry.line(axis.line)])
    storeys = (*(storey.name for storey in summary.run.model.storeys), NO_STOREY)
    return {"grids": {name: [*map(axes, summary.grid_axes(name))] for name in storeys}, "axes": axes.rows}


def _issues(summary: Summary, places: dict[Finding, int]) -> list[list[object]]:
    """Return the row of each issue. An issue of one result takes its words from that result."""
    return [
        [
            [places[finding] for finding in issue.findings],
            summary.change(issue),
            None
            if issue.kind is IssueKind.RESULT
            else [issue.id, issue.standing.rank, summary.subject(issue), issue.message, issue.remedy],
        ]
        for issue in summary.issues
    ]
