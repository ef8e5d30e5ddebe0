"""The calls that differ between Revit 2022 and 2026."""

from __future__ import unicode_literals

from contextlib import contextmanager

import clr
from Autodesk.Revit import DB
from Autodesk.Revit.DB import Structure

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator  # novermin


def _is_2022(doc):
    # type: (DB.Document) -> bool
    return int(doc.Application.VersionNumber) <= 2022


def equals_rule(doc, parameter, text):
    # type: (DB.Document, DB.ElementId, str) -> DB.FilterRule
    """Return the filter rule that a parameter equals a text."""
    if _is_2022(doc):
        return DB.ParameterFilterRuleFactory.CreateEqualsRule(parameter, text, True)
    return DB.ParameterFilterRuleFactory.CreateEqualsRule(parameter, text)


def physical_element(doc, analytical):
    # type: (DB.Document, DB.ElementId) -> DB.ElementId
    """Return the id of the element that an analytical one stands for.

    It is the invalid id if there is none, or if there are several: a load then goes by its position.
    """
    if _is_2022(doc):
        model = doc.GetElement(analytical)
        if isinstance(model, Structure.AnalyticalModel):
            return model.GetElementId()
        return DB.ElementId.InvalidElementId
    managers = Structure.AnalyticalToPhysicalAssociationManager
    manager = managers.GetAnalyticalToPhysicalAssociationManager(doc)
    if not manager:
        return DB.ElementId.InvalidElementId
    if not hasattr(manager, "GetAssociatedElementIds"):  # Revit 2023
        return manager.GetAssociatedElementId(analytical)
    hosts = list(manager.GetAssociatedElementIds(analytical))  # type: list[DB.ElementId]
    return hosts[0] if len(hosts) == 1 else DB.ElementId.InvalidElementId


@contextmanager
def exporting_link(doc):
    # type: (DB.Document) -> Iterator[None]
    """Let the block export a linked model, which takes no transaction. Newer releases need a scope for it."""
    clr.AddReference("RevitAPIIFC")
    from Autodesk.Revit.DB import IFC  # type: ignore[attr-defined]

    scope = IFC.IFCLinkDocumentExportScope(doc) if hasattr(IFC, "IFCLinkDocumentExportScope") else None
    try:
        yield
    finally:
        if scope:
            scope.Dispose()
