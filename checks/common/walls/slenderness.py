"""Wall piers out of their plane. The column procedure verifies their strips, plain or reinforced.

Bars never weaken a wall, so a pier passes if it stands either as it is reinforced or as plain concrete.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from checks.common.columns.inputs import ColumnInput
from checks.common.columns.sizing import cage_candidates, first_passing
from checks.common.walls.figures import with_strip
from checks.common.walls.inputs import Bay, PierInput, WallPier, strip_of
from checks.common.walls.rules import WallRules
from checks.core.check_specs import Check
from checks.core.record import Record
from checks.core.results import Advisory, Result, Status
from checks.core.units import Quantity
from checks.core.values import Source
from checks.section.section import Cage

_HINGED = Advisory(
    "hinged",
    "The wall stands as plain concrete only if it is hinged to its floors. The steel that the floors are "
    "said to need counts on its restraint: give it the bars for that, or design them as simply supported.",
)


def verify_slenderness(inputs: Sequence[PierInput], rules: WallRules) -> list[Result]:
    """Return the result of each pier."""
    piers = list(dict.fromkeys(each.pier for each in inputs))
    found: dict[WallPier, Result] = {}

    def attempt(strips: dict[WallPier, ColumnInput], hinged: bool = False) -> None:
        for pier, result in zip(strips, rules.verify_strips(list(strips.values())), strict=True):
            if pier not in found or _standing(result) > _standing(found[pier]):
                found[pier] = _as_hinged(result) if hinged else result

    attempt({pier: _reinforced(pier, rules) for pier in piers if _has_steel(pier)})
    for hinged in (False, True):
        left = (pier for pier in piers if pier not in found or _might_do_better(found[pier]))
        plain = {
            pier: held(own, pier, rules) for pier in left if (own := pier.hinged if hinged else pier.plain)
        }
        attempt({pier: strip for pier, strip in plain.items() if rules.stands_plain(strip)}, hinged)
    attempt({pier: _reinforced(pier, rules) for pier in piers if pier not in found and not pier.bars})
    stated_plain = [pier for pier in piers if pier not in found]
    attempt({pier: held(pier.hinged or pier.plain, pier, rules) for pier in stated_plain})
    for pier, mesh in zip(stated_plain, lightest_meshes(stated_plain, rules), strict=True):
        if found[pier].fails:
            remedy = f"It passes with {mesh.label}." if mesh else "Thicken and reinforce it."
            found[pier] = replace(found[pier], remedy=remedy)
    return [_of_pier(found[each.pier], each, rules) for each in inputs]


def lightest_meshes(piers: Sequence[WallPier], rules: WallRules) -> list[Cage | None]:
    """Return the lightest mesh with which each pier without bars carries its loads, or None."""
    searches = [cage_candidates(held(pier.strips[0], pier, rules), rules.columns) for pier in piers]
    return first_passing(searches, rules.columns)


def held(strip: ColumnInput, pier: WallPier, rules: WallRules) -> ColumnInput:
    """Return a strip with the effective height that the pier's cross walls leave it."""
    span, bay = strip.span_z, _worst_bay(pier, rules)
    if span.braced.value:
        beta = rules.beta(span.length, bay.b, bay.sides).evaluate()
    else:  # with a free top, it buckles over no more than the length between two cross walls
        beta = min(bay.b / (2 * span.length), 1.0) if bay.sides == 2 else 1.0
    return replace(strip, span_z=replace(span, side_factor=beta))


def _worst_bay(pier: WallPier, rules: WallRules) -> Bay:
    span = pier.plain.span_z
    if not span.braced.value:
        return max(pier.bays, key=lambda bay: (bay.sides < 2, bay.b))
    return max(pier.bays, key=lambda bay: rules.beta(span.length, bay.b, bay.sides).evaluate())


def _reinforced(pier: WallPier, rules: WallRules) -> ColumnInput:
    parts = tuple(held(strip, pier, rules) for strip in pier.strips)
    return replace(parts[0], parts=parts)


def _has_steel(pier: WallPier) -> bool:
    return bool(pier.bars and pier.bars.middle.area.any())


def _standing(result: Result) -> tuple[bool, bool, int]:
    """Return a key that is greater for a final pass, then for a provisional one that rests on less."""
    return result.status is Status.PASS, result.provisional is Status.PASS, -len(result.assumed)


def _might_do_better(result: Result) -> bool:
    return result.status is not Status.PASS


def _as_hinged(result: Result) -> Result:
    message = f"{result.message} It is taken as hinged to the floors."
    return replace(result, message=message, advisories=(*result.advisories, _HINGED))


def _of_pier(result: Result, each: PierInput, rules: WallRules) -> Result:
    """Return a strip's result as that of its pier, with the pier's own steps and drawing."""
    pier, record, clause = each.pier, Record(Check.SLENDERNESS, each.place), rules.clauses["beta"]
    span, bay = pier.plain.span_z, _worst_bay(pier, rules)
    record.step(
        "pier_length", pier.shape.length, Quantity.LENGTH, text="Length of the pier", source=Source.MODEL
    )
    if span.braced.value and not span.l0:
        record.step(
            "l_w", span.length, Quantity.LENGTH, clause, "Clear height between the floors that hold it"
        )
        record.step("b_bay", bay.b, Quantity.LENGTH, clause, "Length between cross walls or free edges")
        record.step("edges", 2 + bay.sides, clause=clause, text="Edges that are held")
        record.evaluate(
            "beta", rules.beta(span.length, bay.b, bay.sides), clause=clause, text="Factor on the height"
        )
    own, combination = record.not_checked("", ""), result.values.get("combination")
    # The strip's section would show bars of no real size.
    charts = (figure for figure in result.figures if figure.axes)
    result = replace(
        result,
        place=each.place,
        steps=(*result.steps[:1], *own.steps, *result.steps[1:]),
        formulas={**result.formulas, **own.formulas},
        figures=(with_strip(pier.shape, strip_of(str(combination.value)) if combination else None), *charts),
    )
    for assumption in pier.assumed if Status.PASS in (result.status, result.provisional) else ():
        result = result.with_assumption(assumption)
    return result
