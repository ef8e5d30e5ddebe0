"""Columns laid out as arrays, with one case for each load combination on each segment of bars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, Generic, TypeVar

import numpy as np

from checks.common.columns.inputs import BarSegment, ColumnInput
from checks.common.columns.properties import bars_of, depths_of, loads_of, radii_of
from checks.common.columns.rules import ColumnRules
from checks.core.actions import ColumnLoad
from checks.core.arrays import Floats, Indices, ties_with
from checks.section.section import Section
from checks.section.solver import SectionSolver

_BOTH_SENSES = tuple(product((1, -1), repeat=2))

R = TypeVar("R", bound=ColumnRules)


@dataclass(frozen=True, eq=False)
class ColumnCase:
    """What every code knows about the cases. Pairs are (2, cases): bending about y, then about z."""

    N: Floats  # positive in compression
    bottom: Floats  # pair: the first-order end moments
    top: Floats  # pair
    envelope: Floats  # 1 where the signs of the end moments are unknown
    sustained: Floats  # the quasi-permanent share of the load
    sense: Floats  # pair: the sign of a moment where the loads leave it open; 0 if both signs are alike
    start: Floats  # of the segment, as a share of the length from the bottom
    end: Floats
    l0: Floats  # pair, as are the rest
    lam: Floats
    h: Floats
    braced: Floats


class ColumnCases(Generic[R]):
    """The cases of one or more columns with bars and forces, and a solver for their sections.

    `column`, `section` and `load` give each case's number among those; `all` holds the cases' figures.
    """

    def __init__(self, columns: Sequence[ColumnInput], rules: R) -> None:
        self.columns, self.rules = columns, rules
        sections: dict[Section, int] = {}
        segments: list[dict[str, Any]] = []
        table, keys = [], []
        for number, column in enumerate(columns):
            loads = [_forces(load, rules) for load in loads_of(column)]
            unsigned = {_unsigned(load): i for i, load in enumerate(loads)}.values()
            for segment in bars_of(column).segments:
                section = sections.setdefault(rules.resistance_section(column, segment.cage), len(sections))
                mirrored = segment.cage.mirrored and column.outline.symmetric
                distinct = unsigned if mirrored else range(len(loads))
                for sense in [(0, 0)] if mirrored else _BOTH_SENSES:
                    table += [loads[i] + sense for i in distinct]
                    keys += [(number, section, i, len(segments)) for i in distinct]
                segments.append(_parameters(column, segment, rules))
        self.column, self.section, self.load, segment_of = np.array(keys, dtype=np.intp).T
        self.solver = SectionSolver(list(sections))
        forces = np.array(table, dtype=float).T
        rest = {key: np.array([each[key] for each in segments], float)[segment_of].T for key in segments[0]}
        self.all = rules.case_type(forces[0], forces[1:3], forces[3:5], *forces[5:7], forces[7:], **rest)

    def __len__(self) -> int:
        return len(self.column)

    def take(self, rows: Indices) -> Any:
        """Return the figures of some of the cases."""
        return self.rules.case_type(*(field[..., rows] for field in vars(self.all).values()))

    def load_of(self, row: int) -> ColumnLoad:
        """Return the load combination of a case."""
        return loads_of(self.columns[self.column[row]])[self.load[row]]

    def governing(self, rows: Indices, utilisation: Floats) -> Indices:
        """Return the most utilised of the given cases for each column that has one, in the columns' order."""
        largest = np.full(len(self.columns), -np.inf)
        np.fmax.at(largest, self.column[rows], utilisation)
        tied = ties_with(utilisation, largest[self.column[rows]])
        ranked = rows[np.lexsort((np.isnan(utilisation), ~tied, self.column[rows]))]
        return ranked[np.unique(self.column[ranked], return_index=True)[1]]

    def moment_resistances(self, rows: Indices, signs: Floats) -> Floats:
        """Return the pair of resistances at each case's N, about either axis alone, for the given signs."""
        directions = np.array([[0.0], [np.pi / 2]]) + np.pi * (signs < 0)
        sections, N = np.tile(self.section[rows], 2), np.tile(self.all.N[rows], 2)
        return self.solver.moment_resistance(sections, N, directions.ravel()).reshape(2, -1)


def _forces(load: ColumnLoad, rules: ColumnRules) -> tuple[float, ...]:
    """Return the fields of `ColumnCase` up to `sustained`."""
    share = load.sustained_share
    if share is None:
        # No more can be sustained than if all of the load were permanent.
        share = 1 / max(1.0, *(each.gamma_G for each in rules.loads.combinations))
    return load.N, load.My_bottom, load.Mz_bottom, load.My_top, load.Mz_top, load.envelope, max(share, 0.0)


def _unsigned(forces: tuple[float, ...]) -> tuple[object, ...]:
    """Return a key that is the same for loads that are mirror images of each other."""
    N, y0, z0, y1, z1, *rest = forces
    return N, max((y0, y1), (-y0, -y1)), max((z0, z1), (-z0, -z1)), *rest


def _parameters(column: ColumnInput, segment: BarSegment, rules: ColumnRules) -> dict[str, Any]:
    """Return the fields of a case that do not depend on the load."""
    own = rules.parameters(column, segment.cage)
    lam = [l0 / i for l0, i in zip(own["l0"], radii_of(column), strict=True)]
    braced = [span.braced.value for span in column.spans]
    return dict(own, start=segment.start, end=segment.end, lam=lam, h=depths_of(column), braced=braced)
