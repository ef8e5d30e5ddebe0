"""The ends of the main bars as arrays, each seen from the leg that carries its force."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifc_reader.arrays import Floats, Indices, Mask
from mapping.rebar.legs import PARALLEL, STEEP, Bends, Legs, dot, least_of_each
from mapping.rebar.placed import BarRole, PlacedBars

NONE = -1
_CRANK = np.radians(25.0)  # a lesser bend only offsets a bar, and makes no corner
_Z_BAR = np.radians(200.0)  # two right angles and a margin; a bar that turns further has come back
MIN_LAP = 15  # diameters, as in 8.7.3(1) of EN 1992-1-1; a shorter overlap is not meant as a lap
_LONGEST_HOOKS = 3000.0  # mm of bar outside its working legs; more than that belongs to a curved bar


@dataclass(frozen=True, eq=False)
class BarEnds:
    """The bar ends. Distances are in mm along `direction` from `point`, so the leg lies at negative ones.

    Ends 2i and 2i + 1 are the tips of one bar. From index `tips` come the corners, where a U-bar's leg turns
    into its back. From `first_l_leg` come the long outer legs of L-bars and U-bars, which count only in laps.
    """

    tips: int
    first_l_leg: int
    bar: Indices
    leg: Indices
    point: Floats  # where the leg stops, on the side of the end
    direction: Floats
    leg_length: Floats
    tail: Floats  # the bar beyond the leg
    behind: Floats  # the working bar behind the leg, as past a crank
    bend: Indices  # the first bend of the tail, or NONE
    projection: Floats  # how far that bend reaches ahead
    diameter: Floats
    vertical: Mask
    opposite: Indices  # the other end of the same run of bar

    def __len__(self) -> int:
        return len(self.bar)

    @property
    def is_tip(self) -> Mask:
        """Return True for each end at which the bar itself stops."""
        return np.arange(len(self)) < self.tips

    @property
    def is_l_leg(self) -> Mask:
        """Return True for each end that is the second leg of an L-bar."""
        return np.arange(len(self)) >= self.first_l_leg

    @cached_property
    def tip(self) -> Indices:
        """Return the tip that each end leads to: bar i starts at tip 2i and ends at tip 2i + 1."""
        own = np.where(self.is_tip, np.arange(len(self)), self.opposite)
        return 2 * self.bar + (own % 2 ^ (~self.is_tip & ~self.is_l_leg))

    def at(self, which: Indices, distance: Floats | float) -> Floats:
        """Return the points at a distance ahead of the given ends."""
        return self.point[which] + self.direction[which] * np.reshape(distance, (-1, 1))


def find_ends(placed: PlacedBars, legs: Legs, bends: Bends, main: Mask) -> BarEnds:
    """Return the ends of the `main` bars. A bar without a straight leg to work with is left out."""
    leg = np.column_stack(_working_legs(placed, legs, bends, main)).ravel()
    tips = len(leg)
    sign, opposite = np.tile([-1.0, 1.0], tips // 2), np.arange(tips) ^ 1
    total = placed.bars.length[legs.bar[leg]]
    tail = _beyond(legs, leg, sign, total)
    behind = np.maximum(total - legs.length[leg] - tail - tail[opposite], 0)
    steep = np.abs(legs.direction[:, 2]) > STEEP

    root = _bend_beside(legs, bends, leg, -sign)
    corner = np.flatnonzero((leg != leg[opposite]) & (np.append(bends.angle, 0)[root] >= _CRANK))
    # Both legs of a hairpin are in tension at once, so each has half of its back.
    half_back = (behind - legs.length[leg[opposite]]) / 2
    round_corner = np.where(steep[leg], half_back, behind + tail[opposite])[corner]
    opposite[corner] = tips + np.arange(len(corner))

    # The outermost long leg past a working leg may lap: the foot of an L-bar, or the short leg of a U-bar.
    long = np.append(np.flatnonzero(legs.length >= MIN_LAP * legs.diameter), 0)
    second = (
        long[np.searchsorted(legs.bar[long[:-1]], legs.bar[leg] + (sign > 0)) - (sign > 0)] if tips else leg
    )
    l_leg = np.flatnonzero((legs.bar[second] == legs.bar[leg]) & ((second - leg) * sign > 0))
    l_tail = _beyond(legs, second[l_leg], sign[l_leg], total[l_leg])

    behind = np.concatenate(
        [behind, np.zeros(len(corner)), _beyond(legs, second[l_leg], -sign[l_leg], total[l_leg])]
    )
    leg = np.concatenate([leg, leg[corner], second[l_leg]])
    sign = np.concatenate([sign, -sign[corner], sign[l_leg]])
    tail = np.concatenate([tail, round_corner, l_tail])
    bend = np.where(tail > 1, _bend_beside(legs, bends, leg, sign), NONE)
    radius, angle = np.append(bends.radius, 0)[bend], np.append(bends.angle, 0)[bend]
    return BarEnds(
        tips=tips,
        first_l_leg=tips + len(corner),
        bar=legs.bar[leg],
        leg=leg,
        point=legs.start[leg] + legs.direction[leg] * (legs.length[leg] * (sign > 0))[:, None],
        direction=legs.direction[leg] * sign[:, None],
        leg_length=legs.length[leg],
        tail=np.where(tail > 1, tail, 0.0),
        behind=behind,
        bend=bend,
        projection=radius * np.sin(np.minimum(angle, np.pi / 2)),
        diameter=legs.diameter[leg],
        vertical=steep[leg],
        opposite=np.concatenate([opposite, corner, l_leg]),
    )


def _beyond(legs: Legs, leg: Indices, sign: Floats, total: Floats) -> Floats:
    """Return the length of bar after each leg, or with a negative sign before it."""
    return np.where(sign < 0, legs.station[leg], total - legs.station[leg] - legs.length[leg])


def _working_legs(placed: PlacedBars, legs: Legs, bends: Bends, main: Mask) -> tuple[Indices, Indices]:
    """Return each bar's first and last leg that is no hook: it follows the longest, or is half as long."""
    steep = np.abs(legs.direction[:, 2]) > STEEP
    fit = np.flatnonzero(main[legs.bar] & (steep == (placed.role[legs.bar] == BarRole.MAIN)))
    longest = np.zeros(len(main), dtype=np.intp)
    chosen = fit[least_of_each(legs.bar[fit], -np.round(legs.length[fit]))]
    longest[legs.bar[chosen]] = chosen
    reference = longest[legs.bar[fit]]
    follows = dot(legs.direction[fit], legs.direction[reference]) > PARALLEL
    # The tail of a hook at the far side of a U-bar points the same way too, but only after a full turn.
    turned = np.cumsum(np.append(0.0, bends.angle))[_bends_before(legs, bends, np.arange(len(legs)))]
    follows &= np.abs(turned[fit] - turned[reference]) < _Z_BAR
    length = legs.length[fit]
    fit = fit[(follows & (length > 2 * legs.diameter[fit])) | (length >= 0.5 * legs.length[reference])]
    bar = legs.bar[fit]
    first, last = fit[np.diff(bar, prepend=NONE) != 0], fit[np.diff(bar, append=NONE) != 0]
    # What is left of a curved bar is no hook.
    working = legs.station[last] + legs.length[last] - legs.station[first]
    plain = placed.bars.length[legs.bar[first]] - working <= np.maximum(2 * working, _LONGEST_HOOKS)
    return first[plain], last[plain]


def _bend_beside(legs: Legs, bends: Bends, leg: Indices, sign: Floats) -> Indices:
    """Return the bend that follows each leg, or with a negative sign the one before it; else NONE."""
    bend = _bends_before(legs, bends, leg) - (sign < 0)
    return np.where(np.append(bends.bar, NONE)[bend] == legs.bar[leg], bend, NONE)


def _bends_before(legs: Legs, bends: Bends, leg: Indices) -> Indices:
    """Return the number of bends, in all bars, that come before each leg."""
    span = legs.station.max(initial=0) + legs.length.max(initial=0) + bends.station.max(initial=0) + 1
    middle = legs.bar[leg] * span + legs.station[leg] + legs.length[leg] / 2
    return np.searchsorted(bends.bar * span + bends.station, middle)
