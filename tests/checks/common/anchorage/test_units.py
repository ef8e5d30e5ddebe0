"""Every figure in the texts of an anchorage result goes through the formatter, under every code."""

import pytest

from checks.common.anchorage.inputs import BendInput, BendLoad, Hook, LinkInput, Purpose, Transverse
from checks.core.units import US, printed_in
from tests.checks.common.anchorage.builders import PLACE, POOR, around, bar, end, lap
from tests.checks.verified import under
from tests.other_units import METRIC

LINKS = around(transverse=Transverse(6, (100.0, 300.0)))
HOOK = Hook(90, 64, 200)
INPUTS = [
    *(end(length, around=around(pour=POOR)) for length in (-50, 100, 300, 5000)),
    end(400, hook=HOOK),
    end(700, hook=HOOK, bar=bar(reversible=True), around=LINKS),
    end(100, Purpose.INNER_SUPPORT),
    end(bar=bar(40), around=LINKS),
    *(lap(length, clear_distance=90, around=LINKS) for length in (0, 100, 400, 5000)),
    lap(bar=bar(25), around=LINKS),
    lap(bar=bar(40), share_lapped=0.2),
    *(BendInput(place=PLACE, diameter=16, mandrel=size, angle=90) for size in (None, 40, 64)),
    BendInput(place=PLACE, diameter=16, mandrel=64, angle=90, load=BendLoad(bar(), around(), 0, 2000)),
    *(LinkInput(place=PLACE, diameter=8, hook=hook) for hook in (None, Hook(135, 32, 30), HOOK)),
]


@pytest.mark.parametrize("code", ["ec2", "ec2-2023", "mc2010", "ds411"])
def test_no_text_keeps_a_metric_unit(code):
    with printed_in(US):
        results = [under(code, each) for each in INPUTS]
    texts = [text for result in results for text in (result.message, result.remedy)]
    texts += [each.text for result in results for each in (*result.steps, *result.advisories)]
    for figure in (figure for result in results for figure in result.figures):
        texts += [figure.title, *(shape.label for shape in figure.shapes)]
    assert [text for text in texts if METRIC.search(text)] == []
    # 300 mm is 11.81 in, and 16 mm is five eighths of an inch.
    assert any(text.startswith("#5 top bar anchored in a support reaches 11.81 in") for text in texts)
