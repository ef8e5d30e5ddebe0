"""Small helpers for Revit's API: the categories that are checked, element queries and unit conversion."""

from __future__ import unicode_literals

from Autodesk.Revit import DB
from System.Collections.Generic import List

from ferrocheck_revit import model_data

EXPORT_VIEW = "Ferrocheck export"

# Those that can get a result.
CATEGORIES = (
    (DB.BuiltInCategory.OST_StructuralColumns, model_data.COLUMN),
    (DB.BuiltInCategory.OST_Columns, model_data.ARCHITECTURAL_COLUMN),
    (DB.BuiltInCategory.OST_Floors, model_data.FLOOR),
    (DB.BuiltInCategory.OST_StructuralFoundation, model_data.FOUNDATION),
    (DB.BuiltInCategory.OST_StructuralFraming, model_data.BEAM),
    (DB.BuiltInCategory.OST_Walls, model_data.WALL),
    (DB.BuiltInCategory.OST_Roofs, model_data.ROOF),
    (DB.BuiltInCategory.OST_Stairs, model_data.OTHER),
    (DB.BuiltInCategory.OST_Ramps, model_data.OTHER),
    (DB.BuiltInCategory.OST_EdgeSlab, model_data.OTHER),
    (DB.BuiltInCategory.OST_GenericModel, model_data.OTHER),
    (DB.BuiltInCategory.OST_Rebar, model_data.BAR),
    (DB.BuiltInCategory.OST_FabricReinforcement, model_data.BAR),
)
_NOT_STANDING = (
    DB.ElementOnPhaseStatus.Past,
    DB.ElementOnPhaseStatus.Demolished,
    DB.ElementOnPhaseStatus.Temporary,
    DB.ElementOnPhaseStatus.Future,
)


def id_list(ids):
    # type: (list[DB.ElementId]) -> List[DB.ElementId]
    """Return element ids as a .NET list."""
    return List[DB.ElementId](ids)


def ids_of(doc, members):
    # type: (DB.Document, list[model_data.RevitMember]) -> list[DB.ElementId]
    """Return the element id of each member."""
    return [doc.GetElement(member.unique_id).Id for member in members]


def instances(doc, category):
    # type: (DB.Document, DB.BuiltInCategory) -> list[DB.Element]
    """Return the elements of a category, without its types."""
    collector = DB.FilteredElementCollector(doc).OfCategory(category)
    return list(collector.WhereElementIsNotElementType().ToElements())


def of_class(doc, revit_class):
    # type: (DB.Document, type) -> list[DB.Element]
    """Return the elements of a class of Revit's API."""
    return list(DB.FilteredElementCollector(doc).OfClass(revit_class).ToElements())


def name_of(element):
    # type: (DB.Element) -> str
    """Return an element's name."""
    try:
        return element.Name
    except AttributeError:  # IronPython 2 loses the getter where a class redeclares only the setter
        return DB.Element.Name.GetValue(element)  # type: ignore[attr-defined]


def export_view(doc):
    # type: (DB.Document) -> DB.View3D | None
    """Return the 3D view with which the user chooses what is exported, or None. A link's own is not used."""
    views = [] if doc.IsLinked else of_class(doc, DB.View3D)
    named = (each for each in views if isinstance(each, DB.View3D) and name_of(each) == EXPORT_VIEW)
    return next((each for each in named if not each.IsTemplate), None)


def export_phase(doc):
    # type: (DB.Document) -> DB.ElementId | None
    """Return the phase of the export's view, or None if the last phase is exported."""
    view = export_view(doc)
    phase = view.get_Parameter(DB.BuiltInParameter.VIEW_PHASE) if view else None
    return phase.AsElementId() if phase else None


def is_built(element, phase):
    # type: (DB.Element, DB.ElementId | None) -> bool
    """Return True if the element stands in a phase, or else in the last, and in a primary design option."""
    option = element.DesignOption
    if phase is None:
        remains = element.DemolishedPhaseId == DB.ElementId.InvalidElementId
    else:
        remains = element.GetPhaseStatus(phase) not in _NOT_STANDING
    return remains and (option is None or option.IsPrimary)


def converted(value, unit):
    # type: (float, DB.ForgeTypeId) -> float
    """Return a value in Revit's internal units in the given unit, to four decimals."""
    # Adding zero turns -0.0 into 0.0, which would otherwise change the stamp.
    return round(DB.UnitUtils.ConvertFromInternalUnits(value, unit), 4) + 0.0


def vector(xyz, unit):
    # type: (DB.XYZ, DB.ForgeTypeId) -> list[float]
    """Return a vector's components in the given unit."""
    return [converted(value, unit) for value in (xyz.X, xyz.Y, xyz.Z)]


def point(xyz):
    # type: (DB.XYZ) -> list[float]
    """Return a point's coordinates in mm."""
    return vector(xyz, DB.UnitTypeId.Millimeters)
