"""The punching rules that follow from the critical shear crack theory, whichever code words them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from checks.common.punching.assessment import all_pass, assess
from checks.common.punching.assumptions import NO_TENSION_BARS
from checks.common.punching.csct.radii import Radii, radii_of
from checks.common.punching.csct.section_check import CsctSectionCheck
from checks.common.punching.csct.sections import CsctSection, CsctSectionBuilder
from checks.common.punching.inputs import LegKind, PunchingInput, ShearLayout, Slab
from checks.common.punching.perimeter import perimeter
from checks.common.punching.rules import STUD_DIAMETERS, Loads, PunchingRules
from checks.core import units
from checks.core.actions import JointLoad
from checks.core.concrete import f_ctm
from checks.core.record import Record
from checks.core.values import Assumption

_PRESTRESS = Assumption(
    "prestress",
    "Under this code the help of prestress is left out",
    "Check the joint by hand with its prestress",
)
_MAX_RINGS = 10  # of a proposed layout
_MORE_RAILS = (1, 1.3, 1.8)  # times the number that the spacing needs, where that gives too little area
_MAX_ITERATIONS = 20  # of the search for the failure load
_CONVERGED = 1e-5  # of the utilisation from 1
_UNLOADED = 1e-12  # a lower utilisation cannot be scaled up to 1


@dataclass(frozen=True)
class CsctRules(PunchingRules[CsctSection, CsctSectionCheck]):
    """The rules of a code whose resistance may fall as the load, and with it the slab's rotation, rises."""

    group_gap = 2.0  # the cracks of two columns, each reaching d from its face, meet within this
    title: str
    f_ck_max: float
    section_check: Callable[[PunchingInput, CsctSection, JointLoad], CsctSectionCheck]
    bond_diameters: Callable[[Slab], float]  # over which a tension bar is anchored
    strip_width: Callable[[Radii], float | None] = lambda _: None  # over which the bars count

    @property
    def depends_on_aggregate(self) -> bool:
        """Return True, since the aggregate makes the crack rough."""
        return True

    def section_builder(self, joint: PunchingInput) -> CsctSectionBuilder:
        """Return what draws the joint's sections at d/2."""
        strip_width = self.strip_width(radii_of(joint))
        return CsctSectionBuilder(joint.slab, joint.bearing, self.bond_diameters(joint.slab), strip_width)

    def check(self, joint: PunchingInput, section: CsctSection, load: JointLoad) -> CsctSectionCheck:
        """Return the code's calculation of one section under one load."""
        return self.section_check(joint, section, load)

    def check_at_capacity(self, joint: PunchingInput, section: CsctSection) -> CsctSectionCheck:
        """Return the calculation at the failure load, which is sought from a stress of 1 MPa."""
        check = self._at_failure(self.check(joint, section, JointLoad("", section.length * section.d)))
        if section.lacks_tension_bars:
            check.record.assume(NO_TENSION_BARS)
        return check

    def minimum_ratio(self, slab: Slab) -> tuple[float, str]:
        """Return the ratio at which the steel carries the cracking moment, in its usual simplified form."""
        return 0.26 * f_ctm(slab.f_ck.value) / slab.f_yk.value, ""

    def out_of_scope(self, joint: PunchingInput) -> str:
        """Return why a slab in tension, or of too strong a concrete, is not checked."""
        sigma_cp, f_ck = joint.prestress.sigma_cp, joint.slab.f_ck.value
        if sigma_cp and sigma_cp.value < 0:
            return f"Ferrocheck has no punching check of a slab in tension to {self.title}."
        if f_ck > self.f_ck_max:
            limit = units.stress(self.f_ck_max, None)
            return f"f_ck = {units.stress(f_ck, None)} is above the {limit} that the code covers."
        return ""

    def is_eccentric(self, joint: PunchingInput, section: CsctSection, load: JointLoad) -> bool:
        """Return True for every load with a moment, also where beta is stated."""
        return load.moment is not None

    def candidates(
        self, joint: PunchingInput, section: CsctSection, eccentric: Loads, largest: Loads
    ) -> Loads:
        """Return the loads that no other exceeds in its force and in both moments about u1's centroid."""
        # The perimeter outside shear reinforcement has another centroid.
        if len(eccentric) == 1 or joint.shear_steel:
            return eccentric + largest
        V, M = np.array([[load.V] for load in eccentric]), np.array([load.moment for load in eccentric])
        sizes = np.abs(np.hstack([V, *((M - V * each) @ section.axes.T for each in section.u1.centroids)]))
        exceeded = ((sizes[:, None] <= sizes).all(axis=2) & (sizes[:, None] < sizes).any(axis=2)).any(axis=1)
        return [load for load, dropped in zip(eccentric, exceeded, strict=True) if not dropped] + largest

    def utilisation(self, record: Record, joint: PunchingInput, checks: list[CsctSectionCheck]) -> float:
        """Return the load over the failure load, and record its inverse.

        Where the resistance falls as the load rises, a ratio of stresses overstates margin and shortfall.
        """
        utilisation = max(map(self._load_ratio, checks))
        if utilisation and not joint.shear_steel:
            record.step("load_factor", 1 / utilisation, text="Factor on the forces at which the joint fails")
        return utilisation

    def assumptions_on_failure(self, joint: PunchingInput) -> Iterator[Assumption]:
        """Yield that prestress is left out, if the slab has any."""
        prestress = joint.prestress
        if (prestress.sigma_cp and prestress.sigma_cp.value) or prestress.uplift or prestress.tendons:
            yield _PRESTRESS

    def stud_layouts(
        self, joint: PunchingInput, check: CsctSectionCheck, first: float
    ) -> Iterator[ShearLayout]:
        """Yield even rails with the rings that the outer perimeter needs, from few rails of thin studs."""
        section, d, f_yk = check.section, check.d, (joint.shear_steel or joint.slab).f_yk
        spacing = 5 * math.floor(0.11 * d)  # 0.55 d, rounded down to 5 mm, puts the second ring within d
        fewest = math.ceil(perimeter(section.plan, 2 * d, section.opening_reach).uncut / (1.5 * d))
        for factor, diameter in product(_MORE_RAILS, STUD_DIAMETERS):
            rails = math.ceil(factor * fewest)
            layout = ShearLayout(LegKind.STUDS, f_yk, rails, _MAX_RINGS, diameter, first, spacing)
            checks = assess(replace(joint, shear_steel=layout), self)
            if all_pass(checks) and checks[0].rings:
                yield replace(layout, per_rail=len(checks[0].rings))

    def _load_ratio(self, check: CsctSectionCheck) -> float:
        """Return the load over that at which the section fails, on the same side of 1 as the stresses.

        A section that relies on shear reinforcement keeps its ratio of stresses.
        """
        if check.rings or not 0 < check.utilisation < math.inf:
            return check.utilisation
        ratio = check.V / self._at_failure(check).V
        return ratio if (ratio > 1) == (check.utilisation > 1) else check.utilisation

    def _at_failure(self, check: CsctSectionCheck) -> CsctSectionCheck:
        """Return the check with its load scaled until the section just fails without shear reinforcement.

        The search goes by secants, since the utilisation is close to a power of the load.
        """
        joint, power = replace(check.joint, shear_steel=None), 1.0
        for _ in range(_MAX_ITERATIONS):
            utilisation, load = check.utilisation, check.load
            if utilisation < _UNLOADED or abs(utilisation - 1) < _CONVERGED:
                break
            factor = utilisation ** (-1 / power)
            moment = load.moment and (load.moment[0] * factor, load.moment[1] * factor)
            check = self.check(joint, check.section, JointLoad("", load.V * factor, moment))
            if not factor:
                break
            power *= math.log(utilisation / check.utilisation) / math.log(utilisation)
        return check
