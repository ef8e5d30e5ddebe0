"""Builds one slenderness input for each length of concrete column between the levels that restrain it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from checks.common.columns.inputs import Bracing, ColumnInput, Method
from checks.core import units
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Place
from checks.core.units import Quantity
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.check_inputs import CheckInputs
from mapping.inputs.columns.bracing import bracing_of
from mapping.inputs.columns.buckling_lengths import BucklingLengths
from mapping.inputs.columns.continuous import ContinuousColumn, continuous_columns
from mapping.inputs.columns.defaults import USUAL_COVER, creep_of
from mapping.inputs.columns.loads import forces_on
from mapping.inputs.columns.longitudinal_bars import LongitudinalBars, longitudinal_bars_in
from mapping.inputs.columns.overlapping import with_overlap
from mapping.inputs.columns.reinforcement import drawn_reinforcement, stated_reinforcement, weakest_steel
from mapping.inputs.columns.section import ColumnGeometry
from mapping.inputs.columns.stepped import part_inputs, parts_of
from mapping.inputs.columns.weak_concrete import with_weak_concrete
from mapping.materials import concrete_of, cover_of
from mapping.settings.parameters import columns as parameters
from mapping.structure.parts import ColumnLength
from mapping.structure.section import section_of
from mapping.tolerances import FLOOR_BUILD_UP, HEIGHT_GAP

_MINIMUM_THICKNESS = 50.0  # mm: a thinner section is a fault of the model
_WHOLE = 0.95  # a piece of a section, or a narrower cut, with this share of its area stands for the whole


def build_inputs(building: Building, forces: Forces, leave_out: Iterable[Member] = ()) -> CheckInputs:
    """Return the inputs of the concrete columns, but for those in `leave_out`, such as composite ones."""
    built, buckling, left_out = CheckInputs(), BucklingLengths(building, forces), set(leave_out)
    columns: list[ContinuousColumn] = []
    for member in (each for each in building.structure.of_kind(Kind.COLUMN) if each not in left_out):
        lengths = building.structure.lengths_of(member)
        if lengths and all(is_usable(each, buckling.geometry(each)) for each in lengths):
            columns += continuous_columns(lengths, buckling)
        else:
            minimum = units.length(_MINIMUM_THICKNESS)
            why = f"The column's section is under {minimum} thick, or lies in separate pieces."
            supply = "Model each column as an element of its own, or set structural = false for this one."
            built.unchecked.append(Record(Check.SLENDERNESS, Place(member.id)).not_checked(why, supply))
    bars, bracing = longitudinal_bars_in(columns, building.bar_geometry), bracing_of(building)
    for i, column in enumerate(columns):
        with built.isolating(Place(column.lengths[0].column.id)):
            whole = _input(column, bars.get(i), bracing, buckling, building, forces)
            whole = with_weak_concrete(whole, column.lengths[0], building)
            whole = with_overlap(whole, column.lengths[0], building.structure)
            built.inputs.append(
                _with_parts(whole, column, buckling, building) if column.geometry.parts else whole
            )
    return built


def heights_label(z0: float, z1: float) -> str:
    """Return two heights in mm as words, such as "from 0.00 to 3.00 m"."""
    return f"from {units.figure(z0, Quantity.PLAN_LENGTH, 2)} to {units.text(z1, Quantity.PLAN_LENGTH, 2)}"


def is_usable(length: ColumnLength, geometry: ColumnGeometry) -> bool:
    """Return True if a length has some height, is thick enough, and is in one piece over most of it."""
    parts = geometry.parts or (geometry,)
    longest = max(parts, key=lambda part: part.heights[1] - part.heights[0])
    areas = shapely.area(shapely.get_parts(longest.outline.polygon))
    thick = all(section_of(part.outline.polygon).size_y >= _MINIMUM_THICKNESS for part in parts)
    return thick and length.z1 > length.z0 and areas.max() > _WHOLE * areas.sum() and not _is_severed(length)


def _is_severed(length: ColumnLength) -> bool:
    """Return True if nothing of the column is drawn over a part of a clear length."""
    body = length.column.body
    gaps = ((lower.z1, upper.z0) for lower, upper in pairwise(body.prisms) if body.mesh is None)
    # A floor's finishes may be cut out of the foot.
    return any(min(z1, length.z1) - max(z0, length.z0 + FLOOR_BUILD_UP) > HEIGHT_GAP for z0, z1 in gaps)


def _with_parts(
    whole: ColumnInput, column: ContinuousColumn, buckling: BucklingLengths, building: Building
) -> ColumnInput:
    """Return the input of a column whose section changes, with that of each part."""
    parts, member = parts_of(column), column.lengths[0].column
    bars = longitudinal_bars_in(parts, building.bar_geometry)
    drawn = {i: drawn_reinforcement(parts[i], found, buckling, building) for i, found in bars.items()}
    cover, inputs = whole.cover.value, building.inputs
    each = [drawn.get(i) or stated_reinforcement(part, cover, inputs) for i, part in enumerate(parts)]
    f_yk = weakest_steel(member, next((bars[i] for i in bars if drawn[i]), None), building)
    return replace(whole, parts=tuple(part_inputs(replace(whole, f_yk=f_yk), column, each)))


def _input(
    column: ContinuousColumn,
    bars: LongitudinalBars | None,
    bracing: Bracing | None,
    buckling: BucklingLengths,
    building: Building,
    forces: Forces,
) -> ColumnInput:
    member, inputs, geometry = column.lengths[0].column, building.inputs, column.geometry
    cover, cosine = cover_of(member, inputs) or USUAL_COVER, float(np.cos(geometry.lean))
    drawn = drawn_reinforcement(column, bars, buckling, building) if bars else None
    loading = forces_on(column, forces)
    return ColumnInput(
        _place(column, building),
        geometry.outline,
        round((column.heights[1] - column.heights[0]) / cosine, 1),
        column.planes[0].span,
        column.planes[1].span,
        concrete_of(member, inputs),
        weakest_steel(member, bars if drawn else None, building),
        drawn or stated_reinforcement(column, cover.value, inputs),
        loading,
        cover,
        creep_of(member, inputs),
        inputs.get_or_default(member, parameters.SECOND_ORDER, Method.CURVATURE).value,
        round(geometry.lean, 4),
        None if getattr(loading, "includes_sway", False) else bracing,
        level=level.value if (level := inputs.get(member, parameters.COLUMN_LEVEL)) else None,
        narrowed=any(geometry.outline.area < _WHOLE * part.outline.area for part in geometry.parts),
    )


def _place(column: ContinuousColumn, building: Building) -> Place:
    """Return the place of a result, labelled with its heights if the element has other lengths too."""
    first, (z0, z1) = column.lengths[0], column.heights
    several = len(building.structure.lengths_of(first.column)) > len(column.lengths)
    x, y = first.section.centre.tolist()
    label = heights_label(z0, z1) if several else ""
    return Place(first.column.id, str(first.number + 1), location=(x, y, (z0 + z1) / 2), label=label)
