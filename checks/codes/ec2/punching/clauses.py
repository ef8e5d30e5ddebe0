"""The formulas of 6.4 and 9.4.3, in N, mm and MPa."""

from __future__ import annotations

import math

import numpy as np

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.materials import f_cd_shear, f_ctd, f_ctk_005, f_yd
from checks.core.formula import Value

RHO_L_MAX = 0.02  # 6.4.4(1)
OPENING_REACH = 6.0  # 6.4.2(3), times d
CONCRETE_SHARE = 0.75  # (6.52)
COARSE_AGGREGATE = 16.0  # mm: with finer aggregate, the Norwegian annex lowers C_Rd,c
_MIN_RESISTANCE = 1e-6  # MPa: keeps a slab in heavy tension from a resistance of zero or less


def size_factor(d: float) -> float:
    """Return the size factor k, by 6.4.4(1)."""
    return min(1 + math.sqrt(200 / d), 2.0)


def rho_l_cap(f_ck: float, f_yk: float, annex: Annex) -> float:
    """Return the maximum ratio of tension steel that counts, by 6.4.4(1)."""
    national = annex.rho_l_cap_factor * f_cd_shear(f_ck, annex) / f_yd(f_yk, annex)
    return min(RHO_L_MAX, national or RHO_L_MAX)


def v_min(d: float, f_ck: float, annex: Annex) -> float:
    """Return the minimum shear resistance, by (6.3N)."""
    k, factor = size_factor(d), annex.v_min_factor
    if annex.v_min_factor_deep != factor and d > 600:
        factor += min((d - 600) / 200, 1.0) * (annex.v_min_factor_deep - factor)
    return factor * k**1.5 * math.sqrt(f_ck)


def v_Rd_c(C_Rd_c: float, d: float, rho_l: float, f_ck: float, annex: Annex, sigma_cp: float = 0.0) -> float:
    """Return the resistance without shear reinforcement, by (6.47). Compression is positive."""
    k = size_factor(d)
    unstressed = max(C_Rd_c * k * (100 * rho_l * f_ck) ** (1 / 3), v_min(d, f_ck, annex))
    return (
        max(unstressed + prestress_term(sigma_cp, f_ck, annex), _MIN_RESISTANCE) if sigma_cp else unstressed
    )


def C_Rd_c(C: float, gamma_c: float) -> float:
    """Return the coefficient of (6.47), from the annex's value C before the partial factor."""
    return C / gamma_c


def C_Rd_c_small_column(C: float, gamma_c: float, u0: float, d: float) -> float:
    """Return the coefficient of (6.47) at an interior column, as the German annex lowers it."""
    return C / gamma_c * min(0.1 * u0 / d + 0.6, 1.0)


def mean_steel_ratio(rho_ly: float, rho_lz: float, rho_max: float) -> float:
    """Return rho_l from the ratios of both directions, by 6.4.4(1)."""
    return min(math.sqrt(rho_ly * rho_lz), rho_max)


def rho_l_for(v: float, C_Rd_c: float, d: float, f_ck: float, annex: Annex) -> float:
    """Return the steel ratio at which (6.47) gives the stress v, or 0 where v_min is enough."""
    return 0.0 if v <= v_min(d, f_ck, annex) else (v / (C_Rd_c * size_factor(d))) ** 3 / (100 * f_ck)


def prestress_term(sigma_cp: float, f_ck: float, annex: Annex) -> float:
    """Return k1 sigma_cp of (6.47), with the limit of 6.2.2(1). Compression is positive."""
    k1 = annex.k1_compression if sigma_cp >= 0 else annex.k1_tension
    return k1 * min(sigma_cp, 0.2 * f_cd_shear(f_ck, annex))


def nu(f_ck: float, annex: Annex) -> float:
    """Return the strength reduction factor for concrete cracked in shear, by (6.6N) or (11.6.6N)."""
    if annex.nu_rule == "lightweight":
        return 0.5 * (1 - f_ck / 250)
    return max(0.7 - f_ck / 200, 0.45) if annex.nu_rule == "danish" else 0.6 * (1 - f_ck / 250)


def v_Rd_max(f_ck: float, annex: Annex) -> float:
    """Return the crushing limit at the face of the column, by 6.4.5(3)."""
    f_cd = f_cd_shear(f_ck, annex)
    return annex.v_Rd_max_factor * nu(f_ck, annex) * f_cd


def v_Rd_max_capped(
    f_ck: float, v_Rd_c: float, u1: float, u0: float, annex: Annex, beta: float = 1.0
) -> float:
    """Return the crushing limit with the cap of the Swedish annex or, with beta, of the Norwegian one."""
    return min(v_Rd_max(f_ck, annex), annex.v_Rd_max_cap * v_Rd_c * u1 / (beta * u0))


def v_Rd_max_german(v_Rd_c: float, annex: Annex, v_prestress: float = 0.0) -> float:
    """Return the German maximum resistance on u1, in which no compression from prestress counts."""
    return annex.v_Rd_max_cap * max(v_Rd_c - v_prestress, 0.0)


def u_out(beta: float, V_Ed: float, v_Rd_c: float, d: float, V_pd: float = 0.0) -> float:
    """Return the perimeter that needs no shear reinforcement, by (6.54)."""
    return (beta * V_Ed - V_pd) / (v_Rd_c * d)


def f_ywd_ef(d: float, f_ywk: float, annex: Annex) -> float:
    """Return the effective design strength of the shear reinforcement, by 6.4.5(1)."""
    f_ywd = f_ywk / annex.gamma_s
    return min(250 + 0.25 * d, f_ywd)


def v_Rd_s(d_over_s_r: float, A_sw_sin_alpha: float, f_ywd_ef: float, u1: float, d: float) -> float:
    """Return the term for the shear reinforcement in (6.52)."""
    return 1.5 * d_over_s_r * A_sw_sin_alpha * f_ywd_ef / (u1 * d)


def v_Rd_cs(v_c: float, d_over_s_r: float, A_sw: float, f_ywd_ef: float, u1: float, d: float) -> float:
    """Return the resistance by (6.52), where v_c is the concrete's term and A_sw includes sin α."""
    return v_c + v_Rd_s(d_over_s_r, A_sw, f_ywd_ef, u1, d)


def v_c(v_Rd_c: float, share: float) -> float:
    """Return the concrete's term in (6.52)."""
    return share * v_Rd_c


def A_sw_per_s_r(v_Ed: float, v_c: float, f_ywd_ef: float, u1: float) -> float:
    """Return the area of vertical legs in a ring over the rings' spacing that (6.52) requires, in mm²/mm."""
    return max(v_Ed - v_c, 0.0) * u1 / (1.5 * f_ywd_ef)


def A_sw_min(f_ck: float, f_yk: float, s_r: float, s_t: float, alpha: float = math.pi / 2) -> float:
    """Return the minimum area of one leg, by (9.11). alpha is in radians."""
    return 0.08 * math.sqrt(f_ck) * s_r * s_t / (f_yk * (1.5 * math.sin(alpha) + math.cos(alpha)))


def r_cont(d: float, l1: float, l2: float) -> float:
    """Return the radius of the control section at a rectangular head with l1 <= l2, by (6.34) and (6.35)."""
    return 2 * d + min(0.56 * math.sqrt(l1 * l2), 0.69 * l1)


def uncounted_in_germany(d: float, b: float, a: float) -> float:
    """Return the length of a long support's perimeter (b <= a) that figure NA.6.12.1 leaves out."""
    b1 = min(b, 3 * d)
    return 2 * (a + b) - 2 * (b1 + min(a, 2 * b, 6 * d - b1))


def moment_share(c1: float, c2: float) -> float:
    """Return k of table 6.1, the share of a moment that shear carries. c1 lies along the eccentricity."""
    return float(np.interp(c1 / c2, (0.5, 1.0, 2.0, 3.0), (0.45, 0.6, 0.7, 0.8)))


def bond_diameters(f_ck: float, f_yk: float, annex: Annex) -> float:
    """Return l_b,rqd of (8.3) over the bar's diameter, at f_yd in good bond."""
    return f_yd(f_yk, annex) / (4 * 2.25 * f_ctd(f_ctk_005(min(f_ck, 60)), annex))


def beta_eccentric(
    k_1: float, e_1: float, W1_1: float, k_2: float, e_2: float, W1_2: float, u1: float
) -> float:
    """Return beta by (6.39), with the terms of both directions added as vectors."""
    return 1 + math.hypot(k_1 * e_1 * u1 / W1_1, k_2 * e_2 * u1 / W1_2)


def beta_biaxial(
    k_1: float,
    e_1: float,
    W1_1: float,
    k_2: float,
    e_2: float,
    W1_2: float,
    u1: float,
    b_1: float,
    b_2: float,
) -> float:
    """Return beta of an interior rectangular column by (6.43), but no less than (6.39) gives either way."""
    # e_y goes with b_z: each eccentricity is over the perimeter's width across it.
    return 1 + max(1.8 * math.hypot(e_1 / b_2, e_2 / b_1), k_1 * e_1 * u1 / W1_1, k_2 * e_2 * u1 / W1_2)


def beta_edge(u1: float, u1_reduced: float, k_2: float, e_2: float, W1_2: float) -> float:
    """Return beta of an edge column whose eccentricity points inwards, by (6.44)."""
    return u1 / u1_reduced + k_2 * u1 * e_2 / W1_2


def beta_corner(u1: float, u1_reduced: float) -> float:
    """Return beta of a corner column whose eccentricity points inwards, by (6.46)."""
    return u1 / u1_reduced


def V_Ed_red(V_Ed: Value, A_1: Value, A_soil: float) -> Value:
    """Return the force less the soil's reaction within a perimeter that encloses A_1, by (6.48)."""
    return V_Ed * np.maximum(1 - A_1 / A_soil, 0.0)


def v_Ed_base(
    V_Ed_red: Value,
    u1: Value,
    d: float,
    k_1: float,
    M_1: Value,
    W_1: Value,
    k_2: float,
    M_2: Value,
    W_2: Value,
) -> Value:
    """Return the stress round an eccentrically loaded column base, by (6.51) with both moments."""
    return (V_Ed_red / u1 + np.hypot(k_1 * M_1 / W_1, k_2 * M_2 / W_2)) / d


def v_Rd_base(v_Rd_c: float, d: float, a: float) -> float:
    """Return the resistance of a column base on the perimeter at a distance a, by (6.50)."""
    return v_Rd_c * 2 * d / a


def eccentricity(M_Ed: float, V_Ed: float, e_c: float = 0.0) -> float:
    """Return the load's distance from a point that lies e_c from the column's centre."""
    return abs(M_Ed / V_Ed - e_c)


def u0_interior(c_1: float, c_2: float) -> float:
    """Return u0 of a rectangular interior column, by 6.4.5(3)."""
    return 2 * (c_1 + c_2)


def u0_edge(c_1: float, c_2: float, d: float) -> float:
    """Return u0 of an edge column whose side c_2 lies along the edge, by 6.4.5(3)."""
    return c_2 + min(3 * d, 2 * c_1)


def u0_corner(c_1: float, c_2: float, d: float) -> float:
    """Return u0 of a corner column, by 6.4.5(3)."""
    return min(3 * d, c_1 + c_2)


def interpolation_factor(a_edge: float, d: float) -> float:
    """Return 0 for an overhang of up to d, 1 for one of 2d or more, and a linear value between them."""
    return min(max(a_edge / d - 1, 0.0), 1.0)


def u0_between_two(w: float, u_a: float, u_b: float) -> float:
    """Return u0 by linear interpolation, from u_a where w is 0 to u_b where it is 1."""
    return (1 - w) * u_a + w * u_b


def u0_between_four(w_1: float, w_2: float, u_a: float, u_b: float, u_c: float, u_d: float) -> float:
    """Return u0 by linear interpolation for each of two edges."""
    return (1 - w_1) * ((1 - w_2) * u_a + w_2 * u_b) + w_1 * ((1 - w_2) * u_c + w_2 * u_d)


def both_factors(w_1: float, w_2: float) -> float:
    """Return the weight of the interior column in the interpolation for two edges."""
    return w_1 * w_2


def beta_at_face(beta_edge: float, beta_interior: float, w: float) -> float:
    """Return beta for (6.53): that of an edge column, tending to an interior one's as slab surrounds it."""
    return (1 - w) * beta_edge + w * beta_interior


def M_t_max(b_e: float, d: float, f_ck: float) -> float:
    """Return the greatest moment in Nmm that a flat slab passes to an edge or corner column, by I.1.2(5)."""
    return 0.17 * b_e * d**2 * f_ck
