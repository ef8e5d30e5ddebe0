"""Keeps an unexpected error to the element that causes it, so that the rest of the model is still checked."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from checks.core.analysis_results import AnalysisOverview
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Notice, Place, Result
from ferrocheck.errors import debugging
from ifc_reader.arrays import Mask
from ifc_reader.elements import Unread
from ifc_reader.errors import ModelError
from ifc_reader.model import Model
from mapping.building import Building, map_building
from mapping.forces.source import Forces, ForceSource
from mapping.inputs.check_inputs import CheckInputs
from mapping.inputs.registry import build_inputs
from mapping.rebar.placing import place_bars
from mapping.settings.schema import Settings
from mapping.settings.table import SettingsError

INPUT_FAULTS = (ModelError, SettingsError)

T = TypeVar("T")

_MOST_FAULTY_BARS = 5  # each costs many runs of the check, and more point to a fault that is not theirs
_UNUSABLE = "Ferrocheck itself failed on it ({}: {})"


def map_isolating_faults(model: Model, settings: Settings) -> Building:
    """Return the building, with each member on which finding the structure fails listed as unread."""
    sound = 0  # how many of the first members are known to map without a fault
    while isinstance(outcome := _attempt(map_building, model, settings), Exception):
        if isinstance(_attempt(map_building, replace(model, members=()), settings), Exception):
            raise outcome
        sound = _first_faulty(model, settings, sound)
        faulty = model.members[sound]
        unread = Unread(faulty, faulty.kind, _UNUSABLE.format(type(outcome).__name__, outcome))
        members = tuple(each for each in model.members if each is not faulty)
        model = replace(model, members=members, unread=(*model.unread, unread))
    return outcome


def _first_faulty(model: Model, settings: Settings, start: int) -> int:
    """Return the index of the first member that cannot be mapped together with those before it."""

    def fails(last: int) -> bool:
        return isinstance(
            _attempt(map_building, replace(model, members=model.members[: last + 1]), settings), Exception
        )

    return bisect_left(range(len(model.members) - 1), True, lo=start, key=fails)


def _attempt(function: Callable[..., T], *arguments: object) -> T | Exception:
    """Return what a function returns, or the unexpected error that it raises."""
    try:
        return function(*arguments)
    except (*INPUT_FAULTS, MemoryError):
        raise
    except Exception as error:
        if debugging():
            raise
        return error


def build_isolating_faults(check: Check, building: Building, forces: Forces) -> CheckInputs:
    """Return a check's inputs. Bars are handled all at once, so those that raise are found by halving."""
    bars = building.model.bars
    kept = np.ones(len(bars.entities), dtype=bool)
    faults: list[tuple[Place, Exception]] = []

    def built(entities: Mask) -> CheckInputs | Exception:
        if entities.all():
            return _attempt(build_inputs, check, building, forces)
        model = replace(building.model, bars=bars.of_entities(entities))
        some = replace(building, model=model, bars=place_bars(model.bars, building.structure))
        return _attempt(build_inputs, check, some, forces)

    while isinstance(outcome := built(kept), Exception):
        numbers = np.arange(len(kept))
        if len(faults) == _MOST_FAULTY_BARS or isinstance(built(numbers < 0), Exception):
            raise outcome
        faulty = bisect_left(
            numbers[:-1], True, key=lambda last: isinstance(built(kept & (numbers <= last)), Exception)
        )
        kept[faulty] = False
        faults.append((Place(bars.entities[faulty].id), outcome))
    outcome.faults += faults
    return outcome


def verify_isolating_faults(
    check: Check, verify: Callable[[Sequence[Any]], Sequence[T]], inputs: Sequence[Any]
) -> list[T | Result]:
    """Return the outcomes of the inputs. A batch that raises is halved until the input at fault is alone."""
    try:
        return list(verify(inputs))
    except MemoryError:
        raise
    except Exception as error:
        if len(inputs) == 1 or debugging():
            return [internal_fault(check, inputs[0].place, error)]
    halves = inputs[: len(inputs) // 2], inputs[len(inputs) // 2 :]
    return [result for half in halves for result in verify_isolating_faults(check, verify, half)]


def overview_isolating_faults(sources: Iterable[ForceSource]) -> tuple[AnalysisOverview | None, list[Notice]]:
    """Return the overview of the first analysis that has run. A fault in it only gives a notice."""
    outcome = next(filter(None, (_attempt(source.overview) for source in sources)), None)
    if isinstance(outcome, Exception):
        why = _UNUSABLE.format(type(outcome).__name__, outcome)
        return None, [Notice(f"The analysed structure is not drawn in the report: {why}.")]
    return outcome, []


def internal_fault(check: Check, place: Place, error: Exception) -> Result:
    """Return the `not_checked` result that reports a fault in Ferrocheck itself."""
    if debugging():
        raise error
    return Record(check, place).not_checked(
        f"Ferrocheck itself failed here ({type(error).__name__}: {error}).",
        "Check it by hand, and report the fault to Ferrocheck's developers.",
    )
