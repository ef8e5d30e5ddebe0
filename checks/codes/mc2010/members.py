"""Bending by 7.2.2 and 7.3.2, and shear and torsion at level I by 7.3.3 and 7.3.4, in N, mm and MPa."""

from __future__ import annotations

import math

from checks.codes.mc2010.annex import Annex
from checks.common.bending.block_model import BlockModel
from checks.common.bending.resistance import RectangularBlock
from checks.common.shear.truss_model import TrussModel, lever_arm
from checks.core.annex_file import unconfirmed_rule
from checks.core.concrete import f_ctm
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.results import Advisory
from checks.core.units import Quantity
from checks.core.values import SourcedValue
from checks.section.laws import parabola_strains

_RECALLED = unconfirmed_rule("members", "The rules on flanges, redistribution and minimum reinforcement")
_LEVEL_I = Advisory("level-I", "This is level I. A higher level may give a greater shear resistance.")
_BENDING = dict.fromkeys(("minimum", "maximum", "fixity", "curtailment"), "7.13.5") | {
    "bending": "7.3.2",
    "flange": "7.2.2",
    "redistribution": "7.2.2.4",
}
_SHEAR = dict.fromkeys(("links", "strut", "minimum", "flange", "hangers"), "7.3.3.3") | {
    "concrete": "7.3.3.2",
    "torsion": "7.3.4",
}
_K_EPSILON, _THETA_MIN = 0.55, 30.0  # at level I, for reinforced concrete


def delta_min(x_u_over_d: float, f_ck: float, eps_cu2: float, least: float) -> float:
    """Return the least ratio of redistributed to elastic moment, by 7.2.2.4."""
    k_1 = 0.44 if f_ck <= 50 else 0.54
    return max(k_1 + 1.25 * (0.6 + 0.0014 / eps_cu2) * x_u_over_d, least)


def V_Rd_c(f_ck: float, z: float, b_w: float, gamma_c: float) -> float:
    """Return the resistance without links at level I, by (7.3-17) and (7.3-19)."""
    k_v = 180 / (1000 + 1.25 * z)
    return k_v * min(math.sqrt(f_ck), 8) / gamma_c * z * b_w


def rho_w_min(f_ck: float, f_ywk: float) -> float:
    """Return the minimum ratio of shear reinforcement, by (7.3-22)."""
    return 0.08 * math.sqrt(f_ck) / f_ywk


class Mc2010Bending(BlockModel):
    """The `BendingRules` of one concrete."""

    clauses = _BENDING

    def __init__(self, f_ck: SourcedValue[float], annex: Annex) -> None:
        over = max(f_ck.value - 50, 0)
        block = RectangularBlock(
            (1 - over / 200) * annex.f_cd(f_ck.value), 0.8 - over / 400, parabola_strains(f_ck.value)[1]
        )
        super().__init__(f_ck, block, annex.gamma_s, _RECALLED)

    def delta_min(self, x_u_over_d: float, ductile: bool) -> Formula[float]:
        """Return the least ratio of redistributed to elastic moment."""
        return formula(delta_min, x_u_over_d, self.f_ck.value, self.block.eps_cu, 0.7 if ductile else 0.8)


class Mc2010Shear(TrussModel):
    """The `ShearRules` of one concrete."""

    clauses = _SHEAR
    cot_theta_max = 1 / math.tan(math.radians(_THETA_MIN))

    def __init__(
        self, f_ck: SourcedValue[float], aggregate: SourcedValue[float] | None, annex: Annex
    ) -> None:
        self._given, self._gamma_c, self.gamma_s = f_ck, annex.gamma_c, annex.gamma_s
        self.f_cd, self.f_ctd = f_ck.value / annex.gamma_c, 0.7 * f_ctm(f_ck.value) / annex.gamma_c
        self.nu_1 = self.nu_torsion = _K_EPSILON * min((30 / f_ck.value) ** (1 / 3), 1.0)

    def record_concrete(self, record: Record) -> None:
        """Record f_ck and the strength of the struts."""
        record.given("f_ck", self._given, Quantity.STRESS, text="Characteristic strength of the concrete")
        record.step("f_cd", self.f_cd, Quantity.STRESS, text="Design strength of the concrete")
        record.step("nu_1", self.nu_1, clause="(7.3-27)", text="Strength reduction factor k_c of the struts")
        record.advise(_LEVEL_I)

    def rho_w_min(self, f_ywk: float) -> Formula[float]:
        """Return the minimum ratio of shear reinforcement."""
        return formula(rho_w_min, self._given.value, f_ywk)

    def V_Rd_c(self, b_w: float, d: float, A_sl: float, sigma_cp: float = 0.0) -> Formula[float]:
        """Return the resistance without links. Level I gives none under axial tension."""
        return formula(V_Rd_c, self._given.value, lever_arm(d), b_w * (sigma_cp >= 0), self._gamma_c)
