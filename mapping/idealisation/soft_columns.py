"""The least bending stiffness that a concrete column of a swaying frame may have."""

from __future__ import annotations

import math

import numpy as np
import shapely

from checks.common.columns.cages import MAX_COVER, extreme_sizes, spread_cage
from checks.common.punching.shapes import centre_of
from checks.core.loads import LoadRules
from checks.section.laws import E_S
from checks.section.outline import outline_of
from mapping.building import Building
from mapping.idealisation.column_elements import ColumnElement, inertia_matrix
from mapping.idealisation.members import modulus_of
from mapping.materials import concrete_of, cover_of
from mapping.settings.parameters.columns import COLUMN_BAR, COLUMN_LINK, COLUMN_STEEL
from mapping.structure.parts import ColumnLength

_OVERALL = 0.4  # of E_cd I_c, by EN 1992-1-1 H.1.2(3)
_MINIMUM_STEEL = 0.002  # EN 1992-1-1 9.5.2(2)


def least_stiffness(element: ColumnElement, N: float, building: Building, rules: LoadRules) -> float:
    """Return a column's nominal stiffness over E_cm I_c, by (5.21) of EN 1992-1-1, and at most 0.4 E_cd I_c.

    N is its compression in newtons.
    """
    length = max(element.lengths, key=lambda each: each.z1 - each.z0)
    f_ck, A_c = concrete_of(length.column, building.inputs).value, length.section.outline.area
    n = max(N, 0.0) / (A_c * f_ck / rules.gamma_c)
    K_c = math.sqrt(f_ck / 20) * min(0.30 * n, 0.20)  # (5.22), (5.23) and (5.25); wind causes no creep
    I_s_over_I_c = _of_drawn_bars(length, building) or _of_stated_steel(length, building)
    of_steel = E_S * I_s_over_I_c / modulus_of(length.column, building)
    return min(K_c / rules.gamma_cE + of_steel, _OVERALL / rules.gamma_cE)


def _of_drawn_bars(length: ColumnLength, building: Building) -> float:
    """Return I_s / I_c of the drawn bars, about the axis where it is least; 0 if there are none.

    Bars are counted at three levels, because a lap doubles them.
    """
    outline, ratios = length.section.outline, []
    cut = building.section_cuts.in_plan(outline, np.linspace(length.z0, length.z1, 5)[1:-1])
    for own in (cut.plane == plane for plane in range(3)):
        offsets = cut.point[own, :2] - centre_of(outline)
        I_s = (cut.area[own] * offsets.T) @ offsets
        ratios.append(np.linalg.eigvals(np.linalg.solve(inertia_matrix(outline), I_s)).real.min())
    return max(float(min(ratios)), 0.0)


def _of_stated_steel(length: ColumnLength, building: Building) -> float:
    """Return I_s / I_c of the stated steel or else the minimum, as deep as its cover and sizes may put it."""
    column, inputs, section = length.column, building.inputs, length.section
    stated, cover = inputs.get(column, COLUMN_STEEL), cover_of(column, inputs)
    bar, link = (each and each.value for each in (inputs.get(column, p) for p in (COLUMN_BAR, COLUMN_LINK)))
    axes = np.column_stack([section.y_axis, section.z_axis])
    outline = outline_of(
        shapely.transform(section.outline, lambda xy: ((xy - section.centre) @ axes).round())
    )
    depth, area = (
        cover.value if cover else MAX_COVER,
        (stated.value if stated else _MINIMUM_STEEL) * outline.area,
    )
    cage = spread_cage(outline, depth, area, extreme_sizes(outline, depth, area, bar, link)[1])
    return min(cage.I_y / outline.I_y, cage.I_z / outline.I_z)
