"""Classifies the bar ends in footings, rafts and pile caps, and measures their anchorage."""

from __future__ import annotations

import numpy as np
import shapely

from ifc_reader.arrays import Floats, Indices, Mask, grouped
from ifc_reader.elements import Kind, Member
from mapping.inputs.anchorage.end_roles import EndRole, EndRoles
from mapping.rebar.ends import BarEnds
from mapping.rebar.members import MemberArrays
from mapping.structure.parts import Structure

_LONGEST_TOE = 6  # depths; a slab that reaches further beyond its columns is no footing there
_GROUT = 100.0  # mm; a column or wall that starts this far above a footing still stands on it


def footing_roles(
    ends: BarEnds, roles: EndRoles, chosen: Mask, to_edge: Floats, structure: Structure, members: MemberArrays
) -> None:
    """Assign roles to the ends at a footing's edge. Bottom bars tie its toe, or span between its piles."""
    which = np.flatnonzero(chosen & ~roles.top & roles.unassigned)
    for number, rows in grouped(roles.member[which]):
        footing, own = members.all[number], which[rows]
        bottom, top = members.bottom[number], members.top[number]
        touching = structure.neighbours.touching(footing, Kind.COLUMN, Kind.WALL, Kind.FOOTING)
        piles = [each for each in touching if _is_pile(each) and each.body.z0 < bottom and each.body.z1 < top]
        standing = [m for m in touching if m.kind is not Kind.FOOTING and bottom <= m.body.z0 < top + _GROUT]
        if piles:
            inner_faces = np.max([_distances(ends, own, pile).min(axis=1) for pile in piles], axis=0)
            roles.assign(own, EndRole.END_SUPPORT, ends.tail[own] - inner_faces)
        elif standing:
            outer_faces = np.max([_distances(ends, own, each).max(axis=1) for each in standing], axis=0)
            _anchor_in_toe(ends, roles, own, to_edge[own], to_edge[own] - outer_faces, top - bottom)
    roles.mark(chosen, EndRole.FREE_EDGE)


def _anchor_in_toe(
    ends: BarEnds, roles: EndRoles, own: Indices, to_edge: Floats, toe: Floats, depth: float
) -> None:
    """Anchor a footing's bottom bars beyond the first crack, which lies x = h/2 inside the edge.

    Under even ground pressure the bar's force there is x (2a - x)/a² of that at the column, a from the edge.
    The crack is taken no nearer the bar's end than the minimum anchorage, 10 diameters and 100 mm.
    """
    minimum = np.maximum(10 * ends.diameter[own], 100) + 1
    x = np.minimum(np.maximum(depth / 2, to_edge + minimum - ends.tail[own]), toe)
    loaded = (toe > depth / 2) & (toe <= _LONGEST_TOE * depth)
    own, x, toe, to_edge = own[loaded], x[loaded], toe[loaded], to_edge[loaded]
    roles.assign(own, EndRole.FOOTING_MAT, x - to_edge + ends.tail[own])
    roles.to_face[own] = toe - x
    roles.peak_share[own] = x * (2 * toe - x) / toe**2


def _distances(ends: BarEnds, own: Indices, member: Member) -> Floats:
    """Return how far each corner of a member lies ahead of each end in plan, in mm."""
    corners = shapely.get_coordinates(member.body.footprint.convex_hull)
    return np.einsum("ecx,ex->ec", corners - ends.point[own, None, :2], ends.direction[own, :2])


def _is_pile(member: Member) -> bool:
    """Return True for a member, other than a wall, that is more than twice as tall as it is wide."""
    body = member.body
    return member.kind is not Kind.WALL and (body.z1 - body.z0) ** 2 > 4 * body.footprint.area
