import pytest

from checks.core.check_specs import Check
from mapping.settings.loading import chosen_codes, load_settings, settings_beside
from mapping.settings.table import SettingsError

CLEAN = '[design]\nannex = "NO"\n\n[[rules]]\nwhere = { name = "Stütze*" }\nlive_kN_m2 = 1.0\n'


def load(tmp_path, content):
    path = tmp_path / "house.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    settings = load_settings(path)
    chosen_codes(settings)
    return settings


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_settings_saved_by_notepad_read_the_same(tmp_path, encoding):
    settings = load(tmp_path, CLEAN.replace("\n", "\r\n").encode(encoding))
    assert settings.as_written() == {
        "design": {"annex": "NO"},
        "rules": [{"where": {"name": ["Stütze*"]}, "live_kN_m2": 1.0}],
    }


def test_a_stray_byte_in_a_comment_leaves_the_names_intact(tmp_path):
    stray = load(tmp_path, CLEAN.encode("utf-8-sig") + "# Größe\n".encode("cp1252"))
    assert stray.as_written()["rules"][0]["where"] == {"name": ["Stütze*"]}


@pytest.mark.parametrize(("name", "encoding"), [("Stütze", "gbk"), ("框架柱", "gbk"), ("Колонна", "cp1251")])
def test_names_in_another_code_page_are_refused(tmp_path, name, encoding):
    with pytest.raises(SettingsError, match=r"house\.toml.* line 5 .*Save it as UTF-8"):
        load(tmp_path, CLEAN.replace("Stütze", name).encode(encoding))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[defaults]\nconcret = "C30/37"', "unknown key 'concret'; did you mean 'concrete'"),
        ("[default]\nbraced = true", "did you mean 'defaults'"),
        ('[design]\nanex = "NO"', "did you mean 'annex'"),
        ('concrete = "C30/37"', "belongs under [defaults]"),
        ('[[rules]]\nwhere = { story = "Roof" }', "[rules] no. 1 where: unknown key 'story'"),
        ("[[rules]]\nbraced = true", "needs where"),
        ("[defaults]\ncover_mm = 9144", "cover_mm: 9144 is implausible"),
        ("[defaults]\nlive_kN_m2 = nan", "not a number"),
        ("[defaults]\nlive_kN_m2 = true", "not a number"),
        ('[defaults]\nN_kN = "1,200"', "ambiguous"),
        ('[defaults]\nbraced = "perhaps"', "neither true nor false"),
        ('[defaults]\nconcrete = "strong"', "names no strength"),
        ('[defaults]\nexposure = "XC9"', "no exposure class"),
        ("[defaults]\nlive_kN_m2 = 2,5", "The line reads: live_kN_m2 = 2,5"),
        ("[defaults]\nconcrete = “C30/37”", "straight quotes"),
        ('[design]\nannex = "C:\\Users\\own.toml"', "single quotes"),
        ('[design]\nannex =\xa0"NO"', "no-break space"),
        ('[design]\nannex = ""', "[design] annex: String should have at least 1 character"),
        ('[design]\ncode = "aci"', "unknown code 'aci'"),
        ('[design]\nannex = "XX"', "unknown annex 'XX'"),
        ('[design]\nannex = "absent.toml"', "absent.toml: cannot be read"),
    ],
)
def test_bad_settings_name_the_file_and_the_cause(tmp_path, text, cause):
    with pytest.raises(SettingsError) as raised:
        load(tmp_path, text)
    assert "house.toml" in str(raised.value)
    assert cause in str(raised.value)


def test_the_models_own_settings_come_before_the_folders(tmp_path):
    model = tmp_path / "house.ifc"
    assert settings_beside(model) is None
    (tmp_path / "ferrocheck.toml").touch()
    assert settings_beside(model).name == "ferrocheck.toml"
    (tmp_path / "house.toml").touch()
    assert settings_beside(model).name == settings_beside(tmp_path / "house.checked.ifc").name == "house.toml"


def test_one_check_can_take_another_annex(tmp_path):
    codes = chosen_codes(load(tmp_path, '[design]\nannex = "no"\n[design.punching]\nannex = "UK"'))
    assert [codes[check].annex for check in Check] == [
        "UK" if check == "punching" else "NO" for check in Check
    ]
