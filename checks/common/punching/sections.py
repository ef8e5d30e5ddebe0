"""The control sections of a joint: at the column or its head, outside each thickening, and around a group."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import ClassVar, Generic, TypeVar

import numpy as np
import shapely
from shapely import Polygon

from checks.common.punching.inputs import Bearing, Plan, Slab, Thickening
from checks.common.punching.perimeter import Perimeter, with_loaded_area
from checks.common.punching.shapes import across, width
from checks.common.punching.zones import (
    PerimeterZone,
    SlabTensionSteel,
    lies_in,
    outer_loaded_area,
    widest_head,
)
from checks.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class ControlSection:
    """A control perimeter with the thickness and the tension steel of the slab there. A code extends it."""

    opening_reach_over_d: ClassVar[float]
    zone: PerimeterZone
    plan: Plan
    h: float
    steel: SlabTensionSteel
    u1: Perimeter

    @property
    def d(self) -> float:
        """Return the effective depth in mm."""
        return self.steel.d.value

    @property
    def length(self) -> float:
        """Return the length of the control perimeter that counts, in mm."""
        return self.u1.length

    @property
    def opening_reach(self) -> float:
        """Return the distance from the loaded area, in mm, within which an opening shortens a perimeter."""
        return self.opening_reach_over_d * self.d

    @property
    def lacks_tension_bars(self) -> bool:
        """Return True if bars are modelled, but next to none cross the column in one of the directions."""
        return self.zone is not PerimeterZone.OUTER and self.steel.lacks_a_direction

    @cached_property
    def axes(self) -> Floats:
        """Return two unit vectors in plan, as rows. At a free edge the first points out across it."""
        first = np.array(self.u1.outward[0] if self.u1.outward else self.plan.axis)
        return np.array([first, across(first)])

    @cached_property
    def sides(self) -> tuple[float, float]:
        """Return the size of the loaded area along each of the `axes`, in mm."""
        return width(self.plan.loaded, self.axes[0]), width(self.plan.loaded, self.axes[1])

    @property
    def axis_names(self) -> tuple[str, str]:
        """Return the words for the two `axes`."""
        return ("across the edge", "along the edge") if self.u1.outward else ("along y", "along z")


S = TypeVar("S", bound=ControlSection)


@dataclass(frozen=True)
class SectionBuilder(ABC, Generic[S]):
    """Finds where a slab's control sections lie. A code says how each one is drawn."""

    head_spread: ClassVar[float]  # the largest l_H/h_H of a head that is part of the column
    slab: Slab
    bearing: Bearing
    bond_diameters: float  # the anchorage length of a tension bar, over its diameter

    @abstractmethod
    def section(self, zone: PerimeterZone, plan: Plan, thickening: Thickening | None) -> S:
        """Return the section around a plan's loaded area, in a thickening or else in the slab itself."""

    def head_section(self, plan: Plan, head: Polygon, h_H: float, thickening: Thickening | None) -> S:
        """Return the section around a head of depth h_H on the plan's column."""
        return self.section(PerimeterZone.HEAD, with_loaded_area(plan, head), thickening)

    def thickness(self, thickening: Thickening | None) -> float:
        """Return the thickness in mm within a thickening, or else of the slab itself."""
        return self.slab.h + (thickening.below + thickening.above if thickening else 0.0)

    def innermost(
        self, zone: PerimeterZone, plan: Plan, thickenings: tuple[Thickening, ...]
    ) -> tuple[S, int]:
        """Return the section in the first thickening that contains its perimeter, and that one's index.

        At the column, the thickenings before it form a head, as far as `head_spread` reaches.
        """
        at_column = zone is PerimeterZone.SUPPORT
        for index, thickening in enumerate((*thickenings, None)):
            if thickening and thickening.tapered:
                continue
            below = thickening.below if thickening else 0.0
            if at_column and (head := widest_head(plan.loaded, thickenings[:index], below, self.head_spread)):
                section = self.head_section(plan, *head, thickening)
            else:
                own_zone = PerimeterZone.INNER if thickening and at_column else zone
                section = self.section(own_zone, plan, thickening)
            if thickening is None or lies_in(section.u1, thickening):
                return section, index
        raise AssertionError("the slab itself contains every perimeter")

    def group_section(self, loaded: Polygon) -> S:
        """Return the section around several columns. Openings between them count only for each one.

        Of an opening that reaches in between them, as a shaft does between its walls, the rest counts.
        """
        plan = self.slab.plan
        outside = [each.difference(loaded) for each in plan.openings if not loaded.contains(each.centroid)]
        openings = tuple(part for each in outside for part in shapely.get_parts(each) if part.area)
        shared = Plan(loaded, plan.slab, openings, plan.axis)
        return self.innermost(PerimeterZone.GROUP, shared, self.slab.thickenings)[0]


@lru_cache(maxsize=1024)
def control_sections(builder: SectionBuilder[S]) -> tuple[S, ...]:
    """Return the section at the column or its head, then one outside each thickening of the slab."""
    zone, plan, thickenings = PerimeterZone.SUPPORT, builder.slab.plan, builder.slab.thickenings
    sections = []
    while True:
        section, index = builder.innermost(zone, plan, thickenings)
        sections.append(section)
        if index == len(thickenings):
            return tuple(sections)
        rim = outer_loaded_area(section.plan, thickenings[index], section.d, section.opening_reach)
        if rim is None:
            return tuple(sections)
        zone, plan, thickenings = PerimeterZone.OUTER, with_loaded_area(plan, rim), thickenings[index + 1 :]
