"""Gaps and openings in walls, against statics. Concrete weighs 25 kN/m³."""

import pytest

from sample_models.builder import Prism, Rectangle, box
from tests.mapping.forces.gravity.analysed import TABLE_G, TABLE_Q, Analysed, empty, table

LOADS = {"dead_kN_m2": 1.5, "live_kN_m2": 3.0}
BEARING = [{"where": {"kind": "wall"}, "bearing": True}]
UNRELIEVED = TABLE_G + TABLE_Q + 12
PER_M2 = 0.2 * 25  # kN, of the elevation of a wall


def sides(clear=1500):
    """The ends of a wall on each side of the table, `clear` mm from the axes of its columns."""
    along_x = [((clear, y), (6000 - clear, y)) for y in (0, 6000)]
    return along_x + [(start[::-1], end[::-1]) for start, end in along_x]


def with_openings(width, z0, z1, clear=1500):
    b = table()
    for number, (start, end) in enumerate(sides(clear)):
        wall = b.wall(f"Wall {number}", start, end, 0, 3000, 200)
        shape = Rectangle(width, 400) if start[1] == end[1] else Rectangle(400, width)
        b.opening(wall, Prism(shape, z0, z1, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)))
    return Analysed(b, LOADS, BEARING)


def hanging(length, below, above):
    """The kN of a wall's part over a window, in m. Its weight is spread up to the slab's middle, 0.1 m on."""
    return length * (below + above) * PER_M2 * (above + 0.1) / (below + above + 0.1)


@pytest.mark.parametrize(("z0", "z1"), [(2000, 2500), (2400, 2500), (1750, 2500), (1000, 2500)])
def test_nothing_crosses_a_ribbon_window(z0, z1):
    """Each column carries a quarter of the slab, and the 3 m x 0.5 m of one wall that hangs from it."""
    analysed = with_openings(3200, z0, z1)
    assert analysed.N("A00") == pytest.approx(UNRELIEVED + hanging(3, z0 / 1e3, 0.5), rel=1e-3)
    assert "braced" in analysed.keys("A00")


def test_nothing_crosses_a_window_from_column_to_column():
    """The 5.6 m x 0.4 m over the window hangs between the columns."""
    analysed = with_openings(5600, 2000, 2600, clear=200)
    assert analysed.N("A00") == pytest.approx(UNRELIEVED + hanging(5.6, 2, 0.4), rel=1e-3)
    assert "braced" in analysed.keys("A00")


def test_a_wall_does_not_stand_on_another_across_air():
    b = table()
    for number, (start, end) in enumerate(sides()):
        b.wall(f"Lower {number}", start, end, 0, 1900, 200)
        b.wall(f"Upper {number}", start, end, 2600, 3000, 200)
    analysed = Analysed(b, LOADS)
    assert analysed.N("A00") == pytest.approx(UNRELIEVED + 3 * 0.4 * PER_M2, rel=1e-3)
    assert "braced" in analysed.keys("A00")


@pytest.mark.parametrize("in_one_piece", [False, True])
@pytest.mark.parametrize("edge", [100, 2500])
def test_a_wall_that_is_cut_at_the_level_of_a_floor_is_continuous(edge, in_one_piece):
    """The lower floor abuts the wall's side, or stops short of it at a shaft. The wall has half the roof."""
    b = empty()
    if in_one_piece:
        wall = b.wall("Wall", (0, 0), (0, 6000), 0, 6200, 200)
        b.opening(wall, Prism(Rectangle(400, 6200), 3000, 3200, (0, 3000)))
    else:
        b.wall("Lower", (0, 0), (0, 6000), 0, 3000, 200)
        b.wall("Wall", (0, 0), (0, 6000), 3200, 6200, 200)
    b.wall("Inner", (2600, 0), (2600, 6000), 0, 3000, 200)
    b.wall("Far", (5000, 0), (5000, 6000), 0, 6200, 200)
    b.slab("Floor", box(edge, 0, 4900, 6000), 3200, 200)
    b.slab("Roof", box(-100, 0, 5100, 6000), 6400, 200)
    analysed = Analysed(b, LOADS)
    reaction = analysed.source.wall_reaction(analysed.member("Wall"), analysed.member("Roof"), 0, 3000, 3000)
    assert pytest.approx(5.2 * 6 * 9.5 / 2, rel=0.1) == reaction.loads[0].V / 1e3
    assert analysed.facts["load_without_support_kN"] == 0


@pytest.mark.parametrize("width", [2600, 2000])
def test_the_piers_beside_a_gate_stand_on_the_ground(width):
    """Walls and columns share the slab. The piers are nearer to its middle, so they take the most of it."""
    analysed = with_openings(width, 0, 2800)
    model = analysed.analysis.solution.gravity.model
    pier = (3000 - width) / 2
    feet = [each for each in model.layout.standing if each.panel.piece.wall.name == "Wall 0"]
    assert sorted(x for each in feet for x in each.points[:, 0]) == pytest.approx(
        [1500, 1500 + pier, 4500 - pier, 4500], abs=1
    )
    assert [z for each in feet for z in each.points[:, 2]] == [0] * 4
    assert analysed.N("A00") < 12 + (TABLE_G + TABLE_Q) / 3
    walls = 4 * (9 - width / 1e3 * 2.8) * PER_M2
    assert analysed.facts["load_out_kN"] == pytest.approx(4 * UNRELIEVED + walls, rel=1e-3)


def test_a_landing_nearby_does_not_close_a_ribbon_window():
    """The landing's soffit and finishes lie below and above the window, which is not cut to fit it."""
    b = table()
    for number, (start, end) in enumerate(sides()):
        wall = b.wall(f"Wall {number}", start, end, 0, 3000, 200)
        shape = Rectangle(3200, 400) if start[1] == end[1] else Rectangle(400, 3200)
        b.opening(wall, Prism(shape, 2200, 2500, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)))
    b.slab("Landing", box(7000, 0, 7900, 6000), 2250, 250)
    b.wall("Under the landing", (7450, 0), (7450, 6000), 0, 2000, 200)
    assert Analysed(b, LOADS, BEARING).N("A00") == pytest.approx(UNRELIEVED + hanging(3, 2.2, 0.5), rel=1e-3)


def raised_walls(z0, floor=False):
    b = table()
    for number, (start, end) in enumerate(sides()):
        b.wall(f"Wall {number}", start, end, z0, 3000, 200)
    if floor:
        b.slab("Ground floor", box(-200, -200, 6200, 6200), 0, 200)
    return b


@pytest.mark.parametrize("z0", [500, 1400])
def test_a_wall_that_starts_over_a_ground_floor_hangs(z0):
    weight = 3 * (3 - z0 / 1e3) * PER_M2
    assert Analysed(raised_walls(z0, floor=True)).N("A00") == pytest.approx(UNRELIEVED + weight, rel=1e-3)


def test_a_wall_that_starts_above_the_foundations_may_stand_or_hang():
    """Hanging, each wall of 3 m x 2 m adds its weight to the columns, which then carry the whole slab."""
    key, least, most = Analysed(raised_walls(1000)).bound("A00")
    assert key == "bearing" and least < UNRELIEVED / 2 and most >= UNRELIEVED + 3 * 2 * PER_M2 - 0.1
    assert not Analysed(raised_walls(1000), rules=BEARING).column("A00").bounds
    assert not Analysed(raised_walls(0)).column("A00").bounds


@pytest.mark.parametrize("landing", [1400, 2000])
def test_a_landing_does_not_let_a_floor_be_built_before_its_walls(landing):
    def N(with_landing):
        b = table(2)
        b.wall("Wall", (3000, 0), (3000, 6000), 0, 3000, 200)
        if with_landing:
            b.slab("Landing", box(9000, 0, 9900, 3000), landing, 200)
            b.wall("Under the landing", (9450, 0), (9450, 3000), -600, landing - 200, 200)
            b.footing("Strip", 9450, 1500, -600, 300, Rectangle(600, 3000))
        return Analysed(b, rules=BEARING).N("A00")

    assert N(True) == pytest.approx(N(False), rel=1e-3)
