"""What a design code supplies to the punching procedure."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar, Generic, TypeVar

from checks.common.punching.inputs import PunchingInput, ShearLayout, Slab
from checks.common.punching.position import beta_is_from_moment
from checks.common.punching.section_check import SectionCheck
from checks.common.punching.sections import S, SectionBuilder, control_sections
from checks.common.punching.zones import ASSUMED_RATIO
from checks.core.actions import JointLoad
from checks.core.record import Record
from checks.core.results import Advisory
from checks.core.values import Assumption

C = TypeVar("C", bound=SectionCheck)
Loads = list[JointLoad]

RATIO_STEP = 0.0005  # a proposed ratio of tension steel is a multiple of this
STUD_DIAMETERS = (10, 12, 14, 16, 20, 25)  # mm, the sizes that are sold


class PunchingRules(ABC, Generic[S, C]):
    """A code's punching clauses. It must supply the abstract methods; the others have defaults.

    `checks` always holds the governing check of each section, from the column outwards.
    """

    group_gap: ClassVar[float]  # times d: columns with a smaller gap between them are also checked as one
    drop_panel_margins: ClassVar[tuple[float, ...]] = ()  # times d, from the face: the panels to propose
    # Whether a failure is final if it remains with every assumption about the joint at its favourable bound.
    bounds_assumptions: ClassVar[bool] = False
    thickness_step: ClassVar[float] = 25.0  # mm: slabs are made in round thicknesses
    panel_step: ClassVar[float] = 100.0  # mm: and drop panels in round sizes

    @property
    def depends_on_aggregate(self) -> bool:
        """Return True if the size of the aggregate changes the resistance."""
        return False

    @abstractmethod
    def section_builder(self, joint: PunchingInput) -> SectionBuilder[S]:
        """Return what draws the joint's control sections."""

    @abstractmethod
    def check(self, joint: PunchingInput, section: S, load: JointLoad) -> C:
        """Return the calculation of one section under one load."""

    @abstractmethod
    def check_at_capacity(self, joint: PunchingInput, section: S) -> C:
        """Return the calculation whose `V` is the section's capacity without shear reinforcement."""

    @abstractmethod
    def candidates(self, joint: PunchingInput, section: S, eccentric: Loads, largest: Loads) -> Loads:
        """Return the load combinations that can govern a section. Of equally severe ones, the first does.

        `eccentric` is never empty. `largest` holds the largest of the other combinations, if there are any.
        """

    @abstractmethod
    def stud_layouts(self, joint: PunchingInput, check: C, first: float) -> Iterable[ShearLayout]:
        """Return layouts to try for the innermost section, best first. `first` is from the face, in mm."""

    def sections(self, joint: PunchingInput) -> tuple[S, ...]:
        """Return the joint's own control sections, from the column outwards."""
        return control_sections(self.section_builder(joint))

    def out_of_scope(self, joint: PunchingInput) -> str:
        """Return the sentence that says why the code does not cover the joint, or "" if it does."""
        return ""

    def contact_length(self, sections: Sequence[S]) -> float:
        """Return the shortest perimeter that has to carry the force, in mm."""
        return min(section.length for section in sections)

    def is_eccentric(self, joint: PunchingInput, section: S, load: JointLoad) -> bool:
        """Return True if a load's moment may make it govern over a larger force."""
        return beta_is_from_moment(joint, section.u1, load)

    def utilisation(self, record: Record, joint: PunchingInput, checks: list[C]) -> float:
        """Return the utilisation that is reported for the joint, and record any step that it needs."""
        return max(check.utilisation for check in checks)

    def advisories(self, joint: PunchingInput, innermost: S) -> Iterable[Advisory]:
        """Return the code's notes on the joint as a whole."""
        return ()

    def assumptions_on_pass(self, joint: PunchingInput, innermost: C) -> Iterable[Assumption]:
        """Return what keeps a pass from being final under this code alone."""
        return ()

    def assumptions_on_failure(self, joint: PunchingInput) -> Iterable[Assumption]:
        """Return what keeps a failure from being final under this code alone."""
        return ()

    def minimum_ratio(self, slab: Slab) -> tuple[float, str] | None:
        """Return the minimum ratio of tension steel with its clause, or None if the code sets none."""
        return None

    def assumed_steel(self, face: str) -> str:
        """Return the words for the tension steel that is taken where no bars are modelled."""
        return f"{100 * ASSUMED_RATIO:g} % of {face} steel"

    def steel_ratios(self, joint: PunchingInput, checks: list[C]) -> list[float]:
        """Return rising ratios of tension steel, among which the lowest that passes is sought."""
        return [step * RATIO_STEP for step in range(1, round(ASSUMED_RATIO / RATIO_STEP) + 1)]

    def proposed_ratios(self, joint: PunchingInput, checks: list[C]) -> Iterable[float]:
        """Return the ratios to try in turn, alone and with studs, for a joint with no modelled bars.

        With none, or if none passes, the joint is reported with `assumed_steel`.
        """
        return ()
