"""The factor beta of 6.4.3, from the moment that passes between slab and column."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.punching import clauses
from checks.codes.ec2.punching.clauses import beta_at_face, moment_share
from checks.codes.ec2.punching.face_steps import record_factors
from checks.codes.ec2.punching.sections import Ec2Section, overhang_shares
from checks.common.punching.inputs import PunchingInput, Vector
from checks.common.punching.perimeter import Position, inner_faces, perimeter
from checks.common.punching.position import keeps_fixed_beta, position_on
from checks.common.punching.shapes import FAR, band, centre_of, rectangle_sides, width
from checks.core.actions import JointLoad
from checks.core.formula import Formula, formula
from checks.core.record import Record
from checks.core.units import Quantity

_NEGLIGIBLE = 0.5  # mm: a smaller eccentricity is rounding
_ON_CENTRE = 0.01  # mm: a centroid this near to the column's centre lies on it
_AT_FACE = "Eccentricity factor at the face"


def minimum_beta(joint: PunchingInput, section: Ec2Section, annex: Annex) -> float:
    """Return the value below which a beta from a moment may not fall."""
    if keeps_fixed_beta(joint, position := position_on(joint, section.u1)):
        return float(getattr(annex, f"beta_{position}"))
    return annex.beta_least


class _Axis(NamedTuple):
    """A direction in plan, with k of table 6.1 and W1 of (6.40) for an eccentricity along it."""

    x: float
    y: float
    k: float
    W1: float
    width: float  # of the perimeter


@dataclass(frozen=True)
class Eccentricity:
    """What beta needs of one control section, as plain numbers, since every load combination uses them."""

    u1: float
    centre: tuple[float, float]  # of the loaded area
    # What (6.39) measures from: the centre, or at an edge the perimeter's centroid. Where an opening moves
    # that centroid, the farther of the two points counts, so that the move never helps.
    origins: tuple[tuple[float, float], ...]
    axes: tuple[_Axis, _Axis]
    outward: tuple[Vector, ...]
    reduced: float  # u1*, or 0 where it does not apply
    k_edge: float
    whole_rectangle: bool
    solid: Eccentricity | None  # the same without openings, if they take anything

    def governing(self, load: JointLoad) -> Eccentricity:
        """Return this or `solid`, whichever gives the greater beta.

        An opening changes W1, u1* and the formula that applies, but must not lower beta.
        """
        return self.solid if self.solid and self.solid.beta(load)[0] > self.beta(load)[0] else self

    def beta(self, load: JointLoad) -> tuple[float, str]:
        """Return beta and the number of its formula. The load must have a moment and a force."""
        applies, number = self.formula_for(load)
        return applies.evaluate(), number

    def formula_for(self, load: JointLoad) -> tuple[Formula[float], str]:
        """Return the formula for beta that applies, and its number."""
        x, y = _resultant(load)
        ex, ey = x - self.centre[0], y - self.centre[1]
        (one, other), (e1, e2) = self.axes, self.offsets(load)
        if self.reduced and all(ex * nx + ey * ny < _NEGLIGIBLE for nx, ny in self.outward):
            if len(self.outward) > 1:
                return formula(clauses.beta_corner, self.u1, self.reduced), "(6.46)"
            return formula(clauses.beta_edge, self.u1, self.reduced, self.k_edge, e2, other.W1), "(6.44)"
        both = one.k, e1, one.W1, other.k, e2, other.W1, self.u1
        if self.whole_rectangle and min(e1, e2) > _NEGLIGIBLE:
            return formula(clauses.beta_biaxial, *both, one.width, other.width), "(6.43)"
        return formula(clauses.beta_eccentric, *both), "(6.39)"

    def offsets(self, load: JointLoad) -> list[float]:
        """Return the size of the load's eccentricity along each axis, in mm."""
        x, y = _resultant(load)
        return [
            max(abs((x - px) * axis.x + (y - py) * axis.y) for px, py in self.origins) for axis in self.axes
        ]


def _resultant(load: JointLoad) -> tuple[float, float]:
    """Return where the load's resultant lies, in mm from the column's centre."""
    assert load.moment is not None
    return load.moment[0] / load.V, load.moment[1] / load.V


@lru_cache(maxsize=1024)
def eccentricity_of(section: Ec2Section) -> Eccentricity:
    """Return what beta needs of a control section."""
    u1, loaded = section.u1, section.plan.loaded
    c1, c2 = section.sides
    one, other = (
        _Axis(float(way[0]), float(way[1]), k, u1.central_modulus(way, 2 * section.d), width(u1.lines, way))
        for way, k in zip(section.axes, (moment_share(c1, c2), moment_share(c2, c1)), strict=True)
    )
    interior = u1.position is Position.INTERIOR
    centre = tuple(centre_of(loaded).tolist())
    origin = centre if interior else tuple((u1.whole or u1).centroid.tolist())
    # The reduced perimeters are drawn for columns that stand at the edge.
    at_edge = bool(u1.outward) and u1.set_back <= section.d
    return Eccentricity(
        u1.length,
        centre,
        (origin, tuple(u1.centroid.tolist())) if u1.lost else (origin,),
        (one, other),
        u1.outward,
        _reduced_length(section) if at_edge else 0.0,
        moment_share(c1, 2 * c2),
        interior and not u1.lost and rectangle_sides(loaded) is not None,
        eccentricity_of(replace(section, u1=u1.whole)) if u1.whole else None,
    )


def beta_from_moment(record: Record, section: Ec2Section, load: JointLoad) -> float:
    """Return beta by 6.4.3(3) to (5), and record its steps. The load must have a moment and a force."""
    shape = eccentricity_of(section).governing(load)
    if shape is not eccentricity_of(section):
        text = "Without openings, which gives the greater beta"
        record.step("u1_uncut", shape.u1, Quantity.LENGTH, "6.4.3", text)
    beta, clause = _record_terms(record, section, shape, load)
    return record.evaluate("beta", beta, clause=clause, text="Eccentricity factor, from the moment")


def _record_terms(
    record: Record, section: Ec2Section, shape: Eccentricity, load: JointLoad, kind: str = ""
) -> tuple[Formula[float], str]:
    """Return the formula for beta and its number, and record its terms.

    `kind` is "edge" or "interior" for a perimeter that serves the face alone, and ends the steps' names.
    """
    beta, clause = shape.formula_for(load)
    end, note = (f"_{kind}", f", as for an {kind} column") if kind else ("", "")
    if kind:
        text = f"Control perimeter{note}, as far as it lies in the slab"
        record.step(f"u1{end}", shape.u1, Quantity.LENGTH, "6.4.2", text)
        beta = beta.with_symbols(**{name: name + end for name in beta.arguments})
    if on_reduced := clause in ("(6.44)", "(6.46)"):
        text = f"Reduced control perimeter u1*{note}"
        text += ", scaled so that no more than 3d of a long side counts" * (kind == "edge")
        record.step(f"u1_reduced{end}", shape.reduced, Quantity.LENGTH, "Figure 6.20", text)
    for number, axis in enumerate(shape.axes, 1):
        # The perimeter all round has axes of its own, which may come in the other order.
        name = section.axis_names[int(np.abs(np.dot(section.axes, (axis.x, axis.y))).argmax())]
        if not on_reduced or (clause, number) == ("(6.44)", 2):
            _record_eccentricity(record, shape, load, number, name, end)
            k, text = shape.k_edge if on_reduced else axis.k, "Share of the moment that shear carries"
            record.step(f"k_{number}{end}", k, clause="table 6.1", text=text)
            text = "Distribution of shear, on the perimeter as drawn"
            record.step(f"W1_{number}{end}", axis.W1, Quantity.AREA, "(6.40)", text)
        if clause == "(6.43)":
            text = f"Width of the perimeter {name}"
            record.step(f"b_{number}{end}", axis.width, Quantity.LENGTH, clause, text)
    return beta, clause


def _record_eccentricity(
    record: Record, shape: Eccentricity, load: JointLoad, number: int, direction: str, end: str
) -> None:
    """Record the eccentricity along axis 1 or 2, from the moment about the column's centre."""
    axis, (x, y), V = shape.axes[number - 1], _resultant(load), abs(load.V)
    e, offset = x * axis.x + y * axis.y, shape.offsets(load)[number - 1]
    origins = (px * axis.x + py * axis.y for px, py in shape.origins)
    # Both are measured towards the load, so that the moment is positive.
    e_c = max(origins, key=lambda each: abs(e - each)) * math.copysign(1, e)
    if abs(e_c) < _ON_CENTRE:
        e, e_c = offset, 0.0
    M, centroid = f"M_Ed_{number}{end}", f"e_c_{number}{end}"
    text = f"Moment about the column's centre, for the eccentricity {direction}"
    record.step(M, abs(e) * V, Quantity.MOMENT, text=text)
    if e_c:
        text = f"From the column's centre to the perimeter's centroid, positive towards the load, {direction}"
        record.step(centroid, e_c, Quantity.LENGTH, "6.4.3", text)
    by = formula(clauses.eccentricity, abs(e) * V, V, e_c).with_symbols(M_Ed=M, e_c=centroid)
    record.step(f"e_{number}{end}", offset, Quantity.LENGTH, text=f"Eccentricity {direction}", by=by)


def face_beta(section: Ec2Section, load: JointLoad) -> Formula[float] | None:
    """Return the beta for (6.53), or None where it is that of u1. The load must have a moment and a force.

    It differs where u1 runs out to an edge past an overhang, or along a column that is longer than 3d.
    """
    if not section.u1.outward:
        return None
    at_edge, all_round = _face_eccentricities(section)
    share = math.prod(overhang_shares(section.u1, section.d))
    if not share and at_edge == eccentricity_of(section):
        return None
    edge, interior = (each.governing(load).beta(load)[0] for each in (at_edge, all_round or at_edge))
    return formula(beta_at_face, edge, interior, share)


def record_face_beta(record: Record, section: Ec2Section, load: JointLoad, beta: Formula[float]) -> float:
    """Return the value of the formula that `face_beta` gave, and record it with its terms."""
    w, on_u1 = beta.arguments["w"], eccentricity_of(section).governing(load)
    for kind, shape in zip(("edge", "interior"), _face_eccentricities(section), strict=True):
        if shape is not None:
            shape = shape.governing(load)
            own, clause = _record_terms(record, section, shape, load, "" if shape == on_u1 else kind)
            text = f"Eccentricity factor, as for an {kind} column"
            record.evaluate(f"beta_{kind}", own, clause=clause, text=text)
    if not w:
        return record.step("beta_0", beta.evaluate(), clause="6.4.5(3)", text=f"{_AT_FACE}: that value")
    factors = record_factors(record, section)
    if len(factors) == 1:
        beta = beta.with_symbols(w="w_1")
    else:
        by = formula(clauses.both_factors, *factors.values()) if len(factors) == 2 else None
        record.step("w", w, text="Product of the interpolation factors", by=by)
    return record.evaluate("beta_0", beta, text=f"{_AT_FACE}, interpolated for the slab's overhang")


@lru_cache(maxsize=1024)
def _face_eccentricities(section: Ec2Section) -> tuple[Eccentricity, Eccentricity | None]:
    """Return what the face's beta needs: as at an edge, and on the perimeter all round if that counts."""
    if not all(overhang_shares(section.u1, section.d)):
        return _within_3d(section), None
    ring = perimeter(section.plan, 2 * section.d, section.opening_reach, to_edges=False)
    return _within_3d(section), eccentricity_of(replace(section, u1=ring))


def _within_3d(section: Ec2Section) -> Eccentricity:
    """Return a section's eccentricity, with u1/u1* taken on no more than 3d of the column's sides.

    Past 3d neither u1* nor u0 grows. The ratio then only cancels a length of u1 that u0 has never counted.
    """
    shape, lines = eccentricity_of(section), section.u1.lines
    long = [face for face in inner_faces(section.plan, section.u1) if face[2] > 3 * section.d]
    if not long or not shape.reduced:
        return shape
    for normal, inner, c in long:
        lines = lines.difference(band(normal, inner + 3 * section.d, inner + c))
    solid = _within_3d(replace(section, u1=section.u1.whole)) if section.u1.whole else None
    return replace(shape, reduced=shape.reduced * shape.u1 / max(lines.length, shape.reduced), solid=solid)


def _reduced_length(section: Ec2Section) -> float:
    """Return u1* of figure 6.20, in mm."""
    lines = section.u1.lines
    for normal, inner, c in inner_faces(section.plan, section.u1):
        lines = lines.intersection(band(normal, -FAR, inner + min(0.5 * c, 1.5 * section.d)))
    return float(lines.length)
