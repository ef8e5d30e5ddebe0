"""The section of the page with the steel that members with no bars need, on plans of each storey."""

from __future__ import annotations

from reports.drawing.steel_plans import NOTE, steel_plans
from reports.html.markup import Html, section, tag
from reports.required_steel import BASIS, TITLE
from reports.summary import Summary


def steel_section(summary: Summary) -> Html:
    """Return the plans of required steel, highest storey first; nothing if there is none."""
    storeys = steel_plans(summary)
    if not storeys:
        return Html()
    fullest = max(storeys, key=lambda name: sum(map(len, storeys[name].values())))
    folded = (
        tag(
            "details",
            tag("summary", name),
            tag("div", *(tag("figure", tag("figcaption", title), Html(svg)) for title, svg in plans.items())),
            **({"open": ""} if name == fullest else {}),
        )
        for name, plans in reversed(storeys.items())
    )
    note = tag("p", BASIS, " ", NOTE, " Point at a line for its own figure.", class_="note")
    return section("steel", TITLE, note, *folded)
