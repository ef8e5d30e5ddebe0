"""Builds the slenderness inputs of all columns, and adds the steel section to those of composite ones."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import shapely

from checks.common.columns.inputs import BucklingLength, ColumnInput, EndRestraint
from checks.common.composite.inputs import CompositeInput, CompositeType, ShearConnection, composite_type
from checks.common.composite.profiles import ISection, SteelProfile, tube_outline
from checks.core.actions import NoForces
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Place, Result
from checks.core.strengths import weakest
from checks.core.values import SourcedValue
from checks.section.outline import Outline, outline_of
from ifc_reader.arrays import Floats
from ifc_reader.body import Area, Body
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.inputs.check_inputs import CheckInputs
from mapping.inputs.columns import inputs as concrete_columns
from mapping.inputs.columns.section import OUTLINE_TOLERANCE, ColumnGeometry, column_geometry
from mapping.inputs.composite.recognition import profile_of
from mapping.inputs.walls.inputs import add_piers
from mapping.materials import structural_steel_of
from mapping.settings.parameters.columns import COLUMN_STEEL
from mapping.settings.parameters.composite import END_PLATE, STUD_DIAMETER, STUDS
from mapping.structure.composite_columns import Composite, solid, steel_parts
from mapping.structure.parts import ColumnLength

_END_ZONE = 150.0  # mm at each end that are left to end plates and grout
_STIFFENER_HEIGHT = 300.0  # mm: a lower band of steel is a stiffener or a bracket
_SAME_AREA = 0.02  # cuts of the steel whose areas differ by less than this share are of one profile
_CASED, _UNFILLED = 1.03, 0.04  # shares of the area: a section larger than its tube, and a void in a section
_BY_HAND = "Check it by hand to the general method of EN 1994-1-1 6.7.2."
_NO_GRADE: SourcedValue[float] = SourcedValue.guess(
    235.0,
    "structural_steel",
    "The grade of the composite column's steel is not stated; S235 is assumed",
    'Set structural_steel = "S355" (your grade) under [defaults], or name it in the material',
)


class _OutOfScope(Exception):
    """A column that the simplified method does not cover. The arguments say why, and what to do about it."""


def build_inputs(building: Building, forces: Forces) -> CheckInputs:
    """Return the slenderness inputs of the concrete and the composite columns, and of the wall piers."""
    composites = building.structure.composites
    built = concrete_columns.build_inputs(building, forces, leave_out=composites)
    add_piers(Check.SLENDERNESS, building, forces, built)
    if not composites:
        return built
    others = [column for column in building.structure.of_kind(Kind.COLUMN) if column not in composites]
    as_concrete = concrete_columns.build_inputs(building, forces, leave_out=others)
    by_id = {column.id: column for column in composites}

    def on_all_elements(place: Place) -> Place:
        elements = composites[by_id[place.element]].elements
        return replace(place, related=tuple(each.id for each in elements[1:]))

    built.unchecked += [result.at(on_all_elements(result.place)) for result in as_concrete.unchecked]
    built.faults += as_concrete.faults
    built.unchecked += [_bare_steel(steel) for each in composites.values() for steel in each.bare]
    for plain in as_concrete.inputs:
        assert isinstance(plain, ColumnInput)
        placed = replace(plain, place=on_all_elements(plain.place))
        try:
            built.inputs.append(_with_steel(placed, by_id[plain.place.element], building, forces))
        except _OutOfScope as reason:
            built.unchecked.append(Record(Check.SLENDERNESS, placed.place).not_checked(*reason.args))
    return built


def _bare_steel(steel: Member) -> Result:
    """Return the result for steel without concrete, lest its element show its composite part's verdict."""
    heights = concrete_columns.heights_label(steel.body.z0, steel.body.z1)
    place = Place(steel.id, f"bare {steel.body.z0 / 1000:.1f}", label=heights)
    why = f"The steel has no concrete {heights}, and steel columns are not checked."
    return Record(Check.SLENDERNESS, place).not_checked(why, "Check the bare length to EN 1993-1-1.")


def _with_steel(plain: ColumnInput, column: Member, building: Building, forces: Forces) -> CompositeInput:
    """Return the input of a composite column, from the one that was built as if it were all concrete."""
    assert plain.place.location is not None
    inputs, structure = building.inputs, building.structure
    middle, half = plain.place.location[2], plain.length * math.cos(plain.lean) / 2
    lengths = [each for each in structure.lengths_of(column) if abs((each.z0 + each.z1) / 2 - middle) < half]
    profile, outline = _section(column, structure.composites[column], lengths, building)
    # The outline of a leaning column is that of its concrete alone.
    if column.body.mesh is None and isinstance(profile, ISection):
        outline = plain.outline
    kind, bars = composite_type(profile, outline), plain.reinforcement
    # A percentage under [defaults] is meant for the concrete columns, and tubes often have no bars.
    if kind.filled and bars and not bars.drawn and not inputs.stated(column, COLUMN_STEEL):
        bars = None
    span_y, span_z = (span if kind is CompositeType.ENCASED else _pinned(span) for span in plain.spans)
    grades = [structural_steel_of(column, part, inputs) or _NO_GRADE for part, _ in steel_parts(column)]
    connection = ShearConnection(
        inputs.get_or_default(column, END_PLATE, False).value,
        inputs.get(column, STUDS),
        inputs.get(column, STUD_DIAMETER) or ShearConnection.stud_diameter,
        _introduced_force(plain, lengths[-1], building, forces),
    )
    whole = replace(plain, outline=outline, reinforcement=bars, span_y=span_y, span_z=span_z, parts=())
    return CompositeInput(whole, profile, weakest(grades), connection)


def _section(
    column: Member, composite: Composite, lengths: list[ColumnLength], building: Building
) -> tuple[SteelProfile, Outline]:
    """Return the steel and the whole outline, which must be the same all along the clear length."""
    geometry, steel = column_geometry(lengths[0], building), [body for _, body in steel_parts(column)]
    z0, z1 = lengths[0].z0, lengths[-1].z1
    margin = min(_END_ZONE, (z1 - z0) / 4)
    bands = (prism for body in steel for prism in body.prisms if prism.z1 - prism.z0 > _STIFFENER_HEIGHT)
    middles = ((max(each.z0, z0) + min(each.z1, z1)) / 2 for each in bands)
    middle, *others = (z0 + z1) / 2, *(z for z in middles if z0 + margin < z < z1 - margin)
    cut, ends = _cut(steel, middle, geometry), (z0 + margin, z1 - margin)
    # Stiffeners and brackets add steel, so low bands are passed over, and the ends may have more.
    uneven = any(abs(_cut(steel, z, geometry).area - cut.area) > _SAME_AREA * cut.area for z in others)
    if (
        cut.is_empty
        or uneven
        or any(_cut(steel, z, geometry).area < (1 - _SAME_AREA) * cut.area for z in ends)
    ):
        why = "The composite column's steel is not the same all along its clear length."
        raise _OutOfScope(why, "Run one profile from floor to floor, or check the column by hand.")
    levels = (middle, *ends) if composite.concrete else ()
    return _recognised(cut, *(_cut(composite.concrete, z, geometry) for z in levels))


@lru_cache(maxsize=1024)
def _recognised(steel: Area, *concrete: Area) -> tuple[SteelProfile, Outline]:
    """Return the profile and the whole outline, from cuts of the steel and of the concrete.

    The concrete is cut half way up and near the ends. There are no cuts of it where it is not drawn.
    """
    profile = profile_of(steel)
    if profile is None:
        why = "The composite column's steel is not one tube or I section, centred and square in its concrete."
        raise _OutOfScope(why, f"{_BY_HAND} If the steel carries nothing, set structural = false for it.")
    whole = solid([steel, *concrete[:1]])
    if not isinstance(profile, ISection) and whole.area > _CASED * solid([steel]).area:
        why = "The tube is cased in concrete, which the simplified method does not cover."
        raise _OutOfScope(why, _BY_HAND)
    if any((whole - steel - cut).area > _UNFILLED * whole.area for cut in concrete):
        why = "The concrete does not fill the composite column's section all along its clear length."
        raise _OutOfScope(why, "Model the concrete up to the steel, from floor to floor.")
    if isinstance(profile, ISection):
        return profile, outline_of(whole.simplify(OUTLINE_TOLERANCE))
    return profile, tube_outline(profile)


def _cut(bodies: Sequence[Body], z: float, geometry: ColumnGeometry) -> Area:
    """Return a cut square to the column's axis and about it, rounded so that alike columns compare equal."""
    centre = geometry.centre[:2] + geometry.drift * (z - geometry.centre[2])

    def local(points: Floats) -> Floats:
        return ((points - centre) @ geometry.to_local).round(3) + 0.0

    return _merged(*(shapely.transform(body.section_at(z), local) for body in bodies))


@lru_cache(maxsize=1024)
def _merged(*cuts: Area) -> Area:
    return shapely.union_all(shapely.make_valid(cuts, method="structure", keep_collapsed=False))


def _pinned(span: BucklingLength) -> BucklingLength:
    """Return the span with pins at its floors if it is braced: the steel's connections are not modelled."""
    if not span.braced.value:
        return span
    bottom, top = (
        EndRestraint(f"{end.restrained_by}, taken as a pin") if end.stiffness and not end.k else end
        for end in (span.bottom, span.top)
    )
    return replace(span, bottom=bottom, top=top)


def _introduced_force(
    plain: ColumnInput, top: ColumnLength, building: Building, forces: Forces
) -> float | None:
    """Return the greatest gain of axial force over the composite column above in N, or None if unknown.

    For a combination that the column above lacks, its smallest force is taken.
    """
    above = building.structure.above.get(top)
    upper = forces.column(above) if above and above.column in building.structure.composites else None
    if upper is None or isinstance(upper, NoForces) or isinstance(plain.forces, NoForces):
        return None
    N_above: dict[str, float] = {}
    for load in upper.loads:
        N = 0.0 if load.envelope else max(load.N, 0.0)
        N_above[load.combination] = min(N, N_above.get(load.combination, math.inf))
    gain = max(load.N - N_above.get(load.combination, min(N_above.values())) for load in plain.forces.loads)
    # No gain at a floor means that one force was stated for several storeys.
    return gain if gain > 0 else None
