"""Two No. 8 top bars of a beam, hooked into columns that are 30 in deep. 4000 psi and Grade 60."""

import numpy as np
import pytest

import ferrocheck
from checks.codes.aci318.anchorage.lengths import AciBond
from checks.core.bond import Embedment
from sample_models.builder import Builder, Rectangle, column_cage
from tests.checks.codes.aci318.us import IN, PSI, stated

CONCRETE, STEEL = {"material": "Concrete 4000 psi"}, {"material": "ASTM A615 Grade 60"}
L_DH = 60_000 * (4000 / 15_000 + 0.6) / (55 * 4000**0.5)  # 14.95 in, where ψ_r = ψ_o = 1


def hooks(folder, side_cover, embedment=16, column_top=240, tied_to=240):
    """The results of the hooks. The columns and the beam are 18 in wide, and the beam's top is at 144 in."""
    b = Builder(unit="ft")
    b.storey("Ground", 0)
    section = Rectangle(30 * IN, 18 * IN)
    for x in (-15, 255):
        b.column(f"C{x}", x * IN, 0, 0, column_top * IN, section, **CONCRETE)
        if tied_to:
            cage = column_cage(x * IN, 0, 0, tied_to * IN, section, 4, IN, 0.375 * IN, 12 * IN, 1.5 * IN)
            b.bars("Ties", cage.links, 0.375 * IN, as_set=True, **STEEL)
    over = 0 if column_top > 144 else 30
    b.beam("B", (-over * IN, 0), ((240 + over) * IN, 0), 144 * IN, 18 * IN, 24 * IN, **CONCRETE)
    y, e = 8.5 - side_cover, embedment - 0.5
    shape = ((-e, 126), (-e, 141.5), (240 + e, 141.5), (240 + e, 126))
    bars = [np.array([(x, side, z) for x, z in shape]) * IN for side in (-y, y)]
    b.bars("Top", bars, IN, mandrel=6 * IN, **STEEL)
    settings = {"design": {"code": "aci318"}, "defaults": {"stress_ratio": 1.0}}
    report = ferrocheck.check(b.write(folder / "joint.ifc"), settings, checks="anchorage")
    return [each for each in report.results if "l_dh" in each.values]


@pytest.mark.parametrize(
    ("drawn", "psi_o", "status"),
    [
        ({"side_cover": 3.5}, 1.0, "pass"),
        ({"side_cover": 2.5, "column_top": 120, "tied_to": 120}, 1.0, "pass"),
        ({"side_cover": 2}, 1.25, "fail"),
        ({"side_cover": 3.5, "embedment": 29.5}, 1.25, "pass"),
        ({"side_cover": 3.5, "tied_to": 0}, 1.25, "fail"),
    ],
    ids=["in the core", "on top of the column", "little side cover", "beyond the ties", "no ties"],
)
def test_a_hook_in_a_columns_core_needs_a_side_cover_of_2_5_in(tmp_path, drawn, psi_o, status):
    results = hooks(tmp_path, **drawn)
    assert {(each.values["psi_o"].value, each.status) for each in results} == {(psi_o, status)}
    assert results[0].values["l_dh"].value == pytest.approx(psi_o * L_DH * IN, rel=1e-3)


@pytest.mark.parametrize(("in_core", "psi_o"), [(True, 1.0), (False, 1.25)])
def test_the_same_holds_for_the_force_that_a_bar_develops_in_a_section(in_core, psi_o):
    bar = Embedment(IN, 60_000 * PSI, stated(4000 * PSI), True, 2 * IN, 3.5 * IN, 9 * IN, True)
    length = AciBond().anchorage_length(bar._replace(in_column_core=in_core))
    assert length == pytest.approx((psi_o * L_DH + 12) * IN)
