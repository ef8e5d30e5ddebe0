"""The anchorage check to ACI 318-19: ends, laps, bends and the hooks of ties."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from checks.codes.aci318.anchorage import clauses
from checks.codes.aci318.anchorage.lengths import AciLengthRules, hook_angle
from checks.codes.aci318.materials import inches
from checks.common.anchorage.clauses import LENGTH_TOLERANCE
from checks.common.anchorage.figures import bend_figure, link_figure
from checks.common.anchorage.inputs import AnchorageInput, BendInput, EndInput, LapInput, LinkInput, Purpose
from checks.common.anchorage.lengths import verify_end, verify_lap
from checks.common.anchorage.stress import BarStress
from checks.common.anchorage.verify import Verifiers, verify_anchorage
from checks.common.detailing.rule_results import MAX_DETAIL_UTILISATION, capped_ratio
from checks.core import units
from checks.core.bars import INCH
from checks.core.check_specs import Check
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.results import Result
from checks.core.strengths import covered
from checks.core.units import Quantity
from checks.core.values import Source

_MAX_APART = 6 * INCH  # between the centres of lapped bars, 25.5.1.3


def verify(inputs: Sequence[AnchorageInput]) -> list[Result]:
    """Return the results of all ends, laps, bends and ties."""
    rules = AciLengthRules()
    end, lap = partial(verify_end, rules), partial(_verify_lap, rules)
    verifiers = Verifiers(rules.title, rules.stress_rules, end, lap, _verify_bend, _verify_tie)
    return verify_anchorage(list(map(_as_the_code_has_it, inputs)), verifiers)


def _as_the_code_has_it(each: AnchorageInput) -> AnchorageInput:
    """Return an input with any lightweight concrete covered, and footing bars from the face, 13.2.8.3."""
    if isinstance(each, EndInput) and each.purpose is Purpose.FOOTING_MAT:
        each = replace(each, purpose=Purpose.FOOTING_TOE, length=each.length + each.to_face, peak_share=1.0)
    return covered(each, "bar.f_ck") if isinstance(each, EndInput | LapInput) else each


def _verify_lap(rules: AciLengthRules, lap: LapInput, stress: BarStress) -> Result:
    """Return the verdict on a lap splice, which the bars' size or distance may rule out."""
    record, d_b = Record(Check.ANCHORAGE, lap.place), lap.bar.diameter
    if d_b > clauses.UP_TO_11 * INCH:
        record.assume(*filter(None, [lap.assumed_if_failing]))
        message, remedy = (
            f"{units.bar(d_b)} bars may not be lap spliced.",
            "Use mechanical or welded splices.",
        )
        return record.verdict(MAX_DETAIL_UTILISATION, "25.5.1.1", message, remedy)
    if (apart := lap.clear_distance + d_b) > _MAX_APART + LENGTH_TOLERANCE and lap.length > 0:
        record.assume(*filter(None, [lap.assumed_if_failing]))
        message = f"The lapped bars are {units.length(apart)} apart; {units.length(_MAX_APART)} is allowed."
        return record.verdict(capped_ratio(apart, _MAX_APART), "25.5.1.3", message, "Move the bars together.")
    return verify_lap(rules, lap, stress)


def _verify_bend(bend: BendInput, _: BarStress | None) -> Result:
    """Return the verdict on a bend's inside diameter. One that anchors no main bar is taken as a tie's."""
    record, d_b, tie = Record(Check.ANCHORAGE, bend.place), bend.diameter, bend.load is None
    record.step("diameter", d_b, Quantity.LENGTH, text="Bar", source=Source.MODEL)
    clause = "25.3.2" if tie else "25.3.1"
    if bend.mandrel is None:
        why = f"{units.bar(d_b)} bars are drawn with sharp corners, so their bend diameter is not known."
        return record.not_checked(
            why, "Export the bars with their bends, or check the bending schedule.", clause
        )
    drawn = record.step("mandrel", bend.mandrel, Quantity.LENGTH, text="Inside diameter", source=Source.MODEL)
    table = formula(clauses.bend_diameter, inches(d_b), tie).giving(INCH)
    minimum = record.evaluate("mandrel_required", table, Quantity.LENGTH, clause, "Minimum inside diameter")
    record.draw(bend_figure(d_b, drawn, bend.angle, minimum))
    message = f"{units.bar(d_b)} bars are bent to {units.length(drawn)}, and need {units.length(minimum)}."
    if drawn >= minimum - 2 * LENGTH_TOLERANCE:
        return record.verdict(min(minimum / drawn, 1.0), clause, message)
    return record.verdict(
        minimum / max(drawn, 1.0), clause, message, f"Bend them to {units.length(minimum)}."
    )


def _verify_tie(tie: LinkInput) -> Result:
    """Return the verdict on the hook at the end of a tie or stirrup, by table 25.3.2."""
    record, d_b, hook, clause = Record(Check.ANCHORAGE, tie.place), tie.diameter, tie.hook, "25.3.2"
    record.step("diameter", d_b, Quantity.LENGTH, text="Tie or stirrup", source=Source.MODEL)
    if not hook or not (angle := hook_angle(hook)):
        message, remedy = f"{units.bar(d_b)} ties end with no standard hook.", "End them in 135° hooks."
        return record.verdict(MAX_DETAIL_UTILISATION, clause, message, remedy)
    tail = hook.tail
    if hook.mandrel is None:  # the minimum bend takes some of a tail that is drawn from a sharp corner
        radius = (clauses.bend_diameter(inches(d_b), True) * INCH + d_b) / 2
        tail = max(tail - radius * math.tan(math.radians(min(angle, 135)) / 2), 0.0)
    table = formula(clauses.extension, inches(d_b), angle, True).giving(INCH)
    required = record.evaluate("l_required", table, Quantity.LENGTH, clause, "Straight extension")
    record.step("l_provided", tail, Quantity.LENGTH, text="As drawn", source=Source.MODEL)
    record.draw(link_figure(d_b, hook, required))
    has = f"{units.bar(d_b)} ties end {units.length(tail)} after a {angle}° hook"
    message = f"{has}, and need {units.length(required)}."
    if tail >= required - LENGTH_TOLERANCE:
        record.assume(*tie.assumed_if_passing)
        return record.verdict(min(required / tail, 1.0), clause, message)
    remedy = f"Lengthen the ends by {units.length(required - tail)}."
    return record.verdict(capped_ratio(required, tail), clause, message, remedy)
