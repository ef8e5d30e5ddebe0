"""The conditions that a control section must meet, each as a ratio with its clause and its wording."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from checks.common.punching.rings import ROUNDING
from checks.core import units


class Criterion(NamedTuple):
    """One condition that a joint must meet. It is met at a ratio of up to 1."""

    ratio: float
    clause: str
    text: str  # a clause of a sentence, with the figures
    stepped: bool = False  # compared with the first ring that suffices, so up to 1 it shows no margin


def severity(criteria: list[Criterion]) -> float:
    """Return the ratio that ranks the load combinations. A stepped criterion counts only if it fails."""
    return max(each.ratio for each in criteria if each.ratio > 1 or not each.stepped)


def shear_stress(force: float, length: float, d: float) -> float:
    """Return the shear stress on a perimeter in MPa, which is infinite if the perimeter has no length."""
    if length <= 0:
        return math.inf
    return 0.0 if force <= 0 else force / (length * d)


def design_stress(beta: float, V_Ed: float, u: float, d: float, V_pd: float = 0.0) -> float:
    """Return the shear stress in MPa on a perimeter u. Tendons or the soil take V_pd off the force."""
    return shear_stress(beta * V_Ed - V_pd, u, d)


def stress_criterion(
    v_Ed: float, where: str, limit_name: str, limit: float, clause: str, symbol: str = "v_Ed"
) -> Criterion:
    """Return the condition that a shear stress is within a limit."""
    relation = "exceeds" if v_Ed > limit else "is within"
    text = f"{symbol} = {units.stress(v_Ed, 2)} {where} {relation} {limit_name} = {units.stress(limit, 2)}"
    return Criterion(v_Ed / limit if limit > 0 else math.inf, clause, text)


def spacing_violation(distance: float, share: float, d: float, clause: str, words: str) -> list[Criterion]:
    """Return a failed criterion if a distance exceeds `share` times d. `words` has a {} for the distance."""
    if distance <= share * d + ROUNDING:
        return []
    text = f"{words.format(units.length(distance))}, more than {share:g} d = {units.length(share * d)}"
    return [Criterion(distance / (share * d), clause, text)]


def maximum_violation(maximum: Criterion, v_max: float) -> list[Criterion]:
    """Return a failed criterion if a section without shear reinforcement would fail with any amount of it."""
    text = f"shear reinforcement could give only {units.stress(v_max, 2)}"
    return [maximum._replace(text=text)] if maximum.ratio > 1 else []


def no_worse_than(unreinforced: Criterion, criteria: Iterable[Criterion]) -> list[Criterion]:
    """Return the criteria with their ratios capped: poor shear reinforcement is no worse than none."""
    return [each._replace(ratio=min(each.ratio, unreinforced.ratio)) for each in criteria]
