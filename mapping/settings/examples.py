"""The example of each parameter, in the units that are printed."""

from __future__ import annotations

from typing import Any

from checks.core.unit_texts import as_printed
from checks.core.units import SI, printed_system
from mapping.settings.parameters.parameter import Parameter

# The round figures of US practice. Other examples are converted.
_US_EXAMPLES = {
    "dead_kN_m2": "20 psf",
    "live_kN_m2": "50 psf",
    "snow_kN_m2": "30 psf",
    "facade_kN_m": "300 plf",
}
_US_EXAMPLES |= {"cover_mm": "1.5 in", "aggregate_mm": "0.75 in", "d_mm": "8.5 in", "exposure": "interior"}
_US_EXAMPLES |= {"column_bar_mm": "#8", "column_link_mm": "#3", "top_bar_mm": "#5", "l0_y_mm": "10 ft"}
_US_EXAMPLES |= {
    "l0_z_mm": "10 ft",
    "stud_diameter_mm": "0.5 in",
    "stud_first_mm": "4 in",
    "stud_spacing_mm": "4 in",
}


def example_of(parameter: Parameter[Any]) -> str:
    """Return a value for a parameter, as TOML."""
    if printed_system() is not SI and parameter.name in _US_EXAMPLES:
        return f'"{_US_EXAMPLES[parameter.name]}"'
    return as_printed(f"{parameter.name} = {parameter.example}").partition(" = ")[2]
