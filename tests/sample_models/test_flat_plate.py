"""The flat plate in US units, from its file to its reports."""

import json
import re
import zipfile

import openpyxl
import pytest
from typer.testing import CliRunner

import ferrocheck
from ferrocheck.cli import app
from mapping.settings.loading import load_settings
from sample_models import flat_plate
from tests.other_units import METRIC

# The page's code, the paths of its drawings, its packed pictures, and a pattern that it hands to its code.
NOT_WORDS = re.compile(
    r'<(style|script)( type="module")?>.*?</\1>| d=\\?"[^"]*"|[\w+/]{200,}|\(\?!mm\|kN\)', re.DOTALL
)
METRIC_WORD = re.compile(r"(?<![\w/.-])(mm|kNm?|MPa|kPa)(?![\w])")


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("flat_plate")
    flat_plate.write(folder)
    return folder / "flat_plate.ifc"


@pytest.fixture(scope="module")
def report(model):
    return ferrocheck.check(model)


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_the_sound_building_passes(model):
    sound = flat_plate.build(faults=False).write(model.with_name("sound.ifc"))
    report = ferrocheck.check(sound, model.with_suffix(".toml"))
    assert {result.status for result in report.results} == {"pass"}
    panels = [each.values for each in report.results if each.clause == "8.3.1.1"]
    # Each outer panel spans 22 ft less a column of 18 in, and needs a thirtieth of that.
    assert [each["h_min"].value / 25.4 for each in panels] == pytest.approx([246 / 30] * 8, rel=0.02)
    assert {"slenderness", "punching", "bending", "shear", "anchorage", "detailing"} <= {
        each.check for each in report.results
    }


def test_the_planted_faults_fail_and_nothing_else_does(report):
    names = {member.id: member.name for member in report.digest.run.model.members}
    failed = {(names[each.element], each.check) for each in report.results if each.status == "fail"}
    assert failed == {(fault.element, fault.check) for fault in flat_plate.PLANTED}


def test_no_report_holds_a_metric_unit(report, model):
    paths = report.write(model.parent / "out", "ifc,xlsx,html,bcf,json")
    by_suffix = {path.suffix: path for path in paths}
    sheets = openpyxl.load_workbook(by_suffix[".xlsx"], read_only=True)
    texts = [str(cell) for sheet in sheets for row in sheet.values for cell in row if cell]
    texts += re.findall(r"IFCPROPERTYSINGLEVALUE.*", by_suffix[".ifc"].read_text())
    texts.append(NOT_WORDS.sub("", by_suffix[".html"].read_text("utf-8")))
    with zipfile.ZipFile(by_suffix[".bcf"]) as topics:
        texts += [topics.read(name).decode() for name in topics.namelist() if name.endswith(".bcf")]
    texts.append(command("explain", by_suffix[".json"], "B2 Ground").output)
    text = "\n".join(texts)
    found = [
        text[max(each.start() - 60, 0) : each.end() + 20]
        for one in (METRIC, METRIC_WORD)
        for each in one.finditer(text)
    ]
    assert not found, "\n".join(found[:12])
    assert all(word in text for word in ("kip-ft", "psi", "#6", "Seismic design", "lb, in and psi"))
    results = json.loads(by_suffix[".json"].read_text())["results"]
    assert {each["values"]["N_Ed"]["unit"] for each in results if "N_Ed" in each["values"]} == {"kN"}


def test_compare_sets_the_code_beside_eurocode_2(model):
    result = command("compare", model, "--codes", "aci318,ec2", "--checks", "detailing")
    assert result.exit_code == 0 and "aci318" in result.output and "ec2" in result.output


def test_init_writes_us_units_for_a_model_in_feet(tmp_path):
    b = flat_plate.Builder(unit="ft")
    b.storey("Ground", 0)
    b.column("C", 0, 0, 0, 3048, flat_plate.Rectangle(457.2, 457.2), material=flat_plate.CONCRETE)
    assert command("init", b.write(tmp_path / "m.ifc")).exit_code == 0
    before, defaults = (tmp_path / "m.toml").read_text("utf-8").split("\n[defaults]\n")
    defaults = re.sub(r"(?m)^# (?=\w+ = )", "", defaults.partition("# [")[0])
    (tmp_path / "m.toml").write_text(f"{before}\n[defaults]\n{defaults}", "utf-8")
    settings = load_settings(tmp_path / "m.toml")
    assert (settings.design.units, settings.defaults["cover_mm"], settings.defaults["steel"]) == (
        "US",
        "1.5 in",
        "Grade 60",
    )
    headings = next(openpyxl.load_workbook(tmp_path / "m.forces.xlsx").active.values)
    assert {"N_kip", "My_top_kipft"} <= set(headings)
    book = openpyxl.load_workbook(tmp_path / "m.forces.xlsx")
    for heading, figure in (("N_kip", 100), ("My_top_kipft", 50)):
        book.active.cell(2, headings.index(heading) + 1, figure)
    book.save(tmp_path / "m.forces.xlsx")
    [result] = ferrocheck.check(
        tmp_path / "m.ifc", {"design": {"code": "aci318"}}, checks="slenderness"
    ).results
    assert (result.values["N_Ed"].value, result.values["M_2_y"].value) == pytest.approx(
        (444.82, 67.79), rel=1e-4
    )
