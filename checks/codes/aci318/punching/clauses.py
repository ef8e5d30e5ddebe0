"""The clauses for two-way shear, in lb, in and psi."""

from __future__ import annotations

import math

from checks.codes.aci318.materials import PHI_SHEAR, PHI_TENSION, root

ALPHA_S = {"interior": 40, "edge": 30, "corner": 20}  # 22.6.5.3
F_YT_MAX = 60_000  # table 20.2.2.4(a)
F_PC_MIN = 125  # 8.6.2.1
# Table 8.4.2.2.4: up to this share of phi v_c from gravity shear, flexure may take all of the moment.
MORE_BY_FLEXURE = {"edge": 0.75, "corner": 0.5}


def gamma_v(b_1: float, b_2: float) -> float:
    """Return the share of the moment that shear transfers, by (8.4.4.2.2) and (8.4.2.2.2)."""
    return 1 - 1 / (1 + 2 / 3 * math.sqrt(b_1 / b_2))


def v_uv(V_u: float, b_o: float, d: float) -> float:
    """Return the shear stress without moment transfer, 8.4.4.2.1."""
    return V_u / (b_o * d)


def v_c(
    f_c: float, lam: float, lambda_s: float, beta_c: float, alpha_s: float, d: float, b_o: float, most: float
) -> float:
    """Return the concrete's strength by table 22.6.5.2, where `most` is 4. With headed studs it is 3."""
    return min(most, 2 + 4 / beta_c, 2 + alpha_s * d / b_o) * lambda_s * lam * root(f_c)


def v_c_reduced(f_c: float, lam: float, lambda_s: float) -> float:
    """Return the concrete's strength with stirrups, and beyond any shear reinforcement: table 22.6.6.1."""
    return 2 * lambda_s * lam * root(f_c)


def v_c_prestressed(
    f_c: float, lam: float, alpha_s: float, d: float, b_o: float, f_pc: float, V_p: float = 0
) -> float:
    """Return the strength of a prestressed slab, by 22.6.5.5."""
    concrete = min(3.5, 1.5 + alpha_s * d / b_o) * lam * min(math.sqrt(f_c), 70)
    return concrete + 0.3 * min(f_pc, 500) + V_p / (b_o * d)


def v_s(A_v: float, f_yt: float, b_o: float, s: float) -> float:
    """Return the strength from shear reinforcement, by (22.6.7.2) and (22.6.8.2)."""
    return A_v * min(f_yt, F_YT_MAX) / (b_o * s)


def phi_v_n(v_c: float, v_s: float = 0) -> float:
    """Return the design strength, by (22.6.1.2) and (22.6.1.3)."""
    return PHI_SHEAR * (v_c + v_s)


def v_u_max(f_c: float, studs: bool) -> float:
    """Return the greatest stress with shear reinforcement, by table 22.6.6.3."""
    return PHI_SHEAR * (8 if studs else 6) * root(f_c)


def A_s_min(v_uv: float, b_slab: float, b_o: float, alpha_s: float, f_y: float) -> float:
    """Return the minimum top steel within b_slab under a high shear stress, by (8.6.1.2)."""
    return 5 * v_uv * b_slab * b_o / (PHI_SHEAR * alpha_s * f_y)


def phi_M_n(A_s: float, f_y: float, d: float, f_c: float, b_slab: float) -> float:
    """Return the design flexural strength of b_slab, 8.4.2.2.3. A_s must leave it tension-controlled."""
    a = A_s * f_y / (0.85 * f_c * b_slab)
    return PHI_TENSION * A_s * f_y * (d - a / 2)
