"""Forces in beams, the shear at joints, and redistribution. Floors bear 1.5 + 3 kN/m²."""

from dataclasses import replace

import numpy as np
import pytest

import ferrocheck
from checks.core.registry import load_code
from mapping.forces.gravity import probes
from sample_models.builder import Rectangle, box
from structural_analysis.section_forces import slab_strip_forces
from tests.mapping.forces.gravity.analysed import STATED, Analysed, columns, empty
from tests.mapping.idealisation.test_load_paths import PLANKS, plank_floor

EC2 = load_code("ec2").loads


def along_x(*xs, y=0.0):
    return np.array([(x, y) for x in xs], dtype=float)


def test_the_envelope_of_a_beam_over_two_spans():
    """With one span loaded, M = (7/16 - x/2l) w l x; with both, -w l² / 8 and 5/8 w l at the support."""
    b = empty()
    columns(b, (0, 6000, 12_000), [0], z1=400, size=100, material="S355")
    b.beam("Beam", (-50, 0), (12_050, 0), 800, 200, 400)
    analysed = Analysed(b, {"braced": True, "live_kN_m": 10, "density_kN_m3": 0})
    loads = {
        each.combination: each
        for each in analysed.source.beam(analysed.member("Beam"), along_x(2625, 5990)).loads
    }
    assert loads["k, largest sagging"].My / 1e6 == pytest.approx([7 / 32 * 10 * 6 * 2.625, -22.5], rel=0.03)
    assert loads["k, largest hogging"].My[0] / 1e6 == pytest.approx(-10 * 6 * 2.625 / 16, rel=0.03)
    full = loads["k, all spans loaded"]
    assert (full.My[1] / 1e6, full.Vz[1] / 1e3) == pytest.approx((-45, -37.5), rel=0.02)


def test_a_beam_under_planks_takes_their_load():
    """6 m of floor at 9.5 kN/m² and its own 1.57 kN/m, between bearings 4.6 m apart."""
    analysed = Analysed(plank_floor(PLANKS, "Precast C45/55"))
    beam = next(
        m for m in analysed.building.model.members if m.name == "Beam" and m.body.footprint.centroid.x == 6000
    )
    full = analysed.source.beam(beam, np.array([[6000.0, 1200], [6000, 2400]])).loads[0]
    w = 6 * 9.5 + 0.02 * 78.5
    assert full.My[1] / 1e6 == pytest.approx(w * (4.6**2 / 8 - 0.1**2 / 2), rel=0.02)
    assert full.Vz[0] / 1e3 == pytest.approx(w * 1.2, rel=0.06)


def flat_slab(span=6000, depth=250, size=400, storeys=1):
    b, grid = empty(), (0, span, 2 * span)
    for level in range(storeys):
        z = level * (3000 + depth)
        columns(b, grid, grid, z, z + 3000, "ABC"[level], size)
        b.slab(
            f"Slab {level}",
            box(-size / 2, -size / 2, 2 * span + size / 2, 2 * span + size / 2),
            z + 3000 + depth,
            depth,
        )
    return b


def test_a_wall_over_the_columns_bears_on_them_and_not_through_the_slab():
    b = flat_slab()
    for x in (0, 6000, 12_000):
        b.wall("Wall", (x, -200), (x, 12_200), 3250, 6250, 250)
    b.slab("Roof", box(-200, -200, 12_200, 12_200), 6500, 250)
    analysed = Analysed(b, rules=[{"where": {"kind": "wall"}, "bearing": True}])
    one_bay = 36 * (6.25 + 4.5)
    assert analysed.N("A11") > 2 * one_bay
    # The slab's own weight reached the columns before the wall was built.
    assert 36 * 6.25 < analysed.V("A11") < Analysed(flat_slab()).V("A11")


def test_a_beam_takes_its_share_across_the_perimeter():
    """The slab and two edge beams share the column's reaction."""
    b = flat_slab()
    b.beam("Edge", (200, 0), (5800, 0), 3250, 400, 700)
    b.beam("Edge 2", (6200, 0), (11_800, 0), 3250, 400, 700)
    analysed = Analysed(b)
    joint = next(
        each for each in analysed.building.structure.joints if each.column.name == "A10" and each.below
    )
    beams = [analysed.member(name) for name in ("Edge", "Edge 2")]
    in_slab = analysed.source.punching(joint, beams).loads[0].V / 1e3
    # The perimeter crosses each beam 400 mm from the face, and each weighs 7 kN/m inside it.
    in_beam = abs(analysed.source.beam(beams[0], along_x(5400)).loads[0].Vz[0]) / 1e3 + 7 * 0.4
    assert in_slab + 2 * in_beam == pytest.approx(analysed.V("A10"), rel=0.01)
    assert 0.1 < in_slab / analysed.V("A10") < 0.7


def test_an_edge_column_takes_no_more_than_the_slab_can_pass_and_the_span_gets_the_rest():
    """b_e = 500 + 500, d = 0.87 x 200: M_t,max = 0.17 x 1000 x 174² x 30 = 154 kNm."""
    b = flat_slab(7000, 200, 500, storeys=2)
    found = []
    for rules in (replace(EC2, M_t_max=None), EC2):
        analysed = Analysed(b, STATED | {"live_kN_m2": 2}, factors=rules)
        forces = analysed.source.forces
        deck = min(forces.model.floors, key=lambda each: each.level)
        cut = np.array([[3500.0, -250], [3500, 14_250]])
        strip = probes.on_a_floor(
            forces.model, deck, 1, lambda state, cut=cut: slab_strip_forces(state, 0, *cut)[None]
        )
        transferred = max(abs(each.moment[0]) for each in analysed.joint("A01").loads)
        found.append((transferred / 1e6, forces.design.effects(strip).states[0, 2, 0] / 1e6))
    (elastic, span), (limited, more) = found
    assert elastic > 200
    assert limited == pytest.approx(0.17 * 1000 * 174**2 * 30 / 1e6, rel=0.01)
    assert more - span > 0.25 * (elastic - limited)


def roof_corner(tmp_path, b):
    defaults = STATED | {"concrete": "C30/37", "steel": "B500B", "cover_mm": 35, "column_steel_percent": 2}
    results = ferrocheck.check(
        b.write(tmp_path / "roof.ifc"), {"defaults": defaults}, checks="slenderness"
    ).results
    return max(results, key=lambda each: each.utilisation)


def test_the_moment_of_a_cantilever_is_never_redistributed():
    b = empty()
    b.column("C", 0, 0, 0, 3000, Rectangle(400, 400))
    b.slab("Slab", box(-200, -1000, 2500, 1000), 3300, 300)
    assert {
        each.redistributable for each in Analysed(b).column("C").loads if "hinged" not in each.combination
    } == {0}
    assert Analysed(flat_slab()).column("A00").loads[0].redistributable == pytest.approx(0.2, abs=0.011)


def test_a_corner_column_passes_provisionally_on_a_redistributed_moment(tmp_path):
    statuses = []
    for span in range(6600, 9000, 400):
        result = roof_corner(tmp_path, flat_slab(span, 240, 250))
        statuses.append((result.status, result.provisional, "may count on" in result.message))
    assert statuses[0] == ("pass", None, False)
    assert ("review", "pass", True) in statuses
    assert statuses[-1][1:] == ("fail", False)


def test_a_transfer_is_taken_both_propped_and_built_in_stages():
    """Propped, the floors above help to carry the planted column. Built after it sank, they help less."""
    b = empty()
    columns(b, (0, 8000), (0, 4000))
    for level, prefix in ((1, "B"), (2, "C")):
        columns(b, (0, 4000, 8000), (0, 4000), 3250 * level, 3250 * level + 3000, prefix)
    for level in (1, 2, 3):
        b.slab("Slab", box(-200, -200, 8200, 4200), 3250 * level, 250)
    analysed = Analysed(b)
    staged, propped = (
        each.N / 1e3 for each in analysed.column("B10").loads if "all spans" in each.combination
    )
    assert staged > 1.2 * propped
    assert propped == pytest.approx(analysed.in_one_piece("B10")[0], rel=0.05)
