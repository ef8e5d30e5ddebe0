"""Keeps the concrete that two columns share from being counted in both."""

from __future__ import annotations

from dataclasses import replace

import shapely

from checks.common.columns.inputs import ColumnInput
from checks.core.actions import ColumnLoad, ForceBound, NoForces
from checks.core.values import ModelDefect
from ifc_reader.elements import Kind
from mapping.structure.parts import ColumnLength, Structure

_OVERLAP = ModelDefect(
    "geometry",
    "The column overlaps another, and the verdict depends on the concrete that they share",
    "Model the two as one column of their joint section, or draw them apart",
)
_ROUNDING = 1.01  # a smaller factor comes from how the faces are drawn
_FORCES = "N", "My_top", "My_bottom", "Mz_top", "Mz_bottom"


def with_overlap(column: ColumnInput, length: ColumnLength, structure: Structure) -> ColumnInput:
    """Return a column's input, with a bound on its forces if it overlaps another column at mid-height.

    At that bound they are raised by the sum of the sections over their union.
    """
    own, z = length.section.outline, (length.z0 + length.z1) / 2
    others = [
        each.body.section_at(z)
        for each in structure.neighbours.touching(length.column, Kind.COLUMN)
        if structure.is_concrete(each) and structure.lengths_of(each) and each.body.z0 < z < each.body.z1
    ]
    if not others or isinstance(forces := column.forces, NoForces):
        return column
    sections = [own, *(each for each in others if each.intersection(own).area)]
    factor = float(shapely.area(sections).sum() / shapely.union_all(sections).area)
    if factor < _ROUNDING:
        return column

    def raised(load: ColumnLoad) -> ColumnLoad:
        return load._replace(**{name: factor * getattr(load, name) for name in _FORCES})

    worst = (*forces.loads, *(load for bound in forces.bounds for load in bound.unfavourable))
    bound = ForceBound(_OVERLAP, forces.loads, tuple(map(raised, worst)))
    return replace(column, forces=replace(forces, bounds=(*forces.bounds, bound)))
