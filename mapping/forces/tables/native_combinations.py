"""Tells the ultimate combinations in Ferrocheck's own table from load cases, and adds load cases up."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from checks.core.toml_file import nearest
from checks.core.values import AssumptionOnPass
from ifc_reader.selection import wildcards
from ifc_reader.wording import listed
from mapping.forces.analytical_members import LimitState, ResultCase
from mapping.forces.combinations import CombinationChoice, choose, limit_state_in_words, not_combined
from mapping.forces.labels import key_of
from mapping.forces.tables.native_rows import UNNAMED, Entry
from mapping.settings.forces import ForceOptions
from mapping.settings.table import SettingsError

_PERMANENT = (
    r"(super(imposed)?)?dead|s?dl?|sw|gk?|perm(anent\w*)?|(self|own)?weight|finish(es)?|eigen(gewicht|last)\w*"
    r"|ausbau\w*|st[äa]ndig\w*|egen(last|v[æe][gk]t|tyngd)\w*|poidspropre|pesopr[oó]pr?io|cp|sta[łl]e|постоянная"
)
_VARIABLE = (
    r"live|l+|lr|qk?|[sw]k?|imposed|variab\w*|snow|wind\w*|(nutz|verkehrs|schnee|nytte|nyttig|sn[eøö]|vind)(last)?\w*"
    r"|d?exploitation|neige|vent|sobrecarga\w*|nieve|viento|veranderlijke?|u[żz]ytkowe|временная"
)
_NUMBERED = r"lf|lastfall|lasttilf\w+|"  # with the filler taken out, "Load case 1" leaves nothing
_FILLER = re.compile(r"\b(loads?|case|char(acteristic)?|charges?|cargas?|last|belasting|lc)\b|[\W\d_]")
_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=\d|loads?\b)|_")


def _names_one(words: str, name: str) -> bool:
    """Return True if a name is that of one action and no more, such as "Dead load 2" or "Gk"."""
    text = _BETWEEN_WORDS.sub(" ", key_of(name))
    bare = _FILLER.sub("", text)
    marked = limit_state_in_words(name) is LimitState.ULTIMATE or "+" in name
    return not marked and bool(bare or "case" in text) and re.fullmatch(words, bare) is not None


def _is_unfactored(name: str) -> bool:
    """Return True if a name is that of one action, or a sum of actions without factors, such as "G + Q"."""
    any_action = f"{_PERMANENT}|{_VARIABLE}|{_NUMBERED}"
    return all(_names_one(any_action, part) for part in name.split("+"))


def _chosen(names: Sequence[str], patterns: Sequence[str]) -> set[str]:
    """Return the names that `combinations` chooses. A wildcard that takes in "Dead" too chooses none."""
    chosen: set[str] = set()
    for pattern in patterns:
        fitting = list(filter(wildcards((pattern,), False), names))
        if not any(_names_one(_PERMANENT, name) for name in fitting):
            chosen.update(fitting)
        chosen.update(name for name in names if key_of(name) == key_of(pattern))
    return chosen


def choose_in_own_table(
    names: Sequence[str], options: ForceOptions, origin: str
) -> tuple[CombinationChoice, dict[str, Mapping[str, float]]]:
    """Return the rows' names that are ultimate, and the combinations to make of others. Raises SettingsError.

    "Wind" may be the combination that wind leads. Beside a row called "Dead", it is a load case.
    """
    named = [name for name in names if name != UNNAMED]
    stated = _chosen(named, options.combinations or ())
    keys = {key_of(name): name for name in named}
    factors: dict[str, Mapping[str, float]] = {
        name: parts
        for name, parts in options.factors.items()
        if not keys.keys().isdisjoint(map(key_of, parts))
    }
    for name, part in (
        (name, part) for name, parts in factors.items() for part in parts if key_of(part) not in keys
    ):
        raise SettingsError(
            f"{origin} has no load case {part!r}, which [forces.factors] {name!r} needs{nearest(part, named)}"
        )
    parts = {key_of(part) for each in factors.values() for part in each}
    unfactored = [name for name in named if _is_unfactored(name) and name not in stated]
    has_cases = bool(parts) or any(_names_one(_PERMANENT, name) for name in unfactored)
    cases = [name for name in named if key_of(name) in parts or (has_cases and name in unfactored)]
    states = (
        ResultCase(name, LimitState.CASE if name in cases else LimitState.COMBINATION) for name in named
    )
    choice = choose(states, options.combinations, origin)
    used = [case.name for case in choice.used]
    if names and not (used or factors or UNNAMED in names):
        advice = (
            ". They are load cases: give the ultimate combinations, or make them under [forces.factors], "
            f'such as ULS = {{ "{cases[0]}" = 1.35, "{cases[-1] if len(cases) > 1 else "Live"}" = 1.5 }}'
            if cases
            else "; see combinations under [forces]"
        )
        raise SettingsError(f"{origin}: none of its combinations ({listed(list(names))}) is ultimate{advice}")
    choice.assumed = not_combined(cases, factors, origin) if factors and not used else ()
    # Beside load cases, a name that shows no limit state may be one more of them.
    unmarked = (
        cases and not options.combinations and LimitState.ULTIMATE not in map(limit_state_in_words, used)
    )
    if used and (unmarked or set(used) <= set(unfactored)) and not factors:
        what = f"{origin} has only {listed(used)}, which may be loads without their factors"
        quoted = ", ".join(f'"{name}"' for name in used)
        settle = (
            f"Give the ultimate combinations; if these are, write combinations = [{quoted}] under [forces]"
        )
        choice.assumed = (AssumptionOnPass("forces.combinations", what, settle),)
    if factors:
        choice.notices.clear()
    return choice, factors


def combined(entries: Sequence[Entry], name: str, factors: Mapping[str, float]) -> list[Entry]:
    """Return the factored sums of one element's load cases, at each station; none if it lacks any row."""
    rows = [[entry for entry in entries if key_of(entry.combination) == key_of(part)] for part in factors]
    if not rows[0] or len({tuple(entry.values.get("x") for entry in each) for each in rows}) > 1:
        return []
    if len(rows[0]) > 1 and "x" not in rows[0][0].values:
        raise SettingsError(
            f"{rows[0][1].where}: a second row of one load case, which [forces.factors] cannot add up"
        )
    sums = []
    for parts in zip(*rows, strict=True):
        keys = {key for part in parts for key in part.values}
        # A blank moment is zero, but a blank N or V is not given.
        keys -= {
            key for key in ("N", "V") if "x" not in keys and not all(key in part.values for part in parts)
        }
        values = {
            key: sum(f * part.values.get(key, 0.0) for part, f in zip(parts, factors.values(), strict=True))
            for key in keys
        }
        values |= {"x": parts[0].values["x"]} if "x" in keys else {}
        if keys & {"N", "V", "x"}:
            sums.append(parts[0]._replace(combination=name, values=values))
    return sums
