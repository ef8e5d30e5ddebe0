"""One control section under one load, in the order of 6.4.3(2)."""

from __future__ import annotations

import math
from typing import ClassVar, Self

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.punching import clauses, eccentricity, face_steps, foundations
from checks.codes.ec2.punching.concrete import concrete_resistance, tendon_uplift
from checks.codes.ec2.punching.reinforcement import ReinforcementDemand, verify_reinforcement
from checks.codes.ec2.punching.sections import Ec2Section
from checks.common.punching import criterion
from checks.common.punching.criterion import Criterion, design_stress, shear_stress, stress_criterion
from checks.common.punching.inputs import Bearing, LegKind, PunchingInput
from checks.common.punching.position import beta_is_from_moment
from checks.common.punching.section_check import SectionCheck
from checks.common.punching.zones import PerimeterZone
from checks.core import units
from checks.core.actions import JointLoad
from checks.core.formula import formula
from checks.core.record import Record
from checks.core.units import Quantity


class Ec2SectionCheck(SectionCheck[Annex, Ec2Section]):
    """Construction finds the resistance and beta. `verify` or `find_capacity` completes the calculation."""

    clause = "6.4.4"
    perimeter_clause = "6.4.2"
    step_clauses: ClassVar = {
        "position": "6.4.2(4)",
        "d": "(6.32)",
        "u0": "6.4.5(3)",
        "u1_lost": "6.4.2(3)",
        "stated_beta": "6.4.3",
        "minimum_beta": "6.4.3",
        "fixed_beta": "6.4.3(6)",
        "rho_l_required": "(6.47)",
    }
    perimeter_label = "Basic control perimeter, at 2d"
    where_at_column: ClassVar = {
        PerimeterZone.SUPPORT: "on u1",
        PerimeterZone.INNER: "on u1 inside the thickening",
    }
    nearest_leg = 0.3

    v_Ed: float  # the stress that is compared with v_Rd,c
    demand: ReinforcementDemand | None = None  # None unless the section needs shear reinforcement

    def __init__(self, annex: Annex, joint: PunchingInput, section: Ec2Section, load: JointLoad) -> None:
        super().__init__(annex, joint, section, load)
        self.record_section(section.u0)
        self.concrete = concrete_resistance(self.record, joint, section, self.position, annex)
        self.record_load()
        self.beta = self.record_beta()

    def verify(self) -> Self:
        """Return this check with its criteria under the load."""
        if self.joint.bearing.on_ground and not self._passes_as_reinforced_slab():
            self._verify_base()
        else:
            self._verify_slab()
        return self

    def find_capacity(self) -> Self:
        """Return this check with `V` set to the force in N that it carries without shear reinforcement."""
        section, v_Rd_c, v_Rd_max = self.section, self.concrete.v_Rd_c, self._crushing_limit()
        if self.joint.bearing.on_ground:
            force, line = foundations.base_capacity(self.joint, section, v_Rd_c)
            self.record.step("u1", line.length, Quantity.LENGTH, "6.4.4(2)", "The perimeter that governs")
            self.governing_perimeter = line
        else:
            force = v_Rd_c * section.u_cont * self.d
        if self.annex.v_Rd_max_rule != "german":
            force = min(force, v_Rd_max * section.u0 * self.d)
        self.V = force / self.beta
        return self

    def record_face(self, u0: float) -> None:
        """Record the section's u0 with its derivation."""
        face_steps.record_face(self.record, self.section)

    def beta_from_moment(self) -> float:
        """Return beta by 6.4.3(3) to (5), but no less than the minimum that applies."""
        beta = eccentricity.beta_from_moment(self.record, self.section, self.load)
        minimum = eccentricity.minimum_beta(self.joint, self.section, self.annex)
        if beta >= minimum:
            return beta
        return self.record_minimum_beta(self._annex_beta(minimum), beta)

    def _annex_beta(self, minimum: float) -> float:
        """Return the annex's least beta, with the advisory on it if it is unconfirmed."""
        return self.annex_value("beta_least" if minimum == self.annex.beta_least else f"beta_{self.position}")

    def reversed_resistance(self) -> float:
        """Return v_min in MPa, which needs no tension steel."""
        return clauses.v_min(self.d, self.concrete.f_ck, self.annex)

    def summarise(self, record: Record) -> None:
        """Add this section's depth, steel, perimeter, stresses and utilisation to the joint's record."""
        zone = self.section.zone
        for name, value, quantity, clause in (
            ("d", self.d, Quantity.LENGTH, "6.4.2"),
            ("rho_l", min(self.section.steel.rho.value, clauses.RHO_L_MAX), Quantity.NONE, "6.4.4(1)"),
            ("u1", self.governing_perimeter.length, Quantity.LENGTH, "6.4.2"),
            ("v_Ed", self.v_Ed, Quantity.STRESS, "(6.38)"),
            ("v_Rd_c", self.concrete.v_Rd_c, Quantity.STRESS, "(6.47)"),
            ("utilisation", self.utilisation, Quantity.NONE, ""),
        ):
            record.step(f"{name}_{zone}", value, quantity, clause, f"Of the {zone} section")

    def _verify_slab(self) -> None:
        """Set the criteria of a suspended slab, by 6.4.4(1) and 6.4.5."""
        record, section, v_Rd_c = self.record, self.section, self.concrete.v_Rd_c
        # The eccentric part of the force stays whole, since the tendons lift evenly all round.
        V_pd = tendon_uplift(record, self.joint, section, self.annex)
        on_u1 = formula(design_stress, self.beta, self.V, section.length, self.d, V_pd).with_symbols(u="u1")
        self.v_Ed = v_Ed = record.evaluate("v_Ed", on_u1, Quantity.STRESS, "(6.38)", "Shear stress on u1")
        where, steel = self.where, self.joint.shear_steel
        if section.r_cont and section.u_cont < section.length:
            text = "Radius of the circle around the head"
            record.step("r_cont", section.r_cont, Quantity.LENGTH, "(6.34), (6.35)", text)
            on_circle = formula(design_stress, self.beta, self.V, section.u_cont, self.d, V_pd)
            text, where = "Stress on that circle, which is shorter", "on the circle r_cont"
            self.v_Ed = record.evaluate("v_Ed_cont", on_circle, Quantity.STRESS, "6.4.2(8)", text)
        crushing = self._crushing_criteria()
        unreinforced = stress_criterion(self.v_Ed, where, "v_Rd,c", v_Rd_c, "6.4.4(1)")
        k_name = "k_max_links" if steel and steel.kind is not LegKind.STUDS else "k_max_studs"
        v_max = getattr(self.annex, k_name) * v_Rd_c
        maximum = stress_criterion(self.v_Ed, where, "k_max v_Rd,c", v_max, "6.4.5(1)")
        self.best_utilisation = max(each.ratio for each in (maximum, *crushing))
        self.criteria = [unreinforced, *crushing]
        if unreinforced.ratio <= 1:
            return
        text = "Maximum factor on v_Rd,c with shear reinforcement"
        record.step("k_max", self.annex_value(k_name), clause="6.4.5(1)", text=text)
        self.demand = self._reinforcement_demand(V_pd, v_Ed)
        if steel and self.rings:
            criteria = verify_reinforcement(self, steel, self.demand)
            self.criteria = criterion.no_worse_than(unreinforced, (*criteria, maximum)) + crushing
        else:
            self.criteria += criterion.maximum_violation(maximum, v_max)

    def _passes_as_reinforced_slab(self) -> bool:
        """Return True if a column base needs its shear reinforcement, and passes with it as a slab would.

        6.4.4(2) has no rule for shear reinforcement, so that is checked as in a slab, without the soil.
        """
        fits = self.joint.bearing is Bearing.RAFT or self.joint.slab.plan.slab.covers(self.section.u1.lines)
        if not (fits and self.rings):
            return False
        as_slab = Ec2SectionCheck(self.annex, self.joint, self.section, self.load)
        as_slab._verify_slab()
        return as_slab.outer_perimeter is not None and as_slab.utilisation <= 1

    def _verify_base(self) -> None:
        """Set the criteria of a column base, by 6.4.4(2) and 6.4.5(3)."""
        v_Rd_c = self.concrete.v_Rd_c
        self.governing_perimeter, self.v_Ed, shear = foundations.critical_perimeter(self, v_Rd_c)
        crushing = self._crushing_criteria()
        self.criteria = [shear, *crushing]
        self.best_utilisation = max(shear.ratio / self.annex.k_max_studs, *(each.ratio for each in crushing))

    def _crushing_limit(self) -> float:
        """Return v_Rd,max of 6.4.5(3) in MPa. The German one applies on u1, and the others on u0."""
        record, section, concrete, annex = self.record, self.section, self.concrete, self.annex
        record.advise(*annex.advisories("v_Rd_max_rule"))
        if annex.v_Rd_max_rule in ("german", "swedish"):
            record.advise(*annex.advisories("v_Rd_max_cap"))
        if annex.v_Rd_max_rule == "german":
            limit = formula(clauses.v_Rd_max_german, concrete.v_Rd_c, annex, max(concrete.prestress, 0.0))
            return record.evaluate(
                "v_Rd_max", limit, Quantity.STRESS, "6.4.5(3)", "Maximum resistance, on u1"
            )
        nu = formula(clauses.nu, concrete.f_ck, annex)
        record.evaluate(
            "nu", nu, clause="(6.6N)", text="Strength reduction factor for concrete cracked in shear"
        )
        record.advise(*annex.advisories("v_Rd_max_factor", "nu_rule", "alpha_cc_shear"))
        limit = formula(clauses.v_Rd_max, concrete.f_ck, annex)
        if annex.v_Rd_max_rule == "swedish" and section.u0:
            limit = formula(
                clauses.v_Rd_max_capped, concrete.f_ck, concrete.v_Rd_c, section.length, section.u0, annex
            )
        return record.evaluate(
            "v_Rd_max", limit, Quantity.STRESS, "6.4.5(3)", "Maximum resistance, at the face"
        )

    def _crushing_criteria(self) -> list[Criterion]:
        """Return the conditions of 6.4.5(3): at the face, and under a head at the column too."""
        record, section = self.record, self.section
        if self.annex.v_Rd_max_rule == "german":
            limit = max(self._crushing_limit(), self.concrete.v_Rd_c)
            return [stress_criterion(self.v_Ed, "on u1", "v_Rd,max", limit, "6.4.5(3)")]
        beta = self._beta_at_face()
        on_u0 = formula(design_stress, beta, self.V, section.u0, self.d)
        on_u0 = on_u0.with_symbols(u="u0", beta="beta" if beta == self.beta else "beta_0")
        v_0 = record.evaluate("v_Ed_0", on_u0, Quantity.STRESS, "(6.53)", "Shear stress at the face")
        criteria = [stress_criterion(v_0, "at the face", "v_Rd,max", self._crushing_limit(), "6.4.5(3)")]
        if section.stem:
            on_stem = formula(design_stress, beta, self.V, *section.stem)
            v_stem = record.evaluate("v_Ed_stem", on_stem, Quantity.STRESS, "(6.53)", "Under the head")
            limit = clauses.v_Rd_max(self.concrete.f_ck, self.annex)
            criteria.append(stress_criterion(v_stem, "at the column", "v_Rd,max", limit, "6.4.5(3)"))
        return criteria

    def _beta_at_face(self) -> float:
        """Return beta for (6.53), and record it where it is not that of u1."""
        joint, section = self.joint, self.section
        from_moment = beta_is_from_moment(joint, section.u1, self.load) and not joint.bearing.at_wall
        own = eccentricity.face_beta(section, self.load) if from_moment else None
        if own is None:
            return self.beta
        if own.evaluate() < (minimum := eccentricity.minimum_beta(joint, section, self.annex)):
            text = "Eccentricity factor at the face: the minimum"
            return self.record.step("beta_0", self._annex_beta(minimum), clause="6.4.3", text=text)
        return eccentricity.record_face_beta(self.record, section, self.load, own)

    def _reinforcement_demand(self, V_pd: float, v_Ed: float) -> ReinforcementDemand:
        """Return what shear reinforcement must provide, given the uplift of tendons and the stress on u1."""
        record, section, concrete, annex = self.record, self.section, self.concrete, self.annex
        share, note = clauses.CONCRETE_SHARE, ""
        if annex.v_Rd_max_rule == "norwegian" and annex.v_Rd_max_cap and section.u0:
            record.advise(*annex.advisories("v_Rd_max_cap"))
            limited = formula(
                clauses.v_Rd_max_capped,
                concrete.f_ck,
                concrete.v_Rd_c,
                section.length,
                section.u0,
                annex,
                self.beta,
            )
            text = "Up to this the concrete's share counts"
            capped = record.evaluate("v_Rd_max_capped", limited, Quantity.STRESS, "NA.6.4.5(3)", text)
            if (v_0 := shear_stress(self.beta * self.V, section.u0, self.d)) > capped:
                share, at_face, limit = 0.0, units.stress(v_0, 2), units.stress(capped, 2)
                note = f" (steel alone, as {at_face} at the face is over the capped limit of {limit})"
        text = "Of v_Rd,c, beside the shear reinforcement"
        record.step("concrete_share", share, clause="(6.52)", text=text)
        v_c = formula(clauses.v_c, concrete.v_Rd_c, share)
        v_concrete = record.evaluate("v_c", v_c, Quantity.STRESS, "(6.52)", "The concrete's term")
        outer = formula(clauses.u_out, self.beta, self.V, concrete.v_Rd_c_outer, self.d, V_pd)
        text = "Perimeter that needs no shear reinforcement"
        u_out = record.evaluate("u_out", outer, Quantity.LENGTH, "(6.54)", text)
        strength = formula(
            clauses.f_ywd_ef, self.d, (self.joint.shear_steel or self.joint.slab).f_yk.value, annex
        )
        text = "Effective design strength of the shear reinforcement"
        f_ywd_ef = record.evaluate("f_ywd_ef", strength, Quantity.STRESS, "6.4.5(1)", text)
        required = formula(clauses.A_sw_per_s_r, v_Ed, v_concrete, f_ywd_ef, section.length)
        if math.isfinite(required.evaluate()):
            text = "Required area of vertical legs in a ring, over s_r"
            record.evaluate("A_sw_per_s_r_required", required, Quantity.AREA_PER_SPACING, "(6.52)", text)
        return ReinforcementDemand(v_Ed, v_concrete, u_out, concrete.f_ck, note)
