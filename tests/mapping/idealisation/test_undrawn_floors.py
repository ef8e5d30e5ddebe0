"""Beams that carry no floor, whose columns are verified under the heaviest floor that they might get."""

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from mapping.idealisation.assumptions import BARE_BEAMS
from sample_models.builder import box
from tests.ferrocheck.small_models import checked, named
from tests.mapping.forces.gravity.analysed import STATED, Analysed, columns, empty

LOADS = {"dead_kN_m2": 1.5, "live_kN_m2": 3.0}


def frames(ys=(0, 6000), both_ways=False, size=400):
    """Frames of one bay of 6 m, with beams of 400 x 500 between the faces of the columns."""
    b, face = empty(), size / 2
    columns(b, (0, 6000), ys, z1=3500, size=size, material="C30/37")
    for y in ys:
        b.beam("Beam", (face, y), (6000 - face, y), 3500, 400, 500, material="C30/37")
    for x in (0, 6000) if both_ways else ():
        b.beam("Tie", (x, face), (x, 6000 - face), 3500, 400, 500, material="C30/37")
    return b


def test_the_upper_bound_is_a_solid_slab_with_the_stated_loads():
    """A clear span of 5.6 m asks for 224 mm. Each beam of 5.6 m takes 0.4 + 2.8 m, and an overhang of 1.5."""
    analysed = Analysed(frames())
    key, least, most = analysed.bound("C00")
    assert (key, least) == ("dead_kN_m", pytest.approx(analysed.N("C00")))
    assert most - least == pytest.approx(5.6 * 4.7 * (0.224 * 25 + 4.5) / 2, rel=1e-3)


def test_one_loaded_bay_bends_the_column_between_two():
    b = empty()
    columns(b, (0, 6000, 12_000), (0, 6000), z1=3500)
    for y in (0, 6000):
        b.beam("Beam", (0, y), (12_000, y), 3500, 400, 500)
    loading = Analysed(b).column("C10")
    nominal, bound = (
        max(max(map(abs, load[2:6])) for load in each)
        for each in (loading.loads, loading.bounds[0].unfavourable)
    )
    # The fixed-end moment is 47.5 x 6² / 12 = 142 kNm, of which the column takes about a third.
    assert nominal < 1e6 and 30e6 < bound < 142e6


@pytest.mark.parametrize(("ys", "stated"), [((0,), STATED), ((0, 6000), {"braced": True})])
def test_there_is_no_bound_without_a_second_support_or_without_stated_loads(ys, stated):
    analysed = Analysed(frames(ys), stated)
    assert "dead_kN_m" in analysed.keys("C00") and not analysed.column("C00").bounds


@pytest.mark.parametrize(("size", "live", "status"), [(500, 3.0, "pass"), (300, 30.0, "review")])
def test_a_column_passes_only_if_it_could_carry_that_floor(size, live, status):
    results = checked(frames(both_ways=True, size=size), "slenderness", **LOADS | {"live_kN_m2": live})
    assert {each.status for each in results} == {status}
    assert {key for each in results for key in named(each)} == (
        {"dead_kN_m"} if status == "review" else set()
    )


def test_a_bare_beam_itself_gets_no_bound():
    analysed = Analysed(frames())
    forces = analysed.source.beam(analysed.member("Beam"), np.array([[200.0, 0.0], [3000.0, 0.0]]))
    assert BARE_BEAMS in forces.assumed


@seed(1)
@settings(max_examples=3, deadline=None)
@given(st.integers(140, 220), st.integers(200, 1500))
def test_a_floor_that_is_then_drawn_stays_within_the_bound(thickness, overhang):
    def greatest(loads):
        return np.abs([load[1:6] for load in loads]).max(axis=0)

    b = frames(both_ways=True)
    bound = greatest(Analysed(b).column("C00").bounds[0].unfavourable)
    b.slab("Floor", box(-overhang, -overhang, 6000 + overhang, 6000 + overhang), 3500, thickness)
    assert (greatest(Analysed(b).column("C00").loads) <= bound).all()
