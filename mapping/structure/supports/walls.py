"""Walls and foundations as rows of stations in plan, and which of them lie under a slab or beam."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from ifc_reader.arrays import Floats, Mask
from ifc_reader.elements import Member
from mapping.structure.levels import heights_at
from mapping.structure.supports.spans import SpanningMember, span_heights
from mapping.structure.walls import LoadBearing, thickness_of
from mapping.tolerances import FLOOR_BUILD_UP, HEIGHT_GAP, PLAN_GAP
from structural_analysis.mesh import STATION_SPACING
from structural_analysis.model import PartType

_LEAST_PIER = 0.25  # thicknesses; a shorter piece beside an opening is a sliver of the export


@dataclass(eq=False)
class WallLine:
    """A wall, or a foundation that something rests on, as stations in plan with an area each."""

    member: Member
    points: Floats
    areas: Floats
    is_foundation: bool
    role: LoadBearing = LoadBearing.YES  # by what it is and what is stated, wherever it stands
    load_bearing: LoadBearing = LoadBearing.YES  # also by what it stands on
    bases: list[tuple[Member, Mask]] = field(default_factory=list)  # each with the stations on it
    on_the_ground: bool = False  # its stations without a base stand on the ground
    may_hang: bool = False  # that ground lies above every foundation, so there may be air under the wall
    on_a_span: bool = False
    spans_under: set[SpanningMember] = field(default_factory=set)  # also through the walls that it stands on

    @property
    def carries(self) -> bool:
        """Return True if the wall is counted on to carry the floor above."""
        return self.load_bearing in (LoadBearing.YES, LoadBearing.LIKELY)

    @cached_property
    def geometries(self) -> np.ndarray:
        """Return the stations as shapely points."""
        return shapely.points(self.points)

    @cached_property
    def heights(self) -> Floats:
        """Return the wall's bottom and top at each station. A pier between stations counts at the nearest."""
        body, heights = self.member.body, heights_at(self.member, self.points)
        for prism in body.prisms if body.mesh is None and len(body.prisms) > 1 else ():
            for part in shapely.get_parts(prism.outline):
                distances = shapely.distance(part, self.geometries)
                if distances.min() > 0 and part.area >= _LEAST_PIER * self.thickness**2:
                    own = heights[distances.argmin()]
                    own[:] = min(own[0], prism.z0), max(own[1], prism.z1)
        return heights

    @cached_property
    def thickness(self) -> float:
        """Return the wall's thickness in mm."""
        return thickness_of(self.member)

    @cached_property
    def shares(self) -> Floats:
        """Return each station's share of the wall's weight."""
        return self.areas / self.areas.sum()


def stations_under(line: WallLine, member: Member, span: SpanningMember, finish: float) -> Mask:
    """Return which stations lie under a member or against its edge, with `finish` mm under its soffit."""
    shapely.prepare(member.body.footprint)
    distances = shapely.distance(member.body.footprint, line.geometries)
    half = min(line.thickness, 2.5 * STATION_SPACING) / 2
    near = distances <= max(half + PLAN_GAP + 1, distances.min() + 1)
    if distances.min() < 1 and span.kind is PartType.BEAM:
        near = distances < 1
    soffit, top = span_heights(member, span, line.points[near]).T
    z0, z1 = (line.member.body.z0, line.member.body.z1) if line.is_foundation else line.heights[near].T
    gap = finish + (FLOOR_BUILD_UP if span.sloping else HEIGHT_GAP)
    near[near] = (z1 >= soffit - gap) & (z0 < (top if line.is_foundation else soffit - FLOOR_BUILD_UP))
    return near
