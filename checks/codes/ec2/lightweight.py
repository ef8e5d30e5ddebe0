"""Lightweight aggregate concrete, by section 11. rho is the oven-dry density in kg/m³.

Most of that section puts other coefficients into the rules for normal-weight concrete, so an annex with
those coefficients serves the same clauses.
"""

from __future__ import annotations

from functools import lru_cache

from checks.codes.ec2.annex import Annex
from checks.core.annex_file import unconfirmed_rule
from checks.core.concrete import E_cm, eta_E, f_cm
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.strengths import LightweightStrength, dry_density
from checks.core.values import SourcedValue

MANDREL_FACTOR = 1.5  # 11.8.1(1)
EXTRA_COVER = 5.0  # mm on the cover for bond, 11.4.2(1)
_C_RD_C, _V_MIN_FACTOR = 0.18, 0.035  # the recommended values for normal weight, which an annex may vary

UNCONFIRMED = unconfirmed_rule(
    "lightweight", "Section 11's factors on the strength, strains, creep, cover and mandrel"
)


def eta_1(rho: float) -> float:
    """Return the factor on the tensile strength, by (11.1)."""
    return 0.40 + 0.60 * rho / 2200


def f_lcd(f_lck: float, annex: Annex) -> float:
    """Return the design compressive strength, by (11.3.15)."""
    return annex.alpha_lcc * f_lck / annex.gamma_c


def creep_factor(f_lck: float, rho: float) -> float:
    """Return the factor on the creep of normal-weight concrete, with eta_2, by 11.3.3(1)."""
    return eta_E(rho) * (1.3 if f_lck <= 16 else 1.0)


def eps_lcu2(eps_cu2: float, eps_c2: float, rho: float) -> float:
    """Return the ultimate strain of the parabola-rectangle diagram, by table 11.3.1."""
    return max(eps_cu2 * eta_1(rho), eps_c2)


def eps_lc1(f_lck: float, rho: float) -> float:
    """Return the strain at peak stress, which is also the ultimate one, by table 11.3.1 with k = 1."""
    return f_cm(f_lck) / (E_cm(f_lck) * eta_E(rho))


def annex_for(f_ck: SourcedValue[float], annex: Annex) -> Annex:
    """Return the annex itself for normal-weight concrete, and else one with the values of section 11."""
    rho = dry_density(f_ck)
    return _lightweight_annex(rho, annex) if rho else annex


@lru_cache(maxsize=64)
def _lightweight_annex(rho: float, annex: Annex) -> Annex:
    """Return the annex with the coefficients of 11.3.5, (11.6.6N) and (11.6.47), each with its eta_1."""
    on_C = eta_1(rho) * annex.C_lRd_c / _C_RD_C
    on_v_min = eta_1(rho) * annex.v_l_min_factor / _V_MIN_FACTOR
    names = "C_Rd_c", "C_Rd_c_fine_aggregate", "C_Rd_c_outer", "C_Rd_c_footing", "C_Rd_c_shear"
    scaled = dict.fromkeys(names, on_C)
    scaled |= dict.fromkeys(("v_min_factor", "v_min_factor_deep"), on_v_min)
    values = {
        "alpha_cc": annex.alpha_lcc,
        "alpha_cc_shear": annex.alpha_lcc,
        "alpha_ct": annex.alpha_lct * eta_1(rho),
        "k1_compression": annex.k2_lightweight,
        "nu_rule": "lightweight",
    }
    return annex.model_copy(update=values | {name: getattr(annex, name) * by for name, by in scaled.items()})


def record_density(record: Record, f_ck: SourcedValue[float], annex: Annex, *used: str) -> None:
    """Record the density of lightweight concrete, and which of the annex's values `used` are unconfirmed."""
    if isinstance(f_ck, LightweightStrength):
        text = "Oven-dry density of the lightweight concrete, in kg/m³"
        rho = record.given("rho_dry", f_ck.density, clause="table 11.1", text=text)
        text = "Factor for lightweight concrete, which is included in the coefficients below"
        record.evaluate("eta_l", formula(eta_1, rho), clause="(11.1)", text=text)
        record.advise(UNCONFIRMED, *annex.advisories(*used))
