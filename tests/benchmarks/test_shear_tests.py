from pytest import approx

from benchmarks.shear_tests import MODELS, predicted, read_beams
from tests.outside import shared_file


def test_each_beam_has_the_resistance_that_an_independent_calculation_found():
    beams = read_beams(shared_file("experiments/beam_shear_no_links.csv"))
    assert predicted(beams, MODELS["EN 1992-1-1:2004"]) == approx(
        [each["V_ec2_kN"] for each in beams], rel=1e-3
    )
