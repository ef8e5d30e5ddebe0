"""Measures the cover of bars to vertical exposed faces. Alike bars at alike faces are measured once."""

from __future__ import annotations

import numpy as np

from checks.common.detailing.inputs import COVER_REACH
from ifc_reader.arrays import Floats, Indices, ranges
from ifc_reader.bars import Bars
from mapping.index import BoxIndex, turned_frame
from mapping.inputs.detailing.exposed_faces import VerticalFaces
from mapping.inputs.detailing.face_distance import FaceDistance, cover_of, tangents
from mapping.rebar.legs import least_of_each
from mapping.rebar.placed import PlacedBars

_GRAIN = 16  # steps per mm; what differs by less is alike
_MIXERS = np.random.default_rng(0).integers(1, 2**62, 16) | 1  # odd multipliers for hashing


def cover_to_vertical_faces(placed: PlacedBars, sides: VerticalFaces) -> FaceDistance:
    """Return a row for each bar and each vertical face within `COVER_REACH` of its axis."""
    bars = placed.bars
    origin, shape = bars.points[bars.offsets[:-1]], _shapes(bars)
    # Boxes are taken along the building's own axes, so that they stay slim when it is turned.
    frame = turned_frame(sides.along, sides.length)
    low, high = (corner + (origin - origin[0]) @ frame for corner in _extents(bars, shape, frame))
    start, along = (sides.start - origin[0]) @ frame, sides.along @ frame
    far = start + along * sides.length[:, None] + np.outer(sides.height, (0, 0, 1))
    grid = BoxIndex(np.minimum(start, far) - COVER_REACH, np.maximum(start, far) + COVER_REACH)
    bar, side = grid.pairs(low, high)

    x, y, z = np.take(((low + high) / 2).T, bar, axis=1) - np.take(start.T, side, axis=1)
    half_x, half_y, half_z = np.take(((high - low) / 2).T, bar, axis=1)
    cos, sin, _ = np.take(along.T, side, axis=1)
    u, half_u = x * cos + y * sin, half_x * np.abs(cos) + half_y * np.abs(sin)
    # Where a bar keeps within an edge of the face, it does not matter by how much.
    overshoots = (half_u - u, u + half_u - sides.length[side], half_z - z, z + half_z - sides.height[side])
    facts = [shape[bar], x * sin - y * cos, 1e4 * cos, 1e4 * sin, sides.bulge[side]]
    key = _hashed(facts + [np.maximum(each, 0) for each in overshoots])
    _, first, alike = np.unique(key, return_index=True, return_inverse=True)
    near = _to_rectangles(placed, bar[first], sides, side[first])
    close = np.flatnonzero(near.distance[alike] <= COVER_REACH)
    bar, side, near = bar[close], side[close], near.take(alike[close])
    at = near.at + origin[bar] - origin[near.bar]
    return FaceDistance(bar, sides.owner[side], near.distance, near.cover, at, near.towards)


def _hashed(facts: list[np.ndarray]) -> Indices:
    """Return one number for each row of figures, equal where the figures agree to a grain."""
    key = np.zeros(len(facts[0]), dtype=np.int64)
    for fact, mixer in zip(facts, _MIXERS, strict=False):
        key += np.floor(fact * _GRAIN + 0.37).astype(np.int64) * mixer
    return key


def _shapes(bars: Bars) -> Indices:
    """Return a number that bars share when one is the other, shifted."""
    starts = bars.offsets[:-1]
    steps = np.diff(bars.points, axis=0, prepend=bars.points[:1])
    steps[starts] = 0
    mixed = _hashed([*steps.T, np.arange(len(steps)) - starts[bars.bar_of_point]])
    mixed ^= mixed >> 29
    key = np.add.reduceat(mixed * mixed, starts) + _hashed([bars.outer_diameter])
    return np.unique(key, return_inverse=True)[1]


def _extents(bars: Bars, shape: Indices, frame: Floats) -> tuple[Floats, Floats]:
    """Return each bar's bounding box in a frame, measured from its first point."""
    sample = np.unique(shape, return_index=True)[1]
    first, count = bars.offsets[sample], np.diff(bars.offsets)[sample]
    points = (bars.points[ranges(first, count)] - np.repeat(bars.points[first], count, axis=0)) @ frame
    starts = np.cumsum(count) - count
    return np.minimum.reduceat(points, starts)[shape], np.maximum.reduceat(points, starts)[shape]


def _to_rectangles(placed: PlacedBars, bar: Indices, sides: VerticalFaces, side: Indices) -> FaceDistance:
    """Return the point of least cover for each pair of a bar and a face."""
    bars = placed.bars
    first = placed.segments_of(bar)
    pair = np.repeat(np.arange(len(bar)), np.diff(bars.offsets)[bar] - 1)
    face = side[pair]
    cos, sin = sides.along[face, 0], sides.along[face, 1]

    def local(vectors: Floats) -> Floats:
        x, y, z = vectors.T
        return np.stack([x * cos + y * sin, x * sin - y * cos, z])

    world = np.take(bars.points, first, axis=0)
    world_step = np.take(bars.points, first + 1, axis=0) - world
    start, step = local(world - np.take(sides.start, face, axis=0)), local(world_step)
    size = np.stack([sides.length[face], np.zeros(len(face)), sides.height[face]])
    # The box round a segment is never further off than the segment, so most need no closer look.
    ends = start + step
    bound = _length(np.maximum(np.minimum(start, ends) - size, 0) + np.minimum(np.maximum(start, ends), 0))
    pair_starts = np.flatnonzero(np.diff(pair, prepend=-1))
    at_ends = np.minimum(_length(_beyond(start, size)), _length(_beyond(ends, size)))
    best = np.minimum.reduceat(at_ends, pair_starts) if len(pair_starts) else at_ends
    rows = np.flatnonzero(bound <= best[pair] + 0.01)
    start, step, size = start[:, rows], step[:, rows], size[:, rows]
    share = _nearest_share(start, step, size)
    offset = -_beyond(start + step * share, size)
    distance = _length(offset)
    offset[1] += distance < 1e-6
    u, out, up = offset / _length(offset)
    towards = np.column_stack([u * cos[rows] + out * sin[rows], u * sin[rows] - out * cos[rows], up])
    own = bar[pair[rows]]
    cover = cover_of(distance, towards, tangents(bars, first[rows]), bars.outer_diameter[own])
    at = world[rows] + world_step[rows] * share[:, None]
    near = FaceDistance(own, sides.owner[face[rows]], distance, cover + sides.bulge[face[rows]], at, towards)
    return near.take(least_of_each(pair[rows], near.cover))


def _beyond(points: Floats, size: Floats) -> Floats:
    """Return the offset of each point from the nearest point of a box with one corner at the origin."""
    return points - np.minimum(np.maximum(points, 0), size)


def _length(vectors: Floats) -> Floats:
    """Return the length of each column of a (3, n) array."""
    return np.sqrt(np.einsum("ij,ij->j", vectors, vectors))


def _nearest_share(start: Floats, step: Floats, size: Floats) -> Floats:
    """Return the share of each segment's length at which it is nearest its rectangle.

    The distance is convex along a segment, so bisection finds where it stops falling.
    """

    def falls(rows: Indices | slice, share: Floats | float) -> np.ndarray:
        offset = _beyond(start[:, rows] + step[:, rows] * share, size[:, rows])
        return np.einsum("ij,ij->j", offset, step[:, rows]) < 0

    share = falls(slice(None), 1.0).astype(float)
    rows = np.flatnonzero(falls(slice(None), 0.0) & (share == 0))
    start, step, size = start[:, rows], step[:, rows], size[:, rows]
    low = np.zeros(len(rows))
    for halving in range(1, 21):
        low += 0.5**halving * falls(slice(None), low + 0.5**halving)
    share[rows] = low + 0.5**20
    return share
