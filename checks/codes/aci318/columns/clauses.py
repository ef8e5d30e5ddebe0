"""The clauses for columns, in lb, in and psi. Those that a batch uses take arrays too."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from checks.codes.aci318.materials import E_S
from checks.core.formula import Value

SWAY_LIMIT = 22.0  # (6.2.5.1a)
MAX_MAGNIFIER = 1.4  # 6.2.5.3
RHO_MIN, RHO_MAX = 0.01, 0.08  # 10.6.1.1
RHO_MIN_WALL = 0.0012  # table 11.6.1, for bars up to No. 5 of Grade 60
_PINNED = 1e6  # a psi that stands for infinity


@lru_cache(maxsize=4096)
def k_factor(psi_A: float, psi_B: float, braced: bool) -> float:
    """Return the effective length factor of the alignment charts, figure R6.2.5.1. Two pins sway freely."""
    if not braced and math.isinf(min(psi_A, psi_B)):
        return math.inf
    A, B = (min(max(each, 1 / _PINNED), _PINNED) for each in (psi_A, psi_B))

    def equation(x: float) -> float:
        if braced:
            return A * B * x**2 / 4 + (A + B) * (1 - x / math.tan(x)) / 2 + 2 * math.tan(x / 2) / x - 1
        return (A * B * x**2 - 36) / (6 * (A + B)) - x / math.tan(x)

    low, high = (math.pi, math.tau) if braced else (0.0, math.pi)
    for _ in range(40):
        x = (low + high) / 2
        low, high = (x, high) if equation(x) < 0 else (low, x)
    return math.pi / x


def slenderness(kl_u: float, r: float) -> float:
    """Return the slenderness ratio of 6.2.5.1."""
    return kl_u / r


def braced_limit(M_1: Value, M_2: Value) -> Value:
    """Return the slenderness that may be neglected, by 6.2.5.1(b). M_1/M_2 < 0 is single curvature."""
    return np.minimum(34 + 12 * M_1 / M_2, 40)


def EI_eff(E_c: Value, I_g: Value, I_se: Value, beta_dns: Value) -> Value:
    """Return the effective stiffness: the greater of (6.6.4.4.4a) and (b), since either is permitted."""
    return np.maximum(0.4 * E_c * I_g, 0.2 * E_c * I_g + E_S * I_se) / (1 + beta_dns)


def P_c(EI_eff: Value, kl_u: Value) -> Value:
    """Return the critical buckling load, by (6.6.4.4.2)."""
    return math.pi**2 * EI_eff / kl_u**2


def C_m(M_1: Value, M_2: Value) -> Value:
    """Return the factor for the moment diagram, by (6.6.4.5.3a)."""
    return 0.6 - 0.4 * M_1 / M_2


def delta(C_m: Value, P_u: Value, P_c: Value) -> Value:
    """Return the magnifier for curvature between the ends, by (6.6.4.5.2). P_u must be below 0.75 P_c."""
    return np.maximum(C_m / (1 - P_u / (0.75 * P_c)), 1)


def delta_s(P_u: Value, P_c: Value) -> Value:
    """Return the magnifier for sway, by (6.6.4.6.2b), from the sums over a story."""
    return np.maximum(1 / (1 - P_u / (0.75 * P_c)), 1)


def M_2_min(P_u: Value, h: Value) -> Value:
    """Return the minimum moment of a slender column, by (6.6.4.5.4)."""
    return P_u * (0.6 + 0.03 * h)


def P_o(f_c: float, A_g: float, f_y: float, A_st: float) -> float:
    """Return the nominal strength at zero eccentricity, by (22.4.2.2)."""
    return 0.85 * f_c * (A_g - A_st) + min(f_y, 80_000) * A_st


def phi_P_n_max(P_o: float) -> float:
    """Return the greatest design strength of a tied column, by tables 22.4.2.1 and 21.2.2."""
    return 0.65 * 0.8 * P_o
