"""The clauses for development and splices, in lb, in and psi."""

from __future__ import annotations

from checks.codes.aci318.materials import root

L_D_MIN, L_DH_MIN, L_DC_MIN, LAP_MIN, INTO_SUPPORT = 12.0, 6.0, 8.0, 12.0, 6.0
CLASS_B = 1.3  # table 25.5.2.1
# Diameters between those of successive sizes, so that a rounded one falls on the right side.
UP_TO_5, UP_TO_6, UP_TO_8, UP_TO_10, UP_TO_11 = 0.68, 0.81, 1.06, 1.34, 1.55
BUNDLE_FACTORS = {3: 1.2, 4: 1.33}  # 25.6.1.5


def psi_g(f_y: float) -> float:
    """Return the factor for the grade, by table 25.4.2.5. Grade 420 counts as Grade 60."""
    return 1.0 if f_y <= 61_000 else 1.15 if f_y <= 81_000 else 1.3


def psi_c(f_c: float) -> float:
    """Return the factor for the concrete's strength on hooks and heads, by table 25.4.3.2."""
    return min(f_c / 15_000 + 0.6, 1)


def K_tr(A_tr: float, s: float, n: int) -> float:
    """Return the transverse reinforcement index, by (25.4.2.4b)."""
    return 40 * A_tr / (s * n)


def l_d(
    f_y: float,
    f_c: float,
    d_b: float,
    c_b: float,
    K_tr: float = 0,
    lam: float = 1,
    psi_t: float = 1,
    psi_e: float = 1,
) -> float:
    """Return the development length in tension before its minimum, by (25.4.2.4a)."""
    psi_s = 0.8 if d_b <= UP_TO_6 else 1.0
    factors = min(psi_t * psi_e, 1.7) * psi_s * psi_g(f_y)
    return 3 / 40 * f_y / (lam * root(f_c)) * factors / min((c_b + K_tr) / d_b, 2.5) * d_b


def l_dh(
    f_y: float, f_c: float, d_b: float, psi_r: float, psi_o: float, lam: float = 1, psi_e: float = 1
) -> float:
    """Return the development length of a standard hook, by 25.4.3.1."""
    return max(
        f_y * psi_e * psi_r * psi_o * psi_c(f_c) / (55 * lam * root(f_c)) * d_b**1.5, 8 * d_b, L_DH_MIN
    )


def l_dt(f_y: float, f_c: float, d_b: float, psi_p: float, psi_o: float, psi_e: float = 1) -> float:
    """Return the development length of a headed bar, by 25.4.4.2."""
    return max(f_y * psi_e * psi_p * psi_o * psi_c(f_c) / (75 * root(f_c)) * d_b**1.5, 8 * d_b, L_DH_MIN)


def l_dc(f_y: float, f_c: float, d_b: float, lam: float = 1) -> float:
    """Return the development length in compression before its minimum, by 25.4.9.2."""
    return max(f_y / (50 * lam * root(f_c)), 0.0003 * f_y) * d_b


def l_sc(f_y: float, f_c: float, d_b: float) -> float:
    """Return the length of a lap splice in compression, by 25.5.5.1."""
    length = max(0.0005 * f_y * d_b if f_y <= 60_000 else (0.0009 * f_y - 24) * d_b, LAP_MIN)
    return length * 4 / 3 if f_c < 3000 else length


def bend_diameter(d_b: float, tie: bool) -> float:
    """Return the minimum inside diameter of a bend, by tables 25.3.1 and 25.3.2."""
    if tie and d_b <= UP_TO_5:
        return 4 * d_b
    return 6 * d_b if d_b <= UP_TO_8 else 8 * d_b if d_b <= UP_TO_11 else 10 * d_b


def extension(d_b: float, angle: int, tie: bool) -> float:
    """Return the straight extension after a standard hook of 90, 135 or 180°, by the same tables."""
    if angle == 180:
        return max(4 * d_b, 2.5)
    return max(6 * d_b, 3) if tie and (angle == 135 or d_b <= UP_TO_5) else 12 * d_b
