import pytest

from ferrocheck.job import table_beside
from mapping.settings.loading import settings_beside


@pytest.mark.parametrize("model", ["m1.ifc", "M1.checked.ifc"])
def test_files_beside_a_model_are_found_in_capitals_too(tmp_path, model):
    for name in ("m1.Forces.XLSX", "Ferrocheck.TOML", "m10.forces.xlsx", "m10.toml"):
        (tmp_path / name).touch()
    assert table_beside(tmp_path / model).samefile(tmp_path / "m1.Forces.XLSX")
    assert settings_beside(tmp_path / model).samefile(tmp_path / "Ferrocheck.TOML")
    assert table_beside(tmp_path / "missing" / model) is None
