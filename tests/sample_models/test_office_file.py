"""The office and the tower, measured from their files without the product's code."""

import functools
from dataclasses import dataclass

import ifcopenshell
import ifcopenshell.validate
import numpy as np
import pytest
from scipy.spatial import cKDTree

from sample_models import office, tower
from sample_models.__main__ import FOLDER, write_all
from sample_models.builder import Dialect


@dataclass
class Bar:
    name: str
    points: np.ndarray
    radius: float


def bars_of(builder, folder):
    """Reads a model in the Allplan dialect, where every bar is a shifted polyline."""
    model = ifcopenshell.open(builder.write(folder / "model.ifc"))

    @functools.cache
    def shape(source_id):
        disk = model.by_id(source_id).MappedRepresentation.Items[0]
        return np.array([point.Coordinates for point in disk.Directrix.Points]), disk.Radius

    bars = []
    for entity in model.by_type("IfcReinforcingBar"):
        for item in entity.Representation.Representations[0].Items:
            points, radius = shape(item.MappingSource.id())
            bars.append(Bar(entity.Name, points + item.MappingTarget.LocalOrigin.Coordinates, radius))
    return bars


def segment_distances(p, u, q, v):
    """Between the segments p + s u and q + t v, for s and t from 0 to 1."""
    w = p - q
    uu, uv, vv, uw, vw = (np.einsum("ij,ij->i", a, b) for a, b in ((u, u), (u, v), (v, v), (u, w), (v, w)))
    s = np.clip((uv * vw - vv * uw) / np.maximum(uu * vv - uv**2, 1e-6), 0, 1)
    t = np.clip((uv * s + vw) / vv, 0, 1)
    s = np.clip((uv * t - uw) / uu, 0, 1)
    return np.linalg.norm(w + s[:, None] * u - t[:, None] * v, axis=1)


def clashes(bars, piece=250):
    """The names of bars that cut into each other by more than half a millimetre."""
    starts = np.concatenate([bar.points[:-1] for bar in bars])
    steps = np.concatenate([np.diff(bar.points, axis=0) for bar in bars])
    owners = np.repeat(np.arange(len(bars)), [len(bar.points) - 1 for bar in bars])
    counts = np.ceil(np.linalg.norm(steps, axis=1) / piece).astype(int)
    index = np.repeat(np.arange(len(counts)), counts)
    steps, owners = (steps / counts[:, None])[index], owners[index]
    starts = starts[index] + steps * (np.arange(len(index)) - (np.cumsum(counts) - counts)[index])[:, None]
    radii = np.array([bar.radius for bar in bars])[owners]
    pairs = cKDTree(starts + steps / 2).query_pairs(piece + 2 * radii.max(), output_type="ndarray")
    i, j = pairs[owners[pairs[:, 0]] != owners[pairs[:, 1]]].T
    cut = segment_distances(starts[i], steps[i], starts[j], steps[j]) < radii[i] + radii[j] - 0.5
    return {(bars[a].name, bars[b].name) for a, b in zip(owners[i[cut]], owners[j[cut]], strict=True)}


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    return bars_of(office.build(dialect=Dialect.ALLPLAN), tmp_path_factory.mktemp("faulty"))


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    return bars_of(office.build(faults=False, dialect=Dialect.ALLPLAN), tmp_path_factory.mktemp("sound"))


def heights(bars, name):
    return np.concatenate([bar.points[:, 2] for bar in bars if bar.name == name])


def test_the_kept_samples_are_what_the_code_builds(tmp_path):
    assert {"office", "frame"} <= set(write_all(tmp_path))
    for name in ("office.ifc", "office.toml", "frame.ifc", "frame.toml", "library.ifc"):
        same = (tmp_path / name).read_text("utf-8") == (FOLDER / name).read_text("utf-8")
        assert same, f"{name} is out of date: run python -m sample_models"


def test_the_office_is_valid_and_holds_every_planted_element():
    model, log = ifcopenshell.open(FOLDER / "office.ifc"), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log)
    assert log.statements == []
    names = [element.Name for element in model.by_type("IfcElement")]
    assert [names.count(fault.element) for fault in office.PLANTED] == [1] * len(office.PLANTED)


def test_the_clash_search_tells_crossing_from_touching():
    along = Bar("along", np.array([(0.0, 0, 0), (1000, 0, 0)]), 6)
    touching = Bar("touching", np.array([(300.0, -500, 12), (300, 500, 12)]), 6)
    cutting = Bar("cutting", np.array([(700.0, -500, 10), (700, 500, 10)]), 6)
    assert clashes([along, touching, cutting]) == {("along", "cutting")}


def test_no_bars_clash_in_the_office(sound, faulty):
    assert clashes(sound) == set()
    assert clashes(faulty) == set()


def test_the_planted_lengths_are_as_listed(sound, faulty):
    def measures(bars):
        links = sorted(bar.points[0, 2] for bar in bars if bar.name == "A1 Ground links")
        return {
            "embedded": -heights(bars, "C1 starters").min(),
            "lap": heights(bars, "C2 Ground main").max() - heights(bars, "C2 First main").min(),
            "cover": heights(bars, "Roof bottom x").min() - 6 - 9200,
            "links": np.diff(links).max(),
        }

    bad, good = measures(faulty), measures(sound)
    assert [bad["embedded"], bad["lap"], bad["cover"]] == pytest.approx([120, 180, 12])
    assert bad["links"] > 500
    # 16 mm at yield in C30/37: l_b,rqd = 16 / 4 * 435 / 3.0 = 580, and a lap is 1.5 times that.
    assert good["embedded"] >= 580
    assert good["lap"] >= 870
    assert good["cover"] >= 25
    assert good["links"] <= 20 * 16


def test_a_tower_storey_has_42_columns_and_about_5000_bars():
    one, two = tower.build(1), tower.build(2)
    assert 4500 < two.bar_count - one.bar_count < 5500
    assert sum(entity.startswith("IFCCOLUMN(") for entity in two.step.entities) == 84
    assert sum(entity.startswith("IFCREINFORCINGBAR(") for entity in two.step.entities) == two.bar_count


def test_no_bars_clash_in_a_tower_whose_floors_differ(tmp_path):
    assert clashes(bars_of(tower.build(1, varied=True, dialect=Dialect.ALLPLAN), tmp_path)) == set()
