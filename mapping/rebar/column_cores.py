"""Finds the bar ends that lie in the core of a column, which is the concrete inside its links."""

from __future__ import annotations

import numpy as np
import shapely

from ifc_reader.arrays import Indices, Mask, ranges
from ifc_reader.elements import Kind
from mapping.index import BoxIndex
from mapping.rebar.geometry import BarGeometry

_DEEPEST_JOINT = 1500.0  # mm; links are often not drawn through a joint, so those under it stand for them


def in_column_core(geometry: BarGeometry, which: Indices) -> Mask:
    """Return True for each of these ends that stops inside the links of a column, or of its joint."""
    ends, placed, members = geometry.ends, geometry.placed, geometry.members
    inside = np.zeros(len(which), dtype=bool)
    links = np.flatnonzero(
        geometry.is_link & np.isin(placed.host, np.flatnonzero(members.of_kind(Kind.COLUMN)))
    )
    asked = np.flatnonzero(~ends.vertical[which])
    if not len(links) or not len(asked):
        return inside
    top = members.top.copy()
    for length in geometry.structure.lengths:
        if (number := members.number.get(length.column)) is not None:
            top[number] = max([top[number], *(each.z1 for each in length.top)])
    low, high = placed.boxes.low[links], placed.boxes.high[links]
    high[:, 2] = np.maximum(high[:, 2], np.minimum(high[:, 2] + _DEEPEST_JOINT, top[placed.host[links]]))
    point = ends.at(which[asked], ends.projection[which[asked]])
    row, link = BoxIndex(low, high).pairs(point, point)
    if len(row):
        near, link = np.unique(links[link], return_inverse=True)
        first, count = placed.bars.offsets[near], np.diff(placed.bars.offsets)[near]
        plan, owner = placed.bars.points[ranges(first, count), :2], np.repeat(np.arange(len(near)), count)
        cores = shapely.convex_hull(shapely.linestrings(plan, indices=owner))
        inside[asked[row[shapely.contains_xy(cores[link], point[row, :2])]]] = True
    return inside
