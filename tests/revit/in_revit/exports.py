"""What is exported, and how it is compared with the model. Each public function takes the bench."""

from __future__ import division, unicode_literals

import json

from tests.revit.in_revit import elements, views
from tests.revit.in_revit.basics import E, ElementId, RevitError, Strict, xyz
from tests.revit.in_revit.user import (
    ALSO_SOUND,
    BARS,
    CHECKED,
    CUBIC_METRE,
    FAILING,
    PAD,
    SLAB,
    SOUND,
    User,
    read_text,
    section,
)

CASES = E.BuiltInCategory


def a_floor_whose_shaft_the_export_dropped_gets_no_pass(bench):
    user = User(bench)
    user.element(SLAB).built_in["HOST_VOLUME_COMPUTED"] = (9 - 0.8 * 1.2 * 0.25) * CUBIC_METRE
    assert "Dekke (201) has 9.000 m\u00b3, against 8.760 m\u00b3 in Revit" in user.check().html
    assert (user.value(SLAB), user.value(FAILING)) == ("Review", "Fail")
    (bars,) = user.side_file()["bars"]
    assert (bars["tag"], bars["nominal_diameter_mm"], bars["host"]) == ("301", 16, "401")


def a_bearing_wall_that_the_export_left_out_is_not_checked(bench):
    user = User(bench)
    walls = [elements.Element(user.doc, "Vegg").having(category=CASES.OST_Walls) for _ in range(2)]
    for bearing, wall in enumerate(walls):
        wall.built_in.update(WALL_STRUCTURAL_SIGNIFICANT=bearing, HOST_VOLUME_COMPUTED=3 * CUBIC_METRE)
        wall.box = Strict().having(Min=xyz((0, 0, 3250)), Max=xyz((5000, 200, 6250)))
    assert "<h3>Missing from the export, and not checked (1)" in user.check().html
    assert [user.value(each.Id.key) for each in walls] == ["", "Not checked"]
    assert user.value(SOUND) == "Review"


def a_structural_link_is_joined_where_it_lies(bench):
    for year in (2022, 2026):
        user = User(bench, year)
        link = user.add_link("Mast.rvt", origin=(20000, 0, 0), x_axis=(0, 1, 0))
        user.add_link("Furniture.rvt", category="OST_Furniture")
        user.answer = "Check it with this model"
        screen = user.press("Check")
        assert len(screen.alerts) == 1 and "Mast.rvt holds structure" in screen.alerts[0], screen.alerts
        assert "Mast" in section(screen, "Issues") and "matched to no element" not in screen.html
        # The link's failing column has the id of a sound one here, and stands 1 m along the link's x.
        assert user.statuses() == CHECKED, user.statuses()
        results = json.loads(read_text(user.file(".results.json")))
        (mast,) = [each["guid"] for each in results["elements"] if each.get("part")]
        assert [each["location"][:2] for each in results["results"] if each["element"] == mast] == [
            [20000, 1000]
        ]
        assert not user.press("Show").alerts
        link.linked.elements[ElementId(SOUND)].box.having(Max=xyz((1150, 150, 3500)))
        assert "out of date" in user.press("Show").alerts[0]


def a_link_that_cannot_be_joined_is_named_until_it_is_left_out(bench):
    user = User(bench)
    user.add_link("Unloaded.rvt").having(linked=None)
    user.add_link("Mirrored.rvt").transform.having(HasReflection=True)
    user.add_link("Broken.rvt").linked.having(ifc=RevitError("no licence"))
    html = user.press("Check").html
    for words in (
        "Unloaded.rvt is not loaded",
        "Mirrored.rvt is mirrored",
        "Broken.rvt could not be exported",
    ):
        assert words in html, words
    assert user.value(SOUND) == "Review"
    user.answer = "Leave it out"
    assert len(user.press("Check").alerts) == 3
    assert "Unloaded.rvt is left out by choice" in user.check().html and user.statuses() == CHECKED


def load_combinations_are_multiplied_out(bench):
    user = User(bench)
    dead, live, snow = [
        elements.LoadCase(user.doc, name).having(
            SubcategoryId=ElementId(getattr(CASES, "OST_LoadCases" + name))
        )
        for name in ("Dead", "Live", "Snow")
    ]
    either = elements.LoadCombination(user.doc, "Either").having(terms=[(1.0, live), (0.5, snow)])
    either.having(Type=E.LoadCombinationType.Envelope, State=E.LoadCombinationState.Serviceability)
    elements.LoadCombination(user.doc, "ULS").having(terms=[(1.4, dead), (1.6, either)])
    assert "which are used too: ULS." in user.check().html
    assert [(each["limit_state"], each["factors"]) for each in user.side_file()["combinations"]] == [
        ("serviceability", {"Live": 1.0}),
        ("serviceability", {"Snow": 0.5}),
        ("ultimate", {"Dead": 1.4, "Live": 1.6}),
        ("ultimate", {"Dead": 1.4, "Snow": 0.8}),
    ]


def a_load_with_several_hosts_goes_by_its_position(bench):
    user = User(bench)
    load = user.add_area_load("G", CASES.OST_LoadCasesDead, 2.0)
    user.doc.GetElement(load.HostElementId).having(more=[ElementId(PAD)])
    user.check()
    (entry,) = user.side_file()["loads"]
    assert entry["host"] is None and "problem" not in entry and user.value(SOUND) == "Pass"


def a_view_chooses_the_phase(bench):
    user = User(bench)
    view = views.View3D(user.doc, "Ferrocheck export")
    view.built_in["VIEW_PHASE"] = ElementId(1)
    later = elements.Element(user.doc).having(category=CASES.OST_StructuralColumns, created_in=2)
    user.element(SOUND).having(DemolishedPhaseId=ElementId(2))
    assert "Missing" not in user.check().html
    assert user.statuses() == CHECKED and user.value(later.Id.key) == ""
    options = user.doc.export_options
    assert options.FilterViewId == view.Id and options.added["IncludeSteelElements"] == "true"


def a_selection_is_reported_alone_and_changes_nothing(bench):
    user = User(bench)
    user.share_work()
    user.element(ALSO_SOUND).having(GroupId=ElementId(77))
    user.uidoc.selected, before = [PAD, 77], user.doc.state()
    screen = user.press("CheckSelection")
    rows = section(screen, "Selected elements")
    assert 0 < rows.index("[]={}".format(BARS)) < rows.index("[]={}".format(ALSO_SOUND))
    assert "Slenderness: Pass 0." in rows and "[]={}".format(FAILING) not in screen.html
    assert "[]={}".format(BARS) in section(screen, "Issues")
    assert user.doc.state() == before and not user.doc.borrowed and not screen.alerts
    assert "no report yet" in user.press("Report").alerts[0]
