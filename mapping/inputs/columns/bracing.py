"""Says whether a column is braced, and measures the walls by which a code judges that for itself."""

from __future__ import annotations

import numpy as np
import shapely
from shapely.affinity import translate

from checks.common.columns.inputs import Bracing
from checks.core.values import Source, SourcedValue
from checks.section.outline import outline_of
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.loads.applied import Duration
from mapping.loads.floor_loads import FLOOR_PARAMETERS, zone_load
from mapping.materials import concrete_of
from mapping.settings.parameters.columns import BRACED, BRACING_UNSTATED
from mapping.settings.parameters.loads import DEAD, LIVE
from mapping.structure.parts import ColumnLength, Floor

_ASSUMED_BRACED = SourcedValue(True, Source.ASSUMED, (BRACING_UNSTATED,))

_UNIT_WEIGHT = 25e-6  # N/mm³, of reinforced concrete
_USUAL_DEAD, _USUAL_LIVE = 1.5e-3, 3e-3  # N/mm², on a floor whose loads are not stated
_MINIMUM_STOREY = 2000.0  # mm: floors that are closer in level belong to one storey
_CUT_DEPTH = 1500.0  # mm under a floor's top, so that the cut passes through doors and windows
_SLIVER = 1e3  # mm²: a smaller piece of a cut is no wall


def braced(
    member: Member, length: ColumnLength | None, building: Building, forces: Forces
) -> SourcedValue[bool]:
    """Return whether a column length, or else a whole building, is braced: as stated, found or assumed."""
    if stated := building.inputs.get(member, BRACED):
        return stated
    return SourcedValue(True, Source.DERIVED) if forces.braced(length) else _ASSUMED_BRACED


def has_sway_in_moments(length: ColumnLength, building: Building, forces: Forces) -> bool:
    """Return True if nothing is known to brace a column length, and its end moments include the sway."""
    own = braced(length.column, length, building, forces)
    return bool(own.assumed or not own.value) and getattr(forces.column(length), "includes_sway", False)


def braced_over_its_length(length: ColumnLength, building: Building, forces: Forces) -> SourcedValue[bool]:
    """Return whether a column length buckles as a braced one. It does once its end moments include sway."""
    if has_sway_in_moments(length, building, forces):
        return SourcedValue(True, Source.DERIVED)
    return braced(length.column, length, building, forces)


def bracing_of(building: Building) -> Bracing | None:
    """Return the building's storeys, height, load and wall stiffness, or None if it has no floors.

    The load is an estimate, at 1.35 G + 1.5 Q. The stiffness is the lesser of the lowest and middle storey.
    """
    structure = building.structure
    floors = [floor for floor in structure.floors if not floor.on_ground]
    if not floors or not structure.lengths:
        return None
    levels = [min(length.z0 for length in structure.lengths)]
    for top in sorted(floor.top for floor in floors):
        if top - levels[-1] >= _MINIMUM_STOREY:
            levels.append(top)
    if len(levels) == 1:
        return None
    grounded = {slab for floor in structure.floors if floor.on_ground for slab in floor.slabs}
    members = structure.of_kind(Kind.SLAB, Kind.BEAM, Kind.COLUMN, Kind.WALL)
    weight = _UNIT_WEIGHT * sum(member.body.volume for member in members if member not in grounded)
    load = 1.35 * weight + sum(_floor_load(floor, building) for floor in floors)
    EI = min(_wall_stiffness(building, levels[i + 1] - _CUT_DEPTH) for i in {0, (len(levels) - 1) // 2})
    return Bracing(len(levels) - 1, levels[-1] - levels[0], load, EI)


def _floor_load(floor: Floor, building: Building) -> float:
    """Return the factored load on a floor, without its own weight, in N."""
    dead = building.inputs.get_or_default(floor.slabs[0], DEAD, _USUAL_DEAD).value
    live = building.inputs.get_or_default(floor.slabs[0], LIVE, _USUAL_LIVE).value
    load = floor.outline.area * (1.35 * dead + 1.5 * live)
    for duration, factor, general in ((Duration.PERMANENT, 1.35, dead), (Duration.IMPOSED, 1.5, live)):
        for zone, part in building.zones.split(floor.slabs, floor.outline, FLOOR_PARAMETERS[duration])[0]:
            own = zone_load(building.inputs, floor.slabs[0], zone, duration, part.area)
            load += factor * (own.permanent + own.imposed - general * part.area)
    return float(load)


def _wall_stiffness(building: Building, z: float) -> float:
    """Return the walls' EI at a height in their weakest direction, in Nmm². Walls that touch bend as one."""
    walls = [wall for wall in building.structure.of_kind(Kind.WALL) if wall.body.z0 < z < wall.body.z1]
    if not walls:
        return 0.0
    cuts = shapely.buffer([wall.body.section_at(z) for wall in walls], 1.0, join_style="mitre")
    inertia = np.zeros((2, 2))
    for part in shapely.get_parts(shapely.union_all(cuts)):
        if part.area > _SLIVER:
            shape = outline_of(translate(part, -part.centroid.x, -part.centroid.y))
            inertia += [[shape.I_z, shape.I_yz], [shape.I_yz, shape.I_y]]
    f_ck = min(concrete_of(wall, building.inputs).value for wall in walls)
    return building.concrete_rules.E_c(f_ck) * float(np.linalg.eigvalsh(inertia)[0])
