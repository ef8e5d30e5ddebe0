"""Combines the load cases of one model of a building by a code's rules, for any force that is measured."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from checks.core.loads import LoadFactors, LoadRules, ServiceCombination
from ifc_reader.arrays import Floats, Indices
from mapping.idealisation.decks import Deck
from mapping.idealisation.gravity_cases import GravityCases
from mapping.idealisation.patterns import Patterns
from mapping.idealisation.redistribution import edge_joints, hinge_rotations, transferred
from mapping.idealisation.sway import Sway
from mapping.loads.values import Case, case_factors
from structural_analysis.results import Response


@dataclass(frozen=True, eq=False)
class Probe:
    """Measures forces at some places. The imposed load is patterned on the decks that each place meets."""

    count: int
    measure: Callable[[Response, Indices], Floats]  # (places, forces, cases)
    on: Mapping[Deck, Indices]


class State(NamedTuple):
    """A load combination, with its direction of sway and its way of building the transfer members."""

    factors: LoadFactors
    direction: str = ""
    propped: bool = False

    def name(self, arrangement: str) -> str:
        """Return the state's name with that of an arrangement of the imposed load."""
        return ", ".join(
            filter(None, (self.factors.name, self.direction, arrangement, "transfer propped" * self.propped))
        )


@dataclass(frozen=True, eq=False)
class LoadEffects:
    """Forces at many places. Each array starts with the axes of places and forces."""

    cases: Floats  # characteristic, with all spans loaded
    states: Floats  # design values, with all spans loaded
    panels: Floats  # under the characteristic imposed load on each panel nearby
    psi: Floats  # (places, panels, 3)

    def mapped(
        self, change: Callable[[Floats], Floats], places: Indices | slice = slice(None)
    ) -> LoadEffects:
        """Return a linear function of the forces, which is that at some of the places."""
        return LoadEffects(change(self.cases), change(self.states), change(self.panels), self.psi[places])

    def patterned(self, states: list[State], aims: Floats) -> Floats:
        """Return the design forces (places, states, aims, forces), with the imposed load patterned.

        An aim is a weight on each force, whose sum is to be the greatest. An aim of zeros loads all spans.
        """
        unloaded = np.einsum("af,nfp->nap", aims, self.panels) < 0
        weights = np.concatenate([np.ones_like(self.psi[..., :1]), self.psi], axis=2)
        factors = np.array([(each.factors.Q, *each.factors.Q_psi) for each in states])
        used = np.flatnonzero(factors.any(axis=0))
        lost = np.stack(
            [
                (unloaded * weights[:, None, :, k]) @ self.panels.transpose(0, 2, 1)
                for k in (used if len(used) else [0])
            ],
            axis=1,
        )
        return self.states.transpose(0, 2, 1)[:, :, None] - np.einsum(
            "sk,nkaf->nsaf", factors[:, used if len(used) else [0]], lost
        )


class Design:
    """The ultimate or the service combinations on one model of a building."""

    def __init__(
        self,
        gravity: GravityCases,
        patterns: Patterns,
        sway: Sway | None,
        rules: LoadRules,
        service: ServiceCombination | None = None,
    ) -> None:
        self.gravity, self.sway, self.rules, self._patterns, self._service = (
            gravity,
            sway,
            rules,
            patterns,
            service,
        )
        actions = bool(gravity.loads.total[Case.SNOW]), sway is not None
        self.combinations = (
            [each for each in rules.service(*actions) if each.name.startswith(service)]
            if service
            else rules.ultimate(*actions)
        )
        states = [State(each) for each in self.combinations if "wind leading" not in each.name]
        swaying = [each for each in self.combinations if each.wind or not service]
        states += [State(each, way) for each in swaying for way in sway.directions] if sway else []
        self.states = states + [each._replace(propped=True) for each in states if gravity.propped]

    def effects(self, probe: Probe) -> LoadEffects:
        """Return the forces that a probe measures."""
        places = np.arange(probe.count)
        cases = probe.measure(self.gravity.response, places)
        states = cases @ np.array([case_factors(each.factors, cases.shape[2]) for each in self.states]).T
        if self.gravity.propped:
            change = (
                sum(probe.measure(each, places) for each in self.gravity.propped)
                - cases[..., [Case.SELF_WEIGHT]]
            )
            states += change * np.array([each.factors.G * each.propped for each in self.states])
        if self._redistribution:
            states += probe.measure(self._redistribution, places)[
                ..., [self.combinations.index(s.factors) for s in self.states]
            ]
        for factors, added in self._sway_effects(probe, places).items():
            assert self.sway
            own = [i for i, each in enumerate(self.states) if each.factors is factors and each.direction]
            states[..., own] += added[
                ..., [self.sway.directions.index(self.states[i].direction) for i in own]
            ]
        return LoadEffects(cases, states, *self._panel_effects(probe, cases.shape[1]))

    @property
    def unstable(self) -> np.ndarray:
        """Return which columns let the structure buckle in sway under an ultimate combination."""
        return (
            self.sway.unstable
            if self.sway and self._second_order
            else np.zeros(len(self.gravity.skeleton.elements), bool)
        )

    def _sway_effects(self, probe: Probe, places: Indices) -> dict[LoadFactors, Floats]:
        """Return what each combination adds in each direction. The service ones are of first order."""
        if self.sway and self._service:
            wind = probe.measure(self.sway.under_wind, places)
            both_senses = np.repeat(wind, 2, axis=2) * np.tile([1, -1], wind.shape[2])
            return {each: each.wind * both_senses for each in self.combinations}
        return {
            each: probe.measure(two, places) - probe.measure(one, places)
            for each, (two, one) in self._second_order.items()
        }

    @cached_property
    def _second_order(self) -> dict[LoadFactors, tuple[Response, Response]]:
        if not self.sway or self._service:
            return {}
        theta_i = self.sway.inclination(self.rules)
        return {each: self.sway.second_order(each, theta_i) for each in self.combinations}

    def _panel_effects(self, probe: Probe, forces: int) -> tuple[Floats, Floats]:
        found, filled = [], np.zeros(probe.count, dtype=np.intp)
        for deck, places in probe.on.items():
            if panels := self._patterns.on(deck):
                found.append((places, filled[places, None] + np.arange(len(panels.psi)), panels))
                filled[places] += len(panels.psi)
        effects, psi = (
            np.zeros((probe.count, filled.max(initial=0), forces)),
            np.zeros((probe.count, filled.max(initial=0), 3)),
        )
        for places, columns, panels in found:
            effects[places[:, None], columns] = probe.measure(panels.response, places).transpose(0, 2, 1)
            psi[places[:, None], columns] = panels.psi
        return effects.transpose(0, 2, 1), psi

    @cached_property
    def _redistribution(self) -> Response | None:
        """Return, for each combination, the state that brings the edge columns' moments down to M_t,max."""
        gravity = self.gravity
        joints = [] if self._service else edge_joints(gravity, self.rules)
        if not joints:
            return None
        on: dict[Deck, list[int]] = {}
        for number, joint in enumerate(joints):
            on.setdefault(joint.deck, []).append(number)

        def measure(response: Response, places: Indices) -> Floats:
            return transferred(response, gravity, [joints[number] for number in places])[:, None]

        probe = Probe(len(joints), measure, {deck: np.array(own) for deck, own in on.items()})
        factors = np.array([case_factors(each, gravity.loads.cases) for each in self.combinations]).T
        cases = measure(gravity.response, np.arange(len(joints)))
        effects = LoadEffects(cases, cases @ factors, *self._panel_effects(probe, 1))
        greatest = effects.patterned([State(each) for each in self.combinations], np.ones((1, 1)))[:, :, 0, 0]
        excess = greatest - np.array([each.M_t_max for each in joints])[:, None]
        if not (excess > 0).any():
            return None
        # What the slab would still pass to a hinged column, as from a cantilever, equilibrium needs.
        needed = transferred(gravity.hinged, gravity, joints) @ factors
        spare = greatest - np.maximum(needed, 0)
        relief = np.maximum(np.minimum(excess, spare), 0)
        return hinge_rotations(gravity, joints)(relief) if relief.any() else None
