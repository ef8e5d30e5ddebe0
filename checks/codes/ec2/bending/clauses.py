"""The formulas of 3.1.7 and 5.5, in N, mm and MPa."""

from __future__ import annotations

from checks.codes.ec2.annex import Annex


def block_depth(f_ck: float) -> float:
    """Return lambda, the depth of the stress block over x, by (3.19) and (3.20)."""
    return 0.8 - max(f_ck - 50, 0) / 400


def block_strength(f_ck: float) -> float:
    """Return eta, the block's stress over f_cd, by (3.21) and (3.22)."""
    return 1.0 - max(f_ck - 50, 0) / 200


def k_1(f_ck: float, annex: Annex) -> float:
    """Return k1 of (5.10a), or k3 of (5.10b) above C50/60."""
    return annex.redistribution_k1 if f_ck <= 50 else annex.redistribution_k3


def k_2(eps_cu2: float, annex: Annex) -> float:
    """Return k2 of (5.10a), which is also k4 of (5.10b)."""
    return annex.redistribution_k2 * (0.6 + 0.0014 / eps_cu2)


def delta_min(k_1: float, k_2: float, x_u_over_d: float, k_5: float) -> float:
    """Return the least ratio of the redistributed moment to the elastic one, by 5.5(4)."""
    return max(k_1 + k_2 * x_u_over_d, k_5)
