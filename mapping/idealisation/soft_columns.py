"""The least bending stiffness that a concrete column of a swaying frame may have."""

from __future__ import annotations

import math

import numpy as np

from checks.section.laws import E_S
from mapping.building import Building
from mapping.idealisation.column_elements import ColumnElement
from mapping.idealisation.members import modulus_of
from mapping.materials import concrete_of
from mapping.settings.parameters.columns import COLUMN_STEEL
from mapping.structure.parts import ColumnLength

_GAMMA_CE, _GAMMA_C = 1.2, 1.5
_OVERALL = 0.4 / _GAMMA_CE  # EN 1992-1-1 H.1.2(3): 0.4 E_cd I_c, over E_cm I_c
_AXIS = 55.0  # mm from a face to the bars: usual cover, a link and half a bar
_MINIMUM_STEEL = 0.002  # EN 1992-1-1 9.5.2(2)


def least_stiffness(element: ColumnElement, N: float, building: Building) -> float:
    """Return a column's nominal stiffness over E_cm I_c, by (5.21) of EN 1992-1-1, and at most 0.4 / 1.2.

    N is its compression in newtons. The bars count as lying along two faces.
    """
    length = max(element.lengths, key=lambda each: each.z1 - each.z0)
    f_ck, A_c = concrete_of(length.column, building.inputs).value, length.section.outline.area
    n = max(N, 0.0) / (A_c * f_ck / _GAMMA_C)
    K_c = math.sqrt(f_ck / 20) * min(0.30 * n, 0.20)  # (5.22), (5.23) and (5.25); wind causes no creep
    I_s_over_I_c = 3 * _steel_ratio(length, building) * max(1 - 2 * _AXIS / length.section.size_y, 0) ** 2
    of_steel = E_S * I_s_over_I_c / modulus_of(length.column, building)
    return min(K_c / _GAMMA_CE + of_steel, _OVERALL)


def _steel_ratio(length: ColumnLength, building: Building) -> float:
    """Return A_s / A_c as drawn, else as stated, else the minimum.

    Bars are counted at three levels, because a lap doubles them.
    """
    outline = length.section.outline
    cut = building.section_cuts.in_plan(outline, np.linspace(length.z0, length.z1, 5)[1:-1])
    drawn = float(np.bincount(cut.plane, cut.area, 3).min()) / outline.area
    stated = building.inputs.get(length.column, COLUMN_STEEL)
    return drawn or (stated.value if stated else _MINIMUM_STEEL)
