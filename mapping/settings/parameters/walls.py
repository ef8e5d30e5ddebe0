"""The parameters for walls."""

from mapping.settings.parameters.parameter import Parameter, flag, number

WALL_STEEL = Parameter(
    "wall_steel_percent",
    number(0, 10, 0.01),
    "Vertical steel of both faces, where no bars are modelled",
    "0.4",
)
WALL_HORIZONTAL_STEEL = Parameter(
    "wall_horizontal_steel_percent", number(0, 10, 0.01), "Horizontal steel that goes with it", "0.3"
)
EARTH_PRESSURE = Parameter(
    "earth_pressure",
    flag,
    "Soil presses on the wall; false if it does not, or you have checked that",
    "false",
)
