"""The anchorage check to EN 1992-1-1:2004: which rules of section 8 verify each kind of input."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from checks.codes.ec2 import lightweight
from checks.codes.ec2.anchorage.bends import verify_bend, verify_link
from checks.codes.ec2.anchorage.ends import verify_end
from checks.codes.ec2.anchorage.laps import verify_lap
from checks.codes.ec2.annex import Annex
from checks.codes.ec2.materials import f_cd, f_yd
from checks.common.anchorage.inputs import AnchorageInput
from checks.common.anchorage.stress import StressRules
from checks.common.anchorage.verify import Verifiers, verify_anchorage
from checks.core.results import Result
from checks.core.strengths import covered


def verify(inputs: Sequence[AnchorageInput], annex: Annex) -> list[Result]:
    """Return the results of all ends, laps, bends and links."""
    strengths = partial(f_yd, annex=annex), partial(f_cd, annex=annex)
    stress_rules = StressRules(
        *strengths, annex.theta_0, "9.2.1.4(2)", "6.1", f_lcd=partial(lightweight.f_lcd, annex=annex)
    )
    end, lap = partial(verify_end, annex=annex), partial(verify_lap, annex=annex)
    bend, link = partial(verify_bend, annex=annex), partial(verify_link, annex=annex)
    verifiers = Verifiers("EN 1992-1-1:2004", stress_rules, end, lap, bend, link, plain_bars=True)
    return verify_anchorage([covered(each, "bar.f_ck", "load.bar.f_ck") for each in inputs], verifiers)
