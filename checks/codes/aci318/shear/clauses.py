"""The clauses for one-way shear and torsion, in lb, in and psi. sigma is N_u/A_g, positive in compression."""

from __future__ import annotations

import math

from checks.codes.aci318.materials import PHI_SHEAR, PHI_TENSION, root

F_YT_MAX = 60_000  # table 20.2.2.4(a)


def phi_f_yt(f_yt: float) -> float:
    """Return the yield strength of stirrups that counts, times phi."""
    return PHI_SHEAR * min(f_yt, F_YT_MAX)


def v_s_min(f_c: float) -> float:
    """Return the shear stress that the minimum stirrups carry, by table 9.6.3.4."""
    return max(0.75 * math.sqrt(f_c), 50)


def rho_v_min(f_c: float, f_yt: float) -> float:
    """Return A_v,min over b_w s, by table 9.6.3.4."""
    return v_s_min(f_c) / min(f_yt, F_YT_MAX)


def phi_V_c(
    f_c: float, lam: float, lambda_s: float, rho_w: float, b_w: float, d: float, sigma: float = 0
) -> float:
    """Return the concrete's design strength with less than the minimum stirrups, by table 22.5.5.1(c)."""
    v_c = 8 * lambda_s * lam * rho_w ** (1 / 3) * root(f_c) + min(sigma / 6, 0.05 * f_c)
    return PHI_SHEAR * min(max(v_c, 0), 5 * lam * root(f_c)) * b_w * d


def phi_V_c_with_stirrups(
    f_c: float, lam: float, rho_w: float, b_w: float, d: float, sigma: float = 0
) -> float:
    """Return the same with the minimum stirrups: the greater of table 22.5.5.1(a) and (b)."""
    v_c = max(2, 8 * rho_w ** (1 / 3)) * lam * root(f_c) + min(sigma / 6, 0.05 * f_c)
    return PHI_SHEAR * min(max(v_c, 0), 5 * lam * root(f_c)) * b_w * d


def phi_V_s(A_v_per_s: float, phi_f_yt: float, d: float, k_alpha: float = 1) -> float:
    """Return the stirrups' design strength, by (22.5.8.5.3). k_alpha is sin α + cos α of inclined ones."""
    return A_v_per_s * phi_f_yt * d * k_alpha


def phi_V_n_max(phi_V_c: float, f_c: float, b_w: float, d: float) -> float:
    """Return the limit that the section's size sets, by (22.5.1.2)."""
    return phi_V_c + PHI_SHEAR * 8 * root(f_c) * b_w * d


def V_u_without_stirrups(f_c: float, lam: float, b_w: float, d: float) -> float:
    """Return the shear above which a beam needs the minimum stirrups, by 9.6.3.1."""
    return PHI_SHEAR * lam * root(f_c) * b_w * d


def s_max(d: float, heavily_loaded: bool) -> float:
    """Return the greatest spacing of stirrups along a beam, by table 9.7.6.2.2."""
    return min(d / 4, 12) if heavily_loaded else min(d / 2, 24)


def phi_T_th(f_c: float, lam: float, A_cp: float, p_cp: float) -> float:
    """Return the torsion that may be neglected, by 22.7.1.1 and table 22.7.4.1(a)."""
    return PHI_SHEAR * lam * root(f_c) * A_cp**2 / p_cp


def phi_T_n_max(f_c: float, lam: float, A_oh: float, p_h: float) -> float:
    """Return the limit that the section's size sets on torsion alone, by (22.7.7.1a)."""
    return PHI_SHEAR * (2 * lam + 8) * root(f_c) * 1.7 * A_oh**2 / p_h


def A_l_min(f_c: float, A_cp: float, A_t_per_s: float, b_w: float, p_h: float, f_y: float) -> float:
    """Return the minimum longitudinal steel for torsion, by 9.6.4.3, with stirrups of the same grade."""
    return 5 * math.sqrt(f_c) * A_cp / f_y - max(A_t_per_s, 25 * b_w / f_y) * p_h


def phi_A_l_f_y(
    T_u: float, f_c: float, A_cp: float, A_oh: float, p_h: float, b_w: float, f_y: float
) -> float:
    """Return the force that the longitudinal steel for torsion would give in flexure, by (22.7.6.1b)."""
    A_t_per_s = T_u / (PHI_SHEAR * 1.7 * A_oh * f_y)
    A_l = max(A_t_per_s * p_h, A_l_min(f_c, A_cp, A_t_per_s, b_w, p_h, f_y))
    return PHI_TENSION * A_l * f_y


def phi_V_n_wall(f_c: float, lam: float, b_w: float, d: float, sigma: float = 0) -> float:
    """Return the concrete's share in a wall's plane: (11.5.4.3) at its least, or (11.5.4.4) in tension."""
    alpha_c = 2 * max(1 + min(sigma, 0) / 500, 0)
    return PHI_SHEAR * alpha_c * lam * root(f_c) * b_w * d


def phi_V_n_max_wall(f_c: float, b_w: float, d: float) -> float:
    """Return the limit on the shear in a wall's plane, by 11.5.4.2."""
    return PHI_SHEAR * 8 * root(f_c) * b_w * d
