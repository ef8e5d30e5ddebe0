"""Measures the share of the steel that is lapped at one section."""

from __future__ import annotations

import numpy as np

from ifc_reader.arrays import Indices
from mapping.inputs.anchorage.classify_ends import BarEndClassifier
from mapping.inputs.anchorage.end_roles import EndRole
from mapping.rebar.adjacent_bars import REACH
from mapping.rebar.ends import NONE

_WINDOW = 0.65  # lap lengths each side of a lap's middle, by 8.7.3(1) of EN 1992-1-1


class LapPercentages:
    """The bars that run unlapped past each lap. `is_staggered` marks the laps that have at least one."""

    def __init__(self, classifier: BarEndClassifier) -> None:
        self._classifier = classifier
        ends, roles, adjacent = classifier.ends, classifier.roles, classifier.adjacent
        lapped = np.flatnonzero(roles.role == EndRole.LAP)
        rows = np.flatnonzero((roles.role == EndRole.LAP)[adjacent.end] & adjacent.in_layer)
        length = roles.length[adjacent.end[rows]]
        # A bar that is not lapped here runs through the window, and past any lap whose middle is in it.
        through = (adjacent.near[rows] < -(1 + _WINDOW) * length) | (adjacent.facing[rows] == NONE)
        through &= (adjacent.near[rows] < -length) & (adjacent.far[rows] > _WINDOW * length * 0.99)
        self._rows = rows[through]
        self._rows = self._rows[np.argsort(adjacent.end[self._rows], kind="stable")]
        self._first = np.searchsorted(adjacent.end[self._rows], np.arange(len(ends) + 1))
        self.is_staggered = np.zeros(len(ends), dtype=bool)
        self.is_staggered[lapped] = np.diff(self._first)[lapped] > 0

    def of(self, own: Indices) -> float:
        """Return the lapped share, from 0 to 1, for a group of laps that each have a bar running past."""
        ends, adjacent = self._classifier.ends, self._classifier.adjacent
        own = own[ends.direction[own] @ ends.direction[own[0]] > 0]
        rows = np.concatenate([self._rows[self._first[end] : self._first[end + 1]] for end in own.tolist()])
        legs = np.unique(adjacent.leg[rows[adjacent.distance[rows] <= REACH]])
        through = self._classifier.legs.diameter[legs]
        lapped = float((ends.diameter[own] ** 2).sum())
        return lapped / (lapped + float((through**2).sum()))
