"""Builds the inputs for the ends and laps of main bars, and for the bends that their force goes round."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from checks.common.anchorage.inputs import (
    AnchorageInput,
    Bar,
    BendInput,
    BendLoad,
    EndInput,
    LapInput,
    Surroundings,
)
from checks.core.results import Place
from checks.core.strengths import dry_density
from checks.core.values import Assumption
from ifc_reader.arrays import Indices
from ifc_reader.elements import Kind
from mapping.forces.source import Forces
from mapping.inputs.anchorage.classify_ends import BarEndClassifier
from mapping.inputs.anchorage.demand import demand_of
from mapping.inputs.anchorage.end_groups import group_ends
from mapping.inputs.anchorage.end_roles import PURPOSES, EndRole
from mapping.inputs.anchorage.governing_geometry import GoverningGeometry
from mapping.rebar.ends import NONE
from mapping.rebar.placed import AMBIGUOUS_LENGTH

_NOTHING_TO_LAP = Assumption(
    "bars of the next storey",
    "The column or wall that these bars lead to has no bars in the model",
    "Model its bars and their starters",
)
_MAYBE_UNSTRESSED = Assumption(
    "coupled",
    "Bars that stop without a lap are taken to be needed there",
    "Lap them; or set coupled = true, or structural = false for bars that are not needed",
)
_LINKS_AS_STARTERS = Assumption(
    "a waiver",
    "Closed loops rise through the joint, and are taken as links and not as starters",
    "Check their lap with the bars by hand, and waive the result",
)
_THINNER_BELOW = Assumption(
    "stress_ratio",
    "The bars from below are thinner than those that they lap with, and are taken to carry their force",
    "Use starters as thick as the bars above, or set a stress_ratio that the starters can carry",
)

_UNLOADED_HOOKS = (EndRole.FOOTING_MAT, EndRole.INNER_SUPPORT)
_SAME_AREA = 0.95  # a ratio of areas from which two lapped bars are of one size


def anchorage_inputs(classifier: BarEndClassifier, forces: Forces) -> tuple[list[AnchorageInput], Indices]:
    """Return the inputs for all ends that get a result, and the bends that those inputs cover."""
    if not classifier.roles.checked.any():
        return [], np.zeros(0, dtype=np.intp)
    groups, places = group_ends(classifier)
    worst = GoverningGeometry(classifier, groups)
    inputs = (_of_group(classifier, forces, worst, number, place) for number, place in enumerate(places))
    return [each for group in inputs for each in group], worst.loaded_bends


def _of_group(
    classifier: BarEndClassifier, forces: Forces, worst: GoverningGeometry, number: int, place: Place
) -> Iterator[AnchorageInput]:
    """Yield the input for one group of ends or laps, and the input for its bend if it has a hook."""
    own = worst.groups.members(number)
    ends, roles, end = classifier.ends, classifier.roles, int(own[0])
    role, length, hook = EndRole(roles.role[end]), float(round(roles.length[end])), worst.hook(number)
    bar, around = _bar_in_its_concrete(classifier, worst, number, end, role)
    demand = partial(demand_of, classifier, forces, own)
    assumed = (AMBIGUOUS_LENGTH,) * bool(worst.ambiguous[number])
    assumed += (_NOTHING_TO_LAP,) * bool(roles.no_next_bars[end])
    if (carried := float(worst.carried[number])) < _SAME_AREA:
        stated = bar.stress_ratio
        assumed += (_THINNER_BELOW,) * (not stated or stated.value > carried)
        if stated:
            bar = replace(bar, stress_ratio=replace(stated, value=min(stated.value / carried, 1.0)))
    if role is not EndRole.KNEE:
        make: Callable[..., AnchorageInput]
        if role in PURPOSES:
            peak, verified = float(worst.peak[number]), bool(roles.verified[own].all())
            make = partial(EndInput, purpose=PURPOSES[role], peak_share=peak, curtailment_verified=verified)
            make = partial(make, to_face=float(round(roles.to_face[own].min())))
        else:
            excuse = _NOTHING_TO_LAP if roles.no_next_bars[end] else _MAYBE_UNSTRESSED
            optional = excuse if worst.lap_optional[number] else None
            make = partial(
                LapInput,
                clear_distance=max(float(worst.clear[number]), 0.0),
                share_lapped=worst.share_lapped(number),
                assumed_if_failing=_LINKS_AS_STARTERS if roles.links_cross[end] else optional,
            )
        make = partial(make, hook=hook if length > 0 else None, assumed_if_passing=assumed, demand=demand)
        yield make(place=place, bar=bar, around=around, length=length)
    if hook:
        lead = max(length - (ends.projection[end] if role is EndRole.LAP else ends.tail[end]), 0.0)
        loaded = role is EndRole.KNEE or (length > 0 and role not in _UNLOADED_HOOKS)
        load = BendLoad(bar, around, float(round(lead)), hook.tail, worst.cross_bar[number])
        yield BendInput(
            place=replace(place, item="bend"),
            diameter=bar.diameter,
            mandrel=hook.mandrel,
            angle=hook.angle,
            load=load if loaded else None,
            lightweight=dry_density(bar.f_ck) is not None,
            demand=demand,
        )


def _bar_in_its_concrete(
    classifier: BarEndClassifier, worst: GoverningGeometry, number: int, end: int, role: EndRole
) -> tuple[Bar, Surroundings]:
    """Return the bar of a group and its surroundings.

    A starter lies in its footing alone. Other joints may be cast with either member.
    """
    ends, roles, properties = classifier.ends, classifier.roles, classifier.properties
    member, anchored_in = (classifier.members.all[each[end]] for each in (roles.member, roles.anchored_in))
    concrete = (anchored_in,) if role is EndRole.STARTER else (member, anchored_in)
    kind = int(properties.kind[ends.bar[end]])
    # A roof presses on its wall directly; only tension needs the wall's bars to go on into it.
    reversible = bool(ends.vertical[end]) and not (role is EndRole.HEAD and member.kind is Kind.WALL)
    partner = roles.partner[end]
    kinds = {kind, kind if partner == NONE else int(properties.kind[ends.bar[partner]])}
    phi, bundle = worst.phi[number], worst.bundle[number]
    bars = (properties.bar(each, phi, member, concrete, reversible, bundle) for each in sorted(kinds))
    # Both bars of a lap carry one force, so a stress stated for either applies.
    bar = max(bars, key=lambda each: (each.stress_ratio.value if each.stress_ratio else -1, each.f_yk.value))
    return bar, worst.surroundings(number, end, kind, concrete[0], bar.mesh)
