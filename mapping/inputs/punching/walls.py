"""Finds the ends and corners of walls that stand free under a flat slab, and so can punch it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from checks.common.punching.inputs import Bearing
from checks.common.punching.shapes import across, centre_of
from checks.common.punching.wall_ends import LOADED_LENGTH
from checks.core.actions import JointForces, JointLoad, NoForces
from checks.core.results import Place
from ifc_reader.arrays import Floats
from ifc_reader.body import Area
from ifc_reader.elements import Member
from mapping.forces.source import Forces
from mapping.inputs.punching.critical_location import CriticalLocation
from mapping.inputs.punching.supports import FloorLineSupports
from mapping.structure.parts import Floor, Structure
from mapping.structure.section import section_of

_THINNEST, _THICKEST = 140.0, 600.0  # mm: the thicknesses of wall whose ends are checked
_THINNEST_PIER, LONGEST_PIER = 99.0, 3000.0  # mm: the sizes of wall that are checked as a whole
_SOLID = 0.9  # share of its convex hull; thick walls that fill less are a core
_JOINT, _STRAIGHT = 30.0, 5.0  # mm: walls this near are one, and a corner this little out of line is none
_SQUARE = 0.95  # the sine of 72°, from which two faces make a corner
_LARGEST_NOTCH = _THICKEST / 2 + 1  # mm: walls that meet on their centre lines leave this out of a corner
_CLEAR = 100.0  # mm around a short wall that must be free of other supports
_OPEN_SLAB = 2000.0  # mm: load gathers only where this much slab lies in front, with no other support in it
_MOSTLY = 0.7  # the share of that area which must be slab
_SLIVER = 100.0  # mm²: a smaller contact between a wall and a floor comes from rounding
_FAR = 1e5  # mm: beyond any control perimeter


class _WallEnd(NamedTuple):
    """An end or a corner of a wall, or a whole wall so short that it is a column."""

    bearing: Bearing
    point: Floats
    loaded: Polygon
    axis: Floats
    reach: float  # mm: the length of wall whose load counts
    front: Floats | None = None  # the direction of the open slab
    behind: Area | None = None  # the part of the slab that the rest of the wall carries
    ends_checked: bool = False  # of a whole wall, whose moments show in the loads on its ends


def wall_locations(
    floor: Floor, supports: FloorLineSupports, columns: list[Area], structure: Structure, forces: Forces
) -> list[CriticalLocation]:
    """Return the wall ends and corners that can punch a floor, whether or not their load is known."""
    walls = {wall: at for wall, at in supports.walls.items() if structure.is_concrete(wall) and at[1].area}
    if not walls:
        return []
    reach = LOADED_LENGTH * (floor.top - floor.bottom)
    joined = shapely.union_all([each.buffer(_JOINT / 2, join_style="mitre") for _, each in walls.values()])
    others = shapely.STRtree([*shapely.get_parts(supports.everything), *columns])
    column_tree = shapely.STRtree(columns)
    return [
        _location(end, floor, walls, forces)
        for piece in shapely.get_parts(joined.buffer(-_JOINT / 2, join_style="mitre").simplify(_STRAIGHT))
        if piece.area > _SLIVER
        for end in _ends_and_corners(piece, reach)
        if not len(column_tree.query(end.loaded, "dwithin", reach)) and _stands_free(end, floor, others)
    ]


def _location(
    end: _WallEnd, floor: Floor, walls: dict[Member, tuple[Member, Area]], forces: Forces
) -> CriticalLocation:
    """Return the location on the nearest wall, with the load of all that meet there.

    `walls` gives each wall's slab, and its outline under it.
    """
    wall = min(walls, key=lambda each: walls[each][1].distance(shapely.Point(end.point)))
    slab, (x, y) = walls[wall][0], end.point.tolist()
    loading = forces.wall_reaction(wall, slab, x, y, end.reach)
    for other, (its_slab, outline) in walls.items():
        if other is not wall and outline.dwithin(end.loaded, 1.0):
            loading = with_wall_reaction(loading, forces.wall_reaction(other, its_slab, x, y, end.reach))
    offset = end.point - wall.body.footprint.bounds[:2]
    key, bearing = f"{slab.id}:{offset[0]:.0f},{offset[1]:.0f}", end.bearing
    # A long wall may carry several pours, and the one at this end is punched.
    slab = min((slab, *floor.slabs), key=lambda each: each.body.footprint.distance(end.loaded))
    place = Place(wall.id, key, (slab.id,), (x, y, floor.bottom), label=bearing)
    loaded_area = end.loaded, centre_of(end.loaded), end.axis
    location = CriticalLocation(place, wall, slab, floor, bearing, *loaded_area, loading, behind=end.behind)
    return replace(location, moment_in_force=end.ends_checked)


def with_wall_reaction(own: JointForces | NoForces, wall: JointForces | NoForces) -> JointForces | NoForces:
    """Return a support's forces with the greatest reaction of a wall at it added, if both have one origin.

    An analysis shares the load between supports that meet, and all of it crosses one perimeter.
    """
    if isinstance(own, NoForces) or isinstance(wall, NoForces) or own.origin != wall.origin:
        return own

    def added(loads: tuple[JointLoad, ...], of_wall: list[tuple[JointLoad, ...]]) -> list[JointLoad]:
        extra = max(0.0, *(load.V for load in of_wall[0]))
        return [JointLoad(load.combination, load.V + extra) for load in loads]

    return replace(own.combined([wall], added), assumed=tuple(dict.fromkeys(own.assumed + wall.assumed)))


def _stands_free(end: _WallEnd, floor: Floor, others: shapely.STRtree) -> bool:
    """Return True if open slab lies in front of a wall's end or corner, or around a short wall."""
    if end.front is None:
        alone = not len(others.query(end.loaded.buffer(_CLEAR).exterior, "intersects"))
        return alone and end.loaded.intersection(floor.outline).area > end.loaded.area / 2
    ahead = shapely.Point(end.point + end.front * _OPEN_SLAB / 2).buffer(0.45 * _OPEN_SLAB)
    alone = not len(others.query(ahead, "intersects"))
    return alone and ahead.intersection(floor.outline).area > _MOSTLY * ahead.area


def _ends_and_corners(piece: Polygon, reach: float) -> Iterator[_WallEnd]:
    """Yield the ends and the outer corners of joined walls, each loaded over `reach` mm of wall."""
    section = section_of(piece)
    whole = _WallEnd(Bearing.COLUMN, section.centre, piece.convex_hull, section.y_axis, section.size_z)
    solid = section.size_y <= _THICKEST or piece.area > _SOLID * piece.convex_hull.area
    if section.size_z <= max(4 * section.size_y, 3 * reach) and solid:
        # So short a wall is a column.
        if section.size_y >= _THINNEST_PIER:
            yield whole
        return
    if section.size_z <= LONGEST_PIER and section.size_y >= _THINNEST:
        # Whatever its ends take, all its load crosses the perimeter round it.
        yield whole._replace(ends_checked=True)
    outline = shapely.remove_repeated_points(shapely.orient_polygons(piece).exterior)
    corners = _squared(_squared(shapely.get_coordinates(outline)[:-1], _THINNEST), _LARGEST_NOTCH)
    sides = np.roll(corners, -1, axis=0) - corners
    length = np.hypot(*sides.T)
    along = sides / length[:, None]
    before = np.roll(along, 1, axis=0)
    square = before[:, 0] * along[:, 1] - before[:, 1] * along[:, 0] > _SQUARE
    for i in np.flatnonzero(square).tolist():
        after = (i + 1) % len(corners)
        corner, back = corners[i], -before[i]
        is_end = square[after] and _THINNEST <= length[i] <= _THICKEST
        if is_end and min(length[i - 1], length[after]) > reach:
            loaded = _parallelogram(corner, sides[i], back * reach)
            start = corner + back * reach - along[i] * _FAR
            behind = _parallelogram(start, along[i] * 2 * _FAR, back * _FAR)
            yield _WallEnd(Bearing.WALL_END, corner + sides[i] / 2, loaded, back, reach, -back, behind)
        elif min(length[i - 1], length[i]) > max(_THICKEST, 2 * reach):
            loaded = _parallelogram(corner, along[i] * reach, back * reach)
            inward = along[i] + back
            kept = _parallelogram(corner + inward * reach, -along[i] * _FAR, -back * _FAR)
            behind = shapely.Point(corner).buffer(3 * _FAR).difference(kept)
            front = -inward / np.hypot(*inward)
            yield _WallEnd(Bearing.WALL_CORNER, corner, loaded, back, reach, front, behind)


def _squared(corners: Floats, shortest: float) -> Floats:
    """Return an anticlockwise outline with its chamfered, rounded or notched corners and ends made square.

    Only sides under `shortest` mm are replaced.
    """
    sides = np.roll(corners, -1, axis=0) - corners
    length = np.hypot(*sides.T)
    faces = np.flatnonzero(length >= shortest).tolist()
    if len(faces) < 2:
        return corners
    squared = []
    for one, other in zip(faces, faces[1:] + faces[:1], strict=True):
        between = corners[np.arange(one + 1, one + 1 + (other - one) % len(corners)) % len(corners)]
        first, second, gap = sides[one] / length[one], sides[other] / length[other], between[-1] - between[0]
        sine = across(first) @ second
        if len(between) > 1 and np.hypot(*gap) < _THICKEST + 1:
            if sine > _SQUARE:
                between = between[:1] + first * (across(gap) @ second) / sine
            elif len(between) > 2 and first @ second < -_SQUARE and across(first) @ gap > 0:
                between = between[[0, -1]] + np.outer(
                    ((between[:, None] - between[[0, -1]]) @ first).max(axis=0), first
                )
        squared.append(between)
    return np.vstack(squared)


def _parallelogram(corner: Floats, one: Floats, other: Floats) -> Polygon:
    return Polygon([corner, corner + one, corner + one + other, corner + other])
