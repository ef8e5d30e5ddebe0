import re
import tomllib

import pytest

from checks.core.values import Source
from mapping.materials import concrete_of, steel_of
from mapping.settings.loading import settings_from
from mapping.settings.parameters import all_parameters
from mapping.settings.parameters.forces import MY_TOP, N
from mapping.settings.parameters.materials import COVER
from mapping.settings.table import SettingsError
from mapping.settings_template import settings_template
from sample_models.builder import Builder, Rectangle
from tests.building import mapped, named


def column(settings=None, name="C [1]", **info):
    b = Builder()
    b.storey("Ground", 0)
    b.column(name, 0, 0, 0, 3000, Rectangle(400, 400), **info)
    building = mapped(b, settings)
    return named(building, name), building


DEFAULTS = {"defaults": {"concrete": "C20/25"}}
RULES = {
    "rules": [
        {"where": {"storey": "gr*"}, "concrete": "C45/55"},
        {"where": {"name": "C [1]", "kind": "column"}, "concrete": "B55"},
        {"where": {"name": "C [1]", "storey": "Roof"}, "concrete": "C90/105"},
    ]
}


@pytest.mark.parametrize(
    ("settings", "info", "f_ck", "source"),
    [
        (RULES | DEFAULTS, {"inputs": {"concrete": "C40/50"}}, 55, Source.SETTINGS),
        (DEFAULTS, {"inputs": {"concrete": "C40/50"}}, 40, Source.MODEL),
        (DEFAULTS, {}, 30, Source.MODEL),
        (DEFAULTS, {"material": "Beton"}, 20, Source.SETTINGS),
        ({}, {"material": "Beton"}, 25, Source.ASSUMED),
    ],
)
def test_rules_then_input_set_then_model_then_defaults_then_a_guess(settings, info, f_ck, source):
    member, building = column(settings, **info)
    given = concrete_of(member, building.inputs)
    assert (given.value, given.source, bool(given.assumed)) == (f_ck, source, source is Source.ASSUMED)


def test_a_default_class_does_not_settle_that_an_unnamed_material_is_concrete():
    member, building = column(DEFAULTS, material=None)
    assert [each.key for each in concrete_of(member, building.inputs).assumed] == ["substance"]
    member, building = column({"defaults": {"concrete": "C20/25", "substance": "concrete"}}, material=None)
    assert concrete_of(member, building.inputs).assumed == ()
    assert steel_of(None, member, building.inputs).source is Source.ASSUMED


def test_values_come_in_newtons_and_millimetres_whatever_their_letter_case():
    member, building = column(inputs={"n_kn": 1200, "My_top_kNm": "12,5"})
    assert (building.inputs.get(member, N).value, building.inputs.get(member, MY_TOP).value) == (
        1.2e6,
        12.5e6,
    )


@pytest.mark.parametrize(("inputs", "cause"), [({"cover_mm": 9144}, "implausible"), ({"N_kn_": 5}, "'N_kN'")])
def test_trap_09_an_unusable_input_is_reported_and_blocks_a_pass_of_its_element(inputs, cause):
    member, building = column(inputs=inputs)
    assert building.inputs.get(member, COVER) is None
    assert cause in building.inputs.unusable_input(member.id).what
    assert [notice.elements for notice in building.inputs.notices([member])] == [(member.id,)]


def test_a_rule_that_matches_nothing_is_reported():
    member, building = column(RULES)
    (notice,) = building.inputs.notices([member])
    assert notice.message == "Rule 3 matches no element: name = C [1], storey = Roof."


def test_the_template_states_nothing_on_the_users_behalf():
    _, building = column(material='Beton "neu"\\\n[defaults]')
    text = settings_template(building)
    assert tomllib.loads(text) == {"design": {}, "defaults": {}}
    assert all(f"# {term.name} = " in text for term in all_parameters().values())


def test_every_example_of_a_parameter_is_valid():
    text = "[defaults]\n" + "\n".join(f"{term.name} = {term.example}" for term in all_parameters().values())
    assert len(settings_from(tomllib.loads(text)).defaults) == len(all_parameters())


@pytest.mark.parametrize("rules_in_use", [False, True])
def test_no_line_of_the_template_can_fall_into_the_wrong_table(rules_in_use):
    builder = Builder()
    builder.storey("Roof", 0)
    builder.column("C", 0, 0, 0, 3000, Rectangle(300, 300), material="Concrete A")
    builder.slab("S", [(-900, -900), (900, -900), (900, 900), (-900, 900)], 3200, 200, material="Concrete B")
    lines = settings_template(mapped(builder)).splitlines()
    first = lines.index("[defaults]")
    usable = [i for i, line in enumerate(lines) if re.match(r"# (?!code|annex)(\w+ = |\[\[rules)", line)]
    of_rules = {i for i in usable if i < first}
    assert len(of_rules) == 9

    def read(used):
        return settings_from(tomllib.loads("\n".join(s[2:] if i in used else s for i, s in enumerate(lines))))

    for i in usable:
        if i > lines.index("# [wind]"):
            with pytest.raises(SettingsError, match="unknown key"):
                read({i})
        elif i > first:
            assert list(read({i} | (of_rules if rules_in_use else set())).defaults) == [lines[i].split()[1]]
        elif not re.match(r"# (where|\[\[)", lines[i]):
            without_heading = (of_rules if rules_in_use else {i}) - {i - 1, i - 2}
            with pytest.raises((SettingsError, tomllib.TOMLDecodeError)):
                read(without_heading)
