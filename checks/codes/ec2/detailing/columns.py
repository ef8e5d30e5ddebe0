"""The main bars of columns by 9.5.2, and the verification of a column against all the rules of 9.5."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from checks.codes.ec2.annex import Annex
from checks.codes.ec2.columns.clauses import A_s_min
from checks.codes.ec2.detailing.column_links import closer_links, link_size, link_spacing, restraint
from checks.codes.ec2.materials import f_cd, f_yd
from checks.common.detailing.corner_bars import verify_corner_bars
from checks.common.detailing.inputs import ColumnCage, ColumnDetailingInput, MemberMaterials, PlacedCage
from checks.common.detailing.reinforcement_limits import (
    of_area,
    record_strengths,
    verify_maximum,
    verify_minimum,
)
from checks.common.detailing.rule_results import Rule, RuleRecord, worst
from checks.core import units
from checks.core.formula import formula
from checks.core.results import Place, Result
from checks.core.units import Quantity
from checks.core.values import Assumption
from checks.core.wording import counted

MIN_BARS_IN_CIRCLE = 4  # 9.5.2(4)
_LAP_GOVERNS = 1.001  # a lap governs above this share of the utilisation outside laps, so that a tie does not
_NO_FORCE = Assumption(
    "N_kN",
    "The axial force is not known, so the minimum reinforcement is taken from the column's area alone",
    "Give a force table with --forces, or N_kN in the settings",
)

CageRule = Callable[[Place, PlacedCage, Annex], Result]


class ColumnDetailing:
    """Verifies columns. A pass that does not depend on the forces is reused for every alike column."""

    def __init__(self, annex: Annex) -> None:
        self._annex = annex
        self._passes: dict[tuple[object, ColumnCage], Result] = {}

    def verify(self, column: ColumnDetailingInput) -> list[Result]:
        """Return the worst result of each rule over a column's lengths."""
        place, materials, lengths = column.place, column.materials, column.lengths
        minimum = partial(_minimum_reinforcement, materials=materials)
        results = [self._worst(minimum, (materials.f_ck, materials.f_yk), place, lengths)]
        for rule in (_maximum_reinforcement, _bar_size, _corner_bars, link_spacing):
            results.append(self._worst(rule, rule, place, lengths))
        # A length without links has failed once already, on their spacing.
        if linked := tuple(each for each in lengths if len(each.cage.stations)):
            results += [
                self._worst(rule, rule, place, linked) for rule in (link_size, closer_links, restraint)
            ]
        return results

    def _worst(self, rule: CageRule, key: object, place: Place, lengths: tuple[PlacedCage, ...]) -> Result:
        """Return a rule's worst result. Its passes are kept under `key` and the cage."""
        results = []
        for length in lengths:
            if alike := self._passes.get((key, length.cage)):
                results.append(alike.at(replace(alike.place, element=place.element, location=place.location)))
                continue
            result = rule(place, length, self._annex)
            if not result.fails and "N_Ed" not in result.values and _NO_FORCE not in result.assumed:
                self._passes[key, length.cage] = result
            results.append(result)
        return results[0] if len(results) == 1 else worst(results)


def _minimum_reinforcement(
    place: Place, length: PlacedCage, annex: Annex, materials: MemberMaterials
) -> Result:
    """Return the verdict by 9.5.2(2). The forces are used only if the steel would not do for any force."""
    record, cage = RuleRecord(place, Rule.MIN_REINFORCEMENT), length.cage
    f_ck, f_yk = record_strengths(record, materials)
    design = f_cd(f_ck, annex), f_yd(f_yk, annex)
    A_c = record.step("A_c", cage.area, Quantity.AREA, text="Concrete area")
    N_Ed = A_c * design[0] + cage.steel * design[1]
    if cage.steel >= A_s_min(N_Ed, A_c, *design, annex):
        record.step("N_Rd", N_Ed, Quantity.FORCE, text="The squash load, a safe stand-in for N_Ed")
    elif length.forces:
        length.forces.record_origin(record)
        N_Ed = max(0.0, *(load.N for load in length.forces.loads))
        record.step("N_Ed", N_Ed, Quantity.FORCE, text="The largest axial force", source=length.forces.source)
    else:
        N_Ed = 0.0
        record.assume(_NO_FORCE)
    used = "column_steel_min_load", "column_steel_min_load_cap", "column_steel_min_area"
    record.advise(*annex.advisories(*used))
    minimum = formula(A_s_min, N_Ed, A_c, *design, annex)
    areas, floor = (cage.steel, minimum.evaluate()), annex.column_steel_min_area * A_c
    where, bars = f"in {counted(len(cage.section), 'main bar')}", length.bars[cage.section]
    return verify_minimum(record, areas, "9.5.2(2)", where, bars, length.point(cage.level), floor, by=minimum)


def _maximum_reinforcement(place: Place, length: PlacedCage, annex: Annex) -> Result:
    record, cage = RuleRecord(place, Rule.MAX_REINFORCEMENT), length.cage
    A_c = record.step("A_c", cage.area, Quantity.AREA, text="Concrete area")
    steel, rho, where, level = cage.max_steel, annex.column_steel_max, "outside laps", cage.level
    if cage.laps and cage.max_steel_at_laps / annex.column_steel_max_laps > _LAP_GOVERNS * steel / rho:
        steel, rho, where, level = (
            cage.max_steel_at_laps,
            annex.column_steel_max_laps,
            "at a lap",
            cage.laps[0][0],
        )
    maximum = formula(of_area, rho, A_c).with_symbols(rho="rho_max")
    areas = steel, maximum.evaluate()
    record.advise(*annex.advisories("column_steel_max", "column_steel_max_laps"))
    return verify_maximum(record, areas, "9.5.2(3)", where, length.bars, length.point(level), by=maximum)


def _bar_size(place: Place, length: PlacedCage, annex: Annex) -> Result:
    record, cage, clause = RuleRecord(place, Rule.BAR_SIZE), length.cage, "9.5.2(1)"
    phi = record.step("diameter", cage.diameter.min(), Quantity.LENGTH, text="The smallest main bar")
    minimum = record.step("phi_min", annex.column_bar_min, Quantity.LENGTH, clause, "Minimum size")
    record.advise(*annex.advisories("column_bar_min"))
    bar, size = units.bar(phi), units.bar(minimum)
    if phi >= minimum:
        return record.verdict(minimum / phi, clause, f"The smallest bar is {bar}; the minimum is {size}.")
    message = f"Main bars of {bar} are {units.length(minimum - phi, None)} thinner than the minimum, {size}."
    thin, at = length.bars[cage.diameter < minimum], length.point(cage.level)
    return record.failure(minimum / phi, clause, message, f"Use bars of {size} or more.", thin, at)


def _corner_bars(place: Place, length: PlacedCage, annex: Annex) -> Result:
    return verify_corner_bars(place, length, MIN_BARS_IN_CIRCLE, "9.5.2(4)")
