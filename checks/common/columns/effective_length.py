"""Effective length from the flexibility k of each end: 0 is fixed, and infinity a pin."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from checks.common.columns.inputs import BucklingLength, LengthMethod
from checks.core.arrays import Floats
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.units import Quantity
from checks.core.values import Assumption, Source, SourcedValue

K_MIN = 0.1  # EN 1992-1-1 5.8.3.2(3): no real end is rigid
_CELLS = 40  # equal lengths, which give a stepped column's buckling load to about 0.1 %


def beta_braced(k1: float, k2: float) -> float:
    """Return l0/l of a braced member, by (5.15) of EN 1992-1-1."""
    return 0.5 * math.sqrt((2 - 0.45 / (0.45 + k1)) * (2 - 0.45 / (0.45 + k2)))


def beta_unbraced(k1: float, k2: float) -> float:
    """Return l0/l of an unbraced member, by (5.16) of EN 1992-1-1. It is infinite with two pins."""
    low, high = min(k1, k2), max(k1, k2)
    if math.isinf(low):
        return math.inf
    in_series = low / (1 + low / high) if low else 0.0
    return max(math.sqrt(1 + 10 * in_series), (2 - 1 / (1 + k1)) * (2 - 1 / (1 + k2)))


def fixity(k: float, braced: bool) -> float:
    """Return Hellesland's degree of fixity R."""
    return 1 / (1 + (4.8 if braced else 2.4) * k)


def beta_by_fixity(R1: float, R2: float, braced: bool) -> float:
    """Return l0/l by Hellesland's method, as in NS 3473."""
    if braced:
        return 2 / (2 + 1.1 * min(R1, R2) + 0.9 * max(R1, R2))
    return 2 * math.sqrt(R1 + R2 - R1 * R2) / (R1 + R2) if R1 + R2 else math.inf


def l0_by_code(l: float, k_1: float, k_2: float, braced: bool, k_step: float = 1.0) -> float:
    """Return the effective length by (5.15) or (5.16). k_step allows for a change of section."""
    return (beta_braced(k_1, k_2) if braced else beta_unbraced(k_1, k_2)) * l * k_step


def l0_by_fixity(l: float, k_1: float, k_2: float, braced: bool, k_step: float = 1.0) -> float:
    """Return the effective length by Hellesland's method. k_step allows for a change of section."""
    R_1, R_2 = fixity(k_1, braced), fixity(k_2, braced)
    return beta_by_fixity(R_1, R_2, braced) * l * k_step


def slenderness(l0: float, i: float) -> float:
    """Return the slenderness ratio, by (5.14) of EN 1992-1-1."""
    return l0 / i


def stiffness_ratio(inertias: Floats, edges: Floats, braced: bool, cantilever: bool) -> Floats:
    """Return each part's I over that of the prismatic column with the same buckling load, by 5.8.3.2(6).

    `edges` are the shares of the length, from the bottom, at which the parts start and end. Where the ends'
    restraint lies between two cases, the less stiff is taken.
    """
    grid = np.linspace(0, 1, _CELLS + 1)
    flexibility = np.diff(np.interp(grid, edges, np.cumsum([0, *(np.diff(edges) / inertias)]))) * _CELLS
    x = (grid[:-1] + grid[1:]) / 2
    low, high = np.minimum.outer(x, x), np.maximum.outer(x, x)

    def equivalent(deflections: Floats) -> float:
        """Return 1/I of the prismatic column, given the deflections that each cell's curvature causes."""
        stepped = deflections * np.sqrt(np.outer(flexibility, flexibility))
        return float(np.linalg.eigvalsh(stepped)[-1] / np.linalg.eigvalsh(deflections)[-1])

    if cantilever:
        return inertias * equivalent(1 - high)
    if braced:  # fixed ends bend too, so the mean flexibility stands in for them
        return inertias * max(equivalent(low * (1 - high)), flexibility.mean())
    return inertias * max(equivalent(1 - high), equivalent(low))


class EffectiveLength(NamedTuple):
    """The effective length in one plane, with the flexibilities that it follows from."""

    span: BucklingLength
    l0: SourcedValue[float]  # infinite for a mechanism
    k_bottom: float
    k_top: float

    def write(self, record: Record, axis: str, standard: str = "") -> float:
        """Record the derivation and return l0. Under another code, `standard` goes before the clauses."""
        span, clause = self.span, f"{standard}5.8.3.2(3)"
        record.step(f"l_{axis}", span.length, Quantity.LENGTH, clause, f"Clear length, bending about {axis}")
        text = "Both ends are restrained against sway"
        if span.sway_in_moments:
            text = f"Taken as braced about {axis}, since the end moments include the frame's sway"
        record.given(f"braced_{axis}", span.braced, text=text)
        if span.l0:
            text = "Effective length, as stated"
            return record.given(f"l0_{axis}", self.l0, Quantity.LENGTH, f"{standard}5.8.3.2", text)
        for name, end, k in (("bottom", span.bottom, self.k_bottom), ("top", span.top, self.k_top)):
            source = end.k.source if end.k else Source.DERIVED
            text = f"Flexibility at the {name}, for the effective length: {end.restrained_by}"
            record.step(f"k_{name}_{axis}", k, clause=clause, text=text, source=source)
        clause = standard + ("(5.15)" if span.braced.value else "(5.16)")
        if span.method is LengthMethod.FIXITY:
            clause = "fixity factors"
        other = "thinner" if span.step_factor > 1 else "stouter"
        stepped = f", times {span.step_factor:.2f} for the {other} part" if span.step_factor != 1 else ""
        stepped += f", times {span.side_factor:.2f} for the wall beside it" if span.side_factor != 1 else ""
        record.assume(*self.l0.assumed)
        derived = _length(span, self.k_bottom, self.k_top).with_symbols(k_1="k_bottom", k_2="k_top")
        return record.step(
            f"l0_{axis}", self.l0.value, Quantity.LENGTH, clause, f"Effective length{stepped}", by=derived
        )


def _length(span: BucklingLength, k1: float, k2: float) -> Formula[float]:
    """Return the clause for a span's effective length, given the flexibilities of its ends."""
    method = l0_by_fixity if span.method is LengthMethod.FIXITY else l0_by_code
    return formula(method, span.length, k1, k2, span.braced.value, span.step_factor * span.side_factor)


def effective_length(span: BucklingLength, EI: float) -> EffectiveLength:
    """Return the effective length, as stated or from the end restraints. EI is that of the gross column."""
    k1, k2 = (max(end.flexibility(EI / span.length), K_MIN) for end in (span.bottom, span.top))
    if span.l0:
        return EffectiveLength(span, span.l0, k1, k2)
    assumed: tuple[Assumption, ...] = (*span.braced.assumed, *span.assumed)
    l0 = SourcedValue(_length(span, k1, k2).evaluate(), Source.DERIVED, assumed)
    return EffectiveLength(span, l0, k1, k2)
