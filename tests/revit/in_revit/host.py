"""The stand-in for pyRevit, and the modules through which the extension imports it all."""

from __future__ import unicode_literals

import types

from tests.revit.in_revit import basics, document, dotnet, elements, views
from tests.revit.in_revit.basics import ElementId, Running, Strict, require

_STRUCTURE = """AnalyticalModel AnalyticalToPhysicalAssociationManager AreaLoad FabricSheet LineLoad
    LoadBase LoadCase LoadCombination LoadCombinationType LoadOrientTo PointLoad Rebar RebarBarType
    RebarCoverType RebarInSystem""".split()  # noqa: SIM905
_YEARS = {"AnalyticalModel": (2022,), "AnalyticalToPhysicalAssociationManager": (2023, 2024, 2025, 2026)}
_YEARS["IFCLinkDocumentExportScope"] = (2024, 2025, 2026)


class Screen(object):
    """What the user saw, and what they will answer."""

    current = None

    def __init__(self):
        self.alerts, self.stages, self.launched = [], [], []
        self.html, self.answer, self.cancel_at, self.bars_open = "", None, None, 0
        Screen.current = self


def alert(msg, title=None, sub_msg=None, expanded=None, options=None, warn_icon=True):
    screen = Screen.current
    screen.alerts.append("\n".join(each for each in (msg, sub_msg, expanded) if each))
    return screen.answer if screen.answer in (options or ()) else False


class ProgressBar(object):
    def __init__(self, title, indeterminate, cancellable):
        self.title, self.cancellable, self.cancelled = title, cancellable, False

    def __enter__(self):
        Screen.current.bars_open += 1
        return self

    def __exit__(self, kind, error, traceback):
        Screen.current.bars_open -= 1

    def update_progress(self, new_value, max_value=1):
        screen, shown = Screen.current, self.title.format()
        screen.stages.append(shown)
        if self.cancellable and screen.cancel_at and screen.cancel_at in shown:
            self.cancelled = True


class Output(object):
    def print_html(self, html):
        Screen.current.html += html

    def linkify(self, element_ids, title=None):
        require(all(isinstance(each, ElementId) for each in element_ids), "not ElementIds")
        query = "&".join("element[]=" + each.ToString() for each in element_ids)
        require(len(query) < 2000, "the URL is too long")
        return '<a href="{}">{}</a>'.format(query, title)


def _start(info):
    if info.RedirectStandardOutput:
        return dotnet.Process(info)
    require(info.UseShellExecute or info.target.endswith(".exe"), "not a valid application")
    Screen.current.launched.append((info.target, info.arguments))


class _Namespace(object):
    """Offers only what the running version has."""

    def __init__(self, members):
        self._members = members

    def __getattr__(self, name):
        if name not in self._members or Running.year not in _YEARS.get(name, [Running.year]):
            raise AttributeError(name)
        return self._members[name]


HOST_APP = Strict().having(uidoc=None)


def modules():
    api = dict(vars(basics.E))
    for module in (basics, elements, views, document):
        api.update(vars(module))
    structure = _Namespace({name: api.pop(name) for name in _STRUCTURE})
    scope = {"IFCLinkDocumentExportScope": api.pop("IFCLinkDocumentExportScope")}
    db = _Namespace(dict(api, Structure=structure))
    process = Strict().having(Start=_start)
    contents = {
        "Autodesk": {},
        "Autodesk.Revit": {"DB": db, "UI": _Namespace({})},
        "Autodesk.Revit.DB": {"Structure": structure, "IFC": _Namespace(scope)},
        "clr": {"AddReference": lambda name: require(name == "RevitAPIIFC", "no such assembly")},
        "System": {"Guid": basics.Guid},
        "System.Collections": {},
        "System.Collections.Generic": {"List": basics.List},
        "pyrevit": {
            "HOST_APP": HOST_APP,
            "forms": _Namespace({"alert": alert, "ProgressBar": ProgressBar}),
            "script": _Namespace({"get_output": Output}),
        },
        "pyrevit.framework": {
            "Diagnostics": _Namespace({"Process": process, "ProcessStartInfo": dotnet.ProcessStartInfo}),
            "Encoding": _Namespace({"UTF8": dotnet.UTF8}),
            "IO": dotnet.IO,
        },
    }
    made = {str(name): types.ModuleType(str(name)) for name in contents}
    for name, members in contents.items():
        vars(made[name]).update({str(key): value for key, value in members.items()}, __path__=[])
    return made
