"""The clauses on slabs of a code whose rules for flat slabs are not at hand. Values are in N, mm and MPa."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import cast

from checks.common.bending.rules import BendingRulesFor
from checks.common.shear.rules import ShearRulesFor
from checks.common.shear.truss_model import TrussModel
from checks.common.slabs.rules import SlabRules
from checks.core.formula import Formula, formula
from checks.core.values import SourcedValue


def M_Rd_plain(b: float, h: float, f_ctd: float) -> float:
    """Return the resistance of plain concrete, at 0.8 of the tensile strength and on 0.85 of the depth."""
    return 0.8 * f_ctd * b * (0.85 * h) ** 2 / 6


class StripsOnly:
    """`SlabClauses` that leave out the top steel over columns, moment transfer and integrity bars."""

    unintended_fixity, end_fixity = 0.25, 0.15
    minimum_is_of_gross_area = False
    band_share, bars_through_column = 0.0, 0
    thinnest_with_links = 200.0

    def __init__(self, bending: Mapping[str, str], shear: Mapping[str, str], f_ctd: float) -> None:
        own = dict.fromkeys(("tie", "plain", "edge"), bending["bending"]) | {"band": "", "integrity": ""}
        self.clauses = own | {
            "minimum": bending["minimum"],
            "fixity": bending["fixity"],
            "links": shear["links"],
        }
        self._f_ctd = f_ctd

    def M_Rd_plain(self, b: float, h: float) -> Formula[float]:
        """Return the resistance of plain concrete."""
        return formula(M_Rd_plain, b, h, self._f_ctd)

    def M_t_max(self, b_e: float, d: float) -> Formula[float]:
        """Return no limit beyond that of the bars."""
        return formula(float, math.inf)


def strips_only(bending: BendingRulesFor, shear: Callable[..., TrussModel]) -> SlabRules:
    """Return a code's rules for slabs and footings, from those for bending and shear alone."""

    def clauses(f_ck: SourcedValue[float]) -> StripsOnly:
        in_shear = shear(f_ck, None)
        return StripsOnly(bending(f_ck).clauses, in_shear.clauses, in_shear.f_ctd)

    return SlabRules(bending, cast(ShearRulesFor, shear), clauses)
