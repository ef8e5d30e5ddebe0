"""Reads all that the checker's results depend on, from the open model and from its links."""

from __future__ import unicode_literals

import math

from Autodesk.Revit import DB

from ferrocheck_revit.api.common import export_phase, instances, is_built, name_of, of_class, point
from ferrocheck_revit.api.loads import read_combinations, read_loads
from ferrocheck_revit.api.members import box_of, has_structure, read_members, volume_of
from ferrocheck_revit.model_data import ModelContent, RevitLink

_MIN_VERTICAL_COSINE = 1 - 1e-9
_IN = DB.BuiltInCategory
# They get no result, but the checker reads them as steel, weight or holes.
OTHER_CATEGORIES = [
    _IN.OST_StructConnections,
    _IN.OST_StructConnectionShearStuds,
    _IN.OST_StructConnectionPlates,
    _IN.OST_StructConnectionAnchors,
    _IN.OST_StructuralStiffener,
    _IN.OST_StructuralTendons,
    _IN.OST_Coupler,
    _IN.OST_Parts,
    _IN.OST_StairsRuns,
    _IN.OST_StairsLandings,
    _IN.OST_StairsRailing,
    _IN.OST_Ceilings,
    _IN.OST_Cornices,
    _IN.OST_CurtainWallPanels,
    _IN.OST_CurtainWallMullions,
    _IN.OST_MechanicalEquipment,
    _IN.OST_ElectricalEquipment,
    _IN.OST_SpecialityEquipment,
    _IN.OST_PlumbingFixtures,
    _IN.OST_Furniture,
    _IN.OST_Casework,
    _IN.OST_Planting,
    _IN.OST_Site,
    _IN.OST_Rooms,
    _IN.OST_ShaftOpening,
    _IN.OST_FloorOpening,
    _IN.OST_SWallRectOpening,
    _IN.OST_Doors,
    _IN.OST_Windows,
    _IN.OST_PipeCurves,
    _IN.OST_PipeFitting,
    _IN.OST_DuctCurves,
    _IN.OST_DuctFitting,
    _IN.OST_Conduit,
    _IN.OST_CableTray,
]
_FROM_2024 = "OST_Toposolid"


def read_content(doc):
    # type: (DB.Document) -> ModelContent
    """Return a model's members, loads and load combinations, and the size and place of what else counts."""
    phase = export_phase(doc)
    categories = OTHER_CATEGORIES + ([getattr(_IN, _FROM_2024)] if hasattr(_IN, _FROM_2024) else [])
    others = [
        [each.UniqueId, each.GetTypeId().ToString(), box_of(each), volume_of(each)]
        for category in categories
        for each in instances(doc, category)
        if is_built(each, phase)
    ]  # type: list[list]
    return ModelContent(read_members(doc), read_loads(doc), read_combinations(doc), others)


def structural_links(doc):
    # type: (DB.Document) -> list[RevitLink]
    """Return the links that hold structure, and those that may do so but are not loaded."""
    phase, links = export_phase(doc), []
    for each in of_class(doc, DB.RevitLinkInstance):
        if isinstance(each, DB.RevitLinkInstance) and is_built(each, phase):
            linked = each.GetLinkDocument()
            if not linked or has_structure(linked):
                links.append(_link(doc, each))
    return links


def linked_document(doc, link):
    # type: (DB.Document, RevitLink) -> DB.Document
    """Return the model that a loaded link shows."""
    instance = doc.GetElement(link.unique_id)
    assert isinstance(instance, DB.RevitLinkInstance)
    return instance.GetLinkDocument()


def _link(doc, instance):
    # type: (DB.Document, DB.RevitLinkInstance) -> RevitLink
    link = RevitLink(name_of(doc.GetElement(instance.GetTypeId())), instance.Id.ToString(), instance.UniqueId)
    placing = instance.GetTotalTransform()
    link.origin_mm = point(placing.Origin)
    link.rotation_deg = round(math.degrees(math.atan2(placing.BasisX.Y, placing.BasisX.X)), 8) + 0.0
    if not instance.GetLinkDocument():
        link.problem = "is not loaded"
    elif placing.HasReflection or placing.BasisZ.Z < _MIN_VERTICAL_COSINE:
        link.problem = "is mirrored or tilted, and so cannot be joined"
    return link
