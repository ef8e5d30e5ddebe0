from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from checks.codes.aci318.anchorage import clauses
from checks.common.anchorage.inputs import (
    Bar,
    BendInput,
    BendLoad,
    Confinement,
    Hook,
    LinkInput,
    MemberType,
    Pour,
    Purpose,
    Surroundings,
    Transverse,
)
from checks.core.results import Status
from checks.core.strengths import AS_NORMAL_WEIGHT, LightweightStrength
from checks.core.values import Source
from tests.checks.codes.aci318.us import IN, PSI, stated, us, verified
from tests.checks.common.anchorage.builders import PLACE, end, lap
from tests.checks.published import published


def bar(d_b=1.0, f_c=4000, f_y=60_000, **more):
    return Bar(d_b * IN, stated(f_y * PSI), stated(f_c * PSI), **more)


def around(cover=2.0, clear=12.0, member=MemberType.BEAM, **more):
    return Surroundings(member, cover * IN, cover * IN, clear * IN, **more)


def hooked(embedment, of, where, tail=12):
    """An end whose 90° hook reaches so many inches past the face, with a tail of so many diameters."""
    hook = Hook(90, 6 * of.diameter, tail * of.diameter)
    straight = embedment * IN - 4 * of.diameter
    return end(straight + hook.arc(of.diameter) + hook.tail, bar=of, around=where, hook=hook)


def test_the_published_straight_bars():
    _, agrees = published(__file__, "aci-ld-bottom")
    K_tr = clauses.K_tr(0.22, 8, 3)
    agrees(Ktr_in=K_tr, ld_over_db=clauses.l_d(60_000, 3000, 1, 1.5, K_tr))
    agrees(ld_over_db_without_Ktr=us(verified(end(bar=bar(f_c=3000), around=around(1))))["l_required"])
    _, agrees = published(__file__, "aci-ld-epoxy")
    coated = end(bar=bar(0.875, 3500, epoxy=True), around=around(1.5 - 0.875 / 2))
    agrees(ld_over_db_without_Ktr=us(verified(coated))["l_required"] / 0.875)
    agrees(ld_over_db=clauses.l_d(60_000, 3500, 0.875, 1.5, clauses.K_tr(0.22, 6, 4), psi_e=1.5) / 0.875)
    _, agrees = published(__file__, "aci-ld-commentary")
    lengths = [us(verified(end(bar=bar(), around=around(cover))))["l_required"] for cover in (2, 1, 0.5)]
    agrees(
        **dict(zip(("ld_over_db", "ld_over_db_table_good", "ld_over_db_table_other"), lengths, strict=True))
    )


def test_the_published_minimum_lengths():
    _, agrees = published(__file__, "aci-ld-floors")
    on_top = around(1, pour=Pour(20 * IN, 18 * IN, 0))
    found = us(verified(end(bar=bar(0.375, 3000, 40_000, epoxy=True), around=on_top)))
    agrees(
        ld_formula_in=found["l_d"],
        ld_in=found["l_required"],
        ldc_formula_in=clauses.l_dc(40_000, 3000, 0.375),
    )


@pytest.mark.parametrize(("case", "member"), [("column", MemberType.COLUMN), ("outside", MemberType.BEAM)])
def test_the_published_hooks(case, member):
    _, agrees = published(__file__, f"aci-hook-{case}")
    light = LightweightStrength(8000 * PSI, Source.SETTINGS, (AS_NORMAL_WEIGHT,), density=stated(1800))
    result = verified(hooked(40, replace(bar(epoxy=True), f_ck=light), around(3, 3, member)))
    agrees(psi_r=us(result)["psi_r"], psi_o=us(result)["psi_o"], ldh_in=us(result)["l_required"])
    assert result.status is Status.PASS


def test_a_hook_has_a_minimum_length():
    _, agrees = published(__file__, "aci-hook-least")
    agrees(ldh_in=us(verified(hooked(7, bar(0.5), around(3, 11.5))))["l_required"])


def test_neither_a_long_tail_nor_a_low_stress_shortens_a_hook():
    # l_dh = 60000 x 0.867/(55 x 63.25) = 14.9 in.
    assert verified(hooked(15.1, bar(), around(6))).status is Status.PASS
    assert verified(hooked(13, bar(stress_ratio=stated(0.3)), around(6), tail=60)).status is Status.FAIL
    assert verified(hooked(15.1, bar(), around(6), tail=8)).status is Status.FAIL


def test_excess_reinforcement_shortens_a_straight_bar_in_a_span():
    half = end(purpose=Purpose.TOP_OVER_SUPPORT, bar=bar(stress_ratio=stated(0.5)), around=around())
    assert us(verified(half))["l_required"] == approx(0.5 * 3 / 40 * 60_000 / 4000**0.5 / 2.5)


def test_a_head_shortens_a_bar_that_has_room():
    found = us(verified(end(bar=bar(headed=True), around=around(6))))
    assert found["l_dt"] == approx(60_000 * (4000 / 15_000 + 0.6) / (75 * 4000**0.5))
    assert "l_dt" not in verified(end(bar=bar(headed=True), around=around(1.5))).values


def test_the_laps_of_grade_80():
    _, agrees = published(__file__, "aci-lap-own")
    # One leg of 0.2 in² at 9 in gives the case's K_tr.
    ties = Transverse(12.7, tuple(9 * IN * n for n in range(12)), Confinement.CORNER, True)
    of, where = bar(1.128, 6000, 80_000), around(2 - 0.564, transverse=ties)
    found = us(verified(lap(99 * IN, bar=of, around=where)))
    agrees(Ktr_in=found["K_tr"], ld_in=found["l_d"], lap_B_in=found["l_required"])
    staggered = lap(99 * IN, bar=replace(of, stress_ratio=stated(0.45)), around=where, share_lapped=0.5)
    agrees(lap_A_in=us(verified(staggered))["l_required"], ldc_in=clauses.l_dc(80_000, 6000, 1.128))
    in_column = lap(99 * IN, bar=replace(of, reversible=True), around=where)
    agrees(lap_compression_in=us(verified(in_column))["l_required"])


@pytest.mark.parametrize(
    ("made", "status"),
    [
        (end(6 * IN, Purpose.END_SUPPORT, bar=bar()), Status.PASS),
        (end(5 * IN, Purpose.INNER_SUPPORT, bar=bar()), Status.FAIL),
        (
            end(9 * IN, Purpose.FOOTING_MAT, bar=bar(), around=around(), to_face=20 * IN),
            Status.PASS,
        ),  # l_d = 28.5 in
        (end(9 * IN, Purpose.FOOTING_MAT, bar=bar(), around=around(), to_face=2 * IN), Status.FAIL),
        (lap(bar=bar(1.693), around=around()), Status.FAIL),
        (lap(bar=bar(), around=around(), clear_distance=5.5 * IN), Status.FAIL),
        (BendInput(place=PLACE, diameter=12.7, mandrel=2 * IN, angle=135), Status.PASS),
        (
            BendInput(
                place=PLACE, diameter=12.7, mandrel=2 * IN, angle=90, load=BendLoad(bar(0.5), around(), 0, 0)
            ),
            Status.FAIL,
        ),
        (BendInput(place=PLACE, diameter=28.7, mandrel=7 * IN, angle=90), Status.FAIL),
        (LinkInput(place=PLACE, diameter=9.5, hook=Hook(135, 38.1, 3 * IN)), Status.PASS),
        (LinkInput(place=PLACE, diameter=9.5, hook=Hook(135, 38.1, 2.5 * IN)), Status.FAIL),
        (LinkInput(place=PLACE, diameter=19.05, hook=Hook(90, 114.3, 6 * IN)), Status.FAIL),
    ],
)
def test_supports_splices_bends_and_ties(made, status):
    assert verified(made).status is status


@settings(derandomize=True, max_examples=60)
@given(st.floats(0.375, 2.25), st.floats(2500, 12_000), st.floats(0.5, 5))
def test_stronger_concrete_and_more_cover_never_lengthen_a_bar(d_b, f_c, c_b):
    assert clauses.l_d(60_000, f_c + 500, d_b, c_b + 0.5) <= clauses.l_d(60_000, f_c, d_b, c_b)
