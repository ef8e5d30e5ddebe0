"""Measures the covers, spacing, bundle and height in the pour at bar ends."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from ifc_reader.arrays import Floats, Indices, Mask
from ifc_reader.elements import Kind
from mapping.rebar.adjacent_bars import REACH, ZONE
from mapping.rebar.column_cores import in_column_core
from mapping.rebar.ends import NONE
from mapping.rebar.geometry import BarGeometry
from mapping.rebar.legs import dot, norm

_UP = np.array([0.0, 0.0, 1.0])
_POUR_REACH = 1000.0  # mm; further from the top or the bottom than this, the height makes no difference
_TOUCHING = 2.0  # mm; bars with a smaller clear distance are in contact
_STAGGERED = 50  # diameters; bars of a bundle that stop this far apart count singly
_SQUARE, _FLAT = 0.9, 0.4  # cosines; between them a bend lies askew, and the smaller cover counts both ways


@dataclass(frozen=True, eq=False)
class EndMeasurements:
    """The measurements at each end that was asked for, in mm. Covers and spacing are clear distances."""

    cover: Floats
    side_cover: Floats
    clear_spacing: Floats
    bundle: Indices
    depth: Floats  # of the pour
    height: Floats
    outward: Floats  # towards the nearest face
    normal: Floats  # of the plane of the bend
    in_column_core: Mask


class Anchored(NamedTuple):
    """How every end is anchored."""

    length: Floats  # of its anchorage or lap, in mm
    partner: Indices  # in a lap, or NONE
    member: Indices
    outline: np.ndarray  # the boundary in plan of the column or wall that a vertical end belongs to


def measure_ends(geometry: BarGeometry, anchored: Anchored, which: Indices) -> EndMeasurements:
    """Return the measurements of these ends, half way along the straight part of their anchorage."""
    ends, members = geometry.ends, geometry.members
    straight = anchored.length[which] - np.where(anchored.partner[which] == NONE, ends.tail[which], 0)
    zone = np.clip(np.minimum(straight, ends.leg_length[which]), 2 * ends.diameter[which], ZONE)
    point, vertical = ends.at(which, -zone / 2), ends.vertical[which]
    side = _sideways(ends.direction[which], vertical, point, anchored.outline[which])
    other = np.cross(ends.direction[which], side)
    other[other[:, 2] < 0] *= -1
    reach = np.where(vertical, REACH, _POUR_REACH)
    through = members.solids.cast(point, other, reach, reach)
    faces = np.minimum([*through.about_origin(len(which)), *members.solids.depths(point, side, REACH)], REACH)
    covers = np.maximum(faces - ends.diameter[which] / 2, 0)
    cover, side_cover = covers[:2].min(axis=0), covers[2:].min(axis=0)
    nearest = faces.argmin(axis=0)
    outward = np.where((nearest < 2)[:, None], other, side) * np.where(nearest % 2, 1.0, -1.0)[:, None]

    normal = _normals(geometry, which, side)
    across = np.abs(dot(normal, side))
    smaller = np.minimum(cover, side_cover)
    cover, side_cover = (
        np.where(across > _SQUARE, a, np.where(across < _FLAT, b, smaller))
        for a, b in ((cover, side_cover), (side_cover, cover))
    )

    poured = through.take(members.of_kind(Kind.BEAM, Kind.SLAB, Kind.FOOTING)[through.label])
    below, above = poured.about_origin(len(which))
    # In a wall, or where a beam passes through a column, the member's own height is the pour's.
    member = anchored.member[which]
    own = (below + above == 0) | members.of_kind(Kind.BEAM, Kind.WALL)[member]
    below = np.where(own, np.maximum(below, point[:, 2] - members.bottom[member]), below)
    above = np.where(own, np.maximum(above, members.top[member] - point[:, 2]), above)
    spacing, bundle = _neighbours(geometry, anchored, which, zone)
    in_core = in_column_core(geometry, which)
    return EndMeasurements(cover, side_cover, spacing, bundle, below + above, below, outward, normal, in_core)


def _sideways(direction: Floats, is_vertical: Mask, point: Floats, outline: np.ndarray) -> Floats:
    """Return a horizontal unit vector across each bar; for a vertical bar, square to the nearest face."""
    side, vertical = np.cross(direction, _UP), np.flatnonzero(is_vertical)
    lines = shapely.shortest_line(shapely.points(point[vertical, :2]), outline[vertical])
    facing = np.diff(shapely.get_coordinates(lines).reshape(-1, 2, 2), axis=1)[:, 0] + (1e-6, 0)
    flat = np.column_stack([facing, np.zeros(len(facing))])
    side[vertical] = flat - direction[vertical] * dot(flat, direction[vertical])[:, None]
    return side / norm(side)[:, None]


def _normals(geometry: BarGeometry, which: Indices, side: Floats) -> Floats:
    """Return the unit normal of the plane of each end's bend, or `side` for a straight end."""
    bend, points = geometry.ends.bend[which], geometry.placed.bars.points
    bent = np.flatnonzero(bend != NONE)
    first = geometry.legs_and_bends[1].point[bend[bent]]
    at = first + (geometry.legs_and_bends[1].last[bend[bent]] > first + 1)
    turn = np.cross(points[at] - points[at - 1], points[np.minimum(at + 1, len(points) - 1)] - points[at])
    normal = side.copy()
    normal[bent] = turn / np.maximum(norm(turn), 1e-12)[:, None]
    return normal


def _neighbours(
    geometry: BarGeometry, anchored: Anchored, which: Indices, zone: Floats
) -> tuple[Floats, Indices]:
    """Return the gap to the next bar that is neither partner nor touching, and the bundle's size."""
    ends, adjacent = geometry.ends, geometry.adjacent
    zones = np.full(len(ends), -np.inf)
    zones[which] = zone
    rows = np.flatnonzero((adjacent.far > -zones[adjacent.end]) & (adjacent.near < 0))
    end, leg, partner = adjacent.end[rows], adjacent.leg[rows], anchored.partner
    clear = adjacent.distance[rows] - (ends.diameter[end] + geometry.legs_and_bends[0].diameter[leg]) / 2
    other = np.append(ends.leg, NONE)[partner][end] != leg
    spacing = REACH - ends.diameter
    separate = other & (clear > _TOUCHING)
    np.minimum.at(spacing, end[separate], clear[separate])
    touching = np.flatnonzero(other & ~separate)
    end, rows = end[touching], rows[touching]
    together = np.abs(adjacent.far[rows]) < _STAGGERED * ends.diameter[end]
    together &= adjacent.near[rows] < -0.9 * zones[end]
    # In a lap of bundles, the bars that come from the other side are not of this bundle.
    lapped = (partner[end] != NONE) & (adjacent.facing[rows] != NONE)
    together &= ~lapped | (adjacent.near[rows] < -anchored.length[end] - 100)
    return spacing[which], 1 + np.bincount(end[together], minlength=len(ends))[which]
