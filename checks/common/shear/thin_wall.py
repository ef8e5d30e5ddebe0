"""The thin-walled section that stands for a solid rectangle in torsion. Lengths are in mm."""

from __future__ import annotations

from typing import NamedTuple


class ThinWall(NamedTuple):
    """The wall's thickness, and the area and perimeter within its centre line; then the solid's sides."""

    t_ef: float
    A_k: float
    u_k: float
    b: float
    h: float


def thin_wall(b: float, h: float, axis_distance: float) -> ThinWall:
    """Return the section. Its wall is the area over the perimeter, and at least twice the bars' distance."""
    t_ef = min(max(b * h / (2 * (b + h)), 2 * axis_distance), min(b, h) / 2)
    return ThinWall(t_ef, (b - t_ef) * (h - t_ef), 2 * (b + h - 2 * t_ef), b, h)


def T_Rd_s(A_k: float, A_sw_per_s: float, f_ywd: float, cot_theta: float) -> float:
    """Return the torsional resistance of closed links in Nmm, from the area of one leg over its spacing."""
    return 2 * A_k * A_sw_per_s * f_ywd * cot_theta


def F_td_torsion(T_Ed: float, u_k: float, A_k: float, cot_theta: float) -> float:
    """Return the force in N that torsion adds to all the longitudinal bars together."""
    return T_Ed * u_k * cot_theta / (2 * A_k)
