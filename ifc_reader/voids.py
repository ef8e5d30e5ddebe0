"""Cuts provisions for voids, pipes, ducts and sleeves out of the members, whichever file holds each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from ifc_reader.body import Area, Body, Prism
from ifc_reader.elements import Ignored, Kind, MaterialCategory, Member, Void
from ifc_reader.errors import ELEMENT_FAULTS
from ifc_reader.geometry.booleans import EMPTY, Operation, bounds, combined, without
from ifc_reader.non_structural import SERVICES

_CAST = (MaterialCategory.CONCRETE, MaterialCategory.UNKNOWN)
_TO_THE_AXIS = 0.49  # of a pipe's width, taken off each side to leave its axis
_WEAK = (MaterialCategory.FINISH, MaterialCategory.OTHER)
_THROUGH = 0.45  # of a slab's depth; a pipe that enters further goes through, perhaps as two segments
_INSERT = 1 / 6  # of a slab's depth; a shallower insert, such as a conduit, is of no account
_BURIED = 0.75  # of an insert's height; with less in a slab it only clashes with a face
_WITHIN = 0.5  # of a pipe's section; one with less in a column only clashes with its face
_PLATES = (Kind.SLAB, Kind.FOOTING)
_LEVEL = (*_PLATES, Kind.BEAM)
_PIER, _PLATE = 4.0, 5.0  # the most that a pier is long, and the least that a plate is wide, in thicknesses
_CUTS_NOTHING = "a provision for a void that lies in no concrete, or whose hole is already drawn"


def with_voids_cut(
    members: Sequence[Member], voids: Sequence[Void]
) -> tuple[tuple[Member, ...], tuple[Void, ...], list[Ignored]]:
    """Return the members with their holes, the voids that make one or lie in a slab, and the others."""
    hosts = [member for member in members if member.material.category in _CAST] if voids else []
    tree = shapely.STRtree([shapely.box(*bounds(host.body)[:, :2].ravel()) for host in hosts])
    cuts: dict[Member, list[Void]] = defaultdict(list)
    for void in voids:
        for host in map(hosts.__getitem__, tree.query(shapely.box(*bounds(void.body)[:, :2].ravel()))):
            if void.body.z0 < host.body.z1 and host.body.z0 < void.body.z1:
                cuts[host].append(void)
    used: set[Void] = set()
    cut = tuple(_cut(member, cuts[member], used) if member in cuts else member for member in members)
    unused = [Ignored(v.element, SERVICES if v.is_pipe else _CUTS_NOTHING) for v in voids if v not in used]
    return cut, tuple(void for void in voids if void in used), unused


def tubes_in_columns(members: Sequence[Member], others: Sequence[Member]) -> dict[Member, Void]:
    """Return the elements of plastic, insulation and the like that run inside a column, each as a pipe.

    Their names and classes say nothing, but no concrete can be where they are.
    """
    columns = [each for each in members if each.material.category in _CAST and _is_pier(each)]
    tree, found = shapely.STRtree([each.body.footprint for each in columns]), {}
    for element in (each for each in (*members, *others) if columns and each.material.category in _WEAK):
        body = element.body
        plan = body.footprint.convex_hull
        for host in map(columns.__getitem__, tree.query(plan, "within")):
            if element.kind is Kind.COLUMN and host.material.category is MaterialCategory.UNKNOWN:
                continue  # it may be a painted column in its casing
            column = host.body
            shared = min(body.z1, column.z1) - max(body.z0, column.z0)
            if plan.area < _WITHIN * column.footprint.area and shared > plan.length / 4:
                found[element] = Void(element, body, is_pipe=True)
    return found


def without_shared_openings(members: Sequence[Member]) -> tuple[Member, ...]:
    """Return the members, less the missed openings that make a hole in another member of their kind.

    Exporters give one opening to each of several joined walls, and to each piece of a floor.
    """
    if not any(member.missed_openings for member in members):
        return tuple(members)
    boxes = np.array([bounds(member.body) for member in members])

    def is_shared(opening: Body, host: Member) -> bool:
        low, high = bounds(opening)
        for number in np.flatnonzero(((boxes[:, 0] < high) & (boxes[:, 1] > low)).all(axis=1)):
            other = members[int(number)]
            # A hole in the screed is none in the slab under it.
            alike = other.kind is host.kind and (other.kind is Kind.WALL or other.material.category in _CAST)
            middle = (np.maximum(low, boxes[number, 0]) + np.minimum(high, boxes[number, 1])) / 2
            if alike and other is not host and not other.body.contains(middle[None])[0]:
                return True
        return False

    return tuple(
        replace(each, missed_openings=tuple(o for o in each.missed_openings if not is_shared(o, each)))
        if each.missed_openings
        else each
        for each in members
    )


def _cut(host: Member, voids: list[Void], used: set[Void]) -> Member:
    """Return a member with its holes, and add to `used` the voids that make them.

    A void that cannot be cut, or that would leave nothing or sever it, becomes an opening that misses.
    """
    for void in voids:
        try:
            hole = _bore(host, void) if void.is_pipe else void.body
            if not hole.prisms or not combined(host.body, [hole], Operation.INTERSECTION).prisms:
                if void.is_pipe and host.kind in _LEVEL and lies_within_the_depth(void.body, host.body):
                    used.add(void)
                continue
            rest = without(host.body, [hole])
            layers = [(material, without(layer, [hole])) for material, layer in host.layers]
        except ELEMENT_FAULTS:
            rest = EMPTY
        used.add(void)
        if rest.prisms and _pieces(rest) <= _pieces(host.body):
            cut = replace(host, body=rest, layers=tuple(each for each in layers if each[1].prisms))
            host = replace(cut, voided=host.drawn_volume - cut.drawn_volume + host.voided)
        else:
            host = replace(host, missed_openings=(*host.missed_openings, void.body))
    return host


def _pieces(body: Body) -> int:
    """Return the number of a body's parts that lie over one another with a gap."""
    return 1 + sum(upper.z0 > lower.z1 + 1 for lower, upper in pairwise(body.prisms))


def lies_within_the_depth(insert: Body, slab: Body, where: Area | None = None) -> bool:
    """Return True if a body passes through a slab, or is buried in a fair part of its depth, in an area."""
    common = (insert.footprint if where is None else where) & slab.footprint
    if not common.area:
        return False
    x, y = common.representative_point().coords[0]
    z0, z1 = (insert.spans_at(x, y) or [(insert.z0, insert.z1)])[0]
    return any(
        min(z1, top) - max(z0, bottom)
        > min(max(_BURIED * (z1 - z0), _INSERT * (top - bottom)), top - bottom - 1)
        for bottom, top in slab.spans_at(x, y)
    )


def _bore(host: Member, void: Void) -> Body:
    """Return the hole that a pipe needs in a slab or a column: its wall and its bore. It may be empty."""
    body, pipe = host.body, void.body
    if _is_pier(host):
        filled = [Prism(_filled(prism.outline), prism.z0, prism.z1) for prism in pipe.prisms]
        inside = [p for p in filled if (p.outline & body.footprint).area > _WITHIN * p.outline.area]
        return Body(tuple(inside)) if inside else _across(body, pipe)
    if void.runs_level or not _is_plate(host):
        return EMPTY
    at = pipe.section_at((max(body.z0, pipe.z0) + min(body.z1, pipe.z1)) / 2).centroid
    for bottom, top in [] if at.is_empty else body.spans_at(at.x, at.y) or [(body.z0, body.z1)]:
        low, high = max(bottom, pipe.z0), min(top, pipe.z1)
        # A pipe that runs within the slab shows at neither face.
        if high - low > _THROUGH * (top - bottom) and (pipe.z0 <= bottom + 1 or pipe.z1 >= top - 1):
            outline = _filled(shapely.union_all([pipe.section_at(z) for z in (low, (low + high) / 2, high)]))
            return Body((Prism(outline, body.z0, body.z1),))
    return EMPTY


def _is_pier(member: Member) -> bool:
    """Return True for a column, and for a member of another class that is shaped like one."""
    if member.kind is Kind.COLUMN:
        return True
    plan = member.body.footprint
    # Of a rectangle with sides 1 and n, the area over the square of the half perimeter is n / (1 + n)².
    compact = 4 * plan.area / plan.length**2 >= 0.99 * _PIER / (1 + _PIER) ** 2
    return compact and member.body.volume / plan.area > plan.length / 2 and member.kind is not Kind.FOOTING


def _is_plate(member: Member) -> bool:
    """Return True for a slab or footing, and for a member of another class that is shaped like one."""
    body = member.body
    thickness = body.volume / body.footprint.area
    return member.kind in _PLATES or not body.footprint.buffer(-_PLATE / 2 * thickness).is_empty


def _across(column: Body, pipe: Body) -> Body:
    """Return the hole of a pipe whose axis passes through a column. It may be empty."""
    plan = pipe.footprint.convex_hull
    axis = plan.buffer(-_TO_THE_AXIS * shapely.minimum_clearance(shapely.oriented_envelope(plan)))
    if not (common := axis & column.footprint).area or len(shapely.get_parts(axis - column.footprint)) < 2:
        return EMPTY
    spans = pipe.spans_at(*common.centroid.coords[0])
    return Body((Prism(plan, spans[0][0], spans[-1][1]),)) if spans else EMPTY


def _filled(section: Area) -> Area:
    """Return a section without its holes."""
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(section))))
