"""Chooses the walls that carry the floors: the likeliest choice, and the fewest and the most that may."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ifc_reader.arrays import Floats
from ifc_reader.elements import Member
from mapping.building import Building
from mapping.idealisation.decks import Deck
from mapping.idealisation.load_assignment import LoadAssignment
from mapping.loads.values import CHARACTERISTIC
from mapping.structure.supports.walls import WallLine
from mapping.structure.walls import LoadBearing, marked_bearing
from structural_analysis.floor import SOLVER_FAULTS, Floor
from structural_analysis.model import GROSS, FloorModel, LineSupport

SOUND_SAG = 30.0  # mm of elastic deflection under characteristic load; a sound floor stays well under it
IMPLAUSIBLE_SAG = 150.0  # mm of such deflection, beyond which a support must be missing
_ROUNDS = 3


class _Sags(NamedTuple):
    """The greatest deflection in mm of each part of a deck, and over each wall that might carry it."""

    of_parts: Floats
    over_walls: list[float]


class BearingWalls:
    """Three choices of the walls that carry. They differ only in walls of which that is not known."""

    def __init__(self, building: Building, decks: Sequence[Deck], loads: LoadAssignment) -> None:
        self._graph, self._decks, self._loads = building.supports, decks, loads
        self._solved: dict[tuple, _Sags] = {}
        lines = self._graph.bases.walls
        self._sure = {
            each.member for each in lines if each.load_bearing is LoadBearing.YES and not each.may_hang
        }
        under_floors = {each.by for deck in decks for each in deck.bearings}
        self.doubtful = [e.member for e in lines if e.member in under_floors and e.member not in self._sure]
        self._likely = {wall for wall in self.doubtful if _is_likely(self._graph.line(wall))}
        self._unmarked = {wall for wall in self.doubtful if marked_bearing(wall) is not False} - self._likely

    @cached_property
    def likeliest(self) -> frozenset[Member]:
        """Return the walls that are sure or likely to carry, and those that a floor needs."""
        limits = {wall: SOUND_SAG if wall in self._unmarked else IMPLAUSIBLE_SAG for wall in self.doubtful}
        return self._with_those_needed(self._sure | self._likely, limits)

    @cached_property
    def fewest(self) -> frozenset[Member]:
        """Return the walls that are sure to carry, and those without which a floor would fall."""
        return self._with_those_needed(self._sure, dict.fromkeys(self.likeliest, IMPLAUSIBLE_SAG))

    @property
    def most(self) -> frozenset[Member]:
        """Return all walls that may carry."""
        return self.likeliest | self._unmarked

    @property
    def needed(self) -> list[Member]:
        """Return the walls that are taken to carry only because a floor needs them."""
        return [wall for wall in self.doubtful if wall in self.likeliest and wall not in self._likely]

    def _with_those_needed(self, taken: set[Member], limits: Mapping[Member, float]) -> frozenset[Member]:
        """Return walls, with those others that stand where a floor deflects more than their limit in mm."""
        needed: set[Member] = set()
        for deck in self._decks:
            own = set(taken)
            for _ in range(_ROUNDS):
                if not (more := self._needed(deck, own, limits)):
                    break
                own |= more
                needed |= more
        # A floor would not stand either if those walls brought their load down onto it alone.
        stack = list(needed)
        for wall in stack:
            line = self._graph.line(wall)
            for span in (self._graph.spans.of.get(base) for base, _ in line.bases):
                for each in (s.by for m in (span.members if span else ()) for s in self._graph.under(m)):
                    beneath = each in limits and each not in needed and each not in taken
                    if (
                        beneath
                        and (each.body.footprint & wall.body.footprint).area > wall.body.footprint.area / 4
                    ):
                        needed.add(each)
                        stack.append(each)
        return frozenset(taken | needed)

    def _needed(self, deck: Deck, taken: set[Member], limits: Mapping[Member, float]) -> set[Member]:
        others = [each for each in deck.bearings if each.by in limits and each.by not in taken]
        if not others:
            return set()
        used = [deck.rigid_support(each) for each in deck.bearings if each.by in taken]
        used += [support for support, _ in deck.on_the_ground]
        nodes = tuple(node for node in deck.bare_model.nodes if node.carries)
        model = replace(
            deck.bare_model, nodes=nodes, line_supports=tuple(sorted(used, key=lambda s: s.points))
        )
        candidates = tuple(map(deck.rigid_support, others))
        loads = tuple(
            (part, where, float(values.cases(())[CHARACTERISTIC].sum()))
            for part, span in enumerate(deck.spans)
            for where, values in self._loads.on[span]
        )
        if (model, candidates, loads) not in self._solved:
            try:
                self._solved[model, candidates, loads] = _sags(model, candidates, loads)
            except SOLVER_FAULTS:
                return set()  # the analysis itself reports the floor
        sags = self._solved[model, candidates, loads]
        return {
            each.by
            for each, support, sag in zip(others, candidates, sags.over_walls, strict=True)
            if sags.of_parts[support.part] > limits[each.by] and sag > limits[each.by] / 5
        }


def _is_likely(line: WallLine) -> bool:
    """Return True for a wall that would be counted on by what it is, or by where it stands."""
    return line.carries or line.role is LoadBearing.YES


def _sags(model: FloorModel, candidates: Sequence[LineSupport], loads: Sequence[tuple]) -> _Sags:
    """Return a floor's deflections on rigid supports, under loads that are given as part, shape and total."""
    floor = Floor(replace(model, fineness=1.0))
    spread = [(part, *floor.spread(part, where), total) for part, where, total in loads]
    parts = np.concatenate([np.full(len(shares), part) for part, _, shares, _ in spread])
    at_loads = floor.deflections(np.concatenate([points for _, points, _, _ in spread]), parts)
    forces = at_loads.T @ np.concatenate([shares * total for _, _, shares, total in spread])[:, None]
    shape = floor.condensed(GROSS).displacements(np.zeros((floor.kept, 1)), forces)
    of_parts = np.zeros(len(model.parts))
    np.maximum.at(of_parts, parts, np.abs(at_loads @ shape)[:, 0])
    over = (floor.parts[each.part].deflection(np.array(each.points)).of(shape) for each in candidates)
    return _Sags(of_parts, [float(np.abs(each).max()) for each in over])
