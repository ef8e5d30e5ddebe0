"""The verdicts on the length of an end or a lap and on the steel across a lap, with messages and remedies."""

from __future__ import annotations

import math

from checks.common.anchorage.inputs import EndInput, LapInput, Purpose
from checks.common.anchorage.length_cases import AnchorageMode, LengthCase
from checks.common.detailing.rule_results import capped_ratio
from checks.common.detailing.wording import shortfall
from checks.core import units
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Assumption

_NO_LINKS = Assumption(
    "transverse bars",
    "No transverse bars are modelled at the lap, and none are taken to be there",
    "Model the links or cross bars",
)


def end_verdict(
    record: Record, end: EndInput, case: LengthCase, floor: float, f_yd: float, clause: str
) -> Result:
    """Return the verdict on an end's length. Below `floor`, the minimum at any stress, a failure is final."""
    bar, start = f"{units.bar(end.bar.diameter)} {end.purpose}", end.purpose.critical_section
    has, short = f"{bar} reaches {units.length(case.provided)} past {start}", _missing_length(case)
    need = (
        units.length(case.required)
        if end.purpose is Purpose.INNER_SUPPORT or not (case.sigma or case.required > case.minimum)
        else _requirement(case)
    )
    remedy = f"Lengthen the bars by {short}, or bend them."
    if case.mode is AnchorageMode.COMPRESSION:
        remedy = f"Lengthen the straight part by {short}, or use thinner bars: a bend anchors no compression."
    elif end.hook and case.provided < end.length:
        remedy = f"Move the hooks {short} further in, or use thinner bars."
    elif end.hook:
        remedy = f"Lengthen the bars by {short} after the bend, or use thinner bars."
    if end.length <= 0:
        stops = f"{units.length(-end.length)} short of" if end.length else "at"
        message = f"{bar} stops {stops} {start}, and needs {need} beyond it."
    elif case.utilisation <= 1:
        curtailed = end.purpose is Purpose.TOP_OVER_SUPPORT and not end.curtailment_verified
        more = " Its curtailment is not checked." if curtailed else ""
        message, remedy = f"{has}, and needs {need}.{more}", ""
    elif end.length < floor:
        more = "" if need.startswith(units.length(floor)) else f" It needs {need}."
        message = f"{has}: {shortfall(end.length, floor)} minimum length.{more}"
    else:
        message = f"{has}, {short} less than the {need}. {_developed_stress(case, f_yd)}"
    return record.verdict(
        case.utilisation, clause, message, remedy, fails_whatever_is_assumed=end.length < floor
    )


def lap_verdict(
    record: Record, lap: LapInput, case: LengthCase, floor: float, f_yd: float, clause: str
) -> Result:
    """Return the verdict on a lap's length. Below `floor`, the minimum at any stress, a failure is final."""
    bars, need, short = f"{units.bar(lap.bar.diameter)} bars", _requirement(case), _missing_length(case)
    has, remedy = f"{bars} lap by {units.length(lap.length)}", f"Lengthen the lap by {short}."
    if lap.length <= 0:
        message = (
            f"{bars} stop with no lap or coupler. A lap needs {need}, and at least {units.length(floor)}."
        )
        remedy = f"Lap the bars by {units.length(case.required)}, add starters, or model the couplers."
    elif case.utilisation <= 1:
        message, remedy = f"{has}, and need {need}.", ""
    elif lap.length < floor:
        message = f"{has}: {shortfall(lap.length, floor)} minimum lap. They need {need}."
    else:
        message = f"{has}, {short} less than the {need}. {_developed_stress(case, f_yd)}"
    final = lap.length < floor and not lap.assumed_if_failing
    return record.verdict(case.utilisation, clause, message, remedy, fails_whatever_is_assumed=final)


def transverse_steel_failure(record: Record, lap: LapInput, required: float, clause: str) -> Result | None:
    """Return the failure of a lap that is long enough but has under `required` mm² across it, or None."""
    transverse = lap.around.transverse
    # A link has two legs parallel to the layer of lapped bars.
    A_st = len(transverse.stations) * transverse.leg_area * (1 + transverse.links)
    if record.step("A_st", A_st, Quantity.AREA, clause, "Transverse steel in the lap") >= required:
        return None
    if not transverse.stations:
        record.assume(_NO_LINKS)
    lack = f"{units.area(A_st)} of transverse steel where {units.area(required)} is needed"
    message = f"The {units.bar(lap.bar.diameter)} lap is long enough, but has {lack}."
    remedy = f"Add {units.area(required - A_st)} of links or cross bars, in the outer thirds of the lap."
    utilisation, final = capped_ratio(required, A_st), bool(transverse.stations)
    return record.verdict(utilisation, clause, message, remedy, fails_whatever_is_assumed=final)


def _requirement(case: LengthCase) -> str:
    """Return the required length and its cause, such as "283 mm for 435 MPa in tension"."""
    return f"{units.length(case.required)} for {units.stress(case.sigma)} in {case.mode.loading}"


def _missing_length(case: LengthCase) -> str:
    """Return the length to add as text, rounded up to whole millimetres."""
    return units.length(math.ceil(case.required - case.provided))


def _developed_stress(case: LengthCase, f_yd: float) -> str:
    """Return a sentence on the stress that the provided length anchors."""
    if not case.developed:
        return "That is too short at any stress."
    return f"It develops {units.stress(case.developed)}, {case.developed / f_yd:.2f} of f_yd."
