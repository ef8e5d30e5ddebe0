from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from checks.common.beams.inputs import BeamEnd, Beyond, Disturbance, Flange
from checks.core.actions import ForceBound
from checks.core.values import Assumption
from tests.checks.common.beams.made import (
    INNER,
    OUTER,
    PIN,
    bars,
    links,
    load,
    plain_M_Rd,
    results,
    span,
    stated,
)
from tests.checks.verified import value, values

THREE_20 = 942.5  # mm²


def test_a_simple_span_against_its_bottom_bars():
    found = results(span([load(q=40)], bars(3, 20, 50)))
    assert set(found) == {"sagging", "shear start", "shear end"}
    steps = values(found["sagging"])
    assert (steps["M_Ed"], steps["A_s"], steps["d"]) == approx((40 * 6**2 / 8, THREE_20, 550), rel=1e-3)
    assert found["sagging"].utilisation == approx(180 / plain_M_Rd(THREE_20), rel=1e-3)


def test_bars_that_do_not_yield_give_less():
    """6,434 mm²: 4,800 x = 6,434 × 700 (550 / x - 1) gives x = 388.8, and M = 4,800 x (550 - 0.4 x)."""
    found = results(span([load(q=40)], bars(8, 32, 50)))["sagging"]
    assert value(found, "M_Rd") == approx(4800 * 388.8 * (550 - 0.4 * 388.8) / 1e6, rel=2e-3)


def test_an_axial_tension_takes_its_share_of_the_bars():
    """The block carries 409.8 - 200 kN over 35 mm, and moments are about mid-depth."""
    found = results(span([load(q=20, N=-200)], bars(3, 20, 50)))["sagging"]
    assert value(found, "M_Rd") == approx(409.8 * 0.25 + 209.8 * (0.3 - 0.0175), rel=2e-3)


def test_a_tension_that_the_bars_cannot_carry_fails_without_a_moment():
    assert results(span([load(N=-500)], bars(3, 20, 50)))["sagging"].status == "fail"


@pytest.mark.parametrize(("stop", "status"), [(1500, "fail"), (450, "pass")])
def test_curtailed_bars_against_the_shifted_diagram(stop, status):
    """Two Ø20 resist 144 kNm. With a_l = 619 the moment at 1,500 is that at 2,119: 206 kNm."""
    main = bars(2, 20, 50) + bars(2, 20, 50, stop, 6000 - stop)
    found = results(span([load(q=50)], main, cot_theta=stated(2.5)))["sagging"]
    assert found.status == status
    if status == "fail":
        assert found.utilisation == approx(25 * 2.119 * 3.881 / plain_M_Rd(628.3), rel=3e-3)
        assert found.clause == "9.2.1.3"


def test_a_steeper_strut_rescues_an_anchorage_if_the_links_allow():
    """V = 120 kN. The bars develop 942 × 435 × 250 / 800 = 128 kN, and F_E = 60 cot θ."""
    main = bars(3, 20, 50, -250, 6250)
    assert results(span([load(q=40)], main))["sagging"].status == "pass"
    designed = results(span([load(q=40)], bars(3, 20, 50, -200, 6200), cot_theta=stated(2.5)))["sagging"]
    assert designed.status == "fail"
    assert designed.remedy.startswith("Lengthen or hook the bottom bars")


def test_the_remedy_makes_the_span_pass():
    """270 kNm needs 1,230 mm², so 290 mm² is lacking."""
    found = results(span([load(q=60)], bars(3, 20, 50)))["sagging"]
    count, phi = (int(word.lstrip("Ø")) for word in found.remedy.split()[1:3])
    assert 290 < count * np.pi * phi**2 / 4 < 480
    assert results(span([load(q=60)], bars(3, 20, 50) + bars(count, phi, 70)))["sagging"].status == "pass"


def test_a_flange_in_compression():
    """l_0 = 6,000, so b_eff = 300 + 2 (0.2 × 2,000 + 600) = 2,300."""
    slab = Flange((2000, 2000), 150, True, transverse=1.0)
    found = results(span([load(q=80)], bars(6, 25, 50), slab=slab))["sagging"]
    assert (value(found, "b_eff"), value(found, "M_Rd")) == approx((2300, plain_M_Rd(2945, b=2300)), rel=1e-3)


def test_a_flange_without_bars_across_it_gives_only_what_its_plain_joint_carries():
    """0.4 f_ctd = 0.54 MPa, where the whole chord would need 180 kN / (480 × 150) = 2.5 MPa."""
    steps = values(
        results(span([load(q=80)], bars(6, 25, 50), slab=Flange((2000, 2000), 150, True)))["sagging"]
    )
    share = 0.5407 / 2.5
    assert steps["v_Ed_flange"] == approx(0.5407, rel=1e-3)
    assert steps["b_eff"] == approx(300 / (1 - 2 * share), rel=0.02)


def continuous(top, bottom, ends=(INNER, INNER), **more):
    """An inner span under 60 kN/m: 180 kNm at its faces and 90 kNm in the middle."""
    main = bars(*top, 550) + bars(*bottom, 50)
    return results(
        span([load(q=60, ends=(180, 180))], main, ends=ends, **{"elastic": True, "ductile": True} | more)
    )


def test_hogging_that_the_top_bars_cannot_take_goes_to_the_span():
    """Two Ø20 resist about 144 kNm, so δ = 0.8, and the span takes 270 - 144."""
    found = continuous((2, 20), (2, 20))
    M_Rd = value(found["hogging start"], "M_Rd")
    assert M_Rd == approx(plain_M_Rd(628.3), rel=0.01)
    assert {each.status for each in found.values()} == {"pass"}
    assert value(found["sagging"], "M_Ed") == approx(270 - M_Rd, rel=1e-3)


@pytest.mark.parametrize(
    ("top", "bottom", "more"),
    [
        ((2, 20), (2, 16), {}),  # the span cannot take it
        ((2, 16), (4, 20), {}),  # δ = 94 / 180 is below 0.7
        ((3, 16), (4, 20), {"ductile": False}),  # δ = 0.77 is below the 0.8 of class A
        ((2, 20), (2, 20), {"elastic": False}),  # given moments may be redistributed already
        ((2, 20), (2, 20), {"ends": (BeamEnd("B", "B", 0, Beyond.CANTILEVER), INNER)}),
    ],
)
def test_no_redistribution_past_the_limits(top, bottom, more):
    found = continuous(top, bottom, **more)["hogging start"]
    assert (found.status, value(found, "M_Ed")) == ("fail", approx(180))


def test_each_arrangement_is_redistributed_by_itself():
    """That which sags most hogs by only 100 kNm, so its 170 kNm in the span stays."""
    loads = [load(q=60, ends=(180, 180)), load(q=60, ends=(100, 100), name="alternate")]
    made = span(loads, bars(2, 20, 550) + bars(3, 20, 50), ends=(INNER, INNER), elastic=True, ductile=True)
    assert value(results(made)["sagging"], "M_Ed") == approx(170)


def test_an_end_support_may_be_pinned_unless_the_frame_sways():
    """Two Ø12 resist 54 kNm of the elastic 180, and 0.15 of the span's 216 kNm is 32."""
    assert {each.status for each in continuous((2, 12), (4, 20), (OUTER, OUTER)).values()} == {"pass"}
    assert continuous((2, 12), (4, 20), (OUTER, OUTER), braced=False)["hogging end"].status == "fail"
    assert continuous((1, 8), (4, 20), (OUTER, OUTER))["hogging end"].status == "fail"


def test_an_end_on_another_beam_is_always_pinned():
    on_beam = OUTER._replace(on_beam=True, direct=False)
    found = continuous((4, 20), (3, 20), (on_beam, on_beam))
    assert value(found["sagging"], "M_Ed") == approx(270)
    assert value(found["hogging start"], "M_Ed") == approx(0.15 * 270)


def test_a_cantilever_needs_no_anchorage_at_its_tip():
    loads = [load(2000, q=60, ends=(120, 0))]
    found = results(span(loads, bars(2, 20, 550, end=1970), length=2000, ends=(INNER, None)))
    assert set(found) == {"hogging start", "shear start"}
    assert found["hogging start"].utilisation == approx(120 / plain_M_Rd(628.3), rel=1e-3)


def test_bars_in_the_flange_count_over_a_support_but_for_the_mat_of_the_slab():
    """b_eff,i = 0.2 × 0.3 × 6,000 = 360 beside the web."""

    def counted(*others):
        main = bars(2, 20, 550) + [bar for phi, y in others for bar in bars(1, phi, 560, across=y)]
        slab = Flange((2000, 2000), 150, True, transverse=3.0)
        made = span([load(q=60, ends=(180, 180))], main + bars(2, 20, 50), slab=slab, ends=(INNER, INNER))
        return value(results(made)["hogging start"], "A_s") - 628.3

    mat = [(12, sign * y) for y in range(250, 1500, 200) for sign in (1, -1)]
    assert counted((16, 300), (16, -300), (16, -1400)) == approx(402.1, abs=0.2)
    assert counted(*mat) == approx(0, abs=0.2)
    assert counted(*mat, (16, 300), (12, -350)) == approx(201.1 + 113.1, abs=0.2)


def test_a_bound_that_overturns_the_verdict_names_its_cause():
    made, why = span([load(q=40)], bars(3, 20, 50)), Assumption("bearing", "A wall may bear", "State it")
    heavier = ForceBound(why, made.forces.loads, (load(q=55),))
    found = results(replace(made, forces=replace(made.forces, bounds=(heavier,))))
    assert (found["sagging"].status, found["sagging"].assumed, found["shear end"].status) == (
        "review",
        (why,),
        "pass",
    )


def test_a_deep_beam_is_named_and_neither_passes_nor_fails():
    deep = (Disturbance(0, 6000, "the proportions of a deep beam", weakens=False),)
    for q in (10, 100):
        found = results(span([load(q=q)], bars(3, 20, 50), disturbances=deep))
        assert all(each.status == "not_checked" and "deep beam" in each.message for each in found.values())


@settings(max_examples=10)
@given(
    st.integers(2, 5), st.integers(2, 5), st.floats(0, 1500), st.floats(20, 90), st.sampled_from([100, 250])
)
def test_removing_steel_never_helps(top, bottom, stop, q, spacing):
    def fails(top, bottom, stop, spacing):
        main = bars(top, 16, 550) + bars(2, 16, 50) + bars(bottom, 16, 50, stop, 6000 - stop)
        loads = [load(q=q, ends=(0, 3 * q))]
        made = span(loads, main, links(8, spacing), ends=(PIN, INNER), elastic=True, ductile=True)
        return any(each.fails for each in results(made).values())

    if fails(top, bottom, stop, spacing):
        assert fails(top - 1, bottom, stop, spacing)
        assert fails(top, bottom - 1, stop + 200, spacing + 50)


def test_the_figures_show_the_bars_and_both_curves():
    found = results(span([load(q=40)], bars(2, 20, 50) + bars(2, 20, 100, 1000, 5000)))["sagging"]
    elevation, chart = found.figures
    lengths = sorted(np.ptp(shape.points[:, 0]) for shape in elevation.shapes if shape.pen == "bar")
    assert lengths == approx([4000, 6000], abs=100)
    [lowest, _] = sorted(shape.points[:, 1].min() for shape in chart.shapes if shape.pen == "required")
    assert lowest == approx(-180, rel=0.01)


def test_lateral_buckling_of_a_span_that_no_slab_holds():
    """300 × 600 may span 50 × 300 / 2^(1/3) = 11.9 m. 200 × 600 is too deep for that rule at any span.

    Its critical moment over 6 m is π / 6,000 × 32,837 × √(0.25 × 4e8 × 0.1 × 1.264e9 / 2.4) = 1,248 kNm.
    """

    def lateral(b, q, held=False):
        return results(span([load(q=q)], bars(3, 20, 50), b=b, held_sideways=held)).get("sagging lateral")

    assert lateral(300, 40) is None and lateral(200, 40, held=True) is None
    assert lateral(200, 20).utilisation == approx(90 / 124.8, rel=1e-3)
    assert lateral(200, 40).status == "not_checked"


def test_a_tension_does_not_fail_a_face_that_the_moment_compresses():
    """Without top bars, the top lacks 75 kN × 0.495 m = 37 kNm. The sagging moment is 100 kNm all along."""
    made = span([load(N=-150, ends=(-100, -100))], bars(4, 20, 50))
    assert {each.status for each in results(made).values()} == {"pass"}
    at_pins = results(span([load(q=30, N=-150)], bars(4, 20, 50)))["hogging start"]
    assert at_pins.status == "fail" and "axial tension of 150 kN" in at_pins.message
