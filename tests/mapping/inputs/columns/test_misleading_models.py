"""Models in which a column looks better restrained, better reinforced or less loaded than it is."""

import pytest

from checks.core.loads import Combination, LoadRules
from mapping.forces.priority import ForcePriority
from mapping.idealisation.floor_parts import floor_part
from mapping.inputs.columns.inputs import build_inputs
from sample_models.builder import Builder, Rectangle, box
from tests.building import mapped, named
from tests.mapping.forces.gravity.analysed import STATED, table
from tests.mapping.inputs.columns.test_inputs import EI, SQUARE, E, flat_slabs, started

UNFACTORED = LoadRules((Combination("k", 1.0, 1.0),))


def columns(builder, *rules, **defaults):
    """The inputs of each column by its name, from the bottom up."""
    building = mapped(builder, {"defaults": STATED | defaults, "rules": list(rules)})
    found = build_inputs(building, ForcePriority(building, ()).under(UNFACTORED)).inputs
    return lambda name: [each for each in found if each.place.element == named(building, name).id]


def assumptions(column):
    every = (*column.span_y.assumed, *column.span_z.assumed, *column.forces.assumed)
    return " ".join(each.what for each in every)


@pytest.mark.parametrize(("gap", "lengths"), [(0, [3000, 3000]), (25, [6250])])
def test_a_slab_across_a_movement_joint_restrains_nothing(gap, lengths):
    builder = flat_slabs(6500)
    builder.slab("Next", box(200 + gap, -6200, 6200, 6200), 3250, 250)
    builder.column("C", 0, 0, 0, 6250, SQUARE)
    assert [each.span_y.length for each in columns(builder, N_kN=800)("C")] == lengths


def test_twin_frames_at_a_movement_joint_have_a_floor_and_a_joint_each():
    builder = started()
    for side in (-1, 1):
        x0, x1 = sorted((side * 12.5, side * 6400))
        builder.slab(f"Slab {side}", box(x0, -200, x1, 6200), 3250, 250)
        builder.beam(f"Beam {side}", (side * 212.5, -200), (side * 212.5, 6200), 3250, 400, 600)
        for x in (212.5, 6200):
            for y in (0, 6000):
                builder.column(f"Column {side}", side * x, y, 0, 3000, SQUARE)
    structure = mapped(builder).structure
    assert (len(structure.floors), len(structure.joints)) == (2, 8)
    for length in structure.lengths:
        assert {each.member.name.split()[1] for each in length.top} == {length.column.name.split()[1]}


def test_a_notch_with_clearance_is_no_movement_joint():
    builder = started()
    builder.slab("Slab", box(-3000, -3000, 3000, 3000), 3250, 250, holes=[box(-225, -225, 225, 225)])
    builder.column("C", 0, 0, 0, 3250, SQUARE)
    assert len(mapped(builder).structure.joints) == 1


@pytest.mark.parametrize("wall", [False, True])
def test_a_landing_on_two_columns_restrains_them_for_certain_only_with_a_wall(wall):
    builder = flat_slabs(6500)
    builder.column("C", 0, 0, 0, 6250, SQUARE)
    builder.column("D", 3000, 0, 0, 6250, SQUARE)
    builder.slab("Landing", box(-200, -200, 3200, 1500), 3250, 250)
    if wall:
        builder.wall("Core", (-200, 1400), (3200, 1400), 0, 3000, 200)
    assert ["landing" in assumptions(each) for each in columns(builder, N_kN=800)("C")] == [not wall] * 2


def test_whole_floors_restrain_without_walls():
    builder = flat_slabs(3250, 6500)
    builder.column("C", 0, 0, 0, 6250, SQUARE)
    assert [assumptions(each) for each in columns(builder, N_kN=800)("C")] == ["", ""]


def test_a_partition_neither_shortens_a_span_nor_restrains_a_splice():
    builder = started()
    builder.column("C", 0, 0, 0, 3000, SQUARE)
    builder.column("Upper", 0, 0, 3000, 6000, SQUARE)
    builder.column("Far", 8000, 0, 0, 6000, SQUARE)
    builder.beam("Beam", (-200, 0), (8200, 0), 6500, 400, 500)
    builder.wall("Through", (-2000, 0), (2000, 0), 0, 3000, 150, material="Brick")
    builder.wall("Across", (2500, -2000), (2500, 2000), 0, 6000, 150, material="Brick")
    (column,) = columns(builder, N_kN=800)("C")
    assert column.span_z.length == 6000
    beam = 2 * E * 400 * 500**3 / 12 / 8000  # to somewhere within the far column
    assert column.span_z.top.flexibility(EI / 6000) == pytest.approx(EI / 6000 / beam, rel=0.03)


def test_a_canopy_bends_its_column_all_the_way_down_and_lacks_wind():
    builder = started()
    builder.column("C", 0, 0, 0, 4000, SQUARE)
    builder.slab("Canopy", box(-200, -1000, 2800, 1000), 4200, 200)
    (column,) = columns(builder, k_foundation=0.1)("C")
    load, M = column.forces.loads[0], 6 * (5 + 1.5 + 3) * 1.3e6
    assert (load.Mz_top, load.Mz_bottom) == pytest.approx((M, M), rel=0.01)
    assert "no wind" in assumptions(column)


def test_an_offset_at_a_splice_bends_the_column():
    builder = flat_slabs(6500)
    builder.column("C", 100, 0, 0, 3000, Rectangle(600, 600))
    builder.column("Upper", 0, 0, 3000, 6250, SQUARE)
    load = columns(builder)("C")[0].forces.loads[0]
    assert load.Mz_top == load.Mz_bottom == pytest.approx(100 * load.N, rel=0.01)


def test_a_force_given_above_is_an_assumption_of_the_gravity_forces_under_it_alone():
    of = columns(table(storeys=2), {"where": {"name": "B00"}, "N_kN": 3000})
    assert "A column above" in assumptions(of("A00")[0])
    assert [assumptions(of(name)[0]) for name in ("B00", "A11", "B11")] == ["", "", ""]


def test_stated_moments_may_belong_to_the_ends_of_a_column_through_several_floors():
    builder = flat_slabs(3250, 6500)
    builder.column("C", 0, 0, 0, 6250, SQUARE)
    lengths = columns(builder, N_kN=800, My_top_kNm=40, My_bottom_kNm=-30)("C")
    assert len(lengths) == 2
    for each in lengths:
        ends = {(load.My_top / 1e6, load.My_bottom / 1e6) for load in each.forces.loads}
        assert ends == {(40, -30), (40, 0), (0, -30)}


@pytest.mark.parametrize(("shift", "short", "count"), [(3, 0, 4), (0, 60, 4), (20, 0, 8)])
def test_a_copy_of_a_bar_counts_once_and_a_bundle_twice(shift, short, count):
    builder, corners = Builder(), [(x, y) for x in (-150, 150) for y in (-150, 150)]
    builder.column("C", 0, 0, 0, 3000, Rectangle(450, 450))
    builder.bars("Bars", [[(x, y, 30), (x, y, 2970)] for x, y in corners], 20)
    builder.bars("More", [[(x + shift, y, 30), (x + shift, y, 2970 - short)] for x, y in corners], 20)
    (segment,) = columns(builder, N_kN=800)("C")[0].reinforcement.segments
    assert len(segment.cage.bars) == count


def test_a_column_that_lacks_a_row_which_the_others_have_gets_an_assumption(tmp_path):
    rows = [f"{name},{case},500" for name in ("A00", "A01", "A10", "A11") for case in ("ULS1", "ULS2")]
    path = tmp_path / "forces.csv"
    path.write_text("\n".join(["Name,Combination,N_kN", *rows[:-1]]))
    building = mapped(table(), {"defaults": STATED})
    found = build_inputs(building, ForcePriority(building, [path]).under(UNFACTORED)).inputs
    assert ["no row of" in assumptions(each) for each in found] == [False, False, False, True]


def test_a_force_given_above_that_is_less_than_our_own_adds_no_assumption():
    # A quarter of 6.4 m x 6.4 m at 9.5 kN/m² is 97 kN.
    assert not assumptions(columns(table(storeys=2), {"where": {"name": "B00"}, "N_kN": 90})("A00")[0])


def test_pieces_of_a_floor_that_overlap_do_not_stiffen_it():
    builder = started()
    for x0, x1 in ((-200, 4000), (2000, 6200)):
        builder.slab("Piece", box(x0, -200, x1, 6200), 3250, 250)
    for x in (0, 6000):
        builder.wall("Wall", (x, -200), (x, 6200), 0, 3000, 200)
    building = mapped(builder)
    (span,) = building.supports.spans.all
    assert (span.outline.area, floor_part(span, building).layers) == (pytest.approx(6400**2), ())
