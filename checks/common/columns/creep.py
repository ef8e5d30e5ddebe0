"""Creep and shrinkage after 50 years by Model Code 2010, 5.1.9.4. EN 1992-1-1:2023 took over its creep.

Ages are in days, RH in per cent and the notional size h in mm.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from checks.common.columns.concrete_age import adjusted_age, beta_cc
from checks.common.columns.inputs import Cement
from checks.core.concrete import f_cm
from checks.core.formula import Value

LIFE = 18_250.0  # days: 50 years
LINEAR_UP_TO = 0.4  # sustained stress over f_cm(t_0), by (5.1-74)
DEFINED_UP_TO = 0.6  # likewise

# alpha_bs, alpha_ds1 and alpha_ds2.
_SHRINKAGE = {Cement.S: (800, 3, 0.013), Cement.N: (700, 4, 0.012), Cement.R: (600, 6, 0.012)}


@lru_cache(maxsize=1024)
def phi(f_ck: float, RH: float, h: float, t_0: float, cement: Cement) -> float:
    """Return the coefficient of basic and drying creep, by (5.1-63) to (5.1-73)."""
    t, t_0_adj = LIFE - t_0, adjusted_age(t_0, cement)
    phi_bc = 1.8 / f_cm(f_ck) ** 0.7 * math.log((30 / t_0_adj + 0.035) ** 2 * t + 1)
    alpha_fcm = math.sqrt(35 / f_cm(f_ck))
    beta_h, gamma = min(1.5 * h + 250 * alpha_fcm, 1500 * alpha_fcm), 1 / (2.3 + 3.5 / math.sqrt(t_0_adj))
    beta_RH = (1 - RH / 100) / (0.1 * h / 100) ** (1 / 3)
    phi_dc = 412 / f_cm(f_ck) ** 1.4 * beta_RH / (0.1 + t_0_adj**0.2) * (t / (beta_h + t)) ** gamma
    return phi_bc + phi_dc


def phi_non_linear(phi: Value, k_sigma: Value) -> Value:
    """Return the creep coefficient under a high stress, by (5.1-74), carried on past `DEFINED_UP_TO`."""
    return np.where(k_sigma <= LINEAR_UP_TO, phi, phi * np.exp(1.5 * (np.minimum(k_sigma, 1) - LINEAR_UP_TO)))


def eps_cs(f_ck: float, RH: float, h: float, cement: Cement) -> float:
    """Return the shrinkage strain as a shortening, by (5.1-78) to (5.1-82). Swelling is left out."""
    strength, (alpha_bs, alpha_ds1, alpha_ds2) = f_cm(f_ck), _SHRINKAGE[cement]
    basic = alpha_bs * (strength / (60 + strength)) ** 2.5
    drying = (220 + 110 * alpha_ds1) * math.exp(-alpha_ds2 * strength) * 1.55 * (1 - (RH / 100) ** 3)
    return (basic + drying * math.sqrt(LIFE / (0.035 * h**2 + LIFE))) * 1e-6


def f_cm_at(f_ck: float, t: float, cement: Cement) -> float:
    """Return the mean strength at age t, by 5.1.9.1, with no gain after 28 days."""
    return f_cm(f_ck) * beta_cc(min(t, 28), cement)
