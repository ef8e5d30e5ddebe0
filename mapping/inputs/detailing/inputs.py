"""Builds the inputs of the detailing check, for every member that has bars."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from checks.common.detailing.inputs import BarLocations, DuplicateInput
from checks.common.detailing.rule_results import Rule
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Place, Result
from checks.core.wording import counted
from ifc_reader.arrays import Indices, grouped
from ifc_reader.elements import Kind, Member
from mapping.building import Building
from mapping.forces.source import Forces
from mapping.index import BoxIndex
from mapping.inputs.check_inputs import CheckInputs
from mapping.inputs.detailing.beams import add_beams
from mapping.inputs.detailing.clearances import Clearances
from mapping.inputs.detailing.columns import add_columns
from mapping.inputs.detailing.concrete import corners_of
from mapping.inputs.detailing.context import DetailingContext
from mapping.inputs.detailing.covers import cover_inputs
from mapping.inputs.detailing.slabs import add_slabs
from mapping.inputs.detailing.walls import add_walls
from mapping.rebar.placed import NO_HOST, PlacedBars

_STRAY_REACH = 1000.0  # mm; a bar further from all concrete belongs to something that the file lacks


def build_inputs(building: Building, forces: Forces) -> CheckInputs:
    """Return the inputs for cover, clear spacing and each kind of member, and what could not be checked."""
    check_inputs, placed = CheckInputs(), building.bars
    if not len(placed.bars):
        return check_inputs
    if (placed.host == NO_HOST).all():
        check_inputs.unchecked.append(_without_concrete(placed, np.arange(len(placed.bars))))
        return check_inputs
    context = DetailingContext(building)
    strayed, foreign = _unhosted(context)
    if len(foreign):
        check_inputs.unchecked.append(_without_concrete(placed, foreign))
    clearances = Clearances(context)
    check_inputs.inputs += cover_inputs(context, clearances.bundles(), strayed)
    check_inputs.inputs += [*_duplicates(context), *clearances.inputs(), *clearances.bundle_inputs()]
    kinds: dict[Kind, dict[int, Member]] = {kind: {} for kind in Kind}
    for host, member in context.reinforced.items():
        kinds[Kind.WALL if _is_wall_like(member, building) else member.kind][host] = member
    adders: dict[Kind, Callable[[DetailingContext, dict[int, Member], CheckInputs], None]] = {
        Kind.COLUMN: lambda context, columns, built: add_columns(context, columns, forces, built),
        Kind.BEAM: add_beams,
        Kind.SLAB: add_slabs,
        Kind.WALL: add_walls,
    }
    for kind, add in adders.items():
        together = CheckInputs()
        try:
            add(context, kinds[kind], together)
        except Exception:
            for host, member in kinds[kind].items():
                with check_inputs.isolating(context.place(host, "layout")):
                    add(context, {host: member}, check_inputs)
        else:
            check_inputs.inputs += together.inputs
            check_inputs.unchecked += together.unchecked
    return check_inputs


def _is_wall_like(member: Member, building: Building) -> bool:
    """Return True for a column that is so long in plan that it is detailed as a wall."""
    sections = [length.section for length in building.structure.lengths_of(member)]
    return bool(sections) and all(each.is_wall_like for each in sections)


def _unhosted(context: DetailingContext) -> tuple[Indices, Indices]:
    """Return the bars that have strayed from a member, and those of absent or unchecked members."""
    placed, building = context.placed, context.building
    bar = np.flatnonzero((placed.host == NO_HOST) & ~context.left_out)
    low, high = placed.boxes.low[bar], placed.boxes.high[bar]
    strayed = np.zeros(len(bar), dtype=bool)
    strayed[context.boxes.pairs(low - _STRAY_REACH, high + _STRAY_REACH)[0]] = True
    if strayed.any():
        others = [m.body for m in building.model.members if not building.structure.is_concrete(m)]
        run = placed.longest[bar]
        middle = (context.bars.points[run] + context.bars.points[run + 1]) / 2
        row, other = BoxIndex(*corners_of(others)).pairs(middle, middle)
        for number, rows in grouped(other):
            strayed[row[rows]] &= ~others[number].contains(middle[row[rows]])
    return bar[strayed], bar[~strayed]


def _without_concrete(placed: PlacedBars, bar: Indices) -> Result:
    """Return the one `not_checked` result for all bars that lie in no checked concrete."""
    ids, (x, y, z) = placed.ids_of(bar), placed.bars.line(bar[0])[0].tolist()
    place = Place(ids[0], "", ids[1:], (x, y, z), Rule.OUTSIDE.value, "bars without concrete")
    return Record(Check.DETAILING, place).not_checked(
        f"No checked concrete member contains {counted(len(bar), 'bar')}, so their detailing is not known.",
        "Export the concrete together with its bars, or check both files as one model.",
        defect=True,
    )


def _duplicates(context: DetailingContext) -> list[DuplicateInput]:
    """Return, for each member, the bars that are drawn twice."""
    bars = context.bars
    copies = np.array([bars.entities[each].id for each in bars.copy_entity.tolist()], dtype=object)
    ids = np.column_stack([copies, context.ids[bars.copy_of]])
    at = bars.points[context.placed.longest[bars.copy_of]]
    return [
        DuplicateInput(context.place(host, Rule.DUPLICATE), BarLocations(ids[rows], at[rows]))
        for host, rows in grouped(context.placed.host[bars.copy_of])
        if host != NO_HOST
    ]
