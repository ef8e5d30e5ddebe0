"""The comparison of a steel area with the minimum or maximum reinforcement, for all members and codes."""

from __future__ import annotations

from checks.common.detailing.inputs import Ids, MemberMaterials
from checks.common.detailing.rule_results import RuleRecord, ratio
from checks.common.detailing.wording import excess, shortfall
from checks.core import units
from checks.core.arrays import Floats
from checks.core.formula import Formula
from checks.core.results import Result
from checks.core.units import Quantity


def of_area(rho: float, A_c: float) -> float:
    """Return the steel area that is a ratio of a concrete area."""
    return rho * A_c


def of_section(rho: float, b: float, d: float) -> float:
    """Return the steel area that is a ratio of a width times a depth."""
    return rho * b * d


def record_strengths(record: RuleRecord, materials: MemberMaterials) -> tuple[float, float]:
    """Return f_ck and f_yk in MPa, and record them with their assumptions."""
    f_ck = record.given("f_ck", materials.f_ck, Quantity.STRESS, text="Concrete strength")
    return f_ck, record.given("f_yk", materials.f_yk, Quantity.STRESS, text="Yield strength of the bars")


def verify_minimum(
    record: RuleRecord,
    areas: tuple[float, float],
    clause: str,
    where: str,
    bars: Ids,
    at: Floats,
    floor: float = 0.0,
    quantity: Quantity = Quantity.AREA,
    by: Formula | None = None,
) -> Result:
    """Return the verdict on `areas`: the steel that is provided, and the minimum, which `by` gives.

    An area below `floor` fails whatever is assumed.
    """
    provided = record.step("A_s", areas[0], quantity, text=f"Steel {where}")
    minimum = record.step("A_s_min", areas[1], quantity, clause, "Minimum reinforcement", by=by)
    has, limit = f"{units.text(provided, quantity)} of steel {where}", units.text(minimum, quantity)
    if round(provided) >= round(minimum):
        return record.verdict(min(minimum / max(provided, 1), 1), clause, f"{has}; the minimum is {limit}.")
    message = f"{has}, {shortfall(provided, minimum, quantity)} of minimum reinforcement."
    remedy, final = f"Provide at least {limit}.", provided < floor or not provided
    return record.failure(ratio(minimum, provided), clause, message, remedy, bars, at, final)


def verify_maximum(
    record: RuleRecord,
    areas: tuple[float, float],
    clause: str,
    where: str,
    bars: Ids,
    at: Floats,
    quantity: Quantity = Quantity.AREA,
    by: Formula | None = None,
) -> Result:
    """Return the verdict on `areas`: the steel that is provided, and the maximum, which `by` gives."""
    provided = record.step("A_s", areas[0], quantity, text=f"Steel {where}")
    maximum = record.step("A_s_max", areas[1], quantity, clause, "Maximum reinforcement", by=by)
    has, limit = f"{units.text(provided, quantity)} of steel {where}", units.text(maximum, quantity)
    if provided <= maximum:
        return record.verdict(provided / maximum, clause, f"{has}; the maximum is {limit}.")
    message = f"{has}, {excess(provided, maximum, quantity)} allowed."
    remedy = "Use less steel or a larger section; at laps, stagger them or use couplers."
    return record.failure(provided / maximum, clause, message, remedy, bars, at)
