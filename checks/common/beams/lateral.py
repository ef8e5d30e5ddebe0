"""Lateral buckling of a slender span that no slab holds sideways. Values are in N, mm and MPa."""

from __future__ import annotations

import math

from checks.common.beams.sheet import record_span
from checks.common.beams.span import SpanState
from checks.core import units
from checks.core.check_specs import Check
from checks.core.concrete import E_cm
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import Quantity

_DEEPEST = 2.5  # h over b
_NEGLIGIBLE = 0.1  # of the critical moment, below which second-order effects add less than a tenth
_BY_HAND = "Hold its compressed edge sideways, make it wider, or check it to second order by hand."


def l_0t_max(b: float, h: float) -> float:
    """Return the distance between torsional restraints up to which lateral buckling may be ignored."""
    return 50 * b / (h / b) ** (1 / 3)


def M_crit(E_cm: float, b: float, h: float, l_0t: float) -> float:
    """Return the critical uniform moment of a cracked rectangle, at 0.25 E I_z and 0.1 G I_t."""
    I_z = h * b**3 / 12
    I_t = h * b**3 / 3 * (1 - 0.63 * b / h)
    return math.pi / l_0t * E_cm * math.sqrt(0.25 * I_z * 0.1 * I_t / 2.4)


def lateral_result(state: SpanState) -> Result | None:
    """Return the result of a span that is too slender for its lateral buckling to be ignored, or None."""
    span, clause = state.span, state.bending.clauses.get("lateral")
    section, l_0t = span.section, span.l_eff * (2 if span.is_cantilever else 1)
    b, h = section.bottom_flange[0] if span.is_cantilever else section.top_flange[0], float(section.h.max())
    if not clause or span.held_sideways or (l_0t <= l_0t_max(b, h) and h <= _DEEPEST * b):
        return None
    moments = abs(state.diagrams.M)
    row, i = divmod(int(moments.argmax()), len(span.x))
    item = "sagging" if state.diagrams.M[row, i] > 0 else "hogging"
    record = Record(Check.BENDING, span.at(item, "lateral", span.x[i], ", lateral buckling"))
    record_span(record, span, state.diagrams.names[row], i)
    f_ck = record.given("f_ck", span.f_ck, Quantity.STRESS, text="Characteristic strength of the concrete")
    record.step("b", b, Quantity.LENGTH, clause, "Width of the compressed edge")
    record.step("l_0t", l_0t, Quantity.LENGTH, clause, "Distance between torsional restraints")
    record.evaluate(
        "l_0t_max", formula(l_0t_max, b, h), Quantity.LENGTH, clause, "Its limit, with h/b up to 2.5"
    )
    critical = formula(M_crit, E_cm(f_ck), min(section.b_w, h), h, l_0t).with_symbols(b="b_w")
    M = record.evaluate("M_crit", critical, Quantity.MOMENT, text="Critical moment of the cracked web")
    M_Ed = record.step("M_Ed", moments[row, i], Quantity.MOMENT, text="Design moment")
    slender = "It is too slender for lateral buckling to be ignored"
    compared = f"{units.moment(M_Ed)}, against a critical moment of {units.moment(M)}"
    if M_Ed > _NEGLIGIBLE * M:
        return record.not_checked(f"{slender}, and carries {compared}.", _BY_HAND, clause)
    message = f"{slender} outright, but carries only {compared}."
    return record.verdict(M_Ed / (_NEGLIGIBLE * M), clause, message)
