from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ifc_reader.elements import Element
from ifc_reader.model import Storey
from reports.locations import GridReferences, mark_of
from tests.reports.gridded import at, gridded_model, world
from tests.reports.runs import ids, rows, summary_of, written


@pytest.fixture(scope="module")
def gridded(tmp_path_factory):
    return gridded_model(tmp_path_factory.mktemp("grid"))


@pytest.mark.parametrize(
    ("x", "y", "reference"),
    [(5000, 6000, "B/10"), (5150, -150, "B/9"), (7000, 3000, "B–C/9–10"), (12_000, 0, "beyond C/9")],
)
def test_grid_reference(gridded, x, y, reference):
    assert GridReferences(gridded).at(*world(x, y), "First") == reference


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.floats(500, 4500), st.floats(500, 5500), st.booleans())
def test_any_point_of_a_bay_has_the_bays_reference(gridded, x, y, second):
    expected = "B–C/9–10" if second else "A–B/9–10"
    assert GridReferences(gridded).at(*world(x + 5000 * second, y), "") == expected


@pytest.mark.parametrize(
    ("name", "z", "storey"),
    [
        *(("C1", z, "Ground") for z in (-150, 1400, 3000)),
        *(("C1", z, "First") for z in (3100, 4400, 6000)),
        ("S1", 2800, "First"),
    ],
)
def test_a_length_is_in_the_storey_where_it_stands(gridded, name, z, storey):
    summary = summary_of(gridded, [at(gridded, name, z)])
    assert list(summary.storey_tallies) == summary.storeys_of(summary.issues[0]) == [storey]
    assert summary.storeys_through(ids(gridded)["C1"]) == ["Ground", "First"]


def test_storeys_on_another_datum_are_not_used(gridded):
    model = replace(gridded, storeys=tuple(Storey(s.name, s.elevation - 40_000) for s in gridded.storeys))
    assert list(summary_of(model, [at(model, "C1", 1400)]).storey_tallies) == ["Ground"]


def test_the_workbook_gives_grid_and_storey(gridded, tmp_path):
    path = written(summary_of(gridded, [at(gridded, "C1", 4400)]), tmp_path, "xlsx")
    for sheet in ("Causes", "Issues", "Slenderness"):
        row = rows(path, sheet)[-1]
        assert (row["Grid"], row["Storey"]) == ("B/9", "First")


def test_marks():
    revit = Element("g", "g", 1, "IfcColumn", name="Concrete-Rectangular:300 x 300:4711", tag="4711")
    assert mark_of(revit) == "4711"
    assert mark_of(replace(revit, properties={"Identity Data": {"Mark": "C12"}})) == "C12"
    assert mark_of(replace(revit, name="B2 Ground", storey="Ground")) == "B2"
