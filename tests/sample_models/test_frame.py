"""The frame through the whole product: quiet when sound, and one issue for each planted fault."""

import tomllib

import pytest

import ferrocheck
from checks.core.check_specs import Check
from checks.core.results import Status
from sample_models import frame
from sample_models.builder import Dialect
from tests.sample_models.frame_faults import ANCHORAGE, DETAILING, STRENGTH
from tests.sample_models.test_office_file import bars_of, clashes

SETTINGS = tomllib.loads(frame.SETTINGS)
WAYS = {
    "Revit": {"dialect": Dialect.REVIT, "unit": "m"},
    "Allplan": {"dialect": Dialect.ALLPLAN, "schema": "IFC2X3", "unit": "m"},
    "Tekla": {"dialect": Dialect.TEKLA, "schema": "IFC2X3"},
}
FAULTS = [
    pytest.param(check, fault, list(WAYS)[number % 3], id=name)
    for check, faults in ((Check.ANCHORAGE, ANCHORAGE), (Check.DETAILING, DETAILING))
    for number, (name, fault) in enumerate(faults.items())
]


def checked(builder, folder, checks=None):
    report = ferrocheck.check(builder.write(folder / "frame.ifc"), SETTINGS, checks=checks)
    return report, {member.id: member.name for member in report.digest.run.model.members}


def verdicts(report, names):
    """By member, check, item and status, the utilisations from the lowest up."""
    found = {}
    for each in report.results:
        key = (names[each.element], each.check, each.item, each.status)
        found.setdefault(key, []).append(each.utilisation or 0)
    return {key: sorted(values) for key, values in found.items()}


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return checked(frame.build(), tmp_path_factory.mktemp("sound"))


def test_the_sound_frame_passes_every_check(sound):
    report, names = sound
    assert [(names[r.element], r.message) for r in report.results if r.status is not Status.PASS] == []
    assert report.exit_code == 0
    assert {result.check for result in report.results} == set(Check) - {Check.FIRE}
    assert {r.element for r in report.results if r.check is Check.DETAILING} == set(names)


@pytest.mark.parametrize(
    "options",
    [*WAYS.values(), {"rotation_deg": 37, "offset": (480_000, -9_200_000, 41_300)}],
    ids=[*WAYS, "turned and far off"],
)
def test_the_way_it_is_written_changes_no_result(sound, options, tmp_path):
    expected, found = verdicts(*sound), verdicts(*checked(frame.build(**options), tmp_path))
    assert found.keys() == expected.keys()
    # Bends drawn as chords, and columns as facets, come back within a percent.
    assert {key: found[key] for key in found if found[key] != pytest.approx(expected[key], abs=0.01)} == {}


@pytest.mark.parametrize(("check", "fault", "way"), FAULTS)
def test_a_planted_fault_is_the_only_issue(check, fault, way, tmp_path):
    adds_bars = callable(fault.change)
    builder = frame.build({} if adds_bars else {fault.member: fault.change}, **WAYS[way])
    if adds_bars:
        fault.change(builder)
    # Too little steel or anchorage also lowers the resistance, which the next test is about.
    report, names = checked(builder, tmp_path, ["slenderness", "punching", "anchorage", "detailing"])
    issues = [
        r
        for r in report.results
        if r.fails or (r.status is not Status.PASS and r.check != fault.uncertain_check)
    ]
    found = [(names.get(r.element), r.check, r.item, r.status) for r in issues]
    assert found == [(fault.member, check, fault.item, Status.FAIL)]
    (issue,) = issues
    assert {name: issue.values[name].value for name in fault.figures} == pytest.approx(fault.figures, abs=0.6)
    assert issue.related and issue.location and issue.remedy


@pytest.mark.parametrize("fault", STRENGTH.values(), ids=STRENGTH)
def test_a_lack_of_strength_fails_its_own_member_alone(fault, tmp_path):
    report, names = checked(frame.build({fault.member: fault.change}), tmp_path, ["bending", "shear"])
    issues = [r for r in report.results if r.status is not Status.PASS]
    assert {(names[r.element], r.item, r.status) for r in issues} == {(fault.member, fault.item, Status.FAIL)}
    worst = max(issues, key=lambda r: r.utilisation)
    assert {name: worst.values[name].value for name in fault.figures} == pytest.approx(
        fault.figures, rel=0.03
    )
    assert worst.location and worst.remedy and worst.figures


def test_only_the_coupled_bars_of_the_frame_meet(tmp_path):
    met = clashes(bars_of(frame.build(dialect=Dialect.ALLPLAN), tmp_path))
    assert met == {("B2 Ground main", "B2 First main")}


def test_a_change_to_no_member_is_refused():
    with pytest.raises(ValueError, match="no member named Beam C"):
        frame.build({"Beam C": {"link": 6}})
