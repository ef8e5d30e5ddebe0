import json
import uuid

import ifcopenshell.guid
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ferrocheck_revit import verdicts
from ferrocheck_revit.guids import global_id
from ferrocheck_revit.model_data import BAR, COLUMN, FLOOR, WALL, RevitMember
from ferrocheck_revit.problem import Problem
from ferrocheck_revit.results import MatchedResults, read_results
from reports.display_status import DisplayStatus
from tests.outside import ROOT


def member(tag, kind=COLUMN, guids=None):
    return RevitMember(kind, tag, f"unique-{tag}", "Element", guids or [f"guid-{tag}"])


def entity(guid, tag, standing, ifc_class="IfcColumn", utilisation=0.5):
    return {
        "guid": guid,
        "tag": tag,
        "ifc_class": ifc_class,
        "standing": standing,
        "utilisation": utilisation,
    }


def outcome(members, *entities, **more):
    common = {"check": "slenderness", "related": [], "message": "Text.", "remedy": "", "accepted": None}
    checked = [each for each in entities if each["standing"]]
    results = [common | each | {"id": each["guid"], "element": each["guid"]} for each in checked]
    skipped = [each | {"reason": "steel"} for each in entities if not each["standing"]]
    return MatchedResults({"elements": checked, "results": results, "skipped": skipped} | more, members, "#1")


def statuses(members, *entities):
    found = outcome(members, *entities).verdicts
    return [found[each].status for each in members]


@given(st.uuids())
def test_global_ids_agree_with_ifcopenshell(guid):
    assert global_id(str(guid)) == ifcopenshell.guid.compress(guid.hex)
    assert global_id(str(uuid.UUID(int=0))) == "0" * 22


def test_statuses_are_named_and_ranked_as_in_the_reports():
    assert [verdicts.status_of(each.value) for each in DisplayStatus] == [
        each.label for each in DisplayStatus
    ]
    assert list(verdicts.WORST_FIRST[:-1]) == [each.label for each in DisplayStatus]
    assert verdicts.status_of("a standing of a later version") == "Not checked"


@given(st.lists(st.sampled_from(DisplayStatus), min_size=1, max_size=6), st.sampled_from([COLUMN, BAR]))
def test_a_split_column_or_a_set_takes_its_worst_result(standings, kind):
    ifc_class = "IfcReinforcingBar" if kind == BAR else "IfcColumn"
    pieces = [entity(f"piece-{n}", "7", each.value, ifc_class) for n, each in enumerate(standings)]
    pieces.append(entity("skipped piece", "7", None, ifc_class))
    assert statuses([member("7", kind)], *pieces) == [min(standings, key=lambda each: each.rank).label]


def test_among_equals_the_highest_utilisation_shows():
    column = member("7")
    pieces = [entity(f"piece-{u}", "7", "pass", utilisation=u) for u in (0.4, 0.9, None, 0.6)]
    assert outcome([column], *pieces).verdicts[column].utilisation == "0.90"


@pytest.mark.parametrize(("figure", "text"), [(1.0, "1.00"), (1.002, "1.01"), (1e9, "99.00"), (None, "")])
def test_a_utilisation_above_one_never_reads_as_one(figure, text):
    assert verdicts.utilisation_text(figure) == text


def test_a_replaced_tag_falls_back_on_the_guid_even_where_it_is_another_id():
    entities = entity("guid-1", "2", "fail"), entity("guid-2", "2", "pass"), entity("guid-3", "C3", "review")
    assert statuses([member("1"), member("2"), member("3")], *entities) == ["Fail", "Pass", "Review"]


def test_an_ambiguous_piece_spreads_its_failure_but_not_its_pass():
    columns = [member("1"), member("2")]
    known = entity("guid-1", "C", "pass"), entity("guid-2", "C", None)
    assert statuses(columns, *known, entity("piece", "C", "fail")) == ["Fail", "Fail"]
    assert statuses(columns, *known, entity("piece", "C", "pass")) == ["Pass", "Skipped"]


def test_an_entity_that_fits_two_elements_or_another_kind_passes_none():
    twins = [member("1", guids=["copied", "guid-1"]), member("2", guids=["copied", "guid-2"])]
    assert statuses(twins, entity("copied", "C", "pass")) == ["Not checked", "Not checked"]
    found = outcome([member("1")], entity("bar", "1", "pass", "IfcReinforcingBar"))
    assert [each["guid"] for each in found.unmatched] == ["bar"] and len(found.missing) == 1


def test_only_columns_structural_floors_and_bars_can_be_missed():
    finish = member("3", FLOOR)
    finish.structural = False
    members = [member("1"), member("2", WALL), finish, member("4", BAR)]
    assert statuses(members, entity("guid-1", "1", "pass")) == ["Pass", "", "", "Not checked"]
    finish.structural = True
    assert statuses(members, entity("guid-1", "1", "pass")) == ["Review", "", "Not checked", "Not checked"]


def test_a_member_shows_the_worst_of_each_check_whatever_it_is_called():
    wall = member("7", WALL)
    found = [
        ("bending", "pass", 0.8),
        ("shear", "pass", 0.4),
        ("shear", "fail", 1.2),
        ("fire", "review", None),
    ]
    entities = [
        entity(f"{n}", "7", standing, "IfcWall", u) | {"check": c} for n, (c, standing, u) in enumerate(found)
    ]
    verdict = outcome([wall], *entities).verdicts[wall]
    assert (verdict.status, verdict.checks) == ("Fail", "Bending: Pass 0.80; Fire: Review; Shear: Fail 1.20")


@given(st.lists(st.tuples(st.sampled_from(verdicts.WORST_FIRST), st.integers(0, 9900))))
def test_sorted_as_text_the_worst_comes_first(found):
    def order(status, hundredths):
        return verdicts.order_of(verdicts.Verdict(status, f"{hundredths / 100:.2f}", "", "", ""))

    by_meaning = sorted(found, key=lambda each: (verdicts.WORST_FIRST.index(each[0]), -each[1]))
    assert sorted(found, key=lambda each: order(*each)) == by_meaning


def test_a_member_without_bars_says_what_was_not_verified():
    members = [member("1", FLOOR), member("2", WALL)]
    lacking = [{"element": f"guid-{each.tag}", "checks": ["bending", "shear"]} for each in members]
    found = outcome(members, entity("guid-1", "1", "pass"), not_verified=lacking).verdicts
    assert [(found[each].status, found[each].message) for each in members] == [
        ("Pass", "Slenderness: Text. Not verified in bending or shear: no bars."),
        ("Skipped", "Not verified in bending or shear: no bars."),
    ]


def test_reading_drops_the_calculations_and_nothing_else():
    (path,) = (ROOT / "tests" / "reports" / "stored").glob("*.json")
    whole = json.loads(path.read_text())
    assert all(each.pop("values") is not None for each in whole["results"])
    assert read_results(str(path)) == whole


@pytest.mark.parametrize(
    ("text", "words"), [('{"format": 2}', "differ in version"), ('{"form', "cannot be read")]
)
def test_results_that_cannot_be_used(tmp_path, text, words):
    (tmp_path / "a.json").write_text(text)
    with pytest.raises(Problem, match=words):
        read_results(str(tmp_path / "a.json"))
