"""Decides whether a column stands on a pad, a strip, a pile cap, a raft or a ground slab."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon

from checks.common.punching.inputs import Bearing
from checks.core.actions import JointForces, NoForces
from checks.core.results import Result, Skipped
from checks.core.values import Assumption
from ifc_reader.body import Area
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.inputs.punching.critical_location import CriticalLocation
from mapping.inputs.punching.joint_location import (
    JointOutcome,
    joint_location,
    loaded_section,
    unchecked_joint,
)
from mapping.settings.parameters.materials import ON_GROUND
from mapping.structure.parts import Joint
from mapping.structure.selection import mean_thickness
from mapping.tolerances import HEIGHT_GAP, MOVEMENT_JOINT

_GROUND_BEAM = Assumption(
    "V_kN",
    "The column stands on a ground beam, which spreads its load, but the footing is checked without it",
    "Check the footing with its beam by hand",
)
_MINIMUM_PROJECTION = 100.0  # mm: a base that projects less beside its column cannot be punched
_LARGEST_PAD, _THINNEST_RAFT = 50e6, 250.0  # mm² and mm: a larger base is a raft, or if thinner a ground slab
_WIDEST_PAD = 12.0  # thicknesses: a wider piece is too flexible to spread a load evenly, and is slab
_WIDEST_STRIP = 0.75  # of a pad's width: what is wider is a part of the pad
_FREE_RIM = 0.7  # an element with this share of its rim free is a pad, however wide a strip meets it
_ALONE = 0.95  # a pad with this share of its base's area is joined to nothing
_INSIDE = 5.0  # mm: sections are cut this far inside a face, and sizes this near are equal
_SHORTEST_PILE = 500.0  # mm below its cap


def base_location(joint: Joint, building: Building, loading: JointForces | NoForces) -> JointOutcome:
    """Return the outcome for a column on a pad, a strip, a pile cap, a raft or a ground slab."""
    base, floor = joint.slab, joint.floor
    outline = floor.outline if floor else base.body.footprint
    column = loaded_section(joint)
    around = outline.intersection(column.outline.buffer(2 * column.size_z, quad_segs=2))
    if around.buffer(-column.size_y / 2 - _MINIMUM_PROJECTION).is_empty:
        return Skipped(base.id, "a strip or block hardly wider than its columns, which cannot punch it")
    own_pad = _pad_in(joint, outline, column.outline, building)
    pad = floor is None or own_pad is not None or outline.area < _LARGEST_PAD
    piled = any(is_pile(each, base.body.z0) for each in building.structure.neighbours.touching(base))
    if pad and piled:
        why = "The column stands on a pile cap, which works as a strut and tie."
        return unchecked_joint(joint, why, "Check the joints of pile caps by hand.")
    thin = base.body.z1 - base.body.z0 < _THINNEST_RAFT and not (floor and floor.thickenings)
    if thin and not pad and not building.inputs.stated(base, ON_GROUND):
        return no_footing(joint)
    location = joint_location(joint, Bearing.PAD if pad else Bearing.RAFT, loading)
    beams = (each for each in joint.restraints if each.member.kind is Kind.BEAM)
    on_a_beam = any(base.body.z1 - HEIGHT_GAP < each.z0 < joint.column.body.z0 for each in beams)
    uncounted = (_GROUND_BEAM,) if on_a_beam else ()
    location = replace(location, bands=_steps_on(base, joint, building), uncounted=uncounted)
    if own_pad is not None:
        return replace(location, pad=own_pad, soil=own_pad)
    return location if piled else replace(location, soil=outline)


def _steps_on(base: Member, joint: Joint, building: Building) -> tuple[Member, ...]:
    """Return the pedestals and steps that are footings of their own, between a column and its base."""
    footings = (each.member for each in joint.restraints if each.member.kind is Kind.FOOTING)
    over = (each for each in footings if each is not base and each.body.z0 > base.body.z1 - HEIGHT_GAP)
    return tuple(filter(building.structure.is_concrete, over))


def _pad_in(joint: Joint, outline: Area, column: Area, building: Building) -> Polygon | None:
    """Return the outline of a pad that is joined to strips, ground beams or a ground slab; else None.

    `outline` is that of them all. A pad is compact, and what leads away from it is narrower or thinner.
    """
    base, centre = joint.slab, column.centroid
    body, pieces = base.body, joint.floor.slabs if joint.floor else (base,)
    if len(pieces) == len(body.prisms) == 1 and outline.area > _ALONE * outline.convex_hull.area:
        return None
    spans = body.spans_at(centre.x, centre.y) or [(body.z0, body.z1)]
    bottom, top = max(spans, key=lambda span: span[1] - span[0])
    window = column.buffer(_LARGEST_PAD**0.5, quad_segs=4)
    # A pad that steps or slopes is thin at its rim, and all of it bears.
    level = max(top - _THINNEST_RAFT, bottom) + _INSIDE
    areas = [body.footprint if body.footprint.area < _LARGEST_PAD else body.section_at(level)]
    for other in building.structure.neighbours.near(window, bottom, top, Kind.SLAB):
        thinnest = top - bottom if other.body.footprint.intersects(column) else _THINNEST_RAFT
        if (
            other is not base
            and other in pieces
            and mean_thickness(other) > min(thinnest, _THINNEST_RAFT) - _INSIDE
        ):
            areas.append(other.body.footprint)
    deep = shapely.union_all(shapely.buffer(areas, MOVEMENT_JOINT / 2, join_style="mitre"))
    deep = deep.buffer(-MOVEMENT_JOINT / 2, join_style="mitre").intersection(window)
    pad = _without_strips(deep, column, _WIDEST_PAD * (top - bottom))
    if pad is None or pad.dwithin(window.exterior, _INSIDE):
        own = body.footprint
        compact = own.contains(centre) and own.area <= (_WIDEST_PAD * (top - bottom)) ** 2
        free = own.boundary.intersection(outline.boundary.buffer(_INSIDE)).length > _FREE_RIM * own.length
        if not (compact and free and isinstance(own, Polygon) and not own.dwithin(window.exterior, _INSIDE)):
            return None
        pad = own
    return pad if pad.area < min(_LARGEST_PAD, _ALONE * outline.area) else None


def _without_strips(area: Area, column: Area, widest: float) -> Polygon | None:
    """Return the wide part of an area around a column, or None if it is larger than `widest` mm square."""
    beside = area.intersection(column.buffer(widest / 2, quad_segs=4)).buffer(0)
    if not beside.area:
        return None
    radius = _WIDEST_STRIP * shapely.maximum_inscribed_circle(beside, _INSIDE).length
    opened = area.buffer(-radius, join_style="mitre").buffer(radius, join_style="mitre")
    parts = shapely.get_parts(opened.intersection(area))
    return next((part for part in parts if part.contains(column.centroid) and part.area <= widest**2), None)


def sharing_the_soil(locations: list[CriticalLocation]) -> list[CriticalLocation]:
    """Return the locations on one base, each with the ground nearest to it. Walls get none, which is safe."""
    shared: dict[CriticalLocation, CriticalLocation] = {}
    for location in locations:
        if location not in shared:
            pad = location.pad
            on_it = [
                each
                for each in locations
                if each not in shared and (pad.intersects(each.loaded) if pad else not each.pad)
            ]
            shared |= zip(on_it, _nearest_ground(on_it), strict=True)
    return [shared[each] for each in locations]


def _nearest_ground(locations: list[CriticalLocation]) -> list[CriticalLocation]:
    """Return the locations on one pad or raft, with its soil divided between them."""
    soil = next((each.soil for each in locations if each.soil), None)
    if len(locations) < 2 or soil is None:
        return locations
    origin = locations[0].centre
    offsets = [(each.centre - origin).round() for each in locations]
    centres, which = np.unique(offsets, axis=0, return_inverse=True)
    if len(centres) < 2:
        return locations
    ground = shapely.transform(soil, lambda points: points - origin)
    voronoi = shapely.voronoi_polygons(shapely.multipoints(centres), extend_to=ground, ordered=True)
    cells = shapely.intersection(shapely.make_valid(shapely.get_parts(voronoi)), ground)
    shares = shapely.transform(cells, lambda points: points + origin)
    return [
        replace(each, soil=shares[i]) if each.soil and shares[i].area else each
        for each, i in zip(locations, which.ravel().tolist(), strict=True)
    ]


def no_footing(joint: Joint) -> Result:
    supply = "Model the footings, or set on_ground = true in a rule for the slab to check it as a raft."
    why = "The column stands on a ground slab, with no footing under it."
    return replace(unchecked_joint(joint, why, supply), is_model_defect=True)


def is_pile(member: Member, under: float) -> bool:
    """Return True for a footing that is over twice as high as wide, and reaches well below `under`."""
    body = member.body
    slender = body.z1 - body.z0 > 2 * body.footprint.area**0.5
    return member.kind is Kind.FOOTING and slender and body.z0 < under - _SHORTEST_PILE
