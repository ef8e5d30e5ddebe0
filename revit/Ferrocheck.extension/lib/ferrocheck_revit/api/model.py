"""The open document: its transactions, export, selection and windows."""

from __future__ import unicode_literals

import os
from contextlib import contextmanager

from Autodesk.Revit import DB, UI

from ferrocheck_revit.api.common import export_view, id_list, ids_of
from ferrocheck_revit.api.content import linked_document
from ferrocheck_revit.api.versions import exporting_link
from ferrocheck_revit.model_data import RevitLink, RevitMember
from ferrocheck_revit.problem import Problem, text_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator  # novermin

_EXPORT_OPTIONS = (
    ("SitePlacement", "Internal"),  # the axes in which the side file gives the loads
    ("ExportMaterialPsets", "true"),
    ("ExportIFCCommonPropertySets", "true"),
    ("ExportBarsInUniformSetsAsSeparateIFCEntities", "false"),
    ("IncludeSteelElements", "true"),  # studs and plates that are drawn as steel connections
    ("StoreIFCGUID", "false"),
)


class RevitModel(object):
    """The project that is open in Revit."""

    def __init__(self, uidoc):
        # type: (UI.UIDocument | None) -> None
        if uidoc is None or uidoc.Document.IsFamilyDocument:
            raise Problem("Open a project first.")
        self.uidoc = uidoc
        self.doc = uidoc.Document
        self.program = "Revit " + self.doc.Application.VersionNumber
        self.read_only = self.doc.IsReadOnly
        # The name under which this user's exports and reports are kept apart from their colleagues'.
        self.user = self.doc.Application.Username if self.doc.IsWorkshared else ""

    @property
    def path(self):
        # type: () -> str
        """Return the model's path: that of the central model, so that a team shares its settings."""
        if self.doc.IsWorkshared and not self.doc.IsDetached and not self.doc.IsModelInCloud:
            central = self.doc.GetWorksharingCentralModelPath()
            if central:
                return DB.ModelPathUtils.ConvertModelPathToUserVisiblePath(central)
        return self.doc.PathName

    @contextmanager
    def changing(self, name):
        # type: (str) -> Iterator[None]
        """Make the block's changes one step of Undo: all of them, or none."""
        with self._transaction(name) as transaction:
            yield
            if transaction.Commit() != DB.TransactionStatus.Committed:
                raise Problem("Revit refused the change, so the model is as it was.")

    @contextmanager
    def trying(self, name):
        # type: (str) -> Iterator[None]
        """Roll back whatever the block commits."""
        group = DB.TransactionGroup(self.doc, name)
        group.Start()
        try:
            yield
        finally:
            group.RollBack()

    def export(self, path):
        # type: (str) -> None
        """Export the model as IFC2x3, in a transaction that is rolled back."""
        with self._transaction("Ferrocheck: export"):
            _export(self.doc, path)

    def export_link(self, link, path):
        # type: (RevitLink, str) -> None
        """Export a linked model in its own axes."""
        linked = linked_document(self.doc, link)
        with exporting_link(linked):
            _export(linked, path)

    def selected_tags(self):
        # type: () -> set[str]
        """Return the ids of the selected elements."""
        selected = list(self.uidoc.Selection.GetElementIds())  # type: list[DB.ElementId]
        return {each.ToString() for each in selected}

    def select(self, members):
        # type: (list[RevitMember]) -> None
        """Select the members in Revit."""
        self.uidoc.Selection.SetElementIds(id_list(ids_of(self.doc, members)))

    def open_views(self, views):
        # type: (list[DB.View]) -> None
        """Open the views, and leave the last one active."""
        for view in views:
            self.uidoc.ActiveView = view

    @contextmanager
    def _transaction(self, name):
        # type: (str) -> Iterator[DB.Transaction]
        """Yield a transaction, which is rolled back unless the block commits it."""
        if self.read_only:
            raise Problem("The model is read-only just now, so Revit can neither export nor change it.")
        transaction = DB.Transaction(self.doc, name)
        transaction.Start()
        try:
            # Else Commit may return before the user has answered one of Revit's warnings.
            failures = transaction.GetFailureHandlingOptions()
            transaction.SetFailureHandlingOptions(failures.SetForcedModalHandling(True))
            yield transaction
        finally:
            if not transaction.HasEnded():
                transaction.RollBack()


def _export(doc, path):
    # type: (DB.Document, str) -> None
    options, view = DB.IFCExportOptions(), export_view(doc)
    # Only in IFC2x3 does Revit write a bar's nominal diameter.
    options.FileVersion = DB.IFCVersion.IFC2x3CV2
    options.WallAndColumnSplitting = False
    options.ExportBaseQuantities = False
    options.SpaceBoundaryLevel = 0
    if view:
        options.FilterViewId = view.Id
    for name, value in _EXPORT_OPTIONS:
        options.AddOption(name, value)
    try:
        exported = doc.Export(os.path.dirname(path), os.path.basename(path), options)
    except Exception as error:
        raise Problem("Revit's IFC export failed: " + text_of(error))
    if not exported:
        raise Problem("Revit's IFC export failed, or was cancelled.")
    if not os.path.isfile(path):
        raise Problem("Revit's IFC export wrote no file.")
