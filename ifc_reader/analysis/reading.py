"""Reads one opened file's loads, results, analytical members and rooms with floor loads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ifc_reader.analysis.activities import Activities
from ifc_reader.analysis.groups import LoadGroups
from ifc_reader.analysis.load_case_names import floor_load_type
from ifc_reader.analysis.members import AnalyticalMembers
from ifc_reader.analysis.topology import Topology
from ifc_reader.analysis_model import Action, Analysis, LoadCase, MemberResult, Reaction, Space
from ifc_reader.elements import Element, Kind, Member, Unread
from ifc_reader.errors import ELEMENT_FAULTS, reason_for_data
from ifc_reader.ifc_file import IfcFile
from ifc_reader.relations import text
from ifc_reader.spatial import space_body

_BEARING = {"Ferrocheck_Analysis": {"LoadBearing": True}}  # or the member would not be in the analysis
_PHYSICAL = ("IfcColumn", "IfcSlab", "IfcBeam", "IfcWall")


@dataclass
class FileAnalysis:
    """The analysis model of one file."""

    analysis: Analysis = field(default_factory=Analysis)
    # Built from analytical members, in a file that has no physical ones.
    members: list[Member] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)


def read_analysis(ifc: IfcFile) -> FileAnalysis:
    """Return a file's analysis model. Anything that is left out gives a warning on `ifc`."""
    contents = FileAnalysis()
    if ifc.of_class("IfcStructuralItem", "IfcStructuralActivity"):
        try:
            topology = Topology(ifc.file, ifc.curves)
            contents.analysis = _loads_and_results(ifc, Activities(topology, ifc.units))
        except ELEMENT_FAULTS:
            contents.analysis = Analysis(actions=(Action.unread(LoadCase("all cases")),))
            ifc.warn("The analysis model is damaged, so its loads and results were not read.")
        else:
            if not any(ifc.file.by_type(kind) for kind in _PHYSICAL):
                _add_members(ifc, AnalyticalMembers(ifc.file, topology, ifc.solids.profiles), contents)
    contents.analysis = replace(contents.analysis, spaces=tuple(_spaces(ifc)))
    return contents


def _loads_and_results(ifc: IfcFile, activities: Activities) -> Analysis:
    groups = LoadGroups(ifc.file)
    assigned = list(groups.actions())
    grouped, no_case = {action.id() for action, _, _ in assigned}, LoadCase("no case")
    unassigned = [(a, no_case, 1.0) for a in ifc.file.by_type("IfcStructuralAction") if a.id() not in grouped]
    results = _results(ifc, groups, activities)
    return Analysis(
        cases=(*groups.cases.values(), *([no_case] if unassigned else [])),
        combinations=tuple(groups.combinations.values()),
        actions=tuple(action for each in assigned + unassigned for action in activities.actions(*each)),
        member_results=tuple(each for each in results if isinstance(each, MemberResult)),
        reactions=tuple(each for each in results if isinstance(each, Reaction)),
    )


def _results(
    ifc: IfcFile, groups: LoadGroups, activities: Activities
) -> list[MemberResult | Reaction | None]:
    """Return the results of every result group; None stands for one of a kind that is not used."""
    results = []
    damaged = 0
    for group in ifc.of_class("IfcStructuralResultGroup"):
        key = 0 if group.ResultForLoadGroup is None else group.ResultForLoadGroup.id()
        of = groups.cases.get(key) or groups.combinations.get(key)
        if of is None:
            ifc.warn(f"The results #{group.id()} belong to no load case or combination, and were not used.")
            continue
        for reaction in groups.assigned_to(group):
            try:
                results.append(activities.result(reaction, of, group.IsLinear is not False))
            except ELEMENT_FAULTS:
                damaged += 1
    if damaged:
        ifc.warn(f"{damaged} analysis results are damaged, and were not used.")
    return results


def _add_members(ifc: IfcFile, builder: AnalyticalMembers, contents: FileAnalysis) -> None:
    """Add a solid member, or an unread element, to `contents` for each analytical member."""
    for item in ifc.of_class("IfcStructuralMember"):
        fields = ifc.identity(item)
        try:
            sets, names = ifc.property_sets(item.id()), (fields["type_name"], fields["name"])
            material = ifc.materials.of_member(ifc.first_material(item.id()), sets, names)
            built = builder.member(item, fields | {"material": material, "properties": {**sets, **_BEARING}})
        except ELEMENT_FAULTS as error:
            built = Unread(Element(**fields), Kind.OTHER, reason_for_data(error))
        if isinstance(built, Member):
            contents.members.append(built)
        else:
            contents.unread.append(built)


def _spaces(ifc: IfcFile) -> Iterator[Space]:
    """Yield the rooms whose properties state a floor load."""
    for space in ifc.of_class("IfcSpace"):
        name = text(space.Name)
        try:
            sets = ifc.property_sets(space.id())
        except ELEMENT_FAULTS as error:
            ifc.warn(f"Any floor load of space {name!r} is left out: {reason_for_data(error)}.")
            continue
        if not any(floor_load_type(key) for values in sets.values() for key in values):
            continue
        try:
            body = space_body(ifc, space)
            yield Space(name, body.footprint, body.z0, sets)
        except ELEMENT_FAULTS:
            ifc.warn(f"Space {name!r} states a floor load, but has no shape to place it by.")
