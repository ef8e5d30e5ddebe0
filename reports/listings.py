"""The counts and lists that both the page and the PDF hold."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from reports.summary import Summary, Tally
from reports.wording import sentence, utilisation_text

# Reasons that differ only in the GlobalId that they end with share a row.
_OTHER_ELEMENT = re.compile(r"(?<= )[0-3][\w$]{21}(#\d+)?(?=\.?$)")


def counts_by_check(summary: Summary) -> list[list[str]]:
    """Return a row for each check and for all: a count for each status, and the highest utilisation."""

    def counts(tally: Tally) -> list[str]:
        return [f"{tally[standing]:,}" if tally[standing] else "–" for standing in summary.standings]

    rows = []
    for check, findings in summary.by_check.items():
        utilisations = [each.result.utilisation for each in findings if each.result.utilisation is not None]
        highest = utilisation_text(max(utilisations, default=None)) or "–"
        rows.append([check.capitalize(), *counts(summary.check_tallies[check]), highest])
    return [*rows, ["All results", *counts(summary.tally), ""]]


def skipped_by_reason(summary: Summary) -> list[tuple[str, list[str]]]:
    """Return each reason as a sentence, with the ids of its elements. The commonest comes first."""
    found: dict[str, list[str]] = defaultdict(list)
    for each in summary.run.skipped:
        found[_OTHER_ELEMENT.sub("another element", each.reason)].append(each.element)
    ordered = sorted(found.items(), key=lambda item: -len(item[1]))
    return [(sentence(reason[:1].upper() + reason[1:]), ids) for reason, ids in ordered]


def distinct_titles(summary: Summary, ids: Iterable[str]) -> list[str]:
    """Return the titles of some elements, each once and with its count where it repeats."""
    titles = Counter(map(summary.title, ids))
    return [title + (f" ({count:,})" if count > 1 else "") for title, count in titles.most_common()]
