"""The sheet of a column in an unbraced frame whose foundations are not modelled."""

import pytest

import ferrocheck
from sample_models.builder import Builder, Rectangle, box

DEFAULTS = {
    "concrete": "C30/37",
    "steel": "B500B",
    "column_steel_percent": 2,
    "cover_mm": 30,
    "braced": False,
}
DEFAULTS |= {"dead_kN_m2": 1.5, "live_kN_m2": 3, "wind_x_kN": 130, "wind_y_kN": 10}


@pytest.fixture(scope="module")
def column(tmp_path_factory):
    builder = Builder()
    builder.storey("Ground", 0)
    for number, (x, y) in enumerate(((0, 0), (5000, 0), (0, 4000), (5000, 4000))):
        builder.column(f"C{number}", x, y, 0, 3000, Rectangle(350, 350))
    builder.slab("S1", box(-500, -500, 5500, 4500), top=3300, thickness=300)
    path = builder.write(tmp_path_factory.mktemp("unbraced") / "shed.ifc")
    return lambda **more: ferrocheck.check(
        path, config={"defaults": DEFAULTS | more}, checks=["slenderness"]
    ).results[0]


def test_a_column_that_needs_a_fixed_foot_does_not_pass_and_its_sheet_says_how_it_is_taken(column):
    fixed, pinned, unstated = column(k_foundation=0.1), column(k_foundation=1000), column()
    assert (fixed.status, pinned.status, unstated.status) == ("pass", "fail", "review")
    assert [unstated.values[name].value for name in ("frame", "foot")] == ["unbraced", "fixed"]
    assert all("sway" in unstated.values[name].text for name in ("braced_y", "My_bottom"))
    assert "foot" not in pinned.values
    # On pins the four columns carry 1.5 x 130 kN over 3 m, to which second order adds.
    assert abs(pinned.values["Mz_top"].value) > 1.5 * 130 * 3 / 4


def test_a_braced_column_has_no_such_steps(column):
    assert not {"frame", "foot"} & column(braced=True).values.keys()
