"""Decides which joints of a column with a slab or footing can punch, and says why the others cannot."""

from __future__ import annotations

from dataclasses import replace

import shapely
from shapely import Polygon

from checks.common.punching.inputs import Bearing
from checks.common.punching.shapes import centre_of
from checks.core import units
from checks.core.actions import Loading
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Place, Result, Skipped
from checks.core.values import Assumption, Source
from ifc_reader.body import Area
from ifc_reader.elements import Kind, Member
from ifc_reader.mesh import area_of
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.punching import load_path
from mapping.inputs.punching.foundations import base_location, is_pile, no_footing
from mapping.inputs.punching.joint_location import (
    JointOutcome,
    joint_location,
    unchecked_joint,
)
from mapping.inputs.punching.pours import meets_only_precast
from mapping.inputs.punching.walls import with_wall_reaction
from mapping.settings.parameters.materials import ON_GROUND
from mapping.structure.joints import is_fill_under
from mapping.structure.parts import ColumnLength, Joint, Structure
from mapping.structure.restraints import ISOLATION_GAP
from mapping.structure.walls import LoadBearing
from mapping.tolerances import FLOOR_BUILD_UP, HEIGHT_GAP, LOWEST_STOREY, SOLID_GAP

_BEAM_OR_WALL = Assumption(
    "V_kN",
    "A beam or wall meets the column and takes some of the shear, but the slab is checked for all of it",
    "State the slab's own share as V_kN, or check the joint with its beam or wall by hand",
)
_SUPPORT_BENEATH = Assumption(
    "V_kN",
    "A support lies under or close beside the standing column, but the slab is checked for the whole force",
    "Check by hand how much of the force goes straight to that support",
)
_MAY_LIE_ON_GROUND = (
    "The slab lies so near the footings that it may bear on the ground, and not on the columns.",
    "Set on_ground to true or false in a rule for the slab.",
)
_PRECAST_BY_HAND = "Check the joints of precast floors by hand."
_WIDEST_GAP = 300.0  # mm between a column and the slab that it was meant to carry
_WALL_REACH = 1.2  # thicknesses, or 1.5 d: the load on this much of a wall at the column crosses u1
_SMALLEST_BEARING = 5000.0  # mm²: anything smaller is a shim or a dowel
_BENEATH = 100.0  # mm: a support this near a standing column's centre is under it
_RIM, _BASEMENT = 500.0, 1000.0  # mm: a slab spans if a slab or column lies within its rim and this far down


def column_location(joint: Joint, slab: Area, building: Building, forces: Forces) -> JointOutcome:
    """Return where a joint can punch, or a `not_checked` result, or the reason why it cannot punch.

    `slab` is the floor's outline without its openings.
    """
    if joint.below is None:
        return _under_standing_column(joint, building, forces)
    assert joint.floor is not None
    if joint.floor.on_ground:
        return Skipped(joint.slab.id, "a ground slab: the columns pass through it")
    path = load_path.load_path_at(joint, slab, building)
    precast = meets_only_precast(joint, building)
    if path.relieved or (precast and path.beams):
        return Skipped(joint.slab.id, "carried on beams or walls, so no column can punch it")
    if precast:
        return unchecked_joint(joint, "A precast floor rests on the column with no beam.", _PRECAST_BY_HAND)
    may_lie_on_ground = _just_above_the_footing(joint) and not building.inputs.stated(joint.slab, ON_GROUND)
    loading = forces.joint(joint, path.stiff)
    x, y = joint.section.centre.tolist()
    for wall in path.walls:
        reach = joint.section.size_z / 2 + _WALL_REACH * (joint.floor.top - joint.floor.bottom)
        reach = max(reach, wall.body.footprint.length) if wall in path.nibs else reach
        loading = with_wall_reaction(loading, forces.wall_reaction(wall, joint.slab, x, y, reach))
    if isinstance(loading, Loading) and any(each.isolated for each in joint.restraints):
        loading = replace(loading, assumed=(*loading.assumed, ISOLATION_GAP))
    counted = path.stiff if getattr(loading, "source", None) is Source.DERIVED else ()
    helped = set(path.beams) - set(counted) or any(map(building.structure.is_concrete, path.walls))
    uncounted = (_BEAM_OR_WALL,) if helped else ()
    location = replace(joint_location(joint, Bearing.COLUMN, loading), bands=path.bands, uncounted=uncounted)
    location = replace(location, doubt=_MAY_LIE_ON_GROUND) if may_lie_on_ground else location
    bearing = _bearing_on(joint, building)
    return replace(location, loaded=bearing, centre=centre_of(bearing)) if bearing else location


def _bearing_on(joint: Joint, building: Building) -> Polygon | None:
    """Return the outline of the bearing pads in a gap between a column and its slab, if any are drawn."""
    top, outline = joint.column.body.z1, joint.section.outline.convex_hull
    soffit = min(each.z0 for each in joint.restraints if each.floor is joint.floor)
    if soffit - top <= SOLID_GAP:
        return None
    in_the_gap = (
        each.body.footprint
        for each in building.model.non_structural
        if abs(each.body.z0 - top) <= SOLID_GAP and abs(each.body.z1 - soffit) <= SOLID_GAP
    )
    pads = area_of(shapely.union_all([each for each in in_the_gap if each.intersects(outline)]) & outline)
    return pads.convex_hull if pads.area > _SMALLEST_BEARING else None


def gap_under_slab(length: ColumnLength, structure: Structure) -> Result | None:
    """Return a `not_checked` result for a column that stops just under a slab and meets nothing there."""
    if length.top or length.column.body.z1 > length.z1 + HEIGHT_GAP:
        return None
    top = length.section.outline
    for slab in structure.neighbours.near(top, length.z1, length.z1 + _WIDEST_GAP, Kind.SLAB, reach=0):
        if slab in structure.floor_of and (gap := load_path.levels_at(slab, top)[0] - length.z1) > 0:
            x, y = length.section.centre.tolist()
            place = Place(length.column.id, slab.id, (slab.id,), (x, y, length.z1), label="slab at its top")
            why = f"The column ends {units.length(gap)} under the slab."
            return Record(Check.PUNCHING, place).not_checked(
                why, "Model the column up to the slab.", defect=True
            )
    return None


def _just_above_the_footing(joint: Joint) -> bool:
    assert joint.below is not None
    on_ground = (e.member.kind is Kind.FOOTING or (e.floor and e.floor.on_ground) for e in joint.below.bottom)
    return joint.below.z1 - joint.below.z0 < LOWEST_STOREY and any(on_ground)


def _under_standing_column(joint: Joint, building: Building, forces: Forces) -> JointOutcome:
    """Return the outcome for a column that stands on a transfer slab, a ground slab or a foundation."""
    structure, foot = building.structure, joint.section.outline
    levels = load_path.levels_at(joint.slab, foot)
    beneath = structure.neighbours.near(foot.centroid, levels[0] - HEIGHT_GAP, levels[0] - 1, reach=_BENEATH)
    beneath = [each for each in beneath if each is not joint.slab and each is not joint.column]
    if any(_carries_directly(each, joint, levels, building) for each in beneath):
        return Skipped(joint.slab.id, "its columns stand over beams, walls or piles, and cannot punch it")
    # One piece of a floor may be said to bear on the ground, while the rest spans a basement.
    on_ground = building.inputs.stated(joint.slab, ON_GROUND)
    if joint.floor and not joint.floor.on_ground and not (on_ground and on_ground.value):
        under = (each.by for each in building.supports.under(joint.column))
        if joint.column.body.z0 < levels[0] - HEIGHT_GAP and any(
            each.body.z0 < joint.column.body.z0 for each in under
        ):
            return Skipped(joint.slab.id, "its columns pass through it, and stand on what lies just below")
        walls = (building.supports.line(each.by) for each in building.supports.under(joint.column, Kind.WALL))
        if any(wall.load_bearing is LoadBearing.LIKELY for wall in walls):
            why = "The column stands over a concrete wall that is marked as not load-bearing."
            return unchecked_joint(
                joint, why, "Set bearing to true or false in a rule for the wall under it."
            )
        if meets_only_precast(joint, building):
            return unchecked_joint(joint, "The column stands on a precast floor.", _PRECAST_BY_HAND)
        if not on_ground and _beside_a_basement(joint, structure):
            return no_footing(joint)
        uncounted = (_SUPPORT_BENEATH,) if _is_propped(joint, levels, building) else ()
        return replace(joint_location(joint, Bearing.TRANSFER, forces.joint(joint)), uncounted=uncounted)
    thickenings = joint.floor.thickenings if joint.floor else ()
    bases = [each for each in beneath if each.kind in (Kind.FOOTING, Kind.SLAB) and each not in thickenings]
    deeper = [each for each in bases if each.body.z1 - each.body.z0 > levels[1] - levels[0]]
    deeper = [each for each in deeper if not is_fill_under(each, joint.slab)]
    loading = forces.joint(joint)
    if deeper and structure.is_concrete(deeper[0]):
        joint = replace(joint, slab=deeper[0], floor=structure.floor_of.get(deeper[0]))
    return base_location(joint, building, loading)


def _beside_a_basement(joint: Joint, structure: Structure) -> bool:
    """Return True if this piece of the floor has nothing under it, while another piece spans a storey."""

    def spans(slab: Member) -> bool:
        inner, below = slab.body.footprint.buffer(-_RIM), slab.body.z0 - _BASEMENT
        return bool(structure.neighbours.near(inner, -1e12, below, Kind.SLAB, Kind.COLUMN))

    pieces = joint.floor.slabs if joint.floor else ()
    return len(pieces) > 1 and not spans(joint.slab) and any(map(spans, pieces))


def _carries_directly(member: Member, joint: Joint, levels: tuple[float, float], building: Building) -> bool:
    """Return True if a member under the slab is a beam, wall or pile that takes a standing column's load."""
    if member.kind is Kind.BEAM and load_path.is_downstand(member, levels, building.structure):
        return load_path.is_stiff(member, joint, levels, building)
    if member.kind is Kind.WALL and member.body.z0 < levels[0] - FLOOR_BUILD_UP:
        return load_path.is_cast_with(member, building)
    return is_pile(member, levels[0])


def _is_propped(joint: Joint, levels: tuple[float, float], building: Building) -> bool:
    """Return True if a strut at 45° or steeper from a standing column reaches a support under the slab."""
    (soffit, top), foot, kinds = levels, joint.section.outline, (Kind.COLUMN, Kind.WALL, Kind.BEAM)
    near = building.structure.neighbours.near(
        foot, soffit - HEIGHT_GAP, soffit - 1, *kinds, reach=top - soffit
    )
    return any(each.kind is not Kind.WALL or building.supports.on(each, Kind.SLAB) for each in near)
