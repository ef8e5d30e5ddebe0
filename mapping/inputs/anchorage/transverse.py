"""Finds the links and cross bars along an anchorage or lap, and inside a bend."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from checks.common.anchorage.inputs import Confinement, Transverse
from ifc_reader.arrays import Floats, Indices, ranges
from mapping.inputs.anchorage.classify_ends import BarEndClassifier
from mapping.rebar.ends import NONE
from mapping.rebar.legs import Legs, dot, norm

_HOOP = 8  # diameters; a bend of a larger radius is a round link's side
_SQUARE = 0.35  # the sine of 20°; a leg that is further from square does not confine the bar
_PLAY = 15.0  # mm, added to one diameter; a bar in the bend of a link stands this clear of its sides
_THROUGH_BEND = 0.97  # the cosine of 14°; a cross bar runs along the axis of the bend


class _CrossingLegs(NamedTuple):
    """Legs that pass close by the ends' legs and about square to them, by end and then by station."""

    row: Indices  # among the ends that were asked for
    leg: Indices
    station: Floats
    heading: Floats
    gap: Floats  # from the end's leg to the one that crosses it


class CrossingBars:
    """Searches the legs that cross bar ends. The chords of round links count as legs."""

    def __init__(self, classifier: BarEndClassifier) -> None:
        self._classifier, bars = classifier, classifier.placed.bars
        bends = classifier.bends
        is_wide = bends.radius > _HOOP * bars.diameter[bends.bar]
        wide = np.flatnonzero(is_wide & classifier.is_link[bends.bar])
        first = ranges(bends.point[wide], bends.last[wide] - bends.point[wide])
        chord, bar = bars.points[first + 1] - bars.points[first], bars.bar_of_point[first]
        length = np.maximum(norm(chord), 1e-9)
        hoops = Legs(bar, bars.points[first], chord / length[:, None], length, length, bars.diameter[bar])
        self._legs = classifier.legs
        if len(hoops):
            columns = zip(vars(classifier.legs).values(), vars(hoops).values(), strict=True)
            legs = Legs(*map(np.concatenate, columns))
            self._legs = legs.take(np.argsort(legs.bar, kind="stable"))
        self._first = np.searchsorted(self._legs.bar, np.arange(len(bars) + 1))

    def _crossings(self, which: Indices, length: Floats) -> _CrossingLegs:
        """Return the legs that pass close by the last `length` of each end, about square to it."""
        ends, legs = self._classifier.ends, self._legs
        start, direction, phi = ends.at(which, -length), ends.direction[which], ends.diameter[which]
        stop = ends.at(which, ends.projection[which])
        row, leg = self._near(np.minimum(start, stop), np.maximum(start, stop), 2 * phi + 25, which)
        slant = dot(np.take(legs.direction, leg, axis=0), np.take(direction, row, axis=0))
        square = np.abs(slant) < _SQUARE
        row, leg, slant = row[square], leg[square], slant[square]
        direction, heading = np.take(direction, row, axis=0), np.take(legs.direction, leg, axis=0)
        offset = np.take(legs.start, leg, axis=0) - np.take(start, row, axis=0)
        station = dot(offset, direction)
        foot = (station * slant - dot(offset, heading)) / (1 - slant**2)
        nearest = np.clip(foot, 0, legs.length[leg])
        station += nearest * slant
        gap = offset + heading * nearest[:, None] - direction * station[:, None]
        is_link = self._classifier.is_link[legs.bar[leg]]
        close = norm(gap) <= (phi[row] + legs.diameter[leg]) / 2 + phi[row] + _PLAY
        close &= (station >= -1) & (station <= (length + ends.projection[which])[row] + 1)
        close &= is_link | (nearest == foot)
        keep = np.flatnonzero(close)
        keep = keep[np.lexsort((station[keep], row[keep]))]
        return _CrossingLegs(row[keep], leg[keep], station[keep], heading[keep], gap[keep])

    def along(self, which: Indices, length: Floats, outward: Floats) -> list[Transverse]:
        """Return what crosses the last `length` of each end's leg. Stations count from the start of that."""
        ends, placed = self._classifier.ends, self._classifier.placed
        row, leg, station, heading, gap = self._crossings(which, length)
        bar, size = self._legs.bar[leg], self._legs.diameter[leg]
        is_link = self._classifier.is_link[bar]
        # The sides and hooks of one link are one crossing.
        new = np.ones(len(row), dtype=bool)
        new[1:] = (np.diff(row) != 0) | (np.diff(bar) != 0) | (np.diff(station) > 3 * size[1:])

        def every(per_crossing: np.ndarray) -> np.ndarray:
            return np.bincount(row, ~per_crossing, len(which)) == 0

        def some(per_crossing: np.ndarray) -> np.ndarray:
            return np.bincount(row, per_crossing, len(which)) > 0

        towards_face = np.abs(dot(heading, outward[row]))
        corner = some(is_link & (towards_face > 0.9)) & some(is_link & (towards_face < 0.1)) & every(is_link)
        outside = every(is_link | (dot(gap, outward[row]) > 0))
        position = np.where(corner, 0, np.where(outside, 1, 2)).tolist()
        entity = placed.bars.entity
        welded = every((entity[bar] == entity[ends.bar[which[row]]]) & ~is_link).tolist()
        links, thinnest = every(is_link).tolist(), np.full(len(which), np.inf)
        np.minimum.at(thinnest, row, size)
        edges = np.searchsorted(row[new], np.arange(len(which) + 1)).tolist()
        stations, kinds = np.maximum(np.round(station[new]), 0).tolist(), list(Confinement)
        return [
            Transverse(
                diameter, tuple(stations[edges[i] : edges[i + 1]]), kinds[position[i]], links[i], welded[i]
            )
            if edges[i + 1] > edges[i]
            else Transverse()
            for i, diameter in enumerate(np.round(thinnest, 1).tolist())
        ]

    def in_bends(self, which: Indices, normal: Floats) -> Floats:
        """Return the diameter in mm of the thickest bar against the inside of each end's bend, or 0."""
        ends, bends, legs = self._classifier.ends, self._classifier.bends, self._legs
        points, bend = self._classifier.placed.bars.points, ends.bend[which]
        radius, phi = bends.radius[bend], ends.diameter[which]
        first, last = points[bends.point[bend]], points[bends.last[bend]]
        inward = np.cross(normal, ends.direction[which])
        inward *= np.sign(dot(inward, (first + last) / 2 - ends.point[which]))[:, None]
        centre = ends.point[which] + inward * radius[:, None]
        half = np.minimum(bends.angle[bend], np.pi)[:, None] / 2
        crown = ends.direction[which] * np.sin(half) - inward * np.cos(half)
        row, leg = self._near(centre, centre, radius, which)
        parallel = np.abs(dot(legs.direction[leg], normal[row])) > _THROUGH_BEND
        row, leg = row[parallel], leg[parallel]
        foot = dot(centre[row] - legs.start[leg], legs.direction[leg])
        offset = legs.start[leg] + legs.direction[leg] * foot[:, None] - centre[row]
        clear = radius[row] - norm(offset) - (phi[row] + legs.diameter[leg]) / 2
        inside = (clear > -phi[row] / 2) & (clear <= phi[row]) & (foot > 0) & (foot < legs.length[leg])
        inside &= dot(offset, crown[row]) >= np.cos(half[row, 0]) * norm(offset) - 1
        thickest = np.zeros(len(which))
        np.maximum.at(thickest, row[inside], legs.diameter[leg[inside]])
        return thickest

    def _near(self, low: Floats, high: Floats, reach: Floats, which: Indices) -> tuple[Indices, Indices]:
        """Return the legs near each box, as row and leg, except those of the end's bar and its partner."""
        classifier = self._classifier
        row, bar = classifier.placed.boxes.pairs(low - reach[:, None], high + reach[:, None])
        partner = np.append(classifier.ends.bar, NONE)[classifier.roles.partner[which]]
        other = (bar != classifier.ends.bar[which][row]) & (bar != partner[row])
        other &= ~classifier.properties.left_out[bar]
        row, bar = row[other], bar[other]
        count = self._first[bar + 1] - self._first[bar]
        return np.repeat(row, count), ranges(self._first[bar], count)
