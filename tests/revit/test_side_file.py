from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ferrocheck_revit.files import files_of
from ferrocheck_revit.model_data import ModelContent, RevitLoad
from ferrocheck_revit.side_file import side_file
from tests.revit.in_revit.basics import UnitTypeId


def square(low, high):
    return [[low, low, 0], [high, low, 0], [high, high, 0], [low, high, 0]]


def area_load(loops, forces=([0, 0, -1],), forces_at=()):
    load = RevitLoad("area", "Q", "imposed", None)
    load.loops, load.forces, load.forces_at = list(loops), list(forces), list(forces_at)
    return side_file("Revit", ModelContent([], [load], [], []))["loads"]


@given(st.permutations([square(0, 9), square(2, 7), square(4, 5), square(20, 30)]))
def test_loops_in_any_order_become_outlines_and_holes(loops):
    shapes = sorted((each["points_mm"], each["holes_mm"]) for each in area_load(loops))
    assert shapes == [(square(0, 9), [square(2, 7)]), (square(4, 5), []), (square(20, 30), [])]


def test_a_varying_load_takes_its_heaviest_corner():
    # It grows by 2 along x and by 3 along y, so the fourth corner has 1 + 2 + 3.
    outline = square(0, 1000)
    (load,) = area_load([outline], [[0, 0, -1], [0, 0, -3], [0, 0, -4]], [outline[0], outline[1], outline[3]])
    assert load["forces"] == [pytest.approx([0, 0, -6])]


def test_the_stand_in_has_revits_internal_units():
    # A figure from The Building Coder, post 1458: 77.01 kN/m3 is 7154.46 inside.
    per_cubic_metre = UnitTypeId.KilonewtonsPerSquareMeter.number / (1000 * UnitTypeId.Millimeters.number)
    assert 77.01 * per_cubic_metre == pytest.approx(7154.46, abs=0.01)
    assert UnitTypeId.Megapascals.number == pytest.approx(304800)


def test_cloud_models_of_one_name_keep_their_files_apart():
    first, second = (files_of(f"Autodesk Docs://{project}/Frame.rvt") for project in ("School", "Bridge"))
    assert first.folder != second.folder
    assert Path(first.ifc) == Path.home() / "Ferrocheck" / "School_Frame.rvt" / "Frame.ifc"
