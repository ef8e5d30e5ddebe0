"""The formulas of EN 1994-1-1:2004 for composite columns, in its own symbols and in N, mm and MPa."""

from __future__ import annotations

import math
from typing import NamedTuple

from checks.common.composite.inputs import CompositeType

E_A = 210_000.0  # MPa; 3.2(2) allows it for the bars too
F_CK_RANGE = (20.0, 50.0)  # MPa, 6.7.1(2)
F_Y_RANGE = (235.0, 460.0)  # MPa, 6.7.1(2)
DELTA_RANGE = (0.2, 0.9)  # 6.7.1(4)
LAMBDA_MAX = 2.0  # (6.28)
ASPECT_RANGE = (0.2, 5.0)  # 6.7.3.1(4), of depth over width
RHO_S_MIN = 0.003  # 6.7.5.2(1)
RHO_S_MAX = 0.06  # 6.7.3.1(3)
C_Z_MAX, C_Y_MAX = 0.3, 0.4  # (6.29), as shares of the steel's depth and width
ALPHA_CR_FIRST_ORDER = 10.0  # 5.2.1(3)
MU_FRICTION = 0.5  # 6.7.4.2(4), unpainted steel
TAU_RD = {  # MPa, table 6.6
    CompositeType.ROUND_TUBE: 0.55,
    CompositeType.BOX_TUBE: 0.40,
    CompositeType.ENCASED: 0.30,
    CompositeType.PARTLY_ENCASED: 0.20,
}


class BucklingCurve(NamedTuple):
    """A buckling curve of table 6.5, with its imperfection factor and its bow imperfection."""

    name: str
    alpha: float
    bow: float  # the length over e_0


_A, _B, _C = BucklingCurve("a", 0.21, 300.0), BucklingCurve("b", 0.34, 200.0), BucklingCurve("c", 0.49, 150.0)
I_SECTION_CURVES = _B, _C  # table 6.5: about the steel's strong axis, then its weak one


def tube_curve(rho_s: float) -> BucklingCurve:
    """Return the buckling curve of a filled tube with a reinforcement ratio rho_s, by table 6.5."""
    return _A if rho_s <= 0.03 else _B


def f_y_at(f_y: float, t: float) -> float:
    """Return the yield strength of a plate t thick, lower from 40 to 80 mm, by EN 1993-1-1 table 3.1."""
    return f_y if t <= 40 else f_y - (20 if f_y <= 355 else 30)


def kappa(kind: CompositeType) -> float:
    """Return the factor on f_cd, by 6.7.3.2(1) and (2)."""
    return 1.0 if kind.filled else 0.85


def f_d(f_k: float, gamma: float) -> float:
    """Return a design strength, by 2.4.1.2."""
    return f_k / gamma


def N_t_Rd(A_a: float, f_yd: float, A_s: float, f_sd: float) -> float:
    """Return the resistance of the steel and the bars in tension, as a positive force."""
    return A_a * f_yd + A_s * f_sd


def N_pm_Rd(kind: CompositeType, A_c: float, f_cd: float) -> float:
    """Return the resistance of the concrete alone, which is point C of figure 6.19."""
    return kappa(kind) * A_c * f_cd


def N_pl(
    kind: CompositeType, A_a: float, f_yd: float, A_c: float, f_cd: float, A_s: float, f_sd: float
) -> float:
    """Return the plastic resistance to compression by (6.30). Characteristic strengths give N_pl,Rk."""
    return A_a * f_yd + kappa(kind) * A_c * f_cd + A_s * f_sd


def delta(A_a: float, f_yd: float, N_pl_Rd: float) -> float:
    """Return the steel contribution ratio, by (6.38)."""
    return A_a * f_yd / N_pl_Rd


def N_b_Rd(chi_y: float, chi_z: float, N_pl_Rd: float) -> float:
    """Return the buckling resistance under a centric load, by (6.44)."""
    return min(chi_y, chi_z) * N_pl_Rd


def mu_d(N_Ed: float, N_pl_Rd: float, N_pm_Rd: float, N_t_Rd: float) -> float:
    """Return the polygon's moment at N_Ed over M_pl,Rd.

    It is limited to 1, since 6.7.3.6(2) allows more only where the moment comes from N_Ed itself.
    """
    if N_Ed < 0:
        return max(0.0, 1 + N_Ed / N_t_Rd)
    return max(0.0, min(1.0, (N_pl_Rd - N_Ed) / (N_pl_Rd - N_pm_Rd)))


def M_Ed(k_end: float, M_1: float, k_bow: float, N_Ed: float, e_0: float) -> float:
    """Return the design moment from the greater end moment M_1 and the bow, by 6.7.3.4."""
    from_bow = k_bow * N_Ed * e_0
    return k_end * M_1 + from_bow if M_1 else from_bow


def M_Rd(alpha_M: float, mu_d: float, M_pl_Rd: float) -> float:
    """Return the moment resistance at N_Ed, by (6.45)."""
    return alpha_M * mu_d * M_pl_Rd


def V_L_Ed(N_Ed: float, delta: float) -> float:
    """Return the share of concrete and bars in a load that enters by the steel, by 6.7.4.2."""
    return N_Ed * (1 - delta)


def wall_limit(kind: CompositeType, f_y: float) -> float:
    """Return the maximum of d/t, h/t or b/t_f without local buckling, by table 6.3."""
    if kind is CompositeType.ROUND_TUBE:
        return 90 * 235 / f_y
    return (52 if kind is CompositeType.BOX_TUBE else 44) * math.sqrt(235 / f_y)


def minimum_cover(b: float) -> float:
    """Return the minimum cover to a fully encased flange b wide, by 6.7.5.1(2)."""
    return max(40.0, b / 6)


def eta(lam: float, e_over_d: float) -> tuple[float, float]:
    """Return the confinement factors eta_a and eta_c of a round tube, by (6.34) to (6.37)."""
    if lam > 0.5 or e_over_d >= 0.1:
        return 1.0, 0.0
    eta_a0, eta_c0 = min(1.0, 0.25 * (3 + 2 * lam)), max(0.0, 4.9 - 18.5 * lam + 17 * lam**2)
    return eta_a0 + (1 - eta_a0) * 10 * e_over_d, eta_c0 * (1 - 10 * e_over_d)


def E_c_eff(E_cm: float, phi_ef: float) -> float:
    """Return the concrete's modulus after creep, by (6.41). phi_ef is phi_t times N_G,Ed/N_Ed."""
    return E_cm / (1 + phi_ef)


def EI_eff(I_as: float, E_c: float, I_c: float) -> float:
    """Return the effective flexural stiffness for the relative slenderness, by (6.40)."""
    return E_A * I_as + 0.6 * E_c * I_c


def EI_eff_II(I_as: float, E_c: float, I_c: float) -> float:
    """Return the effective flexural stiffness for second-order analysis, by (6.42)."""
    return 0.9 * (E_A * I_as + 0.5 * E_c * I_c)


def N_cr(EI: float, length: float) -> float:
    """Return the elastic critical force of 6.7.3.3(2)."""
    return math.pi**2 * EI / length**2


def relative_slenderness(N_pl_Rk: float, N_cr: float) -> float:
    """Return the relative slenderness, by (6.39)."""
    return math.sqrt(N_pl_Rk / N_cr)


def chi(lam: float, alpha: float) -> float:
    """Return the reduction factor for buckling, by EN 1993-1-1 (6.49)."""
    Phi = 0.5 * (1 + alpha * (lam - 0.2) + lam**2)
    return min(1.0, 1 / (Phi + math.sqrt(Phi**2 - lam**2)))


def beta(r: float) -> float:
    """Return the equivalent moment factor for end moments in the ratio r, by table 6.4."""
    return max(0.44, 0.66 + 0.44 * r)


def k(beta: float, N_Ed: float, N_cr_eff: float) -> float:
    """Return the factor for second-order effects, by (6.43), or 1 where 6.7.3.4(3) lets them be left out."""
    if N_Ed * ALPHA_CR_FIRST_ORDER <= N_cr_eff:
        return 1.0
    return max(1.0, beta / (1 - N_Ed / N_cr_eff)) if N_Ed < N_cr_eff else math.inf


def alpha_M(f_y: float) -> float:
    """Return the factor on the plastic moment resistance, by 6.7.3.6(1)."""
    return 0.9 if f_y <= 355 else 0.8


def L_E(d: float, L: float) -> float:
    """Return the length over which load is introduced, by 6.7.4.2(2)."""
    return min(2 * d, L / 3)


def beta_c(c_z: float) -> float:
    """Return the factor on the bond strength for a cover c_z, by (6.49)."""
    return min(2.5, 1 + 0.02 * (c_z - 40))


def P_Rd_shank(d: float, f_u: float, gamma_V: float) -> float:
    """Return the shear resistance of a stud's shank, by (6.18)."""
    return 0.8 * f_u * math.pi * d**2 / 4 / gamma_V


def P_Rd_concrete(d: float, f_ck: float, E_cm: float, gamma_V: float) -> float:
    """Return the resistance of the concrete at a stud that is at least four diameters high, by (6.19)."""
    return 0.29 * d**2 * math.sqrt(f_ck * E_cm) / gamma_V


def P_Rd(d: float, f_u: float, f_ck: float, E_cm: float, gamma_V: float) -> float:
    """Return the shear resistance of a headed stud, by 6.6.3.1(1)."""
    return min(P_Rd_shank(d, f_u, gamma_V), P_Rd_concrete(d, f_ck, E_cm, gamma_V))


def studs_per_row(clear: float) -> int | None:
    """Return the fewest studs in a row that raise friction on flanges `clear` apart, by figure 6.21.

    It is None where the flanges are too far apart for friction to count.
    """
    return next((count for count, most in ((1, 300), (2, 400), (3, 600)) if clear <= most), None)


def studs_without_friction(V_L: float, P_Rd: float) -> int:
    """Return the number of studs that carry V_L by themselves."""
    return math.ceil(V_L / P_Rd)


def studs_on_web(V_L: float, P_Rd: float, per_row: int) -> int:
    """Return the number of studs in whole rows on both sides of a web, with friction, by 6.7.4.2(4)."""
    return 2 * per_row * math.ceil(V_L / (2 * (per_row + MU_FRICTION) * P_Rd))


def V_Rd_casing(c_y: float, f_ck: float, f_cd: float, L_E: float, cot_theta: float) -> float:
    """Return the resistance of the four struts from the studs into the casing, after EN 1992-1-1 (6.9)."""
    return 4 * c_y * 0.6 * (1 - f_ck / 250) * 0.85 * f_cd * L_E / (cot_theta + 1 / cot_theta)


def links_for_casing(V: float, f_sd: float, L_E: float, cot_theta: float) -> float:
    """Return A_sw/s of one leg of the links in the casing, in mm²/mm, after EN 1992-1-1 (6.8)."""
    return V / (4 * f_sd * L_E * cot_theta)
