"""The partial factors and reinforcement limits that the annexes of several codes start from."""

from __future__ import annotations

from typing import Annotated

from pydantic import AfterValidator, Field, PositiveFloat

from checks.core.annex_file import NationalValues
from checks.core.loads import Combination, LoadRules, Psi

Share = Annotated[float, Field(gt=0, le=1)]
PartialFactor = Annotated[float, Field(ge=1, le=3)]


def _are_shares(psi: Psi) -> Psi:
    if not 1 >= psi.psi_0 >= 0 or not 1 >= psi.psi_1 >= psi.psi_2 >= 0:
        raise ValueError("write [psi_0, psi_1, psi_2], each from 0 to 1, with psi_2 at most psi_1")
    return psi


CombinationFactors = Annotated[Psi, AfterValidator(_are_shares)]


class Factors(NationalValues):
    """An annex's partial factors, load combinations and limits on column reinforcement."""

    gamma_c: PartialFactor
    gamma_s: PartialFactor
    combinations: Annotated[tuple[Combination, ...], Field(min_length=1)]
    gamma_G_favourable: PositiveFloat
    # An annex file that lacks these gets the recommended values, as unconfirmed.
    psi_snow: CombinationFactors = LoadRules.psi_snow
    psi_wind: CombinationFactors = LoadRules.psi_wind
    theta_0: Share = LoadRules.theta_0
    column_steel_min_area: Share
    column_steel_max: Share

    def f_yd(self, f_yk: float) -> float:
        """Return the design yield strength, in MPa."""
        return f_yk / self.gamma_s

    def load_rules(self) -> LoadRules:
        """Return the annex's load combinations."""
        return LoadRules(
            self.combinations,
            self.gamma_G_favourable,
            self.advisories("combinations"),
            self.psi_snow,
            self.psi_wind,
            self.theta_0,
            snow_advisories=self.advisories("psi_snow"),
            wind_advisories=self.advisories("psi_wind", "theta_0"),
            gamma_c=self.gamma_c,
            gamma_cE=getattr(self, "gamma_cE", self.gamma_c),
        )
