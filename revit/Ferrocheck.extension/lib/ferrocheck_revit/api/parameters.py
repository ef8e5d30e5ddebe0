"""The shared parameters that hold a verdict. All are text, which may vary between group instances."""

from __future__ import unicode_literals

import os
import tempfile
from collections import namedtuple

from Autodesk.Revit import DB
from System import Guid

from ferrocheck_revit.api.common import CATEGORIES
from ferrocheck_revit.api.worksharing import borrow
from ferrocheck_revit.model_data import RevitMember
from ferrocheck_revit.problem import Problem
from ferrocheck_revit.verdicts import Verdict, order_of

# Users' schedules, tags and filters depend on these names and GUIDs: never change them or their order.
Fields = namedtuple("Fields", "status utilisation message stamp checks order")
NAMES = Fields(*["Ferrocheck_" + each.capitalize() for each in Fields._fields])
GUIDS = Fields(*[Guid("5b0f6c1e-8d47-4a39-9c52-7e1a3f64d20{}".format(n + 1)) for n in range(len(NAMES))])


def read_verdicts(doc, members):
    # type: (DB.Document, list[RevitMember]) -> dict[RevitMember, Verdict]
    """Return what each member's parameters say."""
    return {member: Verdict(*_texts_in(doc, member)[:-1]) for member in members}


class ParameterEdit(object):
    """A change of verdicts. It is made before the transaction, since borrowing must come first."""

    def __init__(self, doc, verdicts):
        # type: (DB.Document, dict[RevitMember, Verdict]) -> None
        self.doc = doc
        changed = [member for member in verdicts if _texts_of(verdicts[member]) != _texts_in(doc, member)]
        self.locked = borrow(doc, changed)
        self.changes = {member: verdicts[member] for member in changed if member not in self.locked}

    def apply(self):
        # type: () -> None
        """Write the verdicts, within a transaction. Members that cannot take them go into `locked`."""
        if self.changes:
            bind(self.doc)
        may_vary = not self.changes or all(_let_vary(self.doc, guid) for guid in GUIDS)
        for member, verdict in self.changes.items():
            grouped = self.doc.GetElement(member.unique_id).GroupId != DB.ElementId.InvalidElementId
            parameters = _parameters(self.doc, member)
            if grouped and not may_vary:
                self.locked[member] = "it is locked in a group"
            elif any(each is None or each.IsReadOnly for each in parameters):
                self.locked[member] = "it is locked in a group" if grouped else "it takes no parameters"
            elif not all(_set(each, text) for each, text in zip(parameters, _texts_of(verdict))):
                raise Problem("Revit refused a value for {}, so the model is as it was.".format(member.label))


def parameter_ids(doc):
    # type: (DB.Document) -> Fields
    """Return the element id of each parameter."""
    return Fields(*[DB.SharedParameterElement.Lookup(doc, guid).Id for guid in GUIDS])


def _texts_of(verdict):
    # type: (Verdict) -> list[str]
    return list(verdict) + [order_of(verdict)]


def _texts_in(doc, member):
    # type: (DB.Document, RevitMember) -> list[str]
    return [(each.AsString() or "") if each else "" for each in _parameters(doc, member)]


def _parameters(doc, member):
    # type: (DB.Document, RevitMember) -> list[DB.Parameter]
    element = doc.GetElement(member.unique_id)
    return [element.get_Parameter(guid) for guid in GUIDS]


def _set(parameter, text):
    # type: (DB.Parameter, str) -> bool
    """Return True if the parameter has the text, or takes it now."""
    return (parameter.AsString() or "") == text or parameter.Set(text)


def _is_bound(doc, guid):
    # type: (DB.Document, Guid) -> bool
    parameter = DB.SharedParameterElement.Lookup(doc, guid)
    return parameter is not None and doc.ParameterBindings.Contains(parameter.GetDefinition())


def _let_vary(doc, guid):
    # type: (DB.Document, Guid) -> bool
    """Let a parameter vary between the instances of a group, and return True if Revit allows it."""
    try:
        definition = DB.SharedParameterElement.Lookup(doc, guid).GetDefinition()
        if not definition.VariesAcrossGroups:
            definition.SetAllowVaryBetweenGroups(doc, True)
    except Exception:
        return False
    return True


def bind(doc):
    # type: (DB.Document) -> None
    """Add the parameters that the model lacks, and give those of an earlier release every category."""
    unbound = [(name, guid) for name, guid in zip(NAMES, GUIDS) if not _is_bound(doc, guid)]
    widened = [_widen(doc, guid) for guid in GUIDS if _is_bound(doc, guid)]
    if unbound:
        _add(doc, unbound)
    if unbound or any(widened):
        doc.Regenerate()


def _widen(doc, guid):
    # type: (DB.Document, Guid) -> bool
    """Bind a parameter to the categories that it lacks, and return True if there were any."""
    definition = DB.SharedParameterElement.Lookup(doc, guid).GetDefinition()
    binding = doc.ParameterBindings.get_Item(definition)
    assert isinstance(binding, DB.ElementBinding)
    categories = binding.Categories
    lacking = [each for each in _categories(doc) if not categories.Contains(each)]
    for category in lacking:
        categories.Insert(category)
    if lacking:
        wider = doc.Application.Create.NewInstanceBinding(categories)
        doc.ParameterBindings.ReInsert(definition, wider, DB.GroupTypeId.Data)
    return bool(lacking)


def _add(doc, unbound):
    # type: (DB.Document, list[tuple[str, Guid]]) -> None
    """Add parameters. They come only from a shared parameter file, so an empty one replaces the user's."""
    application = doc.Application
    users_file = application.SharedParametersFilename
    handle, our_file = tempfile.mkstemp(".txt")
    os.close(handle)
    try:
        application.SharedParametersFilename = our_file
        group = application.OpenSharedParameterFile().Groups.Create("Ferrocheck")
        for name, guid in unbound:
            options = DB.ExternalDefinitionCreationOptions(name, DB.SpecTypeId.String.Text)
            options.GUID = guid
            options.UserModifiable = False  # nobody can type a pass
            definition = group.Definitions.Create(options)
            if not doc.ParameterBindings.Insert(definition, _binding(doc), DB.GroupTypeId.Data):
                raise Problem("Revit refused to add the parameter {}.".format(name))
    finally:
        application.SharedParametersFilename = users_file or ""
        os.remove(our_file)


def _categories(doc):
    # type: (DB.Document) -> list[DB.Category]
    found = [DB.Category.GetCategory(doc, built_in) for built_in, _ in CATEGORIES]
    return [category for category in found if category and category.AllowsBoundParameters]


def _binding(doc):
    # type: (DB.Document) -> DB.InstanceBinding
    categories = doc.Application.Create.NewCategorySet()
    for category in _categories(doc):
        categories.Insert(category)
    return doc.Application.Create.NewInstanceBinding(categories)
