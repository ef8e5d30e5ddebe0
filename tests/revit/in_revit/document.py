"""The stand-in's document: transactions, worksharing and the IFC export."""

from __future__ import unicode_literals

import os
import shutil

from tests.revit.in_revit.basics import TEXT, E, ElementId, RevitError, Running, Strict, collection, require
from tests.revit.in_revit.elements import BindingMap, CategorySet, SharedParameterElement

_BOOLEAN = ("true", "false")
_KNOWN_OPTIONS = {
    "SitePlacement": ("Shared", "Site", "Project", "Internal"),
    "ExportMaterialPsets": _BOOLEAN,
    "ExportIFCCommonPropertySets": _BOOLEAN,
    "ExportBarsInUniformSetsAsSeparateIFCEntities": _BOOLEAN,
    "IncludeSteelElements": _BOOLEAN,
    "StoreIFCGUID": _BOOLEAN,
}


class Application(Strict):
    Username = "first:user"
    SharedParametersFilename = "the office's own.txt"
    VersionNumber = property(lambda self: "{}".format(Running.year))
    Create = Strict().having(
        NewCategorySet=CategorySet,
        NewInstanceBinding=lambda categories: Strict().having(categories=categories),
    )

    def OpenSharedParameterFile(self):
        path = self.SharedParametersFilename
        if not os.path.isfile(path):
            return None
        group = Strict().having(Definitions=Strict().having(Create=lambda options: options.having(file=path)))
        return Strict().having(Groups=Strict().having(Create=lambda name: group))


class Document(Strict):
    IsFamilyDocument = IsReadOnly = IsWorkshared = IsDetached = IsModelInCloud = IsLinked = False
    in_export_scope = False

    def __init__(self, path):
        self.having(PathName=path, Application=Application(), ParameterBindings=BindingMap(self))
        self.elements, self.values, self.last_number = {}, {}, 9000
        self.transaction, self.failures, self.undo_list = None, [], []
        self.central, self.central_reachable = None, True
        self.owned_by_others, self.updated_in_central, self.borrowed = set(), set(), set()
        self.read_only_parameters, self.groups_may_vary, self.refuses_commits = set(), True, False
        self.ifc = self.export_options = None

    def new_number(self):
        self.last_number += 1
        return self.last_number

    def state(self):
        return dict(self.elements), dict(self.values)

    def restore(self, state):
        self.elements, self.values = dict(state[0]), dict(state[1])

    def undo(self):
        self.restore(self.undo_list.pop()[1])

    def editing(self, element):
        require(self.transaction, "modifying is forbidden: the document has no open transaction")
        if element and element.Id.key in self.owned_by_others | self.updated_in_central:
            self.failures.append("the element cannot be edited until its owner relinquishes it")

    def GetElement(self, which):
        if isinstance(which, ElementId):
            return self.elements.get(which)
        require(isinstance(which, TEXT), "no overload of GetElement takes this")
        return self.elements.get(ElementId(int(which[len("unique-") :])))

    def GetDefaultElementTypeId(self, group):
        return ElementId(group)

    def GetWorksharingCentralModelPath(self):
        require(self.IsWorkshared, "the model is not workshared")
        return Strict().having(path=self.central)

    def Regenerate(self):
        for element in self.elements.values():
            if isinstance(element, SharedParameterElement):
                element.write("regenerated", True)

    def Export(self, folder, name, options):
        """The IFC is one that the test made beforehand; an error or None makes the export fail."""
        if self.IsLinked:
            require(self.in_export_scope or Running.year < 2024, "a linked document cannot be modified")
        else:
            self.editing(None)
        require(os.path.isdir(folder), "the folder does not exist")
        self.values["left by the exporter"] = True
        self.export_options = options
        if isinstance(self.ifc, RevitError):
            raise self.ifc
        if self.ifc:
            shutil.copyfile(self.ifc, os.path.join(folder, name))
        return bool(self.ifc)


class IFCLinkDocumentExportScope(Strict):
    def __init__(self, doc):
        self.doc, doc.in_export_scope = doc, True

    def Dispose(self):
        self.doc.in_export_scope = False


class IFCExportOptions(Strict):
    FileVersion = FilterViewId = WallAndColumnSplitting = ExportBaseQuantities = SpaceBoundaryLevel = None

    def __init__(self):
        self.added = {}

    def AddOption(self, name, value):
        require(value in _KNOWN_OPTIONS.get(name, ()), "the exporter would ignore or refuse " + name)
        self.added[name] = value


class Transaction(Strict):
    def __init__(self, doc, name):
        self.doc, self.name = doc, name

    def Start(self):
        require(not self.doc.transaction and not self.doc.IsReadOnly, "no transaction can start")
        self.before, self.doc.transaction, self.doc.failures = self.doc.state(), self, []
        return E.TransactionStatus.Started

    def GetFailureHandlingOptions(self):
        return Strict().having(SetForcedModalHandling=lambda forced: Strict())

    def SetFailureHandlingOptions(self, options):
        require(isinstance(options, Strict), "expected FailureHandlingOptions")

    def HasEnded(self):
        return self.doc.transaction is not self

    def Commit(self):
        require(not self.HasEnded(), "the transaction has ended")
        if self.doc.failures or self.doc.refuses_commits:
            return self.RollBack()
        self.doc.transaction = None
        if self.doc.state() != self.before:
            self.doc.undo_list.append((self.name, self.before))
        return E.TransactionStatus.Committed

    def RollBack(self):
        require(not self.HasEnded(), "the transaction has ended")
        self.doc.restore(self.before)
        self.doc.transaction = None
        return E.TransactionStatus.RolledBack


class TransactionGroup(Strict):
    def __init__(self, doc, name):
        self.doc = doc

    def Start(self):
        require(not self.doc.transaction, "a transaction is open")
        self.steps = len(self.doc.undo_list)

    def RollBack(self):
        require(not self.doc.transaction, "a transaction is open")
        while len(self.doc.undo_list) > self.steps:
            self.doc.undo()


class FilteredElementCollector(Strict):
    def __init__(self, doc):
        self.found = sorted(doc.elements.values(), key=lambda each: each.Id.key)

    def OfCategory(self, category):
        return self.having(found=[each for each in self.found if each.category is category])

    def OfClass(self, revit_class):
        return self.having(found=[each for each in self.found if isinstance(each, revit_class)])

    def WhereElementIsNotElementType(self):
        return self.having(found=[each for each in self.found if not getattr(each, "is_type", False)])

    def ToElements(self):
        return self.found


class WorksharingUtils(object):
    @staticmethod
    def CheckoutElements(doc, ids):
        require(doc.IsWorkshared and not doc.transaction, "elements cannot be checked out now")
        require(doc.central_reachable, "the central model cannot be reached")
        granted = [each for each in collection(ids) if each.key not in doc.owned_by_others]
        doc.borrowed.update(each.key for each in granted)
        return granted

    @staticmethod
    def GetCheckoutStatus(doc, element_id):
        """From a local cache, which does not know what others have taken since."""
        statuses = E.CheckoutStatus
        return statuses.OwnedByCurrentUser if element_id.key in doc.borrowed else statuses.NotOwned

    @staticmethod
    def GetModelUpdatesStatus(doc, element_id):
        statuses = E.ModelUpdatesStatus
        behind = element_id.key in doc.updated_in_central
        return statuses.UpdatedInCentral if behind else statuses.CurrentWithCentral


class UIDocument(Strict):
    def __init__(self, doc):
        self.selected, self.opened = [], []
        selection = Strict().having(GetElementIds=lambda: [ElementId(each) for each in self.selected])
        self.having(Document=doc, Selection=selection.having(SetElementIds=self._select))

    def _select(self, ids):
        self.selected = sorted(each.key for each in collection(ids))

    def _activate(self, view):
        require(not self.Document.transaction, "the view cannot change during a transaction")
        self.opened.append(view)

    ActiveView = property(lambda self: None, _activate)


ExportUtils = Strict().having(GetExportId=lambda doc, element_id: doc.elements[element_id].export_guid)
ModelPathUtils = Strict().having(ConvertModelPathToUserVisiblePath=lambda model_path: model_path.path)
