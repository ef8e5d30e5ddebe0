"""The formulas of 7.3.5, in N, mm and MPa: a slab's rotation psi, and the resistances that follow from it."""

from __future__ import annotations

import math
from enum import StrEnum

from checks.common.punching.criterion import shear_stress
from checks.section.laws import E_S

F_BD_LEGS = 3.0  # MPa: the bond strength of the legs in (7.3-65)


class Strip(StrEnum):
    """The support strip that a moment is for, by the column's position and the direction of the bars."""

    INNER = "inner column"
    ALONG_EDGE = "along the edge"
    ACROSS_EDGE = "across the edge"
    CORNER = "corner column"


def k_e(e_u: float, b_u: float) -> float:
    """Return the coefficient of eccentricity, by (7.3-59)."""
    return 1 / beta(e_u, b_u)


def beta(e_u: float, b_u: float) -> float:
    """Return the eccentricity factor, which is the inverse of k_e."""
    return 1 + e_u / b_u


def k_dg(d_g: float) -> float:
    """Return the factor for the aggregate size, by (7.3-62)."""
    return max(32 / (16 + d_g), 0.75)


def k_psi(k_dg: float, psi: float, d: float) -> float:
    """Return the factor for the slab's rotation, by (7.3-63)."""
    return min(1 / (1.5 + 0.9 * k_dg * psi * d), 0.6)


def v_Rd_c(k_psi: float, f_ck: float, gamma_c: float) -> float:
    """Return the resistance of the concrete by (7.3-61), over b_0 d_v."""
    return k_psi * math.sqrt(f_ck) / gamma_c


def V_Rd_c(v_Rd_c: float, u1: float, d: float, k_e: float) -> float:
    """Return the resistance of the concrete as a force, by (7.3-61)."""
    return v_Rd_c * k_e * u1 * d


def v_Rd_cs(v_Rd_c: float, A_sw: float, sigma_swd: float, u1: float, d: float) -> float:
    """Return the resistance with shear reinforcement by (7.3-60), over b_0 d_v."""
    return v_Rd_c + shear_stress(A_sw * sigma_swd, u1, d)


def A_sw_min(v_Ed: float, u1: float, d: float, f_ywd: float) -> float:
    """Return the shear reinforcement that carries half of the force at yield, by 7.3.5.3."""
    return 0.5 * v_Ed * u1 * d / f_ywd


def sigma_swd(psi: float, alpha: float, d: float, phi_w: float, f_ywd: float) -> float:
    """Return the stress in the shear reinforcement, by (7.3-65). alpha is in radians."""
    sin, cos = math.sin(alpha), math.cos(alpha)
    return min(E_S * psi / 6 * (sin + cos) * (sin + F_BD_LEGS / f_ywd * d / phi_w), f_ywd)


def v_Rd_max(k_sys: float, k_psi: float, f_ck: float, gamma_c: float) -> float:
    """Return the maximum resistance by (7.3-69), over b_0 d_v."""
    return min(k_sys * k_psi, 1) * math.sqrt(f_ck) / gamma_c


def psi(r_s: float, d: float, f_yd: float, m_Ed_over_m_Rd: float = 1.0) -> float:
    """Return the slab's rotation in radians by (7.3-75), or with a ratio of 1 by (7.3-70)."""
    return 1.5 * r_s / d * f_yd / E_S * math.pow(m_Ed_over_m_Rd, 1.5)


def m_Ed(V_Ed: float, e_u: float, b_s: float, strip: Strip) -> float:
    """Return the mean moment per unit width in a support strip, by (7.3-71) to (7.3-74)."""
    halved = strip in (Strip.INNER, Strip.ALONG_EDGE)
    minimum = {Strip.ALONG_EDGE: 1 / 4, Strip.CORNER: 1 / 2}.get(strip, 0.0)
    return V_Ed * max(1 / 8 + e_u / (2 * b_s if halved else b_s), minimum)


def b_s(r_s_mean: float, L_min: float) -> float:
    """Return the width of the support strip by (7.3-76), from the geometric mean of both r_s."""
    return min(1.5 * r_s_mean, L_min)


def m_Rd(rho: float, d: float, f_yd: float, f_cd: float) -> float:
    """Return the bending resistance per unit width, with a plastic stress block."""
    omega = min(rho * f_yd / f_cd, 1.0)
    return omega * (1 - omega / 2) * f_cd * d**2
