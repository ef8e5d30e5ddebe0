"""Finds the bar ends that sit in a modelled coupler."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ifc_reader.arrays import Indices
from ifc_reader.elements import Fastener
from mapping.index import BoxIndex
from mapping.rebar.ends import BarEnds
from mapping.rebar.legs import dot, norm

_PLAY = 10.0  # mm; a tip may be drawn this far short of its sleeve
_IN_LINE = 0.99  # the cosine of 8°; a bar at a wider angle only passes the sleeve


def in_couplers(ends: BarEnds, fasteners: Sequence[Fastener]) -> Indices:
    """Return the ends in couplers: sleeves thicker than the bar, on its axis, with a tip from each side."""
    if not fasteners:
        return np.zeros(0, dtype=np.intp)
    start, stop = np.array([each.start for each in fasteners]), np.array([each.end for each in fasteners])
    size = np.array([each.diameter for each in fasteners])
    straight = np.flatnonzero(ends.is_tip & (ends.tail == 0))
    grid = BoxIndex(np.minimum(start, stop) - 2 * _PLAY, np.maximum(start, stop) + 2 * _PLAY)
    row, sleeve = grid.pairs(ends.point[straight], ends.point[straight])
    end = straight[row]
    length = norm(stop - start)[sleeve]
    axis, offset = (stop - start)[sleeve] / length[:, None], ends.point[end] - start[sleeve]
    along, facing = dot(offset, axis), dot(axis, ends.direction[end])
    inside = (np.abs(facing) > _IN_LINE) & (along >= -_PLAY) & (along <= length + _PLAY)
    inside &= norm(offset - axis * along[:, None]) <= ends.diameter[end] / 2
    inside &= size[sleeve] >= ends.diameter[end]
    per_side = [np.bincount(sleeve[inside & side], minlength=len(size)) for side in (facing > 0, facing < 0)]
    return end[inside & (np.minimum(*per_side) > 0)[sleeve]]
