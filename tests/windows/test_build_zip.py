"""The parts of the zip's build that need no download. `.ci/windows` builds and runs the whole."""

import struct
import zipfile
from importlib.metadata import PathDistribution

import pytest

from windows.build_zip import add_cpp_runtime, unpack_python
from windows.licence_texts import copy_licences


def archive(path, machine=0x8664, paths="python313._pth"):
    with zipfile.ZipFile(path, "w") as python:
        python.writestr("python.exe", bytes(0x3C) + struct.pack("<I4sH", 0x40, b"PE", machine))
        python.writestr(paths, "python313.zip\n.\n")
    return path


def test_the_archive_gives_the_version_and_learns_where_the_libraries_are(tmp_path):
    assert unpack_python(archive(tmp_path / "a.zip"), tmp_path / "python") == "3.13"
    assert (tmp_path / "python" / "python313._pth").read_text().split() == [
        "python313.zip",
        ".",
        "Lib/site-packages",
    ]


@pytest.mark.parametrize("wrong", [{"machine": 0xAA64}, {"paths": "README"}])
def test_another_archive_is_refused(tmp_path, wrong):
    with pytest.raises(ValueError, match="not Python's embeddable package for 64-bit Windows"):
        unpack_python(archive(tmp_path / "a.zip", **wrong), tmp_path / "python")


def test_the_newest_cpp_runtime_is_taken(tmp_path):
    for name, minor in (("a", 40), ("b", 44), ("c", 29)):
        version = struct.pack("<IIII", 0xFEEF04BD, 0x10000, 14 << 16 | minor, 0)
        (tmp_path / f"msvcp140-{name}.dll").write_bytes(name.encode() + version)
    add_cpp_runtime(tmp_path, tmp_path)
    assert (tmp_path / "msvcp140.dll").read_bytes()[:1] == b"b"


def library(site, name, *files):
    info = site / f"{name}-1.0.dist-info"
    for file in ("METADATA", *files):
        (info / file).parent.mkdir(parents=True, exist_ok=True)
        (info / file).write_text(f"Name: {name}\nVersion: 1.0\n")
    (info / "RECORD").write_text("".join(f"{info.name}/{file},,\n" for file in ("METADATA", *files)))
    return PathDistribution(info)


def test_no_library_goes_in_without_its_licence(tmp_path):
    out = tmp_path / "out"
    copy_licences([library(tmp_path, "own", "licenses/sub/TERMS"), library(tmp_path, "ifcopenshell")], out)
    assert (out / "own-1.0" / "sub" / "TERMS").is_file() and (
        out / "ifcopenshell-1.0" / "LGPL-3.txt"
    ).is_file()
    with pytest.raises(ValueError, match="bare has no licence text"):
        copy_licences([library(tmp_path, "bare")], out)
