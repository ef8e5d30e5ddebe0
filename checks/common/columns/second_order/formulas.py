"""The expressions that all codes with second-order moments share. Each takes numbers or arrays."""

from __future__ import annotations

import numpy as np

from checks.core.formula import Value


def relative_axial_force(N_Ed: Value, A_c: Value, f_cd: Value) -> Value:
    """Return n, which is kept above zero so that a column in tension has a slenderness limit too."""
    return np.maximum(N_Ed / (A_c * f_cd), 1e-12)


def mechanical_ratio(A_s: Value, f_yd: Value, A_c: Value, f_cd: Value) -> Value:
    """Return the mechanical reinforcement ratio omega."""
    return A_s * f_yd / (A_c * f_cd)


def k_sigma(r_qp: Value, N_Ed: Value, N_ck: Value) -> Value:
    """Return the sustained stress over the strength at loading. r_qp is the sustained share of the load."""
    return r_qp * N_Ed / N_ck


def phi_ef(phi_nl: Value, r_qp: Value) -> Value:
    """Return the effective creep ratio, from the creep coefficient under the sustained stress."""
    return phi_nl * r_qp


def with_imperfection(M: Value, N_Ed: Value, e_i: Value) -> Value:
    """Return a first-order moment with the effect of the imperfection."""
    return M + N_Ed * e_i


def moment_ratio(M_01: Value, M_02: Value) -> Value:
    """Return r_m of a braced column."""
    return M_01 / np.maximum(M_02, 1e-9)


def M_Ed(M_02: Value, M_0Ed: Value, M_2: Value, M_min: Value = 0.0) -> Value:
    """Return the greatest moment along a column: at an end, with second order, or the minimum."""
    return np.maximum(np.maximum(M_02, M_0Ed + M_2), M_min)


def M_Ed_first_order(M_02: Value, M_min: Value) -> Value:
    """Return the greatest moment along a column whose second-order moment may be ignored."""
    return np.maximum(M_02, M_min)
