"""Builds the inputs for each member's cover, and for the bars that leave the concrete."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from checks.common.detailing.inputs import BarLocations, CoverInput, Covers, StrayInput, Surface
from checks.common.detailing.rule_results import Rule, whole_mm
from checks.core.strengths import dry_density
from checks.core.values import Assumption
from ifc_reader.arrays import Floats, Indices, Mask, grouped
from ifc_reader.elements import Kind
from mapping.inputs.detailing.concrete import AIR, ON_FACE, CastConcrete, is_filled_tube
from mapping.inputs.detailing.context import DetailingContext
from mapping.inputs.detailing.face_distance import FaceDistance, samples_along
from mapping.inputs.detailing.sloping import SLOPING_STEP
from mapping.materials import concrete_of, is_precast
from mapping.rebar.laps import minimum_lap
from mapping.rebar.legs import least_of_each
from mapping.rebar.placed import AMBIGUOUS_LENGTH, NO_HOST, BarRole
from mapping.settings.parameters.detailing import COVER_DEVIATION, STRUCTURAL_CLASS
from mapping.settings.parameters.materials import AGGREGATE, EXPOSURE
from mapping.tolerances import HEIGHT_GAP

_FINE_STEP = 2.0  # mm between samples along a bar that may leave the concrete
_MAX_SAMPLES = 300_000  # bounds the time and memory; beyond it the step grows
_END_FACE = 0.99  # the upward part of the normal from which a face is the end of a column
_PROJECTS = Assumption(
    "a waiver",
    "Bars that project from a precast unit are taken to be a fault",
    "Model the concrete that they are cast into, or waive the result",
)
_UNREAD = Assumption(
    "shape",
    "Some members have no readable shape, and are taken not to hold these bars",
    "Fix the geometry of those members and export again",
)


class BarsOutside:
    """The bars that lie partly in no concrete, with that `length` in mm.

    A joint between members does not count.
    """

    def __init__(self, context: DetailingContext, concrete: CastConcrete, bar: Indices) -> None:
        bars = context.bars
        first = context.placed.segments_of(bar)
        which, points = samples_along(bars, first, max(_FINE_STEP, bars.length[bar].sum() / _MAX_SAMPLES))
        piece = np.flatnonzero(np.diff(which) == 0)
        middle = (points[piece] + points[piece + 1]) / 2
        size = (bars.step[first] / np.maximum(np.bincount(which, minlength=len(first)) - 1, 1))[which[piece]]
        own, body_at = bars.bar_of_point[first[which[piece]]], concrete.body_at(middle)
        starts = np.flatnonzero((np.diff(own, prepend=-1) != 0) | (np.diff(body_at, prepend=-2) != 0))
        own, body_at, length = own[starts], body_at[starts], np.add.reduceat(size, starts)
        between = (np.roll(own, 1) == own) & (np.roll(own, -1) == own)
        joint = between & (np.roll(body_at, 1) != np.roll(body_at, -1)) & (length <= HEIGHT_GAP + _FINE_STEP)
        exposed = np.flatnonzero((body_at == AIR) & ~joint & (length > ON_FACE))
        longest = exposed[least_of_each(own[exposed], -length[exposed])]
        self.bar: Indices = own[longest]
        self.length: Floats = np.bincount(own[exposed], length[exposed], len(bars))[self.bar].astype(float)
        self.at: Floats = middle[(starts + np.append(starts[1:], len(size)))[longest] // 2]
        self.through_joints: Indices = own[(body_at == AIR) & joint]


class UndrawnJoints:
    """The feet and tops of members that starters pass through into concrete that is not in the model.

    `bars` marks those of the `BarsOutside` that lie beyond such a joint, and `foot` and `top` are per member.
    """

    def __init__(self, context: DetailingContext, outside: BarsOutside, host: Indices) -> None:
        placed, members = context.placed, context.building.bar_geometry.members
        low, high = placed.boxes.low[outside.bar], placed.boxes.high[outside.bar]
        bottom, top, z = members.bottom[host], members.top[host], outside.at[:, 2]
        outlines = np.array([placed.hosts[each].body.footprint for each in host.tolist()], dtype=object)
        in_plan = shapely.intersects_xy(outlines, outside.at[:, 0], outside.at[:, 1])
        upright = placed.role[outside.bar] == BarRole.MAIN
        reach = minimum_lap(context.diameter[outside.bar])
        under = context.building.supports.under
        hangs = np.array([not under(placed.hosts[each]) for each in host.tolist()], dtype=bool)
        self.foot, self.top = np.zeros((2, len(placed.hosts)), dtype=bool)
        down = upright & hangs & members.of_kind(Kind.COLUMN, Kind.WALL)[host] & (z < bottom)
        self.foot[host[down & (bottom - low[:, 2] >= reach)]] = True
        self.top[host[upright & in_plan & (z > top) & (high[:, 2] - top >= reach)]] = True
        # A bar's foot may turn out beyond the column, and the links that hold the starters go with them.
        self.bars: Mask = (self.foot[host] & (z < bottom)) | (self.top[host] & (z > top) & in_plan)


def cover_inputs(
    context: DetailingContext, bundle: Floats, unhosted: Indices
) -> list[CoverInput | StrayInput]:
    """Return the inputs for cover and for stray bars.

    `unhosted` are bars in no member, which are reported as outside the nearest one.
    """
    placed, concrete = context.placed, CastConcrete(context.building)
    near = concrete.face_distances(placed)
    near = near.take(np.flatnonzero(placed.host[near.bar] != NO_HOST))
    sloping = np.array([member.body.mesh is not None for member in placed.hosts])
    hosted_by_sloping = np.flatnonzero(np.append(sloping, False)[placed.host])
    in_sloping = np.union1d(near.bar[sloping[near.owner]], hosted_by_sloping)
    suspect = np.concatenate([near.bar[near.distance < ON_FACE], _leaving(context, concrete, in_sloping)])
    outside = BarsOutside(context, concrete, np.union1d(suspect, unhosted))
    at_joint = np.isin(near.bar, outside.through_joints) & (near.distance < ON_FACE)
    in_tube = np.array([is_filled_tube(member) for member in placed.hosts])[near.owner]
    at_joint |= (
        placed.in_columns_alone & (np.abs(near.towards[:, 2]) > _END_FACE) & ~context.is_link[near.bar]
    )
    host = placed.host[outside.bar].copy()
    host[host == NO_HOST] = _nearest_members(context, outside.at[host == NO_HOST])
    joints, up = UndrawnJoints(context, outside, host), near.towards[:, 2]
    ends_upright = context.building.bar_geometry.members.of_kind(Kind.COLUMN, Kind.WALL)
    at_joint |= (joints.foot[near.owner] & (up < -_END_FACE)) | (
        (joints.top & ends_upright)[near.owner] & (up > _END_FACE)
    )
    near = near.take(~np.isin(near.bar, outside.bar) & ~at_joint & ~in_tube)
    return [*_covers(context, near, bundle, outside.bar), *_strays(context, outside, host, joints.bars)]


def _leaving(context: DetailingContext, concrete: CastConcrete, bar: Indices) -> Indices:
    """Return those of the bars that have a sample point in the air."""
    first = context.placed.segments_of(bar)
    which, points = samples_along(context.bars, first, SLOPING_STEP)
    return context.bars.bar_of_point[first[which[concrete.body_at(points) == AIR]]]


def _covers(
    context: DetailingContext, near: FaceDistance, bundle: Floats, strays: Indices
) -> list[CoverInput]:
    """Return each member's input, with the least cover of each bar to each kind of surface."""
    placed = context.placed
    surfaces: dict[Surface, int] = {}
    numbers = np.zeros((len(placed.hosts), 2), dtype=np.intp)
    for owner in np.flatnonzero(np.bincount(near.owner)).tolist():
        numbers[owner] = [surfaces.setdefault(each, len(surfaces)) for each in _surfaces(context, owner)]
    surface = numbers[near.owner, near.is_underside.astype(np.intp)]
    kinds = list(surfaces)
    rows = least_of_each(near.bar * len(kinds) + surface, near.cover)
    bar, cover, surface = near.bar[rows], whole_mm(near.cover[rows]), surface[rows]
    by_host: dict[int, list[Covers]] = {}
    for key, own in grouped(placed.host[bar] * len(kinds) + surface):
        host, kind = divmod(key, len(kinds))
        b, row = bar[own], rows[own]
        facts = context.diameter[b], bundle[b], context.is_link[b], near.towards[row, 2]
        in_slab = placed.hosts[host].kind is Kind.SLAB
        covers = Covers(
            kinds[kind],
            cover[own],
            *facts,
            BarLocations(context.ids[b], near.at[row]),
            in_slab,
            placed.hosts[host].kind is Kind.WALL,
        )
        by_host.setdefault(host, []).append(covers)
    hosts = np.setdiff1d(np.delete(placed.host, strays), [NO_HOST]).tolist()
    return [CoverInput(context.place(host, Rule.COVER), tuple(by_host.get(host, ()))) for host in hosts]


def _surfaces(context: DetailingContext, owner: int) -> tuple[Surface, Surface]:
    """Return what decides the cover at a member's faces, and at its underside."""
    member, inputs = context.placed.hosts[owner], context.building.inputs
    f_ck = concrete_of(member, inputs)
    surface = Surface(
        inputs.get(member, EXPOSURE),
        inputs.get(member, STRUCTURAL_CLASS),
        inputs.get(member, COVER_DEVIATION),
        inputs.get(member, AGGREGATE),
        f_ck.value,
        member.kind is Kind.SLAB,
        lightweight=dry_density(f_ck) is not None,
    )
    floor = context.building.structure.floor_of.get(member)
    on_soil = member.kind is Kind.FOOTING or (floor is not None and floor.on_ground)
    cast_on_ground = on_soil and not is_precast(member, inputs)
    return surface, replace(surface, on_ground=True) if cast_on_ground else surface


def _strays(
    context: DetailingContext, outside: BarsOutside, host: Indices, starter: Mask
) -> list[StrayInput]:
    """Return an input for each member that has bars outside the concrete."""
    placed, building = context.placed, context.building
    unread = any(m.kind is not None and not m.reason.startswith("no body") for m in building.model.unread)
    strays = []
    for number, own in grouped(host):
        starters = bool(starter[own].all())
        rows = own if starters else own[~starter[own]]
        bar = outside.bar[rows]
        projects = is_precast(placed.hosts[number], building.inputs) and (placed.host[bar] == number).all()
        excuse = _PROJECTS if projects else _UNREAD if unread else None
        if np.isin(bar, context.bars.ambiguous).all():
            excuse = AMBIGUOUS_LENGTH
        lengths = whole_mm(outside.length[rows]), whole_mm(context.bars.length[bar])
        locations = BarLocations(context.ids[bar], outside.at[rows])
        strays.append(
            StrayInput(
                context.place(number, Rule.OUTSIDE), *lengths, locations, excuse, starters and not projects
            )
        )
    return strays


def _nearest_members(context: DetailingContext, points: Floats) -> Indices:
    """Return the member whose bounding box is nearest each point, by searching ever further."""
    boxes, nearest, reach = context.boxes, np.full(len(points), NO_HOST), 250.0
    while len(left := np.flatnonzero(nearest == NO_HOST)):
        row, member = boxes.pairs(points[left] - reach, points[left] + reach)
        at = points[left[row]]
        offset = at - np.clip(at, boxes.low[member], boxes.high[member])
        best = least_of_each(row, np.linalg.norm(offset, axis=1))
        nearest[left[row[best]]] = member[best]
        reach *= 4
    return nearest
