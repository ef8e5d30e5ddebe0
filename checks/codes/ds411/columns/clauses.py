"""The formulas of 4.4.2 to 4.4.4. Each takes numbers or arrays."""

from __future__ import annotations

from typing import Any

import numpy as np

from checks.codes.ds411.materials import EPS_CU

SECOND_ORDER_FROM = 20.0  # (4.4-35): lambda sqrt(N/(A_c f_cd))
COLUMN_STEEL = 0.0075  # (4.4-28), of the concrete area that is needed
WALL_STEEL = 0.005  # 4.4.4, likewise
WALL_LENGTH = 5.0  # 4.4.4, over the thickness
CAP, CAP_WITH_LAPS = 2.0, 1.5  # (4.4-23): the maximum resistance over that of the concrete alone


def e_central(W_min: Any, A_c: Any) -> Any:
    """Return the eccentricity up to which a load counts as central, by 4.4.2."""
    return 0.2 * W_min / A_c


def ritter_coefficient(f_cd: Any, E_0crd: Any) -> Any:
    """Return the coefficient C of Ritter's formula, by (4.4-16)."""
    return f_cd / (np.pi**2 * E_0crd)


def sigma_crd(f_cd: Any, C: Any, lam: Any) -> Any:
    """Return the critical stress by Ritter's formula, (4.4-14)."""
    return f_cd / (1 + C * lam**2)


def lambda_lim(N_Ed: float, A_c: float, f_cd: float) -> float:
    """Return the slenderness below which second order may be ignored, by (4.4-35)."""
    return SECOND_ORDER_FROM / np.sqrt(N_Ed / (A_c * f_cd))


def M_Sd(M_S0d: float, N_Ed: float, e_1: float, e_2: float) -> float:
    """Return the moment at the critical section, by (4.4-34)."""
    return M_S0d + N_Ed * (e_1 + e_2)


def M_Ed(M_end: float, M_S0d: float, N_Ed: float, e_1: float, e_2: float) -> float:
    """Return the greatest moment along the member."""
    return max(M_end, M_Sd(M_S0d, N_Ed, e_1, e_2))


def N_Rcrd(sigma_crd: Any, A_c: Any, A_sc: Any, alpha: Any, f_ycd: Any, cap: float) -> Any:
    """Return three bounds on a central load, by (4.4-23): with elastic steel, with yielding steel, and the
    cap.
    """
    concrete = sigma_crd * A_c
    return np.array([concrete + sigma_crd * alpha * A_sc, concrete + f_ycd * A_sc, cap * concrete])


def k(f_cd: Any, E_0crd: Any) -> Any:
    """Return the weight of the maximum stress in the modulus, by (4.4-43)."""
    return 0.8 - 400 * f_cd / E_0crd


def E_crd(E_0crd: Any, f_cd: Any, s_max: Any, s_min: Any) -> Any:
    """Return the modulus under the two edge stresses, by (4.4-40) and (4.4-42)."""
    weight = k(f_cd, E_0crd)
    return E_0crd * (1 - (weight * s_max + (1 - weight) * s_min) / f_cd)


def s_max_allowed(f_cd: Any, s_min: Any) -> Any:
    """Return the limit on the maximum concrete stress, by (4.4-36)."""
    return 1.25 * (f_cd - 0.2 * s_min)


def e_2_curvature(eps_s: Any, l_s: Any, d: Any) -> Any:
    """Return the deflection by method II, (4.4-57)."""
    return (EPS_CU + eps_s) * l_s**2 / (10 * d)


def N_crd_plain(A_c: Any, f_cd: Any, e: Any, h: Any, l_s: Any) -> Any:
    """Return the resistance of plain concrete by method III, (4.4-58).

    The book has a minus in p (4.4-59), by which eccentricity would help.
    """
    p = 1 + l_s / (25 * h)
    return A_c * f_cd * np.maximum(1 - 2 * e / h, 0) ** p / (1 + 12e-4 * (l_s / h) ** 2)


def M_S0d(M_bottom: Any, M_top: Any) -> Any:
    """Return the peak moment in the middle fifth, between end moments alone, by (4.4-34)."""
    return abs(M_bottom + M_top) / 2 + abs(M_bottom - M_top) / 10
