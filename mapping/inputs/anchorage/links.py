"""Builds the inputs for the hooks and laps of links, and for bends that need only a minimum mandrel."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from checks.common.anchorage.inputs import BendInput, Hook, LapInput, LinkInput, MemberType, Surroundings
from checks.core import units
from checks.core.results import Place
from checks.core.strengths import dry_density
from ifc_reader.arrays import Indices
from mapping.inputs.anchorage.classify_ends import BarEndClassifier
from mapping.inputs.anchorage.groups import BarGroups, group
from mapping.materials import concrete_of
from mapping.rebar.legs import least_of_each
from mapping.rebar.placed import AMBIGUOUS_LENGTH, NO_HOST
from mapping.rebar.shapes import tip_distance

_SHALLOW = np.radians(20)  # a lesser bend may be drawn as one chord, which tells no mandrel
_FULL_TURN = 2 * np.pi
_LARGEST_HOOK = 10  # diameters of radius; a wider bend is the side of a round link
_LONGEST_TAIL = 25  # diameters; a longer straight after the last bend is a side of the link
_NEARLY_CLOSED = 0.3  # of a link's length between its tips; a U-shaped link has more
_CLOSED = 0.1  # likewise; with so small a gap, a link without hooks laps with no other piece
_ENDLESS = 1.0  # mm between its tips; such a link is drawn with no ends, and may be welded
_HOOK_ANGLE = np.radians(120)  # a sharper bend is a hook, and no corner of the link
_ROUND = 0.95 * _FULL_TURN  # a link that turns this far encloses its bars, allowing for chords
_PAST_ROUND = 1.2 * _FULL_TURN  # nearly a right angle more, so the last bends are hooks
_MAX_CORNERS = 8  # a link with more bends is a round hoop that is drawn as a polygon


class LinkEnds:
    """The ends of all links. Arrays are per link, and describe the worse of its two ends.

    `open` lists the links that are neither hooked, lapped nor closed, and `rings` those that have no ends.
    """

    def __init__(self, classifier: BarEndClassifier) -> None:
        self._classifier, bars, bends = classifier, classifier.placed.bars, classifier.bends
        self.bar = bar = np.flatnonzero(classifier.is_link)
        phi, length = bars.diameter[bar], bars.length[bar]
        real = np.flatnonzero(bends.angle >= _SHALLOW)
        first, stop = np.searchsorted(bends.bar[real], [bar, bar + 1])
        count = stop - first
        # Row 0 is the start of each link and row 1 its end. Links with no bend get the blank at the end.
        bend = np.where(count > 0, np.append(real, 0)[[first, stop - 1]], -1)
        station, radius, angle = (np.append(v, 0.0)[bend] for v in (bends.station, bends.radius, bends.angle))
        tail = np.array([station[0], length - station[1] - np.append(bends.arc, 0.0)[bend[1]]])
        turning = np.bincount(bends.bar, bends.angle, len(bars))[bar]
        between_tips = tip_distance(bars)[bar]
        # The last side of an open link follows a bend too, but is no hook.
        short = (tail <= _LONGEST_TAIL * phi) & (2 * tail < length - tail.sum(axis=0))
        closed = between_tips < _NEARLY_CLOSED * length
        hooked = (count > 0) & (radius <= _LARGEST_HOOK * phi) & (angle < 1.2 * np.pi)
        open_with_tail = short & (turning < _ROUND)
        hooked &= (turning > _PAST_ROUND) | (angle > _HOOK_ANGLE) | open_with_tail
        hooked &= ~(closed & (count == 3) & (angle < _HOOK_ANGLE) & (between_tips < 4 * phi))
        # A 135° hook needs half the tail of a 90° bend.
        merit = np.where(hooked, tail / np.where(angle > np.radians(130), 1, 2), -1)
        worse = np.argmin(merit, axis=0), np.arange(len(bar))
        self._tail, self._radius, self._angle = tail[worse], radius[worse], angle[worse]
        self._hooked = hooked[worse]
        round_hoop = (radius > _LARGEST_HOOK * phi).all(axis=0) | (count > _MAX_CORNERS)
        overlap = np.where(round_hoop, length * (1 - _FULL_TURN / np.maximum(turning, 1e-9)), between_tips)
        self._overlap = np.where(~self._hooked & (turning > _ROUND), np.maximum(overlap, 0), 0.0)
        unhooked = ~self._hooked & (self._overlap < 1)
        hosted = classifier.placed.host[bar] != NO_HOST
        self._lapped = ~self._hooked & ~unhooked & hosted
        ring = unhooked & (between_tips < _ENDLESS)
        self._verified = self._hooked | (unhooked & ~ring & (between_tips < _CLOSED * length))
        self.open = bar[~self._verified & ~self._lapped & ~ring]
        self.rings = bar[ring & ~classifier.geometry.stated_coupled(bar, classifier.placed.host[bar])]

    def hook_inputs(self) -> Iterator[LinkInput]:
        """Yield an input for each group of links that end in a hook, or that close without one."""
        rows = np.flatnonzero(self._verified)
        hooked = self._hooked[rows]
        angle, tail = (np.round(each[rows]) * hooked for each in (np.degrees(self._angle), self._tail))
        phi = self._classifier.placed.bars.diameter[self.bar[rows]]
        # Hooks of one place share a result unless they differ by a diameter or by 15°.
        variant = [np.floor((tail + 0.5) / phi), (angle + 3) // 15, self._radius[rows] > 0]
        groups, places = places_of(self._classifier, rows, self.bar, variant, tail, "link", "hooks")
        ambiguous = groups.maximum(np.isin(self.bar[groups.rows], self._classifier.placed.bars.ambiguous))
        for row, place, is_ambiguous in zip(groups.first.tolist(), places, ambiguous, strict=True):
            size, radius = self._diameter(row), float(self._radius[row])
            mandrel = round(2 * radius - size, 1) if radius else None
            hook = Hook(float(round(np.degrees(self._angle[row]))), mandrel, round(float(self._tail[row]), 1))
            assumed, is_hooked = (AMBIGUOUS_LENGTH,) * bool(is_ambiguous), self._hooked[row]
            yield LinkInput(
                place=place, diameter=size, hook=hook if is_hooked else None, assumed_if_passing=assumed
            )

    def lap_inputs(self) -> Iterator[LapInput]:
        """Yield an input for each group of hoops closed by an overlap.

        Their cover is taken as one diameter, which earns nothing.
        """
        classifier, rows = self._classifier, np.flatnonzero(self._lapped)
        overlap = np.round(self._overlap[rows])
        groups, places = places_of(classifier, rows, self.bar, [overlap // 100], overlap, "link", "laps")
        for row, place in zip(groups.first.tolist(), places, strict=True):
            bar, size = self.bar[row], self._diameter(row)
            member, properties = classifier.members.all[classifier.placed.host[bar]], classifier.properties
            yield LapInput(
                place=place,
                bar=properties.bar(int(properties.kind[bar]), size, member, (member,), False, 1),
                around=Surroundings(MemberType.COLUMN, size, size, 2 * size),
                length=float(round(self._overlap[row])),
                assumed_if_passing=(AMBIGUOUS_LENGTH,) * (bar in classifier.placed.bars.ambiguous),
            )

    def _diameter(self, row: int) -> float:
        """Return a link's diameter in mm, rounded to a tenth."""
        return round(float(self._classifier.placed.bars.diameter[self.bar[row]]), 1)


def plain_bends(classifier: BarEndClassifier, loaded: Indices) -> Iterator[BendInput]:
    """Yield the inputs for each bar's tightest bend outside `loaded`. A sharp corner is the tightest."""
    bends, bars = classifier.bends, classifier.placed.bars
    counts = ~classifier.properties.left_out[bends.bar] & (bends.angle >= _SHALLOW)
    counts[loaded] = False
    rows = np.flatnonzero(counts)
    rows = rows[least_of_each(bends.bar[rows], np.round(bends.radius[rows], 1))]
    for is_link, name in ((True, "links"), (False, "bars")):
        own = rows[classifier.is_link[bends.bar[rows]] == is_link]
        size = np.where(bends.radius[own] > 0, 2 * bends.radius[own] - bars.diameter[bends.bar[own]], -1.0)
        size_class = np.minimum(np.floor((size + 0.5) / bars.diameter[bends.bar[own]]), 10)
        groups, places = places_of(classifier, own, bends.bar, [size_class], size, "bend", name)
        for row, place in zip(groups.first.tolist(), places, strict=True):
            phi, radius = round(float(bars.diameter[bends.bar[row]]), 1), float(bends.radius[row])
            mandrel = round(2 * radius - phi, 1) if radius else None
            angle = min(float(round(np.degrees(bends.angle[row]))), 180.0)
            host = classifier.placed.host_of(int(bends.bar[row]))
            light = bool(host and dry_density(concrete_of(host, classifier.building.inputs)))
            yield BendInput(place=place, diameter=phi, mandrel=mandrel, angle=angle, lightweight=light)


def places_of(
    classifier: BarEndClassifier,
    rows: Indices,
    bar_of: Indices,
    variant: list[np.ndarray],
    worst: np.ndarray,
    item: str,
    name: str,
) -> tuple[BarGroups, list[Place]]:
    """Return the rows grouped by host and diameter, and the place of each group.

    Bars with no host are reported on the first of their entities.
    """
    placed, bar = classifier.placed, bar_of[rows]
    groups = group(rows, [placed.host[bar], np.round(placed.bars.diameter[bar], 1)], variant, worst)
    if not len(groups):
        return groups, []
    bar, first = bar_of[groups.rows], bar_of[groups.first]
    related, counts = groups.entities(placed, bar)
    sizes = np.round(placed.bars.diameter[first], 1).tolist()
    keys = groups.keys([f"{name}-d{size:g}" for size in sizes])
    locations = groups.middles(placed.bars.points[placed.bars.offsets[bar]])
    noun = "links" if item == "link" or name == "links" else "bars"
    places = []
    for i, host in enumerate(placed.host[first].tolist()):
        element = related[i][0] if host == NO_HOST else placed.hosts[host].id
        label = f"{counts[i]} {noun} {units.bar(sizes[i])}"
        places.append(Place(element, keys[i], related[i], locations[i], item, label))
    return groups, places
