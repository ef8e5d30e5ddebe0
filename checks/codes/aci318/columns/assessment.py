"""Finds the governing case of each column. Everything is in N and mm."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from checks.codes.aci318.columns.clauses import MAX_MAGNIFIER
from checks.codes.aci318.columns.magnifiers import AciColumnCase, Magnified, design_moments, magnified
from checks.codes.aci318.loads import LOADS
from checks.common.columns.cases import ColumnCases
from checks.common.columns.figures import Curves, resistance_curves
from checks.common.columns.rules import ColumnAssessment
from checks.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class AciAssessment(ColumnAssessment):
    """A column's governing case. Pairs are about y, then about z."""

    case: AciColumnCase
    beta_dns: float
    found: Magnified
    M_c: Floats  # pair
    phi_M_n: Floats  # pair, each about its axis alone, at P_u
    interaction: float  # of P_u and both moments, along their ray to the design strength
    curves: Curves


class _Solved(NamedTuple):
    beta_dns: Floats
    found: Magnified
    M_c: Floats
    interaction: Floats
    utilisation: Floats


def _solved(cases: ColumnCases) -> _Solved:
    case, every = cases.all, np.arange(len(cases))
    factors = [LOADS.dead_load_factor(cases.load_of(row).combination) for row in range(len(cases))]
    beta_dns = np.where(np.isnan(case.beta_dns), np.minimum(case.sustained * factors, 1), case.beta_dns)
    found = magnified(case, beta_dns)
    moments = design_moments(case, found)
    rows = np.vstack([np.column_stack([cases.section, case.N, *each]) for each in moments])
    distinct, index = np.unique(rows, axis=0, return_inverse=True)
    ratios = cases.solver.utilisation(distinct[:, 0].astype(np.intp), distinct[:, 1:])
    ratios = ratios[index].reshape(len(moments), -1)
    interaction, stability = ratios.max(axis=0), found.stability.max(axis=0)
    strength = np.maximum(interaction, case.N / case.phi_P_n_max)
    # The limit on the magnifier shows no margin while it is kept, since no magnifier is below 1.
    excess = (found.delta * found.delta_s).max(axis=0) / MAX_MAGNIFIER
    utilisation = np.maximum(strength, excess * (excess > 1))
    utilisation = np.where(stability >= 1, np.maximum(utilisation, stability + 1), utilisation)
    return _Solved(beta_dns, found, moments[ratios.argmax(axis=0), :, every].T, interaction, utilisation)


def utilisations(cases: ColumnCases) -> Floats:
    """Return the utilisation of each case."""
    return _solved(cases).utilisation


def assess(cases: ColumnCases) -> list[AciAssessment]:
    """Return the governing case of each column."""
    solved = _solved(cases)
    rows = cases.governing(np.arange(len(cases)), solved.utilisation)
    strengths = cases.moment_resistances(rows, solved.M_c[:, rows])
    sections = [cases.solver.sections[number] for number in cases.section[rows]]
    curves = resistance_curves(sections)
    return [
        AciAssessment(
            column,
            cases.load_of(row),
            section.cage,
            float(solved.utilisation[row]),
            cases.take(row),
            float(solved.beta_dns[row]),
            Magnified._make(each[:, row] for each in solved.found),
            solved.M_c[:, row],
            phi_M_n,
            float(solved.interaction[row]),
            curves[section],
        )
        for column, row, section, phi_M_n in zip(cases.columns, rows, sections, strengths.T, strict=True)
    ]
