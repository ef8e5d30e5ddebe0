"""The verification of ends and laps under a code that only has to say what length a stress needs."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from checks.common.anchorage.clauses import LENGTH_TOLERANCE, MAX_KINK, is_standard_hook
from checks.common.anchorage.inputs import AnchorageInput, EndInput, LapInput, Purpose
from checks.common.anchorage.length_cases import AnchorageMode, LengthCase, record_end, record_lap
from checks.common.anchorage.stress import BarStress, StressRules, record_stress
from checks.common.anchorage.verdicts import end_verdict, lap_verdict, transverse_steel_failure
from checks.common.anchorage.verify import Verifiers, verify_anchorage
from checks.core.annex_file import unconfirmed_rule
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Assumption, Source

_BISECTIONS = 12  # finds the developed stress to about 0.1 MPa
_INNER_SUPPORT = unconfirmed_rule("inner_support", "A bottom bar runs 10 diameters into an inner support")
_CROWDED = Assumption(
    "bar spacing",
    "The cover or half the clear spacing is under half a diameter, the minimum that the bond rules cover",
    "Give the bars more room, or check their anchorage by hand",
)


class BarDemand(NamedTuple):
    """A stress in MPa that a bar must anchor, and the length in mm that it has for it."""

    mode: AnchorageMode
    sigma: float
    provided: float
    pressure: float = 0.0  # across the bar
    upper_bound: bool = False  # the true stress may be lower than sigma


class LengthRules(ABC):
    """A code's rules for the length of an end or a lap. Lengths are in mm."""

    title: str
    stress_rules: StressRules
    end_clause: str
    lap_clause: str
    counts_length_after_bend = True  # without it, an end reaches only to the outside of its bend
    unstressed: tuple[Purpose, ...] = (Purpose.INNER_SUPPORT,)  # ends that need only `at_inner_support`

    def is_hook(self, end: EndInput) -> bool:
        """Return True if an end has a hook that the code gives credit for."""
        return is_standard_hook(end.hook, end.bar.diameter)

    @abstractmethod
    def minimum(self, each: EndInput | LapInput) -> float:
        """Return the length that is needed whatever the stress and the materials."""

    @abstractmethod
    def required(self, record: Record, each: EndInput | LapInput, demand: BarDemand) -> float:
        """Return the length for a demand, and record its steps.

        It must not fall as the stress rises. The caller applies `minimum`.
        """

    def at_inner_support(self, record: Record, end: EndInput) -> float:
        """Return the length of a bottom bar in an inner support, where it carries no calculated stress."""
        record.advise(_INNER_SUPPORT)
        return self.minimum(end)

    @abstractmethod
    def transverse_steel(self, record: Record, lap: LapInput) -> float:
        """Return the area of steel in mm² that is needed across a lap."""


def verify_lengths(inputs: Sequence[AnchorageInput], rules: LengthRules) -> list[Result]:
    """Return the results under a code that has rules for ends and laps, and none for bends and links."""
    end, lap = partial(verify_end, rules), partial(verify_lap, rules)
    return verify_anchorage(inputs, Verifiers(rules.title, rules.stress_rules, end, lap))


def confining_cover(record: Record, each: EndInput | LapInput) -> float:
    """Return the smallest of the covers and half the clear spacing, within the range of the bond rules."""
    around, minimum = each.around, each.bar.phi_n / 2
    measured = min(around.cover, around.side_cover, around.clear_spacing / 2)
    if measured < minimum - LENGTH_TOLERANCE:
        record.assume(_CROWDED)
    return max(measured, minimum)


def verify_end(rules: LengthRules, end: EndInput, stress: BarStress) -> Result:
    """Return the verdict on the anchorage length of a bar end."""
    record = _start_record(end)
    record.step("role", end.purpose, text="What the end is for")
    if end.purpose in rules.unstressed:
        length = rules.at_inner_support(record, end)
        case = LengthCase(AnchorageMode.TENSION, 0.0, end.length, length, length, 0.0)
    else:
        case = _record_governing_case(record, rules, end, stress, _demands_on_end(rules, end, stress))
    record_end(record, end, case, rules.end_clause)
    f_yd = rules.stress_rules.f_yd(end.bar.f_yk.value)
    return end_verdict(record, end, case, case.minimum, f_yd, rules.end_clause)


def verify_lap(rules: LengthRules, lap: LapInput, stress: BarStress) -> Result:
    """Return the verdict on a lap's length and transverse steel. A hook at its end counts for nothing."""
    record, clause = _start_record(lap), rules.lap_clause
    demands = [BarDemand(AnchorageMode.TENSION, stress.tension, lap.length)]
    if stress.compression:
        demands.append(BarDemand(AnchorageMode.COMPRESSION, stress.compression, lap.length))
    case = _record_governing_case(record, rules, lap, stress, demands)
    record_lap(record, lap, case, clause)
    A_st = rules.transverse_steel(record, lap) if case.utilisation <= 1 else 0.0
    if A_st and (failure := transverse_steel_failure(record, lap, A_st, clause)):
        return failure
    return lap_verdict(record, lap, case, case.minimum, rules.stress_rules.f_yd(lap.bar.f_yk.value), clause)


def _start_record(each: EndInput | LapInput) -> Record:
    record, bar = Record(Check.ANCHORAGE, each.place), each.bar
    record.step("diameter", bar.diameter, Quantity.LENGTH, text="Bar", source=Source.MODEL)
    if bar.bundle > 1:
        record.step("phi_n", bar.phi_n, Quantity.LENGTH, text=f"Stands for a bundle of {bar.bundle}")
    return record


def _demands_on_end(rules: LengthRules, end: EndInput, stress: BarStress) -> list[BarDemand]:
    """Return the tension and any compression. A hook is credited if that beats the length round it."""
    ahead, hook, phi = end.length, end.hook, end.bar.diameter
    if hook and hook.angle > MAX_KINK:
        ahead = min(end.length, end.straight + (hook.mandrel / 2 + phi if hook.mandrel else phi / 2))
    along = end.length if rules.counts_length_after_bend else ahead
    tension = BarDemand(AnchorageMode.TENSION, stress.tension, along, stress.pressure)
    if rules.is_hook(end):
        hooked = tension._replace(mode=AnchorageMode.HOOKED, provided=ahead)
        with_hook = _utilisation(rules, end, hooked)
        if (with_hook <= 1 or not rules.counts_length_after_bend) and with_hook < _utilisation(
            rules, end, tension
        ):
            tension = hooked
    compression = BarDemand(AnchorageMode.COMPRESSION, stress.compression, ahead)
    return [tension, compression] if stress.compression else [tension]


def _design_length(record: Record, rules: LengthRules, each: EndInput | LapInput, demand: BarDemand) -> float:
    """Return the required length with the minimum applied, and record its steps."""
    required = rules.required(record, each, demand)
    # Of a bent end in compression, the minimum length is asked of the whole end, in tension.
    bent = demand.mode is AnchorageMode.COMPRESSION and demand.provided < each.length
    return required if bent else max(required, rules.minimum(each))


def _utilisation(rules: LengthRules, each: EndInput | LapInput, demand: BarDemand) -> float:
    """Return the design length over the provided one, and keep none of its steps."""
    return _design_length(Record(Check.ANCHORAGE, each.place), rules, each, demand) / max(
        demand.provided, 1.0
    )


def _record_governing_case(
    record: Record, rules: LengthRules, each: EndInput | LapInput, stress: BarStress, demands: list[BarDemand]
) -> LengthCase:
    """Return the case of the demand with the highest utilisation, and record its steps."""
    demand = max(demands, key=partial(_utilisation, rules, each))._replace(upper_bound=bool(stress.bound))
    record.given("f_ck", each.bar.f_ck, Quantity.STRESS, text="Concrete")
    record.given("f_yk", each.bar.f_yk, Quantity.STRESS, text="Steel")
    record.step("governs", demand.mode.loading, text="The governing case")
    short = _utilisation(rules, each, demand) > 1
    developed = _developed_stress(rules, each, demand) if short else demand.sigma
    record_stress(record, stress, demand.sigma, decisive=short and developed > 0)
    required, minimum = _design_length(record, rules, each, demand), rules.minimum(each)
    record.step("l_least", minimum, Quantity.LENGTH, text="Minimum length, whatever the stress")
    if short:
        record.step("sigma_developed", developed, Quantity.STRESS, text="The stress that this length carries")
    return LengthCase(demand.mode, demand.sigma, demand.provided, required, minimum, developed)


def _developed_stress(rules: LengthRules, each: EndInput | LapInput, demand: BarDemand) -> float:
    """Return the highest stress in MPa for which the length is enough, or 0 if there is none."""
    low, high = 0.0, demand.sigma
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        enough = _utilisation(rules, each, demand._replace(sigma=middle)) <= 1
        low, high = (middle, high) if enough else (low, middle)
    return low
