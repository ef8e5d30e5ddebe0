"""Shear in the plane of a wall pier: as plain concrete, or with its horizontal bars as links."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from checks.common.columns.meshes import mesh_name
from checks.common.shear.webs import Web, WebResistance, required_links, web_resistance, write_web
from checks.common.walls import in_plane
from checks.common.walls.figures import with_section
from checks.common.walls.inputs import PierInput, WallPier
from checks.common.walls.rules import WallRules
from checks.core import units
from checks.core.actions import PierLoad
from checks.core.check_specs import Check
from checks.core.record import UTILISATION_CEILING, Record
from checks.core.required_steel import RequiredSteel
from checks.core.results import Result
from checks.core.units import Quantity

_DEPTH = 0.8  # d over the length of a pier whose bars are spread along it
_IN_TENSION = 0.4  # the share of its length, at the tensile end, whose bars have their centroid at d
_GOVERNS = {
    "concrete": "without counting horizontal bars",
    "links": "its horizontal bars govern",
    "strut": "the struts govern",
    "chord": "its vertical bars and axial force govern",
}


class _Case(NamedTuple):
    """The resistance to one load."""

    load: PierLoad
    V_Rd: float
    reinforced: WebResistance | None = None

    @property
    def ratio(self) -> float:
        return min(abs(self.load.V) / max(self.V_Rd, 1.0), UTILISATION_CEILING)


def verify_shear(inputs: Sequence[PierInput], rules: WallRules) -> list[Result]:
    """Return the result of each pier with bars."""
    results = in_plane.verify_piers(inputs, Check.SHEAR, partial(_verify, rules=rules))
    pairs = zip(inputs, results, strict=True)
    return [
        replace(result, remedy=_remedy(each, rules)) if result.fails else result for each, result in pairs
    ]


def design_shear(inputs: Sequence[PierInput], rules: WallRules) -> list[Result | RequiredSteel]:
    """Return the passes as plain concrete, and for the others their horizontal steel or their failure."""
    passes, others = in_plane.split_by_plain(inputs, Check.SHEAR, partial(_verify, rules=rules))
    found: list[Result | RequiredSteel] = [*passes]
    rho_max = rules.rho_limits()[1]
    for each in others:
        if not _carries(heaviest := in_plane.with_steel(each, rho_max, rho_max), rules):
            found += verify_shear([heaviest], rules)
        else:
            found += _required(each, rules)
    return found


def _required(each: PierInput, rules: WallRules) -> list[RequiredSteel]:
    """Return the horizontal steel that a pier needs, and the vertical if that exceeds the minimum."""
    rho_min, shape = rules.rho_limits()[0], each.pier.shape
    pier = in_plane.with_steel(each, rho_min, 0.0).pier
    shear, loads = rules.shear(pier.f_ck, pier.aggregate), in_plane.loads_of(pier)
    f_yd = shear.f_ywd(pier.f_yk.value).evaluate()
    links = {a: required_links(shear, _web(pier, a), f_yd, a.N, abs(a.V))[0] for a in loads}
    load = max(links, key=lambda a: (links[a], abs(a.V)))
    least = rules.rho_h_min(rho_min, pier.f_ck.value, pier.f_yk.value)
    rho_h, rho_v = max(links[load] / shape.thickness, least), rho_min
    while rho_v < rules.rho_limits()[1] and not _carries(
        in_plane.with_steel(each, rho_v, 1.001 * rho_h), rules
    ):
        rho_v *= 1.05
    needs = [
        ("horizontal", rho_h, least, shear.clauses["links"]),
        ("vertical", rho_v, rho_min, rules.clauses["squat"]),
    ]
    return [
        RequiredSteel(
            Check.SHEAR,
            replace(each.place, label=f"{each.place.label}, {name} bars of both faces".lstrip(", ")),
            1000 * rho * shape.thickness,
            Quantity.AREA_PER_WIDTH,
            clause if rho > minimum else rules.clauses[name],
            abs(load.V),
            Quantity.FORCE,
            _DEPTH * shape.length,
            rho <= minimum,
            shape.ends,
            in_plane.assumed_in(each),
        )
        for name, rho, minimum, clause in needs[: 1 + (rho_v > rho_min)]
    ]


def _governing(each: PierInput, rules: WallRules) -> _Case:
    """Return the worst load, each taken as plain or as reinforced, whichever resists it better."""
    plain = sorted(_as_plain(each.pier, rules), key=lambda case: -case.ratio)
    worst = _better(plain[0], each.pier, rules)
    for case in plain[1:]:
        if case.ratio > worst.ratio:
            worst = max(worst, _better(case, each.pier, rules), key=lambda own: own.ratio)
    return worst


def _carries(each: PierInput, rules: WallRules) -> bool:
    too_much = (case for case in _as_plain(each.pier, rules) if case.ratio > 1)
    return all(_better(case, each.pier, rules).ratio <= 1 + 1e-9 for case in too_much)


def _as_plain(pier: WallPier, rules: WallRules) -> Iterator[_Case]:
    for load in in_plane.loads_of(pier):
        A_cc = _compressed_area(pier, load)
        yield _Case(load, rules.V_Rd_plain(load.N, A_cc, pier.f_ck).evaluate() if A_cc else 0.0)


def _better(plain: _Case, pier: WallPier, rules: WallRules) -> _Case:
    if not pier.bars or not pier.bars.ends[plain.load.at_top].area.any():
        return plain
    return max(plain, _reinforced(pier, plain.load, rules), key=lambda case: case.V_Rd)


def _compressed_area(pier: WallPier, load: PierLoad) -> float:
    """Return the area under a linear stress without tension, or 0 if that cannot carry the load."""
    h = pier.shape.length
    return min(max(3 * (h / 2 - abs(load.M) / load.N), 0.0), h) * pier.shape.thickness if load.N > 0 else 0.0


def _web(pier: WallPier, load: PierLoad) -> Web:
    assert pier.bars
    b, h, bars = pier.shape.thickness, pier.shape.length, pier.bars.ends[load.at_top]
    from_tension = bars.along if load.M > 0 else h - bars.along
    A_sl = float(bars.area[from_tension <= _IN_TENSION * h].sum())
    return Web(b, _DEPTH * h, b * h, A_sl, pier.bars.rho_h * b, pier.plain.cover.value)


def _reinforced(pier: WallPier, load: PierLoad, rules: WallRules) -> _Case:
    """Return the resistance with bars. The struts of a squat pier need vertical steel, too."""
    assert pier.bars
    shear, web, shape = rules.shear(pier.f_ck, pier.aggregate), _web(pier, load), pier.shape
    f_yd = shear.f_ywd(pier.f_yk.value).evaluate()
    rho_v = float(pier.bars.ends[load.at_top].area.sum()) / web.A_c
    vertical = partial(rules.V_Rd_vertical, rho_v, f_yd, load.N / web.A_c, web.b_w)
    squat = shape.sections[1] - shape.sections[0] < 2 * shape.length
    found = web_resistance(shear, web, f_yd, load.N, abs(load.V), vertical if squat else None)
    return _Case(load, found.V_Rd, found)


def _verify(each: PierInput, rules: WallRules) -> Result:
    pier, case = each.pier, _governing(each, rules)
    record, load = in_plane.start_record(Check.SHEAR, each, case.load), case.load
    record.step("V_Ed", abs(load.V), Quantity.FORCE, text="Shear in the wall's plane")
    record.draw(with_section(pier.shape, load.at_top))
    if case.reinforced:
        clause, how = _write_reinforced(record, pier, case, rules), _GOVERNS[case.reinforced.governs]
    else:
        clause, how = _write_plain(record, pier, load, rules), "as plain concrete"
    message = (
        f"In its plane: V_Ed = {units.force(abs(load.V))} against V_Rd = {units.force(case.V_Rd)} ({how})."
    )
    return record.verdict(case.ratio, clause, message)


def _write_plain(record: Record, pier: WallPier, load: PierLoad, rules: WallRules) -> str:
    clause = rules.clauses["plain_shear"]
    rules.record_plain(record, pier.f_ck)
    A_cc = record.step("A_cc", _compressed_area(pier, load), Quantity.AREA, clause, "Area in compression")
    if A_cc:
        record.evaluate(
            "V_Rd", rules.V_Rd_plain(load.N, A_cc, pier.f_ck), Quantity.FORCE, clause, "Shear resistance"
        )
    else:
        record.step("V_Rd", 0.0, Quantity.FORCE, clause, "Shear resistance")
    return clause


def _write_reinforced(record: Record, pier: WallPier, case: _Case, rules: WallRules) -> str:
    assert pier.bars and case.reinforced
    shear, web = rules.shear(pier.f_ck, pier.aggregate), _web(pier, case.load)
    shear.record_concrete(record)
    f_yk = record.given("f_yk", pier.f_yk, Quantity.STRESS, text="Yield strength of the bars")
    record.evaluate("f_ywd", shear.f_ywd(f_yk), Quantity.STRESS, text="Design strength of the bars")
    record.assume(*pier.bars.assumed)
    rho_v = float(pier.bars.ends[case.load.at_top].area.sum()) / web.A_c
    record.step("rho_v", rho_v, Quantity.PERCENTAGE, text="Vertical steel", source=pier.bars.source)
    return write_web(record, shear, web, case.reinforced, rules.clauses["squat"])


def _remedy(each: PierInput, rules: WallRules) -> str:
    meshes = in_plane.usual_meshes(each.pier, rules.rho_limits()[1])
    passing = (size for size, rho in meshes if _carries(in_plane.with_steel(each, rho, rho), rules))
    bars = (
        size := next(passing, None)
    ) and f"bars {mesh_name(*size)} each way at each face, anchored at their ends"
    return in_plane.remedy_of(bars or "", in_plane.thicker(each, partial(_verify, rules=rules)))
