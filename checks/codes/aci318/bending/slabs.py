"""Fills the procedures for slabs and footings with chapters 7, 8 and 13."""

from __future__ import annotations

import math

from checks.codes.aci318 import materials
from checks.codes.aci318.bending.rules import AciBending
from checks.codes.aci318.shear.rules import AciShear, FootingShear
from checks.common.slabs.rules import SlabRules
from checks.core.bars import INCH, US_BARS
from checks.core.formula import Formula, constant, formula
from checks.core.units import POUND
from checks.core.values import SourcedValue

_CLAUSES = {
    "minimum": "8.6.1.1",
    "fixity": "6.5.2",
    "band": "",
    "edge": "8.4.2.2.3",
    "integrity": "8.7.4.2.2",
    "plain": "14.5.2.1",
    "tie": "13.2.7",
    "links": "22.5.8.5",
}
# For remedies: the number and the spacing in inches of added bars, by rising area.
_ADDED = (4, 18), (4, 12), (5, 12), (6, 12), (7, 12), (6, 6), (7, 6), (8, 6), (9, 6), (11, 6)


def phi_M_n_plain(f_c: float, lam: float, b: float, h: float) -> float:
    """Return the strength of plain concrete, by (14.5.2.1a). 0.8 h allows for the 2 in of 14.5.1.7."""
    return 0.6 * 5 * lam * math.sqrt(f_c) * b * (0.8 * h) ** 2 / 6


class SlabBending(AciBending):
    """The `BendingRules` of a slab."""

    def __init__(self, f_ck: SourcedValue[float]) -> None:
        super().__init__(f_ck)
        self.clauses = {**self.clauses, "curtailment": "8.7.4.1", "minimum": "8.6.1.1", "maximum": "8.3.3.1"}

    def rho_min(self, f_yk: float) -> Formula[float]:
        """Return the minimum reinforcement as a share of A_g, whatever the grade."""
        return constant(materials.RHO_MIN_SLAB)


class AciSlabs:
    """The `SlabClauses` of one concrete."""

    clauses = _CLAUSES
    minimum_is_of_gross_area = True
    unintended_fixity = 0.15  # the code is silent; such a moment must also leave the concrete uncracked
    end_fixity = 1 / 3  # w l²/24 of table 6.5.2, over w l²/8
    band_share = 0.0  # 8.4.2.2.3 and 8.6.1.2 take its place, and belong to the punching check
    bars_through_column = 2
    thinnest_with_links = 7.5 * INCH  # for the d of 6 in that 22.6.7.1 asks

    def __init__(self, f_ck: SourcedValue[float]) -> None:
        self.f_c, self.lam = materials.psi(f_ck.value), materials.lambda_of(f_ck)

    def M_Rd_plain(self, b: float, h: float) -> Formula[float]:
        """Return the moment that the concrete resists without bars."""
        return formula(phi_M_n_plain, self.f_c, self.lam, b / INCH, h / INCH).giving(POUND * INCH)

    def M_t_max(self, b_e: float, d: float) -> Formula[float]:
        """Return no limit: the bars and the shear at the column set it."""
        return constant(math.inf)


SLABS = SlabRules(
    SlabBending, AciShear, AciSlabs, FootingShear, tuple((US_BARS[number], s * INCH) for number, s in _ADDED)
)
