"""The bars and ties of columns, by 10.6, 10.7 and 25.7.2, and those of beams, by 9.6 and 9.7."""

from __future__ import annotations

import numpy as np

from checks.codes.aci318.anchorage.clauses import UP_TO_10
from checks.codes.aci318.bending.rules import rho_min
from checks.codes.aci318.columns.clauses import RHO_MAX, RHO_MIN
from checks.codes.aci318.materials import inches, psi
from checks.codes.aci318.shear.clauses import rho_v_min, s_max
from checks.common.detailing.corner_bars import verify_corner_bars
from checks.common.detailing.inputs import BeamInput, BeamSpan, ColumnDetailingInput, PlacedCage, TensionSteel
from checks.common.detailing.links import link_gaps, verify_beam_links, verify_column_links
from checks.common.detailing.reinforcement_limits import record_strengths, verify_maximum, verify_minimum
from checks.common.detailing.rule_results import Rule, RuleRecord, capped_ratio, worst_of_each
from checks.core import units
from checks.core.bars import INCH, US_BARS
from checks.core.formula import formula
from checks.core.results import Place, Result
from checks.core.units import Quantity
from checks.core.values import Assumption
from checks.core.wording import counted

_MAX_CLEAR = 6 * INCH  # from a bar that a tie supports, 25.7.2.3(b)
_MIN_BARS = 4  # in circular ties, 10.7.3.1
_STIRRUPS_NEEDED = Assumption(
    "a waiver",
    "Stirrups are taken to be needed all along the beam, though 9.6.3.1 asks for none where the shear is low",
    "Close up the stirrups, or waive the result if the beam passes the shear check",
)
_NOT_A_THIRD_MORE = Assumption(
    "a waiver",
    "A beam below the minimum reinforcement is taken to have less than a third more than it needs (9.6.1.3)",
    "Add bars, or waive the result if the utilisation in bending is at most 0.75",
)


def s_max_ties(d_b: float, d_tie: float, b_min: float) -> float:
    """Return the maximum spacing of ties in inches, by 25.7.2.1."""
    return min(16 * d_b, 48 * d_tie, b_min)


def verify_column(column: ColumnDetailingInput) -> list[Result]:
    """Return the worst result of each rule over a column's lengths."""
    tied = [each for each in column.lengths if len(each.cage.stations)]
    rules = _minimum, _maximum, _corner_bars, _tie_spacing
    return worst_of_each(
        *([rule(column.place, length) for length in column.lengths] for rule in rules),
        *([rule(column.place, length) for length in tied] for rule in (_tie_size, _lateral_support)),
    )


def _minimum(place: Place, length: PlacedCage) -> Result:
    record, cage = RuleRecord(place, Rule.MIN_REINFORCEMENT), length.cage
    minimum = RHO_MIN * record.step("A_g", cage.area, Quantity.AREA, text="Gross area")
    where, bars = f"in {counted(len(cage.section), 'main bar')}", length.bars[cage.section]
    return verify_minimum(record, (cage.steel, minimum), "10.6.1.1", where, bars, length.point(cage.level))


def _maximum(place: Place, length: PlacedCage) -> Result:
    record, cage = RuleRecord(place, Rule.MAX_REINFORCEMENT), length.cage
    maximum = RHO_MAX * record.step("A_g", cage.area, Quantity.AREA, text="Gross area")
    areas = max(cage.max_steel, cage.max_steel_at_laps), maximum
    return verify_maximum(record, areas, "10.6.1.1", "with its laps", length.bars, length.point(cage.level))


def _corner_bars(place: Place, length: PlacedCage) -> Result:
    return verify_corner_bars(place, length, _MIN_BARS, "10.7.3.1")


def _tie_spacing(place: Place, length: PlacedCage) -> Result:
    record, cage, clause = RuleRecord(place, Rule.LINK_SPACING), length.cage, "25.7.2.1"
    d_b = record.step("d_b", cage.diameter.min(), Quantity.LENGTH, text="The smallest main bar")
    d_tie = cage.link_diameter.min() if len(cage.link_diameter) else US_BARS[3]
    record.step("d_tie", d_tie, Quantity.LENGTH, text="The smallest tie")
    b_min = record.step("b_min", cage.min_size, Quantity.LENGTH, text="The column's least size")
    maximum = formula(s_max_ties, inches(d_b), inches(d_tie), b_min / INCH).giving(INCH)
    limit = record.evaluate("s_max", maximum, Quantity.LENGTH, clause, "Maximum spacing of ties")
    return verify_column_links(record, length, limit, clause)


def _tie_size(place: Place, length: PlacedCage) -> Result:
    record, cage, clause = RuleRecord(place, Rule.LINK_SIZE), length.cage, "25.7.2.2"
    main = record.step("d_b", cage.diameter.max(), Quantity.LENGTH, text="The largest main bar")
    minimum = US_BARS[3 if main <= UP_TO_10 * INCH else 4]
    tie = record.step("diameter", cage.link_diameter.min(), Quantity.LENGTH, text="The smallest tie")
    message = f"The ties are {units.bar(tie)}, and {units.bar(main)} bars need {units.bar(minimum)}."
    if not (thin := cage.link_diameter < minimum - 0.1).any():
        return record.verdict(min(minimum / tie, 1.0), clause, message)
    remedy, at = f"Use {units.bar(minimum)} ties.", length.point(cage.link_level[thin][0])
    return record.failure(minimum / tie, clause, message, remedy, length.links[thin], at)


def _lateral_support(place: Place, length: PlacedCage) -> Result:
    """Return the verdict on 25.7.2.3: alternate bars sit in a tie's corner, and the others lie near them."""
    record, cage, clause = RuleRecord(place, Rule.RESTRAINT), length.cage, "25.7.2.3"
    clear = np.maximum(cage.to_restrained - cage.diameter[cage.section], 0)
    a = record.step("a", clear.max(), Quantity.LENGTH, text="The greatest clear distance to a supported bar")
    record.step("a_max", _MAX_CLEAR, Quantity.LENGTH, clause, "Maximum clear distance")
    around = np.argsort(np.arctan2(*(cage.plan - cage.plan.mean(axis=0)).T))
    loose, faulty = clear[around] > 0, clear > _MAX_CLEAR + 1
    distance = f"{units.length(a)} clear of one in a tie's corner" if np.isfinite(a) else "held by no tie"
    message, utilisation = f"A bar is {distance}; {units.length(_MAX_CLEAR)} is allowed.", a / _MAX_CLEAR
    if not faulty.any():
        faulty[around] = loose & np.roll(loose, 1)
        if not faulty.any():
            return record.verdict(min(utilisation, 1.0), clause, message)
        message, utilisation = "Two bars side by side are in no corner of a tie; alternate bars must be.", 1.5
    bars, at = length.bars[cage.section[faulty]], length.point(cage.level, cage.plan[faulty][0])
    return record.failure(capped_ratio(utilisation, 1), clause, message, "Add crossties.", bars, at)


def verify_beam(beam: BeamInput) -> list[Result]:
    """Return the worst result of each rule over a beam's spans. The shear check asks for stirrups."""
    with_stirrups = [span for span in beam.spans if len(span.stations)]
    return worst_of_each(
        [_beam_minimum(beam, steel) for span in beam.spans for steel in span.tension],
        [_stirrup_spacing(beam, span) for span in with_stirrups],
        [_leg_spacing(beam, span) for span in with_stirrups],
    )


def _beam_minimum(beam: BeamInput, steel: TensionSteel) -> Result:
    record, clause = RuleRecord(beam.place, Rule.MIN_REINFORCEMENT), "9.6.1.2"
    share = formula(rho_min, *map(psi, record_strengths(record, beam.materials))).giving()
    rho = record.evaluate("rho_min", share, Quantity.PERCENTAGE, clause, "Minimum share of b_w d")
    b_w = record.step("b_w", steel.width, Quantity.LENGTH, text="Width of the tension zone")
    minimum = rho * b_w * record.step("d", steel.d, Quantity.LENGTH, text="Effective depth")
    record.assume(*[_NOT_A_THIRD_MORE] * (0 < round(steel.area) < round(minimum)))
    return verify_minimum(record, (steel.area, minimum), clause, steel.where, steel.bars, steel.at)


def _stirrup_spacing(beam: BeamInput, span: BeamSpan) -> Result:
    def verdict(record: RuleRecord) -> Result:
        d = record.step("d", span.d, Quantity.LENGTH, text="Effective depth")
        by_depth, text = formula(s_max, d / INCH, False).giving(INCH), "Maximum spacing of stirrups"
        s = record.evaluate("s_l_max", by_depth, Quantity.LENGTH, "9.7.6.2.2", text)
        share = formula(rho_v_min, *map(psi, record_strengths(record, beam.materials))).giving()
        rho = record.evaluate(
            "rho_w_min", share, Quantity.PERCENTAGE, "9.6.3.4", "Minimum shear reinforcement"
        )
        return verify_beam_links(record, span, round(s), rho, ("9.7.6.2.2", "9.6.3.4"))

    result = verdict(RuleRecord(beam.place, Rule.LINK_SPACING))
    # Stirrups that are too far apart even at the supports are so wherever they are needed.
    _, gaps = link_gaps(span.stations, span.stations[0], span.stations[-1])
    too_wide_at_ends = max(gaps[0], gaps[-1]) > float(result.values["s_l_max"].value) + 1
    return result.with_assumption(_STIRRUPS_NEEDED) if result.fails and not too_wide_at_ends else result


def _leg_spacing(beam: BeamInput, span: BeamSpan) -> Result:
    record, clause = RuleRecord(beam.place, Rule.LEG_SPACING), "9.7.6.2.2"
    limit = record.step(
        "s_t_max", min(span.d, 24 * INCH), Quantity.LENGTH, clause, "The lesser of d and 24 in"
    )
    s = record.step("s_t", span.leg_spacing.max(), Quantity.LENGTH, text="The widest spacing across the beam")
    message = f"The legs of stirrups are {units.length(s)} apart; {units.length(limit)} is allowed."
    if s <= limit:
        return record.verdict(s / limit, clause, message)
    wide = np.flatnonzero(span.leg_spacing > limit)
    stirrups, at = np.concatenate([span.links[each] for each in wide]), span.point(span.stations[wide[0]])
    return record.failure(s / limit, clause, message, "Add inner legs.", stirrups, at)
