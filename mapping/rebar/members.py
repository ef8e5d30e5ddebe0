"""The kinds and levels of the concrete members as arrays, for rules that work on all bar ends at once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ifc_reader.arrays import Floats, Indices, Mask
from ifc_reader.body import Area
from ifc_reader.elements import Kind
from mapping.materials import is_precast
from mapping.rebar.ends import NONE
from mapping.rebar.ray_casting import RayCaster
from mapping.settings.inputs import ParameterValues
from mapping.structure.floors import slab_levels
from mapping.structure.parts import Structure


class MemberArrays:
    """The concrete members, by their index in `PlacedBars.hosts`. Levels are in mm."""

    def __init__(self, structure: Structure, inputs: ParameterValues, solids: RayCaster) -> None:
        self.all = members = structure.concrete
        self.number = {member: number for number, member in enumerate(members)}
        self.solids = solids
        self._kind = np.array([str(member.kind) for member in members], dtype=str)
        levels = [slab_levels(m) if m.kind is Kind.SLAB else (m.body.z0, m.body.z1) for m in members]
        self.bottom, self.top = np.array(levels).reshape(-1, 2).T
        self.middle = middles([member.body.footprint for member in members])
        self.boundary = shapely.boundary(np.array([each.body.footprint for each in members], dtype=object))
        floor_of = structure.floor_of
        ground_floor = np.array([m in floor_of and floor_of[m].on_ground for m in members], dtype=bool)
        self.on_ground = self.of_kind(Kind.FOOTING) | (self.of_kind(Kind.SLAB) & ground_floor)
        self.precast = np.array([is_precast(member, inputs) for member in members], dtype=bool)
        self.sloping = np.array([member.body.mesh is not None for member in members], dtype=bool)

    def of_kind(self, *kinds: Kind) -> Mask:
        """Return True for each member of one of these kinds."""
        return np.isin(self._kind, [str(kind) for kind in kinds])

    def same_kind_at(self, points: Floats, own: Indices) -> Indices:
        """Return the member at each point that is of the same kind as `own`, and `own` by preference; else
        NONE.

        A beam's bars may lie in the slab above its body, so the points are lowered into it.
        """
        points = points.copy()
        beam = self.of_kind(Kind.BEAM)[own]
        points[beam, 2] = np.minimum(points[beam, 2], self.top[own[beam]] - 10)
        hits = self.solids.cast(points, np.tile([0.0, 0.0, 1.0], (len(points), 1)), 1.0, 1.0)
        hits = hits.take(self._kind[hits.label] == self._kind[own[hits.line]])
        member_at = np.full(len(points), NONE)
        member_at[hits.line] = hits.label
        same = hits.line[hits.label == own[hits.line]]
        member_at[same] = own[same]
        return member_at


def middles(outlines: Sequence[Area]) -> Floats:
    """Return the centre of each outline's bounding box."""
    return shapely.bounds(np.array(outlines, dtype=object)).reshape(-1, 2, 2).mean(axis=1)
