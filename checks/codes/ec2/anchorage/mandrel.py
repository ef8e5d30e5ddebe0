"""The formulas for mandrel diameters, in N, mm and MPa.

They are those of 8.3, and the bearing model of Basteskår, Birkeland and Koren (NTNU, 2014).
"""

from __future__ import annotations

import math

from checks.codes.ec2.annex import Annex

F_CK_MAX_BEND = 55.0  # MPa, 8.3(3)
# The thesis prints 4 sqrt(6)/9, which drops the node factor 0.75 that its own cross-bar force includes.
CROSS_BAR_COEFFICIENT = 0.75 * 4 * math.sqrt(6) / 9


def phi_m_table(phi: float, annex: Annex) -> float:
    """Return the minimum mandrel that does not damage the bar, by table 8.1N or the annex's own."""
    return next((ratio for up_to, ratio in annex.mandrel if phi <= up_to), annex.mandrel[-1][1]) * phi


def phi_m_min(F_bt: float, a_b: float, phi: float, f_cd: float) -> float:
    """Return the minimum mandrel that does not crush the concrete, by (8.1)."""
    return F_bt * (1 / a_b + 1 / (2 * phi)) / f_cd


def a_b(clear_spacing: float, side_cover: float, phi: float) -> float:
    """Return half the spacing of the bends, or the side cover and half the bar if that is less, by 8.3(3)."""
    return min((clear_spacing + phi) / 2, side_cover + phi / 2)


def bond_force(f_bd: float, phi: float, phi_m: float, angle: float, tail: float) -> float:
    """Return the largest force that bond anchors round a bend of `angle` radians and along its tail."""
    return f_bd * math.pi * phi * (tail + angle * (phi_m + phi) / 2)


def phi_m_partial_area(
    sigma_sd: float, phi: float, f_ck: float, f_cd: float, spacing: float, k: float = CROSS_BAR_COEFFICIENT
) -> float:
    """Return the mandrel that bearing needs in a right-angle bend away from a face, from 6.5.4 and 6.7.

    `spacing` is the clear distance between bends that share a cross bar, or 0 without one, and `k` is the
    coefficient on it. The result is negative if the cross bar is enough.
    """
    nu = 1 - f_ck / 250
    on_concrete = 2 * math.pi / 9.9 * sigma_sd / (nu * f_cd) * phi
    return on_concrete - k * max(spacing - 2 * phi, 0.0)
