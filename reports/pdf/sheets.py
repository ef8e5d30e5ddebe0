"""One calculation sheet of the PDF, as plain data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from checks.core.units import Quantity, unit_of
from checks.core.wording import counted
from reports.calculation.sheet import Row, rows
from reports.display_status import DisplayStatus, Finding
from reports.drawing.bar_sections import bar_sections
from reports.drawing.figure import draw
from reports.drawing.model_index import ModelIndex
from reports.listings import distinct_titles
from reports.pdf.text import mathematics, plain, prose
from reports.summary import Summary
from reports.wording import first_few, location_text, sentence, utilisation_text

_MAX_NAMES = 6


def sheet(summary: Summary, index: ModelIndex, findings: Sequence[Finding], number: int) -> dict[str, object]:
    """Return the sheet of the first of some findings, which all have the same calculation."""
    finding, *others = findings
    result, steps = finding.result, list(rows(finding.result))
    pictures = [] if finding.standing is DisplayStatus.PASS else bar_sections(index, result)
    drawings = map(draw, (*pictures, *result.figures))
    return {
        "number": number,
        "title": plain(f"{result.check.capitalize()}: {summary.title(result.element)}"),
        "label": plain(result.place.label),
        "standing": finding.standing,
        "utilisation": utilisation_text(result.utilisation),
        "facts": [[name, plain(text)] for name, text in _facts(summary, finding) if text],
        "verdict": [[lead, prose(text)] for lead, text in _verdict(finding) if text],
        "figures": [
            {
                "title": plain(each.title),
                "svg": each.svg,
                "wide": each.wide,
                "legend": [[key, prose(words)] for key, words in each.legend],
            }
            for each in drawings
        ],
        "inputs": [_row(each) for each in steps if each.head.source],
        "steps": [_row(each) for each in steps if not each.head.source],
        "assumed": [prose(f"{sentence(each.what)} {sentence(each.settle)}") for each in result.assumed],
        "advisories": [prose(each.text) for each in result.advisories],
        "id": plain(finding.id),
        "shared": f"It holds for {counted(len(others), 'more issue')}, which the issue list refers here."
        if others
        else "",
    }


def _facts(summary: Summary, finding: Finding) -> Iterator[tuple[str, str]]:
    result, code = finding.result, summary.run.codes.get(finding.result.check)
    element = summary.element(result.element)
    related = [summary.element(each) for each in result.related]
    members = [each.id for each in related if hasattr(each, "kind")]
    yield "Storey", summary.storey_of(finding)
    yield "Grid", summary.grid_of(finding)
    yield "Code", code.label if code else ""
    yield "Clause", result.clause
    yield "Type", element.type_name
    yield "Revit id", element.tag
    yield f"x, y, z ({unit_of(Quantity.PLAN_LENGTH).symbol})", location_text(result.location)
    yield "With", first_few(distinct_titles(summary, members), _MAX_NAMES)
    yield (
        "Bar ids",
        first_few([*dict.fromkeys(e.tag for e in related if e.tag and e.id not in members)], _MAX_NAMES),
    )


def _verdict(finding: Finding) -> Iterator[tuple[str, str]]:
    yield "", finding.result.message
    yield "To check it" if finding.standing is DisplayStatus.NOT_CHECKED else "Remedy", finding.result.remedy
    if waiver := finding.waiver:
        limit = utilisation_text(waiver.utilisation)
        yield f"Accepted up to {limit}" if limit else "Accepted", waiver.reason


def _row(row: Row) -> dict[str, object]:
    head, value, lines = row
    return {
        "what": prose(head.what),
        "symbol": mathematics(head.symbol),
        "value": plain(f"{value} {head.unit}"),
        "worded": head.worded,
        "clause": head.clause,
        "source": head.source,
        "lines": list(map(mathematics, lines)),
    }
