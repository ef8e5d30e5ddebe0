"""The minimum reinforcement and the bar spacing of slabs and walls, by chapters 7, 8 and 11."""

from __future__ import annotations

import numpy as np

from checks.codes.aci318.materials import RHO_MIN_SLAB, psi
from checks.common.detailing import layers
from checks.common.detailing.inputs import Face, PanelLayer, SlabInput, WallInput
from checks.common.detailing.rule_results import Rule, RuleRecord, worst_of_each
from checks.core.annex_file import unconfirmed_rule
from checks.core.bars import INCH
from checks.core.results import Result
from checks.core.units import Quantity
from checks.core.values import Assumption

_WIDEST = 18 * INCH
_SMALL_BAR = 0.375 * INCH**2  # between the areas of No. 5 and No. 6
_WALL_RATIOS = {True: (0.0012, 0.0020), False: (0.0015, 0.0025)}  # table 11.6.1: vertical and horizontal
_WALL_RULES = unconfirmed_rule(
    "walls", "The reinforcement of walls follows table 11.6.1 and 11.7 as recalled"
)
_TWO_WAY = Assumption(
    "one_way",
    "The slab is taken to span two ways, so that its bars lie within 2h at the critical sections",
    "Set one_way = true or false in a rule for these slabs",
)


def verify_slab(slab: SlabInput) -> list[Result]:
    """Return the worst result of each rule over a slab's layers."""
    spanning, main = layers.spanning_layers(slab)
    return worst_of_each(
        [_slab_minimum(slab, layer, main) for layer in spanning],
        [_slab_spacing(slab, layer, main) for layer in slab.layers if len(layer.gap)],
    )


def _is_secondary(slab: SlabInput, layer: PanelLayer, main: PanelLayer) -> bool:
    return bool(slab.one_way and slab.one_way.value) and layer.direction != main.direction


def _slab_minimum(slab: SlabInput, layer: PanelLayer, main: PanelLayer) -> Result:
    """Return the verdict on 0.0018 A_g. Shrinkage and temperature bars may be shared between the faces."""
    record, clause = RuleRecord(slab.place, Rule.MIN_REINFORCEMENT), "8.6.1.1"
    minimum = RHO_MIN_SLAB * record.step("h", slab.thickness, Quantity.LENGTH, text="Slab thickness")
    if _is_secondary(slab, layer, main):
        others = (each for each in slab.layers if each.direction == layer.direction and each is not layer)
        minimum, clause = max(minimum - sum(each.min_area for each in others), 0.0), "24.4.3.2"
    return layers.verify_layer_minimum(record, layer, minimum, clause, layers.named_in_slab(layer))


def _slab_spacing(slab: SlabInput, layer: PanelLayer, main: PanelLayer) -> Result:
    """Return the verdict on the widest gap. A two-way slab's usual spacing must be within 2h."""
    record = RuleRecord(slab.place, Rule.BAR_SPACING)
    h = record.step("h", slab.thickness, Quantity.LENGTH, text="Slab thickness")
    limit, clause = 3 * h, "8.7.2.2"
    if _is_secondary(slab, layer, main):
        limit, clause = 5 * h, "24.4.3.3"
    elif slab.one_way and slab.one_way.value:
        clause = "7.7.2.3"
    elif (
        layer.face is not Face.TOP
        and np.median(layer.gap) > 2 * h + 1
        and layer.gap.max() <= min(limit, _WIDEST) + 1
    ):
        limit = 2 * h
        record.assume(*[_TWO_WAY] * (not slab.one_way))
    return layers.verify_layer_spacing(
        record, layer, min(limit, _WIDEST), clause, layers.named_in_slab(layer)
    )


def verify_wall(wall: WallInput) -> list[Result]:
    """Return the worst result of each rule over a wall's layers."""
    return worst_of_each(
        [_wall_minimum(wall, layer) for layer in wall.layers],
        [_wall_spacing(wall, layer) for layer in wall.layers if len(layer.gap)],
    )


def _wall_minimum(wall: WallInput, layer: PanelLayer) -> Result:
    record = RuleRecord(wall.place, Rule.MIN_REINFORCEMENT)
    h = record.step("t", wall.thickness, Quantity.LENGTH, text="Wall thickness")
    f_y = record.given("f_y", wall.materials.f_yk, Quantity.STRESS, text="Yield strength of the bars")
    small = bool(len(layer.gap) and layer.typical * np.median(layer.gap) < _SMALL_BAR and psi(f_y) >= 60_000)
    rho = record.step("rho_min", _WALL_RATIOS[small][layer.direction], clause="11.6.1", text="Minimum ratio")
    record.advise(_WALL_RULES)
    minimum = rho * (h if layer.face is Face.BOTH else h / 2)
    return layers.verify_layer_minimum(record, layer, minimum, "11.6.1", layers.named_in_wall(layer))


def _wall_spacing(wall: WallInput, layer: PanelLayer) -> Result:
    record, clause = RuleRecord(wall.place, Rule.BAR_SPACING), ("11.7.2.1", "11.7.3.1")[layer.direction]
    limit = min(3 * record.step("t", wall.thickness, Quantity.LENGTH, text="Wall thickness"), _WIDEST)
    record.advise(_WALL_RULES)
    return layers.verify_layer_spacing(record, layer, limit, clause, layers.named_in_wall(layer))
