"""Finds the supports of beams and slabs, and where each horizontal bar crosses their faces."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from checks.core.bars import bar_area
from ifc_reader.arrays import Floats, Indices, Mask
from ifc_reader.body import Prism
from ifc_reader.elements import Kind, Member
from mapping.rebar.ends import NONE, BarEnds
from mapping.rebar.legs import least_of_each
from mapping.rebar.members import MemberArrays, middles
from mapping.rebar.ray_casting import RayCaster, RayIntervals
from mapping.structure.parts import Structure
from mapping.structure.supports.graph import SupportGraph
from mapping.structure.walls import LoadBearing

AHEAD = 1500.0  # mm; how far a support is looked for beyond an end
_OVERHANG = 600.0  # mm; a member that goes on by less past a support ends there
_INTO_SPAN = 60.0  # mm from a support's face, which is past any gap that a modeller leaves there
_AT_ROOT = 300.0  # mm from a support's face, where a cantilever's top bars are looked for
_SKEW, _SKEW_MARGIN = 3, 100.0  # widths, and mm; a bar that stays in a support for longer runs along it
_WALL_FOOT = 400.0  # mm; a floor within this of a wall's base is the one that the wall stands on


class SupportSolids:
    """The supports as prisms: each is its member's outline, extended up through what it carries."""

    def __init__(self, structure: Structure, graph: SupportGraph, members: MemberArrays) -> None:
        lines = {
            member: _through_what_it_carries(member, graph)
            for member in (*structure.concrete, *structure.foreign)
            if member.kind in (Kind.WALL, Kind.BEAM, Kind.FOOTING)
            if member.kind is not Kind.WALL or graph.line(member).role is not LoadBearing.NO
        }
        # A slab that lies on the beams may not touch the column or wall under them.
        tops = {member: prism.z1 for member, prism in lines.items() if member.kind is Kind.BEAM}
        solids = []
        for length in structure.lengths:
            if length.top:
                top = max(tops.get(each.member, each.z1) for each in length.top)
                solids.append((length.column, Prism(length.section.outline, length.z1 - 1, top)))
        for member, prism in lines.items():
            beams = [each.member for each in graph.on(member, Kind.BEAM) if member.kind is Kind.WALL]
            top = max([prism.z1, *(tops[beam] for beam in beams)])
            solids.append((member, Prism(prism.outline, prism.z0, top)))
        self.members = [member for member, _ in solids]
        self.prisms = prisms = [prism for _, prism in solids]
        self.solids = RayCaster(prisms, range(len(prisms)))
        self.concrete = np.array([members.number.get(member, NONE) for member in self.members], dtype=np.intp)
        self.width = np.array([2 * each.outline.area / max(each.outline.length, 1) for each in prisms])
        self.middle = middles([each.outline for each in prisms])
        framed = {n.column for n in structure.lengths if any(e.member.kind is not Kind.SLAB for e in n.top)}
        framed |= {n.column for n in structure.lengths if structure.neighbours.touching(n.column, Kind.WALL)}
        self.is_framed = np.array([member in framed for member in self.members], dtype=bool)
        self.bottom = np.array([member.body.z0 for member in self.members])

    def of_kind(self, *kinds: Kind) -> Mask:
        """Return True for each support of one of these kinds."""
        return np.array([member.kind in kinds for member in self.members], dtype=bool)


@dataclass(frozen=True, eq=False)
class SupportCrossing:
    """Per end: one support on the bar's line, or NONE. Distances are in mm ahead of the end."""

    support: Indices
    face: Floats  # negative: the face lies behind the end
    far_face: Floats
    span: Indices  # the member that the bar comes from
    is_last: Mask  # no span follows that support
    crossed: Indices  # how many supports
    face_number: Indices  # shared by the ends of one layer that meet the support from one side
    steel: Floats  # the area of its layer that enters the support from that span
    top_before: Mask  # top bars run the same way next to the support's face
    top_beyond: Mask  # and next to its far face


def find_crossings(
    ends: BarEnds, which: Indices, host: Indices, top: Mask, supports: SupportSolids, members: MemberArrays
) -> tuple[SupportCrossing, SupportCrossing]:
    """Return the last support whose face each end of `which` crosses, and the next one ahead of it.

    `host` and `top` are per end.
    """
    back = ends.leg_length[which] + AHEAD
    hits = supports.solids.cast(ends.point[which], ends.direction[which], back, AHEAD)
    hits = RayIntervals(which[hits.line], hits.label, hits.enter, hits.leave).joined(by_label=True)
    hits = hits.take(_bears(hits, host[hits.line], supports, members))
    angle = np.arctan2(ends.direction[:, 1], ends.direction[:, 0])
    heading = np.rint(angle / (np.pi / 4) + 0.1).astype(np.intp) % 8
    has_top_bars = _sides_with_top_bars(hits.take(top[hits.line]), ends, heading, len(supports.members))
    hits, before, is_last = _carrying(hits.joined(_INTO_SPAN), ends, host, supports, members)
    entered = hits.enter < ends.projection[hits.line]

    heading = heading[hits.line]
    face_key = ((hits.label * len(members.all) + before) * 8 + heading) * 2 + top[hits.line]
    face = np.unique(face_key, return_inverse=True)[1]
    steel = np.bincount(face, entered * bar_area(ends.diameter[hits.line]))[face]
    crossed = np.bincount(hits.line[entered], minlength=len(ends))

    def nearest(rows: Indices, score: Floats) -> SupportCrossing:
        rows = rows[least_of_each(hits.line[rows], score[rows])]

        def per_end(values: np.ndarray, blank: float) -> np.ndarray:
            spread = np.full(len(ends), blank, dtype=values.dtype)
            spread[hits.line[rows]] = values[rows]
            return spread

        faces = per_end(hits.enter, 0), per_end(hits.leave, 0)
        return SupportCrossing(
            per_end(hits.label, NONE),
            *faces,
            per_end(before, NONE),
            per_end(is_last, 0),
            crossed,
            per_end(face, NONE),
            per_end(steel, 0),
            per_end(has_top_bars[hits.label, heading - 4], 0),
            per_end(has_top_bars[hits.label, heading], 0),
        )

    return nearest(np.flatnonzero(entered), -hits.enter), nearest(np.flatnonzero(~entered), hits.enter)


def _sides_with_top_bars(hits: RayIntervals, ends: BarEnds, heading: Indices, supports: int) -> Mask:
    """Return where top bars leave a support, by support and by heading in eighths of a turn."""
    has_top_bars = np.zeros((supports, 8), dtype=bool)
    for at, turn in ((hits.enter - _AT_ROOT, 4), (hits.leave + _AT_ROOT, 0)):
        there = (at <= 0) & (at >= -ends.leg_length[hits.line])
        has_top_bars[hits.label[there], heading[hits.line[there]] - turn] = True
    return has_top_bars


def _carrying(
    hits: RayIntervals, ends: BarEnds, host: Indices, supports: SupportSolids, members: MemberArrays
) -> tuple[RayIntervals, Indices, Mask]:
    """Return the supports that carry the bar's member, the member before each, and whether it ends there."""
    # The bar must come from a span, not start in the support.
    hits = hits.take(hits.enter > -ends.leg_length[hits.line] - ends.behind[hits.line] + _INTO_SPAN)
    own = host[hits.line]
    before = members.same_kind_at(ends.at(hits.line, hits.enter - _INTO_SPAN), own)
    is_last = members.same_kind_at(ends.at(hits.line, hits.leave + _OVERHANG), own) == NONE
    # A crossing beam carries a beam only at its end.
    beam_on_beam = members.of_kind(Kind.BEAM)[own] & supports.of_kind(Kind.BEAM)[hits.label]
    carries = (before != NONE) & (is_last | ~beam_on_beam)
    return hits.take(carries), before[carries], is_last[carries]


def _bears(hits: RayIntervals, own: Indices, supports: SupportSolids, members: MemberArrays) -> Mask:
    """Return True where a support can carry the bar's member.

    A bar that runs along a beam or wall is not carried by it, nor is a beam by a shallower one.
    """
    label, in_beam = hits.label, members.of_kind(Kind.BEAM)[own]
    across = hits.leave - hits.enter <= _SKEW * supports.width[label] + _SKEW_MARGIN
    deep = supports.bottom[label] <= members.bottom[own] + 10
    return (supports.concrete[label] != own) & (
        supports.of_kind(Kind.COLUMN)[label]
        | (supports.of_kind(Kind.WALL)[label] & (across | in_beam))
        | (supports.of_kind(Kind.BEAM)[label] & across & (deep | ~in_beam))
        | (supports.of_kind(Kind.FOOTING)[label] & in_beam)
    )


def _through_what_it_carries(member: Member, graph: SupportGraph) -> Prism:
    """Return a wall, beam or footing as a prism that reaches the top of the members it carries."""
    body = member.body
    if member.kind is Kind.FOOTING:
        return Prism(body.footprint, body.z0, body.z1)
    # A wall does not carry the floor that it stands on.
    foot = min(body.z0 + _WALL_FOOT, (body.z0 + body.z1) / 2) if member.kind is Kind.WALL else body.z0
    kinds = (Kind.SLAB, Kind.BEAM) if member.kind is Kind.WALL else (Kind.SLAB,)
    tops = (each.member.body.z1 for each in graph.on(member, *kinds) if each.member.body.z0 >= foot)
    return Prism(body.footprint, foot, max([body.z1, *tops]))
