"""The safety and control classes, and the values that go with them. `annexes/NORMAL.toml` explains each."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat

from checks.core.annex_file import NationalValues, read_annex
from checks.core.factors import CombinationFactors, PartialFactor
from checks.core.loads import Combination, LoadRules
from checks.core.record import Record
from checks.core.registry import CodeError
from checks.core.results import Advisory
from checks.core.units import Quantity

FOLDER = Path(__file__).parent / "annexes"
TITLE = "DS 411:1999"

GAMMA_1 = {"low": 0.9, "normal": 1.0, "high": 1.1}
GAMMA_5 = {"tightened": 0.95, "normal": 1.0, "relaxed": 1.1}

# Settings written for the Eurocode name one of these, which say nothing of classes.
_MEAN_NORMAL = ("en", "dk")
_SNOW_AND_WIND = Advisory(
    "DS-1",
    "Snow and wind take 1.5 where they are stated as such in the settings. Any other variable load is "
    "combined as imposed load, with 1.3: enter it times 1.15 if it is snow or wind.",
)


class Annex(NationalValues):
    """The partial factors and options of one safety class and control class."""

    safety_class: Literal["low", "normal", "high"]
    control_class: Literal["tightened", "normal", "relaxed"]
    gamma_c: PartialFactor
    gamma_c_plain: PartialFactor
    gamma_s: PartialFactor

    combinations: Annotated[tuple[Combination, ...], Field(min_length=1)]
    gamma_G_favourable: PositiveFloat
    psi_snow: CombinationFactors = LoadRules.psi_snow
    psi_wind: CombinationFactors = LoadRules.psi_wind

    e_1: NonNegativeFloat
    e_1_share: Annotated[float, Field(ge=0, le=0.02)]
    cold_worked: bool
    laps_in_columns: bool
    biaxial: bool

    zeta: Annotated[float, Field(ge=0, le=1)]
    deep_cover: PositiveFloat
    cover_allowance: NonNegativeFloat

    @property
    def classes(self) -> str:
        """Return both classes in words."""
        return f"{self.safety_class} safety and {self.control_class} control"

    @property
    def class_factor(self) -> float:
        """Return the factor on every partial factor for a material, by section 3.9."""
        return GAMMA_1[self.safety_class] * GAMMA_5[self.control_class]

    def write_classes(self, record: Record) -> None:
        """Record the class factor as a step."""
        record.step(
            "class_factor", self.class_factor, Quantity.NONE, "3.9", f"For the classes of {self.classes}"
        )

    def load_rules(self) -> LoadRules:
        """Return the load combinations."""
        advisories = (_SNOW_AND_WIND, *self.advisories("combinations", "gamma_G_favourable"))
        return LoadRules(
            self.combinations,
            self.gamma_G_favourable,
            advisories,
            self.psi_snow,
            self.psi_wind,
            snow_advisories=self.advisories("psi_snow"),
            wind_advisories=self.advisories("psi_wind"),
            gamma_c=self.gamma_c * self.class_factor,
            gamma_cE=self.gamma_c * self.class_factor,
        )


def load_annex(annex: str | Path | None) -> Annex:
    """Return the values of a file, or of the classes SAFETY or SAFETY/CONTROL, such as "high/tightened"."""
    if isinstance(annex, Path):
        return read_annex(Annex, FOLDER, annex)
    name = (annex or "normal").lower()
    safety, _, control = ("normal" if name in _MEAN_NORMAL else name).replace(" ", "").partition("/")
    control = control or "normal"
    if safety not in GAMMA_1 or control not in GAMMA_5:
        raise CodeError(
            f"{TITLE} has no annex {annex!r}; name its safety class ({', '.join(GAMMA_1)}) and control "
            f'class ({", ".join(GAMMA_5)}) as in "high/normal", or name a .toml file'
        )
    chosen = {"name": f"{safety}/{control}", "safety_class": safety, "control_class": control}
    return read_annex(Annex, FOLDER, "NORMAL").model_copy(update=chosen)
