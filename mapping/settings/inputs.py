"""Looks up a parameter for an element: in rules, `Ferrocheck_Input`, the model's data, `[defaults]`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeVar

from checks.core.results import Notice
from checks.core.toml_file import nearest
from checks.core.values import Assumption, Source, SourcedValue
from ifc_reader.elements import Element, Kind, Member
from ifc_reader.properties import INPUT_SET
from ifc_reader.selection import SUBJECTS, described, kinds_of, matcher, wildcards
from mapping.settings.parameters import all_parameters, columns, forces, loads, walls
from mapping.settings.parameters.materials import SUBSTANCE
from mapping.settings.parameters.parameter import Parameter
from mapping.settings.property_values import read_property
from mapping.settings.schema import Settings, SettingsRule

T = TypeVar("T")

_OF_COLUMNS = (
    *(forces.N, forces.V, forces.MY_TOP, forces.MY_BOTTOM, forces.MZ_TOP, forces.MZ_BOTTOM),
    *(columns.L0_Y, columns.COLUMN_STEEL),
)
_OF_FLOORS = (loads.DEAD, loads.LIVE, loads.SNOW, loads.FACADE, loads.WIND_X, loads.WIND_Y)
# The kinds of element that a parameter is read on, the usual one first. Others are read on several kinds.
_TAKEN_BY: dict[str, tuple[Kind, ...]] = {
    **{each.name: (Kind.COLUMN,) for each in _OF_COLUMNS},
    **{each.name: (Kind.COLUMN, Kind.WALL) for each in (columns.L0_Z, columns.PHI_EF)},
    **{each.name: (Kind.WALL,) for each in (walls.WALL_STEEL, walls.WALL_HORIZONTAL_STEEL)},
    **{each.name: (Kind.SLAB, Kind.FOOTING, Kind.OTHER) for each in _OF_FLOORS},
    **{each.name: (Kind.BEAM,) for each in (loads.LINE_DEAD, loads.LINE_LIVE)},
}


class UnusedValues(NamedTuple):
    """Stated values that reach no element, with the elements that they may be meant for."""

    what: str
    settle: str
    values: dict[str, SourcedValue[Any]]
    meant_for: list[Element]
    rule: int  # its number; 0 for `Ferrocheck_Input`, which every rule outranks


class ParameterValues:
    """The value of every parameter for every element, each with its source."""

    def __init__(self, settings: Settings) -> None:
        self._rules = [(rule, matcher(rule.where), _read(rule.values)) for rule in settings.rules]
        self._defaults = _read(settings.defaults)
        self.design = settings.design
        self._stated: dict[Element, dict[str, SourcedValue[Any]]] = {}
        self._refused: dict[Element, dict[str, None]] = {}
        self._unusable_inputs: dict[str, Assumption] = {}

    def get(
        self, element: Element, parameter: Parameter[T], in_model: T | None = None
    ) -> SourcedValue[T] | None:
        """Return the value that counts, or None. `in_model` is what the caller found in the model's data."""
        if stated := self.stated(element, parameter):
            return stated
        if in_model is None and parameter.model_properties:
            in_model = self._model_property(element, parameter)
        if in_model is not None:
            return SourcedValue(in_model, Source.MODEL)
        return self._defaults.get(parameter.name)

    def get_or_default(self, element: Element, parameter: Parameter[T], default: T) -> SourcedValue[T]:
        """Return the value, or else a default that the code recommends or that is on the safe side."""
        return self.get(element, parameter) or SourcedValue(default, Source.DEFAULT)

    def stated(self, element: Element, parameter: Parameter[T]) -> SourcedValue[T] | None:
        """Return what a rule or `Ferrocheck_Input` states for this very element, or None."""
        if not (self._rules or element.properties or element.lost or element in self._stated):
            return None
        return self._all_stated(element).get(parameter.name)

    def default(self, parameter: Parameter[T]) -> SourcedValue[T] | None:
        """Return what `[defaults]` states, or None."""
        return self._defaults.get(parameter.name)

    def in_input_set(self, element: Element, parameter: Parameter[T]) -> SourcedValue[T] | None:
        """Return what `Ferrocheck_Input` states for an element, even where a rule outranks it."""
        return self._input_set(element).get(parameter.name) if self.stated(element, parameter) else None

    def state(self, element: Element, parameter: Parameter[T], given: SourcedValue[T]) -> None:
        """Set an element's value from a force table, which outranks every other source."""
        self._all_stated(element)[parameter.name] = given

    def inherit(self, whole: Element, parts: Iterable[Element], withheld: Iterable[Parameter[Any]]) -> None:
        """Give a composite column the values stated for its parts, except `withheld` and the material."""
        values, names = self._all_stated(whole), {SUBSTANCE.name, *(parameter.name for parameter in withheld)}
        values.pop(SUBSTANCE.name, None)
        for part in parts:
            for name, given in self._all_stated(part).items():
                if name not in names and values.setdefault(name, given).value != given.value:
                    what = f"The elements of this column state different {name}; the concrete's is used"
                    settle = "State it once, for the whole column"
                    self._unusable_inputs[whole.id] = Assumption(name, what, settle)

    def _all_stated(self, element: Element) -> dict[str, SourcedValue[Any]]:
        if element not in self._stated:
            values = self._input_set(element)
            for _, matches, given in self._rules:
                if matches(element):
                    values.update(given)
            self._stated[element] = values
        return self._stated[element]

    def unusable_input(self, *ids: str) -> Assumption | None:
        """Return the assumption that blocks a pass if a value stated on these elements was unusable."""
        return (
            next(filter(None, map(self._unusable_inputs.get, ids)), None) if self._unusable_inputs else None
        )

    def unused(self, elements: Iterable[Element]) -> list[UnusedValues]:
        """Return what rules and `Ferrocheck_Input` state for no element, or for the wrong kind of element."""
        elements, found = list(elements), []
        for number, (rule, matches, given) in enumerate(self._rules, 1):
            name, matched = rule.origin or f"Rule {number}", list(filter(matches, elements))
            unmatched = _unmatched_patterns(rule, elements)
            if unmatched or not matched:
                what = f"{name} matches no element: {described(rule.where)}"
                if matched:
                    what = f"{name} has an entry that matches no element: {described(unmatched.items())}"
                # A file of settings may serve models that lack a kind of element.
                lacks_kind = "kind" in unmatched and all(map(_is_a_kind, unmatched["kind"]))
                lacks_kind = lacks_kind and (not matched or len(unmatched) == 1)
                keys = {*unmatched} if unmatched else {key for key, _ in rule.where if key != "kind"}
                within = matcher((key, each) for key, each in rule.where if key not in keys)
                meant = list(filter(within, elements))
                settle = "Correct the rule's where, or delete what does not apply to this model"
                found.append(UnusedValues(what, settle, {} if lacks_kind else given, meant, number))
            found += _misplaced(number, name, given, matched, elements)
        by_name: dict[str, SourcedValue[Any]] = {}
        for element in elements:
            own = self._input_set(element) if isinstance(element, Member) and element.properties else {}
            by_name |= {name: each for name, each in own.items() if each.value and not _takes(element, name)}
        return found + [_on_wrong_kind(0, INPUT_SET, name, each, elements) for name, each in by_name.items()]

    def might_change(self, element: Element, name: str, unused: UnusedValues) -> bool:
        """Return True if an element takes an unused value, and has neither it nor one that outranks it."""
        own = self.stated(element, all_parameters()[name.lower()])
        if own and (own.source is Source.TABLE or own.value == unused.values[name].value):
            return False
        later = self._rules[unused.rule :] if own else ()
        return _takes(element, name) and not any(name in given and fits(element) for _, fits, given in later)

    def notices(self, elements: Iterable[Element]) -> list[Notice]:
        """Return notices of rules that reach no element, and of values in the model that were refused."""
        notices = [Notice(f"{each.what}.") for each in self.unused(elements)]
        by_message: dict[str, list[str]] = {}
        for element, messages in self._refused.items():
            for message in messages:
                by_message.setdefault(message, []).append(element.id)
        return notices + [Notice(message, tuple(ids)) for message, ids in by_message.items()]

    def _input_set(self, element: Element) -> dict[str, SourcedValue[Any]]:
        written = next((v for k, v in element.properties.items() if k.lower() == INPUT_SET.lower()), {})
        values: dict[str, SourcedValue[Any]] = {}
        for key, value in written.items():
            if isinstance(value, str) and not value.strip():
                continue
            parameter = all_parameters().get(key.strip().lower())
            try:
                if parameter is None:
                    raise ValueError(
                        f"unknown name{nearest(key, (t.name for t in all_parameters().values()))}"
                    )
                figure, ambiguity = read_property(parameter, value)
            except ValueError as error:
                self._refuse(element, f"{INPUT_SET}.{key} was not used: {error}", "Correct it in the model")
                continue
            values[parameter.name] = SourcedValue(figure, Source.MODEL)
            if ambiguity:
                self._refuse(
                    element, f"{INPUT_SET}.{key} is ambiguous: {ambiguity}", "Make it a plain number"
                )
        if element.lost:
            what = f"A damaged line of the file has cost the element {element.lost}"
            self._refuse(element, what, "Export the model again")
        return values

    def _refuse(self, element: Element, what: str, settle: str) -> None:
        self._refused.setdefault(element, {})[what] = None
        self._unusable_inputs[element.id] = Assumption(INPUT_SET, what, settle)

    def _model_property(self, element: Element, parameter: Parameter[T]) -> T | None:
        for name in parameter.model_properties:
            for set_name, properties in element.properties.items():
                if properties.get(name) in (None, "", 0):
                    continue
                try:
                    return parameter.read(properties[name])
                except ValueError as error:
                    self._refused.setdefault(element, {})[f"{set_name}.{name} was not used: {error}"] = None
        return None


def _read(values: dict[str, Any]) -> dict[str, SourcedValue[Any]]:
    parameters = all_parameters()
    return {
        name: SourcedValue(parameters[name.lower()].read(value), Source.SETTINGS)
        for name, value in values.items()
    }


def _unmatched_patterns(rule: SettingsRule, elements: list[Element]) -> dict[str, tuple[str, ...]]:
    """Return the patterns of a rule that fit no element, by their key."""
    found = {}
    for key, patterns in rule.where:
        subjects = {each for element in elements for each in SUBJECTS[key](element)} if patterns else set()
        if unmatched := tuple(
            each for each in patterns or () if not any(map(wildcards((each,), key == "guid"), subjects))
        ):
            found[key] = unmatched
    return found


def _is_a_kind(pattern: str) -> bool:
    return any(map(wildcards((pattern,), False), (*Kind, "bar")))


def _takes(element: Element, name: str) -> bool:
    """Return False if a parameter is never read on this kind of element."""
    return name not in _TAKEN_BY or not set(kinds_of(element)).isdisjoint(_TAKEN_BY[name])


def _misplaced(
    rule: int,
    origin: str,
    given: dict[str, SourcedValue[Any]],
    matched: list[Element],
    elements: list[Element],
) -> list[UnusedValues]:
    """Return the values of a rule that matches only members of a kind which does not take them."""
    return [
        _on_wrong_kind(rule, origin, name, value, elements)
        for name, value in given.items()
        if matched and all(isinstance(each, Member) and not _takes(each, name) for each in matched)
    ]


def _on_wrong_kind(
    rule: int, origin: str, name: str, given: SourcedValue[Any], elements: list[Element]
) -> UnusedValues:
    kind = _TAKEN_BY[name][0]
    what = f"{origin} states {name} on an element that is no {kind}, where it is not used"
    return UnusedValues(what, f"State it on the {kind}, or delete it", {name: given}, elements, rule)
