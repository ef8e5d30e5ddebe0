"""The design moments of many cases, by nominal curvature (5.8.8) or nominal stiffness (5.8.7)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.columns import clauses
from checks.codes.ec2.columns.creep import phi_non_linear
from checks.common.columns.second_order.moments import IMPERFECT, FirstOrder, SecondOrderCase, moment_pairs
from checks.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Ec2ColumnCase(SecondOrderCase):
    """The cases with what nominal stiffness and the Norwegian limit need. From `k_a` on these are pairs."""

    by_stiffness: Floats
    k_a: Floats
    E_cd_I_c: Floats
    I_s: Floats


@dataclass(frozen=True, eq=False)
class Ec2Limit(FirstOrder):
    """The annex's slenderness limit, with a pair of each of the two limits that advisories compare."""

    recommended: Floats  # the limit on lambda by (5.13N)
    normalised: Floats  # and by the Norwegian rule


@dataclass(frozen=True, eq=False)
class Ec2Moments:
    """The design moments of the cases. All but `points` are pairs, with the imperfection about that axis."""

    curvature: Floats
    c: Floats
    e_2: Floats
    c_0: Floats
    M_0Ed: Floats
    M_2: Floats
    M_2_other: Floats  # by the simplified method that was not chosen
    M_min: Floats
    points: Floats  # (6, 2, cases): the pairs of moments that act together


def limit(case: Ec2ColumnCase, scale: Floats, annex: Annex) -> Ec2Limit:
    """Return the first-order moments and slenderness limits by 5.8.3.1 and 5.8.4, for the forces times
    `scale`.
    """
    first = case.first_order(scale, phi_non_linear)
    n, phi_ef, ratio = first.n, first.phi_ef, first.r_m
    norwegian_ratio = np.where(np.maximum(first.N, 0) * case.h / 20 > first.M_02, 1.0, ratio)
    recommended = clauses.lambda_lim(n, phi_ef, case.omega, ratio)
    normalised = clauses.lambda_lim_normalised(n, phi_ef, case.omega, norwegian_ratio, case.k_a)
    r_m, lam_lim = {
        "recommended": (ratio, recommended),
        "normalised": (norwegian_ratio, normalised),
        "german": (ratio, clauses.lambda_lim_german(n) + np.zeros_like(ratio)),
    }[annex.slenderness_limit]
    limited = vars(first) | {"r_m": r_m, "lam_lim": lam_lim, "slender": case.lam > lam_lim}
    return Ec2Limit(**limited, recommended=recommended, normalised=normalised)


def design_moments(case: Ec2ColumnCase, first: Ec2Limit, scale: Floats, annex: Annex) -> Ec2Moments:
    """Return the moments with second order. Cases for the general method get their first-order ones alone."""
    thrust = np.maximum(first.N, 0)
    imperfection = thrust * case.e_i
    M_01, M_02 = (moment - imperfection * (1 - IMPERFECT) for moment in (first.M_01, first.M_02))
    M_0Ed = np.where(case.braced, clauses.M_0e(M_01, M_02), M_02)

    K_r, K_phi = clauses.K_r(first.n, case.omega_segment), clauses.K_phi(case.f_ck, case.lam, first.phi_ef)
    curvature, c = clauses.curvature(K_r, K_phi, case.f_yd, case.d), _c(case)
    e_2 = clauses.e_2(curvature, case.l0, c, clauses.K_1(case.lam) if annex.curvature_ramp else 1.0)

    k_2 = clauses.k_2(first.n, case.lam)
    EI = clauses.nominal_stiffness(case.f_ck, k_2, first.phi_ef, case.E_cd_I_c, case.I_s)
    N_B, c_0 = clauses.N_B(EI, case.l0), _c_0(case, first)
    magnified, deflected = clauses.M_2_magnified(M_0Ed, thrust, N_B, c_0), clauses.M_2(thrust, e_2)

    counted = first.slender & (case.by_analysis == 0)
    M_2 = np.where(case.by_stiffness, magnified, deflected) * counted
    M_2_other = np.where(case.by_stiffness, deflected, magnified) * counted
    M_min = clauses.M_min(thrust, case.h)
    points = moment_pairs(case, scale, imperfection, M_0Ed, M_2, M_min)
    own = [0, 1], [0, 1]
    return Ec2Moments(curvature, c, e_2, c_0, M_0Ed[own], M_2[own], M_2_other[own], M_min, points)


def _c(case: Ec2ColumnCase) -> Floats:
    """Return c by 5.8.8.2(4): 10, falling to 8 as the applied moment grows constant and outweighs the
    imperfection.
    """
    lesser, greater = case.ordered_ends()
    constancy = np.clip(2 * lesser / np.maximum(greater, 1e-9) - 1, 0, 1)
    return 10 - 2 * constancy * np.minimum(greater / np.maximum(case.N * case.e_i, 1e-9), 1)


def _c_0(case: Ec2ColumnCase, first: Ec2Limit) -> Floats:
    """Return c_0 by 5.8.7.3(2): 8 for a constant or equivalent moment, rising to 12 for a triangular one in
    sway.
    """
    return np.where(case.braced, 8.0, 12 - 4 * np.clip(first.M_01 / np.maximum(first.M_02, 1e-9), 0, 1))
