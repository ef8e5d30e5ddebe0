"""The formulas of 6.2 that are not those of the truss, in N, mm and MPa. Compression is positive."""

from __future__ import annotations

import math

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.punching import clauses as punching


def V_Rd_c(
    C_Rd_c: float,
    k: float,
    rho_l: float,
    f_ck: float,
    v_min: float,
    k_1: float,
    sigma_cp: float,
    b_w: float,
    d: float,
) -> float:
    """Return the resistance without shear reinforcement, by (6.2a) and (6.2b)."""
    return max(max(C_Rd_c * k * (100 * rho_l * f_ck) ** (1 / 3), v_min) + k_1 * sigma_cp, 0.0) * b_w * d


def V_Ed_max(b_w: float, d: float, nu: float, f_cd: float) -> float:
    """Return the limit on the shear in a member without shear reinforcement, by (6.5)."""
    return 0.5 * b_w * d * nu * f_cd


def nu(f_ck: float, annex: Annex, german: float) -> float:
    """Return the strength reduction factor by (6.6N), or the German annex's, which starts from `german`."""
    if annex.shear_strut_rule == "german" and annex.nu_rule != "lightweight":
        return german * min(1.1 - f_ck / 500, 1.0)
    return punching.nu(f_ck, annex)


def lever_arm_german(d: float, c_v: float) -> float:
    """Return the inner lever arm by the German annex to 6.2.3(1). c_v covers the compression bars."""
    return min(0.9 * d, max(d - 2 * c_v, d - c_v - 30))


def cot_theta_german(V_Ed: float, b_w: float, z: float, f_ck: float, sigma_cp: float, f_cd: float) -> float:
    """Return the greatest cot θ by (6.7aDE) and (6.7bDE), before the limit of 3."""
    V_Rd_cc = 0.24 * f_ck ** (1 / 3) * (1 - 1.2 * sigma_cp / f_cd) * b_w * z
    return (1.2 + 1.4 * sigma_cp / f_cd) / (1 - V_Rd_cc / V_Ed) if V_Ed > V_Rd_cc else math.inf
