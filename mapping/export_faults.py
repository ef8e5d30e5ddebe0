"""Lets nothing pass that rests on what the export has changed or left out of the model in Revit."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator

from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Notice, Place, Result, Status
from checks.core.values import Assumption, ModelDefect, Source
from ifc_reader.elements import ExportFault, Fault, Kind
from ifc_reader.wording import listed
from mapping.building import Building
from mapping.tolerances import HEIGHT_GAP

_EXPORT_AGAIN = "Look at it in the exported IFC, correct or redraw it in Revit, and check again"
_INCLUDE = "See its IFC export parameters and that the export's view shows it, and check again"
_ASSUMPTIONS = {
    Fault.CHANGED: ModelDefect("export", "A member is not exported as it is in Revit", _EXPORT_AGAIN),
    Fault.MISSING: ModelDefect("export", "A load-bearing member is missing from the export", _INCLUDE),
    Fault.BARS: ModelDefect("export", "Some bars are not exported as they are in Revit", _EXPORT_AGAIN),
    Fault.LINK: ModelDefect(
        "export",
        "A linked model is missing from the export, with whatever it carries and weighs",
        "Load the link or bind it, or leave it out if it is no part of this structure",
    ),
    Fault.BAR_SIZE: ModelDefect(
        "export",
        "Some bars are drawn in no standard size, and may be thinner than their solids",
        "Export as IFC2x3 or with the Revit extension, which give the nominal diameter",
    ),
}
_HEADINGS = {
    Fault.CHANGED: "Members that the export has changed",
    Fault.MISSING: "Load-bearing members that are missing from the export",
    Fault.BARS: "Sets of bars that the export has displaced or left out",
    Fault.LINK: "Linked models that are missing from the export",
    Fault.BAR_SIZE: "Sizes of bars that are not standard, and have no nominal diameter",
}


def missing_member_results(building: Building, checks: Collection[Check]) -> list[Result]:
    """Return a `not_checked` result for each load-bearing member that is missing from the export."""
    return [
        Record(_first_check(each, checks), Place(each.guid, "export", label=each.label)).not_checked(
            f"{each.label} is missing from the export.", f"{_INCLUDE}.", defect=True
        )
        for each in building.model.export_faults
        if each.fault is Fault.MISSING
    ]


def export_notices(building: Building) -> list[Notice]:
    """Return a notice for each kind of fault in the export."""
    return [
        Notice(
            f"{_HEADINGS[fault]} ({len(found):,}): {_listed(found)}. Nothing that depends on them passes.",
            tuple(dict.fromkeys(element for each in found for element in each.elements)),
            prominent=True,
        )
        for fault, found in _by_fault(building).items()
    ]


def blocked_by_export_faults(building: Building, results: Iterable[Result]) -> Iterator[Result]:
    """Yield the results, with a pass as `review` if its elements or its analysed forces are in doubt."""
    doubts: list[tuple[Assumption, set[str], float]] = []
    for fault, found in _by_fault(building).items():
        ids = _with_hosts_and_bars(building, {element for each in found for element in each.elements})
        level = max(-math.inf if each.loads_below is None else each.loads_below for each in found)
        doubts.append((_ASSUMPTIONS[fault], ids, _through_the_floor(building, level)))
    for result in results:
        passes = doubts and Status.PASS in (result.status, result.provisional)
        for assumption, ids, level in doubts if passes else ():
            if not ids.isdisjoint((result.element, *result.related)) or _is_analysed_below(result, level):
                result = result.with_assumption(assumption)
        yield result


def _by_fault(building: Building) -> dict[Fault, list[ExportFault]]:
    """Return the faults by their kind. A changed member counts only if it is load-bearing concrete."""
    faults = building.model.export_faults
    concrete = {member.id for member in building.structure.concrete} if faults else set()
    found: dict[Fault, list[ExportFault]] = {}
    for each in faults:
        if each.fault is not Fault.CHANGED or not concrete.isdisjoint(each.elements):
            found.setdefault(each.fault, []).append(each)
    return found


def _with_hosts_and_bars(building: Building, ids: set[str]) -> set[str]:
    """Return the ids, with those of the bars in these members and of the members that hold these bars."""
    bars, found = building.bars, set(ids)
    for member in bars.hosts if ids else ():
        hosted = bars.ids_of(bars.hosted_by(member))
        if member.id in ids:
            found.update(hosted)
        elif not ids.isdisjoint(hosted):
            found.add(member.id)
    return found


def _through_the_floor(building: Building, level: float) -> float:
    """Return a level in mm, raised over the slabs that bear at it."""
    slabs = (each.body for each in building.structure.of_kind(Kind.SLAB))
    return max([level, *(each.z1 for each in slabs if each.z0 <= level + HEIGHT_GAP)]) + HEIGHT_GAP


def _is_analysed_below(result: Result, level: float) -> bool:
    """Return True if a result lies at or below a level, and takes its forces from our own analysis."""
    forces = result.values.get("forces_from") if level > -math.inf else None
    below = result.location is None or result.location[2] <= level
    return bool(forces and forces.source is Source.DERIVED and below)


def _first_check(fault: ExportFault, checks: Collection[Check]) -> Check:
    """Return the first of the checks that applies to a missing member, or else the first of all."""
    return next((check for check in checks if fault.kind in check.spec.elements), next(iter(checks)))


def _listed(faults: list[ExportFault]) -> str:
    return listed([f"{each.label} {each.detail}".strip() for each in faults])
