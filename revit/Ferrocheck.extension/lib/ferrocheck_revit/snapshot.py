"""Reads the model as it is when a button is pressed, and exports it for the checker."""

from __future__ import unicode_literals

import os

from ferrocheck_revit.api.content import read_content
from ferrocheck_revit.api.model import RevitModel
from ferrocheck_revit.api.system import is_locked
from ferrocheck_revit.files import Files, as_json, remove, write_text
from ferrocheck_revit.links import read_links
from ferrocheck_revit.model_data import RevitLink
from ferrocheck_revit.problem import Problem, text_of
from ferrocheck_revit.side_file import link_entry, side_file
from ferrocheck_revit.verdicts import run_stamp, stamp_of


class ModelSnapshot(object):
    """The content and the links of the model, with the stamp that a current verdict has."""

    def __init__(self, model, files):
        # type: (RevitModel, Files) -> None
        self.model = model
        self.files = files
        self.content = read_content(model.doc)
        self.members = self.content.members
        self.links = read_links(model, files)
        self._model_stamp = stamp_of(self.content, self.links, files.inputs())
        checks_of_it = [each for each in files.stamps() if each.startswith(self._model_stamp)]
        # What a current result bears. No element bears the model's stamp alone.
        self.stamp = checks_of_it[0] if checks_of_it else self._model_stamp

    def record(self, results):
        # type: (dict) -> None
        """Take the stamp of a new check, and store it beside the results."""
        self.stamp = run_stamp(self._model_stamp, results)
        write_text(self.files.stamp, self.stamp)

    def require_unlocked(self, with_reports):
        # type: (bool) -> None
        """Raise a `Problem` if another program holds a file that the export or the check will write."""
        exports = [self.files] + [self.files.of_link(link.tag) for link in self.links if link.content]
        paths = [self.files.results] + [path for each in exports for path in (each.ifc, each.side_file)]
        if with_reports:
            paths += [self.files.workbook, self.files.page] + [each.checked_ifc for each in exports]
        locked = [path for path in paths if is_locked(path)]
        if locked:
            advice = "Close these files in Excel or wherever they are open, and try again.\n\n"
            raise Problem(advice + "\n".join(locked))

    def export(self):
        # type: () -> None
        """Write the IFC file and the side file of the model, and of each link that is joined."""
        self.files.make_folder()
        # An export must never lie beside the side file of an earlier one.
        for path in (self.files.ifc, self.files.side_file):
            remove(path)
        self.model.export(self.files.ifc)
        content = side_file(self.model.program, self.content)
        content["links"] = [self._export_link(link) for link in self.links]
        write_text(self.files.side_file, as_json(content))

    def _export_link(self, link):
        # type: (RevitLink) -> dict
        """Export a link if it is joined, and return its entry in the side file, which names any failure."""
        files = self.files.of_link(link.tag)
        if link.content:
            remove(files.ifc)
            try:
                self.model.export_link(link, files.ifc)
            except Exception as error:
                return dict(link_entry(link, ""), problem="could not be exported ({})".format(text_of(error)))
            write_text(files.side_file, as_json(side_file(self.model.program, link.content)))
        return link_entry(link, os.path.basename(files.ifc) if link.content else "")
