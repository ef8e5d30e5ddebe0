from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from structuralcodes.codes import mc2010 as peer

from checks.core.check_specs import Check
from tests.calculator import recompute
from tests.checks.common.beams.made import bars, links, load, plain_M_Rd, span
from tests.checks.verified import code, values


@given(st.sampled_from([25, 40, 70]), st.integers(400, 900), st.sampled_from([100, 250]))
def test_shear_against_structuralcodes(f_ck, h, spacing):
    made = span([load(P=300, at=3000)], bars(4, 25, 50), links(8, spacing), h=h, f_ck=f_ck)
    found, z = values(code("mc2010").verify(Check.SHEAR, [made])[0]), 0.9 * (h - 50)
    assert found["cot_theta"] == approx(3**0.5)
    assert (found["V_Rd_c"], found["V_Rd_s"], found["V_Rd_max"]) == approx(
        (
            peer.v_rdc_approx1(f_ck, z, 300) / 1e3,
            peer.v_rds(100.53, spacing, z, 500, 30) / 1e3,
            peer.v_rd_max_approx1(f_ck, 300, 30, z) / 1e3,
        ),
        rel=1e-3,
    )


def test_bending_takes_the_same_block_as_the_eurocode():
    [found] = code("mc2010").verify(Check.BENDING, [span([load(q=40)], bars(3, 20, 50))])
    assert found.utilisation == approx(180 / plain_M_Rd(942.5), rel=1e-3)
    assert recompute(found)
