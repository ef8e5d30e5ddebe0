"""Axial force and bending in the plane of a wall pier, as plain concrete or with its vertical bars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from checks.common.bending.resistance import CompressionZone, moment_resistance
from checks.common.columns.assumptions import AFTER_CRACKING, UNCRACKED
from checks.common.columns.meshes import mesh_name
from checks.common.walls import in_plane
from checks.common.walls.figures import with_section
from checks.common.walls.inputs import PierInput, WallPier
from checks.common.walls.rules import WallRules
from checks.common.walls.slenderness import held, lightest_meshes
from checks.core import units
from checks.core.actions import Loading, PierLoad
from checks.core.check_specs import Check
from checks.core.figures import Pen, Shape
from checks.core.record import UTILISATION_CEILING, Record
from checks.core.required_steel import RequiredSteel
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Source

_HALVINGS = 10  # of the range in which the required steel is sought


class _Case(NamedTuple):
    """The resistance to one load."""

    ratio: float
    load: PierLoad
    M_Rd: float
    N_Rd: float  # in the sense of the load
    plain: bool
    d: float = 0.0


def verify_bending(inputs: Sequence[PierInput], rules: WallRules) -> list[Result]:
    """Return the result of each pier with bars."""
    results = in_plane.verify_piers(inputs, Check.BENDING, partial(_verify, rules=rules))
    pairs = zip(inputs, results, strict=True)
    return [
        replace(result, remedy=_remedy(each, rules)) if result.fails else result for each, result in pairs
    ]


def design_bending(inputs: Sequence[PierInput], rules: WallRules) -> list[Result | RequiredSteel]:
    """Return the passes as plain concrete, and for the others their vertical steel or their failure."""
    passes, others = in_plane.split_by_plain(inputs, Check.BENDING, partial(_verify, rules=rules))
    bent = [each for each in inputs if in_plane.loads_of(each.pier) and not _stands_plain(each.pier, rules)]
    meshes = dict(zip(bent, lightest_meshes([each.pier for each in bent], rules), strict=True))
    found: list[Result | RequiredSteel] = [*passes]
    rho_min, rho_max = rules.rho_limits()
    for each in dict.fromkeys((*others, *bent)):
        if (rho := _required_ratio(each, rules)) is None:
            found += verify_bending([in_plane.with_steel(each, rho_max, 0.0)], rules)
            continue
        clause = rules.bending(each.pier.f_ck).clauses["bending"]
        if (mesh := meshes.get(each)) and (across := mesh.area / each.pier.strips[0].outline.area) > rho:
            rho, clause = across, rules.columns.cite("check")
        shape, case = each.pier.shape, _governing(in_plane.with_steel(each, rho, 0.0), rules)
        found.append(
            RequiredSteel(
                Check.BENDING,
                replace(each.place, label=f"{each.place.label}, vertical bars of both faces".lstrip(", ")),
                1000 * rho * shape.thickness,
                Quantity.AREA_PER_WIDTH,
                clause if rho > rho_min else rules.clauses["vertical"],
                abs(case.load.M),
                Quantity.MOMENT,
                case.d or shape.length,
                rho <= rho_min,
                shape.ends,
                in_plane.assumed_in(each),
            )
        )
    return found


def _stands_plain(pier: WallPier, rules: WallRules) -> bool:
    return rules.stands_plain(held(pier.plain, pier, rules))


def _required_ratio(each: PierInput, rules: WallRules) -> float | None:
    """Return the least permitted ratio of evenly spread vertical steel with which a pier passes, or None."""
    loads = [load for load in in_plane.loads_of(each.pier) if _plain(each.pier, load, rules).ratio > 1]

    def passes(rho: float) -> bool:
        return all(
            case.ratio <= 1 for case in _reinforced(in_plane.with_steel(each, rho, 0.0).pier, loads, rules)
        )

    low, high = rules.rho_limits()
    if not loads or passes(low):
        return low
    if not passes(high):
        return None
    for _ in range(_HALVINGS):
        middle = (low * high) ** 0.5
        low, high = (low, middle) if passes(middle) else (middle, high)
    return high


def _governing(each: PierInput, rules: WallRules, share: float = 1.0) -> _Case:
    """Return the worst load, each taken as plain or as reinforced, whichever resists it better.

    Moments and tension count by a `share`.
    """
    pier = each.pier
    loads = [a._replace(N=max(a.N, share * a.N), M=share * a.M) for a in in_plane.loads_of(pier)]
    plain = [_plain(pier, load, rules) for load in loads]
    if not pier.bars:
        return max(plain, key=_ratio)
    ends = [[load for load in loads if load.at_top == at_top] for at_top in (False, True)]
    reinforced = {case.load: case for own in ends if own for case in _reinforced(pier, own, rules)}
    return max((min(reinforced[case.load], case, key=_ratio) for case in plain), key=_ratio)


def _ratio(case: _Case) -> float:
    return case.ratio


def _utilisation(load: PierLoad, M_Rd: float, N_Rd: float) -> float:
    """Return the greater of M_Ed/M_Rd and N_Ed/N_Rd. Forces under 1 N and 1 Nm are rounding."""
    axial = abs(load.N) / max(abs(N_Rd), 1.0)
    return min(axial if axial > 1 and N_Rd else max(axial, abs(load.M) / max(M_Rd, 1e3)), UTILISATION_CEILING)


def _plain(pier: WallPier, load: PierLoad, rules: WallRules) -> _Case:
    b, h = pier.shape.thickness, pier.shape.length
    M_Rd = rules.M_Rd_plain(load.N, b, h, pier.f_ck).evaluate()
    N_Rd = rules.N_Rd_plain(b, h, pier.f_ck).evaluate() * (load.N > 0)
    return _Case(_utilisation(load, M_Rd, N_Rd), load, M_Rd, N_Rd, plain=True)


def _reinforced(pier: WallPier, loads: Sequence[PierLoad], rules: WallRules) -> list[_Case]:
    """Return the resistance to each load of the section of the first."""
    assert pier.bars
    b, h, bars = pier.shape.thickness, pier.shape.length, pier.bars.ends[loads[0].at_top]
    bending, (N, M) = rules.bending(pier.f_ck), np.array([(load.N, load.M) for load in loads]).T
    f_yd = bending.f_yd(pier.f_yk.value).evaluate()
    depth = np.where(M[:, None] > 0, h - bars.along, bars.along)
    found = moment_resistance(
        CompressionZone.rectangle(b, h), bending.block, depth, bars.area[None], np.array(f_yd), N
    )
    N_Rd = np.where(N > 0, bending.block.f_c * b * h, -f_yd * bars.area.sum())
    if phi := bending.block.phi:
        N_Rd = np.where(N > 0, phi.compression * (N_Rd + f_yd * bars.area.sum()), phi.tension * N_Rd)
    return [
        _Case(_utilisation(load, M_Rd, own), load, M_Rd, own, False, d)
        for load, M_Rd, own, d in zip(
            loads, found.M_Rd.tolist(), N_Rd.tolist(), found.d.tolist(), strict=True
        )
    ]


def _verify(each: PierInput, rules: WallRules) -> Result:
    pier, case = each.pier, _governing(each, rules)
    record, load = in_plane.start_record(Check.BENDING, each, case.load), case.load
    clause = (
        _write_plain(record, pier, case, rules)
        if case.plain
        else _write_reinforced(record, pier, case, rules)
    )
    if case.ratio > 1 and _is_uncracked(pier) and _governing(each, rules, AFTER_CRACKING).ratio <= 1:
        record.assume(UNCRACKED)
    kind, where = (
        "As plain concrete" if case.plain else "With its vertical bars",
        "top" if load.at_top else "bottom",
    )
    if abs(load.N) > abs(case.N_Rd):
        message = f"N_Ed = {units.force(load.N)} alone exceeds the {units.force(case.N_Rd)} that it resists"
    else:
        message = f"M_Ed = {units.moment(abs(load.M))} against M_Rd = {units.moment(case.M_Rd)}"
        message += f", with N_Ed = {units.force(load.N)}"
    return record.verdict(case.ratio, clause, f"{kind}, in its plane at the {where}: {message}.")


def _is_uncracked(pier: WallPier) -> bool:
    """Return True if the forces are those of our elastic analysis under gravity, which cracking may lower."""
    return (
        isinstance(pier.forces, Loading)
        and pier.forces.source is Source.DERIVED
        and not pier.forces.includes_sway
    )


def _write_plain(record: Record, pier: WallPier, case: _Case, rules: WallRules) -> str:
    b, h, clause = pier.shape.thickness, pier.shape.length, rules.clauses["plain_bending"]
    rules.record_plain(record, pier.f_ck)
    record.step("A_s", 0.0, Quantity.AREA, text="Steel that counts")
    record.step("d", h, Quantity.LENGTH, text="Depth of the plain section")
    record.evaluate(
        "N_Rd", rules.N_Rd_plain(b, h, pier.f_ck), Quantity.FORCE, clause, "Resistance to compression"
    )
    resistance = rules.M_Rd_plain(case.load.N, b, h, pier.f_ck)
    record.evaluate("M_Rd", resistance, Quantity.MOMENT, clause, "Bending resistance at N_Ed")
    record.draw(with_section(pier.shape, case.load.at_top))
    return clause


def _write_reinforced(record: Record, pier: WallPier, case: _Case, rules: WallRules) -> str:
    assert pier.bars
    bending, bars = rules.bending(pier.f_ck), pier.bars.ends[case.load.at_top]
    clause = bending.clauses["bending"]
    bending.record_concrete(record)
    f_yk = record.given("f_yk", pier.f_yk, Quantity.STRESS, text="Yield strength of the bars")
    record.evaluate("f_yd", bending.f_yd(f_yk), Quantity.STRESS, text="Design strength of the bars")
    record.assume(*pier.bars.assumed)
    text = "Vertical steel, each bar by the share that is anchored"
    record.step("A_s", float(bars.area.sum()), Quantity.AREA, text=text, source=pier.bars.source)
    record.step(
        "d", case.d or pier.shape.length, Quantity.LENGTH, text="Depth of the force in the tension bars"
    )
    record.step("N_Rd", case.N_Rd, Quantity.FORCE, clause, "Resistance to axial force alone")
    record.step("M_Rd", case.M_Rd, Quantity.MOMENT, clause, "Bending resistance at N_Ed")
    points = np.column_stack([bars.along, np.full(len(bars.along), pier.shape.sections[case.load.at_top])])
    drawn = (
        [Shape(Pen.BAR, points, "Vertical bars", 10.0)]
        if pier.bars.source is Source.MODEL and len(points)
        else []
    )
    record.draw(with_section(pier.shape, case.load.at_top, *drawn))
    return clause


def _remedy(each: PierInput, rules: WallRules) -> str:
    meshes = in_plane.usual_meshes(each.pier, rules.rho_limits()[1])
    passing = (
        size for size, rho in meshes if _governing(in_plane.with_steel(each, rho, 0.0), rules).ratio <= 1
    )
    bars = (
        size := next(passing, None)
    ) and f"vertical bars {mesh_name(*size)} at each face, anchored at both ends"
    return in_plane.remedy_of(bars or "", in_plane.thicker(each, partial(_verify, rules=rules)))
