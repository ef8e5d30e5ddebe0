"""The verdict in an element's parameters. A pass counts only while its stamp is the model's."""

from __future__ import unicode_literals

import hashlib
from collections import namedtuple

from ferrocheck_revit.files import as_json
from ferrocheck_revit.model_data import ModelContent, RevitLink, RevitMember

FAIL = "Fail"
MAY_FAIL = "Review: may fail"
NOT_CHECKED = "Not checked"
REVIEW = "Review"
ACCEPTED = "Accepted"
PASS = "Pass"
SKIPPED = "Skipped"
OUT_OF_DATE = "Out of date"

WORST_FIRST = (FAIL, MAY_FAIL, NOT_CHECKED, REVIEW, ACCEPTED, PASS, SKIPPED)
_SCHEDULE_ORDER = (FAIL, MAY_FAIL, NOT_CHECKED, OUT_OF_DATE, REVIEW, ACCEPTED, PASS, SKIPPED)
CLEARED = (PASS, ACCEPTED)
STAMP_MARK = "#"

Verdict = namedtuple("Verdict", "status utilisation message stamp checks")
NO_VERDICT = Verdict("", "", "", "", "")

_STATUS_BY_KEY = {
    "fail": FAIL,
    "provisional_fail": MAY_FAIL,
    "review": REVIEW,
    "accepted": ACCEPTED,
    "pass": PASS,
}


def status_of(standing):
    # type: (str) -> str
    """Return the status for a `standing` in the results file. An unknown one is not checked."""
    return _STATUS_BY_KEY.get(standing, NOT_CHECKED)


def utilisation_text(utilisation):
    # type: (float | None) -> str
    """Return a utilisation to two decimals. One above 1.0005 reads as 1.01 or more, and none above 99."""
    if utilisation is None:
        return ""
    return "{:.2f}".format(max(min(utilisation, 99.0), 1.01) if utilisation > 1.0005 else utilisation)


def order_of(verdict):
    # type: (Verdict) -> str
    """Return a text by which the worst verdict sorts first, since a schedule sorts text letter by letter."""
    if verdict.status not in _SCHEDULE_ORDER:
        return ""
    hundredths = int(verdict.utilisation.replace(".", "") or "0", 10)
    return "{}-{:04d}".format(_SCHEDULE_ORDER.index(verdict.status) + 1, 9999 - hundredths)


def stamp_of(content, links, inputs):
    # type: (ModelContent, list[RevitLink], list[bytes]) -> str
    """Return a hash of the model, its links and its settings.

    One stamp serves the whole model, since a change to one member changes what the others carry.
    """
    facts = _facts(content) + [
        as_json(
            [each.origin_mm, each.rotation_deg, each.problem, _facts(each.content) if each.content else ""]
        )
        for each in links
        if not each.left_out
    ]
    hashed = hashlib.sha256("\n".join(sorted(facts)).encode("utf-8"))
    for each in inputs:
        hashed.update(each)
    return STAMP_MARK + hashed.hexdigest()[:12]


def _facts(content):
    # type: (ModelContent) -> list[str]
    """Return a line of text for each element, load and combination of a model, in sorted order."""
    facts = [
        [m.unique_id, m.name, m.structural, m.box_mm, m.volume_m3, m.material, m.covers_mm, m.concrete_MPa]
        + [m.lightweight, m.nominal_diameter_mm]
        for m in content.members
        if m.built
    ]  # type: list[list]
    facts += [
        [each.case, each.nature, each.loops, each.forces, each.forces_at, each.moments, each.projected]
        + [each.problem]
        for each in content.loads
    ]
    facts += [[each.name, each.limit_state, each.factors, each.natures] for each in content.combinations]
    return sorted(map(as_json, facts + content.others))


def run_stamp(model_stamp, results):
    # type: (str, dict) -> str
    """Return the model's stamp with a hash of the statuses in a check.

    Another export or another version of the checker may give the same model other verdicts.
    """
    standings = sorted(each["id"] + each["standing"] for each in results["results"])
    return "{}-{}".format(model_stamp, hashlib.sha256(" ".join(standings).encode("utf-8")).hexdigest()[:6])


def stale(verdicts, stamp):
    # type: (dict[RevitMember, Verdict], str) -> list[RevitMember]
    """Return the members whose verdict has another stamp."""
    return [member for member, verdict in verdicts.items() if verdict.status and verdict.stamp != stamp]


def expired(verdicts, stamp):
    # type: (dict[RevitMember, Verdict], str) -> dict[RevitMember, Verdict]
    """Return the verdict that replaces each stale pass. A stale issue stays an issue until the next check."""
    message = "The model, its settings or its latest check have changed. Press Check model again."
    return {
        member: Verdict(OUT_OF_DATE, "", message, verdicts[member].stamp or STAMP_MARK, "")
        for member in stale(verdicts, stamp)
        if verdicts[member].status in CLEARED
    }
