"""What people read follows the units in use, and what programs read stays in SI."""

import json

import pytest

from checks.core.units import US, printed_in
from reports.baseline import read_baseline
from reports.explain import explain
from reports.writing import write_reports
from tests.other_units import METRIC
from tests.reports.runs import mixed, notes, printed, rows, summary_lines, summary_of, type_into, written

# Every result has N_Ed = 1200 kN at (1, 2, 3) m. A kip is 4.448 kN, and a foot 0.3048 m.
LOCATION = "3.28, 6.56, 9.84"


@pytest.fixture
def summary(model):
    return summary_of(model, mixed(model), facts={"gravity": {"load_in_kN": 4448.2, "decks": 2}})


def test_the_workbook(summary, tmp_path):
    with printed_in(US):
        book = written(summary, tmp_path, "xlsx")
    first = rows(book, "Slenderness")[0]
    assert (first["N_Ed (kip)"], first["lambda_y"], first["Location x, y, z (ft)"]) == (270, 41.5, LOCATION)
    assert rows(book)[0]["Location x, y, z (ft)"] == LOCATION
    assert summary_lines(book)["Gravity"] == "load in kip: 1000; decks: 2"


def test_a_workbook_in_other_units_is_read_back_whole(summary, tmp_path):
    with printed_in(US):
        book = written(summary, tmp_path, "xlsx")
    type_into(book, summary.issues[0].id, Comment="Mine")
    assert len(read_baseline(book).results) == 6
    assert write_reports(summary, tmp_path, ["xlsx"]) == [book]
    assert notes(book) == {summary.issues[0].id: (None, "Mine")}


def test_explain(summary, tmp_path):
    path = written(summary, tmp_path, "json")
    with printed_in(US):
        text = printed(lambda console: explain(path, "C2", console))
    assert f"At x, y, z = {LOCATION} ft" in text and "269.8 kip" in text
    assert not METRIC.search(text)


def test_explain_prints_a_unit_that_it_does_not_know_as_it_is(summary, tmp_path):
    path = written(summary, tmp_path, "json")
    path.write_text(path.read_text().replace('"unit":"kN"', '"unit":"min"'))
    assert "1200 min" in printed(lambda console: explain(path, "C2", console))


def test_the_results_file_stays_in_si_and_the_checked_model_does_not(summary, tmp_path):
    with printed_in(US):
        results_file, checked = write_reports(summary, tmp_path / "other", ["json", "ifc"])
    assert json.loads(results_file.read_text())["results"][0]["values"]["N_Ed"]["value"] == 1200
    assert "'N_Ed_kip',$,IFCREAL(269.77" in checked.read_text()  # 1200 / 4.448222
    in_si = write_reports(summary, tmp_path / "si", ["json", "ifc"])
    assert in_si[0].read_bytes() == results_file.read_bytes()
