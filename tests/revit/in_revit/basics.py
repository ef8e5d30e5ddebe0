"""The stand-in's values: .NET types, enumerations, ids, units and geometry."""

from __future__ import division, unicode_literals

TEXT = type("")


class Running(object):
    year = 2026


class RevitError(Exception):
    pass


def require(condition, message):
    if not condition:
        raise RevitError(message)


class Strict(object):
    """Like a .NET object, it takes no new member."""

    def __setattr__(self, name, value):
        if name[0].isupper() and not hasattr(self, name):
            raise AttributeError(name)
        object.__setattr__(self, name, value)

    def having(self, **members):
        self.__dict__.update(members)
        return self


class Constant(object):
    def __init__(self, kind, name, number):
        self.kind, self.name, self.number = kind, name, number

    def __str__(self):
        return str(self.name)


class Enumeration(object):
    count = 0

    def __init__(self, kind, names):
        for name in names.split():
            Enumeration.count += 1
            setattr(self, name, Constant(kind, name, -Enumeration.count))


def is_a(value, kind):
    return isinstance(value, Constant) and value.kind == kind


ENUMERATIONS = {
    "BuiltInCategory": """OST_StructuralColumns OST_Columns OST_Floors OST_StructuralFoundation
        OST_StructuralFraming OST_Walls OST_Rebar OST_FabricReinforcement OST_PointLoads OST_LineLoads
        OST_AreaLoads OST_LoadCasesDead OST_LoadCasesLive OST_LoadCasesRoofLive OST_LoadCasesSnow
        OST_LoadCasesWind OST_LoadCasesSeismic OST_LoadCasesTemperature OST_LoadCasesAccidental
        OST_StructConnections OST_StructConnectionShearStuds OST_StructConnectionPlates
        OST_StructConnectionAnchors OST_StructuralStiffener OST_StructuralTendons OST_Coupler OST_Parts
        OST_StairsRuns OST_StairsLandings OST_StairsRailing OST_Ceilings OST_Cornices
        OST_CurtainWallPanels OST_CurtainWallMullions OST_MechanicalEquipment OST_ElectricalEquipment
        OST_SpecialityEquipment OST_PlumbingFixtures OST_Furniture OST_Casework OST_Planting OST_Site
        OST_Rooms OST_ShaftOpening OST_FloorOpening OST_SWallRectOpening OST_Doors OST_Windows
        OST_PipeCurves OST_PipeFitting OST_DuctCurves OST_DuctFitting OST_Conduit OST_CableTray OST_Roofs
        OST_Stairs OST_Ramps OST_EdgeSlab OST_GenericModel OST_Toposolid""",
    "BuiltInParameter": """IFC_GUID FLOOR_PARAM_IS_STRUCTURAL CLEAR_COVER CLEAR_COVER_TOP CLEAR_COVER_BOTTOM
        CLEAR_COVER_OTHER CLEAR_COVER_EXTERIOR CLEAR_COVER_INTERIOR HOST_VOLUME_COMPUTED REINFORCEMENT_VOLUME
        STRUCTURAL_MATERIAL_PARAM MATERIAL_ID_PARAM ELEM_FAMILY_AND_TYPE_PARAM ALL_MODEL_MARK
        WALL_STRUCTURAL_SIGNIFICANT VIEW_PHASE""",
    "CheckoutStatus": "OwnedByCurrentUser OwnedByOtherUser NotOwned",
    "DisplayStyle": "ShadingWithEdges",
    "ElementOnPhaseStatus": "Past Existing Demolished New Temporary Future",
    "ElementTypeGroup": "ViewType3D",
    "GroupTypeId": "Data",
    "IFCVersion": "IFC2x3CV2",
    "LoadCombinationState": "Ultimate Serviceability Accidental",
    "LoadCombinationType": "Combination Envelope",
    "LoadOrientTo": "Project WorkPlane HostLocalCoordinateSystem",
    "ModelUpdatesStatus": "CurrentWithCentral UpdatedInCentral DeletedInCentral",
    "ScheduleFieldType": "Instance",
    "ScheduleFilterType": "BeginsWith NotEqual",
    "StructuralAssetClass": "Concrete Metal",
    "TransactionStatus": "Started Committed RolledBack",
    "ViewDetailLevel": "Fine",
}
E = Strict().having(**{str(kind): Enumeration(kind, names) for kind, names in ENUMERATIONS.items()})

# Revit counts in feet, kilograms and seconds, so a newton is 1 / 0.3048 of its units.
FOOT = 0.3048
KN = 1000 / FOOT
UnitTypeId = Strict().having(
    Millimeters=Constant("unit", "mm", 0.001 / FOOT),
    Liters=Constant("unit", "l", 0.001 / FOOT**3),
    Kilonewtons=Constant("unit", "kN", KN),
    KilonewtonsPerMeter=Constant("unit", "kN/m", KN * FOOT),
    KilonewtonsPerSquareMeter=Constant("unit", "kN/m2", KN * FOOT**2),
    KilonewtonMeters=Constant("unit", "kNm", KN / FOOT),
    KilonewtonMetersPerMeter=Constant("unit", "kNm/m", KN),
    Megapascals=Constant("unit", "MPa", 1000 * KN * FOOT**2),
)
SpecTypeId = Strict().having(String=Enumeration("spec", "Text"))


class UnitUtils(object):
    @staticmethod
    def ConvertFromInternalUnits(value, unit):
        require(is_a(unit, "unit") and isinstance(value, float), "expected a double and a unit")
        return value / unit.number


class Value(Strict):
    def __eq__(self, other):
        return type(other) is type(self) and other.key == self.key

    def __ne__(self, other):
        return not self == other

    def __hash__(self):
        return hash(self.key)

    def ToString(self):
        return "{}".format(self.key)


class Guid(Value):
    def __init__(self, text):
        require([len(part) for part in text.split("-")] == [8, 4, 4, 4, 12], "not a GUID")
        self.key = text


class ElementId(Value):
    def __init__(self, value):
        self.key = value.number if isinstance(value, Constant) else value

    def __getattr__(self, name):
        if (name == "Value" and Running.year >= 2024) or (name == "IntegerValue" and Running.year < 2026):
            return self.key
        raise AttributeError(name)


NO_ID = ElementId(-1)
ElementId.InvalidElementId = NO_ID


class NetList(list):
    """Revit takes no Python list where it asks for a collection."""


class _Generic(object):
    def __getitem__(self, item_type):
        def make(items):
            require(all(isinstance(each, item_type) for each in items), "wrong type in a List")
            return NetList(items)

        return make


List = _Generic()


def collection(items):
    require(isinstance(items, NetList), "expected ICollection, got list")
    return list(items)


def xyz(values, unit=UnitTypeId.Millimeters):
    x, y, z = (value * unit.number for value in values)
    return Strict().having(X=x, Y=y, Z=z)


def line(start, end):
    return Strict().having(Tessellate=lambda: [xyz(start), xyz(end)])
