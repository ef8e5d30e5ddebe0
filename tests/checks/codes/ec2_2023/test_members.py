from pytest import approx
from structuralcodes.codes import ec2_2023 as peer

from checks.core.check_specs import Check
from tests.calculator import recompute
from tests.checks.common.beams.made import bars, load, plain_M_Rd, span, stated
from tests.checks.verified import code, value, values


def test_bending_with_the_design_strength_of_structuralcodes():
    [found] = code("ec2-2023").verify(Check.BENDING, [span([load(q=40)], bars(3, 20, 50), f_ck=60)])
    f_cd = peer.fcd(60, peer.eta_cc(60), 0.85, 1.5)
    assert value(found, "M_Rd") == approx(plain_M_Rd(942.5, f_cd=f_cd), rel=1e-3)


def test_shear_without_links_and_the_struts():
    """ρ = 1.19 % and d_dg = 32, so τ = 0.66 / 1.4 × (1.19 × 30 × 32 / 550)^(1/3) = 0.6015 MPa."""
    found = code("ec2-2023").verify(Check.SHEAR, [span([load(q=40)], bars(4, 25, 50), aggregate=stated(16))])[
        0
    ]
    steps, cot = values(found), value(found, "cot_theta")
    assert steps["V_Rd_c"] == approx(0.6015 * 300 * 495 / 1e3, rel=1e-3)
    assert steps["V_Rd_max"] == approx(0.5 * 17 * 300 * 495 / (cot + 1 / cot) / 1e3, rel=1e-3)
    assert recompute(found)
