"""Bending by 7.3.2 and 8.1, and shear and torsion by 8.2 and 8.3, in N, mm and MPa."""

from __future__ import annotations

import math

from checks.codes.ec2_2023.annex import Annex
from checks.codes.ec2_2023.punching import d_dg, tau_Rdc_min
from checks.common.bending.block_model import BlockModel
from checks.common.bending.resistance import RectangularBlock
from checks.common.shear.truss_model import TrussModel, lever_arm
from checks.core.annex_file import unconfirmed_rule
from checks.core.concrete import f_ctm
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.units import Quantity
from checks.core.values import Source, SourcedValue
from checks.section.laws import E_S

_RECALLED = unconfirmed_rule(
    "members", "The rules on flanges, redistribution, torsion and minimum reinforcement"
)
_BENDING = dict.fromkeys(("minimum", "maximum", "fixity"), "12.3.1") | {
    "bending": "8.1",
    "curtailment": "12.3.2",
    "flange": "7.2.3",
    "redistribution": "7.3.2",
}
_SHEAR = dict.fromkeys(("links", "strut", "hangers"), "8.2.3") | {
    "concrete": "8.2.2",
    "minimum": "12.2",
    "flange": "8.2.5",
    "torsion": "8.3",
}
_EPS_CU = 0.0035
# The two rules that take the main bars' strength get the strongest usual grade, which is the worst, in MPa.
_STRONGEST_BARS = 600.0
_FINEST_AGGREGATE = SourcedValue(8.0, Source.DEFAULT)


def delta_min(x_u_over_d: float, f_yd: float, least: float) -> float:
    """Return the least ratio of redistributed to elastic moment, by (7.16)."""
    return max(1 / (1 + 0.7 * _EPS_CU * E_S / f_yd) + x_u_over_d, least)


def V_Rd_c(
    rho_l: float, f_ck: float, d_dg: float, d: float, tau_min: float, gamma_V: float, b_w: float
) -> float:
    """Return the resistance without links, by (8.27) on the lever arm of (8.18)."""
    tau_Rd_c = max(0.66 / gamma_V * math.cbrt(100 * rho_l * f_ck * d_dg / d), tau_min)
    return tau_Rd_c * b_w * lever_arm(d)


def rho_w_min(f_ck: float, f_ywk: float) -> float:
    """Return the minimum ratio of shear reinforcement, by (12.4)."""
    return 0.08 * math.sqrt(f_ck) / f_ywk


class Ec2023Bending(BlockModel):
    """The `BendingRules` of one concrete."""

    clauses = _BENDING

    def __init__(self, f_ck: SourcedValue[float], annex: Annex) -> None:
        super().__init__(
            f_ck, RectangularBlock(annex.f_cd(f_ck.value), 0.8, _EPS_CU), annex.gamma_s, _RECALLED
        )
        self._f_yd = annex.f_yd(_STRONGEST_BARS)

    def delta_min(self, x_u_over_d: float, ductile: bool) -> Formula[float]:
        """Return the least ratio of redistributed to elastic moment."""
        return formula(delta_min, x_u_over_d, self._f_yd, 0.7 if ductile else 0.8)


class Ec2023Shear(TrussModel):
    """The `ShearRules` of one concrete."""

    clauses = _SHEAR
    cot_theta_max, nu_1, nu_torsion = 2.5, 0.5, 0.4

    def __init__(
        self, f_ck: SourcedValue[float], aggregate: SourcedValue[float] | None, annex: Annex
    ) -> None:
        self._given, self._annex, self._aggregate = f_ck, annex, aggregate or _FINEST_AGGREGATE
        self.f_cd, self.gamma_s = annex.f_cd(f_ck.value), annex.gamma_s
        self.f_ctd = 0.8 * 0.7 * f_ctm(f_ck.value) / annex.gamma_c

    def record_concrete(self, record: Record) -> None:
        """Record f_ck, f_cd and the aggregate."""
        record.given("f_ck", self._given, Quantity.STRESS, text="Characteristic strength of the concrete")
        record.step("f_cd", self.f_cd, Quantity.STRESS, "5.1.6(1)", "Design strength of the concrete")
        record.given("D_lower", self._aggregate, Quantity.LENGTH, text="Size of the aggregate")
        record.advise(_RECALLED)

    def rho_w_min(self, f_ywk: float) -> Formula[float]:
        """Return the minimum ratio of shear reinforcement."""
        return formula(rho_w_min, self._given.value, f_ywk)

    def V_Rd_c(self, b_w: float, d: float, A_sl: float, sigma_cp: float = 0.0) -> Formula[float]:
        """Return the resistance without links. Compression is left out; tension leaves the minimum."""
        f_ck, gamma_V = self._given.value, self._annex.gamma_V
        roughness = d_dg(self._aggregate.value, f_ck)
        least = tau_Rdc_min(f_ck, self._annex.f_yd(_STRONGEST_BARS), roughness, d, gamma_V)
        return formula(V_Rd_c, A_sl / (b_w * d) * (sigma_cp >= 0), f_ck, roughness, d, least, gamma_V, b_w)
