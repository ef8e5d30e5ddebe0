"""Reads the point, line and area loads of a model, and its load combinations."""

from __future__ import unicode_literals

from Autodesk.Revit import DB
from Autodesk.Revit.DB import Structure

from ferrocheck_revit.api.common import export_phase, instances, is_built, name_of, of_class, point, vector
from ferrocheck_revit.api.versions import physical_element
from ferrocheck_revit.model_data import RevitCombination, RevitLoad
from ferrocheck_revit.problem import text_of

_MIN_VERTICAL_COSINE = 1 - 1e-9  # of a horizontal work plane's normal, allowing for rounding only
_KINDS = (
    (DB.BuiltInCategory.OST_PointLoads, "point"),
    (DB.BuiltInCategory.OST_LineLoads, "line"),
    (DB.BuiltInCategory.OST_AreaLoads, "area"),
)
_NATURES = (
    (DB.BuiltInCategory.OST_LoadCasesDead, "permanent"),
    (DB.BuiltInCategory.OST_LoadCasesLive, "imposed"),
    (DB.BuiltInCategory.OST_LoadCasesRoofLive, "imposed"),
    (DB.BuiltInCategory.OST_LoadCasesSnow, "snow"),
    (DB.BuiltInCategory.OST_LoadCasesWind, "wind"),
    (DB.BuiltInCategory.OST_LoadCasesSeismic, "seismic"),
    (DB.BuiltInCategory.OST_LoadCasesTemperature, "temperature"),
    (DB.BuiltInCategory.OST_LoadCasesAccidental, "accidental"),
)


def read_loads(doc):
    # type: (DB.Document) -> list[RevitLoad]
    """Return the model's loads in mm and kN, without reactions."""
    phase = export_phase(doc)
    return [
        _load(doc, each, kind)
        for category, kind in _KINDS
        for each in instances(doc, category)
        if isinstance(each, Structure.LoadBase) and not each.IsReaction and is_built(each, phase)
    ]


def read_combinations(doc):
    # type: (DB.Document) -> list[RevitCombination]
    """Return the model's load combinations, with those within them multiplied out.

    An envelope gives one for each of its parts.
    """
    found = []
    for each in of_class(doc, Structure.LoadCombination):
        if isinstance(each, Structure.LoadCombination):
            for terms in _alternatives(doc, each):
                combination = RevitCombination(name_of(each), _limit_state(each))
                for case, factor in terms:
                    name = name_of(case)
                    combination.factors[name] = round(combination.factors.get(name, 0.0) + factor, 6)
                    combination.natures[name] = _nature(case)
                found.append(combination)
    return found


def _alternatives(doc, element):
    # type: (DB.Document, DB.Element) -> list[list[tuple[DB.Element, float]]]
    """Return each sum of load cases and factors that a case, a combination or an envelope stands for."""
    if not isinstance(element, Structure.LoadCombination):
        return [[(element, 1.0)]] if element else [[]]
    parts = [
        [
            [(case, factor * each.Factor) for case, factor in terms]
            for terms in _alternatives(doc, doc.GetElement(each.LoadCaseOrCombinationId))
        ]
        for each in element.GetComponents()
    ]
    if element.Type == Structure.LoadCombinationType.Envelope:
        return [terms for part in parts for terms in part]
    sums = [[]]  # type: list[list[tuple[DB.Element, float]]]
    for part in parts:
        sums = [earlier + terms for earlier in sums for terms in part]
    return sums


def _limit_state(combination):
    # type: (Structure.LoadCombination) -> str
    """Return a combination's limit state. Revit 2026 adds accidental, special and three of serviceability."""
    state = "{}".format(combination.State).lower()
    return next((each for each in ("ultimate", "serviceability") if each in state), "accidental")


def _load(doc, element, kind):
    # type: (DB.Document, Structure.LoadBase, str) -> RevitLoad
    """Return a load. One that cannot be passed on keeps its problem, so that nothing under it passes."""
    nature = _nature(doc.GetElement(element.LoadCaseId))
    load = RevitLoad(kind, element.LoadCaseName or "No load case", nature, None)
    try:
        _read_shape_and_forces(element, load)
        host = doc.GetElement(physical_element(doc, element.HostElementId)) if element.IsHosted else None
        load.host = host.Id.ToString() if host else None
        if not _has_vertical_z(doc, element):
            load.problem = "is not oriented to the project, so its direction is not known"
    except Exception as error:
        load.problem = "could not be read from Revit ({})".format(text_of(error))
    return load


def _nature(case):
    # type: (DB.Element) -> str
    """Return the nature of a load case, by its category, since the names of natures are translated."""
    for category, nature in _NATURES:
        if isinstance(case, Structure.LoadCase) and case.SubcategoryId == DB.ElementId(category):
            return nature
    return "unknown"


def _has_vertical_z(doc, element):
    # type: (DB.Document, Structure.LoadBase) -> bool
    """Return True if a load's z is the project's. The gravity analysis uses no other component."""
    if element.OrientTo == Structure.LoadOrientTo.WorkPlane:
        plane = doc.GetElement(element.WorkPlaneId)
        return isinstance(plane, DB.SketchPlane) and plane.GetPlane().Normal.Z > _MIN_VERTICAL_COSINE
    return element.OrientTo == Structure.LoadOrientTo.Project


def _read_shape_and_forces(element, load):
    # type: (Structure.LoadBase, RevitLoad) -> None
    units = DB.UnitTypeId
    if isinstance(element, Structure.PointLoad):
        load.loops = [[point(element.Point)]]
        load.forces = [vector(element.ForceVector, units.Kilonewtons)]
        load.moments = [vector(element.MomentVector, units.KilonewtonMeters)]
    elif isinstance(element, Structure.LineLoad):
        ends = 1 if element.IsUniform else 2
        forces = [element.ForceVector1, element.ForceVector2][:ends]
        moments = [element.MomentVector1, element.MomentVector2][:ends]
        load.loops = [_points_along(element.GetCurve())]
        load.forces = [vector(each, units.KilonewtonsPerMeter) for each in forces]
        load.moments = [vector(each, units.KilonewtonMetersPerMeter) for each in moments]
        load.projected = bool(element.IsProjected)
    elif isinstance(element, Structure.AreaLoad):
        count = element.NumRefPoints
        forces = [element.ForceVector1]
        if count > 1:
            forces += [element.ForceVector2, element.ForceVector3][: count - 1]
            load.forces_at = [point(element.GetRefPoint(index)) for index in range(count)]
        load.loops = [_corners(loop) for loop in element.GetLoops()]
        load.forces = [vector(each, units.KilonewtonsPerSquareMeter) for each in forces]
        load.projected = bool(element.IsProjected)
    if not load.loops:
        load.problem = "has no shape in Revit"


def _points_along(curve):
    # type: (DB.Curve) -> list[list[float]]
    return [point(each) for each in curve.Tessellate()]


def _corners(loop):
    # type: (DB.CurveLoop) -> list[list[float]]
    return [each for curve in loop for each in _points_along(curve)[:-1]]
