"""The data that the page's scripts work from. `scripts/data.js` names the fields of each row."""

from __future__ import annotations

import math

from checks.core.units import Quantity, unit_of
from ifc_reader.elements import Member
from reports.calculation.notation import IN_FORMULA, IN_SENTENCE
from reports.calculation.working import UNITS_NOTE
from reports.colours import COLOURS
from reports.display_status import MEANINGS, DisplayStatus, Finding
from reports.html.calculations import Calculations
from reports.html.geometry import PageGeometry
from reports.html.intern_table import InternTable
from reports.issues import IssueKind
from reports.summary import Summary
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
        "issues": _issues(summary),
        "waivers": {
            each.id: [each.waiver.reason, utilisation_text(each.waiver.utilisation)]
            for each in summary.findings
            if each.waiver
        },
        "pictures": {each.id: found for each in summary.findings if (found := calculations.pictures(each))},
        "notation": {"formula": IN_FORMULA, "sentence": IN_SENTENCE, "note": UNITS_NOTE},
        **calculations.tables(),
    }


def _element(summary: Summary, geometry: PageGeometry, element_id: str) -> dict[str, object]:
    element = summary.element(element_id)
    row: dict[str, object] = {
        "name": summary.title(element_id),
        "guid": element.guid,
        "tag": element.tag,
        "type": element.type_name,
        "storey": summary.storey(element_id),
    }
    return row | {"kind": element.kind, **geometry.of(element.body)} if isinstance(element, Member) else row


def _place(summary: Summary, finding: Finding, members: dict[str, int]) -> list[object]:
    """Return a result's label, location, related members and the tags of its bars."""
    place = finding.result.place
    known = place.location is not None and math.isfinite(sum(place.location))
    location = [*map(round, place.location or ())] if known else None
    related = [members[each] for each in place.related if each in members]
    bar_tags = ""
    if finding.standing is not DisplayStatus.PASS:  # nobody has to find the bars that pass
        tags = (summary.element(each).tag for each in place.related if each not in members)
        bar_tags = first_few([*dict.fromkeys(filter(None, tags))], _MAX_BAR_TAGS)
    return [place.label, location, related, bar_tags]


def _issues(summary: Summary) -> list[list[object]]:
    """Return the row of each issue. An issue of one result takes its words from that result."""
    places = {finding: place for place, finding in enumerate(summary.findings)}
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
