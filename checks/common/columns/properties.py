"""Loads, depths, lengths and symmetry of a column, as they follow from its input under any code."""

from __future__ import annotations

import math
from dataclasses import replace

from checks.common.columns.effective_length import EffectiveLength, effective_length
from checks.common.columns.inputs import ColumnInput, ColumnReinforcement
from checks.core.actions import ColumnLoad, Loading
from checks.core.concrete import ConcreteRules
from checks.core.values import Source
from checks.section.section import Cage

# Bars whose centroid lies further than this share of the depth from the concrete's are unsymmetric.
_OFF_CENTRE = 0.05
# Up to this share of the minimum second moment, I_yz is the noise of a drawn outline.
_SKEW = 0.02


def loads_of(column: ColumnInput) -> tuple[ColumnLoad, ...]:
    """Return the load combinations, or none if the forces are unknown."""
    return column.forces.loads if isinstance(column.forces, Loading) else ()


def with_load(column: ColumnInput, load: ColumnLoad) -> ColumnInput:
    """Return the column under this one load."""
    return replace(column, forces=Loading((load,), Source.DERIVED, ""))


def with_centric_load(column: ColumnInput, N: float) -> ColumnInput:
    """Return the column itself if it has forces, and else under a nominal N that gives its capacity."""
    return column if loads_of(column) else with_load(column, ColumnLoad("", N))


def with_scaled_moments(column: ColumnInput, factor: float) -> ColumnInput:
    """Return the column with the end moments of every combination multiplied by a factor."""
    if not isinstance(column.forces, Loading):
        return column
    ends = ("My_top", "My_bottom", "Mz_top", "Mz_bottom")
    loads = (load._replace(**{end: factor * getattr(load, end) for end in ends}) for load in loads_of(column))
    return replace(column, forces=replace(column.forces, loads=tuple(loads)))


def has_finite_forces(column: ColumnInput) -> bool:
    """Return True if no force or moment is infinite or not a number."""
    return all(math.isfinite(force) for load in loads_of(column) for force in load[1:6])


def bars_of(column: ColumnInput) -> ColumnReinforcement:
    """Return the reinforcement of a column that must have some, if only an empty cage."""
    if column.reinforcement is None:
        raise ValueError("the column has no bars")
    return column.reinforcement


def depths_of(column: ColumnInput) -> tuple[float, float]:
    """Return the overall depth for bending about y, then about z."""
    return column.outline.size_z, column.outline.size_y


def steel_radii(cage: Cage) -> list[float]:
    """Return the bars' radius of gyration for bending about y, then about z."""
    return [math.sqrt(I_s / (cage.area or 1)) for I_s in (cage.I_y, cage.I_z)]


def effective_depth(h: float, i_s: float) -> float:
    """Return the depth on which the curvature is based, as in (5.35) of EN 1992-1-1."""
    return h / 2 + i_s


def effective_depths(column: ColumnInput, cage: Cage) -> list[float]:
    """Return the effective depth for bending about y, then about z."""
    return list(map(effective_depth, depths_of(column), steel_radii(cage)))


def effective_lengths(column: ColumnInput, concrete: ConcreteRules) -> list[EffectiveLength]:
    """Return the effective length about y and about z, with the code's modulus for the column itself."""
    E, inertias = concrete.modulus(column.f_ck), (column.outline.I_y, column.outline.I_z)
    return [effective_length(span, E * I) for span, I in zip(column.spans, inertias, strict=True)]


def radii_of(column: ColumnInput) -> tuple[float, float]:
    """Return the radii of gyration. Where y and z are not principal axes, as in an L, both are the minor."""
    outline = column.outline
    if abs(outline.I_yz) > _SKEW * outline.I_min:
        return (math.sqrt(outline.I_min / outline.area),) * 2
    return math.sqrt(outline.I_y / outline.area), math.sqrt(outline.I_z / outline.area)


def why_unsymmetric(column: ColumnInput) -> str:
    """Return what is unsymmetric, which rules out the simplified methods, or nothing."""
    outline = column.outline
    if not outline.symmetric:
        return "the section is unsymmetric"
    for y, z in (segment.cage.centroid for segment in bars_of(column).segments):
        if abs(y) > _OFF_CENTRE * outline.size_y or abs(z) > _OFF_CENTRE * outline.size_z:
            return "the bars are unsymmetric"
    return ""
