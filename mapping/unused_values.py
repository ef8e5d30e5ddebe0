"""Blocks the passes that a stated value might have changed, where it has reached no element."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from checks.core.check_specs import Check
from checks.core.results import Result, Status
from checks.core.values import AssumptionOnPass, Source
from mapping.building import Building
from mapping.coverage import elements_for_rules
from mapping.settings.parameters import GROUPS, parameters_of
from mapping.settings.parameters.forces import VERIFIED
from mapping.settings.parameters.loads import LIVE
from mapping.settings.parameters.materials import ON_GROUND, PRECAST, STRUCTURAL, SUBSTANCE

_GROUP_OF = {parameter.name: group for group in GROUPS for parameter in parameters_of(group)}
# These change the analysis, and so the forces in other elements than their own.
_IN_THE_ANALYSIS = {
    each.name for each in (*parameters_of("loads"), ON_GROUND, PRECAST, STRUCTURAL, SUBSTANCE)
}


def blocked_by_unused_values(building: Building, results: Iterable[Result]) -> Iterator[Result]:
    """Yield the results, with a pass as `review` if a value that was not used may be meant for it."""
    inputs, doubts = building.inputs, []
    for unused in inputs.unused(elements_for_rules(building.model)):
        meant = {
            name: ids
            for name in unused.values
            if name != VERIFIED.name
            and (ids := {each.id for each in unused.meant_for if inputs.might_change(each, name, unused)})
        }
        doubts.append((AssumptionOnPass("rules", unused.what, unused.settle), meant))
    for assumption, slabs in building.zones.unplaced.items():
        doubts.append((assumption, {LIVE.name: {slab.id for slab in slabs}}))
    for result in results:
        passes = Status.PASS in (result.status, result.provisional)
        for assumption, meant in doubts if passes else ():
            if assumption not in result.assumed and any(
                _concerns(result, name, ids) for name, ids in meant.items()
            ):
                result = result.with_assumption(assumption)
        yield result


def _concerns(result: Result, name: str, ids: set[str]) -> bool:
    """Return True if a result might change with a parameter's value on any of these elements."""
    group, forces = _GROUP_OF[name], result.values.get("forces_from")
    if name in _IN_THE_ANALYSIS and forces and forces.source is Source.DERIVED:
        return True
    if group == "loads" or (group == "forces" and not forces):
        return False
    if group == "punching" and result.check is not Check.PUNCHING:
        return False
    if group == "detailing" and result.check is not Check.DETAILING:
        return False
    if group == "fire" and result.check is not Check.FIRE:
        return False
    if group in ("columns", "composite", "walls") and result.check is Check.PUNCHING:
        return False
    return not ids.isdisjoint((result.element, *result.related))
