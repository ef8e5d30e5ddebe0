"""Which linked models are part of the structure. The user is asked once, and the team shares the answer."""

from __future__ import unicode_literals

import json
import os

from ferrocheck_revit.api import screen
from ferrocheck_revit.api.content import linked_document, read_content, structural_links
from ferrocheck_revit.api.model import RevitModel
from ferrocheck_revit.files import Files, as_json, read_text, write_text
from ferrocheck_revit.model_data import RevitLink
from ferrocheck_revit.problem import Problem

JOIN, LEAVE_OUT = "Check it with this model", "Leave it out"

_QUESTION = (
    "The linked model {} {}. Is it part of this structure? "
    "Leave out a neighbouring building, or an architect's copy of the same members."
)


def ask_about_new_links(model, files):
    # type: (RevitModel, Files) -> None
    """Ask whether to join each link that has no answer yet. One that gets none is joined this time."""
    choices = _choices(files)
    new = {each.name: each.problem for each in structural_links(model.doc) if each.name not in choices}
    for name in sorted(new):
        answer = screen.choose(_QUESTION.format(name, new[name] or "holds structure"), [JOIN, LEAVE_OUT])
        if answer:
            choices[name] = answer == JOIN
            files.make_folder()
            write_text(files.link_choices, as_json(choices))


def read_links(model, files):
    # type: (RevitModel, Files) -> list[RevitLink]
    """Return the links that may hold structure, with the content of those that are joined."""
    choices, links = _choices(files), structural_links(model.doc)
    for link in links:
        link.left_out = choices.get(link.name) is False
        if not link.left_out and not link.problem:
            link.content = read_content(linked_document(model.doc, link))
    return links


def _choices(files):
    # type: (Files) -> dict[str, bool]
    if not os.path.isfile(files.link_choices):
        return {}
    try:
        return dict(json.loads(read_text(files.link_choices)))
    except (TypeError, ValueError):
        raise Problem("{} cannot be read. Delete it to be asked again.".format(files.link_choices))
