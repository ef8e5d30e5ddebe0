"""Finds the length over which a column buckles in each plane, and the restraint at its two ends.

`BucklingLengths.of(length)` serves any column, of concrete or not; `effective_length` then takes
its EI. A direction is the unit vector in plan along which the column deflects.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from checks.common.columns.effective_length import K_MIN
from checks.common.columns.inputs import BucklingLength, EndRestraint, LengthMethod
from checks.core.values import Assumption, Bounds, Source, SourcedValue
from ifc_reader.arrays import Floats
from ifc_reader.elements import Kind
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.columns.bracing import braced_over_its_length, has_sway_in_moments
from mapping.inputs.columns.framing import NEGLIGIBLE_STIFFNESS, Framing, FramingLevel
from mapping.inputs.columns.section import column_geometry
from mapping.materials import concrete_of, is_precast
from mapping.settings.parameters.columns import BRACED, K_FOUNDATION, L0_Y, L0_Z, LENGTH_METHOD, SUBGRADE
from mapping.structure.parts import ColumnLength, Restraint
from mapping.structure.walls import may_be_a_lining

# N/mm³, or 5, 20 and 200 MN/m³: the subgrade modulus where none is stated, from soft clay to dense gravel.
_SOFTEST_GROUND, _SOFT_GROUND, _STIFFEST_GROUND = 0.005, 0.02, 0.2
_BACK_SPAN = 1.5  # times EI/l: the rotational stiffness of a cracked column with its far end pinned
_CANTILEVER_L0 = 1.5  # times the clear length: a shorter stated l0 says that something restrains the top

_CANTILEVER = SourcedValue(False, Source.DERIVED)
_FIXED_FOOT = Assumption(
    "k_foundation",
    "The column can sway, and its foundation's stiffness is not stated; a fixed foot is assumed",
    "Set k_foundation = 0.1 if the foot is fixed, or give subgrade_MN_m3, or l0_y_mm and l0_z_mm",
)
_PINNED_FOOT = Assumption(
    "k_foundation",
    "The column's foundation is not modelled, and the verdict changes between a pinned and a fixed foot",
    "Set k_foundation = 1000 for a pin or 0.1 for a fixed foot, or model the footing",
)
_SUBGRADE = Assumption(
    "subgrade_MN_m3",
    "The stiffness of the ground is not stated, and the verdict changes between 5 and 200 MN/m³",
    "Set subgrade_MN_m3 = 50 (your figure) under [defaults], or state k_foundation",
)
_FIXED, _PIN = SourcedValue(K_MIN, Source.DEFAULT), SourcedValue(math.inf, Source.DEFAULT)
_FREE_TOP = Assumption(
    "l0_y_mm",
    "Nothing in the model restrains the column's top in one or both directions; it is taken as a cantilever",
    "Model its roof or other restraint, or state l0_y_mm and l0_z_mm, or braced = false if it is free",
)
_LANDING_RESTRAINS = Assumption(
    "l0_y_mm",
    "A landing, mezzanine or tie that reaches no structural wall is taken to restrain the column against "
    "sway",
    "State l0_y_mm and l0_z_mm, or model what steadies it, or set bearing = true for a wall that does",
)
_LINING_RESTRAINS = Assumption(
    "substance",
    "A slab or beam of no named material, marked as not load-bearing, is taken to restrain the column",
    'Set substance = "concrete" in a rule for it or, if it is a ceiling, structural = false',
)


class BucklingPlane(NamedTuple):
    """How a column length buckles in one plane."""

    span: BucklingLength
    parts: tuple[ColumnLength, ...]  # the lengths that the span is made of, from the bottom up
    direction: Floats
    free_top: bool


class BucklingLengths:
    """The buckling lengths and end restraints of a building's columns."""

    def __init__(self, building: Building, forces: Forces) -> None:
        self._braced = cache(lambda length: braced_over_its_length(length, building, forces))
        self._sway_in_moments = cache(lambda length: has_sway_in_moments(length, building, forces))
        self._structure, self._inputs = building.structure, building.inputs
        self.framing = Framing(building)
        self.geometry = cache(lambda length: column_geometry(length, building))
        self._E = cache(lambda column: building.concrete_rules.modulus(concrete_of(column, self._inputs)))
        self._precast = cache(lambda column: is_precast(column, self._inputs))

    def of(self, length: ColumnLength) -> tuple[BucklingPlane, BucklingPlane]:
        """Return how a length buckles in bending about y, then about z."""
        l0_y, l0_z = (self._inputs.get(length.column, parameter) for parameter in (L0_Y, L0_Z))
        y_axis, z_axis = length.section.y_axis, length.section.z_axis
        return self._plane(length, z_axis, l0_y), self._plane(length, y_axis, l0_z)

    def under(self, length: ColumnLength) -> FramingLevel:
        """Return the framing at the bottom of a length."""
        return self.framing.level(self._structure.below.get(length), length)

    def over(self, length: ColumnLength) -> FramingLevel:
        """Return the framing at the top of a length."""
        return self.framing.level(length, self._structure.above.get(length))

    def _plane(
        self, length: ColumnLength, direction: Floats, l0: SourcedValue[float] | None
    ) -> BucklingPlane:
        """Return how a length buckles in one direction. `l0` is the stated effective length, if any."""
        parts = self._parts(length, direction)
        lowest, highest = parts[0], parts[-1]
        under, over = self.under(lowest), self.over(highest)
        at_foot, at_top = under.restraining(direction), over.restraining(direction)
        z0 = min(max((each.z1 for each in at_foot), default=lowest.z0), lowest.z0)
        z1 = max(min((each.z0 for each in at_top), default=highest.z1), highest.z1)
        clear = round((z1 - z0) / math.cos(self.geometry(length).lean), 1)

        building_braced = self._braced(length)
        free = not at_top and not (l0.value < _CANTILEVER_L0 * clear if l0 else self._stated_braced(length))
        braced = _CANTILEVER if free else building_braced
        bottom = self._bottom(lowest, under, direction, sways=not braced.value, free=free)
        excerpt = (
            free and building_braced.value and self._inputs.get(length.column, BRACED) and self._all_tops_free
        )
        if excerpt and bottom.bounds and bottom.bounds.assumption is _FIXED_FOOT:
            # Stated bracing can then only mean these columns, so any cantilever is on the safe side.
            bottom = EndRestraint(bottom.restrained_by, k=_FIXED)
        above = self._structure.above.get(highest)
        top = self._end(highest, over, direction, above) if at_top else EndRestraint("nothing")
        # Roofs of steel or timber, and their bracing, are often in another model.
        unmodelled = excerpt or (free and building_braced.value and not self._ends_in_concrete(over))
        ends = (at_foot, lowest if lowest in self._structure.below else None), (at_top, above)
        on_a_landing = any(self.framing.diaphragms.may_sway(*end) for end in ends)
        method = self._inputs.get_or_default(length.column, LENGTH_METHOD, LengthMethod.CODE).value
        step_factor = self._step_factor(length, parts, direction)
        assumed: tuple[Assumption, ...] = (_LANDING_RESTRAINS,) if on_a_landing else ()
        if any(beyond and self._only_linings(restraints) for restraints, beyond in ends):
            assumed += (_LINING_RESTRAINS,)
        cautious = (_FREE_TOP,) if unmodelled else ()
        span = BucklingLength(clear, braced, bottom, top, l0, method, step_factor, assumed, cautious)
        if braced.value and self._sway_in_moments(length):
            span = replace(span, sway_in_moments=True, foot_fixed_in_analysis=bool(bottom.bounds))
        return BucklingPlane(span, parts, direction, free)

    def _only_linings(self, restraints: Sequence[Restraint]) -> bool:
        return bool(restraints) and all(may_be_a_lining(each.member, self._inputs) for each in restraints)

    def _stated_braced(self, length: ColumnLength) -> bool:
        """Return True if `braced` is stated for this very column, and so says that its top is restrained.

        A rule seldom says so: it may be meant for a whole storey of a building, with its canopies.
        """
        braced = self._inputs.stated(length.column, BRACED)
        return bool(braced and braced.value and (braced.source is Source.MODEL or self._all_tops_free))

    @cached_property
    def _all_tops_free(self) -> bool:
        """Return True if no top is restrained, as in a model of one column, or of a piece of slab on one."""
        return not any(
            self.over(length).restraining(axis)
            for length in self._structure.lengths
            for axis in (length.section.y_axis, length.section.z_axis)
        )

    def _ends_in_concrete(self, level: FramingLevel) -> bool:
        return bool(level.restraints) and all(self._structure.is_concrete(r.member) for r in level.restraints)

    def _parts(self, length: ColumnLength, direction: Floats) -> tuple[ColumnLength, ...]:
        """Return the lengths down and up to the first restraint, or change of material, which is a hinge."""
        structure, parts = self._structure, [length]

        def is_continuous(other: ColumnLength, level: FramingLevel) -> bool:
            alike = structure.is_concrete(other.column) == structure.is_concrete(length.column)
            return alike and other not in parts and not level.restraining(direction)

        while (other := structure.below.get(parts[0])) and is_continuous(other, self.under(parts[0])):
            parts.insert(0, other)
        while (other := structure.above.get(parts[-1])) and is_continuous(other, self.over(parts[-1])):
            parts.append(other)
        return tuple(parts)

    def _bottom(
        self, length: ColumnLength, level: FramingLevel, direction: Floats, sways: bool, free: bool
    ) -> EndRestraint:
        """Return the restraint of a bottom end, by a floor, the column below or the foundation."""
        below, restraints = self._structure.below.get(length), level.restraining(direction)
        framed = self._rotational_stiffness(length, level, direction)
        if restraints and below:
            if not free:
                return self._end(length, level, direction, below)
            jointed = below.column is not length.column and self._precast(length.column)
            if back_span := 0.0 if jointed else _BACK_SPAN * self._EI_over_l(below, direction):
                return EndRestraint(
                    f"{_named(restraints)} and the column below", _rounded(framed + back_span)
                )
        if framed > NEGLIGIBLE_STIFFNESS and not level.ground:
            return EndRestraint(_named(restraints or level.restraints), _rounded(framed))
        name = _named(level.restraints) or "a support that is not modelled"
        if stated := self._inputs.get(length.column, K_FOUNDATION):
            return EndRestraint(name, k=stated)
        fixed, pin = (
            EndRestraint(f"{name}, taken as fixed", k=_FIXED),
            EndRestraint(f"{name}, taken as a pin", k=_PIN),
        )
        if not level.ground:
            if sways:
                return replace(fixed, bounds=Bounds(_FIXED_FOOT, fixed, pin))
            # On a column of another material, or on what is drawn and too soft to count, it is a pin.
            return pin if below or level.restraints else replace(pin, bounds=Bounds(_PINNED_FOOT, fixed, pin))
        inertia = self._bearing_inertia(level.ground, length, direction)

        def on(modulus: float) -> EndRestraint:
            return EndRestraint(
                f"{name}, on ground of {modulus * 1e3:g} MN/m³", _rounded(framed + modulus * inertia)
            )

        if subgrade := self._inputs.get(length.column, SUBGRADE):
            return on(subgrade.value)
        if sways:
            return replace(fixed, bounds=Bounds(_FIXED_FOOT, fixed, on(_SOFTEST_GROUND)))
        return replace(on(_SOFT_GROUND), bounds=Bounds(_SUBGRADE, on(_STIFFEST_GROUND), on(_SOFTEST_GROUND)))

    def _bearing_inertia(self, ground: Restraint, length: ColumnLength, direction: Floats) -> float:
        """Return the second moment of a foundation's bearing area, in mm⁴.

        Of a raft or strip, only what lies within three depths of the column rotates with it.
        """
        section, footprint = length.section, ground.member.body.footprint
        axes = np.column_stack([direction, direction[::-1] * (-1, 1)])
        corners = (np.array(footprint.convex_hull.exterior.coords) - section.centre) @ axes
        sizes = np.array([section.size_y, section.size_z]) @ np.abs([section.y_axis, section.z_axis] @ axes)
        reach = sizes / 2 + 3 * self.framing.depth(ground.member)
        along, across = np.ptp(np.clip(corners, -reach, reach), axis=0)
        filled = footprint.area / np.ptp(corners, axis=0).prod()
        return float(across * along**3 / 12 * filled**2)

    def _rotational_stiffness(self, length: ColumnLength, level: FramingLevel, direction: Floats) -> float:
        """Return the moment per radian that the framing offers, in Nmm. A precast column gets none."""
        return 0.0 if self._precast(length.column) else float(direction @ level.stiffness @ direction)

    def _end(
        self, length: ColumnLength, level: FramingLevel, direction: Floats, beyond: ColumnLength | None
    ) -> EndRestraint:
        """Return the restraint of an end at a floor, which it shares with the column `beyond`."""
        name = _named(level.restraining(direction))
        if stiffness := _rounded(self._rotational_stiffness(length, level, direction)):
            return EndRestraint(
                name, stiffness, _rounded(self._EI_over_l(beyond, direction)) if beyond else 0.0
            )
        return EndRestraint(f"{name}, taken as a pin")

    def _I(self, length: ColumnLength, direction: Floats) -> float:
        outline, along_y = self.geometry(length).outline, float(direction @ length.section.y_axis) ** 2
        return outline.I_z * along_y + outline.I_y * (1 - along_y)

    def _EI_over_l(self, length: ColumnLength, direction: Floats) -> float:
        if not self._structure.is_concrete(length.column):
            return 0.0
        return self._E(length.column) * self._I(length, direction) / (length.z1 - length.z0)

    def _step_factor(self, length: ColumnLength, parts: Sequence[ColumnLength], direction: Floats) -> float:
        """Return the root of this part's I over the span's, whose parts add as flexibilities in series."""
        if len(parts) == 1:
            return 1.0
        flexibility = sum((each.z1 - each.z0) / self._I(each, direction) for each in parts)
        ratio = self._I(length, direction) * flexibility / sum(each.z1 - each.z0 for each in parts)
        return round(math.sqrt(max(ratio, 1.0)), 3)


def _named(restraints: Sequence[Restraint]) -> str:
    """Return the kinds of the restraints in words, such as "beam and slab"."""
    return " and ".join(sorted({Kind.SLAB if each.floor else each.member.kind for each in restraints}))


def _rounded(stiffness: float) -> float:
    """Return a stiffness to four figures, so that alike columns compare equal and are verified once."""
    return float(f"{stiffness:.4g}") if stiffness > NEGLIGIBLE_STIFFNESS else 0.0
