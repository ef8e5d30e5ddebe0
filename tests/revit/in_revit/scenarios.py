"""The buttons, pressed as a user would. Each public function takes the bench."""

from __future__ import division, unicode_literals

import json
import os
import re

from tests.revit.in_revit import elements, views
from tests.revit.in_revit.basics import E, ElementId, Strict, UnitTypeId, line, xyz
from tests.revit.in_revit.host import HOST_APP
from tests.revit.in_revit.user import (
    ALSO_SOUND,
    BARS,
    CHECKED,
    FAILING,
    PAD,
    SLAB,
    SOUND,
    TOP,
    WAIVED,
    User,
    read_text,
    section,
    user_after_check,
    write_text,
)

RED, GREEN, BLUE, GREY = (205, 40, 40), (60, 160, 90), (60, 130, 210), (190, 190, 190)
CASES = E.BuiltInCategory


def _axial_forces(user):
    results = json.loads(read_text(user.file(".results.json")))["results"]
    lengths = {each["element"]: each for each in results if each["check"] == "slenderness"}
    ids = [user.bench["global_ids"]["{}".format(number)] for number in (SOUND, ALSO_SOUND)]
    return [lengths[each]["values"]["N_Ed"]["value"] for each in ids]


def check_with_the_installed_command(bench):
    user = User(bench)
    user.runs(bench["installed_record"]["command"])
    untouched = user.doc.state()
    screen = user.check()
    assert user.statuses() == CHECKED, user.statuses()
    assert float(user.value(FAILING, "Utilisation")) > 1 > float(user.value(SOUND, "Utilisation"))
    assert user.value(BARS, "Utilisation") == "2.00"  # the worse bar of the set: 64 mm over 32
    assert "\u00d816" in user.value(BARS, "Message")
    assert user.value(WAIVED, "Message").startswith("Accepted: Shown by a non-linear analysis. Slenderness")
    assert '<a href="element[]=101">S\u00f8yle &lt;b&gt;101' in section(screen, "Issues")
    assert "<b>" not in screen.html
    assert any(
        "Checking" in each or "Reading Bygg" in each or "Writing the r" in each for each in screen.stages
    )
    assert user.doc.export_options.added["SitePlacement"] == "Internal"
    assert "left by the exporter" not in user.doc.values
    assert [name for name, _ in user.doc.undo_list] == ["Ferrocheck: check model"]
    user.doc.undo()
    assert user.doc.state() == untouched


def every_button_in_every_version(bench):
    for year in range(2022, 2027):
        user = user_after_check(bench, year)
        assert not user.press("Show").alerts and not user.press("Show").alerts
        assert [user.colour(each) for each in (FAILING, WAIVED, SOUND, BARS)] == [RED, BLUE, GREEN, RED]
        schedule, view = user.uidoc.opened[:2]
        assert user.uidoc.opened[2:] == [schedule, view] and schedule.rows()[-1] == WAIVED
        assert sorted(schedule.rows()) == [FAILING, WAIVED, BARS, PAD]
        failing = [float(user.value(each, "Utilisation")) for each in schedule.rows()[:-1]]
        assert failing == sorted(failing, reverse=True)
        assert not user.press("Select").alerts and user.uidoc.selected == [FAILING, BARS, PAD]
        user.answer = "Workbook"
        screen = user.press("Report")
        assert screen.alerts == ["Open which report?"] and screen.launched == [
            (user.file(".issues.xlsx"), "")
        ]
        user.answer = "Settings, as text"
        assert user.press("Settings").launched == [("notepad.exe", '"{}"'.format(user.file(".toml")))]
        assert not user.press("Clear").alerts
        assert set(user.statuses().values()) == {""} and user.value(FAILING, "Message") == ""
        assert user.colour(SOUND) == GREY and schedule.rows() == []


def the_page_opens_too(bench):
    user = user_after_check(bench)
    assert not user.press("Report").launched
    user.answer = "Page"
    assert user.press("Report").launched == [(user.file(".report.html"), "")]


def a_second_check_writes_nothing_new(bench):
    user = User(bench)
    user.share_work()
    user.check()
    user.doc.borrowed = set()
    user.check()
    assert len(user.doc.undo_list) == 1 and not user.doc.borrowed


def loads_reach_the_gravity_analysis(bench):
    unloaded = _axial_forces(user_after_check(bench))
    for year in (2022, 2026):
        user = User(bench, year)
        user.add_area_load("P\u00e5f\u00f8rt", CASES.OST_LoadCasesDead, 2.0)
        user.add_area_load("Q", CASES.OST_LoadCasesDead, 50.0).having(IsReaction=True)
        force = xyz((0, 0, -10), UnitTypeId.KilonewtonsPerMeter)
        wall = user.add_load(elements.LineLoad, "V", CASES.OST_LoadCasesDead, IsUniform=True)
        wall.having(GetCurve=lambda: line((0, 2000, TOP), (4000, 2000, TOP)), ForceVector1=force)
        wall.having(ForceVector2=xyz((0, 0, 0)), MomentVector1=xyz((0, 0, 0)), MomentVector2=xyz((0, 0, 0)))
        tank = user.add_load(elements.PointLoad, "T", CASES.OST_LoadCasesLive, Point=xyz((2000, 2000, TOP)))
        tank.having(ForceVector=xyz((0, 0, -80), UnitTypeId.Kilonewtons), MomentVector=xyz((0, 0, 0)))
        user.check()
        # All three are symmetric, so each column takes a quarter; EN 1990 (6.10).
        added = (1.35 * (2.0 * 6 * 6 + 10 * 4) + 1.5 * 80) / 4
        for with_loads, without in zip(_axial_forces(user), unloaded):
            assert abs(with_loads - without - added) < 0.01 * added, (with_loads, without, added)
        side = json.loads(read_text(user.file(".revit.json")))
        assert [each["host"] for each in side["loads"]] == [None, None, "201"]
        assert [(each["cover_mm"], each["concrete_MPa"]) for each in side["elements"][:5]] == [(35, 35)] * 5
        assert side["elements"][4]["covers_mm"] == {"top": 25, "bottom": 35}
        assert user.value(SOUND) == "Pass"


def a_load_that_cannot_be_passed_on_lets_nothing_pass(bench):
    user = User(bench)
    user.add_area_load("L", CASES.OST_LoadCasesLive, 2.0).having(
        OrientTo=E.LoadOrientTo.HostLocalCoordinateSystem
    )
    user.add_area_load("M", CASES.OST_LoadCasesLive, 2.0).having(GetLoops=None)
    for case, normal in (("level", (0, 0, 304.8)), ("tilted", (0, 304.8, 0))):
        plane = Strict().having(Normal=xyz(normal))
        sketch = elements.SketchPlane(user.doc).having(GetPlane=lambda plane=plane: plane)
        load = user.add_area_load(case, CASES.OST_LoadCasesLive, 2.0)
        load.having(OrientTo=E.LoadOrientTo.WorkPlane, WorkPlaneId=sketch.Id)
    user.check()
    loads = json.loads(read_text(user.file(".revit.json")))["loads"]
    assert [each["case"] for each in loads if "problem" in each] == ["L", "M", "tilted"]
    assert user.value(SOUND) == user.value(SLAB) == "Review"


def trap_11_a_column_left_out_is_named_and_loses_its_result(bench):
    user = user_after_check(bench)
    user.exports("lacks_a_column")
    screen = user.check()
    assert "element[]=102" in section(screen, "Missing from the export")
    assert "<h3>The check is incomplete." in screen.html
    assert (user.value(WAIVED), user.value(WAIVED, "Utilisation")) == ("Not checked", "")
    assert "Pass" not in user.statuses().values() and user.value(FAILING) == "Fail"


def trap_12_elements_with_one_guid_get_their_own_results(bench):
    user = User(bench)
    user.exports("repeats_a_guid")
    for number in (FAILING, SOUND):
        user.element(number).built_in["IFC_GUID"] = bench["global_ids"]["{}".format(FAILING)]
    user.element(ALSO_SOUND).built_in["IFC_GUID"] = ""
    user.check()
    assert [user.value(each) for each in (FAILING, SOUND, ALSO_SOUND)] == ["Fail", "Pass", "Pass"]


def trap_13_results_have_short_names_of_their_own(bench):
    user = user_after_check(bench)
    shared = [
        each for each in user.doc.elements.values() if isinstance(each, elements.SharedParameterElement)
    ]
    names = ["Checks", "Message", "Order", "Stamp", "Status", "Utilisation"]
    assert sorted(each.Name for each in shared) == ["Ferrocheck_" + each for each in names]
    assert not any(each.user_modifiable for each in shared)
    status = user.element(FAILING).get_Parameter(elements.Guid("5b0f6c1e-8d47-4a39-9c52-7e1a3f64d201"))
    assert status.AsString() == "Fail"


def a_pass_expires_when_anything_changes(bench):
    def copy_a_column(user):
        original = user.element(SOUND)
        copy = elements.Element(user.doc, original.Name).having(category=original.category)
        for key, value in list(user.doc.values.items()):
            if isinstance(key, tuple) and key[0] == original.Id:
                user.doc.values[copy.Id, key[1]] = value

    changes = [
        ("Show", lambda user: user.element(FAILING).box.having(Max=xyz((0, 0, 3500)))),
        ("Show", lambda user: user.element(SLAB).built_in.update(HOST_VOLUME_COMPUTED=300.0)),
        ("Show", copy_a_column),
        ("Show", lambda user: elements.Element(user.doc).having(category=CASES.OST_Roofs)),
        ("Show", lambda user: elements.Element(user.doc).having(category=CASES.OST_PipeCurves)),
        ("Show", lambda user: user.bar_type.having(BarNominalDiameter=12 / 304.8)),
        ("Show", lambda user: user.add_link("Tower.rvt")),
        ("Report", lambda user: write_text(user.file(".inputs.xlsx"), "new inputs")),
        ("Select", lambda user: user.doc.elements.pop(ElementId(ALSO_SOUND))),
        ("Select", lambda user: user.asset.having(ConcreteCompression=20 * 304800.0)),
        ("Report", lambda user: user.add_area_load("L", CASES.OST_LoadCasesLive, 5.0)),
        ("Report", lambda user: write_text(user.file(".toml"), "[defaults]\nbraced = false\n")),
        ("Report", lambda user: write_text(user.file(".forces.xlsx"), "new forces")),
    ]
    for button, change in changes:
        user = user_after_check(bench)
        user.press("Show")
        change(user)
        assert "out of date" in user.press(button).alerts[0]
        assert not {user.value(each.key) for each in user.doc.elements} & {"Pass", "Accepted"}
        assert (user.value(SOUND), user.value(FAILING)) == ("Out of date", "Fail")
        assert (user.colour(SOUND), user.colour(FAILING)) == (GREY, RED)


def elements_of_other_users_are_listed_and_lose_their_green(bench):
    user = User(bench)
    user.share_work()
    user.check()
    user.press("Show")
    user.doc.owned_by_others, user.doc.updated_in_central = {SOUND, BARS}, {WAIVED}
    user.element(BARS).built_in["REINFORCEMENT_VOLUME"] = 0.1
    listed = section(user.check(), "Not written")
    assert re.search("=103.*?another user owns it", listed) and re.search("=102.*?reload latest", listed)
    assert [user.colour(each) for each in (SOUND, WAIVED, ALSO_SOUND)] == [GREY, GREY, GREEN]
    assert "3 elements have results that are out of date" in user.press("Show").alerts[0]
    assert "=103" in section(user.press("Clear"), "Not written") and user.value(ALSO_SOUND) == ""


def a_locked_pass_loses_its_green_when_the_same_model_is_judged_otherwise(bench):
    user = User(bench)
    user.share_work()
    user.check()
    user.press("Show")
    user.doc.owned_by_others = {WAIVED, SOUND}
    user.exports("lacks_a_column")
    user.check()
    assert user.colour(WAIVED) == user.colour(SOUND) == GREY
    user.doc.owned_by_others = set()
    user.press("Show")
    assert user.value(WAIVED) == user.value(SOUND) == "Out of date"


def without_the_central_model_only_borrowed_elements_are_written(bench):
    user = User(bench)
    user.share_work()
    user.doc.central_reachable, user.doc.borrowed = False, {FAILING}
    assert section(user.check(), "Not written").count("cannot be reached") == 6
    assert (user.value(FAILING), user.value(SOUND)) == ("Fail", "")


def grouped_elements_are_written_or_listed(bench):
    for may_vary, status in ((True, "Pass"), (False, "")):
        user = User(bench)
        user.doc.groups_may_vary, user.doc.read_only_parameters = may_vary, {ALSO_SOUND}
        for number in (SOUND, ALSO_SOUND):
            user.element(number).having(GroupId=ElementId(77))
        listed = section(user.check(), "Not written")
        assert listed.count("locked in a group") == (1 if may_vary else 2)
        assert [user.value(each) for each in (SOUND, ALSO_SOUND, FAILING)] == [status, "", "Fail"]


def demolished_and_optional_elements_are_not_missed(bench):
    user = User(bench)
    columns = [elements.Element(user.doc).having(category=CASES.OST_StructuralColumns) for _ in range(2)]
    columns[0].having(DemolishedPhaseId=ElementId(5))
    columns[1].having(DesignOption=Strict().having(IsPrimary=False))
    assert "Missing" not in user.check().html
    assert user.statuses() == CHECKED and [user.value(each.Id.key) for each in columns] == ["", ""]


def settings_are_made_on_first_use_and_then_used(bench):
    user = User(bench)
    os.remove(user.file(".toml"))
    user.answer = "Questions, in Excel"
    screen = user.press("Settings")
    assert screen.launched == [(user.file(".inputs.xlsx"), "")] and not user.doc.undo_list
    assert os.path.isfile(user.file(".inputs.xlsx"))
    assert "[design]" in read_text(user.file(".toml")) and os.path.isfile(user.file(".forces.xlsx"))
    assert "no settings yet" not in user.check().html
    assert user.value(SOUND) not in ("", "Pass")  # its loads and bars are guesses until they are filled in


def a_colleagues_check_of_another_copy_leaves_my_passes_current(bench):
    mine = User(bench)
    mine.share_work()
    mine.check()
    theirs = User(bench)
    theirs.doc.having(IsWorkshared=True, central=mine.doc.central, PathName="their copy.rvt")
    theirs.doc.Application.having(Username="second user")
    theirs.exports("lacks_a_column")
    theirs.doc.elements.pop(ElementId(WAIVED))
    theirs.check()
    HOST_APP.uidoc = mine.uidoc
    assert not mine.press("Show").alerts and mine.statuses() == CHECKED
    mine.answer = "Page"
    assert mine.press("Report").launched == [(mine.own_file(".report.html"), "")]
    # A third user has never checked, and has loaded my results.
    mine.doc.Application.having(Username="third user")
    assert not mine.press("Select").alerts and mine.statuses() == CHECKED


def the_parameters_and_schedule_of_the_first_release_are_brought_up_to_date(bench):
    user = user_after_check(bench)
    user.press("Show")
    doc, schedule = user.doc, user.uidoc.opened[0]
    shared = {e.Name: e for e in doc.elements.values() if isinstance(e, elements.SharedParameterElement)}
    newer = [doc.elements.pop(shared.pop("Ferrocheck_" + name).Id).Id for name in ("Checks", "Order")]
    doc.values[schedule.Id, "fields"] = tuple(each for each in schedule.read("fields") if each not in newer)
    doc.values[schedule.Id, "sorting"] = (views.ScheduleSortGroupField(shared["Ferrocheck_Status"].Id),)
    for each in shared.values():
        doc.values[each.Id, "categories"] = tuple(c for c in each.read("categories") if c != CASES.OST_Roofs)
    assert schedule.rows()[0] == WAIVED
    assert not user.press("Show").alerts and user.statuses() == CHECKED
    assert schedule.rows()[-1] == WAIVED and CASES.OST_Roofs in shared["Ferrocheck_Status"].read("categories")
