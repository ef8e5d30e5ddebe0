"""The steel that the spans of a beam with no bars need, and the failure of those that none can make work."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from checks.common.beams import flanges
from checks.common.beams.bending import ITEMS
from checks.common.beams.chords import slab_is_compressed
from checks.common.beams.diagrams import HOGGING, SAGGING, Diagrams, diagrams_of
from checks.common.beams.inputs import BeamSpanInput, Beyond
from checks.common.beams.sheet import record_span, where_along
from checks.common.beams.span import NEGLIGIBLE_STRESS, BeamRules
from checks.common.beams.verify import bounded
from checks.common.bending.resistance import CompressionZone, moment_resistance, required_force
from checks.common.bending.rules import BendingRules
from checks.core import units
from checks.core.arrays import first_largest
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.required_steel import RequiredSteel
from checks.core.results import Place, Result
from checks.core.units import Quantity
from checks.core.values import Assumption

_THINNEST_COVER = 30.0  # mm to the main bars' centre, which no real beam goes below
_ENLARGE = "Make the section larger, the span shorter or the concrete stronger, or prestress it."


class BareSpan(NamedTuple):
    """A span with no bars, to be designed in bending."""

    span: BeamSpanInput
    may_be_prestressed: bool = False

    @property
    def place(self) -> Place:
        """Return what the input is about."""
        return self.span.place


class BareWeb(BareSpan):
    """The same, to be designed in shear."""


def design_bending(inputs: Sequence[BareSpan], rules: BeamRules) -> list[Result | RequiredSteel]:
    """Return the main bars that each span needs. Where they pass the maximum, a failure may follow."""
    found: list[Result | RequiredSteel] = []
    for span, may_be_prestressed in inputs:
        bending, _ = rules.of(span)
        steel = list(_main_bars(span, bending))
        found += steel
        most = bending.rho_max * span.section.b_w * span.section.h.min()
        if not may_be_prestressed and any(each.area > most / 2 for each in steel):
            found += _failures(bounded(span, partial(_at_most_reinforcement, rules)))
    return found


def design_shear(inputs: Sequence[BareWeb], rules: BeamRules) -> list[Result | RequiredSteel]:
    """Return the links that each end of each span needs, and a failure where the struts crush."""
    found: list[Result | RequiredSteel] = []
    for span, may_be_prestressed in inputs:
        ends = list(_links(span, rules))
        found += [steel for steel, _ in ends]
        if not may_be_prestressed and any(steep for _, steep in ends):
            found += _failures(bounded(span, partial(_at_steepest_struts, rules)))
    return found


def _failures(results: list[Result]) -> list[Result]:
    return [each for each in results if each.fails]


def _diagrams(span: BeamSpanInput, rules: BendingRules) -> Diagrams:
    return diagrams_of(span, flanges.with_slab(span, rules))


def _assumed(span: BeamSpanInput) -> tuple[Assumption, ...]:
    return tuple(dict.fromkeys(each for own in (span.forces, span.f_ck, span.f_yk) for each in own.assumed))


def _regions(span: BeamSpanInput) -> list[tuple[int, tuple[str, str, tuple[str, ...]], np.ndarray]]:
    hogging = [(HOGGING, span.end_words(side), stations) for side, stations in span.regions()]
    return [(SAGGING, ("", "", ()), span.is_own), *hogging]


def _extent(span: BeamSpanInput, stations: np.ndarray) -> tuple[tuple[float, float], ...]:
    return tuple(span.point(x)[:2] for x in span.x[stations][[0, -1]].tolist())


def _zone_at(span: BeamSpanInput, sense: int, i: int, rules: BendingRules) -> CompressionZone:
    width = sum(flanges.overhangs(span, sense, rules)) * slab_is_compressed(span, sense)
    return flanges.compression_zone(span, sense, width)._replace(h=float(span.section.h[i]))


def _main_bars(span: BeamSpanInput, rules: BendingRules) -> Iterator[RequiredSteel]:
    """Yield the tension reinforcement of each region that has a moment, on elastic forces."""
    section, elastic = span.section, _diagrams(span, rules)
    on_beams = [
        bool(span.elastic and all(span.ends) and e and e.on_beam and e.beyond is Beyond.NOTHING)
        for e in span.ends
    ]
    diagrams = elastic.relieved(np.maximum(-elastic.M[:, [0, -1]], 0) * on_beams, span.x)
    f_yd, rho_min = (clause(span.f_yk.value).evaluate() for clause in (rules.f_yd, rules.rho_min))
    d = section.h - span.axis_distance
    for sense, (key, label, related), stations in _regions(span):
        M = ((diagrams if sense == SAGGING else elastic).M * sense).max(axis=0)
        loaded = (
            stations & (NEGLIGIBLE_STRESS * section.b_w * section.h**2 / 6 < M) & (d > span.axis_distance)
        )
        if loaded.any():
            i = int(first_largest(np.where(loaded, M / d, 0)))
            zone, x_max = _zone_at(span, sense, i, rules), rules.x_u_over_d_max * d[i]
            force = float(required_force(zone, rules.block, d[i], M[[i]], x_max, span.axis_distance)[0][0])
            area, least = (force - min(elastic.N[:, i].min(), 0) / 2) / f_yd, rho_min * section.b_w * d[i]
            face = "bottom" if sense == SAGGING else "top"
            yield RequiredSteel(
                Check.BENDING,
                span.at(ITEMS[sense], key, span.x[i], f"{label}, {face}", *related),
                float(max(area, least)),
                Quantity.AREA,
                rules.clauses["minimum" if least > area else "bending"],
                float(M[i]),
                Quantity.MOMENT,
                float(d[i]),
                bool(least > area),
                _extent(span, loaded),
                _assumed(span),
            )


def _at_most_reinforcement(rules: BeamRules, span: BeamSpanInput, _: bool) -> Iterator[Result]:
    """Yield each region's result with the most bars in both faces, after all the redistribution allowed."""
    bending, section = rules.of(span)[0], span.section
    diagrams, f_yd = _diagrams(span, bending), bending.f_yd(span.f_yk.value).evaluate()
    for sense, (key, label, related), stations in _regions(span):
        M = np.where(stations, (diagrams.M * sense).max(axis=0), 0)
        i = int(first_largest(M / section.h**2))
        record = Record(Check.BENDING, span.at(ITEMS[sense], key, span.x[i], label, *related))
        record_span(record, span, diagrams.names[first_largest(diagrams.M[:, i] * sense)], i)
        bending.record_concrete(record)
        record.given("f_yk", span.f_yk, Quantity.STRESS, text="Characteristic strength of the bars")
        h, zone = float(section.h[i]), _zone_at(span, sense, i, bending)
        A_c = float(zone.area_and_moment(np.array(h))[0])
        A_s = record.step(
            "A_s", bending.rho_max * A_c, Quantity.AREA, bending.clauses["maximum"], "The most bars"
        )
        d = record.step(
            "d", h - min(_THINNEST_COVER, h / 4), Quantity.LENGTH, text="The greatest effective depth"
        )
        bars = np.array([[d, h - d]]), np.full((1, 2), A_s), np.full((1, 2), f_yd)
        resisted = float(moment_resistance(zone, bending.block, *bars).M_Rd[0])
        moved = span.elastic and all(span.ends) and sense == HOGGING
        delta = bending.delta_min(0.0, ductile=True).evaluate() if moved else 1.0
        M_Ed = record.step("M_Ed", delta * max(M[i], 0.0), Quantity.MOMENT, text="Design moment")
        record.step("M_Rd", resisted, Quantity.MOMENT, bending.clauses["bending"], "Bending resistance")
        message = (
            f"The {ITEMS[sense]} moment is {units.moment(M_Ed)} {where_along(span, span.x[i])}."
            f" With the maximum reinforcement in both faces the section resists {units.moment(resisted)}."
        )
        yield record.verdict(M_Ed / resisted, bending.clauses["maximum"], message, _ENLARGE)


def _links(span: BeamSpanInput, rules: BeamRules) -> Iterator[tuple[RequiredSteel, bool]]:
    """Yield the links at each end, and whether they need struts steeper than the flattest allowed."""
    bending, shear = rules.of(span)
    diagrams, b_w = _diagrams(span, bending), span.section.b_w
    V, T = np.abs(diagrams.V).max(axis=0), np.abs(diagrams.T).max(axis=0)
    f_ywd = shear.f_ywd(span.f_yk.value).evaluate()
    least = shear.rho_w_min(span.f_yk.value).evaluate() * b_w
    for side, stations in span.regions():
        end, h = span.ends[side], float(span.section.h[-side])
        d = max(h - span.axis_distance, h / 2)
        z, wall = shear.lever_arm(d, span.cover.value).evaluate(), shear.thin_wall(b_w, h, span.axis_distance)
        V_max, T_Ed = float(V[stations].max()), float(T[stations].max())
        inside = np.clip(
            np.abs(span.x - span.x[-side]), d * bool(end and end.direct and not span.loaded_from_below), None
        )
        V_Ed = float(np.interp(span.length - inside if side else inside, span.x, V)[stations].max())
        low, high = shear.cot_theta_range(V_max, b_w, z)
        cot = next(
            (
                cot
                for cot in np.linspace(high, low, 16).tolist()
                if V_max / shear.V_Rd_max(b_w, z, cot).evaluate()
                + T_Ed / shear.T_Rd_max(wall, cot).evaluate()
                <= 1
            ),
            low,
        )
        share = shear.V_Rd_c_with_links(b_w, d, 0.0)
        on_links = max(V_Ed - share.evaluate(), 0.0) if share else V_Ed
        area = on_links / shear.V_Rd_s(1.0, z, f_ywd, cot).evaluate() + T_Ed / (wall.A_k * f_ywd * cot)
        key, label, related = span.end_words(side)
        steel = RequiredSteel(
            Check.SHEAR,
            span.at("shear", key, span.x[-side], f"{label}, links", *related),
            1000 * max(area, least),
            Quantity.AREA_PER_WIDTH,
            shear.clauses["minimum" if least > area else "links"],
            V_Ed,
            Quantity.FORCE,
            d,
            least > area,
            _extent(span, stations),
            _assumed(span),
        )
        yield steel, cot < high or V_Ed > shear.V_Rd_max(b_w, z, cot).evaluate()


def _at_steepest_struts(rules: BeamRules, span: BeamSpanInput, _: bool) -> Iterator[Result]:
    """Yield the result of the struts at each end, at their most favourable angle and depth."""
    bending, shear = rules.of(span)
    diagrams = _diagrams(span, bending)
    V = np.abs(diagrams.V).max(axis=0)
    for side, stations in span.regions():
        i = int(first_largest(np.where(stations, V / span.section.h, -1)))
        key, label, related = span.end_words(side)
        record = Record(Check.SHEAR, span.at("shear", key, span.x[i], label, *related))
        record_span(record, span, diagrams.names[first_largest(np.abs(diagrams.V[:, i]))], i)
        shear.record_concrete(record)
        h, clause = float(span.section.h[i]), shear.clauses["strut"]
        d = record.step(
            "d", h - min(_THINNEST_COVER, h / 4), Quantity.LENGTH, text="The greatest effective depth"
        )
        z = record.evaluate("z", shear.lever_arm(d, 0.0), Quantity.LENGTH, clause, "Lever arm")
        cot = record.step("cot_theta", 1.0, clause=clause, text="The steepest struts")
        V_Ed = record.step("V_Ed", V[i], Quantity.FORCE, text="Design shear")
        strut = shear.V_Rd_max(span.section.b_w, z, cot)
        V_Rd = record.evaluate("V_Rd", strut, Quantity.FORCE, clause, "Resistance of the struts")
        message = (
            f"The shear is {units.force(V_Ed)} {where_along(span, span.x[i])}."
            f" Whatever the links, the concrete struts crush at {units.force(V_Rd)}."
        )
        yield record.verdict(V_Ed / V_Rd, clause, message, _ENLARGE)
