"""A column's governing case under 4.4: its figures, the steps that record them, and its message."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from checks.codes.ds411.columns import clauses
from checks.codes.ds411.columns.classification import ClassifiedCases
from checks.codes.ds411.columns.methods import Ds411Method, Ds411Utilisations
from checks.codes.ds411.columns.sections import DesignSection
from checks.common.columns.properties import bars_of
from checks.common.columns.rules import ColumnAssessment
from checks.common.columns.sheet import AXES
from checks.core import units
from checks.core.arrays import Floats
from checks.core.formula import formula
from checks.core.record import UTILISATION_CEILING, Record
from checks.core.results import Advisory
from checks.core.units import Quantity
from checks.core.values import Source

_SIGN = Advisory(
    "unconfirmed:method III",
    "Method III is used with p = 1 + l_s/(25 h), where the source has a minus: see the printed standard.",
)


@dataclass(frozen=True, eq=False)
class Ds411Assessment(ColumnAssessment):
    """The governing case, which is `row` of the two tables.

    Where the column passes by the code, `utilisation` also covers both moments at once.
    """

    cases: ClassifiedCases
    ratios: Ds411Utilisations
    row: int
    M_Rd: Floats  # at the load's N, about each axis alone
    by_code: float  # the utilisation about one axis at a time, or about both if the annex says so
    # With both moments at once, over the biaxial cases: 0 if there are none, and nan if one is plain.
    together: float
    summed: float  # the maximum sum of the two moments' shares, over the same cases

    @property
    def fails(self) -> bool:
        """Return True if the column fails by the code's own rules."""
        return self.by_code > 1

    @property
    def design(self) -> DesignSection:
        """Return the governing section, without its bars if it counts as plain."""
        return self.cases.designs[self.cases.design[self.row]]

    @property
    def reinforced(self) -> bool:
        """Return True if the bars add to the resistance, which they do not in a wall with a mesh."""
        return bool(self.cage.bars) and not self.cases.mesh_wall[self.row]

    def M_Sd(self, a: int) -> float:
        """Return the moment about axis `a` at the critical section, with e_1 and e_2, by (4.4-34)."""
        at = a, self.row
        return clauses.M_Sd(
            self.cases.M_S0d[at], max(self.load.N, 0), self.cases.e_1[at], self.ratios.e_2[at]
        )


def write_bending(record: Record, assessment: Ds411Assessment, a: int) -> None:
    """Record the moments, the resistance and the utilisations about axis `a`."""
    axis, cases, at = AXES[a], assessment.cases, (a, assessment.row)
    M_end = record.step(f"M_end_{axis}", cases.M_end[at], Quantity.MOMENT, text="Largest first-order moment")
    if assessment.load.N > 0:
        _write_member(record, assessment, a)
    N_Ed, e_2 = max(assessment.load.N, 0), assessment.ratios.e_2[at]
    moment = formula(clauses.M_Ed, M_end, cases.M_S0d[at], N_Ed, cases.e_1[at], e_2)
    record.evaluate(f"M_Ed_{axis}", moment, Quantity.MOMENT, "(4.4-34)", "Design moment")
    if assessment.cage.bars:
        text = "Resistance at N_Ed, by the stress block"
        record.step(f"M_Rd_{axis}", assessment.M_Rd[a], Quantity.MOMENT, "4.1.3", text)
    if cases.eccentric[at]:
        text = "Utilisation of the end section"
        record.step(f"u_end_{axis}", assessment.ratios.ends[at], clause="4.4.3", text=text)


def _write_member(record: Record, assessment: Ds411Assessment, a: int) -> None:
    """Record the eccentricities of a member in compression, and the method that gives its utilisation."""
    axis, cases, ratios, at = AXES[a], assessment.cases, assessment.ratios, (a, assessment.row)
    limit = formula(
        clauses.lambda_lim, assessment.load.N, assessment.column.outline.area, assessment.design.f_cd
    )
    record.evaluate(f"lambda_lim_{axis}", limit, clause="(4.4-35)", text="Below this e_2 may be dropped")
    text = "Construction eccentricity"
    record.step(f"e_1_{axis}", cases.e_1[at], Quantity.LENGTH, "(4.4-34)", text, Source.DEFAULT)
    if not cases.eccentric[at]:
        return
    text, method = "First-order moment in the middle fifth", Ds411Method(ratios.method[at])
    record.step(f"M_S0d_{axis}", cases.M_S0d[at], Quantity.MOMENT, "(4.4-34)", text)
    text = "The most favourable that applies"
    record.step(f"method_{axis}", f"method {method.name}", clause="4.4.3", text=text)
    if method is Ds411Method.III:
        record.advise(_SIGN)
    else:
        clause = "(4.4-44)" if method is Ds411Method.I else "(4.4-57)"
        record.step(f"e_2_{axis}", ratios.e_2[at], Quantity.LENGTH, clause, "Deflection")
    text = "Utilisation of the member by that method"
    record.step(f"u_member_{axis}", ratios.member[at], clause="4.4.3", text=text)


def clause_and_message(assessment: Ds411Assessment) -> tuple[str, str]:
    """Return the clause that governs by the code's own rules, and what it says about the column."""
    clause, message = _governing_rule(assessment)
    if not assessment.cage.bars and not bars_of(assessment.column).plain:
        A_sc_min = units.area(assessment.cases.A_sc_min[assessment.row])
        message += f". With less than {A_sc_min} of steel it counts as plain concrete"
    return clause, f"{message}."


def _governing_rule(assessment: Ds411Assessment) -> tuple[str, str]:
    """Return the clause and the sentence for both moments, Ritter's formula, the end or the member."""
    cases, ratios, row = assessment.cases, assessment.ratios, assessment.row
    a = int(np.maximum(ratios.ends[:, row], ratios.member[:, row]).argmax())
    end, member = ratios.ends[a, row], ratios.member[a, row]
    axis, utilisation = AXES[a], min(assessment.by_code, UTILISATION_CEILING)
    force, takes = f"N_Ed = {units.force(assessment.load.N)}", f"takes {utilisation:.0%} of its resistance"
    if assessment.by_code > ratios.alone[row]:
        return "4.1.3", f"{force} with both moments at once {takes}"
    if max(end, member) < utilisation or not cases.eccentric[a, row]:
        resistance, lam = units.force(ratios.N_Rcrd[row]), cases.all.lam[:, row].max()
        return "4.4.2", f"{force}; Ritter's formula gives {resistance} at a slenderness of {lam:.0f}"
    if end > member:
        return "4.1.3", f"{force} with {units.moment(cases.M_end[a, row])} about {axis} at its end {takes}"
    if math.isinf(member):
        moment = units.moment(cases.M_S0d[a, row])
        return "4.4.3", f"{force} with {moment} about {axis} finds no equilibrium"
    moment, method = units.moment(assessment.M_Sd(a)), Ds411Method(ratios.method[a, row])
    return "4.4.3", f"{force} with {moment} about {axis} {takes}, by method {method.name}"
