"""Records how the perimeter at the column's face follows from 6.4.5(3)."""

from __future__ import annotations

import math

from checks.codes.ec2.punching import clauses
from checks.codes.ec2.punching.sections import Ec2Section, FaceCase, overhang_shares
from checks.common.punching.zones import PerimeterZone
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.units import Quantity

_CLAUSE = "6.4.5(3)"
_TEXT = "Perimeter at the face"
_ROUNDING = 9e-7  # of a drawn length: any more, and a sheet would not print the formula for it


def record_face(record: Record, section: Ec2Section) -> None:
    """Record u0, with the values between which it is interpolated where the slab overhangs the column."""
    cases = section.face_cases
    if len(cases) < 2:
        if cases and not all(cases[0].at_edge):
            record_factors(record, section)
        by = _formula(section, cases[0]) if cases else None
        text = _TEXT if by else f"{_TEXT}, measured on the faces that slab surrounds"
        record.step("u0", section.u0, Quantity.LENGTH, _CLAUSE, text, by=by)
        return
    factors = {name: w for name, w in record_factors(record, section).items() if 0 < w < 1}
    lengths = dict(_record_case(record, section, case) for case in cases)
    by = None
    if len(factors) == 1:
        symbols = zip(("w", "u_a", "u_b"), (*factors, *lengths), strict=True)
        by = formula(clauses.u0_between_two, *factors.values(), *lengths.values()).with_symbols(
            **dict(symbols)
        )
    elif len(factors) == 2:
        symbols = zip(("w_1", "w_2", "u_a", "u_b", "u_c", "u_d"), (*factors, *lengths), strict=True)
        by = formula(clauses.u0_between_four, *factors.values(), *lengths.values())
        by = by.with_symbols(**dict(symbols))
    text = f"{_TEXT}. {_CLAUSE} does not cover a slab that overhangs the column, so it is interpolated"
    record.step("u0", section.u0, Quantity.LENGTH, text=text, by=by)


def record_factors(record: Record, section: Ec2Section) -> dict[str, float]:
    """Return the interpolation factor for each free edge by its step's name, and record them."""
    names = [f"w_{number}" for number, _ in enumerate(section.u1.set_backs, 1)]
    for number, (name, set_back) in enumerate(zip(names, section.u1.set_backs, strict=True), 1):
        factor = formula(clauses.interpolation_factor, set_back, section.d)
        text = "Interpolation factor: 0 within d of the edge, as an edge column, and 1 from 2d"
        record.evaluate(name, factor.with_symbols(a_edge=f"a_edge_{number}"), text=text)
    return dict(zip(names, overhang_shares(section.u1, section.d), strict=True))


def _record_case(record: Record, section: Ec2Section, case: FaceCase) -> tuple[str, float]:
    """Return the name and the value of the step for u0 in one case, and record it."""
    edges = [str(number) for number, at in enumerate(case.at_edge, 1) if at]
    kind = ("interior", "edge", "corner")[min(len(edges), 2)]
    name, text = f"u0_{kind}", f"{_TEXT}, as for {'a' if kind == 'corner' else 'an'} {kind} column"
    if 0 < len(edges) < len(case.at_edge):
        name, text = "_".join((name, *edges)), f"{text} at edge {' and '.join(edges)}"
    by = _formula(section, case)
    text += "" if by else ", measured on the faces that slab surrounds"
    return name, record.step(name, case.length, Quantity.LENGTH, _CLAUSE, text, by=by)


def _formula(section: Ec2Section, case: FaceCase) -> Formula[float] | None:
    """Return the formula of a rectangular column, or None if the shape or an opening gives another length."""
    (c_1, c_2), d = section.sides, section.d
    candidates = [formula(clauses.u0_interior, c_1, c_2)]
    if sum(case.at_edge) == 1:
        turned = formula(clauses.u0_edge, c_2, c_1, d).with_symbols(c_1="c_2", c_2="c_1")
        candidates = [formula(clauses.u0_edge, c_1, c_2, d), turned]
    elif any(case.at_edge):
        candidates = [formula(clauses.u0_corner, c_1, c_2, d)]
    if section.zone not in (PerimeterZone.SUPPORT, PerimeterZone.INNER):  # its sides are not c_1 and c_2
        return None
    return next(
        (each for each in candidates if math.isclose(each.evaluate(), case.length, rel_tol=_ROUNDING)), None
    )
