"""The design basis: the codes, factors, materials and loads of a run, and what it did and did not check."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from checks.core import units
from checks.core.analysis_results import AnalysisOverview, FloorLoad, FloorTakedown
from checks.core.check_specs import Check
from checks.core.loads import LoadFactors
from checks.core.results import Result, Step
from checks.core.units import Quantity
from checks.core.wording import counted
from ifc_reader.elements import Kind
from reports.calculation.notation import symbol
from reports.calculation.sheet import SOURCES, step_head, step_value
from reports.display_status import DisplayStatus
from reports.required_steel import unverified_text
from reports.summary import Summary
from reports.tables import Column, Table
from reports.wording import first_few, left_out_text, not_run_text

_ACTIONS = {
    "self_weight": "Self-weight",
    "dead": "Permanent",
    "live": "Imposed",
    "snow": "Snow",
    "wind_x": "Wind X",
    "wind_y": "Wind Y",
}
# The steps that record a material or its exposure, under every code.
_MATERIALS = {
    "f_ck": "Concrete",
    "rho_dry": "Oven-dry density, kg/m³",
    "f_yk": "Reinforcement",
    "f_ywk": "Links and studs",
    "f_y": "Structural steel",
    "exposure": "Exposure class",
    "c_nom": "Nominal cover required",
}
# What a reader might take for granted, each until a check of that name exists.
_NEVER_CHECKED = (
    "the bearing capacity of the ground",
    "overturning and sliding",
    "robustness",
    "fatigue",
    "members of steel, timber and masonry",
)
_MAX_NAMES = 3


def design_basis(summary: Summary) -> list[Table]:
    """Return the tables of the design basis, without those that would be empty."""
    tables = [_codes(summary), _factors(summary), _materials(summary), _forces(summary)]
    if overview := summary.run.analysis:
        tables += [_build_up(overview), _takedown(overview), _combinations(overview.combinations)]
        tables.append(Table("What the analysis assumed", [Column("")], [[each] for each in overview.basis]))
    return [each for each in (*tables, _coverage(summary), _left_out(summary)) if each.rows]


def _codes(summary: Summary) -> Table:
    checks: dict[str, list[str]] = defaultdict(list)
    for check, code in summary.run.codes.items():
        checks[code.label].append(check)
    rows = [[label, ", ".join(names).capitalize()] for label, names in checks.items()]
    return Table("Design codes", [Column("Code"), Column("Used for", 1.6)], rows)


def _factors(summary: Summary) -> Table:
    rows = []
    for label, factors in summary.run.factors.items():
        rows += [[label]] * (len(summary.run.factors) > 1)
        rows += [[each.what, symbol(each.name) or "", f"{each.value:g}", each.source] for each in factors]
    columns = [
        Column("Factor", 4),
        Column("Symbol"),
        Column("Value", figures=True),
        Column("Source of the value", 3),
    ]
    return Table("Partial factors and national values", columns, rows)


def _verified(summary: Summary, result: Result) -> list[str]:
    """Return the ids of the members that a result verifies. At a joint the slab comes last."""
    kinds = {*result.check.spec.elements} - {getattr(summary.element(result.element), "kind", "")}
    if kinds <= {"bar"}:
        return [result.element]
    if Kind.SLAB in kinds:
        kinds.add(Kind.FOOTING)
    return [
        result.element,
        *(each for each in result.related if getattr(summary.element(each), "kind", "") in kinds),
    ]


def _materials(summary: Summary) -> Table:
    """Return the materials as the calculations used them, so that the basis cannot differ from the sheets."""
    own: dict[int, list[Step]] = {}
    elements: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for result in summary.run.results:
        if (steps := own.get(id(result.steps))) is None:
            steps = own[id(result.steps)] = [step for step in result.steps if step.name in _MATERIALS]
        verified = _verified(summary, result)[-1] if steps else ""
        for step in steps:
            shown = f"{step_value(step)} {step_head(step).unit}".strip()
            elements[step.name, shown, SOURCES[step.source] or "Calculated"].add(verified)
    rows = []
    for name, shown, source in sorted(elements, key=lambda key: (list(_MATERIALS).index(key[0]), key[1:])):
        used = [summary.element(each) for each in sorted(elements[name, shown, source])]
        kinds = Counter(
            str(getattr(each, "kind", "element")).replace("other", "other member") for each in used
        )
        named = sorted({each.material.name for each in used} - {""}) if name == "f_ck" else []
        where = ", ".join(counted(count, kind) for kind, count in kinds.most_common())
        where += f" ({first_few(named, _MAX_NAMES, '; ')})" if named else ""
        rows.append([_MATERIALS[name], f"{symbol(name)} = {shown}" if symbol(name) else shown, source, where])
    return Table(
        "Materials",
        [Column("Material", 2), Column("Value", 1.6), Column("Source"), Column("Used in", 4)],
        rows,
    )


def _forces(summary: Summary) -> Table:
    origins = Counter(
        step.value
        for result in summary.run.results
        if result.check.spec.elements != ("bar",)
        for step in result.steps
        if step.name == "forces_from"
    )
    rows = [
        [str(origin)[:1].upper() + str(origin)[1:], f"{count:,}"] for origin, count in origins.most_common()
    ]
    given = "Forces that are given are taken as design values, with their factors and combinations in them."
    columns = [Column("From", 6), Column("Results", figures=True)]
    return Table("Design forces", columns, rows, given if len(rows) > bool(summary.run.analysis) else "")


def _heading(text: str, quantity: Quantity, width: float = 1.0) -> Column:
    return Column(f"{text}, {units.unit_of(quantity).symbol}", width, figures=True)


def _build_up(overview: AnalysisOverview) -> Table:
    """Return the loads on each floor, top down. Floors that are loaded alike share their lines."""
    alike: dict[tuple[tuple[str, ...], ...], list[str]] = defaultdict(list)
    repeats = len({floor.loads.name for floor in overview.floors}) < len(overview.floors)
    for floor in reversed(overview.floors):
        level = f", at {units.text(floor.loads.level, Quantity.PLAN_LENGTH, 2)}" if repeats else ""
        alike[tuple(map(_load_line, floor.build_up))].append(floor.loads.name + level)
    rows = [row for lines, names in alike.items() if lines for row in (["; ".join(names)], *lines)]
    columns = [
        Column("Action", 1.2),
        Column("Load", 4.5),
        _heading("Load", Quantity.AREA_LOAD, 1.3),
        Column(f"Area, {units.unit_of(Quantity.PLAN_LENGTH).symbol}²", 1.1, figures=True),
        _heading("Total", Quantity.FORCE, 1.1),
    ]
    return Table("Loads on each floor", columns, rows, "Characteristic values, as the analysis applied them.")


def _load_line(load: FloorLoad) -> tuple[str, ...]:
    psi = "; ψ_0 = {:g}, ψ_1 = {:g}, ψ_2 = {:g}".format(*load.psi) if load.psi else ""
    return (
        _ACTIONS[load.action],
        load.what + " (assumed)" * load.assumed + psi,
        units.figure(load.total / load.area, Quantity.AREA_LOAD, 2) if load.area else "",
        f"{load.area * units.unit_of(Quantity.PLAN_LENGTH).factor ** 2:.0f}" if load.area else "",
        units.figure(load.total, Quantity.FORCE),
    )


def _takedown(overview: AnalysisOverview) -> Table:
    """Return the total of each action on each floor, without the actions that no floor has."""
    floors: Sequence[FloorTakedown] = [floor.loads for floor in reversed(overview.floors)]
    names = [name for name in _ACTIONS if any(getattr(floor, name) for floor in floors)]
    rows = [
        [
            floor.name,
            units.figure(floor.level, Quantity.PLAN_LENGTH, 2),
            *(units.figure(getattr(floor, name), Quantity.FORCE) for name in names),
        ]
        for floor in floors
    ]
    totals = (units.figure(sum(getattr(floor, name) for floor in floors), Quantity.FORCE) for name in names)
    columns = [
        Column("Floor", 1.6),
        _heading("Level", Quantity.PLAN_LENGTH, 0.7),
        *(_heading(_ACTIONS[name], Quantity.FORCE) for name in names),
    ]
    note = "A floor includes the columns, walls and landings under it."
    return Table("Load takedown", columns, [*rows, ["Total", "", *totals]], note)


def _combinations(combinations: Sequence[LoadFactors]) -> Table:
    rows = [[each.name, " + ".join(_terms(each))] for each in combinations]
    note = (
        "G is permanent load with self-weight, Q imposed load, S snow and W wind. Each floor has its own ψ."
    )
    return Table("Ultimate load combinations", [Column("Combination"), Column("Factors", 1.5)], rows, note)


def _terms(factors: LoadFactors) -> Iterator[str]:
    actions = ("G", "Q", "ψ_0 Q", "ψ_1 Q", "ψ_2 Q", "S", "W")
    values = factors.G, factors.Q, *factors.Q_psi, factors.snow, factors.wind
    return (f"{value:.4g} {action}" for value, action in zip(values, actions, strict=True) if value)


def _coverage(summary: Summary) -> Table:
    """Return how many members of each kind each check has verified."""
    members, rows = summary.run.model.members, []
    verified: dict[Check, set[str]] = {check: set() for check in summary.by_check}
    for finding in summary.findings:
        result = finding.result
        if finding.standing is not DisplayStatus.NOT_CHECKED:
            verified[result.check].update(_verified(summary, result))
    for kind in Kind:
        if ids := {member.id for member in members if member.kind is kind}:
            counts = (len(ids & each) for each in verified.values())
            rows.append([f"{kind}s".capitalize(), f"{len(ids):,}", *(f"{n:,}" if n else "–" for n in counts)])
    columns = [
        Column("Members"),
        *(Column(each.capitalize(), figures=True) for each in ("in all", *verified)),
    ]
    note = "The members with a calculated result in each check, among all of every material."
    return Table("What was checked", columns, rows, note)


def _left_out(summary: Summary) -> Table:
    run, unchecked = summary.run, summary.tally[DisplayStatus.NOT_CHECKED]
    idle = ", ".join(check for check, findings in summary.by_check.items() if not findings)
    lines = (
        f"Nothing was found to check for {idle}." if idle else "",
        not_run_text(run.checks_not_run),
        unverified_text(run, summary.element),
        f"{counted(unchecked, 'result')} could not be computed; the issue list says why."
        if unchecked
        else "",
        f"No check applies to {counted(len(run.skipped), 'element')}, listed as skipped."
        if run.skipped
        else "",
        left_out_text(run.left_out),
        f"Outside this report: {'; '.join(_NEVER_CHECKED)}.",
    )
    return Table("What was not checked", [Column("")], [[line] for line in lines if line])
