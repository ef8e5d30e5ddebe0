"""The parameters for the slenderness check."""

from checks.common.columns.inputs import Cement, LengthMethod, Method
from checks.core.values import Assumption
from mapping.settings.parameters.parameter import Parameter, choice, count, flag, number

BRACED = Parameter("braced", flag, "Walls or cores, not the columns, brace the building against sway", "true")
L0_Y = Parameter("l0_y_mm", number(100, 200_000), "Effective length for bending about y", "3000")
L0_Z = Parameter("l0_z_mm", number(100, 200_000), "Effective length for bending about z", "3000")
PHI_EF = Parameter("phi_ef", number(0, 6), "Effective creep ratio", "1.5")
BETA_DNS = Parameter(
    "beta_dns", number(0, 1), "Sustained share of the factored axial force, in aci318", "0.6"
)
COLUMN_STEEL = Parameter(
    "column_steel_percent", number(0, 10, 0.01), "Longitudinal steel, where no bars are modelled", "1.5"
)
COLUMN_BAR = Parameter("column_bar_mm", number(6, 60), "Diameter of the bars of column_steel_percent", "20")
COLUMN_LINK = Parameter("column_link_mm", number(4, 25), "Diameter of the links round them", "10")
SECOND_ORDER = Parameter(
    "second_order",
    choice(Method),
    "Second-order method: nominal_curvature, nominal_stiffness or general",
    '"nominal_curvature"',
)
COLUMN_LEVEL = Parameter(
    "column_level", count(1, 4), "Level of approximation for columns, in mc2010: 1 to 4", "2"
)
LENGTH_METHOD = Parameter(
    "effective_length", choice(LengthMethod), "Effective length by: code or fixity_factor", '"code"'
)
K_FOUNDATION = Parameter(
    "k_foundation", number(0, 1000), "Flexibility k of the foundation: 0.1 is fixed, 1000 a pin", "0.1"
)
SUBGRADE = Parameter(
    "subgrade_MN_m3", number(1, 10_000, 1e-3), "Stiffness of the ground under footings", "50"
)
HUMIDITY = Parameter("humidity_percent", number(20, 100), "Relative humidity, for creep", "50")
LOADING_AGE = Parameter(
    "loading_age_days", number(3, 10_000), "Age at which a column is loaded, for creep", "28"
)
CEMENT = Parameter("cement_class", choice(Cement), "Cement class, for creep: S, N or R", '"N"')

BRACING_UNSTATED = Assumption(
    "braced",
    "It is not stated whether the building is braced; braced is assumed",
    "Set braced = true or false under [defaults]",
)
