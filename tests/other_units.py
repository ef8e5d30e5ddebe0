"""Finds metric units in text, to show that every quantity goes through the formatter."""

import re

# A figure with a metric unit, or a bar named by its diameter in mm.
METRIC = re.compile(r"\d ?(mm|m|kNm?|MPa)(?![A-Za-z_])|Ø\d")
