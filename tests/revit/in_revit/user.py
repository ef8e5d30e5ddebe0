"""A user with the test model open: a 6 m square slab on four columns, and one set of bars."""

from __future__ import division, unicode_literals

import io
import json
import os
import tempfile

from tests.revit.in_revit import elements
from tests.revit.in_revit.basics import NO_ID, E, ElementId, Guid, Running, Strict, UnitTypeId, line, xyz
from tests.revit.in_revit.document import Document, UIDocument
from tests.revit.in_revit.host import HOST_APP, Screen

FAILING, WAIVED, SOUND, ALSO_SOUND, SLAB, BARS, PAD = 101, 102, 103, 104, 201, 301, 401
COLUMNS = {FAILING: (0, 0), WAIVED: (4000, 0), SOUND: (0, 4000), ALSO_SOUND: (4000, 4000)}
SLAB_CORNERS = [(-1000, -1000), (5000, -1000), (5000, 5000), (-1000, 5000)]
CHECKED = {FAILING: "Fail", WAIVED: "Accepted", SOUND: "Pass", ALSO_SOUND: "Pass", SLAB: "Pass", BARS: "Fail"}
TOP = 3250
CUBIC_METRE = 0.3048**-3
STEM = "Bygg \u00c5s \u0141\u00f3d\u017a [1] {2}"

SETTINGS = """
[defaults]
braced = true
steel = "B500B"
exposure = "XC1"
aggregate_mm = 16
column_steel_percent = 1.5
top_steel_percent = 1.0
dead_kN_m2 = 0.0
live_kN_m2 = 0.0

[[waivers]]
result = "slenderness:{}:1"
reason = "Shown by a non-linear analysis"
utilisation = 9
"""


def read_text(path):
    with io.open(path, encoding="utf-8") as stream:
        return stream.read()


def write_text(path, text):
    with io.open(path, "w", encoding="utf-8") as stream:
        stream.write("" + text)


def section(screen, heading):
    return screen.html.split("<h3>" + heading)[1].split("<h3>")[0]


class User(object):
    """`bench` names the installed extension, the prepared IFC files and the commands that may be run."""

    def __init__(self, bench, year=2026):
        Running.year, self.bench = year, bench
        self.home = tempfile.mkdtemp(dir=bench["folder"])
        self.folder = os.path.join(self.home, STEM + ".ferrocheck")
        os.mkdir(self.folder)
        write_text(self.file(".toml"), SETTINGS.format(bench["global_ids"]["{}".format(WAIVED)]))
        self.doc = Document(os.path.join(self.home, STEM + ".rvt"))
        self.uidoc = HOST_APP.uidoc = UIDocument(self.doc)
        self.exports("whole")
        self.runs(bench["remembering_checker"])
        self._furnish()

    def file(self, suffix):
        return os.path.join(self.folder, STEM + suffix)

    def own_file(self, suffix):
        """In a workshared model."""
        return os.path.join(self.folder, self.doc.Application.Username.replace(":", "_"), STEM + suffix)

    def side_file(self):
        return json.loads(read_text(self.file(".revit.json")))

    def exports(self, variant):
        self.doc.ifc = os.path.join(self.bench["folder"], variant + ".ifc")

    def runs(self, command):
        record = dict(self.bench["installed_record"], command=command)
        write_text(self.bench["record"], json.dumps(record, ensure_ascii=False))

    def press(self, button):
        screen = self.screen = Screen()
        screen.answer, screen.cancel_at = getattr(self, "answer", None), getattr(self, "cancel_at", None)
        path = os.path.join(self.bench["panel"], button + ".pushbutton", "script.py")
        exec(compile(read_text(path), path, "exec"), {})
        assert not self.doc.transaction and not screen.bars_open
        assert self.doc.Application.SharedParametersFilename == "the office's own.txt"
        assert not any("Traceback" in each for each in screen.alerts), screen.alerts
        return screen

    def check(self):
        screen = self.press("Check")
        assert not screen.alerts, screen.alerts
        return screen

    def element(self, number):
        return self.doc.elements[ElementId(number)]

    def value(self, number, name="Status"):
        found = [each for each in self.doc.elements.values() if each.read("name") == "Ferrocheck_" + name]
        return (self.element(number).read(found[0].Id) if found else None) or ""

    def statuses(self):
        return {number: self.value(number) for number in list(COLUMNS) + [SLAB, BARS]}

    def colour(self, number):
        return self.uidoc.opened[-1].colour_of(self.element(number))

    def share_work(self):
        self.doc.having(IsWorkshared=True, central=self.doc.PathName, PathName="local copy.rvt")

    def add_link(self, name, origin=(0, 0, 0), x_axis=(1, 0, 0), category="OST_StructuralColumns"):
        """The link's export is one column, which has the id of one of ours."""
        linked = Document(name).having(IsLinked=True, ifc=os.path.join(self.bench["folder"], "link.ifc"))
        column = elements.Element(linked, "Mast", SOUND).having(category=getattr(E.BuiltInCategory, category))
        column.box = Strict().having(Min=xyz((850, -150, 0)), Max=xyz((1150, 150, 3000)))
        feet = Strict().having(number=1.0)
        transform = Strict().having(Origin=xyz(origin), BasisX=xyz(x_axis, feet), BasisZ=xyz((0, 0, 1), feet))
        link = elements.RevitLinkInstance(self.doc).having(type_id=elements.Element(self.doc, name).Id)
        return link.having(linked=linked, transform=transform.having(HasReflection=False))

    def add_load(self, revit_class, case, category, **members):
        load_case = elements.LoadCase(self.doc, case).having(SubcategoryId=ElementId(category))
        return revit_class(self.doc).having(LoadCaseId=load_case.Id, LoadCaseName=case, **members)

    def add_area_load(self, case, category, kN_m2):
        corners = [(x, y, TOP) for x, y in SLAB_CORNERS]
        loop = [line(a, b) for a, b in zip(corners, corners[1:] + corners[:1])]
        force = xyz((0, 0, -kN_m2), UnitTypeId.KilonewtonsPerSquareMeter)
        host = elements.analytical_twin(self.element(SLAB)).Id
        load = self.add_load(elements.AreaLoad, case, category, GetLoops=lambda: [loop], NumRefPoints=1)
        return load.having(ForceVector1=force, IsHosted=True, HostElementId=host)

    def _furnish(self):
        doc, categories = self.doc, E.BuiltInCategory
        for name, solid in (("Kreuzschraffur", False), ("<Fl\u00e4chenf\u00fcllung>", True)):
            pattern = Strict().having(IsSolidFill=solid)
            elements.FillPatternElement(doc, name).having(GetFillPattern=lambda pattern=pattern: pattern)
        asset = Strict().having(StructuralAssetClass=E.StructuralAssetClass.Concrete, Lightweight=False)
        self.asset = asset.having(ConcreteCompression=35 * 304800.0)
        properties = elements.PropertySetElement(doc).having(GetStructuralAsset=lambda: asset)
        concrete = elements.Material(doc, "Betong").having(StructuralAssetId=properties.Id).Id
        thin, thick = (elements.RebarCoverType(doc).having(CoverDistance=mm / 304.8).Id for mm in (25, 35))
        for number, (x, y) in COLUMNS.items():
            box = (x - 150, y - 150, 0), (x + 150, y + 150, 3000)
            column = self._member(elements.Element, number, "S\u00f8yle <b>", *box)
            column.built_in.update(HOST_VOLUME_COMPUTED=0.3 * 0.3 * 3 * CUBIC_METRE)
            column.category = categories.OST_StructuralColumns
            column.built_in.update(STRUCTURAL_MATERIAL_PARAM=concrete, CLEAR_COVER_OTHER=thick)
        floor_type = elements.Element(doc).having(category=categories.OST_Floors, is_type=True)
        floor_type.built_in.update(STRUCTURAL_MATERIAL_PARAM=concrete)
        slab = self._member(elements.Element, SLAB, "Dekke", (-1000, -1000, 3000), (5000, 5000, TOP))
        slab.having(category=categories.OST_Floors, type_id=floor_type.Id)
        slab.built_in.update(FLOOR_PARAM_IS_STRUCTURAL=1, STRUCTURAL_MATERIAL_PARAM=NO_ID)
        slab.built_in.update(
            CLEAR_COVER_TOP=thin, CLEAR_COVER_BOTTOM=thick, HOST_VOLUME_COMPUTED=9 * CUBIC_METRE
        )
        pad = self._member(elements.Element, PAD, "Pad", (8000, -1000, -900), (10000, 1000, 0))
        pad.having(category=categories.OST_StructuralFoundation)
        pad.built_in.update(HOST_VOLUME_COMPUTED=2 * 2 * 0.9 * CUBIC_METRE)
        self.bar_type = elements.RebarBarType(doc).having(BarNominalDiameter=16 / 304.8)
        bars = self._member(elements.Rebar, BARS, "\u00d816", (8092, -108, -808), (9908, 108, -100))
        bars.having(type_id=self.bar_type.Id, host=pad.Id)

    def _member(self, revit_class, number, name, low, high):
        member = revit_class(self.doc, name, number)
        member.box = Strict().having(Min=xyz(low), Max=xyz(high))
        member.export_guid = Guid(self.bench["guids"].get("{}".format(number), member.export_guid.key))
        return member


def user_after_check(bench, year=2026):
    user = User(bench, year)
    user.check()
    assert user.statuses() == CHECKED, user.statuses()
    return user
