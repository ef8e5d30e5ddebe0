"""Finds the pairs of straight legs that run side by side, for laps, bundles and clear spacing."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ifc_reader.arrays import Floats, Indices, ranges
from mapping.rebar.legs import PARALLEL, STEEP, Legs, dot, norm

LARGEST_BUNDLE = 4  # bars, by 8.9.1(2) of EN 1992-1-1
TOUCHING = 3.0  # mm; ribs keep bars this far apart, and modellers sink them into each other as far
_BAND = 6000.0  # mm; legs are compared within bands of this length, so that a long row stays linear


@dataclass(frozen=True, eq=False)
class ParallelPairs:
    """Pairs of parallel legs, each once. Distances along are in mm, measured on `one` from its start."""

    one: Indices
    other: Indices
    distance: Floats  # between the axes, half way along the length that they share
    rise: Floats  # the upward part of that, from `one` to `other`
    start: Floats  # where `other` starts
    end: Floats  # and ends; less than `start` if it runs the other way


def parallel_pairs(legs: Legs, reach: float, gap: float = 0.0, flatness: float = 1.0) -> ParallelPairs:
    """Return the legs of different bars with axes within `reach` that overlap or end within `gap`, in mm.

    Above and below a horizontal leg the reach is divided by `flatness`, which leaves out a slab's other face.
    """
    one, other = _candidates(legs, reach, gap, flatness)
    direction, other_direction = np.take(legs.direction, one, axis=0), np.take(legs.direction, other, axis=0)
    offset = np.take(legs.start, other, axis=0) - np.take(legs.start, one, axis=0)
    cosine, start = dot(direction, other_direction), dot(offset, direction)
    end = start + legs.length[other] * cosine
    low, high = np.minimum(start, end), np.maximum(start, end)
    middle = (np.maximum(low, 0) + np.minimum(high, legs.length[one])) / 2
    across = offset + other_direction * ((middle - start) / cosine)[:, None] - direction * middle[:, None]
    distance = norm(across)
    keep = np.flatnonzero((distance <= reach) & (legs.bar[one] != legs.bar[other]))
    return ParallelPairs(one[keep], other[keep], distance[keep], across[keep, 2], start[keep], end[keep])


def _families(directions: Floats, weights: Floats) -> tuple[Indices, Floats]:
    """Return the family of each direction, whichever way it points, and each family's own direction."""
    rough = np.rint(directions * 200).astype(np.intp) + 200
    _, sample, kind = np.unique(rough @ (1, 401, 401**2), return_index=True, return_inverse=True)
    family = np.full(len(sample), -1)
    axes: list[Floats] = []
    for each in np.argsort(-np.bincount(kind, weights), kind="stable").tolist():
        if family[each] < 0:
            axis = directions[sample[each]]
            family[(family < 0) & (np.abs(directions[sample] @ axis) >= PARALLEL)] = len(axes)
            axes.append(axis)
    return family[kind], np.array(axes).reshape(-1, 3)


def _candidates(legs: Legs, reach: float, gap: float, flatness: float) -> tuple[Indices, Indices]:
    """Return the pairs of legs that a k-d tree across each family of directions finds near each other."""
    if len(legs) < 2:
        return np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp)
    from scipy.spatial import cKDTree

    family, axes = _families(legs.direction, legs.length)
    u = np.cross(axes, np.where(np.abs(axes[:, 2:]) > 0.9, (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)))
    u /= norm(u)[:, None]
    v = np.cross(axes, u) * np.where(np.abs(axes[:, 2:]) > STEEP, 1.0, flatness)
    start = legs.start - legs.start[0]
    along, cosine = dot(start, axes[family]), dot(legs.direction, axes[family])
    low = np.minimum(along, along + legs.length * cosine) - gap / 2
    high = low + legs.length * np.abs(cosine) + gap
    first = np.floor(low / _BAND).astype(np.intp)
    count = np.floor(high / _BAND).astype(np.intp) - first + 1
    leg, band = np.repeat(np.arange(len(legs)), count), ranges(first, count)
    middle = (np.maximum(low[leg], band * _BAND) + np.minimum(high[leg], (band + 1) * _BAND)) / 2
    point = start[leg] + legs.direction[leg] * ((middle - along[leg]) / cosine[leg])[:, None]
    flat = np.column_stack([dot(point, u[family[leg]]), dot(point, v[family[leg]])])
    # Each family and band gets a sheet of its own, side by side: a flat tree is searched three times as fast.
    flat[:, 0] += (family[leg] * (np.ptp(band) + 1) + band) * (np.ptp(flat[:, 0]) + 4.0 * reach)
    tree = cKDTree(flat, balanced_tree=False, compact_nodes=False)
    i, j = tree.query_pairs(reach + 1, output_type="ndarray").T
    one, other = leg[i], leg[j]
    overlap = (low[one] <= high[other]) & (low[other] <= high[one])
    keep = overlap & (band[i] == np.maximum(first[one], first[other]))
    return one[keep], other[keep]
