"""Adds to a model what the Revit extension passes on in its side files, since the IFC exporter drops it."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace
from pathlib import Path

import numpy as np

from ifc_reader.analysis.actions import HAS_MOMENT, distances_on, unprojected
from ifc_reader.analysis.load_case_names import action_type_in_name
from ifc_reader.analysis_model import (
    Action,
    ActionType,
    Analysis,
    LoadCase,
    LoadCombination,
    LoadDistribution,
)
from ifc_reader.arrays import Floats
from ifc_reader.elements import Fault, Material, MaterialCategory, Member, StatedStrength
from ifc_reader.errors import ModelError
from ifc_reader.geometry.placement import IDENTITY, transformed
from ifc_reader.grades import CONCRETE_RANGE
from ifc_reader.model import Model
from ifc_reader.rebar.nominal_sizes import with_nominal_sizes
from ifc_reader.revit.comparison import ExportComparison
from ifc_reader.revit.links import ExportedFiles
from ifc_reader.revit.matching import Exported
from ifc_reader.revit.side_file import CaseEntry, ElementEntry, LoadEntry, PlacedSideFile, read_side_file
from ifc_reader.strengths import CONCRETE, with_strength

PROPERTY_SET = "Ferrocheck_Revit"  # holds ConcreteCover, and each face's cover under the face's name

_TO_N_AND_MM = {LoadDistribution.POINT: 1e3, LoadDistribution.LINE: 1.0, LoadDistribution.AREA: 1e-3}
_MIN_POINTS = {LoadDistribution.POINT: 1, LoadDistribution.LINE: 2, LoadDistribution.AREA: 3}
_ANY_SIZE = (1e-3, 1e3)  # of the solid's diameter: Revit's own nominal one holds whatever is drawn


def with_side_files(model: Model, files: ExportedFiles) -> Model:
    """Return the model with what its side files say of it and of its links."""
    for path, parts, matrix in files.side_files:
        model = with_sidecar(model, path, parts, matrix)
    faults, warnings = (*model.export_faults, *files.missing), (*model.warnings, *files.warnings)
    return replace(model, export_faults=faults, warnings=warnings)


def with_sidecar(
    model: Model, path: Path, parts: Container[int] | None = None, matrix: Floats = IDENTITY
) -> Model:
    """Return the model with one side file's loads, covers, strengths and bar sizes, and the export's faults.

    It describes the files numbered `parts`, by default all, and `matrix` places its axes in the world.
    """
    content, name = read_side_file(path), path.name
    side = PlacedSideFile(path, content, range(len(model.files)) if parts is None else parts, matrix)
    known = Exported([each for each in model.members if each.part in side.parts], content.elements)
    cases = {case.name: _case(case) for case in content.cases}
    actions = []
    for number, load in enumerate(content.loads):
        try:
            actions.append(_in_the_world(_action(load, cases, known), side.matrix))
        except ValueError as error:
            raise ModelError(f"{name}: loads[{number}]: {error}") from error
    changed, warnings = _changed_members(content.elements, known)
    model = _with_bar_sizes(model, side)
    return replace(
        model,
        members=tuple(changed.get(member, member) for member in model.members),
        analysis=model.analysis + Analysis(cases=tuple(cases.values()), actions=tuple(actions)),
        warnings=(*model.warnings, *(f"{name}: {warning}" for warning in warnings)),
        export_faults=(*model.export_faults, *ExportComparison(model, side).faults()),
        stated_combinations=(*model.stated_combinations, *_ultimate_combinations(side, cases)),
    )


def _ultimate_combinations(side: PlacedSideFile, cases: dict[str, LoadCase]) -> list[LoadCombination]:
    for number, combination in enumerate(side.content.combinations):
        if unknown := sorted(combination.factors.keys() - cases.keys()):
            where = f"{side.path.name}: combinations[{number}]"
            raise ModelError(f"{where}: its case {unknown[0]!r} is not listed under cases")
    return [
        LoadCombination(each.name, {cases[name]: factor for name, factor in each.factors.items()})
        for each in side.content.combinations
        if each.limit_state == "ultimate"
    ]


def _with_bar_sizes(model: Model, side: PlacedSideFile) -> Model:
    """Return the model with Revit's nominal diameters, which settle any doubt about those bars' sizes."""
    entities, entries = model.bars.entities, side.content.bars
    known = Exported([each for each in entities if each.part in side.parts], entries)
    stated = {
        bar.id: size for each in entries if (size := each.nominal_diameter_mm) for bar in known.of(each)
    }
    if not stated:
        return model
    bars = with_nominal_sizes(model.bars, np.array([stated.get(e.id, np.nan) for e in entities]), _ANY_SIZE)
    faults = []
    for each in model.export_faults:
        if each.fault is not Fault.BAR_SIZE:
            faults.append(each)
        elif unstated := tuple(bar for bar in each.elements if bar not in stated):
            faults.append(replace(each, elements=unstated))
    return replace(model, bars=bars, export_faults=tuple(faults))


def _in_the_world(action: Action, matrix: Floats) -> Action:
    holes = tuple(transformed(hole, matrix) for hole in action.holes)
    points, forces = transformed(action.points, matrix), action.forces @ matrix[:3, :3].T
    return replace(action, points=points, forces=forces, holes=holes)


def _case(case: CaseEntry) -> LoadCase:
    is_stated = case.action_type is not ActionType.UNKNOWN
    return LoadCase(case.name, case.action_type if is_stated else action_type_in_name(case.name))


def _action(load: LoadEntry, cases: dict[str, LoadCase], known: Exported[Member]) -> Action:
    """Return a load in N and mm."""
    if load.case not in cases:
        raise ValueError(f"its case {load.case!r} is not listed under cases")
    on = tuple(member.guid for member in known.named(load.host))
    points = np.array(load.points_mm).reshape(-1, 3)
    if len(points) < _MIN_POINTS[load.kind] or not load.forces:
        if not load.problem:
            raise ValueError(f"it needs forces and at least {_MIN_POINTS[load.kind]} points_mm")
        return Action(cases[load.case], load.kind, points, np.zeros((1, 3)), on=on, problem=load.problem)
    if len(load.forces) > _MIN_POINTS[load.kind] or (load.kind is LoadDistribution.POINT and len(points) > 1):
        raise ValueError(f"it has too many forces or points for kind {load.kind.value!r}")
    forces = np.array(load.forces) * _TO_N_AND_MM[load.kind]
    if load.kind is LoadDistribution.AREA:
        forces = forces[[forces[:, 2].argmin()]]  # of a varying load, the heaviest value throughout
    elif len(forces) == 2:
        reached = distances_on(points)
        share = reached[:, None] / max(reached[-1], 1e-9)
        forces = forces[0] * (1 - share) + forces[1] * share
    if load.projected:
        forces = unprojected(forces, load.kind, points)
    problem = load.problem or (HAS_MOMENT if np.abs(load.moments).sum() > 1e-6 else "")
    holes = tuple(np.array(hole) for hole in load.holes_mm)
    return Action(cases[load.case], load.kind, points, forces, holes, on, problem)


def _changed_members(
    entries: list[ElementEntry], known: Exported[Member]
) -> tuple[dict[Member, Member], list[str]]:
    """Return each member that gets a cover or strength with its changed copy, and the warnings."""
    changed: dict[Member, Member] = {}
    unmatched, implausible = [], []
    low, high = CONCRETE_RANGE
    for entry in entries:
        if entry.box_mm and not (
            entry.cover_mm or entry.covers_mm or entry.concrete_MPa or entry.lightweight
        ):
            continue  # it is listed only to be compared
        members = known.of(entry)
        if not members and entry.structural and entry.volume_m3:
            continue  # the comparison with the export names it
        if not members:
            unmatched.append(entry.tag or entry.guid or "unnamed")
        if entry.concrete_MPa and not low <= entry.concrete_MPa <= high:
            implausible.append(entry.tag or entry.guid or "unnamed")
            entry = entry.model_copy(update={"concrete_MPa": None})
        for member in members:
            largest = entry.cover_mm or max(entry.covers_mm.values(), default=0)
            by_face = {str(face): each for face, each in entry.covers_mm.items()}
            cover = {PROPERTY_SET: {"ConcreteCover": largest, **by_face}} if largest else {}
            material = _material(member.material, entry)
            changed[member] = replace(member, material=material, properties={**member.properties, **cover})
    faults = {
        "match no member of the model": unmatched,
        f"have a concrete strength outside {low:g} to {high:g} MPa, which was not used": implausible,
    }
    return changed, [
        f"{len(ids)} elements {fault}, such as {ids[0]}." for fault, ids in faults.items() if ids
    ]


def _material(material: Material, entry: ElementEntry) -> Material:
    """Return the material with Revit's concrete strength beside its own, and its flag for lightweight."""
    strength = entry.concrete_MPa
    if material.category not in (MaterialCategory.CONCRETE, MaterialCategory.UNKNOWN):
        return material
    if strength:
        in_revit = StatedStrength(strength, f"{strength:g} MPa in Revit", named=False)
        material = with_strength(material, CONCRETE, [*material.statements, in_revit], ())
    return replace(material, lightweight=material.lightweight or entry.lightweight)
