"""A value together with its source and the assumptions that it rests on."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

T_co = TypeVar("T_co", covariant=True)


class Source(StrEnum):
    """Where a value comes from."""

    MODEL = "model"
    TABLE = "table"
    SETTINGS = "settings"
    DERIVED = "derived"
    DEFAULT = "default"  # recommended by the code, or on the safe side
    ASSUMED = "assumed"  # a guess that could be unsafe


@dataclass(frozen=True)
class Assumption:
    """A guess that keeps a result from being final. Equal ones share a row in the issue list."""

    key: str  # the input that would settle it, where there is one
    what: str
    settle: str


class ModelDefect(Assumption):
    """An assumption that bridges something missing from the model, such as a support."""


class AssumptionOnPass(Assumption):
    """An assumption that only a pass rests on, since the truth can only be worse. A failure stays final."""


@dataclass(frozen=True)
class AssumptionOnFailure(Assumption):
    """An assumption that only a failure rests on, since the forces carry its unfavourable bound."""

    original: Assumption

    @staticmethod
    def of(original: Assumption) -> AssumptionOnFailure:
        """Return an assumption as one that a pass does not rest on."""
        return AssumptionOnFailure(original.key, original.what, original.settle, original)


def without_bounds(assumption: Assumption) -> Assumption:
    """Return an assumption as it stands where no bound covers it."""
    return assumption.original if isinstance(assumption, AssumptionOnFailure) else assumption


@dataclass(frozen=True)
class Bounds(Generic[T_co]):
    """The range of a value that is not stated, or on which the sources disagree."""

    assumption: Assumption  # what a verdict rests on if it changes within the range
    favourable: T_co
    unfavourable: T_co
    either_way: bool = False  # some checks are worse off at the favourable bound, so both are always tried


@dataclass(frozen=True)
class SourcedValue(Generic[T_co]):
    """A value, where it comes from, and what was assumed for it."""

    value: T_co
    source: Source
    assumed: tuple[Assumption, ...] = ()  # these have no bounds, and keep any verdict from being final
    bounds: Bounds[T_co] | None = None

    @staticmethod
    def guess(value: object, key: str, what: str, settle: str) -> SourcedValue:
        """Return an assumed value. `key` is the parameter that would settle it."""
        return SourcedValue(value, Source.ASSUMED, (Assumption(key, what, settle),))
