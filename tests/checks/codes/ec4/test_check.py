import math
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from checks.codes.ec4 import clauses
from checks.codes.ec4.check import verify
from checks.codes.ec4.member import CompositeMember
from checks.common.columns.inputs import BarSegment
from checks.common.composite.profiles import BoxTube, ISection, RoundTube
from checks.core import units
from checks.core.check_specs import Check
from checks.core.figures import Pen
from checks.core.registry import load_code
from checks.core.results import Status
from checks.core.units import US
from checks.core.values import Source, SourcedValue
from checks.section.section import Cage
from tests.checks.codes.ec4.columns import EN, HE_300_B, column, corners, load, result_of, stated
from tests.checks.verified import values
from tests.other_units import METRIC

ENCASED = {"profile": HE_300_B, "casing": (450, 450), "cage": corners(180, 180, 20)}
NO_GRADE = SourcedValue.guess(235.0, "structural_steel", "No grade", "State it")

# The tube of `columns`, Ø323.9 x 8 in S355 with C40/50.
A_C = math.pi * 307.9**2 / 4
A_A = math.pi * 323.9**2 / 4 - A_C
I_C = math.pi * 307.9**4 / 64
I_A = math.pi * 323.9**4 / 64 - I_C
E_CM = 22000 * 4.8**0.3


def near(value):
    return pytest.approx(value, rel=1e-3)


def plastic_moment():
    """Return the tube's M_pl,Rd in kNm, from the circular segments beyond the neutral axis."""

    def compression(x):
        """Return the force and the moment that the segments add to a tube that is all in tension."""
        outer, core = (
            np.array([r**2 * math.acos(x / r) - x * math.sqrt(r**2 - x**2), 2 / 3 * (r**2 - x**2) ** 1.5])
            for r in (323.9 / 2, 307.9 / 2)
        )
        return 40 / 1.5 * core + 2 * 355 * (outer - core)

    return compression(brentq(lambda x: compression(x)[0] - 355 * A_A, 0, 150))[1] / 1e6


def test_ec2_hands_composite_columns_to_ec4():
    (result,) = load_code("ec2").verify(Check.SLENDERNESS, [column(load(1000, (50, 0)))])
    assert (result.status, result.clause) == (Status.PASS, "EN 1994-1-1 6.7.3.6")
    wanted = {f"{name}_{axis}" for name in ("l0", "lambda", "lambda_lim", "M_Ed", "M_Rd") for axis in "yz"}
    assert wanted | {"N_Ed", "A_s"} <= set(result.values)


def test_a_short_round_tube_gains_from_confinement():
    lam = math.sqrt((355 * A_A + 40 * A_C) * 1000**2 / math.pi**2 / (210000 * I_A + 0.6 * E_CM * I_C))
    eta_a, eta_c = 0.25 * (3 + 2 * lam), 4.9 - 18.5 * lam + 17 * lam**2
    N_Rd = eta_a * 355 * A_A + A_C * 40 / 1.5 * (1 + eta_c * 8 / 323.9 * 355 / 40)
    assert result_of(load(5000), L=1000).utilisation == near(5e6 / N_Rd)


@pytest.mark.parametrize(
    ("moment", "options"), [(3000 * 0.033, {}), (0, {"L": 4000}), (0, {"profile": BoxTube(300, 300, 8)})]
)
def test_no_confinement_with_eccentricity_or_slenderness_or_in_a_box(moment, options):
    assert "eta_c" not in result_of(load(3000, (moment, moment)), **({"L": 1000} | options)).values


def test_second_order_and_the_polygon_by_hand():
    found = values(result_of(load(2500, (80, 40)), L=6000, phi=1.0))
    N_cr = math.pi**2 * 0.9 * (210000 * I_A + 0.5 * E_CM / 2 * I_C) / 6000**2 / 1e3
    assert found["M_Ed_y"] == near((0.88 * 80 + 2500 * 6 / 300) / (1 - 2500 / N_cr))
    mu_d = (355 * A_A + A_C * 40 / 1.5 - 2.5e6) / (355 * A_A)
    assert found["M_Rd_y"] == near(0.9 * mu_d * plastic_moment())


def test_the_utilisation_is_the_factor_at_which_it_fails():
    u = result_of(load(2500, (80, 40)), L=6000).utilisation
    found = values(result_of(load(2500 / u, (80 / u, 40 / u)), L=6000))
    assert found["M_Ed_y"] == near(found["M_Rd_y"])


def test_double_curvature_keeps_the_floor_and_the_end_moment():
    found = values(result_of(load(2500, (80, -80)), L=6000))
    assert (found["beta_y"], found["k_end_y"]) == (0.44, 1.0)
    assert values(result_of(load(2500, (80, -80), envelope=True), L=6000))["beta_y"] == near(1.1)
    assert values(result_of(load(500, (80, -80)), braced=False, l0=8000))["beta_y"] == 1.0


def test_a_short_effective_length_does_not_shorten_the_bow():
    assert values(result_of(load(2000, (50, 0)), L=6000, l0=3000))["e_0_y"] == 20
    assert values(result_of(load(1000, (50, 0)), L=3000, l0=6000))["e_0_y"] == 20


def test_high_grades_may_use_less_of_the_polygon():
    assert values(result_of(load(1000, (50, 0)), f_y=420))["alpha_M"] == 0.8


def test_moments_that_pass_apart_fail_together():
    """By half-millimetre fibres, M_pl,Rd is 871 kNm about y and 636 kNm about z."""
    My, Mz = (0.55 * 871,) * 2, (0.55 * 636,) * 2
    loads = load(500, My), load(500, Mz=Mz), load(500, My, Mz)
    assert [result_of(each, **ENCASED).status for each in loads] == [Status.PASS, Status.PASS, Status.FAIL]


def test_every_combination_is_checked_and_drawn():
    result = result_of(
        load(3000, name="heavy"), load(300, (290, 290), name="wind"), load(-500, name="uplift")
    )
    assert (result.status, values(result)["combination"]) == (Status.FAIL, "wind")
    section, chart = result.figures
    assert [shape.pen for shape in section.shapes] == [Pen.STEEL, Pen.CONCRETE]
    assert chart.shapes[-1].points[:, 1].tolist() == [3000, 300, -500]


def test_tension_is_carried_by_the_steel():
    assert result_of(load(-2000)).utilisation == near(2e6 / (355 * A_A))


def test_a_vanishing_moment_ends_the_search_for_the_load_factor():
    assert result_of(load(0, (1e-200, 0))).utilisation * 1e200 == near(1 / (0.9 * plastic_moment()))


def test_no_load_and_a_load_past_the_critical_force():
    assert result_of(load(0)).utilisation == 0
    assert result_of(load(9000, (10, 10)), L=8000).status is Status.FAIL


@pytest.mark.parametrize(
    ("options", "clause"),
    [
        ({"f_ck": 60}, "6.7.1(2)"),
        ({"f_ck": 16}, "6.7.1(2)"),
        ({"f_y": 690}, "6.7.1(2)"),
        ({"profile": RoundTube(600, 7)}, "table 6.3"),
        ({"profile": BoxTube(200, 400, 8)}, "table 6.3"),
        (ENCASED | {"profile": ISection(300, 300, 8, 8), "casing": (300, 300)}, "table 6.3"),
        (ENCASED | {"casing": (390, 390), "cage": corners(170, 170, 16)}, "6.7.5.1(2)"),
        (ENCASED | {"cage": corners(180, 180, 8)}, "6.7.5.2(1)"),
        (ENCASED | {"cage": Cage(((180, 180, 32), (-180, 180, 32)))}, "6.7.3.1(1)"),
        (
            {"profile": ISection(300, 300, 4, 4), "casing": (500, 500), "cage": corners(200, 200, 25)},
            "6.7.1(4)",
        ),
        ({"profile": RoundTube(200, 40)}, "6.7.1(4)"),
        ({"profile": BoxTube(100, 520, 14)}, "6.7.3.1(4)"),
        ({"L": 16000}, "6.7.3.1(1)"),
        ({"braced": False}, "6.7.3.3"),
    ],
)
def test_out_of_scope_is_not_checked_however_light_the_load(options, clause):
    result = result_of(load(10), **options)
    assert (result.status, result.clause) == (Status.NOT_CHECKED, f"EN 1994-1-1 {clause}")


def test_high_shear_is_not_passed():
    assert result_of(load(100, (200, -200)), L=600).clause.endswith("6.7.3.2(3)")


def test_without_forces_it_gives_the_capacity():
    result = result_of()
    assert result.status is Status.NOT_CHECKED
    # Curve a, over 4 m. The relative slenderness is above 0.5, so there is no confinement.
    lam = math.sqrt((355 * A_A + 40 * A_C) * 4000**2 / math.pi**2 / (210000 * I_A + 0.6 * E_CM * I_C))
    Phi = 0.5 * (1 + 0.21 * (lam - 0.2) + lam**2)
    N_Rd = (355 * A_A + A_C * 40 / 1.5) / (Phi + math.sqrt(Phi**2 - lam**2)) / 1e3
    assert values(result)["N_Rd"] == near(N_Rd)
    assert result_of(load(N_Rd)).utilisation == near(1)


def test_an_assumed_grade_settles_only_what_no_grade_would_change():
    results = [result_of(load(N), f_y=NO_GRADE) for N in (2000, 4200, 8000)]
    outcomes = [(each.status, each.provisional) for each in results]
    assert outcomes == [(Status.REVIEW, Status.PASS), (Status.REVIEW, Status.FAIL), (Status.FAIL, None)]


def test_a_casing_without_bars_gets_the_cage_that_it_needs():
    light, heavy, hopeless = (result_of(load(N), **ENCASED | {"cage": None}) for N in (2000, 9000, 20000))
    assert [light.provisional, heavy.provisional, hopeless.status] == [Status.PASS, Status.PASS, Status.FAIL]
    assert 0.003 * (450**2 - 14910) <= values(light)["A_s"] < values(heavy)["A_s"]


def test_bars_that_stop_at_a_support_where_they_are_needed_are_an_assumption():
    def status(moment):
        composite = column(load(500, (moment, 0)), cage=corners(80, 80, 25))
        bars = replace(composite.column.reinforcement, unanchored_ends=(BarSegment(Cage(), 1, 1),))
        return verify([replace(composite, column=replace(composite.column, reinforcement=bars))], EN)[
            0
        ].status

    assert [status(100), status(310)] == [Status.PASS, Status.REVIEW]


def test_each_remedy_passes_when_it_is_made():
    forces = load(3900, (40, 0))
    remedy = result_of(forces).remedy
    wall, grade, f_ck, (d, t) = (
        re.search(pattern, remedy).groups()
        for pattern in (r"wall of ([\d.]+)", r"S(\d+)", r"C(\d+)/", r"tube Ø([\d.]+) x (\d+\.?\d*)")
    )
    changes = (
        {"profile": RoundTube(323.9, float(*wall))},
        {"f_y": float(*grade)},
        {"f_ck": float(*f_ck)},
        {"profile": RoundTube(float(d), float(t))},
    )
    assert [result_of(forces, **change).status for change in changes] == [Status.PASS] * 4


def test_studs_for_the_concretes_share():
    V_L = 3e6 * A_C * 40 / 1.5 / (355 * A_A + A_C * 40 / 1.5)
    needed = math.ceil(V_L / (0.8 * 450 * math.pi * 19**2 / 4 / 1.25))
    assert values(result_of(load(3000)))["studs_needed"] == needed == 16
    assert result_of(load(3000), studs=stated(16)).status is Status.PASS
    short = result_of(load(3000), studs=stated(8))
    assert (short.status, short.utilisation, short.clause) == (Status.FAIL, 2, "EN 1994-1-1 6.7.4.2")
    assert result_of(load(3000), studs=stated(0), end_plate=True).status is Status.PASS
    # Bond takes 0.55 x pi x 307.9 x 648 = 345 kN, the concrete's share of 833 kN.
    assert [values(result_of(load(3000), N_entering=N))["studs_needed"] for N in (820e3, 850e3)] == [0, 5]


@given(
    st.sampled_from([{}, ENCASED, {"L": 1200}]),
    st.floats(-3000, 6000),
    st.floats(0, 200),
    st.floats(-1, 1),
    st.floats(0, 60),
    st.floats(1, 2),
)
def test_more_load_never_helps(options, N, My, r, Mz, more):
    def ratio(N, My, Mz):
        member = CompositeMember(column(load(N, (My, r * My), (Mz, Mz)), **options), EN)
        return member.governing()[1]

    base = ratio(N, My, Mz)
    assert min(ratio(N * more, My, Mz), ratio(N, My * more, Mz), ratio(N, My, Mz * more)) >= base * 0.9999


@pytest.mark.parametrize(("M", "status"), [(400, Status.REVIEW), (800, Status.FAIL)])
def test_a_failure_on_our_own_elastic_moments_is_final_only_if_half_of_them_fails(M, status):
    """The steel alone has 0.9 x 283 kNm, and the concrete adds under a quarter to it."""
    composite = column(load(500, (M, 0)))
    own = replace(composite.column, forces=replace(composite.column.forces, source=Source.DERIVED))
    (result,) = verify([replace(composite, column=own)], EN)
    assert (result.status, result.fails) == (status, True)


@pytest.mark.parametrize("options", [ENCASED, ENCASED | {"f_ck": 60}, {"profile": BoxTube(200, 400, 8)}])
def test_messages_and_steps_print_in_other_units(options):
    forces = load(9000, (100, 0))
    assert METRIC.search(result_of(forces, **options).message)
    with units.printed_in(US):
        result = result_of(forces, **options)
    texts = [result.message, result.remedy, *(f"{step.text}: {step.value}" for step in result.steps)]
    assert [text for text in texts if METRIC.search(text)] == []


def test_a_tube_is_named_by_its_diameter_and_not_as_a_bar():
    with units.printed_in(US):
        assert str(RoundTube(12 * 25.4, 25.4 / 2)) == "Ø12 x 0.5"


def test_steps_keep_the_clause_that_gave_them():
    L_E = result_of(load(3000), L=1500).formulas["L_E"]
    assert (L_E.function, L_E.arguments) == (clauses.L_E, {"d": near(323.9), "L": 1500})
