"""What is uncertain about an end, a lap or a bend but has bounds: its materials, and the forces on it."""

from __future__ import annotations

from dataclasses import replace

from checks.common.anchorage.inputs import AnchorageInput, BarForces, BendInput, SectionStress, SupportShear
from checks.core.bounds import Change, Uncertainty, of_values, with_value_at

_OF_BAR = "bar.f_ck", "bar.f_ck.density", "bar.f_yk"
_OF_BEND = tuple(f"load.{path}" for path in _OF_BAR)


def anchorage_uncertainties(
    each: AnchorageInput, forces: BarForces | None
) -> list[Uncertainty[AnchorageInput]]:
    """Return the uncertainties of an input. `forces` are those that its verdict rests on, if any."""
    paths = _OF_BEND if isinstance(each, BendInput) else _OF_BAR
    of_materials = of_values(each, *paths)
    if forces is None or isinstance(forces, SectionStress):
        return of_materials
    path, bounds = (
        ("shear.value", forces.shear.bounds) if isinstance(forces, SupportShear) else ("loads", forces.bounds)
    )
    if bounds is None:
        return of_materials

    def change(value: object) -> Change[AnchorageInput]:
        return lambda each: replace(each, demand=lambda: with_value_at(forces, path, value))

    sides = change(bounds.favourable), change(bounds.unfavourable)
    return [Uncertainty(bounds.assumption, *sides, either_way=True), *of_materials]
