"""Reads the results file, and gives each element of the model its verdict."""

from __future__ import unicode_literals

import io
import json
import re

from ferrocheck_revit import verdicts
from ferrocheck_revit.matching import matches
from ferrocheck_revit.model_data import BAR, COLUMN, FLOOR, RevitMember
from ferrocheck_revit.problem import Problem
from ferrocheck_revit.verdicts import Verdict

FORMAT = 1

_STEPS = re.compile(r',"values":\{.*\}(?=\},?$)')
_MISSING = "The IFC export holds nothing for it. See its export parameters, then check again."
_INCOMPLETE = "Holds only if the columns and floors missing from the export change nothing. "


def read_results(path):
    # type: (str) -> dict
    """Return the content of a results file, without the steps of its calculations."""
    try:
        with io.open(path, encoding="ascii") as stream:
            # The calculations are most of the file, and IronPython parses slowly.
            results = json.loads("".join(_STEPS.sub("", line) for line in stream))
    except (EnvironmentError, ValueError):
        raise Problem("The results in {} cannot be read.".format(path))
    if results.get("format") != FORMAT:
        raise Problem('The checker and this extension differ in version. Run "ferrocheck revit install".')
    return results


class MatchedResults(object):
    """The results matched to the members: each one's verdict, and what is missing on either side."""

    def __init__(self, results, members, stamp):
        # type: (dict, list[RevitMember], str) -> None
        self.results = results
        # The checker lists a member that is missing from the export without a class.
        absent = {each["guid"] for each in results["elements"] if not each["ifc_class"]}
        # Those from another part are a link's, whose ids mean nothing in this model.
        elements, skipped = (
            [e for e in results[key] if not e.get("part")] for key in ("elements", "skipped")
        )
        found = matches(elements + skipped, [each for each in members if each.built])
        checked = list(zip(elements, found))
        self._matches = {entry.get("id", entry["guid"]): match for entry, match in checked}
        self._results = {result["id"]: result for result in results["results"]}
        self.unmatched = [entry for entry, match in checked if not match.possible and entry["ifc_class"]]
        exported = {match.sure for match in found}
        self.missing = [
            each
            for each in members
            if (each.expected_in_results and each not in exported)
            or (each.built and each.guids[-1] in absent)
        ]
        self.lacks_structure = any(member.kind in (COLUMN, FLOOR) for member in self.missing)

        self.verdicts = dict.fromkeys(members, verdicts.NO_VERDICT)
        for entry, match in zip(skipped, found[len(checked) :]):
            if match.sure:
                self.verdicts[match.sure] = Verdict(verdicts.SKIPPED, "", entry["reason"], stamp, "")
        self._add_verdicts(stamp)
        self._add_not_verified(members, stamp)
        for member in self.missing:
            self.verdicts[member] = Verdict(verdicts.NOT_CHECKED, "", _MISSING, stamp, "")

    def members_of(self, issue):
        # type: (dict) -> list[RevitMember]
        """Return the members that an issue concerns, with the bars last."""
        found = {member for key in issue["results"] for member in self._named_by(self._results[key])}
        return sorted(found, key=lambda member: (member.kind == BAR, member.tag))

    def _add_verdicts(self, stamp):
        # type: (str) -> None
        """Give each member its worst result, with the worst of each check, whichever checks there are."""
        by_check = {}  # type: dict[RevitMember, dict[str, str]]
        for result in sorted(self.results["results"], key=_best_first):
            verdict = self._verdict(result, stamp)
            for member in self._named_by(result):
                self.verdicts[member] = verdict
                by_check.setdefault(member, {})[result["check"]] = verdict.checks
        for member, texts in by_check.items():
            checks = "; ".join(texts[check] for check in sorted(texts))
            self.verdicts[member] = self.verdicts[member]._replace(checks=checks)

    def _add_not_verified(self, members, stamp):
        # type: (list[RevitMember], str) -> None
        """Say of each member without bars which checks its verdict does not cover."""
        by_guid = {guid: member for member in members if member.built for guid in member.guids}
        lacking = {}  # type: dict[RevitMember, set[str]]
        for entry in self.results.get("not_verified", []):
            match = self._matches.get(entry["element"])
            for member in match.possible if match else [by_guid.get(entry["element"])]:
                if member:
                    lacking.setdefault(member, set()).update(entry["checks"])
        for member, checks in lacking.items():
            verdict = self.verdicts[member]
            message = "{} Not verified in {}: no bars.".format(verdict.message, " or ".join(sorted(checks)))
            status = verdict.status or verdicts.SKIPPED
            self.verdicts[member] = verdict._replace(status=status, message=message.strip(), stamp=stamp)

    def _named_by(self, result):
        # type: (dict) -> list[RevitMember]
        """Return the members that get a result.

        An issue goes to every element that it may concern, and a pass only where the match is sure.
        """
        found = [
            self._matches[key] for key in [result["element"]] + result["related"] if key in self._matches
        ]
        if verdicts.status_of(result["standing"]) in verdicts.CLEARED:
            return [match.sure for match in found if match.sure]
        return [member for match in found for member in match.possible]

    def _verdict(self, result, stamp):
        # type: (dict, str) -> Verdict
        """Return a result's verdict. A pass is only a review while columns or floors are missing."""
        status = verdicts.status_of(result["standing"])
        message = "{}: {} {}".format(result["check"].capitalize(), result["message"], result["remedy"])
        if result["accepted"]:
            message = "Accepted: {}. {}".format(result["accepted"]["reason"].rstrip("."), message)
        if self.lacks_structure and status in verdicts.CLEARED:
            status, message = verdicts.REVIEW, _INCOMPLETE + message
        utilisation = verdicts.utilisation_text(result["utilisation"])
        in_short = "{}: {} {}".format(result["check"].capitalize(), status, utilisation).strip()
        return Verdict(status, utilisation, " ".join(message.split()), stamp, in_short)


def _best_first(result):
    # type: (dict) -> tuple[int, float]
    """Return a key that sorts the worst result last."""
    return -verdicts.WORST_FIRST.index(verdicts.status_of(result["standing"])), result["utilisation"] or 0.0
