"""A formula as a tree of terms, each with its value, which prints in symbols or in numbers."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

NUMBER, SYMBOL = "number", "symbol"
OPERATIONS: dict[str, Callable[..., Any]] = {
    **{"+": operator.add, "−": operator.sub, "·": operator.mul, "/": operator.truediv, "^": operator.pow},
    **{"negative": operator.neg, "√": math.sqrt, "abs": abs, "min": min, "max": max},
    **{
        "exp": math.exp,
        "ln": math.log,
        "log": math.log10,
        "ceil": math.ceil,
        "floor": math.floor,
        "round": round,
    },
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
}
# How tightly a printed term holds together.
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_CONSTANT_DIGITS = 6
_NEXT_TO_ZERO = 1e-6


class Term(NamedTuple):
    """A number, a symbol, or one of `OPERATIONS` on its parts."""

    kind: str
    value: Any
    parts: tuple[Term, ...] = ()
    name: str = ""  # of a symbol
    definition: Term | None = None  # of a symbol that the clause works out
    conditions: tuple[Condition, ...] = ()  # under which the clause chose this term
    omitted: bool = False  # a parameter that the call left at its default


class Condition(NamedTuple):
    """A comparison that holds."""

    left: Term
    relation: str
    right: Term


PI = Term(SYMBOL, math.pi, name="π")


def number(value: Any) -> Term:
    """Return a value that prints as a number in both forms."""
    return Term(NUMBER, value)


def operation(kind: str, *parts: Term) -> Term:
    """Return an operation with its value, without the parts that neither count nor inform."""
    value = OPERATIONS[kind](*[part.value for part in parts])
    if kind in ("min", "max"):
        parts = tuple(
            each
            for part in parts
            for each in (part.parts if part.kind == kind and not part.conditions else (part,))
        )
        parts = tuple(part for part in parts if part.value == value or not _is_guard(part)) or parts
        return parts[0] if len(parts) == 1 else Term(kind, value, parts)
    neutral = {"+": 0, "−": 0, "·": 1, "/": 1}.get(kind)
    if neutral is not None:
        left, right = parts
        for idle, kept in ((right, left), (left, right))[: 2 if kind in "+·" else 1]:
            if idle.value == neutral and (idle.omitted or idle.kind == NUMBER):
                return kept._replace(conditions=kept.conditions + idle.conditions)
    return Term(kind, value, parts)


def _is_guard(term: Term) -> bool:
    """Return True for a limit that is no rule of the standard: it is infinite, or only keeps off zero."""
    leaves = (each for each in within(term) if each.kind == NUMBER)
    return math.isinf(term.value) or any(0 < each.value <= _NEXT_TO_ZERO for each in leaves)


def within(term: Term) -> Iterator[Term]:
    """Yield a term and all its parts, but not the parts of a symbol's definition."""
    yield term
    for part in term.parts:
        yield from within(part)


def as_printed(term: Term, digits: int) -> float:
    """Return the value that a calculator gives from the numbers as they are printed."""
    if term.parts:
        return OPERATIONS[term.kind](*[as_printed(part, digits) for part in term.parts])
    return float(f"{term.value:.{_digits_of(term.value, digits if term.name else _CONSTANT_DIGITS)}g}")


def figure(value: float, digits: int) -> str:
    """Return a number to so many significant figures. A very large or small one gets a power of 1000."""
    size = abs(value)
    if not math.isfinite(size):
        return "−∞" if value < 0 else "∞"
    if size and not 1e-3 <= size < 1e5:
        power = 3 * math.floor(math.log10(size) / 3)
        return f"{value / 10.0**power:.{digits}g}×10^{power}".replace("-", "−")
    return f"{value + 0.0:.{_digits_of(value, digits)}g}".replace("-", "−").replace("1e+05", "100×10^3")


def _digits_of(value: float, digits: int) -> int:
    """Return the digits to print, which are never fewer than those before the point."""
    return max(digits, 5) if 9999.5 <= abs(value) < 1e5 else digits


def text(term: Term, digits: int | None = None) -> str:
    """Return a term in symbols or, with `digits`, in numbers of so many significant figures."""
    return _printed(term, digits)[0]


def _printed(term: Term, digits: int | None) -> tuple[str, int]:
    """Return a term's text, and how tightly that holds together."""
    kind = term.kind
    if kind == SYMBOL and (digits is None or term.name == PI.name):
        return (f"({term.name})", _ATOM) if "/" in term.name else (term.name, _ATOM - (" " in term.name))
    if not term.parts:
        shown = figure(term.value, digits if digits and kind == SYMBOL else _CONSTANT_DIGITS)
        return shown, _SUM if term.value < 0 else _PRODUCT if "×" in shown else _ATOM
    parts = [_printed(part, digits) for part in term.parts]

    def part(place: int, tightness: int) -> str:
        shown, own = parts[place]
        return shown if own >= tightness else f"({shown})"

    if kind in ("+", "−"):
        plain = kind == "+" and not parts[1][0].startswith("−")
        return f"{parts[0][0]} {kind} {part(1, _SUM if plain else _PRODUCT)}", _SUM
    if kind == "·":
        # a/b·c could be read as a/(b·c).
        after_quotient = term.parts[0].kind == "/"
        return f"{part(0, _ATOM if after_quotient else _PRODUCT)}·{part(1, _PRODUCT)}", _PRODUCT
    if kind == "/":
        return f"{part(0, _ATOM if term.parts[0].kind == '/' else _PRODUCT)}/{part(1, _POWER)}", _PRODUCT
    if kind == "^":
        exponent = parts[1][0]
        return (
            f"{part(0, _ATOM)}^{exponent if exponent.replace('.', '').isdigit() else f'({exponent})'}",
            _POWER,
        )
    if kind == "negative":
        return f"−{part(0, _PRODUCT)}", _SUM
    if kind == "√":
        return f"√({parts[0][0]})", _POWER
    return f"{kind}({', '.join(shown for shown, _ in parts)})", _ATOM
