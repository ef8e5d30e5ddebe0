"""Measures the cover of bars to the exposed tops and undersides of members."""

from __future__ import annotations

import numpy as np
import shapely

from checks.common.detailing.inputs import COVER_REACH
from ifc_reader.arrays import Floats, Indices, ranges
from mapping.inputs.detailing.exposed_faces import HorizontalFaces
from mapping.inputs.detailing.face_distance import FaceDistance, cover_of, tangents
from mapping.rebar.legs import least_of_each
from mapping.rebar.placed import PlacedBars

_STEP = 25.0  # mm between samples, where a bar is only partly over a face


def cover_to_horizontal_faces(placed: PlacedBars, faces: HorizontalFaces) -> FaceDistance:
    """Return a row for each bar and each horizontal face within `COVER_REACH` of its axis."""
    bars, low, high = placed.bars, placed.boxes.low, placed.boxes.high
    bounds = shapely.bounds(faces.outline).reshape(-1, 4)
    within = np.sort(np.column_stack([faces.z, faces.z - faces.up * COVER_REACH]), axis=1)
    boxes = np.column_stack([bounds[:, :2], within[:, 0]]), np.column_stack([bounds[:, 2:], within[:, 1]])
    face, bar = placed.boxes.pairs(*boxes)
    up = faces.up[face]
    distance = up * (faces.z[face] - np.where(up > 0, high[bar, 2], low[bar, 2]))
    # Most bars are nearest along their longest run, or else at their highest or lowest point.
    first = placed.longest[bar]
    at = (bars.points[first] + bars.points[first + 1]) / 2
    other = np.flatnonzero(up * (faces.z[face] - at[:, 2]) > distance + 0.01)
    first[other], at[other] = _extreme(placed, bar[other], up[other])
    is_over = (distance >= 0) & shapely.intersects_xy(faces.outline[face], at[:, 0], at[:, 1])
    # The middle of a slab's bar may lie under a column, so a second point is tried before all of them.
    rest = np.setdiff1d(np.flatnonzero(~is_over & (distance >= 0)), other)
    at[rest] += 0.77 * (bars.points[first[rest]] - at[rest])
    is_over[rest] = shapely.intersects_xy(faces.outline[face[rest]], at[rest, 0], at[rest, 1])
    rest = np.flatnonzero(~is_over)
    pair, sampled_first, sampled_at = _nearest_samples(placed, bar[rest], faces, face[rest])
    first[rest[pair]], at[rest[pair]], is_over[rest[pair]] = sampled_first, sampled_at, True
    bar, face, first, at = bar[is_over], face[is_over], first[is_over], at[is_over]
    distance, towards = np.abs(faces.z[face] - at[:, 2]), np.outer(faces.up[face], (0, 0, 1))
    cover = cover_of(distance, towards, tangents(bars, first), bars.outer_diameter[bar])
    return FaceDistance(bar, faces.owner[face], distance, cover, at, towards)


def _extreme(placed: PlacedBars, bar: Indices, up: Floats) -> tuple[Indices, Floats]:
    """Return the segment that reaches furthest up or down, the flattest of equals, and that point of it."""
    if not len(bar):
        return bar, np.zeros((0, 3))
    points, first = placed.bars.points, placed.segments_of(bar)
    count = np.diff(placed.bars.offsets)[bar] - 1
    pair = np.repeat(np.arange(len(bar)), count)
    start, end = points[first, 2] * up[pair], points[first + 1, 2] * up[pair]
    score = np.maximum(start, end) - 1e-3 * np.abs(end - start) / np.maximum(placed.bars.step[first], 1e-9)
    best = np.flatnonzero(score == np.maximum.reduceat(score, np.cumsum(count) - count)[pair])
    best = best[np.diff(pair[best], prepend=-1) != 0]
    return first[best], points[first[best] + (end > start)[best]]


def _nearest_samples(
    placed: PlacedBars, bar: Indices, faces: HorizontalFaces, face: Indices
) -> tuple[Indices, Indices, Floats]:
    """Return the pair, the segment and the nearest point, for each pair whose bar is over the face at all."""
    bars, low, high = placed.bars, placed.boxes.low[bar], placed.boxes.high[bar]
    shadow = shapely.box(low[:, 0] - 0.1, low[:, 1] - 0.1, high[:, 0] + 0.1, high[:, 1] + 0.1)
    over = np.flatnonzero(shapely.intersects(faces.outline[face], shadow))
    first, pair = placed.segments_of(bar[over]), np.repeat(over, np.diff(bars.offsets)[bar[over]] - 1)
    z, up = faces.z[face[pair]], faces.up[face[pair]]
    a, b = up * (z - bars.points[first, 2]), up * (z - bars.points[first + 1, 2])
    keep = (np.minimum(a, b) <= COVER_REACH) & (np.maximum(a, b) >= 0)
    first, pair, a, b = first[keep], pair[keep], a[keep], b[keep]
    # Each segment is cut to the part within reach, which ends where it goes through the face.
    sloped = np.abs(b - a) > 1e-6
    rise = np.where(sloped, b - a, 1.0)
    t0, t1 = (np.where(sloped, np.clip((d - a) / rise, 0, 1), t) for d, t in ((0, 0), (COVER_REACH, 1)))
    step = bars.points[first + 1] - bars.points[first]
    count = np.ceil(np.hypot(step[:, 0], step[:, 1]) * np.abs(t1 - t0) / _STEP - 1e-3).astype(np.intp) + 1
    row = np.repeat(np.arange(len(first)), count)
    share = t0[row] + (t1 - t0)[row] * ranges(np.zeros_like(count), count) / np.maximum(count - 1, 1)[row]
    at = bars.points[first[row]] + step[row] * share[:, None]
    hit = np.flatnonzero(shapely.intersects_xy(faces.outline[face[pair[row]]], at[:, 0], at[:, 1]))
    depth = (a[row] + (b - a)[row] * share + 1e-6 * np.abs(b - a)[row])[hit]
    best = hit[least_of_each(pair[row[hit]], depth)]
    return pair[row[best]], first[row[best]], at[best]
