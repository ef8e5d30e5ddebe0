"""A clause's function with the arguments that it was called with, from which a report can print it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from inspect import signature
from typing import Any, Generic, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

Value = Any  # a number or, where a clause serves a batch too, an array


@dataclass(frozen=True, eq=False, slots=True)
class Formula(Generic[T]):
    """One call of a clause. Its arguments and its value are in N, mm and MPa."""

    function: Callable[..., T]
    positional: tuple[Any, ...]
    named: dict[str, Any]
    symbols: tuple[tuple[str, str], ...] = ()  # parameters that are printed under another symbol

    @property
    def arguments(self) -> dict[str, Any]:
        """Return every argument, defaults included, under the symbol that the clause gives it."""
        bound = signature(self.function).bind(*self.positional, **self.named)
        bound.apply_defaults()
        return dict(bound.arguments)

    def evaluate(self) -> T:
        """Return the value of the clause."""
        return self.function(*self.positional, **self.named)

    def with_symbols(self, **symbols: str) -> Formula[T]:
        """Return the same call, with the named parameters printed under the given symbols."""
        return Formula(self.function, self.positional, self.named, (*self.symbols, *symbols.items()))


def formula(function: Callable[P, T], /, *positional: P.args, **named: P.kwargs) -> Formula[T]:
    """Return the call of a clause, for `Record.evaluate`."""
    return Formula(function, positional, named)
