"""The critical sections of 22.6.4, and the stresses that a moment adds along one. Lengths are in mm."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import Polygon

from checks.codes.aci318.punching.clauses import gamma_v
from checks.common.punching.inputs import Bearing, Plan, Thickening
from checks.common.punching.perimeter import Perimeter, perimeter
from checks.common.punching.sections import ControlSection, SectionBuilder
from checks.common.punching.shapes import FAR, across, centre_of, form_of, width
from checks.common.punching.zones import PerimeterZone, steel_at
from checks.core.actions import JointLoad
from checks.core.arrays import Floats

_OPENING_REACH = 4  # times h from the column, 22.6.4.3
SLAB_BESIDE_COLUMN = 1.5  # times h, in b_slab: table 8.4.2.2.3


@dataclass(frozen=True, eq=False)
class Transfer:
    """How a critical section takes a moment by eccentric shear, R8.4.4.2.3. Vectors are along `axes`."""

    line: Perimeter
    d: float
    axes: Floats

    @cached_property
    def sides(self) -> tuple[float, float]:
        """Return b_1 and b_2: the size of the section along each axis, and at least d."""
        lines = (self.line.whole or self.line).lines
        return max(width(lines, self.axes[0]), self.d), max(width(lines, self.axes[1]), self.d)

    @cached_property
    def gamma_v(self) -> Floats:
        """Return the share of the moment along each axis that shear transfers."""
        return np.array([gamma_v(*self.sides), gamma_v(*self.sides[::-1])])

    @cached_property
    def corners(self) -> Floats:
        """Return the start and the end of each straight piece (2, n, 2), from the centroid."""
        return (np.array(self.line.segments) - self.line.centroid) @ self.axes.T

    @cached_property
    def J_c(self) -> Floats:
        """Return the section's second moments with their product, (2, 2), in mm⁴.

        A closed section has the term in d³ of the commentary. An open one goes without, as in ACI 421.1R.
        """
        start, end = self.corners
        step, middle = end - start, (start + end) / 2
        length = np.hypot(*step.T)
        J = self.d * ((middle.T * length) @ middle + (step.T * length) @ step / 12)
        if shapely.is_closed(self.line.lines):
            J += np.diag((step**2).T @ (1 / np.maximum(length, 1e-9))) * self.d**3 / 12
        # A straight section has no lever across itself but its depth.
        values, directions = np.linalg.eigh(J)
        return directions * np.maximum(values, self.line.length * self.d**3 / 12) @ directions.T

    def M_sc(self, load: JointLoad) -> Floats:
        """Return the moments about the centroid in Nmm. Each is positive where it loads its axis' end."""
        return self.axes @ (np.array(load.moment) - load.V * self.line.centroid) * math.copysign(1, load.V)

    def stress(self, load: JointLoad) -> float:
        """Return the greatest shear stress along the section in MPa, in either sense."""
        from_moment = self.corners @ np.linalg.solve(self.J_c, self.gamma_v * self.M_sc(load))
        return float(np.abs(abs(load.V) / (self.line.length * self.d) + from_moment).max())


@dataclass(frozen=True, eq=False)
class CriticalSection(ControlSection):
    """A section at d/2 from a support or from a change of thickness."""

    @property
    def opening_reach(self) -> float:
        """Return the distance from the loaded area within which an opening shortens the section."""
        return _OPENING_REACH * self.h

    @cached_property
    def transfer(self) -> Transfer:
        """Return how the section takes a moment."""
        return Transfer(self.u1, self.d, self.axes)

    @cached_property
    def u0(self) -> float:
        """Return the length of the loaded area's faces that have slab against them."""
        return perimeter(self.plan, 1e-3, 0.0, False).length


@dataclass(frozen=True)
class CriticalSectionBuilder(SectionBuilder[CriticalSection]):
    """Draws sections with straight sides and the least perimeter, by 22.6.4.1."""

    head_spread = 1.0  # a capital counts within 45°, 8.4.1.4

    def section(self, zone: PerimeterZone, plan: Plan, thickening: Thickening | None) -> CriticalSection:
        """Return the section at d/2 from a plan's loaded area. A round support is a square of equal area."""
        h = self.thickness(thickening)
        steel = steel_at(
            self.slab, self.bearing, plan, thickening, self.bond_diameters, SLAB_BESIDE_COLUMN * h
        )
        is_round = form_of(plan.loaded) == "circle" and zone is not PerimeterZone.OUTER
        loaded = _equal_square(plan) if is_round else plan.loaded
        line = section_around(plan, loaded, steel.d.value, _OPENING_REACH * h, self.bearing)
        return CriticalSection(zone, plan, h, steel, line)


@lru_cache(maxsize=4096)
def section_around(plan: Plan, area: Polygon, d: float, opening_reach: float, bearing: Bearing) -> Perimeter:
    """Return the line at d/2 from an area, less the shadows of openings near the plan's own support."""
    near = tuple(
        each for each in plan.openings if each.distance(plan.loaded) <= opening_reach or each.dwithin(area, d)
    )
    straight = replace(plan, loaded=area, openings=near, straight_sides=True)
    return perimeter(straight, d / 2, FAR, bearing is not Bearing.PAD)


def _equal_square(plan: Plan) -> Polygon:
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * math.sqrt(plan.loaded.area) / 2
    return Polygon(corners @ np.array([plan.axis, across(plan.axis)]) + centre_of(plan.loaded))


def cross_of_rails(section: CriticalSection, length: float) -> Polygon:
    """Return the area within rails of a length that stand square to the faces, as in figure R22.6.4.2."""
    corners = shapely.get_coordinates(section.plan.loaded)
    tips = [corners + length * way for way in (*section.axes, *-section.axes)]
    return shapely.multipoints(np.vstack(tips)).convex_hull
