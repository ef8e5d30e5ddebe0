"""Builds the detailing input of each column: the cage of each of its clear lengths."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from checks.common.detailing.inputs import ColumnCage, ColumnDetailingInput, PlacedCage
from checks.common.detailing.rule_results import whole_mm
from checks.core.actions import NoForces
from checks.core.bars import bar_area
from ifc_reader.arrays import Floats, Indices, Mask
from ifc_reader.body import Area
from ifc_reader.elements import Kind, Member
from mapping.forces.source import Forces
from mapping.inputs.check_inputs import CheckInputs
from mapping.inputs.detailing.column_links import link_stations, restrained_bars
from mapping.inputs.detailing.concrete import is_filled_tube
from mapping.inputs.detailing.context import SHORTEST_LENGTH, DetailingContext
from mapping.rebar.laps import LONGEST_LAP
from mapping.rebar.section_cut import Crossings
from mapping.structure.parts import ColumnLength, Restraint
from mapping.structure.section import PlanSection, PlanShape

_MAIN_SLOPE = 0.85  # the sine of 58°; a flatter leg is a foot or a beam's bar, and a crank is steeper
_LEVELS = (0.5, 0.25, 0.75)  # of the clear height, where the cage is looked at
_CONTINUES = 50.0  # mm; a bar that rises no further above another stops with it
_CHAMFER = 40.0  # mm; a corner between two shorter edges belongs to a rounding
_CORNER = np.radians(35.0)  # an outline that turns by less is the facet of a curve
_RECTANGLE = 0.95  # of its bounding rectangle; a fuller section is that rectangle with chamfers

_Cages = dict[tuple[object, ...], ColumnCage | None]


@dataclass(frozen=True, eq=False)
class _Frame:
    """Maps world points to the section's axes and the height above the foot, following any lean."""

    foot: Floats
    axes: Floats
    lean: Floats

    def __call__(self, points: Floats) -> Floats:
        local = points - self.foot
        local[:, :2] = (local[:, :2] - local[:, 2:] * self.lean) @ self.axes.T
        return local


def add_columns(
    context: DetailingContext, columns: dict[int, Member], forces: Forces, check_inputs: CheckInputs
) -> None:
    """Add the input of each column, and a `not_checked` result for its lengths without main bars."""
    structure = context.building.structure
    lengths = {
        host: [each for each in structure.lengths_of(column) if each.z1 - each.z0 >= SHORTEST_LENGTH]
        for host, column in columns.items()
        if not is_filled_tube(column)  # its bars are optional, and the tube restrains them
    }
    every = [(host, length) for host, own in lengths.items() for length in own]
    low, high = (corner[[host for host, _ in every]] for corner in (context.boxes.low, context.boxes.high))
    low[:, 2], high[:, 2] = [each.z0 + 1 for _, each in every], [each.z1 - 1 for _, each in every]
    near = iter(zip(context.cuts.bars_in(low, high), low, high, strict=True))
    known: _Cages = {}
    for host, own in lengths.items():
        cages = [_placed_cage(context, length, *next(near), forces, known) for length in own]
        if caged := tuple(filter(None, cages)):
            place, materials = context.place(host, "column"), context.materials(columns[host])
            check_inputs.inputs.append(ColumnDetailingInput(place, materials, caged))
        if len(caged) < len(cages):
            why = f"No main bars are modelled in {len(cages) - len(caged)} of its {len(cages)} clear lengths."
            check_inputs.unchecked.append(context.unchecked(host, why, "Model the column's main bars."))


def _placed_cage(
    context: DetailingContext,
    length: ColumnLength,
    near: Indices,
    low: Floats,
    high: Floats,
    forces: Forces,
    known: _Cages,
) -> PlacedCage | None:
    """Return the cage of a column length with its position, or None. Alike lengths share a `known` cage."""
    section, frame, boxes = length.section, _frame(length), context.placed.boxes
    height = float(whole_mm(np.array(length.z1 - length.z0)))
    box = (0, 0, length.z0), (0, 0, 1), (1, 0, 0), (low[0], high[0]), (low[1], high[1])
    marks = np.unique(np.round([0, height, *context.cuts.bar_ends(*box, (0, height), near)], -1))
    # The middle and the quarter points, and then the middle of each part in which no bar starts or ends.
    levels = np.append(np.array(_LEVELS) * height, (marks[:-1] + marks[1:]) / 2)
    cut = context.cuts.series(*box, levels, _MAIN_SLOPE, links=False, near=near)
    link = near[context.is_link[near]]
    cut = cut.take(_within(section, frame(cut.point)))
    middle = frame((boxes.low[link] + boxes.high[link]) / 2)
    own_link = _within(section, middle)
    # A beam's stirrups are vertical, and may reach into the column. A spiral is tall too, but far longer.
    extent, is_spiral = boxes.high[link] - boxes.low[link], context.bars.length[link] > 10 * section.size_z
    own_link &= (extent[:, 2] < 0.5 * extent[:, :2].max(axis=1)) | is_spiral
    link, (bars, number) = link[own_link], np.unique(cut.bar, return_inverse=True)
    joined = _is_joined(length.bottom), _is_joined(length.top)
    measures = (
        frame(cut.point),
        marks,
        number,
        context.diameter[bars],
        middle[own_link],
        context.bars.length[link],
    )
    sizes = np.array([section.size_y, section.size_z, section.outline.area / 100, length.z1 - length.z0])
    figures = np.concatenate([each.ravel() for each in (*measures, context.diameter[link], sizes)])
    key = (np.rint(figures * 4 + 0.1).astype(np.int64).tobytes(), joined, section.shape)
    if key not in known or section.shape is PlanShape.OTHER:
        known[key] = _cage(context, length, frame, cut, link)
    cage, loading = known[key], forces.column(length)
    if cage is None:
        return None
    stated = None if isinstance(loading, NoForces) else loading
    return PlacedCage(cage, frame.foot, frame.axes, context.ids[bars], context.ids[link], stated)


def _frame(length: ColumnLength) -> _Frame:
    """Return the axes of a column length, with the lean between its sections at 0.5 and 0.6 of the height."""
    section, body, height = length.section, length.column.body, length.z1 - length.z0
    lean = np.zeros(2)
    if body.mesh is not None:
        higher = body.section_at(length.z0 + 0.6 * height)
        if not higher.is_empty:
            lean = (shapely.get_coordinates(higher.centroid)[0] - section.centre) / (0.1 * height)
    foot = np.append(section.centre - lean * height / 2, length.z0)
    return _Frame(foot, np.array([section.y_axis, section.z_axis]), lean)


def _within(section: PlanSection, local: Floats) -> Mask:
    """Return True for each local point that lies in the section's convex outline."""
    if section.shape is PlanShape.RECTANGLE:
        return (np.abs(local[:, 0]) <= section.size_y / 2) & (np.abs(local[:, 1]) <= section.size_z / 2)
    if section.shape is PlanShape.CIRCLE:
        return np.hypot(local[:, 0], local[:, 1]) <= section.size_y / 2
    return shapely.intersects_xy(section.local_outline.convex_hull, local[:, 0], local[:, 1])


def _is_joined(restraints: tuple[Restraint, ...]) -> bool:
    """Return True if a beam or a suspended slab is among the restraints."""
    return any(
        each.member.kind is Kind.BEAM
        or (each.member.kind is Kind.SLAB and not (each.floor and each.floor.on_ground))
        for each in restraints
    )


def _cage(
    context: DetailingContext, length: ColumnLength, frame: _Frame, cut: Crossings, link: Indices
) -> ColumnCage | None:
    """Return the cage at the quarter point or middle with the smallest A_s, or None without main bars."""
    section, height = length.section, float(whole_mm(np.array(length.z1 - length.z0)))
    every, number = np.unique(cut.bar, return_inverse=True)
    diameter, once, outline = context.diameter[every], cut.lapped_once, section.local_outline
    at_laps, steel = (
        np.bincount(cut.plane, bar_area(diameter[number]) * each, len(_LEVELS)) for each in (1, once)
    )
    # Bars that stop short of an end are the anchorage check's matter; starters alone are no cage.
    if not steel[0]:
        return None
    weakest = min((n for n in range(len(_LEVELS)) if steel[n]), key=lambda n: round(float(steel[n])))
    level, rows = _LEVELS[weakest] * height, np.flatnonzero((cut.plane == weakest) & once)
    bars, plan = number[rows], frame(cut.point[rows])[:, :2]
    lines = [frame(context.bars.line(each)) for each in link.tolist()]
    levels = np.array([(line[:, 2].min() + line[:, 2].max()) / 2 for line in lines])
    restrained = restrained_bars(context.bars, link, lines, level, plan, diameter[bars])
    distance = np.linalg.norm(plan[:, None] - plan[restrained], axis=2)
    corners, offsets = _corners(outline, plan)
    return ColumnCage(
        height=height,
        area=np.pi * section.size_y**2 / 4 if section.shape is PlanShape.CIRCLE else round(outline.area),
        min_size=round(section.size_y),
        max_size=round(section.size_z),
        joined=(_is_joined(length.bottom), _is_joined(length.top)),
        diameter=diameter,
        level=level,
        section=bars,
        plan=plan,
        to_restrained=whole_mm(distance.min(axis=1, initial=np.inf)),
        corners=corners,
        corner_offset=whole_mm(offsets),
        max_steel=float(steel.max()),
        max_steel_at_laps=float(at_laps.max()),
        laps=_laps(context, every, length.z0, height),
        link_diameter=context.diameter[link],
        link_level=levels,
        stations=link_stations(lines, section.size_y),
    )


def _laps(
    context: DetailingContext, bars: Indices, foot: float, height: float
) -> tuple[tuple[float, float, float], ...]:
    """Return the start, the end and the larger diameter of the laps between some bars of a column length."""
    geometry = context.building.bar_geometry
    lap, partner = geometry.lap_of_tip
    tips = np.concatenate([2 * bars, 2 * bars + 1])
    tips = tips[np.isin(partner[tips] // 2, bars) & (lap[tips] <= LONGEST_LAP * context.diameter[tips // 2])]
    one, other, boxes = tips // 2, partner[tips] // 2, context.placed.boxes
    start, end = boxes.low[[one, other], 2].max(axis=0), boxes.high[[one, other], 2].min(axis=0)
    levels = np.clip(np.round([start - foot, end - foot]), 0, height)
    # A beam's bar that is bent down beside a column's bar does not continue it.
    levels *= (boxes.low[one, 2] < boxes.low[other, 2]) & (boxes.high[other, 2] - end > _CONTINUES)
    laps = zip(*levels.tolist(), context.diameter[[one, other]].max(axis=0).tolist(), strict=True)
    return tuple(sorted({each for each in laps if each[1] > each[0]}))


def _corners(outline: Area, plan: Floats) -> tuple[Floats, Floats]:
    """Return the outward corners, and how much further off each one's nearest bar is than a corner bar."""
    polygon = max(shapely.get_parts(outline), key=lambda part: part.area)
    box = shapely.oriented_envelope(polygon)
    if polygon.area > _RECTANGLE * box.area:
        polygon = box
    ring = shapely.get_coordinates(shapely.orient_polygons(polygon.simplify(1.0)).exterior)[:-1]
    ahead = (np.roll(ring, -1, axis=0) - ring) @ (1, 1j)
    turn = np.angle(ahead / np.roll(ahead, 1))
    sharp = (turn > _CORNER) & (np.maximum(np.abs(ahead), np.abs(np.roll(ahead, 1))) > _CHAMFER)
    inset = np.median(shapely.distance(polygon.exterior, shapely.points(plan)))
    nearest = np.linalg.norm(ring[sharp, None] - plan, axis=2).min(axis=1)
    return ring[sharp], np.maximum(nearest - inset / np.cos(turn[sharp] / 2), 0)
