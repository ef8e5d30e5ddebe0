"""The one declaration of each check. Its settings table, sheet and property set all follow from it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from checks.core.units import Quantity


@dataclass(frozen=True, eq=False)
class CheckSpec:
    """What the rest of the program needs to know about a check."""

    name: str
    # The kinds of element, as a rule's `kind` names them, that it cannot check without their shape.
    # If its inputs cannot be built at all, each element of the first kind gets a `not_checked` result.
    elements: tuple[str, ...]
    # The steps that go into its property set and onto its sheet. A result that lacks one leaves it out.
    key_values: Mapping[str, Quantity]
    # The package in `mapping/inputs` whose `inputs.build_inputs` makes its inputs; by default, its name.
    inputs: str = ""
    said_once: bool = False  # a code that lacks it gives one result for all elements, and not one for each
    needed_to_pass: bool = False  # a member that lacks the bars for it never reads as passed


class Check(StrEnum):
    """The checks, in the order in which they run and are reported. Each equals its name."""

    spec: CheckSpec

    def __new__(cls, spec: CheckSpec) -> Check:
        check = str.__new__(cls, spec.name)
        check._value_, check.spec = spec.name, spec
        return check

    SLENDERNESS = CheckSpec(
        "slenderness",
        elements=("column",),
        key_values={
            "N_Ed": Quantity.FORCE,
            "A_s": Quantity.AREA,
            **{
                f"{name}_{axis}": quantity
                for axis in "yz"
                for name, quantity in (
                    ("l0", Quantity.LENGTH),
                    ("lambda", Quantity.NONE),
                    ("lambda_lim", Quantity.NONE),
                    ("M_Ed", Quantity.MOMENT),
                    ("M_Rd", Quantity.MOMENT),
                )
            },
        },
        inputs="composite",  # it adds the composite columns to those of concrete
    )
    PUNCHING = CheckSpec(
        "punching",
        elements=("column", "slab"),
        key_values={
            "position": Quantity.NONE,
            "V_Ed": Quantity.FORCE,
            "beta": Quantity.NONE,
            "d": Quantity.LENGTH,
            "rho_l": Quantity.NONE,
            **dict.fromkeys(("u0", "u1"), Quantity.LENGTH),
            **dict.fromkeys(("v_Ed", "v_Rd_c", "v_Rd_max"), Quantity.STRESS),
        },
    )
    BENDING = CheckSpec(
        "bending",
        elements=("beam", "slab"),
        # In slabs and walls the moments and the area are those of a strip, whose width is the step b.
        key_values={
            **dict.fromkeys(("M_Ed", "M_Rd"), Quantity.MOMENT),
            "A_s": Quantity.AREA,
            "d": Quantity.LENGTH,
        },
        said_once=True,
        needed_to_pass=True,
    )
    SHEAR = CheckSpec(
        "shear",
        elements=("beam", "slab"),
        key_values={
            **dict.fromkeys(("V_Ed", "V_Rd"), Quantity.FORCE),
            **dict.fromkeys(("T_Ed", "T_Rd"), Quantity.MOMENT),
        },
        said_once=True,
    )
    ANCHORAGE = CheckSpec(
        "anchorage",
        elements=("bar",),
        key_values={
            "diameter": Quantity.LENGTH,
            **dict.fromkeys(("sigma_sd", "f_bd"), Quantity.STRESS),
            **dict.fromkeys(("l_provided", "l_required"), Quantity.LENGTH),
        },
    )
    DETAILING = CheckSpec(
        "detailing",
        elements=("bar",),
        # Areas are left out: they are per metre in slabs and walls, and whole in columns and beams.
        key_values=dict.fromkeys(("c", "c_nom", "a", "a_min", "s", "s_max", "diameter"), Quantity.LENGTH),
    )
    SERVICEABILITY = CheckSpec(
        "serviceability",
        elements=("beam", "slab"),
        key_values={
            **dict.fromkeys(("w_k", "w_max", "deflection", "deflection_max"), Quantity.LENGTH),
            **dict.fromkeys(("sigma_s", "sigma_c"), Quantity.STRESS),
        },
        said_once=True,
    )
    FIRE = CheckSpec(
        "fire",
        elements=("column",),
        key_values={"R": Quantity.NONE, **dict.fromkeys(("b", "b_min", "a", "a_min"), Quantity.LENGTH)},
        said_once=True,
    )
