"""Symbols as a standard prints them, in plain text such as "λ_lim = 20·A·B·C/√n", and as typeset runs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

_GREEK = {
    **{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "eps": "ε", "zeta": "ζ"},
    **{"eta": "η", "theta": "θ", "kappa": "κ", "lambda": "λ", "lam": "λ", "mu": "μ", "nu": "ν", "xi": "ξ"},
    **{"rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω", "Phi": "Φ"},
}
_PREFIXES = {"sum": "Σ", "Delta": "Δ", **{name: f"{name} " for name in ("sin", "cos", "tan", "cot")}}
# Steps whose names are words, and part of the results file, although the standard has a symbol.
_NAMED_IN_WORDS = {
    "mandrel": "φ_m",
    "mandrel_table": "φ_m,min",
    "mandrel_8_1": "φ_m,concrete",
    "mandrel_required": "φ_m,required",
}
_NAME = re.compile(r"([A-Za-z]+)(\d*)(?:_(.*))?")
_RATIO = re.compile("_over_|_per_")

# The page's scripts use both patterns too, so they keep to what JavaScript reads alike.
# In a formula: a symbol with its subscript, or an exponent.
IN_FORMULA = r"([A-Za-zΦα-ω]+)(?:_([A-Za-z0-9α-ω]+(?:,[A-Za-z0-9α-ω]+)*))?|\^(−?[0-9.]+|\([^()]*\))"
# In a sentence: a symbol with its subscript. Settings such as `d_mm` and `N_kN` must be read as typed.
IN_SENTENCE = r"(?<![\w-])([A-Za-zα-ω])_(?!mm|kN)([A-Za-z0-2]\w{0,2}(?:,[a-z]+)?)(?![\w-])"
_PATTERNS = {pattern: re.compile(pattern) for pattern in (IN_FORMULA, IN_SENTENCE)}


class Run(NamedTuple):
    """A piece of text in one style."""

    style: Literal["", "var", "sub", "sup"]
    text: str


@cache
def symbol(name: str) -> str | None:
    """Return the symbol that a name in the source stands for, such as "v_Rd,c", or None for a word."""
    if name in _NAMED_IN_WORDS:
        return _NAMED_IN_WORDS[name]
    if len(sides := _RATIO.split(name)) == 2:
        over, under = map(symbol, sides)
        return f"{over}/{under}" if over and under else None
    if not (found := _NAME.fullmatch(name)):
        return None
    head, digits, tail = found.groups()
    if head == "curvature":
        return f"1/r_{tail}" if tail else "1/r"
    if head in _PREFIXES and tail and (rest := symbol(tail)):
        return _PREFIXES[head] + rest
    if len(head) > 2 and head not in _GREEK:
        return None
    if len(head) == 2 and head[0].isupper() and head[1] in "xyz":  # My_top
        head, digits = head[0], head[1] + digits
    index = ",".join(_GREEK.get(part, part) for part in (digits, *(tail or "").split("_")) if part)
    return _GREEK.get(head, head) + (f"_{index}" if index else "")


def in_words(name: str) -> str:
    """Return a name in the source as words."""
    return name.strip("_").replace("_", " ")


def runs(text: str, pattern: str = IN_FORMULA) -> Iterator[Run]:
    """Yield the runs of a formula or, with `IN_SENTENCE`, of a sentence."""
    done = 0
    for found in _PATTERNS[pattern].finditer(text):
        head, index, *exponent = found.groups()
        if head and len(head) > 1 and not index:
            continue
        if found.start() > done:
            yield Run("", text[done : found.start()])
        if head:
            yield Run("var" if len(head) == 1 else "", head)
        if index:
            yield Run("sub", index)
        if any(exponent):
            yield Run("sup", exponent[0].strip("()"))
        done = found.end()
    if done < len(text):
        yield Run("", text[done:])
