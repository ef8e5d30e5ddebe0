"""Which bars are neighbours, for the clear spacing."""

import pytest

from checks.core.results import Status
from sample_models.builder import Builder, Rectangle, box
from tests.detailed import detailing, figures


def spacing(*lines, diameter=16, **options):
    b = Builder()
    b.slab("Slab", box(0, 0, 6000, 3000), 400, 400)
    b.bars("Bars", lines, diameter)
    return detailing(b, **options)["Slab", "clear_spacing"]


def along(y, x0=100, x1=5900, z=100):
    return [(x0, y, z), (x1, y, z)]


@pytest.mark.parametrize(
    "lines",
    [
        [along(500), along(537)],
        [along(500), along(516)],
        [along(500), along(516), along(508, z=114)],
        [along(500, x1=3400), along(526, x0=2600)],
        [along(500, x1=3400), along(500, x0=2600)],
        [along(500), [(3000, 100, 116), (3000, 2900, 116)]],
        [along(500, x1=3000), along(520, x0=3000)],
        [along(500), [(1200, 526, 100), (100, 526, 100), (100, 526, 300), (1200, 526, 300)]],
    ],
    ids=["21 mm", "a pair", "three", "a lap", "a lap in line", "crossing", "end to end", "lap with a U-bar"],
)
def test_what_is_allowed(lines):
    assert spacing(*lines).status is Status.PASS


@pytest.mark.parametrize(
    ("lines", "gap"),
    [
        ([along(500), along(534)], 18),
        ([along(500), along(500, z=126)], 10),
        ([along(500), along(506)], -10),
        ([along(500), along(526, 2000, 4000)], 10),
        ([along(500 + 16 * i) for i in range(5)], 0),
        ([along(500, x1=3400), along(516, x0=2600), along(542, x1=3400), along(558, x0=2600)], 10),
    ],
    ids=["18 mm", "layers", "through each other", "an added bar", "five in a row", "two laps"],
)
def test_what_is_too_close(lines, gap):
    result = spacing(*lines)
    assert result.status is Status.FAIL
    assert figures(result, "a", "a_min") == (gap, 21)
    assert len(result.related) >= 2


def test_a_bundle_needs_the_gap_of_its_equivalent_bar():
    # 25 sqrt(2) = 35.4
    result = spacing(along(500), along(525), along(580), diameter=25)
    assert figures(result, "a", "a_min") == (30, 36)


def test_norway_asks_two_diameters_in_a_layer_and_one_and_a_half_between():
    assert figures(spacing(along(500), along(550), diameter=20, annex="NO"), "a", "a_min") == (30, 40)
    assert figures(spacing(along(500), along(500, z=150), diameter=20, annex="NO"), "a", "a_min") == (30, 30)


@pytest.mark.parametrize(
    ("gap", "status", "provisional"),
    [
        (37, Status.PASS, None),
        (30, Status.REVIEW, Status.PASS),
        (20, Status.REVIEW, Status.FAIL),
        (19, Status.FAIL, None),
    ],
)
def test_an_unstated_aggregate_counts_only_where_it_matters(gap, status, provisional):
    result = spacing(along(500), along(516 + gap), defaults={})
    assert (result.status, result.provisional) == (status, provisional)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(("foot", "bundle"), [(-60, 1), (0, 2)], ids=["a short starter", "an added bar"])
def test_a_starter_is_no_bundle_with_the_bar_that_it_laps(foot, bundle, way, order):
    b = Builder()
    b.footing("Pad", 0, 0, 0, 500, Rectangle(1500, 1500))
    b.column("Column", 0, 0, 0, 3000, Rectangle(400, 400))
    lines = [[(150, 0, 0), (150, 0, 2950)][::way], [(150, 25, foot), (150, 25, 1000)]]
    b.bars("Bars", lines[::order], 25)
    # 38 mm of cover: enough for 25 + 10, and not for 25 sqrt(2) + 10.
    assert detailing(b)["Column", "cover"].fails == (bundle == 2)


def test_a_lap_in_line_may_be_of_any_length():
    assert spacing(along(500, x1=4400), along(500, x0=1600), diameter=10).status is Status.PASS


@pytest.mark.parametrize(("shift", "status"), [(2400, Status.PASS), (8, Status.FAIL)], ids=["lap", "copy"])
def test_sheets_of_mesh_may_lap_in_one_plane(shift, status):
    b = Builder()
    b.slab("Slab", box(0, 0, 6000, 3000), 400, 400)
    for x0, y0 in ((100, 100), (100 + shift, 102)):
        wires = [along(y0 + 200 * i, x0, x0 + 2800) for i in range(14)]
        wires += [[(x0 + 200 * i, y0, 108), (x0 + 200 * i, y0 + 2600, 108)] for i in range(15)]
        b.mesh("Sheet", wires, 8)
    assert detailing(b)["Slab", "clear_spacing"].status is status


def test_the_foot_of_a_starter_may_rest_on_the_mat():
    b = Builder()
    b.footing("Pad", 0, 0, 0, 600, Rectangle(2000, 2000))
    b.column("C", 0, 0, 0, 3000, Rectangle(400, 400))
    b.bars("Mat", [[(-940, 0, -542), (940, 0, -542)], [(400, -940, -526), (400, 940, -526)]], 16)
    b.bars("Starter", [[(650, 0, -510), (140, 0, -510), (140, 0, 900)]], 16)
    assert all(
        each.status is Status.PASS for (_, rule), each in detailing(b).items() if rule == "clear_spacing"
    )


@pytest.mark.parametrize(
    ("count", "diameter", "utilisation"),
    [(2, 32, 32 * 2**0.5 / 55), (3, 32, 32 * 3**0.5 / 55), (4, 16, 4 / 3)],
)
def test_a_level_bundle_has_three_bars_and_55_mm_at_most(count, diameter, utilisation):
    b = Builder()
    b.slab("Slab", box(0, 0, 6000, 3000), 400, 400)
    b.bars("Bars", [along(500 + i % 2 * diameter, z=100 + i // 2 * diameter) for i in range(count)], diameter)
    result = detailing(b)["Slab", "bundle_size"]
    assert result.utilisation == pytest.approx(utilisation, rel=1e-3)
    assert result.fails == (utilisation > 1)


def test_the_short_leg_of_a_u_bar_laps():
    u_bar = [(2200, 522, 300), (100, 522, 300), (100, 522, 100), (900, 522, 100)]
    assert spacing(along(500), u_bar, diameter=10).status is Status.PASS
