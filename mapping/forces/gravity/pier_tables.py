"""The design forces on the sections of a wall pier, in one model of a building."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ifc_reader.arrays import Floats, Indices
from mapping.forces.gravity.arrangements import ALL_SPANS, Rows
from mapping.forces.gravity.design import Design, LoadEffects, Probe, State
from mapping.idealisation.decks import Deck
from mapping.idealisation.piers import Pier, PierPart
from mapping.idealisation.wall_panels import WallPanel
from mapping.idealisation.whole_model import WholeModel
from mapping.loads.values import Case, case_factors
from mapping.structure.supports.spans import SpanningMember
from structural_analysis.results import Response
from structural_analysis.wall_cuts import WallCuts

FOOT, SILL, HEAD, SOFFIT = range(4)  # the sections, as `Pier.levels` gives them
# The forces on each. IN_PLANE is that moment over the pier's length, and so a force too.
AXIAL, SHEAR, IN_PLANE, OUT_OF_PLANE = range(4)

_AIMS = {
    "N": [(SILL, AXIAL)],
    "V": [(SILL, SHEAR)],
    "M at the bottom": [(SILL, IN_PLANE)],
    "M at the top": [(HEAD, IN_PLANE)],
    "Mz at the bottom": [(FOOT, OUT_OF_PLANE)],
    "Mz at the top": [(SOFFIT, OUT_OF_PLANE)],
    "Mz at mid-height": [(FOOT, OUT_OF_PLANE), (SOFFIT, OUT_OF_PLANE)],
}
_NAMES = [ALL_SPANS, *(f"{sense} {name}" for name in _AIMS for sense in ("largest", "least"))]
_ONES = [np.isin(np.arange(16), [4 * section + force for section, force in each]) for each in _AIMS.values()]
_WEIGHTS = np.array([np.zeros(16), *(sense * each for each in _ONES for sense in (1.0, -1.0))])
_IMPOSED = slice(Case.IMPOSED, Case.REDUCIBLE)


class PierTable(NamedTuple):
    """The forces in every arrangement. The first place is the whole pier, and its strips follow."""

    names: list[str]
    states: list[State]
    forces: Floats  # (arrangements, places, sections, forces)
    cases: Floats  # (places, sections, forces, cases), characteristic

    def rows(self, arrangements: Indices, places: list[int]) -> Rows:
        """Return the first arrangement and some others, with the forces of some places in one row."""
        own = np.union1d(arrangements, [0]).tolist()
        return Rows(
            [self.names[i] for i in own],
            [self.states[i] for i in own],
            self.forces[own][:, places].reshape(len(own), -1),
            self.cases[places].reshape(-1, self.cases.shape[-1]),
        )


class PierSections:
    """Measures one pier in one model. Where the model lacks its wall, the pier carries nothing."""

    def __init__(self, pier: Pier, design: Design, floors: dict[WallPanel, list[SpanningMember]]) -> None:
        """`floors` are those of `floors_at`, in this model."""
        self._pier, self._design, model = pier, design, design.gravity.model
        self._stretches = np.concatenate([[[0, pier.length]], pier.strips])
        self._levels = np.array([pier.levels(*each) for each in self._stretches.tolist()])
        self._cuts = [each for part in pier.parts for each in self._cuts_in(part, model)]
        self.panels = [panel for panel, *_ in self._cuts]
        self.spans = list(dict.fromkeys(span for panel in self.panels for span in floors[panel]))

    @cached_property
    def elastic(self) -> PierTable:
        """Return the elastic forces, with the imposed load of the nearest floors patterned."""
        states, effects = self._design.states, self._effects
        # Where permanent load relieves, the other floors bear no imposed load.
        factors = np.array([(each.factors.Q, *each.factors.Q_psi) for each in states]).T
        weights = np.concatenate([np.ones_like(effects.psi[..., :1]), effects.psi], axis=2)
        elsewhere = (effects.cases[..., _IMPOSED] - effects.panels @ weights) @ factors
        relieved = effects.states - elsewhere * [each.factors.favourable for each in states]
        forces = replace(effects, states=relieved).patterned(states, _WEIGHTS).transpose(1, 2, 0, 3)
        return self._table(_NAMES, forces, effects.cases)

    @cached_property
    def hinged(self) -> PierTable:
        """Return the forces if walls and columns give the floors no more restraint than equilibrium needs."""
        effects, states = self._effects, self._design.states
        cases = self._measure(self._design.gravity.hinged)
        factors = np.array([case_factors(each.factors, cases.shape[2]) for each in states]).T
        forces = effects.states + (cases - effects.cases) @ factors
        unloaded = forces - cases[..., _IMPOSED] @ factors[_IMPOSED]
        both = np.stack([forces, unloaded]).transpose(3, 0, 1, 2)
        return self._table([ALL_SPANS, "no imposed load"], both, cases)

    def _table(self, names: list[str], forces: Floats, cases: Floats) -> PierTable:
        """Return the table of forces (states, arrangements, places, 16) and of cases (places, 16, cases)."""
        states, places = self._design.states, len(self._stretches)
        return PierTable(
            [state.name(name) for state in states for name in names],
            [state for state in states for _ in names],
            forces.reshape(-1, places, 4, 4),
            cases.reshape(places, 4, 4, -1),
        )

    @cached_property
    def _effects(self) -> LoadEffects:
        places, deck_of = np.arange(len(self._stretches)), self._design.gravity.skeleton.deck_of
        on: dict[Deck, Indices] = {deck_of[span]: places for span in self.spans}
        return self._design.effects(Probe(len(places), lambda response, _: self._measure(response), on))

    def _measure(self, response: Response) -> Floats:
        """Return the forces (places, 16, cases) in the pier's axes."""
        total = np.zeros((self._levels.size, 4, response.cases))
        for _, cuts, own, sense in self._cuts:
            total[own] += cuts.forces(response) * np.array(
                [[1], [sense], [sense / self._pier.length], [sense]]
            )
        return total.reshape(len(self._levels), 16, -1)

    def _cuts_in(self, part: PierPart, model: WholeModel) -> list[tuple[WallPanel, WallCuts, Indices, float]]:
        """Return the panels that hold a part, each with its cuts, their numbers and its sense."""
        piece, pier = part.panel.piece, self._pier
        panels = model.layout.panels.get(piece.wall, ())
        ends = np.sort([piece.along(pier.at(each)) for each in self._stretches.T], axis=0)
        ends, levels = np.repeat(ends, 4, axis=1), self._levels.ravel()
        # Each cut keeps its middle, about which the moment is taken, though it may reach other parts.
        within = (part.outline.start, part.outline.end) if len(pier.parts) > 1 else None
        return [
            (
                panel,
                WallCuts(model.walls.shells[panel], np.column_stack([*ends, levels - panel.z0])[own], within),
                own,
                float(np.sign(piece.axis @ pier.axis)),
            )
            for panel in panels
            if np.array_equal(panel.piece.start, piece.start)
            and len(own := np.flatnonzero((levels > panel.z0) & (levels <= panel.z1)))
        ]


def floors_at(model: WholeModel) -> dict[WallPanel, list[SpanningMember]]:
    """Return the slabs and beams that each panel carries or stands on, or that lie under its foot."""
    floors, layout = defaultdict(list), model.layout
    for contact in (*layout.carried, *layout.standing):
        if span := (contact.over or contact).span:
            floors[contact.panel].append(span)
    for contact in layout.carried:
        for panel in layout.panels[contact.panel.piece.wall]:
            if contact.span and panel.z0 == contact.panel.z1:
                floors[panel].append(contact.span)
    return floors
