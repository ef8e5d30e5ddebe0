"""The verdict on the deflection of a span of a beam or a panel of a slab."""

from __future__ import annotations

from checks.common.serviceability.rules import ServiceRules, SpanDepth
from checks.core import units
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Assumption


def deflection_result(
    record: Record,
    rules: ServiceRules,
    span: SpanDepth,
    d: float,
    sag: float,
    past_half: Assumption | None = None,
) -> Result:
    """Return the verdict on a calculated sag in mm. Within the limit on span over depth, any sag passes.

    `past_half` is assumed where the calculation decides, and gives over half the limit.
    """
    clause = rules.clauses["deflection"]
    l_eff = record.step("l_eff", span.l_eff, Quantity.LENGTH, text="Effective span")
    ratio = l_eff / record.step("d", d, Quantity.LENGTH, text="Effective depth")
    record.step("l_over_d", ratio, text="Span over effective depth")
    allowed = rules.span_depth_limit(record, span) if span.rho > 0 else None
    text = "Deflection with cracking, creep and shrinkage"
    found = record.step("deflection", max(sag, 0.0), Quantity.LENGTH, clause, text)
    limit = record.evaluate(
        "deflection_max", rules.deflection_limit(l_eff), Quantity.LENGTH, clause, "Its limit"
    )
    message = (
        f"It deflects by {units.length(found, 1)} in the long term, and {units.length(limit, 1)} is allowed."
    )
    if allowed and ratio <= allowed:
        message = (
            f"Its span is {ratio:.1f} times its effective depth, within the limit of {allowed:.1f}."
            f" That settles it; by calculation it deflects by {units.length(found, 1)}."
        )
        return record.verdict(min(ratio / allowed, found / limit), rules.clauses["span_depth"], message)
    if past_half and 2 * found > limit:
        record.assume(past_half)
    return record.verdict(
        found / limit, clause, message, "Make it deeper, or add bars." * bool(found > limit)
    )
