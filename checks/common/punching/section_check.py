"""The calculation of one control section under one load: the steps that are the same under every code."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar, Generic, TypeVar

from checks.common.punching.assumptions import assume_simplified_beta
from checks.common.punching.criterion import Criterion
from checks.common.punching.depth import bar_of, mean_depth
from checks.common.punching.inputs import PunchingInput, ShearLayout
from checks.common.punching.perimeter import Perimeter
from checks.common.punching.position import beta_is_from_moment, position_for_beta, position_on
from checks.common.punching.rings import ROUNDING, LegRing, own_rings, rings_of
from checks.common.punching.sections import S
from checks.common.punching.shapes import form_of, width
from checks.common.punching.zones import PerimeterZone
from checks.core.actions import JointLoad, Loading
from checks.core.annex_file import NationalValues
from checks.core.check_specs import Check
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.units import Quantity
from checks.core.values import Assumption, Source

A = TypeVar("A", bound=NationalValues)

_WHERE = {
    PerimeterZone.HEAD: "outside the head",
    PerimeterZone.OUTER: "outside the thickening",
    PerimeterZone.GROUP: "on the perimeter shared with the next column",
}


class SectionCheck(ABC, Generic[A, S]):
    """One section under one load. A code's subclass works out `beta`, `criteria` and `best_utilisation`."""

    clause: ClassVar[str]  # of the resistance without shear reinforcement
    perimeter_clause: ClassVar[str]  # cited by every shared step that is not in `step_clauses`
    step_clauses: ClassVar[Mapping[str, str]]
    depth_label: ClassVar[str] = "Effective depth"
    perimeter_label: ClassVar[str]
    where_at_column: ClassVar[Mapping[PerimeterZone, str]]  # for the zones SUPPORT and INNER
    nearest_leg: ClassVar[float]  # times d: nearer to the face, a leg misses the crack

    beta: float
    criteria: list[Criterion]
    best_utilisation: float  # that which no shear reinforcement could lower

    def __init__(self, annex: A, joint: PunchingInput, section: S, load: JointLoad) -> None:
        self.annex, self.joint, self.section, self.load = annex, joint, section, load
        self.record = Record(Check.PUNCHING, joint.place)
        self.V, self.d = abs(load.V), section.d
        self.position = position_on(joint, section.u1)
        self.governing_perimeter = section.u1
        self.outer_perimeter: Perimeter | None = None  # outside the shear reinforcement, if that is needed
        self.conservative: list[Assumption] = []  # readings on the safe side, which only a failure rests on

    @abstractmethod
    def beta_from_moment(self) -> float:
        """Return beta for the load's moment, and record it with its steps."""

    @abstractmethod
    def reversed_resistance(self) -> float:
        """Return the stress in MPa that the slab may carry the other way, on bars that are not checked."""

    @abstractmethod
    def summarise(self, record: Record) -> None:
        """Add this section's main figures to the record of a joint that has several sections."""

    @property
    def utilisation(self) -> float:
        """Return the largest ratio of the criteria."""
        return max(each.ratio for each in self.criteria)

    @property
    def where(self) -> str:
        """Return the words that say where the section lies, such as "outside the head"."""
        return _WHERE.get(self.section.zone) or self.where_at_column[self.section.zone]

    @cached_property
    def rings(self) -> tuple[LegRing, ...]:
        """Return the rings of shear reinforcement that belong to this section, from the inside out."""
        steel, section = self.joint.shear_steel, self.section
        # A stated layout is set out from the column or its head, and not from the edge of a panel.
        if steel is None or (isinstance(steel, ShearLayout) and section.zone is PerimeterZone.OUTER):
            return ()
        nearest = self.nearest_leg * self.d - ROUNDING
        rings = rings_of(steel, section.plan, section.u1, self.d, nearest, section.opening_reach)
        return own_rings(rings, self.d)

    def cite(self, step: str) -> str:
        """Return the code's clause for one of the shared steps."""
        return self.step_clauses.get(step, self.perimeter_clause)

    def annex_value(self, name: str) -> float:
        """Return a national value, and record an advisory if it is unconfirmed."""
        self.record.advise(*self.annex.advisories(name))
        return float(getattr(self.annex, name))

    def fixed_beta(self, kind: str) -> float:
        """Return the code's fixed beta for interior, edge, corner, wall_end or wall_corner."""
        return self.annex_value(f"beta_{kind}")

    def record_section(self, u0: float) -> None:
        """Record the kind of joint and the section's dimensions. u0 is the perimeter at the face, in mm."""
        record, section, cite = self.record, self.section, self.cite
        record.step("bearing", self.joint.bearing, text="Kind of joint")
        record.step("position", self.position, clause=cite("position"), text="From the shortest perimeter")
        record.step("section", section.zone, clause=cite("section"), text="The control section that governs")
        self._record_support()
        record.step("h", section.h, Quantity.LENGTH, text="Thickness at this section", source=Source.MODEL)
        self._record_depth()
        self.record_face(u0)
        record.step("u1", section.length, Quantity.LENGTH, cite("u1"), self.perimeter_label)
        if lost := section.u1.lost:
            record.step("u1_lost", lost, Quantity.LENGTH, cite("u1_lost"), "Already deducted for openings")

    def record_face(self, u0: float) -> None:
        """Record the perimeter at the face, in mm."""
        self.record.step("u0", u0, Quantity.LENGTH, self.cite("u0"), "Perimeter at the face")

    def _record_depth(self) -> None:
        """Record the effective depth, with the cover and the bar size where it follows from them."""
        record, slab, d, derived = self.record, self.joint.slab, self.section.steel.d, None
        if slab.cover and not slab.d and d.source is Source.DERIVED:
            cover, bar = slab.cover, bar_of(slab)
            text = "Cover to the tension bars"
            record.step("cover", cover.value, Quantity.LENGTH, text=text, source=cover.source)
            text = "Diameter of the tension bars"
            record.step("bar_diameter", bar.value, Quantity.LENGTH, text=text, source=bar.source)
            derived = formula(mean_depth, self.section.h, cover.value, bar.value).if_it_is(d.value)
        record.assume(*d.assumed)
        text = f"{self.depth_label}, mean of both directions"
        record.step("d", d.value, Quantity.LENGTH, self.cite("d"), text, d.source, by=derived)

    def _record_support(self) -> None:
        """Record the size of the support and, where the section lies round something wider, that of this."""
        record, section, support = self.record, self.section, self.joint.slab.plan.loaded
        own = section.plan.loaded is support
        sides = section.sides if own else [width(support, axis) for axis in section.axes]
        for number, (name, side) in enumerate(zip(section.axis_names, sides, strict=True), 1):
            text = f"Size of the support ({form_of(support)}), {name}"
            record.step(f"c_{number}", float(round(side)), Quantity.LENGTH, text=text, source=Source.MODEL)
        for number, (name, side) in enumerate(zip(section.axis_names, section.sides, strict=True), 1):
            if not math.isclose(side, sides[number - 1], abs_tol=1.0):
                record.step(f"l_{number}", side, Quantity.LENGTH, text=f"Size of the loaded area, {name}")
        for number, set_back in enumerate(section.u1.set_backs, 1):
            text = "From the loaded area to a free edge"
            record.step(f"a_edge_{number}", set_back, Quantity.LENGTH, text=text, source=Source.MODEL)

    def record_load(self) -> None:
        """Record the design shear force and where it comes from, if the joint has forces."""
        record, forces, load = self.record, self.joint.forces, self.load
        if isinstance(forces, Loading):
            forces.record_origin(record)
            record.step("combination", load.combination, source=forces.source, text="Governing combination")
            record.step("V_Ed", self.V, Quantity.FORCE, text="Design shear force", source=forces.source)

    def record_beta(self) -> float:
        """Return beta, and record it: as stated, else from the moment, else the fixed value."""
        record, joint, u1 = self.record, self.joint, self.section.u1
        if joint.beta:
            text = "Eccentricity factor, as stated"
            return record.given("beta", joint.beta, clause=self.cite("stated_beta"), text=text)
        if beta_is_from_moment(joint, u1, self.load):
            M_Ed = math.hypot(*self.load.moment or ())
            record.step("M_Ed", M_Ed, Quantity.MOMENT, text="Moment passed between slab and column")
            return self.beta_from_moment()
        position = position_for_beta(u1, self.position)
        beta = self.fixed_beta(joint.bearing.name.lower() if joint.bearing.at_wall else position)
        source = assume_simplified_beta(record, joint, position)
        text = "Eccentricity factor, fixed"
        return record.step("beta", beta, Quantity.NONE, self.cite("fixed_beta"), text, source)

    def record_minimum_beta(self, minimum: float, from_moment: float) -> float:
        """Return the minimum beta, and record that it replaces the lower one from the moment."""
        text = f"The minimum that applies; the moment gives {from_moment:.2f}"
        return self.record.step("beta", minimum, clause=self.cite("minimum_beta"), text=text)
