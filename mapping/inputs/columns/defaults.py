"""The values that a column is given where none is stated, each with its bounds."""

from __future__ import annotations

from checks.common.columns.cages import LINK, MAX_COVER, MIN_COVER, BarSizes, extreme_sizes
from checks.common.columns.inputs import Cement, Creep
from checks.core.values import Assumption, Bounds, Source, SourcedValue
from checks.section.outline import Outline
from ifc_reader.elements import Member
from mapping.settings.inputs import ParameterValues
from mapping.settings.parameters import columns as parameters

_COVER = Assumption(
    "cover_mm",
    "The cover is not stated, and the verdict on the column's stated steel changes between 15 and 55 mm",
    "Set cover_mm = 35 (your cover) under [defaults], or model the bars",
)
_BAR = Assumption(
    "column_bar_mm",
    "The size of the column's bars is not stated, and the verdict depends on it",
    "Set column_bar_mm = 20 and column_link_mm = 10 (your sizes) under [defaults] or in a rule",
)
_LINK = Assumption(
    "column_link_mm",
    "The size of the column's links is not stated, and the verdict changes between 8 and 12 mm",
    "Set column_link_mm = 10 (your size) under [defaults] or in a rule",
)
_AGE = Assumption(
    "loading_age_days",
    "The column's age at loading is not stated, and the verdict changes between 7 and 90 days",
    'Set loading_age_days = 28 and cement_class = "N" (your own) under [defaults], or state phi_ef',
)
_CEMENT = Assumption(
    "cement_class",
    "The cement class is not stated, and the verdict changes between S and R",
    'Set cement_class = "N" (your class) under [defaults], or state phi_ef',
)
_HUMIDITY = Assumption(
    "humidity_percent",
    "The relative humidity is not stated, and the verdict changes between 40 and 80 %",
    "Set humidity_percent = 50 (indoors) or 80 (outdoors) under [defaults], or state phi_ef",
)

USUAL_COVER = SourcedValue(35.0, Source.DEFAULT, bounds=Bounds(_COVER, MIN_COVER, MAX_COVER))
_USUAL_AGE = SourcedValue(28.0, Source.DEFAULT, bounds=Bounds(_AGE, 90.0, 7.0))
_USUAL_CEMENT = SourcedValue(Cement.N, Source.DEFAULT, bounds=Bounds(_CEMENT, Cement.R, Cement.S))
_USUAL_HUMIDITY = SourcedValue(50.0, Source.DEFAULT, bounds=Bounds(_HUMIDITY, 80.0, 40.0))


def creep_of(column: Member, inputs: ParameterValues) -> Creep:
    """Return the conditions for creep.

    The bounds of an unstated age are for class N, since slower cement is loaded later.
    """
    age = inputs.get(column, parameters.LOADING_AGE)
    return Creep(
        inputs.get(column, parameters.PHI_EF),
        inputs.get(column, parameters.HUMIDITY) or _USUAL_HUMIDITY,
        age or _USUAL_AGE,
        inputs.get(column, parameters.CEMENT) or (_USUAL_CEMENT if age else Creep.cement),
        inputs.get(column, parameters.BETA_DNS),
    )


def sizes_of(
    column: Member, outline: Outline, cover: float, area: float, inputs: ParameterValues
) -> SourcedValue[BarSizes]:
    """Return the sizes of the bars and links that make up a stated area, with bounds where not stated."""
    given = inputs.get(column, parameters.COLUMN_BAR), inputs.get(column, parameters.COLUMN_LINK)
    bar, link = (each.value if each else None for each in given)
    bounds = None
    if area and not (bar and link):
        bounds = Bounds(_LINK if bar else _BAR, *extreme_sizes(outline, cover, area, bar, link))
    return SourcedValue(
        BarSizes(bar, link or LINK), given[0].source if given[0] else Source.DEFAULT, (), bounds
    )
