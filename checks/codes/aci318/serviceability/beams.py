"""The minimum depth and the deflection of beams, by 9.3.1 and 24.2, and the spacing of their bars, by 24.3.

The clauses are in lb, in and psi.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from checks.codes.aci318 import materials
from checks.codes.aci318.materials import psi
from checks.common.beams.bending import Region, regions_of
from checks.common.beams.diagrams import HOGGING, SAGGING
from checks.common.beams.sheet import record_span, where_along
from checks.common.beams.span import BeamRules, SpanState, state_of
from checks.common.beams.verify import unless_disturbed
from checks.common.serviceability import beams, elastic
from checks.common.serviceability.beams import BeamInService
from checks.common.serviceability.rules import StaticSystem
from checks.core import units
from checks.core.annex_file import unconfirmed_rule
from checks.core.bars import INCH
from checks.core.check_specs import Check
from checks.core.formula import formula
from checks.core.member_bounds import each_within_bounds
from checks.core.record import Record
from checks.core.results import Advisory, Result
from checks.core.strengths import dry_density
from checks.core.units import POUND, PSI, Quantity
from checks.core.values import SourcedValue

_SPAN_OVER_H = {  # table 9.3.1.1
    StaticSystem.SIMPLE: 16,
    StaticSystem.END_SPAN: 18.5,
    StaticSystem.INNER_SPAN: 21,
    StaticSystem.CANTILEVER: 8,
}
_RECALLED = unconfirmed_rule("service", "Deflection and crack control follow 24.2 and 24.3 as recalled")
_PARTITIONS = Advisory(
    "partitions",
    "The member is taken to carry nothing that large deflections would damage; otherwise l/480 applies.",
)


def h_min(l: float, ratio: float, f_y: float, k_w: float = 1) -> float:
    """Return the depth that needs no calculation of deflection, by 9.3.1.1. k_w is for light concrete."""
    return l / ratio * (0.4 + f_y / 100_000) * k_w


def k_lightweight(f_ck: SourcedValue[float]) -> float:
    """Return the factor on the minimum depth for lightweight concrete, by 9.3.1.1.2 and 7.3.1.1.2."""
    return max(1.65 - 0.005 * density / materials.PCF, 1.09) if (density := dry_density(f_ck)) else 1


def M_cr(f_c: float, lam: float, I_g: float, y_t: float) -> float:
    """Return the cracking moment, by (24.2.3.5) and (19.2.3.1)."""
    return 7.5 * lam * math.sqrt(f_c) * I_g / y_t


def I_e(M_a: float, M_cr: float, I_g: float, I_cr: float) -> float:
    """Return the effective moment of inertia, by table 24.2.3.5."""
    if M_a <= 2 / 3 * M_cr:
        return I_g
    return min(I_cr / (1 - (2 / 3 * M_cr / M_a) ** 2 * (1 - I_cr / I_g)), I_g)


def lambda_delta(rho_c: float) -> float:
    """Return the factor for five years or more of sustained load, by (24.2.4.1.1)."""
    return 2 / (1 + 50 * rho_c)


def s_max(f_y: float, c_c: float) -> float:
    """Return the greatest spacing of the bars nearest the tension face, by table 24.3.2 and 24.3.2.1."""
    f_s = 2 / 3 * f_y
    return min(15 * 40_000 / f_s - 2.5 * c_c, 12 * 40_000 / f_s)


def verify_beams(inputs: Sequence[BeamInService], ultimate: BeamRules) -> list[Result]:
    """Return the result on the bars' spacing in each region that has a moment, and each span's deflection."""
    procedure = partial(_results, ultimate)
    return [result for each in inputs for result in each_within_bounds(each, procedure, beams.uncertainties)]


def _results(rules: BeamRules, each: BeamInService, _: bool) -> Iterator[Result]:
    span, state = each.span, state_of(each.span, rules)
    for region in regions_of(state):
        M = np.where(region.stations, state.demands[region.sense].M_Ed, 0)
        if M.any() and state.chords[region.sense].tension[i := int(M.argmax())].any():
            yield _spacing(state, region, i)
    if any(span.ends):
        in_bending = [one for one in span.disturbances if one.in_bending]
        yield unless_disturbed(_deflection(each, state), span, span.is_own, in_bending)


def _spacing(state: SpanState, region: Region, i: int) -> Result:
    span, chord = state.span, state.chords[region.sense]
    assert span.bars
    key, label, related = ("", "", ()) if region.side is None else span.end_words(region.side)
    record = Record(Check.SERVICEABILITY, span.at("crack", key, span.x[i], label, *related))
    f_y = record.given("f_y", materials.nominal(span.f_yk), Quantity.STRESS, text="Yield strength") / PSI
    record.advise(_RECALLED)
    covers = (span.section.h[i] - chord.depth[i] - span.bars.diameter[i] / 2)[chord.tension[i]]
    c_c = record.step("c_c", covers.min(), Quantity.LENGTH, text="Clear cover to the tension face")
    maximum = formula(s_max, f_y, float(c_c) / INCH).giving(INCH)
    limit = record.evaluate("s_max", maximum, Quantity.LENGTH, "24.3.2", "Greatest spacing")
    s = record.step("s", beams.bar_spacing(span, chord)[i], Quantity.LENGTH, text="Of the outermost bars")
    where, use = where_along(span, span.x[i]), s / max(limit, 1.0)
    message = f"The bars are {units.length(s)} apart {where}, and crack control allows {units.length(limit)}."
    return record.verdict(use, "24.3.2", message, "Use more and thinner bars." * bool(use > 1))


def _deflection(each: BeamInService, state: SpanState) -> Result:
    """Return the verdict on a span: it passes by its depth, or else by its deflection after partitions."""
    span, sense = (
        replace(each.span, forces=each.characteristic),
        HOGGING if each.span.is_cantilever else SAGGING,
    )
    sustained, total = (
        beams.diagrams_in_service(each, state, one) for one in (each.sustained, each.characteristic)
    )
    rows = [int((sense * one.M).max(axis=1).argmax()) for one in (sustained, total)]
    i = int((sense * total.M[rows[1]]).argmax())
    record = Record(Check.SERVICEABILITY, span.at("deflection", "", span.x[i], ""))
    record_span(record, span, total.names[rows[1]], i)
    materials.record_concrete(record, span.f_ck)
    record.advise(_PARTITIONS, _RECALLED)
    f_y = record.given("f_y", materials.nominal(span.f_yk), Quantity.STRESS, text="Yield strength") / PSI
    l, h = record.step("l", span.l_eff, Quantity.LENGTH, text="Span"), float(span.section.h[i])
    k_w = k_lightweight(span.f_ck)
    depth = formula(h_min, l / INCH, _SPAN_OVER_H[beams.static_system(state)], f_y, k_w).giving(INCH)
    least = record.evaluate("h_min", depth, Quantity.LENGTH, "9.3.1.1", "Depth that needs no calculation")
    M_a = record.step("M_a", sense * total.M[rows[1], i], Quantity.MOMENT, text="Service moment")
    EI, rho_c = _stiffness(record, state, sense, i, M_a)
    lasting, whole = (
        max(beams.sag_of(span, one.M[row] / EI).max(), 0.0)
        for one, row in zip((sustained, total), rows, strict=True)
    )
    record.step("delta_sustained", lasting, Quantity.LENGTH, "24.2.3", "Immediate, under the sustained load")
    record.step("delta_total", whole, Quantity.LENGTH, "24.2.3", "Immediate, under the whole service load")
    factor = record.evaluate(
        "lambda_delta", formula(lambda_delta, rho_c).giving(), clause="24.2.4.1", text="For time"
    )
    text = "After partitions are attached: that in time, and that of the other live load"
    found = record.step(
        "deflection", factor * lasting + max(whole - lasting, 0), Quantity.LENGTH, "24.2.2", text
    )
    limit = record.step("deflection_max", l / 240, Quantity.LENGTH, "24.2.2", "The span over 240")
    message = f"It deflects by {units.length(found)} in time; the limit is {units.length(limit)}."
    if h >= least - 0.5:
        message = f"It is {units.length(h)} deep, and {units.length(least)} needs no calculation. {message}"
        return record.verdict(min(least / h, found / limit, 1.0), "9.3.1.1", message)
    record.assume(*[beams.FIXED_ROOT] * bool(span.is_cantilever and 2 * found > limit))
    return record.verdict(
        found / limit, "24.2.2", message, "Make it deeper, or add bars." * bool(found > limit)
    )


def _stiffness(record: Record, state: SpanState, sense: int, i: int, M_a: float) -> tuple[float, float]:
    """Return E_c I_e in Nmm² and the ratio of compression steel, at the station that 24.2.3.7 names."""
    f_ck, chord, h = state.span.f_ck, state.chords[sense], float(state.span.section.h[i])
    E_c = record.step("E_c", materials.CONCRETE.modulus(f_ck), Quantity.STRESS, "19.2.2.1", "Modulus")
    gross = elastic.uncracked(chord.zone, chord.depth, 0 * chord.anchored, 0.0)
    cracked = elastic.cracked(chord.zone, chord.depth, chord.anchored, materials.E_S * PSI / E_c)
    I_g = record.step("I_g", float(gross.I[i]), Quantity.SECOND_MOMENT, text="Gross section") / INCH**4
    I_cr = (
        record.step("I_cr", max(float(cracked.I[i]), 1.0), Quantity.SECOND_MOMENT, text="Cracked section")
        / INCH**4
    )
    cracking = formula(M_cr, psi(f_ck.value), materials.lambda_of(f_ck), I_g, (h - float(gross.x[i])) / INCH)
    record.evaluate("M_cr", cracking.giving(POUND * INCH), Quantity.MOMENT, "(24.2.3.5)", "Cracking moment")
    effective = formula(I_e, float(M_a) / POUND / INCH, cracking.evaluate(), I_g, I_cr).giving(INCH**4)
    inertia = record.evaluate(
        "I_e", effective, Quantity.SECOND_MOMENT, "24.2.3.5", "Effective moment of inertia"
    )
    compressed = chord.anchored[i, chord.depth[i] < cracked.x[i]].sum()
    return E_c * inertia, float(compressed / (np.max(chord.zone.b) * chord.d[i]))
