"""The loads on a structure, and its displacements and forces under them. Arrays end in an axis of cases."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from structural_analysis.arrays import Floats, Indices
from structural_analysis.conditions import Conditions
from structural_analysis.dofs import DofRows
from structural_analysis.floor import Floor
from structural_analysis.frame import CHORD, END, SHORTENING, START
from structural_analysis.model import GROSS, Stiffness
from structural_analysis.shell import Shell
from structural_analysis.stages import Numbering
from structural_analysis.structure import FIXED, Foundation, Link, PlacedFloor, Structure


class Context(NamedTuple):
    """What the responses of one solver need to know. It holds none of the factor, which takes much memory."""

    structure: Structure
    conditions: Conditions
    rigidities: Floats  # of the frame members
    numberings: list[Numbering]  # of each stage's front
    first: Indices  # the stage in which each degree of freedom appears


class FloorLoads:
    """Downward forces (points, cases) on a floor, at points that are sorted by their part."""

    def __init__(
        self,
        floor: Floor,
        points: Floats,
        parts: Indices,
        forces: Floats,
        deflections: sparse.csr_array | None = None,
    ) -> None:
        self.floor, self.points, self.parts, self._forces = floor, points, parts, forces
        self.deflections = floor.deflections(points, parts) if deflections is None else deflections
        self._reduced: dict[Stiffness, Floats] = {}
        self._factors: Floats | None = None  # that combine the cases of `_forces` and `_reduced`

    @property
    def forces(self) -> Floats:
        """Return the forces in N."""
        return self._forces if self._factors is None else self._forces @ self._factors

    def with_forces(self, forces: Floats) -> FloorLoads:
        """Return other forces at the same points."""
        return FloorLoads(self.floor, self.points, self.parts, forces, self.deflections)

    def combined(self, factors: Floats) -> FloorLoads:
        """Return combinations of the cases, which are reduced only once for all of them."""
        other = copy(self)
        other._factors = factors if self._factors is None else self._factors @ factors
        return other

    def vector(self) -> Floats:
        """Return the forces on the floor's degrees of freedom."""
        return self.deflections.T @ self.forces

    def reduced(self, factors: Stiffness) -> Floats:
        """Return what the forces put on the floor's column nodes and stations while those are held."""
        # One factor on the whole floor does not change how it shares the load.
        factors = factors.of_floors() if self.floor.scale(factors) == 1 else GROSS
        if factors not in self._reduced:
            self._reduced[factors] = self.floor.condensed(factors).reduced(self.deflections.T @ self._forces)
        return self._reduced[factors] if self._factors is None else self._reduced[factors] @ self._factors


@dataclass(frozen=True, eq=False)
class Loads:
    """Load cases: forces on the structure's own degrees of freedom, and on its floors."""

    nodal: Floats
    on_floors: Mapping[PlacedFloor, FloorLoads] = field(default_factory=dict)
    imposed_deformations: Floats | None = None  # (members, 8, cases), such as the rotations of plastic hinges

    def reduced(self, floor: PlacedFloor, factors: Stiffness) -> Floats:
        """Return what the loads on a floor put on its kept degrees of freedom."""
        return self.on_floors[floor].reduced(factors)

    def combined(self, factors: Floats) -> Loads:
        """Return combinations of the cases, by a matrix of factors (cases, combinations)."""
        return Loads(
            self.nodal @ factors, {floor: own.combined(factors) for floor, own in self.on_floors.items()}
        )


class MemberForces(NamedTuple):
    """The forces in frame members. A moment is N times its offset along X and Y: (members, 2, cases)."""

    N: Floats  # compression positive
    start: Floats
    end: Floats
    drift: Floats  # the rotation of the chord, along X and Y


class FloorState:
    """A floor's displacements under the loads on it and the movement of its supports."""

    def __init__(self, floor: Floor, factors: Stiffness, kept: Floats, loads: FloorLoads | None) -> None:
        self.floor, self.factors, self.kept, self.loads = floor, factors, kept, loads

    @cached_property
    def reactions(self) -> Floats:
        """Return the forces that the floor puts on its column nodes and stations."""
        held = self.loads.reduced(self.factors) if self.loads else 0.0
        return held - self.floor.condensed(self.factors).matrix @ self.kept

    @cached_property
    def displacements(self) -> Floats:
        """Return the displacement of each of the floor's degrees of freedom."""
        return self.floor.condensed(self.factors).displacements(
            self.kept, self.loads.vector() if self.loads else None
        )

    def spring_forces(self, rows: DofRows) -> Floats:
        """Return the forces in some of the floor's springs."""
        return self.floor.scale(self.factors) * rows.of(self.displacements)


class Response:
    """A structure's displacements and forces."""

    def __init__(self, context: Context, loads: Loads, fronts: dict[int, Floats]) -> None:
        self._context, self.loads, self._fronts = context, loads, fronts
        self.structure, self.factors = context.structure, context.conditions.stiffness
        self.cases = next(iter(fronts.values())).shape[1]
        self._walls: dict[int, Floats] = {}
        self._floors: dict[PlacedFloor, FloorState] = {}

    def at(self, stage: int, dofs: Indices) -> Floats:
        """Return the displacements of nodes, stations or diaphragms since a stage was built."""
        return self._fronts[stage][self._context.numberings[stage].position(dofs)]

    def stage_of(self, dof: int) -> int:
        """Return the stage in which a degree of freedom appears, or -1 if no element has it."""
        return int(self._context.first[dof])

    def floor(self, floor: PlacedFloor) -> FloorState:
        """Return a floor's state."""
        if floor not in self._floors:
            kept = self.at(floor.stage, floor.dofs)
            self._floors[floor] = FloorState(floor.floor, self.factors, kept, self.loads.on_floors.get(floor))
        return self._floors[floor]

    def members(self, numbers: Indices | None = None) -> MemberForces:
        """Return the forces in some frame members, or in all."""
        frame = self.structure.frame
        numbers = np.arange(len(frame.stages)) if numbers is None else numbers
        displacements, stages = np.zeros((len(numbers), 12, self.cases)), frame.stages[numbers]
        for stage in np.unique(stages).tolist():
            displacements[stages == stage] = self.at(stage, frame.dofs[numbers[stages == stage]])
        deformations = frame.deformations[numbers] @ displacements
        if self.loads.imposed_deformations is not None:
            deformations += self.loads.imposed_deformations[numbers]
        forces = self._context.rigidities[numbers] @ deformations
        pairs = -forces[:, START], forces[:, END], deformations[:, CHORD]
        return MemberForces(forces[:, SHORTENING], *(frame.in_plan(pair, numbers) for pair in pairs))

    def wall_displacements(self, shell: Shell) -> Floats:
        """Return those of a wall's own degrees of freedom; zeros beyond the reach of a local solution."""
        if shell.stage not in self._fronts:
            return np.zeros((len(shell.dofs), self.cases))
        return self._of_walls(shell.stage, shell.dofs)

    def wall_compression(self, shell: Shell) -> Floats:
        """Return the vertical force in a wall, as the mean over its height."""
        return shell.compression(self._of_walls(shell.stage, shell.dofs), self.factors)

    def wall_deflection(self, shell: Shell) -> Floats:
        """Return a wall's mean deflection."""
        return np.split(self._of_walls(shell.stage, shell.dofs), 3)[1].mean(axis=0)

    def reaction(self, support: Foundation | Link, about: Floats) -> Floats:
        """Return a support's forces on the structure along X, Y and Z, then its moments about a point."""
        if isinstance(support, Foundation):
            motion = support.node.motion(support.point) @ self.at(support.node.stage, support.node.dofs)
            own = -support.stiffness(self._context.conditions.rotational.get(support)) @ motion
            points, forces, moments = support.point[None], own[None, :3], own[3:]
        else:
            points, forces = support.points, np.zeros((len(support.points), 3, self.cases))
            for (axis, sign), rows in zip(((2, 1), (0, -1), (1, -1)), support.forces, strict=False):
                forces[:, axis] = sign * self.link_forces(support, rows)
            moments = np.zeros((3, self.cases))
            if support.moments is not None and support.across is not None:
                turning = np.array([support.across[1], -support.across[0], 0.0])
                moments = np.outer(turning, self.link_forces(support, support.moments).sum(axis=0))
        levers = np.cross((points - about)[:, :, None], forces, axis=1)
        return np.concatenate([forces.sum(axis=0), moments + levers.sum(axis=0)])

    def prop_forces(self) -> Floats:
        """Return the downward force on each of the props that the solution has."""
        props = self._context.conditions.props
        assert props is not None
        stages, forces = self._context.first[props], np.zeros((len(props), self.cases))
        for stage in np.unique(stages).tolist():
            forces[stages == stage] = FIXED * self.at(stage, props[stages == stage])
        return forces

    def link_forces(self, link: Link, rows: DofRows) -> Floats:
        """Return the forces in one set of a link's springs."""
        used = np.where(rows.values != 0, rows.dofs, self.structure.walls[link.stage].dofs[0])
        return np.einsum("nk,nkc->nc", rows.values, self._of_walls(link.stage, used))

    def _of_walls(self, stage: int, wanted: Indices) -> Floats:
        """Return some displacements of a stage's walls and links."""
        _, dofs, kept = self.structure.walls[stage]
        if stage not in self._walls:
            inner = self.loads.nodal[dofs] if len(self.loads.nodal) else None
            condensed = self.structure.condensed_walls(stage, self.factors)
            self._walls[stage] = condensed.displacements(self.at(stage, dofs[:kept]), inner)
        among_kept = np.minimum(dofs[:kept].searchsorted(wanted), max(kept - 1, 0))
        is_kept = (dofs[among_kept] == wanted) & (kept > 0)
        return self._walls[stage][np.where(is_kept, among_kept, kept + dofs[kept:].searchsorted(wanted))]
