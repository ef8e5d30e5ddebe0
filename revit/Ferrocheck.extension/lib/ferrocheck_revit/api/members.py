"""Reads the structural elements of a model, with their size, cover and concrete strength."""

from __future__ import division, unicode_literals

from Autodesk.Revit import DB
from Autodesk.Revit.DB import Structure

from ferrocheck_revit import model_data
from ferrocheck_revit.api.common import (
    CATEGORIES,
    converted,
    export_phase,
    instances,
    is_built,
    name_of,
    point,
)
from ferrocheck_revit.guids import global_id

_NEVER_STRUCTURAL = (model_data.ARCHITECTURAL_COLUMN, model_data.ROOF, model_data.OTHER)
# The faces that are only a member's ends or edges, where those are not its top and bottom.
_ENDS = {model_data.FLOOR: ["other"], model_data.FOUNDATION: ["other"], model_data.BEAM: []}
_FACES = (
    ("top", DB.BuiltInParameter.CLEAR_COVER_TOP),
    ("bottom", DB.BuiltInParameter.CLEAR_COVER_BOTTOM),
    ("exterior", DB.BuiltInParameter.CLEAR_COVER_EXTERIOR),
    ("interior", DB.BuiltInParameter.CLEAR_COVER_INTERIOR),
    ("other", DB.BuiltInParameter.CLEAR_COVER_OTHER),
    ("other", DB.BuiltInParameter.CLEAR_COVER),
)
_STRUCTURAL = (DB.BuiltInParameter.FLOOR_PARAM_IS_STRUCTURAL, DB.BuiltInParameter.WALL_STRUCTURAL_SIGNIFICANT)
_VOLUMES = (DB.BuiltInParameter.HOST_VOLUME_COMPUTED, DB.BuiltInParameter.REINFORCEMENT_VOLUME)
_MATERIALS = (DB.BuiltInParameter.STRUCTURAL_MATERIAL_PARAM, DB.BuiltInParameter.MATERIAL_ID_PARAM)


def read_members(doc):
    # type: (DB.Document) -> list[model_data.RevitMember]
    """Return the elements of every category that can get a result."""
    phase = export_phase(doc)
    return [
        _member(doc, each, kind, phase) for category, kind in CATEGORIES for each in instances(doc, category)
    ]


def has_structure(doc):
    # type: (DB.Document) -> bool
    """Return True if a model holds any bar or load-bearing member."""
    return any(
        is_structural(each, kind) for category, kind in CATEGORIES for each in instances(doc, category)
    )


def is_structural(element, kind):
    # type: (DB.Element, str) -> bool
    """Return True if Revit counts an element as structure: by its category, or by its own check box."""
    flags = [element.get_Parameter(each) for each in _STRUCTURAL]
    return kind not in _NEVER_STRUCTURAL and all(each.AsInteger() != 0 for each in flags if each)


def box_of(element):
    # type: (DB.Element) -> list[list[float]]
    """Return the lowest and the highest corner of an element's bounding box in mm; none if it has no body."""
    box = element.get_BoundingBox(None)
    return [point(box.Min), point(box.Max)] if box else []


def volume_of(element):
    # type: (DB.Element) -> float | None
    """Return the volume in cubic metres of an element's concrete or steel, or None."""
    volumes = [element.get_Parameter(each) for each in _VOLUMES]
    litres = [converted(each.AsDouble(), DB.UnitTypeId.Liters) for each in volumes if each]
    return round(litres[0] / 1000, 7) if litres else None


def _member(doc, element, kind, phase):
    # type: (DB.Document, DB.Element, str, DB.ElementId | None) -> model_data.RevitMember
    stored = element.get_Parameter(DB.BuiltInParameter.IFC_GUID)
    guids = [stored.AsString()] if stored and stored.AsString() else []
    guids.append(global_id(DB.ExportUtils.GetExportId(doc, element.Id).ToString()))
    member = model_data.RevitMember(kind, element.Id.ToString(), element.UniqueId, name_of(element), guids)
    member.built, member.structural = is_built(element, phase), is_structural(element, kind)
    member.box_mm, member.volume_m3 = box_of(element), volume_of(element)
    member.group = _tag(element.GroupId)
    if kind == model_data.BAR:
        _read_bar(doc, element, member)
    else:
        _read_covers(doc, element, member)
    _read_material(doc, element, member)
    return member


def _tag(element_id):
    # type: (DB.ElementId) -> str | None
    return None if element_id == DB.ElementId.InvalidElementId else element_id.ToString()


def _read_bar(doc, element, member):
    # type: (DB.Document, DB.Element, model_data.RevitMember) -> None
    if isinstance(element, (Structure.Rebar, Structure.RebarInSystem)):
        member.host = _tag(element.GetHostId())
    elif isinstance(element, Structure.FabricSheet):
        member.host = _tag(element.HostId)
    bar_type = doc.GetElement(element.GetTypeId())
    if isinstance(bar_type, Structure.RebarBarType):
        member.nominal_diameter_mm = converted(bar_type.BarNominalDiameter, DB.UnitTypeId.Millimeters)


def _read_covers(doc, element, member):
    # type: (DB.Document, DB.Element, model_data.RevitMember) -> None
    """Read each face's cover. Of those that set the effective depth, the largest stands for the member."""
    for face, parameter in _FACES:
        for cover in _referred(doc, element, (parameter,)):
            if isinstance(cover, Structure.RebarCoverType):
                distance = converted(cover.CoverDistance, DB.UnitTypeId.Millimeters)
                member.covers_mm[face] = max(distance, member.covers_mm.get(face, 0.0))
    ends = _ENDS.get(member.kind, ["top", "bottom"])
    covers = [distance for face, distance in member.covers_mm.items() if face not in ends]
    member.cover_mm = max(covers) if covers else None


def _read_material(doc, element, member):
    # type: (DB.Document, DB.Element, model_data.RevitMember) -> None
    holders = [each for each in (element, doc.GetElement(element.GetTypeId())) if each]
    referred = [each for holder in holders for each in _referred(doc, holder, _MATERIALS)]
    materials = [each for each in referred if isinstance(each, DB.Material)]
    if not materials:
        return
    member.material = name_of(materials[0])
    properties = doc.GetElement(materials[0].StructuralAssetId)
    asset = properties.GetStructuralAsset() if isinstance(properties, DB.PropertySetElement) else None
    if asset and asset.StructuralAssetClass == DB.StructuralAssetClass.Concrete:
        member.concrete_MPa = converted(asset.ConcreteCompression, DB.UnitTypeId.Megapascals)
        member.lightweight = bool(asset.Lightweight)


def _referred(doc, element, parameters):
    # type: (DB.Document, DB.Element, tuple[DB.BuiltInParameter, ...]) -> list[DB.Element]
    """Return the elements that these parameters of an element refer to."""
    found = [element.get_Parameter(each) for each in parameters]
    return [doc.GetElement(each.AsElementId()) for each in found if each]
