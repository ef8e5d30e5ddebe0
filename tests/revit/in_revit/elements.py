"""The stand-in's elements, parameters and loads."""

from __future__ import unicode_literals

import os

from tests.revit.in_revit.basics import (
    NO_ID,
    TEXT,
    E,
    ElementId,
    Guid,
    Running,
    Strict,
    is_a,
    require,
)


class Stored(object):
    """A property that the document holds, so that it needs a transaction and can be rolled back."""

    def __init__(self, key, default=None):
        self.key, self.default = key, default

    def __get__(self, element, _):
        return self if element is None else self.GetValue(element)

    def GetValue(self, element):
        return element.read(self.key, self.default)

    def __set__(self, element, value):
        element.write(self.key, value)


class Element(Strict):
    Name = Stored("name", "")
    GroupId = DemolishedPhaseId = NO_ID
    DesignOption = category = box = None
    type_id = NO_ID
    created_in = 1  # phases are numbered in their order

    def __init__(self, doc, name="", number=None):
        self.doc, self.built_in = doc, {}
        self.having(Id=ElementId(number or doc.new_number()))
        self.having(UniqueId="unique-" + self.Id.ToString())
        self.export_guid = Guid("00000000-0000-0000-0000-{:012d}".format(self.Id.key))
        doc.elements[self.Id] = self
        doc.values[self.Id, "name"] = name

    def read(self, key, default=None):
        return self.doc.values.get((self.Id, key), default)

    def write(self, key, value):
        self.doc.editing(self)
        if key == "name":
            require(not set(value) & set("\\:{}[]|;<>?`~"), "a name holds a prohibited character")
            others = [each.read(key) for each in self.doc.elements.values() if type(each) is type(self)]
            require(value not in others, "the name is in use")
        self.doc.values[self.Id, key] = value

    def GetTypeId(self):
        return self.type_id

    def GetPhaseStatus(self, phase):
        statuses = E.ElementOnPhaseStatus
        if self.DemolishedPhaseId != NO_ID and self.DemolishedPhaseId.key <= phase.key:
            return statuses.Demolished
        return statuses.Future if self.created_in > phase.key else statuses.Existing

    def get_BoundingBox(self, view):
        return self.box

    def get_Parameter(self, which):
        if not isinstance(which, Guid):
            require(is_a(which, "BuiltInParameter"), "no overload takes this")
            return BuiltIn(self.built_in[which.name]) if which.name in self.built_in else None
        shared = SharedParameterElement.Lookup(self.doc, which)
        bound = shared and shared.read("regenerated") and self.category in shared.read("categories", ())
        return Shared(self, shared) if bound else None


class BuiltIn(Strict):
    def __init__(self, value):
        self.value = value

    def AsString(self):
        return self.value if isinstance(self.value, TEXT) else None

    def AsInteger(self):
        return self.value if isinstance(self.value, int) else 0

    def AsDouble(self):
        return self.value if isinstance(self.value, float) else 0.0

    def AsElementId(self):
        return self.value if isinstance(self.value, ElementId) else NO_ID


class Shared(Strict):
    def __init__(self, element, shared):
        self.element, self.shared = element, shared
        self.having(IsReadOnly=element.Id.key in element.doc.read_only_parameters)

    def AsString(self):
        return self.element.read(self.shared.Id)

    def Set(self, text):
        require(not self.IsReadOnly, "the parameter is read-only")
        require(isinstance(text, (TEXT, str)), "the parameter holds text")
        if self.element.GroupId != NO_ID and not self.shared.VariesAcrossGroups:
            self.element.doc.failures.append("changes to groups are allowed only in group edit mode")
        self.element.write(self.shared.Id, text)
        return True


class SharedParameterElement(Element):
    """It stands for its InternalDefinition too."""

    VariesAcrossGroups = Stored("varies", False)

    @staticmethod
    def Lookup(doc, guid):
        return doc.elements.get(doc.values.get(guid))

    def GetDefinition(self):
        return self

    def SetAllowVaryBetweenGroups(self, doc, allowed):
        require(doc.groups_may_vary, "this parameter cannot vary between groups")
        self.VariesAcrossGroups = allowed


class ExternalDefinitionCreationOptions(Strict):
    GUID, UserModifiable = None, True

    def __init__(self, name, spec):
        require(is_a(spec, "spec"), "expected a ForgeTypeId")
        self.name = name


class ElementBinding(Strict):
    pass


class BindingMap(Strict):
    def __init__(self, doc):
        self.doc = doc

    def Contains(self, definition):
        return bool(definition.read("categories"))

    def get_Item(self, definition):
        return ElementBinding().having(Categories=CategorySet(definition.read("categories")))

    def ReInsert(self, definition, binding, group):
        require(is_a(group, "GroupTypeId"), "expected a ForgeTypeId")
        definition.write("categories", tuple(binding.categories))
        return True

    def Insert(self, definition, binding, group):
        require(is_a(group, "GroupTypeId"), "expected a ForgeTypeId")
        require(os.path.isfile(definition.file), "the shared parameter file is gone")
        self.doc.editing(None)
        if SharedParameterElement.Lookup(self.doc, definition.GUID):
            return False
        shared = SharedParameterElement(self.doc, definition.name)
        shared.user_modifiable = definition.UserModifiable
        shared.write("categories", tuple(binding.categories))
        self.doc.values[definition.GUID] = shared.Id
        return True


class Category(Strict):
    AllowsBoundParameters = True

    @staticmethod
    def GetCategory(doc, built_in):
        require(is_a(built_in, "BuiltInCategory"), "expected a BuiltInCategory")
        return Category().having(built_in=built_in)


class CategorySet(list):
    def Insert(self, category):
        self.append(category.built_in)

    def Contains(self, category):
        return category.built_in in self


class Rebar(Element):
    category = E.BuiltInCategory.OST_Rebar
    host = NO_ID

    def GetHostId(self):
        return self.host

    def SetUnobscuredInView(self, view, unobscured):
        self.write(("unobscured", view.Id), unobscured)


class RebarInSystem(Rebar):
    pass


class FabricSheet(Element):
    pass


class RebarBarType(Element):
    pass


class RevitLinkInstance(Element):
    def GetLinkDocument(self):
        return self.linked

    def GetTotalTransform(self):
        return self.transform


class LoadCombination(Element):
    Type, State = E.LoadCombinationType.Combination, E.LoadCombinationState.Ultimate

    def GetComponents(self):
        return [Strict().having(LoadCaseOrCombinationId=of.Id, Factor=factor) for factor, of in self.terms]


class RebarCoverType(Element):
    pass


class Material(Element):
    StructuralAssetId = NO_ID


class PropertySetElement(Element):
    pass


class FillPatternElement(Element):
    pass


class SketchPlane(Element):
    pass


class LoadCase(Element):
    pass


class LoadBase(Element):
    IsReaction = IsHosted = IsProjected = False
    HostElementId = WorkPlaneId = NO_ID
    OrientTo = E.LoadOrientTo.Project


class PointLoad(LoadBase):
    category = E.BuiltInCategory.OST_PointLoads


class LineLoad(LoadBase):
    category = E.BuiltInCategory.OST_LineLoads


class AreaLoad(LoadBase):
    category = E.BuiltInCategory.OST_AreaLoads


class AnalyticalModel(Element):
    """Until 2022."""

    def GetElementId(self):
        return self.physical


class AnalyticalPanel(Element):
    """From 2023. From 2024 it may stand for `more` elements than one."""

    more = []


class AnalyticalToPhysicalAssociationManager(Strict):
    @staticmethod
    def GetAnalyticalToPhysicalAssociationManager(doc):
        def one(analytical):
            require(not doc.elements[analytical].more, "the association has several elements")
            return doc.elements[analytical].physical

        def every(analytical):
            return [doc.elements[analytical].physical] + doc.elements[analytical].more

        manager = Strict().having(GetAssociatedElementId=one)
        return manager.having(GetAssociatedElementIds=every) if Running.year >= 2024 else manager


def analytical_twin(element):
    return (AnalyticalModel if Running.year == 2022 else AnalyticalPanel)(element.doc).having(
        physical=element.Id
    )
