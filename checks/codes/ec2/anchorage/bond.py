"""The formulas for bond strength and for anchorage and lap lengths, by 8.4, 8.5 and 8.7. In mm and MPa."""

from __future__ import annotations

import math

from checks.common.anchorage.clauses import ANGLE_TOLERANCE
from checks.common.anchorage.inputs import Bond, Confinement

F_CK_MAX_BOND = 60.0  # MPa, 8.4.2(2)
HOOK_ANGLE = 135.0  # degrees, figure 8.5
ALPHA_WELDED = 0.7  # table 8.2, alpha_4
K = {Confinement.CORNER: 0.1, Confinement.OUTSIDE: 0.05, Confinement.INSIDE: 0.0}  # figure 8.4


def eta_1(bond: Bond) -> float:
    """Return the factor for the bond conditions, by 8.4.2(2)."""
    return 1.0 if bond is Bond.GOOD else 0.7


def eta_2(phi: float) -> float:
    """Return the factor for the bar's diameter, by 8.4.2(2)."""
    return 1.0 if phi <= 32 else max(132 - phi, 1) / 100


def f_bd(eta_1: float, eta_2: float, f_ctd: float) -> float:
    """Return the design bond strength, by (8.2)."""
    return 2.25 * eta_1 * eta_2 * f_ctd


def f_bd_plain(eta_1: float, eta_2: float, f_ctd: float) -> float:
    """Return the design bond strength of a plain bar, by fib Bulletin 43: (8.2) with 1.0 for 2.25."""
    return eta_1 * eta_2 * f_ctd


def l_b_rqd(phi: float, sigma_sd: float, f_bd: float) -> float:
    """Return the basic required anchorage length, by (8.3)."""
    return phi / 4 * sigma_sd / f_bd


def l_b_min(l_b_rqd: float, phi: float, compression: bool = False) -> float:
    """Return the minimum anchorage length, by (8.6) and (8.7)."""
    return max((0.6 if compression else 0.3) * l_b_rqd, 10 * phi, 100)


def l_0_min(l_b_rqd: float, alpha_6: float, phi: float) -> float:
    """Return the minimum lap length, by (8.11)."""
    return max(0.3 * alpha_6 * l_b_rqd, 15 * phi, 200)


def l_bd(
    alpha_1: float,
    alpha_2: float,
    alpha_3: float,
    alpha_4: float,
    alpha_5: float,
    l_b_rqd: float,
    l_b_min: float,
) -> float:
    """Return the design anchorage length in tension, by (8.4) and (8.5)."""
    return max(alpha_1 * alpha_235(alpha_2, alpha_3, alpha_5) * alpha_4 * l_b_rqd, l_b_min)


def l_bd_compression(alpha_4: float, l_b_rqd: float, l_b_min: float) -> float:
    """Return the design anchorage length in compression, by (8.4)."""
    return max(alpha_4 * l_b_rqd, l_b_min)


def l_0(
    alpha_1: float,
    alpha_2: float,
    alpha_3: float,
    alpha_6: float,
    l_b_rqd: float,
    l_0_min: float,
    a: float = 0.0,
) -> float:
    """Return the design lap length by (8.10), with the clear distance a that 8.7.2(3) may add."""
    return max(alpha_1 * alpha_235(alpha_2, alpha_3) * alpha_6 * l_b_rqd, l_0_min) + a


def l_0_secondary_wires(phi: float) -> float:
    """Return the lap length of a mesh's secondary wires, by table 8.4."""
    return 150 if phi <= 6 else 250 if phi <= 8.5 else 350


def c_d(clear_spacing: float, side_cover: float, cover: float, bent: bool) -> float:
    """Return the cover or half clear spacing that governs bond, by figure 8.3."""
    return min(clear_spacing / 2, side_cover, math.inf if bent else cover)


def alpha_1(c_d: float, phi: float, bent: bool) -> float:
    """Return the factor for the shape of the bar, by table 8.2."""
    return 0.7 if bent and c_d > 3 * phi else 1.0


def alpha_2(c_d: float, phi: float, bent: bool) -> float:
    """Return the factor for the cover, by table 8.2."""
    return _bounded(1 - 0.15 * (c_d - (3 if bent else 1) * phi) / phi)


def alpha_3(K: float, A_st: float, A_st_min: float, A_s: float) -> float:
    """Return the factor for transverse bars that are not welded, by table 8.2."""
    return _bounded(1 - K * (A_st - A_st_min) / A_s)


def alpha_5(p: float) -> float:
    """Return the factor for a transverse pressure p, positive in compression, by table 8.2."""
    return _bounded(1 - 0.04 * p)


def alpha_235(alpha_2: float, alpha_3: float, alpha_5: float = 1.0) -> float:
    """Return the product of alpha_2, alpha_3 and alpha_5 with its lower limit, by (8.5)."""
    return max(alpha_2 * alpha_3 * alpha_5, 0.7)


def alpha_6(share_lapped: float) -> float:
    """Return the factor for the share of the steel that laps at one section, by 8.7.3(1)."""
    return min(max(math.sqrt(share_lapped / 0.25), 1.0), 1.5)


def alpha_6_german(share_lapped: float, phi: float, clear_spacing: float, side_cover: float) -> float:
    """Return the factor on a lap in tension by table 8.3DE, which is lower for laps that lie far apart."""
    many, thick = share_lapped > 0.34, phi >= 16
    if clear_spacing >= 8 * phi and side_cover >= 4 * phi:
        return 1.4 if many and thick else 1.0
    if many:
        return 2.0 if thick else 1.4
    return 1.4 if thick else 1.2


def hook_tail(phi: float) -> float:
    """Return the straight length after a link's hook of 135°, by figure 8.5."""
    return max(5 * phi, 50)


def link_tail(phi: float, angle: float) -> float | None:
    """Return the straight length after a link's bend, by figure 8.5, or None for under 90 degrees."""
    if angle >= HOOK_ANGLE - ANGLE_TOLERANCE:
        return hook_tail(phi)
    return max(10 * phi, 70) if angle >= 90 - ANGLE_TOLERANCE else None


def _bounded(alpha: float) -> float:
    """Return a factor within the limits of table 8.2."""
    return min(max(alpha, 0.7), 1.0)
