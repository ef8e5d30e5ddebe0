"""How the cement class affects young concrete, alike in EN 1992-1-1:2004 and Model Code 2010. In days."""

from __future__ import annotations

import math

from checks.common.columns.inputs import Cement

_ALPHA = {Cement.S: -1, Cement.R: 1}
_S = {Cement.S: 0.38, Cement.N: 0.25, Cement.R: 0.20}


def adjusted_age(t_0: float, cement: Cement) -> float:
    """Return the age at loading that creep is worked out for, by (B.9), or (5.1-73) of the Model Code."""
    if cement is Cement.N:
        return max(t_0, 0.5)
    return max(t_0 * (9 / (2 + t_0**1.2) + 1) ** _ALPHA[cement], 0.5)


def beta_cc(t: float, cement: Cement) -> float:
    """Return the mean strength at age t over that at 28 days, by (3.2), or 5.1.9.1 of the Model Code."""
    return math.exp(_S[cement] * (1 - math.sqrt(28 / t)))
