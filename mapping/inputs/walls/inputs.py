"""Builds one input for each pier of a load-bearing concrete wall, which three checks share."""

from __future__ import annotations

from dataclasses import replace

from checks.common.walls.inputs import (
    PierBendingInput,
    PierShearInput,
    PierSlendernessInput,
)
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Place, Skipped
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.check_inputs import CheckInputs

_KINDS = {
    Check.SLENDERNESS: PierSlendernessInput,
    Check.BENDING: PierBendingInput,
    Check.SHEAR: PierShearInput,
}
_ITEMS = {Check.BENDING: "in_plane", Check.SHEAR: "shear"}
_CARRIES_NOTHING = (
    "no floor, column or bearing wall is taken to rest on this wall, so its strength is not checked"
)
_NO_PIER = "no part of this wall runs from one floor to the next, so its strength is not checked"
_NO_ANALYSIS = (
    "The forces in walls come from the built-in analysis alone, which is turned off.",
    "Remove enabled = false under [gravity], or check the walls by hand.",
)


def add_piers(check: Check, building: Building, forces: Forces, check_inputs: CheckInputs) -> None:
    """Add the piers of the load-bearing concrete walls to one check's inputs."""
    structure, graph = building.structure, building.supports
    walls = [line.member for line in graph.bases.walls if structure.is_concrete(line.member)]
    loaded = [wall for wall in walls if graph.on(wall)]
    source = None
    if loaded:
        with check_inputs.isolating(*(Place(wall.id) for wall in loaded)):
            if not (source := forces.walls()) and check is Check.SLENDERNESS:
                bearing = (wall for wall in loaded if graph.line(wall).carries)
                check_inputs.unchecked += [
                    Record(check, Place(w.id)).not_checked(*_NO_ANALYSIS) for w in bearing
                ]
    analysed = set(source.analysed) if source else set()
    in_piers = {wall for pier in source.piers for wall in pier.walls} if source else set()
    others = (wall for wall in walls if wall not in in_piers)
    check_inputs.skipped += [Skipped(w.id, _NO_PIER if w in analysed else _CARRIES_NOTHING) for w in others]
    if source is None:
        return
    from mapping.inputs.walls.piers import pier_inputs  # it needs the analysis, which is slow to import

    built = forces.once(pier_inputs, building)
    check_inputs.faults += built.faults
    check_inputs.notices += built.notices
    for place, pier in built.piers:
        verified = pier.bars or check is Check.SLENDERNESS
        (check_inputs.inputs if verified else check_inputs.without_bars).append(
            _KINDS[check](replace(place, item=_ITEMS.get(check, "")), pier)
        )
