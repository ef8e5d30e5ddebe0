"""The tables of EN 1992-1-2:2004, as pairs of least size and axis distance in mm, by the minutes."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from checks.common.fire.inputs import SlabSystem

Pairs = Sequence[tuple[float, float]]
MINUTES = (30, 60, 90, 120, 180, 240)


def _row(text: str) -> dict[int, Pairs]:
    """Return a row as it is printed. An entry that ends in * needs eight bars, and is left out of it."""
    cells = ([pair.split("/") for pair in cell.split() if "*" not in pair] for cell in text.split("|"))
    return {
        minutes: [(float(b), float(a)) for b, a in cell] for minutes, cell in zip(MINUTES, cells, strict=True)
    }


_COLUMNS = {  # table 5.2a, by mu_fi
    0.2: "200/25 | 200/25 | 200/31 300/25 | 250/40 350/35 | 350/45* | 350/61*",
    0.5: "200/25 | 200/36 300/31 | 300/45 400/38 | 350/45* 450/40* | 350/63* | 450/75*",
    0.7: "200/32 300/27 | 250/46 350/40 | 350/53 450/40* | 350/57* 450/51* | 450/70* |",
}
COLUMNS = {
    eight: {mu: _row(text.replace("*", "") if eight else text) for mu, text in _COLUMNS.items()}
    for eight in (False, True)
}
SIMPLE_BEAMS = _row(  # table 5.5
    "80/25 120/20 160/15 200/15 | 120/40 160/35 200/30 300/25 | 150/55 200/45 300/40 400/35"
    " | 200/65 240/60 300/55 500/50 | 240/80 300/70 400/65 600/60 | 280/90 350/80 500/75 700/70"
)
CONTINUOUS_BEAMS = _row(  # table 5.6
    "80/15 160/12 | 120/25 200/12 | 150/35 250/25 | 200/45 300/35 450/35 500/30"
    " | 240/60 400/50 550/50 600/40 | 280/75 500/60 650/60 700/50"
)
SLABS = {  # tables 5.8 and 5.9
    SlabSystem.ONE_WAY: _row("60/10 | 80/20 | 100/30 | 120/40 | 150/55 | 175/65"),
    SlabSystem.TWO_WAY: _row("60/10 | 80/15 | 100/20 | 120/25 | 150/40 | 175/50"),
    SlabSystem.FLAT: _row("150/10 | 180/15 | 200/25 | 200/35 | 200/45 | 200/50"),
}
WALLS = {  # table 5.4, by the heated sides and mu_fi
    1: {
        0.35: _row("100/10 | 110/10 | 120/20 | 150/25 | 180/40 | 230/55"),
        0.7: _row("120/10 | 130/10 | 140/25 | 160/35 | 210/50 | 270/60"),
    },
    2: {
        0.35: _row("120/10 | 120/10 | 140/10 | 160/25 | 200/45 | 250/55"),
        0.7: _row("120/10 | 140/10 | 170/25 | 220/35 | 270/55 | 350/60"),
    },
}


def required(pairs: Pairs, b: float) -> tuple[float, float]:
    """Return the least size, and the axis distance for a size b. Both are unbounded without an entry."""
    if not pairs:
        return math.inf, math.inf
    sizes, distances = zip(*pairs, strict=True)
    return sizes[0], float(np.interp(b, sizes, distances))


def required_at(
    rows: dict[float, dict[int, Pairs]], minutes: int, b: float, mu_fi: float
) -> tuple[float, float]:
    """Return the same for a load level, between the rows to either side of it (5.2(12))."""
    levels = sorted(rows)
    upper = next((level for level in levels if level >= mu_fi - 1e-9), None)
    if upper is None:
        return math.inf, math.inf
    lower = max((level for level in levels if level < upper), default=upper)
    high, low = (required(rows[level][minutes], b) for level in (upper, lower))
    if upper == lower or math.isinf(high[0]):
        return high
    share = (mu_fi - lower) / (upper - lower)
    return low[0] + share * (high[0] - low[0]), low[1] + share * (high[1] - low[1])


def R_column(mu_fi: float, a: float, l_0_fi: float, b_prime: float, R_n: float, alpha_cc: float) -> float:
    """Return a column's fire resistance in minutes by (5.7). Its steel is neglected where that is safer."""
    R_eta_fi = 83 * (1 - mu_fi * max(alpha_cc / 0.85, 1.0))
    R_sum = R_eta_fi + 1.6 * (a - 30) + 9.6 * (5 - l_0_fi / 1000) + 0.09 * b_prime + R_n
    return 120 * (max(R_sum, 0.0) / 120) ** 1.8
