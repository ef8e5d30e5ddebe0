"""The load combinations of ASCE 7-16, 2.3.1, which table 5.3.1 repeats."""

from __future__ import annotations

from dataclasses import dataclass, replace

from checks.core.loads import Combination, LoadFactors, LoadNotation, LoadRules, Psi

_GRAVITY = Combination("1.4D", 1.4, 0.0), Combination("1.2D + 1.6L", 1.2, 1.6)


@dataclass(frozen=True)
class Asce7Loads(LoadRules):
    """Strength design without earthquake or rain. Roof live load counts as live load, which is safe."""

    W: float = 1.0  # the factor on wind, which is stated at strength level

    def with_service_level_wind(self) -> Asce7Loads:
        """Return the combinations with 1.6W and 0.8W, by 5.3.5."""
        return replace(self, W=1.6)

    def ultimate(self, snow: bool, wind: bool) -> list[LoadFactors]:
        """Return the combinations of table 5.3.1. That in which dead load relieves comes last."""
        S, W = " + 0.5S" * snow, self.W
        added = [each for each in self.combinations if each not in _GRAVITY]  # the model's own, if heavier
        return [
            LoadFactors("1.4D", 1.4),
            LoadFactors(f"1.2D + 1.6L{S}", 1.2, 1.6, snow=0.5 * snow),
            *[LoadFactors("1.2D + 1.6S + 1.0L", 1.2, 1.0, snow=1.6)] * snow,
            *[LoadFactors(f"1.2D + 1.6S + {W / 2:.1f}W", 1.2, snow=1.6, wind=W / 2)] * (snow and wind),
            *[LoadFactors(f"1.2D + {W:.1f}W + 1.0L{S}, wind leading", 1.2, 1.0, snow=0.5 * snow, wind=W)]
            * wind,
            *(each for rule in added for each in self._with_each_leading(rule, rule.gamma_G, snow, wind)),
            *[LoadFactors(f"0.9D + {W:.1f}W, wind leading", 0.9, wind=W, favourable=True)] * wind,
        ]

    def dead_load_factor(self, combination: str) -> float:
        """Return the factor on dead load in a combination of `ultimate`; in any other, the largest."""
        return next((each for each in (1.2, 0.9) if combination.startswith(f"{each}D")), 1.4)


# The code has no notional inclination, and does not redistribute the moments of columns.
LOADS = Asce7Loads(
    _GRAVITY,
    gamma_G_favourable=0.9,
    psi_snow=Psi(0.75, 0.2, 0.0),
    psi_wind=Psi(0.45, 0.0, 0.0),
    theta_0=0.0,
    delta_min=1.0,
    has_alpha_n=False,
    notation=LoadNotation.ASCE_7,
)
