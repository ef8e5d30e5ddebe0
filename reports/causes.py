"""Gathers the issues by their cause, so that one decision makes one row."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from checks.core.check_specs import Check
from checks.core.results import Result, Status
from checks.core.values import Assumption, ModelDefect
from checks.core.wording import counted
from reports.display_status import DisplayStatus, Finding
from reports.fingerprint import fingerprint
from reports.issues import Issue, IssueKind

CAUSE = "cause"  # how the id of every cause begins


class CauseCategory(StrEnum):
    """The parts of the list, in their order. Each is work for somebody else."""

    DESIGN = "design"
    DEFECT = "defect"
    NOT_CHECKED = "not_checked"
    TO_STATE = "to_state"
    ACCEPTED = "accepted"

    @property
    def label(self) -> str:
        """Return the part's heading."""
        return _LABELS[self]


_LABELS = {
    CauseCategory.DESIGN: "Design failures",
    CauseCategory.DEFECT: "Model defects",
    CauseCategory.NOT_CHECKED: "Not checked",
    CauseCategory.TO_STATE: "Values to state",
    CauseCategory.ACCEPTED: "Accepted",
}


@dataclass(frozen=True, eq=False)
class Cause:
    """A rule that is broken, a defect of the model or a missing input, with the issues that it raises."""

    id: str  # stable from run to run
    category: CauseCategory
    issues: tuple[Issue, ...]  # worst first

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """Return the findings of all its issues, worst first."""
        every = {finding: None for issue in self.issues for finding in issue.findings}
        return tuple(sorted(every, key=Finding.worst_first))

    @cached_property
    def elements(self) -> tuple[str, ...]:
        """Return the ids of the elements that the results are on, worst first."""
        return tuple(dict.fromkeys(finding.result.element for finding in self.findings))

    @property
    def standing(self) -> DisplayStatus:
        """Return the status of its worst issue."""
        return self.issues[0].standing

    @property
    def checks(self) -> tuple[Check, ...]:
        """Return the checks that gave the results."""
        present = {check for issue in self.issues for check in issue.checks}
        return tuple(check for check in Check if check in present)

    @property
    def utilisation(self) -> float | None:
        """Return the highest utilisation of its issues, or None if they have none."""
        return max((each.utilisation for each in self.issues if each.utilisation is not None), default=None)

    @property
    def clause(self) -> str:
        """Return the clauses that are broken, if any."""
        return "; ".join(dict.fromkeys(issue.clause for issue in self.issues if issue.clause))

    @property
    def title(self) -> str:
        """Return the cause in a few words: its check and rule, or the input that would settle it."""
        first = self.issues[0]
        if first.key:
            return first.key
        checks = ", ".join(self.checks).capitalize()
        places = [finding.result.place for finding in self.findings]
        labels, items = {place.label for place in places}, {place.item for place in places}
        label = labels.pop() if len(labels) == 1 else ""
        # A label that all share is the rule's name, unless it counts bars or measures something.
        if label and not any(map(str.isdigit, label)):
            return f"{checks}: {label}"
        item = items.pop().replace("_", " ") if len(items) == 1 else ""
        return f"{checks}: {item}" if item and item != checks.lower() else checks

    @property
    def extent(self) -> str:
        """Return how far the cause reaches, such as "37 results on 12 elements"."""
        elements = counted(len(self.elements), "element")
        same = len(self.findings) == len(self.elements)
        return elements if same else f"{counted(len(self.findings), 'result')} on {elements}"

    @property
    def message(self) -> str:
        """Return what is wrong, in the words of the worst issue."""
        first = self.issues[0]
        if all(issue.message == first.message for issue in self.issues):
            return first.message
        if first.kind is IssueKind.RESULT:
            return f"Worst: {first.message}"
        return f"{first.message} And {counted(len(self.issues) - 1, 'related issue')}."

    @property
    def remedy(self) -> str:
        """Return what would fix the worst issue."""
        return self.issues[0].remedy


def list_causes(issues: Sequence[Issue]) -> tuple[Cause, ...]:
    """Return the causes by category and then worst first, from issues that come worst first."""
    gathered: dict[tuple[str, CauseCategory], list[Issue]] = defaultdict(list)
    for issue in issues:
        finding = issue.findings[0]
        key = _of_assumption(issue.assumption) if issue.assumption else cause_of(finding.result)
        if issue.standing is DisplayStatus.ACCEPTED:
            key = f"{key[0]}:accepted", CauseCategory.ACCEPTED
        gathered[key].append(issue)
    order = list(CauseCategory)
    causes = (Cause(*key, tuple(each)) for key, each in gathered.items())
    return tuple(sorted(causes, key=lambda cause: order.index(cause.category)))


def cause_of(result: Result) -> tuple[str, CauseCategory]:
    """Return the id and the category of the cause of a result that fails or is not checked."""
    if result.status is Status.NOT_CHECKED:
        category = CauseCategory.DEFECT if result.is_model_defect else CauseCategory.NOT_CHECKED
        return f"{CAUSE}:{IssueKind.SUPPLY}:{fingerprint(result.remedy or result.message)}", category
    if result.status is Status.REVIEW:
        for assumption in result.assumed:
            if isinstance(assumption, ModelDefect):
                return _of_assumption(assumption)
    # Which clause governs a provisional failure may change with the values that it waits on.
    clause = (
        "may_fail" if result.status is Status.REVIEW and result.clause else "".join(result.clause.split())
    )
    rule = ":".join(filter(None, (CAUSE, result.check, result.item, clause)))
    # What breaks no clause of the code, such as a bar drawn twice, is a fault of the drawing.
    return rule, CauseCategory.DESIGN if result.clause else CauseCategory.DEFECT


def _of_assumption(assumption: Assumption) -> tuple[str, CauseCategory]:
    """Return the cause of an assumption. Those that one input settles share it; each defect has its own."""
    if isinstance(assumption, ModelDefect):
        # The id of the results that the defect leaves unchecked, which ask for the same remedy.
        return f"{CAUSE}:{IssueKind.SUPPLY}:{fingerprint(f'{assumption.settle}.')}", CauseCategory.DEFECT
    return f"{CAUSE}:{IssueKind.ASSUMED}:{'_'.join(assumption.key.split())}", CauseCategory.TO_STATE
