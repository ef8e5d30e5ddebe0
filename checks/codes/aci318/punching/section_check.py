"""One critical section under one load. Steps keep the names that every code shares."""

from __future__ import annotations

import math
from typing import ClassVar

import shapely

from checks.codes.aci318 import materials
from checks.codes.aci318.materials import psi
from checks.codes.aci318.punching import clauses
from checks.codes.aci318.punching.sections import CriticalSection, Transfer, cross_of_rails, section_around
from checks.codes.aci318.punching.top_steel import top_steel_violations
from checks.common.punching import criterion, tendons
from checks.common.punching.criterion import Criterion
from checks.common.punching.inputs import LegKind, PunchingInput, ShearLayout
from checks.common.punching.perimeter import Perimeter
from checks.common.punching.position import beta_is_from_moment, position_for_beta
from checks.common.punching.rings import radial_spacing
from checks.common.punching.section_check import SectionCheck
from checks.common.punching.zones import PerimeterZone
from checks.core import units
from checks.core.actions import JointLoad
from checks.core.annex_file import NationalValues, unconfirmed_rule
from checks.core.bars import INCH
from checks.core.formula import Formula, constant, formula
from checks.core.record import Record
from checks.core.results import Advisory
from checks.core.units import POUND, PSI, Quantity
from checks.core.values import Assumption, AssumptionOnPass, Source

_NO_ANNEX = NationalValues(name="", title="", sources={}, unconfirmed=frozenset())
# The code has no factor in place of the moment. These are the usual allowances of EN 1992-1-1.
_ALLOWANCES = {"interior": 1.15, "edge": 1.4, "corner": 1.5, "wall_end": 1.35, "wall_corner": 1.2}
_NO_MOMENT = (
    "beta",
    "The moment that the slab transfers to the column is not known, and an allowance stands in for it",
    "Give the forces with the column's end moments, or state beta: the greatest stress over the mean",
)
_MORE_BY_FLEXURE = Assumption(
    "beta",
    "The gravity shear is so low that 8.4.2.2.4 may let flexure transfer more of the moment",
    "Check the strain in the bars within b_slab by hand, and state the beta that results",
)
_AT_WALL = unconfirmed_rule("wall_ends", "The code has no rule for a wall's end, which is taken as a column")
_BONDED_STEEL = Advisory(
    "bonded-steel",
    "The strength of a prestressed slab needs 125 psi each way and the bonded top steel of 8.6.2.3. "
    "Only the mean prestress is checked.",
)
_REVERSED_SHARE = 0.25  # of its strength, which a slab may carry the other way on the bars of its other face


class TwoWayShear(SectionCheck[NationalValues, CriticalSection]):
    """The whole calculation, made on construction. Afterwards `rings` holds only those that are needed."""

    clause = "22.6.5.2"
    perimeter_clause = "22.6.4.1"
    step_clauses: ClassVar = {"u1_lost": "22.6.4.3", "d": "22.6.2.1", "position": "22.6.5.3"} | dict.fromkeys(
        ("section", "u0", "stated_beta", "rho_l_required"), ""
    )
    perimeter_label = "Perimeter b_o of the critical section, at d/2"
    where_at_column: ClassVar = {
        PerimeterZone.SUPPORT: "at d/2 from the face",
        PerimeterZone.INNER: "inside the drop panel",
    }
    nearest_leg = 0.0

    def __init__(self, joint: PunchingInput, section: CriticalSection, load: JointLoad) -> None:
        super().__init__(_NO_ANNEX, joint, section, load)
        record, f_ck = self.record, joint.slab.f_ck
        self.record_section(section.u0)
        self.record_load()
        record.given("f_c", f_ck, Quantity.STRESS, "19.2.1", "Specified compressive strength")
        self.f_c, self.b_o = psi(f_ck.value), max(section.length, 1.0) / INCH
        self.lam = record.step(
            "lambda", materials.lambda_of(f_ck), clause="19.2.4", text="Lightweight factor"
        )
        size, clause = formula(materials.lambda_s, self.d / INCH).giving(), "(22.5.5.1.3)"
        if joint.bearing.on_ground:
            size, clause = constant(1), "13.2.6.2"
        self.lambda_s = float(record.evaluate("lambda_s", size, clause=clause, text="Size effect factor"))
        text = "Long side of the support over its short side"
        self.beta_c = record.step(
            "beta_c", max(section.sides) / min(section.sides), clause=self.clause, text=text
        )
        self.alpha_s = clauses.ALPHA_S[section.u1.position]
        record.step("alpha_s", self.alpha_s, clause="22.6.5.3", text="Factor for the sides of the section")
        mean = formula(clauses.v_uv, self.V / POUND, self.b_o, self.d / INCH).giving(PSI)
        self.v_uv = record.evaluate("v_uv", mean, Quantity.STRESS, "8.4.4.2.1", "Stress without the moment")
        self.beta = self.record_beta()
        self.v_u = self.v_uv * (self.beta - self.soil_share(section.u1))
        text = "Factored shear stress v_u" + (", less the soil inside the section" if joint.soil else "")
        record.step("v_Ed", self.v_u, Quantity.STRESS, "8.4.4.2.3", text)
        self.f_pc = self._prestress()
        self.phi_v_c, self.strength_clause = self._concrete_strength()
        self.criteria = self._shear_criteria()
        self._note_what_a_failure_rests_on()
        self.criteria += top_steel_violations(self)

    def record_beta(self) -> float:
        """Return the greatest stress over the mean: as stated, from the moment, or else an allowance."""
        joint = self.joint
        if joint.beta or beta_is_from_moment(joint, self.section.u1, self.load):
            return super().record_beta()
        at_wall = joint.bearing.at_wall
        kind = joint.bearing.name.lower() if at_wall else position_for_beta(self.section.u1, self.position)
        if at_wall:
            self.record.advise(_AT_WALL)
        elif self.V:
            self.record.assume(AssumptionOnPass(*_NO_MOMENT))
        source = Source.DEFAULT if at_wall else Source.ASSUMED
        return self.record.step(
            "beta", _ALLOWANCES[kind], text="Allowance for moment transfer", source=source
        )

    def beta_from_moment(self) -> float:
        """Return the greatest stress over the mean, and record the moments that shear transfers."""
        record, transfer = self.record, self.section.transfer
        for a, (name, M_sc) in enumerate(zip(self.section.axis_names, transfer.M_sc(self.load), strict=True)):
            text = f"Moment about the centroid of the section, spanning {name}"
            record.step(f"M_sc_{a + 1}", abs(M_sc), Quantity.MOMENT, "8.4.2.2.1", text)
            b_1, b_2 = transfer.sides[a] / INCH, transfer.sides[1 - a] / INCH
            share, text = formula(clauses.gamma_v, b_1, b_2).giving(), "Share that eccentric shear transfers"
            record.evaluate(f"gamma_v_{a + 1}", share, clause="(8.4.4.2.2)", text=text)
            text = "Property of the section, like a polar moment of inertia"
            record.step(f"J_c_{a + 1}", transfer.J_c[a, a], Quantity.SECOND_MOMENT, "R8.4.4.2.3", text)
        text = "Greatest stress, with γ_v M_sc c/J_c about both axes, over v_uv"
        return record.step("beta", transfer.stress(self.load) / self.v_uv, clause="8.4.4.2.3", text=text)

    def soil_share(self, line: Perimeter) -> float:
        """Return the share of the force that the soil inside a section bears, 13.2.7.2."""
        return min(line.enclosed / self.joint.soil.area, 1.0) if self.joint.soil else 0.0

    def reversed_resistance(self) -> float:
        """Return a share of the design strength, in MPa."""
        return _REVERSED_SHARE * self.phi_v_c

    def summarise(self, record: Record) -> None:
        """Add this section's ratio of stresses to the joint's record."""
        zone = self.section.zone
        record.step(f"utilisation_{zone}", self.utilisation, text=f"Ratio of stresses, {zone} section")

    def _prestress(self) -> float:
        """Return the mean precompression in psi, and record it."""
        prestress, section = self.joint.prestress, self.section
        if prestress.sigma_cp:
            return self.record.given("f_pc", prestress.sigma_cp, Quantity.STRESS, text="Precompression") / PSI
        if not prestress.tendons:
            return 0.0
        self.record.assume(*(each for tendon in prestress.tendons for each in tendon.force.assumed))
        f_pc = tendons.compression(prestress.tendons, section.plan, section.u1, self.joint.spans) / section.h
        return self.record.step("f_pc", f_pc, Quantity.STRESS, text="Precompression, from the tendons") / PSI

    def _uplift(self) -> float:
        """Return V_p in N, and record it. Unless it is stated, forces that may hold it already get none."""
        prestress, section = self.joint.prestress, self.section
        if prestress.uplift:
            return self.record.given("V_p", prestress.uplift, Quantity.FORCE, text="Uplift of the tendons")
        if prestress.in_forces:
            return 0.0
        V_p = tendons.uplift(prestress.tendons, section.plan, section.u1, self.d / 2)
        return self.record.step("V_p", V_p, Quantity.FORCE, text="Uplift of the tendons")

    def _v_c(self, most: float) -> Formula[float]:
        sizes = self.beta_c, self.alpha_s, self.d / INCH, self.b_o
        return formula(clauses.v_c, self.f_c, self.lam, self.lambda_s, *sizes, most).giving(PSI)

    def _concrete_strength(self) -> tuple[float, str]:
        """Return the design strength without shear reinforcement in MPa and its clause, and record it."""
        v_c, clause, plan = self._v_c(4), self.clause, self.section.plan
        if self.f_pc >= clauses.F_PC_MIN and not plan.slab.boundary.dwithin(plan.loaded, 4 * self.section.h):
            figures = self.alpha_s, self.d / INCH, self.b_o, self.f_pc, self._uplift() / POUND
            v_c, clause = (
                formula(clauses.v_c_prestressed, self.f_c, self.lam, *figures).giving(PSI),
                "22.6.5.5",
            )
            self.record.advise(_BONDED_STEEL)
        nominal = self.record.evaluate("v_c", v_c, Quantity.STRESS, clause, "Strength of the concrete")
        design, text = formula(clauses.phi_v_n, nominal / PSI).giving(PSI), "Design strength φv_c"
        return self.record.evaluate("v_Rd_c", design, Quantity.STRESS, "21.2.1", text), clause

    def _shear_criteria(self) -> list[Criterion]:
        """Return the conditions on the shear stress, and on shear reinforcement where that is needed."""
        steel = self.joint.shear_steel
        studs = not steel or steel.kind is LegKind.STUDS
        most, text = formula(clauses.v_u_max, self.f_c, studs).giving(PSI), "Limit with shear reinforcement"
        v_max = self.record.evaluate("v_Rd_max", most, Quantity.STRESS, "22.6.6.3", text)
        unreinforced = _within(self.v_u, self.where, "φv_c", self.phi_v_c, self.strength_clause)
        maximum = _within(self.v_u, self.where, "the limit", v_max, "22.6.6.3")
        self.best_utilisation = min(unreinforced.ratio, maximum.ratio)
        if unreinforced.ratio <= 1:
            self.rings = ()
            return [unreinforced]
        if not self.rings:
            return criterion.no_worse_than(
                unreinforced, [unreinforced, *criterion.maximum_violation(maximum, v_max)]
            )
        outer = self._beyond_the_rings()
        return criterion.no_worse_than(unreinforced, (*self._reinforcement(studs), maximum, outer))

    def _beyond_the_rings(self) -> Criterion:
        """Return the condition of 22.6.4.2, and drop the lines of legs beyond the first that meets it."""
        section, joint = self.section, self.joint
        limit = clauses.phi_v_n(clauses.v_c_reduced(self.f_c, self.lam, self.lambda_s)) * PSI
        for count in range(min(2, len(self.rings)), len(self.rings) + 1):
            if isinstance(joint.shear_steel, ShearLayout):
                area = cross_of_rails(section, self.rings[count - 1].distance)
            else:
                legs = (shapely.multipoints(ring.points) for ring in self.rings[:count])
                area = shapely.union_all([section.plan.loaded, *legs]).convex_hull
            line = section_around(section.plan, area, self.d, section.opening_reach, joint.bearing)
            mean = criterion.shear_stress(self.V, line.length, self.d)
            from_moment = beta_is_from_moment(joint, line, self.load)
            v_u = Transfer(line, self.d, section.axes).stress(self.load) if from_moment else self.beta * mean
            v_u -= self.soil_share(line) * mean if line.length else 0.0
            if v_u <= limit:
                break
        self.record.step("rings", count, text=f"Peripheral lines that count, of {len(self.rings)}")
        self.record.step(
            "u_out_ef", line.length, Quantity.LENGTH, "22.6.4.2", "b_o at d/2 beyond the last line"
        )
        self.record.step("v_Ed_out", v_u, Quantity.STRESS, "22.6.4.2", "Factored shear stress there")
        self.rings, self.outer_perimeter = self.rings[:count], line
        return _within(v_u, "beyond the shear reinforcement", "φv_c", limit, "22.6.4.2")._replace(
            stepped=True
        )

    def _reinforcement(self, studs: bool) -> list[Criterion]:
        """Return the conditions on the strength and the layout of the shear reinforcement."""
        record, rings, d, steel = self.record, self.rings, self.d, self.joint.shear_steel
        assert steel is not None
        clause, layout = ("22.6.8.2", "8.7.7.1.2") if studs else ("22.6.7.2", "8.7.6.3")
        if len(rings) < 2:
            return [Criterion(2.0, layout, "there is only one peripheral line of shear reinforcement")]
        record.step("shear_steel", steel.kind, text="Kind of shear reinforcement")
        f_yt = psi(record.given("f_yt", steel.f_yk, Quantity.STRESS, text="Its yield strength"))
        A_v = record.step(
            "A_v", min(ring.area for ring in rings), Quantity.AREA, text="On one peripheral line"
        )
        s = record.step("s", radial_spacing(rings), Quantity.LENGTH, text="Greatest spacing of the lines")
        from_steel = formula(clauses.v_s, A_v / INCH**2, f_yt, self.b_o, s / INCH).giving(PSI)
        v_s = (
            record.evaluate("v_s", from_steel, Quantity.STRESS, clause, "Strength of the reinforcement") / PSI
        )
        least = 2 * math.sqrt(self.f_c)
        size = 1.0 if v_s >= least else self.lambda_s  # 22.6.6.2(a)
        v_c = self._v_c(3) if studs else formula(clauses.v_c_reduced, self.f_c, self.lam, size).giving(PSI)
        record.evaluate(
            "v_c_reinforced", v_c, Quantity.STRESS, "22.6.6.1", "Strength of the concrete with it"
        )
        total = formula(clauses.phi_v_n, v_c.evaluate() / PSI, v_s).giving(PSI)
        phi_v_n = record.evaluate("v_Rd_cs", total, Quantity.STRESS, "(22.6.1.3)", "Design strength φv_n")
        criteria = [_within(self.v_u, self.where, "φv_n", phi_v_n, clause)]
        lightly_loaded = self.v_u <= clauses.v_u_max(self.f_c, False) * PSI or self.f_pc >= clauses.F_PC_MIN
        for distance, share, words in (
            (rings[0].distance, 0.5, "the first line lies {} from the face"),
            (s, 0.75 if studs and lightly_loaded else 0.5, "the lines are {} apart"),
            (float(rings[0].gaps.max()), 2.0, "the legs of the first line are {} apart"),
        ):
            criteria += criterion.spacing_violation(distance, share, d, layout, words)
        if studs and v_s < least:
            text = f"the studs give v_s = {units.stress(v_s * PSI, 2)}, less than 2√f'c"
            criteria.append(Criterion(least / max(v_s, 1.0), "22.6.8.3", text))
        if not studs and d < (d_min := max(6 * INCH, 16 * math.sqrt(4 * rings[0].leg_area / math.pi))) - 1:
            criteria.append(
                Criterion(d_min / d, "22.6.7.1", f"stirrups need a depth of {units.length(d_min)}")
            )
        return criteria

    def _note_what_a_failure_rests_on(self) -> None:
        """Note where a failure comes from an unknown moment, or from one that flexure may transfer."""
        joint, mean = self.joint, self.v_uv * (1 - self.soil_share(self.section.u1))
        if self.utilisation <= 1 or joint.beta or joint.bearing.at_wall:
            return
        if not beta_is_from_moment(joint, self.section.u1, self.load):
            self.conservative += [Assumption(*_NO_MOMENT)] * bool(self.utilisation * mean <= self.v_u)
        elif mean <= clauses.MORE_BY_FLEXURE.get(self.position, 0) * self.phi_v_c:
            self.conservative.append(_MORE_BY_FLEXURE)


def _within(v_u: float, where: str, name: str, limit: float, clause: str) -> Criterion:
    return criterion.stress_criterion(v_u, where, name, limit, clause, "v_u")
