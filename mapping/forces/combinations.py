"""Load combinations: which of a program's results are ultimate, and the factoring of load cases.

Results from a table or the IFC file are combined station by station.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from checks.core.loads import LoadRules
from checks.core.results import Notice
from checks.core.toml_file import nearest
from checks.core.values import Assumption, AssumptionOnPass
from ifc_reader.analysis.load_case_names import action_type_in_name, names_self_weight
from ifc_reader.analysis_model import ActionType, LoadCase, LoadCombination
from ifc_reader.selection import wildcards
from ifc_reader.wording import listed
from mapping.building import Building
from mapping.forces.analytical_members import AnalyticalMember, LimitState, ResultCase, Station
from mapping.forces.labels import key_of
from mapping.loads.load_cases import DOWNWARD, action_type_of, taken_as_imposed
from mapping.settings.table import SettingsError

_NO_LETTER = r"(?<![a-z])({})(?![a-z])"
_ULTIMATE = re.compile(_NO_LETTER.format(r"uls|elu|slu|gzt|sgn|ugt|ult\w*|str|brudd?\w*|brott\w*|6\.10[ab]?"))
_SERVICE = re.compile(
    _NO_LETTER.format(
        r"sls|els|sle|gzg|sgu|bgt|servic\w*|bruks\w*|anvendelse\w*|[qk][uv]asi\w*|gebrauch\w*"
        r"|(?:ch|[kc])ara[kc]t[eé]r[iyí]st\w*|un-?factored|fr[eé][qk][uv]ent\w*"
    )
)
_FACTORED = re.compile(r"(?<![\d.])1[.,][2-6]\d?\s*[*x·(]?\s*[a-z]")
_EXTREME = re.compile(_NO_LETTER.format(r"max\w*|min\w*|env\w*"))

_GRAVITY = (ActionType.PERMANENT, ActionType.IMPOSED, ActionType.SNOW)

_Factors = Mapping[ResultCase, float]
EXPORT_ALL = "Export all ultimate combinations for all columns, each by itself and with both ends"
_NO_SELF_WEIGHT = Assumption(
    "forces.factors",
    "No load case with results is marked as holding self-weight",
    "Export the results of the ultimate combinations, or state them under [forces.factors]",
)
_NOT_KNOWN_AS_ULTIMATE = Assumption(
    "forces.combinations",
    "No combination is marked as ultimate; all of them are taken to be so",
    'Name the ultimate ones under [forces], such as combinations = ["ULS*"]',
)


def limit_state_in_words(words: str) -> LimitState:
    """Return the limit state that a combination's name or purpose shows, in several languages."""
    text = words.casefold()
    ultimate, service = _ULTIMATE.search(text) or _FACTORED.search(text), _SERVICE.search(text)
    return LimitState.COMBINATION if ultimate and service else LimitState.of_combination(ultimate, service)


def result_case(of: LoadCase | LoadCombination) -> ResultCase:
    """Return the result case that stands for one of the IFC file's load cases or combinations."""
    limit_state = LimitState.CASE if isinstance(of, LoadCase) else limit_state_in_words(of.purpose)
    return ResultCase(of.name, limit_state)


def left_out(names: Sequence[str]) -> tuple[Assumption, ...]:
    """Return the assumption that the named combinations, which have no forces, do not govern."""
    what = f"The forces here could not be found for {listed(list(dict.fromkeys(names)))}"
    return (Assumption("forces", what, EXPORT_ALL),) if names else ()


def not_combined(
    cases: Iterable[str], factors: Mapping[str, Mapping[str, float]], origin: str
) -> tuple[Assumption, ...]:
    """Return an assumption about the load cases that no combination of [forces.factors] holds."""
    used = {key_of(part) for parts in factors.values() for part in parts}
    names = [name for name in cases if key_of(name) not in used]
    what = f"No combination under [forces.factors] holds {listed(names)} of {origin}"
    settle = "Add each with its factor, which may be 0"
    return (AssumptionOnPass("forces.factors", what, settle),) if names else ()


def names_an_envelope(name: str) -> bool:
    """Return True if a name says that its values are extremes, which do not occur together."""
    return _EXTREME.search(name.casefold()) is not None


@dataclass
class CombinationChoice:
    """The combinations that are used as design forces, with what that assumes and leaves out."""

    used: list[ResultCase] = field(default_factory=list)
    assumed: tuple[Assumption, ...] = ()
    notices: list[Notice] = field(default_factory=list)

    def add(self, members: Iterable[AnalyticalMember], name: str, factors: _Factors) -> None:
        """Make an ultimate combination of the members' load cases, and use it."""
        self.used.append(ResultCase(name, LimitState.ULTIMATE))
        combine(members, self.used[-1], factors)

    def add_stated(
        self, members: Sequence[AnalyticalMember], factors: Mapping[str, Mapping[str, float]], origin: str
    ) -> None:
        """Make and use the combinations of [forces.factors], or raise SettingsError."""
        unfactored = (LimitState.CASE, LimitState.UNSTATED)
        known = {key_of(case.name): case for case in cases_of(members) if case.limit_state in unfactored}
        for name, parts in factors.items() if known else ():
            for part in parts:
                if key_of(part) not in known:
                    hint = nearest(part, (case.name for case in known.values()))
                    message = f"{origin} has no load case {part!r}, which [forces.factors] {name!r} needs"
                    raise SettingsError(message + hint)
            by_case = {known[key_of(part)]: factor for part, factor in parts.items()}
            if extreme := next((case for case in by_case if case.envelope), None):
                raise SettingsError(
                    f"{origin}: {extreme.name!r} holds extremes, which [forces.factors] cannot add up; "
                    "export the combination from the analysis program"
                )
            self.add(members, name, by_case)
            self.assumed = ()
        if known and factors and len(self.used) == len(factors):
            gravity = [case.name for case in known.values() if action_type_in_name(case.name) in _GRAVITY]
            self.assumed += not_combined(gravity, factors, origin)


def choose(cases: Iterable[ResultCase], patterns: Sequence[str] | None, origin: str) -> CombinationChoice:
    """Return the combinations that the settings name, or else all but the service ones; never a load case."""
    states = {case: _limit_state(case) for case in cases}
    if patterns:
        named = wildcards(tuple(patterns), False)
        used = [case for case in states if named(case.name) or named(case.name.partition(" step ")[0])]
        used = [case for case in used if states[case] is not LimitState.CASE]
    else:
        used = [case for case in states if states[case] in (LimitState.ULTIMATE, LimitState.COMBINATION)]
    choice = CombinationChoice(used)
    if used and not patterns and all(states[case] is not LimitState.ULTIMATE for case in used):
        choice.assumed = (_NOT_KNOWN_AS_ULTIMATE,)
    kept = set(used)
    if others := list(dict.fromkeys(case.name for case in states if case not in kept)):
        choice.notices.append(Notice(f"{origin}: not taken as ultimate combinations: {listed(others)}."))
    return choice


def _limit_state(case: ResultCase) -> LimitState:
    """Return a case's limit state: the stated one, or else the one in its name."""
    if case.limit_state not in (LimitState.UNSTATED, LimitState.COMBINATION):
        return case.limit_state
    by_name = limit_state_in_words(case.name)
    return case.limit_state if by_name is LimitState.COMBINATION else by_name


def combine(members: Iterable[AnalyticalMember], made: ResultCase, factors: _Factors) -> None:
    """Add a factored sum, as the case `made`, to each member that has all its cases at the same stations."""
    for member in members:
        rows = [sorted(member.results.get(case, ()), key=lambda station: station.x) for case in factors]
        if rows and rows[0] and len({tuple(round(station.x) for station in each) for each in rows}) == 1:
            member.results[made] = [_summed(each, factors.values()) for each in zip(*rows, strict=True)]


def combine_by_rules(
    members: list[AnalyticalMember], cases: list[LoadCase], building: Building, rules: LoadRules
) -> CombinationChoice:
    """Make the code's ultimate combinations of the IFC file's load cases, and return them.

    It takes psi_0 = 1 throughout, since the file does not say what the floors are used for.
    """
    types = {case: action_type_of(case, building.settings.forces) for case in cases}
    permanent = [case for case in cases if types[case] is ActionType.PERMANENT]
    imposed = [case for case in cases if types[case] in DOWNWARD and case not in permanent]
    winds = [case for case in cases if types[case] is ActionType.WIND]
    alone = [[case] for case in imposed if len(imposed) > 1]
    groups = [imposed, *alone, *([*imposed, wind] for wind in winds)]
    sums = [(rule.gamma_G, rule.gamma_Q, group) for rule in rules.combinations for group in groups]
    gamma_Q = max(rule.gamma_Q for rule in rules.combinations)
    sums += [(rules.gamma_G_favourable, gamma_Q, [case]) for case in (*imposed, *winds)]
    unknown = [case for case in imposed if types[case] is ActionType.UNKNOWN]
    choice = CombinationChoice(assumed=tuple(map(taken_as_imposed, unknown)))
    for G, Q, group in sums if permanent or imposed else ():
        factored = ((permanent, G), (group, Q))
        factors = {result_case(case): factor for each, factor in factored for case in each if factor}
        name = " + ".join(f"{factor:g} {case.name}" for case, factor in factors.items())
        if factors and ResultCase(name, LimitState.ULTIMATE) not in choice.used:
            choice.add(members, name, factors)
    if not any(case.adds_self_weight or names_self_weight(case.name) for case in permanent):
        choice.assumed += (_NO_SELF_WEIGHT,)
    loaded = dict.fromkeys([*cases, *(action.case for action in building.model.analysis.actions)])
    choice.assumed += left_out([case.name for case in loaded if case not in (*permanent, *imposed, *winds)])
    return choice


def cases_of(members: Iterable[AnalyticalMember]) -> list[ResultCase]:
    """Return the load cases and combinations for which any of the members has results."""
    return list(dict.fromkeys(case for member in members for case in member.results))


def _summed(stations: Sequence[Station], factors: Iterable[float]) -> Station:
    """Return the factored sum of the forces at one station."""
    scaled = [[f * force for force in each[1:]] for each, f in zip(stations, factors, strict=True)]
    return Station(stations[0].x, *map(sum, zip(*scaled, strict=True)))
