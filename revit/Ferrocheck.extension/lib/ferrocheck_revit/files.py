"""The paths of a model's exports, settings and reports, and the reading and writing of text files."""

from __future__ import unicode_literals

import io
import json
import os
import re

from ferrocheck_revit.problem import Problem


def as_json(value):
    # type: (object) -> str
    """Return a value as JSON text with sorted keys."""
    # IronPython 2.7's ASCII encoder fails on letters such as those of Norwegian and German.
    return "" + json.dumps(value, ensure_ascii=False, sort_keys=True)


def plain_name(name):
    # type: (str) -> str
    """Return a name without the signs that Windows refuses in a file's name, or Revit in a view's."""
    return re.sub(r'[\\/:*?"<>|{}\[\];`~]+', "_", name)


class Files(object):
    """The paths of one model's files. A team shares the inputs, and each `user` has a folder for the rest."""

    def __init__(self, folder, stem, user=""):
        # type: (str, str, str) -> None
        self.shared_folder, self._stem, self._in_a_team = folder, stem, bool(user)
        # Windows drops dots and spaces from the end of a folder's name.
        self.folder = os.path.join(folder, plain_name(user).rstrip(". ") or "_") if user else folder
        shared, own = os.path.join(folder, stem), os.path.join(self.folder, stem)
        self.settings = shared + ".toml"
        self.shared_settings = os.path.join(folder, "ferrocheck.toml")
        self.forces = shared + ".forces.xlsx"
        self.questions = shared + ".inputs.xlsx"
        self.link_choices = shared + ".links.json"
        self.ifc = own + ".ifc"
        self.side_file = own + ".revit.json"
        self.results = own + ".results.json"
        self.stamp = own + ".stamp.txt"
        self.page = own + ".report.html"
        self.workbook = own + ".issues.xlsx"
        self.checked_ifc = own + ".checked.ifc"

    def of_link(self, tag):
        # type: (str) -> Files
        """Return the files of the link with this element id."""
        return Files(self.folder, "{}.link-{}".format(self._stem, tag))

    def stamps(self):
        # type: () -> list[str]
        """Return the stamp of this user's latest check, then those of their colleagues, the newest first."""
        team = os.listdir(self.shared_folder) if self._in_a_team and os.path.isdir(self.shared_folder) else []
        paths = [os.path.join(self.shared_folder, each, os.path.basename(self.stamp)) for each in team]
        found = [path for path in paths or [self.stamp] if os.path.isfile(path)]
        found.sort(key=lambda path: (path != self.stamp, -os.path.getmtime(path)))
        return [read_text(path) for path in found]

    def settings_in_use(self):
        # type: () -> str | None
        """Return the path of the model's own settings, or else of the shared ones, or None."""
        return next((path for path in (self.settings, self.shared_settings) if os.path.isfile(path)), None)

    def inputs(self):
        # type: () -> list[bytes]
        """Return the content of the settings and of the tables, where they exist."""
        contents = []
        for path in (self.settings_in_use() or "", self.forces, self.questions):
            if os.path.isfile(path):
                with io.open(path, "rb") as stream:
                    contents.append(stream.read())
        return contents

    def make_folder(self):
        # type: () -> None
        """Make the folder, unless it exists."""
        if not os.path.isdir(self.folder):
            os.makedirs(self.folder)


def files_of(model_path, user=""):
    # type: (str, str) -> Files
    """Return a model's files: beside it, or in the user's folder if it is in the cloud or on Revit Server."""
    stem = re.sub(r"(?i)\.rvt$", "", re.split(r"[\\/]", model_path)[-1])
    if "://" in model_path:
        home = os.path.join(os.path.expanduser("~"), "Ferrocheck")
        return Files(os.path.join(home, plain_name(model_path.split("://", 1)[1])), plain_name(stem))
    beside = os.path.dirname(model_path)
    if not beside:
        raise Problem("Save the model first: its settings and reports are kept beside it.")
    if not os.path.isdir(beside):
        raise Problem("The folder {}, which holds the model's settings, cannot be reached.".format(beside))
    return Files(os.path.join(beside, stem + ".ferrocheck"), stem, user)


def remove(path):
    # type: (str) -> None
    """Remove a file, if it exists."""
    if os.path.exists(path):
        os.remove(path)


def read_text(path):
    # type: (str) -> str
    """Return the text of a UTF-8 file, without any byte-order mark."""
    with io.open(path, encoding="utf-8-sig") as stream:
        return stream.read()


def write_text(path, text):
    # type: (str, str) -> None
    """Write a text as UTF-8."""
    with io.open(path, "w", encoding="utf-8") as stream:
        stream.write(text)
