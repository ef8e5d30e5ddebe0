"""The type of action of each of the model's load cases."""

from __future__ import annotations

from checks.core.values import Assumption
from ifc_reader.analysis_model import ActionType, LoadCase
from ifc_reader.selection import wildcards
from mapping.settings.forces import ForceOptions

DOWNWARD = (ActionType.PERMANENT, ActionType.IMPOSED, ActionType.SNOW, ActionType.UNKNOWN)


def action_type_of(case: LoadCase, options: ForceOptions) -> ActionType:
    """Return a load case's type of action. The last match in the settings outranks the file."""
    stated = [kind for name, kind in options.cases.items() if wildcards((name,), False)(case.name)]
    return stated[-1] if stated else case.action_type


def taken_as_imposed(case: LoadCase) -> Assumption:
    """Return the assumption that a load case of unknown type is imposed load."""
    return Assumption(
        "forces.cases",
        f"The nature of load case {case.name!r} is not stated; it is taken as imposed",
        f'Set "{case.name}" = "imposed" (or "permanent") under [forces.cases]',
    )
