"""The column procedure, which is the same under every design code.

Equal columns are verified once. Those within the code's scope get proposed bars if they have none, and
the code finds their governing cases. A failure is verified again at the favourable bounds of what is
assumed and gets a remedy; a pass is verified again where its bars are not anchored. A final verdict must also
hold at the bounds of the column's uncertainties.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from checks.common.columns import assumptions
from checks.common.columns.deduplicate import verify_distinct
from checks.common.columns.excess_deflection import verify_with_excess_deflection
from checks.common.columns.figures import section_figure
from checks.common.columns.inputs import ColumnInput
from checks.common.columns.parts import verify_by_parts
from checks.common.columns.properties import has_finite_forces, loads_of
from checks.common.columns.redistribution import with_redistribution
from checks.common.columns.remedies import remedies
from checks.common.columns.rules import ColumnAssessment, ColumnRules
from checks.common.columns.sheet import bars_named, start_record
from checks.common.columns.sizing import with_proposed_bars
from checks.common.columns.stated_steel import outside_limits, verdict_on_limits
from checks.common.columns.uncertainties import column_uncertainties
from checks.core import units
from checks.core.actions import NoForces
from checks.core.bounds import within_bounds
from checks.core.record import Record
from checks.core.results import Result


def verify_columns(inputs: Sequence[ColumnInput], rules: ColumnRules) -> list[Result]:
    """Return the result of each column under the code that `rules` stands for."""
    return verify_by_parts(inputs, partial(verify_distinct, verify=partial(_verify_bounded, rules=rules)))


def _verify_bounded(columns: Sequence[ColumnInput], rules: ColumnRules) -> list[Result]:
    """Return the result of each column, which is final only if it holds at the bounds."""
    results = verify_with_excess_deflection(columns, partial(_verify, rules=rules))
    verify, passes = partial(_verify, rules=rules, with_remedies=False), partial(_quick_verdicts, rules=rules)
    bounded = within_bounds(columns, results, column_uncertainties, verify, passes)
    return with_redistribution(columns, bounded, verify)


def _quick_verdicts(columns: Sequence[ColumnInput], rules: ColumnRules) -> list[bool | None]:
    """Return whether each column passes with its end sections, or None where only `_verify` can tell."""
    if not rules.carrying_is_passing:
        return [None] * len(columns)
    whole = [
        (i, each) for i, each in enumerate(columns) if each.reinforcement and not _scope_check(each, rules)
    ]
    tried = whole + [(i, ends) for i, each in whole if (ends := assumptions.unanchored_end_sections(each))]
    verdicts = {i: not outside_limits(column, rules) for i, column in whole}
    for (i, _), carries in zip(tried, rules.carries([column for _, column in tried]), strict=True):
        verdicts[i] &= carries
    return [verdicts.get(i) for i in range(len(columns))]


def _verify(columns: Sequence[ColumnInput], rules: ColumnRules, with_remedies: bool = True) -> list[Result]:
    """Return the result of each column, taking its values as they are."""
    results = [_scope_check(column, rules) for column in columns]
    covered = [column for column, result in zip(columns, results, strict=True) if not result]
    verified = iter(_verify_covered(covered, rules, with_remedies) if covered else ())
    return [result or next(verified) for result in results]


def _scope_check(column: ColumnInput, rules: ColumnRules) -> Result | None:
    """Return the result of a column that `rules.assess` does not cover, or None if it does."""
    if column.f_ck.value > rules.f_ck_max:
        f_ck, f_ck_max = units.stress(column.f_ck.value, None), units.stress(rules.f_ck_max, None)
        why = f"f_ck = {f_ck} is above the {f_ck_max} that {rules.title} covers."
        supply = rules.supply_above_f_ck_max
    elif reason := rules.outside_scope(column):
        why, supply = reason
    elif not has_finite_forces(column):
        why, supply = "One of the design forces is not a number.", "Correct the forces."
    else:
        return rules.verify_plain(column) if column.reinforcement and column.reinforcement.plain else None
    return start_record(column, rules).not_checked(why, supply, rules.cite("check"))


def _verify_covered(columns: Sequence[ColumnInput], rules: ColumnRules, with_remedies: bool) -> list[Result]:
    """Return the result of each of one or more columns within the code's scope."""
    assessments = rules.assess(with_proposed_bars(columns, rules))
    loaded = [each for each, column in zip(assessments, columns, strict=True) if loads_of(column)]
    remedy = remedies([each for each in loaded if with_remedies and each.utilisation > 1], rules)
    rests_on, final = assumptions.of_failures([each for each in loaded if each.fails], rules)
    rests_on |= assumptions.of_passes([each for each in loaded if not each.fails], rules)
    results = []
    for column, each in zip(columns, assessments, strict=True):
        record = start_record(each.column, rules)
        rules.write_section(record, each)
        no_bars = assumptions.NO_WALL_BARS if column.is_strip else assumptions.NO_BARS
        record.assume(*([no_bars] if each.bars_proposed else ()))
        record.draw(section_figure(column.outline, each.cage))
        breach = outside_limits(column, rules)
        if isinstance(column.forces, NoForces):
            unloaded = _capacity(record, each, column.forces, rules)
            results.append(verdict_on_limits(record, breach, unloaded.message, rules) if breach else unloaded)
            continue
        column.forces.record_origin(record)
        rules.write_check(record, each)
        record.assume(*rests_on.get(each, ()))
        clause, message, supply, alternative = rules.conclude(record, each)
        if supply:
            results.append(record.not_checked(message, supply, clause))
        elif breach and (not each.fails or (breach.certain and record.assumed and each not in final)):
            results.append(verdict_on_limits(record, breach, message, rules))
        else:
            outcome = each.utilisation, clause, message, f"{remedy.get(each, '')} {alternative}".strip()
            results.append(record.verdict(*outcome, fails_whatever_is_assumed=each in final))
    return results


def _capacity(record: Record, assessment: ColumnAssessment, forces: NoForces, rules: ColumnRules) -> Result:
    """Return the `not_checked` result of a column without forces, which says what it can carry."""
    capacity, bars = rules.write_capacity(record, assessment), bars_named(assessment)
    bars = f"the lightest cage, {bars}," if assessment.bars_proposed else bars
    why = f"{forces.why} With {bars} it can carry {capacity.message}."
    return record.not_checked(why, forces.supply, capacity.clause)
