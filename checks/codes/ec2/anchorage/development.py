"""The lengths over which a bar develops f_yd, by 8.4.4 and 8.7.3, for the resistance of sections."""

from __future__ import annotations

from dataclasses import dataclass

from checks.codes.ec2 import lightweight, materials
from checks.codes.ec2.anchorage import bond
from checks.codes.ec2.annex import Annex
from checks.common.anchorage.inputs import Bond
from checks.core.bond import Embedment


@dataclass(frozen=True)
class EN1992Bond:
    """The bond rules under one annex. Links and transverse pressure earn nothing here."""

    annex: Annex

    def f_yd(self, f_yk: float) -> float:
        """Return the design yield strength in MPa."""
        return materials.f_yd(f_yk, self.annex)

    def anchorage_length(self, bar: Embedment) -> float:
        """Return the length in mm that anchors f_yd in tension, by (8.4)."""
        return self._length(bar) * (bond.ALPHA_WELDED if bar.welded else 1.0)

    def lap_length(self, bar: Embedment) -> float:
        """Return the lap in mm that carries f_yd in tension where all bars lap at one section, by (8.10)."""
        if self.annex.lap_rule == "german":
            return self._length(bar) * bond.alpha_6_german(1.0, bar.phi, bar.clear_spacing, bar.side_cover)
        return self._length(bar) * bond.alpha_6(1.0)

    def _length(self, bar: Embedment) -> float:
        """Return the basic length at f_yd, times the factors for shape and cover."""
        f_ctk = materials.f_ctk_005(min(bar.f_ck.value, bond.F_CK_MAX_BOND))
        f_ctd = materials.f_ctd(f_ctk, lightweight.annex_for(bar.f_ck, self.annex))
        etas = bond.eta_1(Bond.POOR if bar.poor_bond else Bond.GOOD), bond.eta_2(bar.phi)
        f_bd = (bond.f_bd_plain if bar.plain else bond.f_bd)(*etas, f_ctd)
        c_d = bond.c_d(bar.clear_spacing, bar.side_cover, bar.cover, bar.hooked)
        alphas = bond.alpha_1(c_d, bar.phi, bar.hooked) * bond.alpha_2(c_d, bar.phi, bar.hooked)
        return alphas * bond.l_b_rqd(bar.phi, self.f_yd(bar.f_yk), f_bd)
