"""The parameters for fire."""

import re

from mapping.settings.parameters.parameter import Parameter, count, number

_RATING = re.compile(r"(?:[A-Z]{1,4}[ -]?)?(\d+(?:[.,]\d+)?)\s*-?\s*(H(?:(?:OU)?RS?)?\b)?[A-Z ./-]*")


def _minutes(value: object) -> float:
    """Return the minutes in 90, "R 90", "REI120", "F90-A" or "2 HR". A bare number up to 4 is in hours."""
    rating = _RATING.fullmatch(str(value).strip().upper())
    if not rating:
        raise ValueError(f'{value!r} is no fire rating; write it like 90, "R90" or "2 h"')
    figure = float(rating[1].replace(",", "."))
    return number(0, 360)(60 * figure if rating[2] or figure <= 4 else figure)


FIRE_MINUTES = Parameter(
    "fire_minutes",
    _minutes,
    "The fire resistance required; 0 is none",
    "60",
    model_properties=("FireRating",),
)
MU_FI = Parameter("mu_fi", number(0, 0.7), "A column's or wall's load in fire over its resistance", "0.5")
HEATED_SIDES = Parameter("heated_sides", count(1, 2), "The sides of a wall that a fire reaches", "1")
