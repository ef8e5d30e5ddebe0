import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.core import units
from checks.core.bars import bar_area, standard_diameter
from checks.core.unit_texts import as_printed, in_unit_of


# The factors are those of NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("name", "text", "figure"),
    [
        ("cover_mm", "1.5 in", 38.1),
        ("cover_mm", '1 1/2"', 38.1),
        ("cover_mm", "3/4 IN", 19.05),
        ("cover_mm", "3,5 cm", 35),
        ("l0_y_mm", "10'-6\"", 3200.4),
        ("l0_y_mm", "10 ft 6 1/2 in", 3213.1),
        ("top_bar_mm", "#5", 15.875),
        ("live_kN_m2", "50 psf", 50 * 0.04788026),
        ("facade_kN_m", "1,200 plf", 1200 * 0.0145939),
        ("N_kN", "-100 kips", -444.8222),
        ("My_top_kNm", "100 kip-ft", 135.5818),
        ("My_top_kNm", "1200 in·kip", 135.5818),
        ("sigma_cp_MPa", "175psi", 175 * 0.006894757),
        ("density_kN_m3", "150 pcf", 150 * 0.1570875),
        ("dry_density_kg_m3", "110 pcf", 110 * 16.01846),
    ],
)
def test_a_figure_is_read_with_its_unit(name, text, figure):
    assert in_unit_of(name, text) == pytest.approx(figure, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("cover_mm", "50 psf", "unit such as in"),
        ("top_bar_mm", "#12", "no bar size"),
        ("N_kN", "1,200 kN", "ambig"),
    ],
)
def test_a_wrong_unit_is_refused(name, text, cause):
    with pytest.raises(ValueError, match=cause):
        in_unit_of(name, text)


@settings(derandomize=True, max_examples=50)
@given(st.integers(1, 9999), st.sampled_from(["cover_mm", "live_kN_m2", "N_kN", "My_kNm", "dead_kN_m"]))
def test_advice_in_us_units_reads_back_as_the_same_value(figure, name):
    with units.printed_in(units.US):
        written = as_printed(f"Set {name} = {figure} under [defaults]").split('"')[1]
    assert in_unit_of(name, written) == pytest.approx(figure, rel=0.005)  # it has three digits


def test_a_message_is_restated_but_not_the_names_that_it_quotes():
    message = 'In "Slab 200 mm" it changes between 15 and 55 mm, with 3.0 kN/m²'
    assert as_printed(message) == message
    with units.printed_in(units.US):
        assert as_printed(message) == 'In "Slab 200 mm" it changes between 0.591 and 2.17 in, with 62.7 psf'


@pytest.mark.parametrize(
    ("drawn", "size", "name"),
    [(0.0417 * 304.8, 12.7, "#4"), (1.375 * 25.4, 35.814, "#11"), (16, 16, "#5"), (20, 20, "dia. 0.79 in")],
)
def test_a_drawn_diameter_maps_to_a_bar_size(drawn, size, name):
    assert standard_diameter(drawn) == size
    with units.printed_in(units.US):
        assert units.bar(size) == name


def test_us_bars_have_their_tabulated_areas():
    assert bar_area(12.7) == pytest.approx(0.20 * 25.4**2)
    assert bar_area(np.array([25.4, 25.0, 60.0])) == pytest.approx(
        [0.79 * 25.4**2, math.pi * 156.25, math.pi * 900]
    )
