"""The clauses on walls, against cases that were computed by hand from the recalled standard."""

import pytest

from checks.codes.ec2.annex import load_annex
from checks.codes.ec2.columns.clauses import Phi, f_cd_plain
from checks.codes.ec2.walls import clauses
from checks.codes.ec2.walls.rules import EN1992Walls
from checks.common.shear.webs import Web, required_links, web_resistance
from checks.core.values import Source, SourcedValue

ANNEX = load_annex("EN")
RULES = EN1992Walls(ANNEX)
C30 = SourcedValue(30.0, Source.MODEL)


def test_a_plain_wall_that_is_held_on_four_edges():
    """l_w = 3000, b = 5000, h_w = 180, e_0 = 20 and C25/30, with e_i = l0/400."""
    beta = clauses.beta(3000, 5000, 2)
    reduction = Phi(20 + beta * 3000 / 400, beta * 3000, 180)
    N_Rd = 180 * f_cd_plain(25, ANNEX) * reduction
    assert (beta, reduction, N_Rd) == pytest.approx((0.7353, 0.5717, 1372.0), rel=1e-3)


@pytest.mark.parametrize(
    ("b", "sides", "beta"), [(5000, 0, 1), (1000, 1, 0.5), (3000, 1, 0.9), (3000, 2, 0.5), (1500, 2, 0.25)]
)
def test_table_12_1(b, sides, beta):
    assert clauses.beta(3000, b, sides) == pytest.approx(beta)


def test_a_wall_in_its_plane_by_annex_f():
    """Under σ = 4 and τ = 2 MPa, a 200 wall needs 460 mm²/m across σ and none along it, with σ_cd = 5 MPa."""
    shear, f_yd, b, z = RULES.shear(C30, None), 500 / 1.15, 200, 0.9 * 4000

    def resistance(A_sw_per_s):
        web = Web(b, 4000, 1e6, 0.0, A_sw_per_s, 30)
        vertical = lambda z, cot: RULES.V_Rd_vertical(0.0, f_yd, 4.0, b, z, cot)  # noqa: E731
        return web_resistance(shear, web, f_yd, 4e6, 2.0 * b * z, vertical)

    found = resistance(0.460)
    assert (found.V_Rd / (b * z), found.cot_theta) == pytest.approx((2.0, 2.0), rel=1e-3)
    assert found.V_Rd / found.parts["strut"].evaluate() == pytest.approx(5.0 / 10.56, rel=1e-3)
    assert resistance(0.450).V_Rd < 2.0 * b * z


def test_the_struts_steepen_before_they_are_crushed():
    """ν f_cd = 10.56, so τ = 4.224 MPa allows cot θ + tan θ = 2.5, which is cot θ = 2."""
    web, V_Ed = Web(200, 1000, 2e5, 0.0, 0.0, 30), 4.224 * 200 * 900
    links, cot_theta = required_links(RULES.shear(C30, None), web, 400.0, 0.0, V_Ed)
    assert (links, cot_theta) == pytest.approx((4.224 * 200 / 400 / 2, 2.0), rel=1e-3)


def test_plain_shear_rises_with_compression_and_vanishes_at_crushing():
    """f_ctd,pl = 1 and f_cd,pl = 15 give σ_c,lim = 15 − 2 √16 = 7."""
    strengths = [clauses.f_cvd(sigma, 1.0, 15.0) for sigma in (0, 3, 7, 11, 15)]
    assert strengths == pytest.approx([1, 2, 8**0.5, (12 - 4) ** 0.5, 0])
