"""Builds the detailing input of each beam: the bars and links of its clear spans."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from checks.common.detailing.inputs import BeamInput, BeamSpan, TensionSteel
from checks.common.detailing.rule_results import whole_mm
from checks.core.bars import bar_area
from ifc_reader.arrays import Floats, Indices, Mask
from ifc_reader.elements import Kind, Member
from mapping.inputs.check_inputs import CheckInputs
from mapping.inputs.detailing.clusters import clusters, means
from mapping.inputs.detailing.context import SHORTEST_LENGTH, DetailingContext
from mapping.materials import is_precast
from mapping.rebar.hosts import top_with_joint
from mapping.structure.section import section_of
from mapping.structure.supports.clear_lengths import BeamSupport, beam_supports, clear_spans
from mapping.tolerances import PLAN_GAP

_ALONG = 0.9  # the cosine of 26°; a leg at a wider angle to the beam is a hook or a bent-up bar
_ONE_SET = 35.0  # mm; links, or their legs, nearer to each other than this lie together
_TENSION_ZONE = 0.4  # of the depth; bars nearer the middle are side bars
_BY_HAND = "Check the steel areas and link spacing of curved, sloping and tapered beams by hand."
_STRAIGHT = 0.75  # of its plan rectangle, that a straight beam fills although its ends are notched
_EVEN = 10.0  # mm; a beam whose top or soffit varies by more slopes or tapers
_LEG_DEPTH, _LEG_SHARE = 0.2, 0.7  # of the beam's depth and of the link's tallest leg; hooks rise less
_LEG_SLOPE = 0.65  # the sine of 40°, which lets links at 45° count
_FROM_FACE = 100.0  # mm from a support's face, where the top steel is measured


@dataclass(frozen=True, eq=False)
class _Beam:
    """A straight, level beam. Its local coordinates run across, up from the soffit, and along, in mm."""

    host: int
    member: Member
    origin: Floats
    axes: Floats  # as rows
    length: float
    widths: tuple[float, ...]  # of its prisms, from the bottom up
    slab_top: float  # above the soffit; the beam's own top where no slab lies on it

    def local(self, points: Floats) -> Floats:
        """Return world points in the beam's coordinates."""
        return (points - self.origin) @ self.axes.T

    def world(self, height: float, station: float) -> Floats:
        """Return the world point on the beam's centre plane at a height and a station."""
        return self.origin + np.array([0, height, station]) @ self.axes

    def contains(self, local: Floats) -> Mask:
        """Return True for each local point within the beam's width and below the top of its slab."""
        within_width = np.abs(local[:, 0]) <= max(self.widths) / 2
        return within_width & (local[:, 1] >= 0) & (local[:, 1] <= self.slab_top)


def add_beams(context: DetailingContext, members: dict[int, Member], check_inputs: CheckInputs) -> None:
    """Add the input of each beam to `check_inputs`, or the reason why it is not checked."""
    beams = []
    for host, member in members.items():
        if beam := _straight_beam(context, host, member):
            beams.append(beam)
        else:
            check_inputs.unchecked.append(
                context.unchecked(host, "The beam is not straight and level.", _BY_HAND)
            )
    low, high = (corner[[beam.host for beam in beams]] for corner in (context.boxes.low, context.boxes.high))
    high[:, 2] = low[:, 2] + [beam.slab_top for beam in beams]
    for beam, near in zip(beams, context.cuts.bars_in(low, high), strict=True):
        if spans := _spans(context, beam, near):
            place = context.place(beam.host, "beam")
            check_inputs.inputs.append(BeamInput(place, context.materials(beam.member), tuple(spans)))
        else:
            why = "No main bars are modelled along a clear span."
            check_inputs.unchecked.append(context.unchecked(beam.host, why, "Model the beam's main bars."))


def _straight_beam(context: DetailingContext, host: int, member: Member) -> _Beam | None:
    """Return a member in its own axes, or None if it is curved, sloping or tapered."""
    body, section = member.body, section_of(member.body.footprint)
    if section.outline.area < _STRAIGHT * section.size_y * section.size_z:
        return None
    if body.mesh is not None:
        for share in (-0.3, 0, 0.3):
            solid = body.spans_at(*(section.centre + section.z_axis * section.size_z * share))
            if not solid or not np.allclose((solid[0][0], solid[-1][1]), (body.z0, body.z1), atol=_EVEN):
                return None
    local = section.local(shapely.get_coordinates(section.outline))
    middle, start = (local[:, 0].min() + local[:, 0].max()) / 2, local[:, 1].min()
    origin = np.append(section.centre + middle * section.y_axis + start * section.z_axis, body.z0)
    axes = np.array([[*section.y_axis, 0], [0, 0, 1], [*section.z_axis, 0]])
    widths = tuple(round(np.ptp(shapely.get_coordinates(p.outline) @ section.y_axis)) for p in body.prisms)
    top = top_with_joint(member, context.building.structure)
    return _Beam(host, member, origin, axes, section.size_z, widths, top - body.z0)


def _spans(context: DetailingContext, beam: _Beam, near: Indices) -> list[BeamSpan]:
    """Return each clear span of the beam that has main bars at its middle."""
    stirrups, graph = _Stirrups(context, beam, near[context.is_link[near]]), context.building.supports
    supports = beam_supports(beam.member, beam.origin[:2], beam.axes[2, :2], graph, SHORTEST_LENGTH)
    faces = [(a, b) for a, b in clear_spans(supports, beam.length) if b - a >= SHORTEST_LENGTH]
    return list(filter(None, (_span(context, beam, near, stirrups, each, supports) for each in faces)))


class _Stirrups:
    """The vertical legs of the links in a beam, without their hooks."""

    def __init__(self, context: DetailingContext, beam: _Beam, link: Indices) -> None:
        legs = context.legs_of(link, links=True)
        middle = beam.local((legs.start + legs.end) / 2)
        depth = beam.member.body.z1 - beam.member.body.z0
        rise = legs.length * np.abs(legs.direction[:, 2])
        longest = np.zeros(len(link))
        np.maximum.at(longest, np.searchsorted(link, legs.bar), rise)
        tall = rise > np.maximum(_LEG_DEPTH * depth, _LEG_SHARE * longest[np.searchsorted(link, legs.bar)])
        own = beam.contains(middle) & tall & (np.abs(legs.direction[:, 2]) > _LEG_SLOPE)
        self.bar, self.across, self.station = legs.bar[own], middle[own, 0], middle[own, 2]
        self.top = context.placed.boxes.high[self.bar, 2].max(initial=-np.inf) - beam.origin[2]


def _link_sets(stirrups: _Stirrups, a: float, b: float) -> tuple[Indices, Indices, Floats]:
    """Return the legs between two stations, the set of each, and the widest gap across each set."""
    leg = np.flatnonzero((stirrups.station > a - 1) & (stirrups.station < b + 1))
    number = clusters(stirrups.station[leg], _ONE_SET)
    order = np.lexsort((stirrups.across[leg], number))
    leg, number = leg[order], number[order]
    spacing = np.zeros(number.max(initial=-1) + 1)
    np.maximum.at(spacing, number[1:], np.diff(stirrups.across[leg]) * (np.diff(number) == 0))
    return leg, number, spacing


def _span(
    context: DetailingContext,
    beam: _Beam,
    near: Indices,
    stirrups: _Stirrups,
    faces: tuple[float, float],
    supports: list[BeamSupport],
) -> BeamSpan | None:
    """Return the steel and the links of a clear span, from sections at its middle and near its ends."""
    (a, b), body = faces, beam.member.body
    depth = body.z1 - body.z0
    height = round(beam.slab_top if stirrups.top > depth else depth)
    inside, half = min(_FROM_FACE, (b - a) / 4), max(beam.widths) / 2
    stations = a + inside, (a + b) / 2, b - inside
    # The cut's v axis points up, so its u axis is z x normal.
    plane = beam.origin, beam.axes[2], np.cross(beam.axes[1], beam.axes[2]), (-half, half), (0, beam.slab_top)
    cut = context.cuts.series(*plane, stations, _ALONG, links=False, near=near)
    at_middle, cut = cut.bar[cut.plane == 1], cut.take(cut.lapped_once)
    if not len(at_middle):
        return None

    def steel(number: int, top: bool, where: str) -> TensionSteel:
        lever = cut.v if top else height - cut.v
        own = (cut.plane == number) & (lever > (1 - _TENSION_ZONE) * height) & (cut.v < height)
        area = bar_area(context.diameter[cut.bar[own]])
        d = round(lever[own] @ area / area.sum(), 1) if own.any() else 0.9 * height
        at = beam.world(d if top else height - d, stations[number])
        return TensionSteel(
            where, area.sum(), d, beam.widths[-1 if top else 0], context.ids[cut.bar[own]], at
        )

    sagging, hogging = _tension_sides(context, beam, faces, supports)
    tops = [steel(number, True, "in the top at a support") for number in range(3)]
    bottoms = [steel(number, False, "in the bottom at mid-span") for number in range(3)]
    tension = [bottoms[1]] * sagging + [top for top, hogs in zip(tops[::2], hogging, strict=True) if hogs]
    leg, number, spacing = _link_sets(stirrups, a, b)
    own_area = sum(w * (each.z1 - each.z0) for w, each in zip(beam.widths, body.prisms, strict=True))
    return BeamSpan(
        start=beam.world(height / 2, a),
        direction=beam.axes[2],
        length=round(b - a),
        web=min(beam.widths),
        height=height,
        d=min(each.d for each in tension),
        area=round(own_area + beam.widths[-1] * (height - depth)),
        tension=tuple(tension),
        max_steel=max(each.area for each in (*tops, *bottoms)),
        bars=context.ids[at_middle],
        stations=means(number, stirrups.station[leg]) - a,
        link_area=np.bincount(number, bar_area(context.diameter[stirrups.bar[leg]])).astype(float),
        leg_spacing=whole_mm(spacing),
        links=tuple(np.split(context.ids[stirrups.bar[leg]], np.flatnonzero(np.diff(number)) + 1)),
    )


def _tension_sides(
    context: DetailingContext, beam: _Beam, faces: tuple[float, float], supports: list[BeamSupport]
) -> tuple[bool, list[bool]]:
    """Return whether the span sags, and whether each end hogs: as a cantilever's root or an inner support."""
    a, b = faces
    ends = (
        [each for each in supports if each.start < a + 1 and each.end > a - PLAN_GAP - 1],
        [each for each in supports if each.end > b - 1 and each.start < b + PLAN_GAP + 1],
    )
    if bool(ends[0]) != bool(ends[1]) and not _rests_on_a_slab_or_wall(context, beam):
        return False, [bool(each) for each in ends]
    if is_precast(beam.member, context.building.inputs):
        return True, [False, False]
    return True, [
        any(each.by.kind is not Kind.BEAM for each in end) and _is_continuous(context, beam, station, sign)
        for end, station, sign in zip(ends, faces, (-1, 1), strict=True)
    ]


def _rests_on_a_slab_or_wall(context: DetailingContext, beam: _Beam) -> bool:
    """Return True if the beam is supported along its middle, as an upstand or a ring beam is."""
    graph, middle = context.building.supports, shapely.Point(beam.world(0, beam.length / 2)[:2])
    under = (each.by for each in graph.under(beam.member, Kind.SLAB, Kind.WALL, Kind.FOOTING) if each.rests)
    return beam.member in graph.spans.grounded or any(
        each.body.footprint.dwithin(middle, 1) for each in under
    )


def _is_continuous(context: DetailingContext, beam: _Beam, station: float, sign: int) -> bool:
    """Return True if there is a beam one metre beyond a support's face, just under this beam's top."""
    x, y, z = beam.world(beam.member.body.z1 - beam.origin[2] - 50, station + sign * 1000)
    return bool(context.building.structure.neighbours.near(shapely.Point(x, y).buffer(1), z, z, Kind.BEAM))
