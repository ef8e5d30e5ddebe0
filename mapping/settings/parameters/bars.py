"""The parameters for anchorages and laps."""

from checks.common.anchorage.inputs import Bond
from mapping.settings.parameters.parameter import Parameter, choice, flag, number

STRESS_RATIO = Parameter("stress_ratio", number(0, 1), "Design stress of the bars over f_yd", "0.8")
BOND = Parameter(
    "bond",
    choice(Bond),
    "Bond conditions, good or poor, in place of those from the bar's height in the pour; slipforming is poor",
    '"poor"',
)
COT_THETA = Parameter("cot_theta", number(1, 2.5), "Strut inclination of a beam's shear design", "2.5")
COUPLED = Parameter(
    "coupled",
    flag,
    "Bars that meet end to end, and closed rings, have couplers or welds that are not drawn",
    "true",
)
RIBBED = Parameter(
    "ribbed", flag, "The bars are ribbed; false for plain bars, whatever the model says", "true"
)
EPOXY = Parameter("epoxy", flag, "The bars are epoxy-coated, in aci318", "true")
HEADED = Parameter("headed", flag, "The straight ends of the bars have heads, in aci318", "true")
