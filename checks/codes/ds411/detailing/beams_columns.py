"""The ties of columns by 4.4.2, and the minimum reinforcement and the links of beams by 4.1.4 and 6.2."""

from __future__ import annotations

import numpy as np

from checks.codes.ds411.materials import f_ctk
from checks.common.detailing.inputs import (
    BeamInput,
    BeamSpan,
    ColumnDetailingInput,
    MemberMaterials,
    PlacedCage,
    TensionSteel,
)
from checks.common.detailing.links import no_beam_links, verify_beam_links, verify_column_links
from checks.common.detailing.reinforcement_limits import of_section, record_strengths, verify_minimum
from checks.common.detailing.rule_results import Rule, RuleRecord, ratio, worst_of_each
from checks.core import units
from checks.core.bars import bar_area
from checks.core.formula import formula
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Assumption
from checks.core.wording import counted

TIES, LINKS = "4.4.2", "(6.2-10)"  # the clauses for a column's ties and a beam's links

_ALL_IN_COMPRESSION = Assumption(
    "a waiver",
    "Every bar of the column is counted in compression, as it is in the slenderness check",
    "Tie every bar, or show that the column does without the untied ones and waive the result",
)


def s_tie_max(phi: float) -> float:
    """Return the maximum spacing of a column's ties in mm, by 4.4.2."""
    return min(15 * phi, 350.0)


def F_tie_min(phi: float) -> float:
    """Return the minimum characteristic yield force of a tie in N, by 4.4.2."""
    return 4000.0 if phi <= 12 else 8000.0


def rho_min(f_ck: float, f_yk: float) -> float:
    """Return the minimum tension reinforcement as a share of b d, by (4.1-62)."""
    return 0.45 * f_ctk(f_ck) / f_yk


def rho_w_min(f_ck: float, f_ywk: float) -> float:
    """Return the minimum shear reinforcement as A_sw/(s b_w), by (6.2-10)."""
    return 0.2 * f_ctk(f_ck) / f_ywk


def s_link_max(h: float) -> float:
    """Return the maximum spacing of a beam's links in mm, by (6.2-10) with cot θ of at least 1."""
    return 0.7 * h


def record_rho_min(record: RuleRecord, materials: MemberMaterials) -> float:
    """Return the minimum ratio of tension reinforcement in a beam or slab, and record its steps."""
    minimum = formula(rho_min, *record_strengths(record, materials))
    return record.evaluate("rho_min", minimum, Quantity.PERCENTAGE, "(4.1-62)", "Minimum share of b d")


def verify_column(column: ColumnDetailingInput) -> list[Result]:
    """Return the worst result of each rule over a column's lengths."""
    tied = [each for each in column.lengths if len(each.cage.stations)]
    return worst_of_each(
        [_tie_spacing(column, length) for length in column.lengths],
        [_tie_force(column, length) for length in tied],
        [_restraint(column, length) for length in tied],
    )


def verify_beam(beam: BeamInput) -> list[Result]:
    """Return the worst result of each rule over a beam's spans."""
    minimum = [_minimum_reinforcement(beam, steel) for span in beam.spans for steel in span.tension]
    return worst_of_each(minimum, [_link_spacing(beam, span) for span in beam.spans])


def _tie_spacing(column: ColumnDetailingInput, length: PlacedCage) -> Result:
    record = RuleRecord(column.place, Rule.LINK_SPACING)
    phi = record.step("phi_min", length.cage.diameter.min(), Quantity.LENGTH, text="The smallest main bar")
    limit = record.evaluate("s_max", formula(s_tie_max, phi), Quantity.LENGTH, TIES, "Maximum tie spacing")
    return verify_column_links(record, length, limit, TIES)


def _tie_force(column: ColumnDetailingInput, length: PlacedCage) -> Result:
    record, cage = RuleRecord(column.place, Rule.LINK_SIZE), length.cage
    f_yk = record.given("f_yk", column.materials.f_yk, Quantity.STRESS, text="Yield strength of the bars")
    forces, minimum = bar_area(cage.link_diameter) * f_yk, formula(F_tie_min, cage.diameter.max())
    F_min = record.evaluate("F_min", minimum, Quantity.FORCE, TIES, "Minimum yield force of a tie")
    F = record.step("F", forces.min(), Quantity.FORCE, text="Yield force of the thinnest tie")
    tie, weak = units.bar(cage.link_diameter.min()), forces < F_min
    message = f"Ties of {tie} yield at {units.force(F, 1)}; {units.force(F_min, None)} is needed."
    if not weak.any():
        return record.verdict(F_min / F, TIES, message)
    at = length.point(cage.link_level[weak][0])
    return record.failure(F_min / F, TIES, message, "Use thicker ties.", length.links[weak], at)


def _restraint(column: ColumnDetailingInput, length: PlacedCage) -> Result:
    """Return the verdict on the restraint of the main bars. A straight run of a tie restrains none."""
    record, cage = RuleRecord(column.place, Rule.RESTRAINT), length.cage
    loose = cage.to_restrained > 0
    count = record.step("bars", len(loose), text="Main bars in the section")
    restrained = record.step("bars_held", int((~loose).sum()), clause=TIES, text="Those in the bend of a tie")
    if restrained == count:
        return record.verdict(1.0, TIES, "Every main bar lies in the bend of a tie.")
    record.assume(_ALL_IN_COMPRESSION)
    share = f"{counted(count - restrained, 'main bar')} of {count}"
    message = f"{share} in no tie's bend; such bars carry no compression."
    bars, at = length.bars[cage.section[loose]], length.point(cage.level, cage.plan[np.argmax(loose)])
    return record.failure(ratio(count, restrained), TIES, message, "Add ties round these bars.", bars, at)


def _minimum_reinforcement(beam: BeamInput, steel: TensionSteel) -> Result:
    record = RuleRecord(beam.place, Rule.MIN_REINFORCEMENT)
    rho = record_rho_min(record, beam.materials)
    b = record.step("b", steel.width, Quantity.LENGTH, text="Width of the tension zone")
    d = record.step("d", steel.d, Quantity.LENGTH, text="Effective depth")
    minimum = formula(of_section, rho, b, d).with_symbols(rho="rho_min")
    return verify_minimum(
        record, (steel.area, minimum.evaluate()), "(4.1-62)", steel.where, steel.bars, steel.at, by=minimum
    )


def _link_spacing(beam: BeamInput, span: BeamSpan) -> Result:
    record = RuleRecord(beam.place, Rule.LINK_SPACING)
    h = record.step("h", span.height, Quantity.LENGTH, text="Depth of the beam")
    s = record.evaluate("s_l_max", formula(s_link_max, h), Quantity.LENGTH, LINKS, "Maximum link spacing")
    if not len(span.stations):
        return no_beam_links(record, span, round(s), LINKS)
    minimum = formula(rho_w_min, *record_strengths(record, beam.materials))
    rho = record.evaluate("rho_w_min", minimum, Quantity.PERCENTAGE, LINKS, "Minimum shear reinforcement")
    return verify_beam_links(record, span, round(s), rho, (LINKS, LINKS))
