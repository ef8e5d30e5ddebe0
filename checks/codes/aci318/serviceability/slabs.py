"""The minimum thickness of slabs, by 7.3.1.1 and 8.3.1.1. The clauses are in inches and psi."""

from __future__ import annotations

from collections.abc import Sequence

from checks.codes.aci318 import materials
from checks.codes.aci318.serviceability.beams import h_min, k_lightweight
from checks.common.serviceability.rules import StaticSystem
from checks.common.serviceability.slabs import Panel, SlabInService, SlabSpan, panels_of
from checks.common.slabs.rules import SlabRules
from checks.core import units
from checks.core.bars import INCH
from checks.core.check_specs import Check
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import PSI, Quantity
from checks.core.values import Assumption

_SPAN_OVER_H = {  # table 7.3.1.1
    StaticSystem.SIMPLE: 20,
    StaticSystem.END_SPAN: 24,
    StaticSystem.INNER_SPAN: 28,
    StaticSystem.CANTILEVER: 10,
}
_NOT_CALCULATED = Assumption(
    "a waiver",
    "The slab is thinner than the minimum, which is allowed if its calculated deflection is small enough",
    "Calculate the deflection by 24.2 and waive the result, or make the slab thicker",
)


def h_min_flat_plate(l_n: float, exterior: bool, f_y: float) -> float:
    """Return the minimum thickness without drop panels or edge beams, by table 8.3.1.1."""
    ratio = (30 if exterior else 33) - 3 * (f_y - 60_000) / 20_000
    return max(l_n / ratio, 5)


def verify_slabs(inputs: Sequence[SlabInService], ultimate: SlabRules) -> list[Result]:
    """Return the verdict on the thickness of each panel."""
    return [_thickness(each, panel) for each in inputs for panel in panels_of(each.slab, ultimate)]


def _thickness(each: SlabInService, panel: Panel) -> Result:
    """Return the verdict by the span between walls or beams that needs least, or else by the worst other."""
    record, slab = Record(Check.SERVICEABILITY, panel.place), each.slab
    f_y = record.given("f_y", materials.nominal(slab.f_yk), Quantity.STRESS, text="Yield strength") / PSI
    exterior = not all(span.continuous for span in panel.spans)

    def minimum(span: SlabSpan) -> Formula[float]:
        if span.system is StaticSystem.FLAT_SLAB:
            return formula(h_min_flat_plate, span.l_n / INCH, exterior, f_y).giving(INCH)
        return formula(
            h_min, span.l_eff / INCH, _SPAN_OVER_H[span.system], f_y, k_lightweight(slab.f_ck)
        ).giving(INCH)

    on_lines = [
        one for one in panel.spans if one.system not in (StaticSystem.FLAT_SLAB, StaticSystem.CANTILEVER)
    ]
    span = (min if on_lines else max)(on_lines or panel.spans, key=lambda one: minimum(one).evaluate())
    flat = span.system is StaticSystem.FLAT_SLAB
    record.step("system", span.system.value, text="How the panel is held")
    record.step("l_n" if flat else "l", span.l_n if flat else span.l_eff, Quantity.LENGTH, text="Span")
    h, clause = record.step("h", panel.h, Quantity.LENGTH, text="Thickness"), "8.3.1.1" if flat else "7.3.1.1"
    least = record.evaluate("h_min", minimum(span), Quantity.LENGTH, clause, "Minimum thickness")
    message = (
        f"The slab is {units.length(h)} thick, and {units.length(least)} needs no calculation of deflection."
    )
    if h >= least - 0.5:
        return record.verdict(min(least / h, 1.0), clause, message)
    record.assume(_NOT_CALCULATED)
    return record.verdict(least / h, clause, message, f"Make it {units.length(least)} thick.")
