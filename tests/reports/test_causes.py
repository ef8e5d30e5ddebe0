from checks.core.check_specs import Check
from checks.core.model_defects import defect_for_implausible
from checks.core.record import Record
from checks.core.results import Place
from checks.core.values import Assumption, ModelDefect
from tests.reports.runs import CONCRETE, mixed, result, summary_of

NO_SUPPORT = ModelDefect("supports", "The slab has no way to the ground", "Model its supports")


def bend(element, utilisation, clause="8.3(2)", key="", item="bend"):
    record = Record(Check.ANCHORAGE, Place(element, key, item=item, label=f"{utilisation} Ø10"))
    return record.verdict(utilisation, clause, f"Bent at {utilisation}.", "Use a larger mandrel.")


def outline(summary):
    return [(cause.category, cause.title, len(cause.findings)) for cause in summary.causes]


def test_the_failures_of_one_clause_share_a_cause(model, named):
    results = [bend(named["C1"], 1.1), bend(named["C1"], 1.3, key="2"), bend(named["C2"], 1.2)]
    summary = summary_of(model, [*results, bend(named["C3"], 2.0, "8.3(3)"), bend(named["C4"], 0.9)])
    crushing, mandrel = summary.causes
    assert (crushing.id, mandrel.id) == ("cause:anchorage:bend:8.3(3)", "cause:anchorage:bend:8.3(2)")
    assert (mandrel.title, mandrel.extent) == ("Anchorage: bend", "3 results on 2 elements")
    assert (mandrel.utilisation, mandrel.message) == (1.3, "Worst: Bent at 1.3.")
    assert len(summary.issues) == 4


def test_provisional_failures_of_one_item_share_a_cause_whatever_their_clause(model, named):
    results = [bend(named["C1"], 1.1), bend(named["C2"], 1.2, "8.3(3)")]
    cause, _ = summary_of(model, [each.with_assumption(CONCRETE) for each in results]).causes
    assert (cause.id, cause.clause) == ("cause:anchorage:bend:may_fail", "8.3(3); 8.3(2)")


def test_every_issue_has_one_cause(model):
    summary = summary_of(model, mixed(model))
    assert outline(summary) == [
        ("design", "Slenderness", 1),
        ("design", "Slenderness", 1),
        ("not_checked", "Punching", 1),
        ("to_state", "concrete", 2),
    ]
    assert sorted(i.id for c in summary.causes for i in c.issues) == sorted(i.id for i in summary.issues)


def test_assumptions_that_one_input_settles_share_a_cause(model, named):
    other = Assumption("concrete", "Two classes are stated", "Choose one")
    summary = summary_of(model, [result(named["C1"], 0.5, CONCRETE), result(named["C2"], 0.5, other)])
    assert outline(summary) == [("to_state", "concrete", 2)]


def test_a_defect_is_one_cause_apart_from_design_failures(model, named):
    results = [
        result(named["C1"], 1.2),
        result(named["C2"], 1.5, NO_SUPPORT),
        defect_for_implausible(result(named["C3"], 9.0, NO_SUPPORT)),
        result(named["C4"], 0.5, NO_SUPPORT),
        bend(named["C4"], 2.0, clause="", item="duplicate_bars"),
    ]
    summary = summary_of(model, results)
    assert [(cause.category, len(cause.findings)) for cause in summary.causes] == [
        ("design", 1),
        ("defect", 1),
        ("defect", 3),
    ]
