"""Load zones on a slab of 12 m x 6 m over six columns, with rooms over its two bays."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ferrocheck
from checks.core.loads import Combination, LoadRules
from mapping.building import map_building
from mapping.loads.model_loads import model_loads
from mapping.loads.values import Case
from mapping.settings.loading import settings_from
from mapping.settings.parameters.loads import LIVE
from mapping.settings.table import SettingsError
from sample_models.builder import box
from tests.building import mapped, named
from tests.mapping.forces.gravity.analysed import STATED, Analysed, columns, empty

BAY = {"grid": ["A", "B", "1", "2"]}


def floor(slab=None, **site):
    b = empty(**site)
    b.storey("First", 3200)
    columns(b, (0, 6000, 12_000), (0, 6000))
    b.slab("Slab", box(-200, -200, 12_200, 6200), 3200, 200, **(slab or {}))
    letters = {name: [(x, -1000), (x, 0)] for name, x in (("A", 0), ("B", 6000), ("C", 12_000))}
    b.grid(letters, {"1": [(-1000, 0), (0, 0)], "2": [(-1000, 6000), (0, 6000)]})
    b.space("1.01", box(0, 0, 6000, 6000), 3300, "First", "Archive")
    b.space("1.02", box(6000, 0, 12_000, 3000), 3300, "First", "Office")
    b.space("0.01", box(0, 0, 6000, 6000), 0, "Ground", "Porch")
    return b


AREA = 12.4 * 6.4  # m²


def totals(analysed, *cases):
    return analysed.analysis.solution.gravity.loads.total[list(cases)] / 1e3


@pytest.mark.parametrize(
    ("place", "area"),
    [
        (BAY, 36),
        ({"grid": ["2", "b", 1, "C"], "storey": "First"}, 36),
        ({"grid": ["A", "B"]}, 6 * 6.4),
        ({"space": "arch*"}, 36),
        ({"space": ["1.01", "1.02 Office"], "storey": "First"}, 54),
    ],
)
def test_a_zone_replaces_the_floor_load_on_its_area(place, area):
    zone = place | {"live_kN_m2": 7.5, "dead_kN_m2": 0.5, "snow_kN_m2": 2}
    found = totals(Analysed(floor(rotation_deg=25), zones=[zone]), Case.DEAD, Case.IMPOSED, Case.SNOW)
    rest = AREA - area
    assert found == pytest.approx([0.5 * area + 1.5 * rest, 7.5 * area + 3 * rest, 2 * area], rel=1e-4)


def test_a_zone_outranks_rules_and_the_models_loads_and_the_later_zone_counts():
    zones = [{"grid": ["A", "C", "1", "2"], "live_kN_m2": 4}, BAY | {"live_kN_m2": 1}]
    in_model = floor({"psets": {"Loads": {"LiveLoad": "5 kN/m2"}}})
    by_rule = [{"where": {"kind": "slab"}, "live_kN_m2": 5}]
    for each in (
        Analysed(in_model, loads=model_loads, zones=zones),
        Analysed(floor(), rules=by_rule, zones=zones),
    ):
        assert totals(each, Case.IMPOSED) == pytest.approx([36 * 4 + 36 * 1 + (AREA - 72) * 5], rel=1e-4)


@pytest.mark.parametrize(
    ("zone", "q_k", "psi_2"), [({"category": "E"}, 7.5, 0.8), ({"live_kN_m2": 5}, 5, 0.6)]
)
def test_a_zone_on_a_roof_has_factors_of_its_own(zone, q_k, psi_2):
    roof = Analysed(floor(), {"dead_kN_m2": 0, "category": "H"}, zones=[BAY | zone])
    expected = [36 * q_k + (AREA - 36) * 0.4, 36 * q_k * psi_2]
    assert totals(roof, Case.IMPOSED, Case.QUASI_PERMANENT) == pytest.approx(expected, rel=1e-4)


def test_a_zone_reaches_the_columns_and_joints_under_it_and_the_patterns():
    imposed = {"factors": LoadRules((Combination("Q", 1.0, 1.0),)), "defaults": STATED | {"live_kN_m2": 0}}
    plain, zoned = (Analysed(floor(), zones=z, **imposed) for z in ([], [BAY | {"live_kN_m2": 10}]))
    added = [zoned.V(name) - plain.V(name) for name in ("C00", "C10", "C20")]
    # Half of 360 kN on each row. One span of two loaded: 7/16, 10/16 and -1/16 on knife edges, and 8/16,
    # 8/16 and 0 on rigid columns.
    assert sum(added) == pytest.approx(180, rel=0.01)
    assert 7 / 16 < added[0] / 180 < 0.5 < added[1] / 180 < 10 / 16 and -1 / 16 < added[2] / 180 < 0
    assert zoned.N("C10") - plain.N("C10") == pytest.approx(added[1], rel=0.01)
    # The zone lifts the far corner, so that corner's worst pattern leaves it out.
    assert max(load.V for load in zoned.joint("C20").loads) / 1e3 == pytest.approx(plain.V("C20"), rel=0.02)


@pytest.fixture(scope="module")
def model():
    return mapped(floor()).model


@settings(max_examples=15, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from([BAY, {"grid": ["A", "C"]}, {"space": "1.0?"}, {"space": "Office"}]), max_size=3)
)
def test_zones_and_the_rest_cover_a_slab_once(model, places):
    building = map_building(model, settings_from({"zones": [each | {"live_kN_m2": 1} for each in places]}))
    slab = named(building, "Slab")
    parts, rest = building.zones.split([slab], slab.body.footprint, LIVE)
    assert rest.area + sum(part.area for _, part in parts) == pytest.approx(AREA * 1e6)


@pytest.mark.parametrize(
    ("place", "why"),
    [
        ({"space": ["Archive", "Archiv"]}, "no space is named Archiv"),
        ({"space": "Porch"}, "the space 0.01 Porch stands on no slab"),
        ({"grid": ["A", "D"]}, "no grid has these lines"),
        ({"grid": ["A", "1"]}, "no grid has these lines"),
        (BAY | {"storey": ["First", "Secnd"]}, "no slab in the storey Secnd"),
    ],
)
def test_a_zone_that_cannot_be_placed_says_why(model, place, why):
    building = map_building(model, settings_from({"zones": [place | {"live_kN_m2": 1}]}))
    ((assumption, slabs),) = building.zones.unplaced.items()
    assert why in assumption.what and slabs == [named(building, "Slab")]


@pytest.mark.parametrize(
    "zone", [{"live_kN_m2": 1}, BAY, BAY | {"concrete": "C30/37"}, {"grid": "A", "live_kN_m2": 1}]
)
def test_a_zone_needs_one_place_and_a_load(zone):
    with pytest.raises(SettingsError, match=r"\[zones\] no. 1"):
        settings_from({"zones": [zone]})


def test_punching_follows_a_zone_and_nothing_passes_on_a_misspelt_one(tmp_path):
    stated = STATED | {"steel": "B500B", "cover_mm": 20, "top_steel_percent": 2, "live_kN_m2": 1}
    path = floor().write(tmp_path / "floor.ifc")

    def statuses(space):
        zones = [{"space": space, "live_kN_m2": 25}] if space else []
        report = ferrocheck.check(path, {"defaults": stated, "zones": zones}, checks="punching")
        at_slab = [each for each in report.results if each.utilisation]
        return {report.digest.title(each.element): each.status for each in at_slab}, report.notices

    assert statuses("")[0]["C00"] == "pass"
    assert statuses("Archive")[0]["C00"] == "fail"
    found, notices = statuses("Archiv")
    assert found["C00"] == "review" and "pass" not in found.values()
    assert any("Zone 1 (space Archiv) cannot be placed" in each.message for each in notices)
