"""The strength of lightweight concrete, and the weakest of several strengths. Strengths are in MPa."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from checks.core.bounds import value_at, with_value_at
from checks.core.values import Assumption, Bounds, SourcedValue

T = TypeVar("T")

# Every lightweight concrete carries this, and a code takes it off where it has the rules.
AS_NORMAL_WEIGHT = Assumption(
    "concrete",
    "Lightweight concrete is checked as if it were of normal weight, which overrates it",
    "Check it by hand to the rules for lightweight concrete, or state a normal-weight class in a rule",
)


@dataclass(frozen=True)
class LightweightStrength(SourcedValue[float]):
    """The f_lck of lightweight aggregate concrete, with its oven-dry density in kg/m³."""

    density: SourcedValue[float] = field(kw_only=True)


def dry_density(f_ck: SourcedValue[float]) -> float | None:
    """Return the oven-dry density in kg/m³ if the concrete is lightweight, and else None."""
    return f_ck.density.value if isinstance(f_ck, LightweightStrength) else None


def weakest(strengths: Sequence[SourcedValue[float]]) -> SourcedValue[float]:
    """Return the lowest strength, with the assumptions of all, and the lowest at each bound.

    It is lightweight if any of them is.
    """
    first, *others = dict.fromkeys(strengths)
    if not others:
        return first
    lowest = min(strengths, key=lambda each: each.value)
    assumed = tuple(dict.fromkeys(assumption for each in strengths for assumption in each.assumed))
    high = min(each.bounds.favourable if each.bounds else each.value for each in strengths)
    low = min(each.bounds.unfavourable if each.bounds else each.value for each in strengths)
    ranges = (each.bounds for each in strengths if each.bounds and each.bounds.unfavourable == low)
    decides = next(ranges, None) if low < high else None
    bounds = decides and Bounds(decides.assumption, high, low, decides.either_way)
    if densities := [each.density for each in strengths if isinstance(each, LightweightStrength)]:
        return LightweightStrength(lowest.value, lowest.source, assumed, bounds, density=weakest(densities))
    return SourcedValue(lowest.value, lowest.source, assumed, bounds)


def covered(each: T, *paths: str) -> T:
    """Return an input whose concrete at these paths is no longer assumed to be of normal weight."""
    for path in paths:
        if isinstance(f_ck := value_at(each, path), LightweightStrength):
            each = with_value_at(each, path, covered_strength(f_ck))
    return each


def covered_strength(f_ck: SourcedValue[float]) -> SourcedValue[float]:
    """Return a strength that is no longer assumed to be that of normal-weight concrete."""
    return replace(f_ck, assumed=tuple(each for each in f_ck.assumed if each != AS_NORMAL_WEIGHT))
