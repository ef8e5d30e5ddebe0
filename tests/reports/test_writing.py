import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from ifc_reader.reading import read_model
from reports.writing import OutputError, write_files, write_reports
from tests.outside import ROOT
from tests.reports.runs import build, mixed, model_at, result, summary_of

THREE = ("ifc", "xlsx", "json")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_names_of_the_outputs(model, tmp_path):
    paths = write_reports(summary_of(model, mixed(model)), tmp_path / "new" / "out", THREE)
    assert [path.name for path in paths] == ["house.checked.ifc", "house.issues.xlsx", "house.results.json"]
    assert set((tmp_path / "new" / "out").iterdir()) == set(paths)


@pytest.mark.parametrize("at", range(3))
def test_a_full_disk_leaves_earlier_reports_as_they_were(model, tmp_path, monkeypatch, at):
    write_reports(summary_of(model, []), tmp_path, THREE)
    before, calls = contents(tmp_path), iter(range(3))

    def fsync(_):
        if next(calls) == at:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(OutputError, match=f"{THREE[at]}: .*No space left.*Free some space"):
        write_reports(summary_of(model, mixed(model)), tmp_path, THREE)
    assert contents(tmp_path) == before


def test_a_workbook_open_in_excel_stops_every_output(model, tmp_path, monkeypatch):
    write_reports(summary_of(model, []), tmp_path, THREE)
    before, replace = contents(tmp_path), Path.replace

    def as_on_windows(source, target):
        if ".xlsx" in (source.suffix, target.suffix):
            raise PermissionError(errno.EACCES, "It is being used by another process")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(OutputError, match=r"house.issues.xlsx: .*open in Excel"):
        write_reports(summary_of(model, mixed(model)), tmp_path, THREE)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("after", [False, True])
@pytest.mark.parametrize("at", range(5))
def test_ctrl_c_at_any_rename_is_undone(tmp_path, monkeypatch, at, after):
    write_files({tmp_path / "a": b"old a", tmp_path / "c": b"old c"})
    calls, replace = iter(range(99)), Path.replace

    def interrupted(source, target):
        stop = next(calls) == at
        if after or not stop:
            replace(source, target)
        if stop:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_files({tmp_path / name: b"new" for name in "abc"})
    assert contents(tmp_path) == {"a": b"old a", "c": b"old c"}


def test_ctrl_c_within_a_file_leaves_not_even_the_folder(tmp_path):
    def half():
        yield b"half"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_files({tmp_path / "x" / "y" / "a": b"whole", tmp_path / "x" / "y" / "b": half()})
    assert contents(tmp_path) == {}


def test_places_that_cannot_be_written(model, tmp_path):
    summary = summary_of(model, [])
    (tmp_path / "file").write_text("mine")
    (tmp_path / "house.results.json").mkdir()
    for folder, formats, cause in (
        (tmp_path / "file", THREE, "cannot be written"),
        (tmp_path, THREE, "a folder has that name"),
        (tmp_path, ["doc"], "unknown format 'doc'"),
    ):
        with pytest.raises(OutputError, match=cause):
            write_reports(summary, folder, formats)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "house.results.json"]


def test_checking_a_checked_copy_leaves_it_alone(tmp_path):
    model = model_at(tmp_path / "a.checked.ifc")
    (path,) = write_reports(summary_of(model, mixed(model)), tmp_path, ["ifc"])
    assert path.name == "a.checked.checked.ifc"
    assert (tmp_path / "a.checked.ifc").read_bytes() == model.files[0].content


def test_an_input_under_an_outputs_name_is_refused(tmp_path):
    model = read_model(build(tmp_path / "a.ifc"), [build(tmp_path / "a.results.json", seed="Other")])
    with pytest.raises(OutputError, match="this is an input"):
        write_reports(summary_of(model, []), tmp_path, THREE)


def test_each_part_gets_its_own_copy_with_its_own_results(tmp_path):
    (tmp_path / "sub").mkdir()
    paths = [tmp_path / "a.ifc", tmp_path / "a.checked.ifc", tmp_path / "sub" / "a.ifc"]
    for index, path in enumerate(paths):
        build(path, seed=str(index))
    model = read_model(paths[0], paths[1:])
    results = [result(each.id, 0.5, message=f"Part {each.part}.") for each in model.members]
    copies = write_reports(summary_of(model, results), tmp_path, ["ifc"])
    assert [path.name for path in copies] == ["a-2.checked.ifc", "a.checked.checked.ifc", "a-3.checked.ifc"]
    for index, copy in enumerate(copies):
        assert [f"Part {n}." in copy.read_text() for n in range(3)] == [n == index for n in range(3)]
        assert paths[index].read_bytes() == model.files[index].content


def test_writers_are_imported_only_when_used():
    code = "import sys, reports.writing, reports.baseline; print({'openpyxl', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "set()"
