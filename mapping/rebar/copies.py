"""Finds the bars that are drawn twice, a few millimetres apart, so that each counts once."""

from __future__ import annotations

import numpy as np

from ifc_reader.arrays import Mask
from mapping.rebar.legs import Legs, least_of_each
from mapping.rebar.parallel import TOUCHING, parallel_pairs
from mapping.rebar.placed import PlacedBars

_FURTHER = 100.0  # mm; a bar that reaches no further past another does not continue it


def near_copies(placed: PlacedBars, legs: Legs, among: Mask) -> Mask:
    """Return True for each bar that runs through the steel of another, as no bundled bar does.

    Of two such bars the longer stays; else the thinner; else the one nearer the middle of its member's depth.
    """
    bars, copy = placed.bars, np.zeros(len(among), dtype=bool)
    own = np.flatnonzero(among[legs.bar])
    longest = legs.take(own[least_of_each(legs.bar[own], -np.round(legs.length[own]))])
    if len(longest) < 2:
        return copy
    pairs = parallel_pairs(longest, float(longest.diameter.max()))
    one, other = longest.bar[pairs.one], longest.bar[pairs.other]
    middle = np.array([*((each.body.z0 + each.body.z1) / 2 for each in placed.hosts), 0.0])[placed.host]
    lever = np.abs(bars.points[placed.longest, 2] - middle).round()
    rank = np.argsort(np.lexsort((lever, bars.diameter, -np.round(bars.length, -2))))
    kept, dropped = np.where(rank[one] < rank[other], [one, other], [other, one])
    sizes = bars.diameter[[one, other]]
    reach = np.maximum(sizes.max(axis=0) / 2, sizes.mean(axis=0) - TOUCHING - 0.5)
    low, high = placed.boxes.low, placed.boxes.high
    beyond = np.maximum(low[kept] - low[dropped], high[dropped] - high[kept])
    short = np.maximum(low[dropped] - low[kept], high[kept] - high[dropped])
    play = reach[:, None] + _FURTHER * np.abs(longest.direction[pairs.one])
    # A bent bar may share one leg with another, as an inner link does with the outer one.
    straight = np.bincount(legs.bar, minlength=len(among))[dropped] == 1
    within = (beyond <= play).all(axis=1) & (straight | (short <= play).all(axis=1))
    copy[dropped[within & (pairs.distance <= reach)]] = True
    return copy
