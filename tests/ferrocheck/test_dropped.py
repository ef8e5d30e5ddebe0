"""Models that are dropped on the launcher."""

import pytest

from ferrocheck import dropped
from tests.ferrocheck.commands import one_column


def test_only_a_new_page_is_opened_and_settings_are_written_if_wanted(tmp_path, monkeypatch, capsys):
    opened, model = [], one_column(tmp_path / "m.ifc", N_kN=9000)
    monkeypatch.setattr(dropped.webbrowser, "open", opened.append)
    monkeypatch.setattr("builtins.input", lambda question: "Y")
    assert dropped.check_dropped([model]) == 1
    assert opened == [str(tmp_path / "m.report.html")] and (tmp_path / "m.toml").is_file()
    model.write_text("no model")
    with pytest.raises(SystemExit, match="2"):
        dropped.check_dropped([model])
    assert len(opened) == 1 and "Error: " in capsys.readouterr().err


def test_a_double_click_says_what_to_do(capsys):
    assert dropped.check_dropped([]) == 2 and "Drag an IFC file" in capsys.readouterr().out
