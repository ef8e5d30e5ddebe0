"""Builds the zip for Windows, on any system: python -m windows.build_zip python-3.N.N-embed-amd64.zip

The argument is the "Windows embeddable package (64-bit)" from python.org. The libraries are those that
pyproject.toml names, as wheels for that Python.
"""

from __future__ import annotations

import argparse
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import distribution, distributions
from pathlib import Path

from ferrocheck.version import __version__
from windows.launchers import LAUNCHERS, launcher
from windows.licence_texts import copy_licences

ROOT = Path(__file__).resolve().parent.parent
SITE = Path("Lib", "site-packages")

# Windows allows 260 characters, and Explorer unpacks into a folder of the zip's name below the user's.
_MAX_PATH = 150
_UNUSED = (
    *("bin", "share", "etc", ".lock", "**/tests", "plotly/labextension"),
    "*.dist-info/direct_url.json",  # it names a folder of the building machine
    "*.dist-info/uv_cache.json",
    # These contain CGAL, parts of which are under the GPL. The checker uses the Open CASCADE kernel.
    *("ifcopenshell/*_cgal*.dll", "ifcopenshell/*_svg*.dll"),
)
_VERSION_INFO = b"\xbd\x04\xef\xfe"  # the signature of a Windows program's VS_FIXEDFILEINFO


def build_zip(python_archive: Path, target: Path) -> None:
    """Write the zip. Raise ValueError for a wrong archive, or a library without a licence text."""
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch, "Ferrocheck")
        version = unpack_python(python_archive, home / "python")
        site = home / "python" / SITE
        _install_libraries(version, site, Path(scratch))
        copy_licences([*distributions(path=[str(site)]), distribution("distlib")], home / "licences")
        shutil.copyfile(home / "python" / "LICENSE.txt", home / "licences" / "Python.txt")
        _remove_unused(site)
        add_cpp_runtime(site, home / "python")
        _add_own_files(home)
        _pack(home, target)


def unpack_python(archive: Path, folder: Path) -> str:
    """Unpack an embeddable Python so that it imports from `SITE` alone, and return its version, as 3.12."""
    with zipfile.ZipFile(archive) as python:
        found = [match for name in python.namelist() if (match := re.fullmatch(r"python3(\d+)\._pth", name))]
        if not found or not _is_x64(python.read("python.exe")):
            raise ValueError(f"{archive} is not Python's embeddable package for 64-bit Windows")
        python.extractall(folder)
    minor = found[0][1]
    # With this file, Python ignores PYTHONHOME, PYTHONPATH, the registry and the working folder.
    paths = f"python3{minor}.zip\n.\n{SITE.as_posix()}\n"
    (folder / found[0][0]).write_text(paths, encoding="ascii", newline="\r\n")
    return f"3.{minor}"


def add_cpp_runtime(site: Path, python: Path) -> None:
    """Put beside Python the newest copy of Microsoft's C++ runtime that any wheel carries under its own name.

    ifcopenshell needs it, and neither it nor Python brings it.
    """
    copies = list(site.rglob("msvcp140-*.dll"))
    if not copies:
        raise ValueError("no wheel carries msvcp140.dll, which ifcopenshell needs")
    shutil.copyfile(max(copies, key=_file_version), python / "msvcp140.dll")


def _is_x64(program: bytes) -> bool:
    (header,) = struct.unpack_from("<I", program, 0x3C)
    return program[header : header + 6] == b"PE\0\0\x64\x86"


def _file_version(library: Path) -> tuple[int, ...]:
    content = library.read_bytes()
    return struct.unpack_from("<II", content, content.rindex(_VERSION_INFO) + 8)


def _install_libraries(version: str, site: Path, scratch: Path) -> None:
    """Install Ferrocheck and what it depends on. Unlike pip, uv resolves the markers of another system."""
    uv = [sys.executable, "-m", "uv", "--quiet", "--no-python-downloads"]
    own_python = ["--python", sys.executable]
    subprocess.run([*uv, "build", *own_python, "--wheel", "--out-dir", str(scratch), str(ROOT)], check=True)
    platform = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", version]
    options = ["--only-binary", ":all:", "--link-mode", "copy", "--target", str(site)]
    wheel = str(next(scratch.glob("*.whl")))
    subprocess.run([*uv, "pip", "install", *own_python, *platform, *options, wheel], check=True)


def _remove_unused(site: Path) -> None:
    for path in [each for pattern in _UNUSED for each in site.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def _add_own_files(home: Path) -> None:
    for name, module in LAUNCHERS.items():
        (home / name).write_bytes(launcher(module))
    for path in (ROOT / "windows" / "files").iterdir():
        (home / path.name).write_text(path.read_text(encoding="ascii"), encoding="ascii", newline="\r\n")
    shutil.copytree(ROOT / "docs", home / "docs")
    (home / "samples").mkdir()
    for settings in (ROOT / "sample_models").glob("*.toml"):
        for path in (settings, settings.with_suffix(".ifc")):
            shutil.copyfile(path, home / "samples" / path.name)


def _pack(home: Path, target: Path) -> None:
    """Write the folder as a zip, which appears only when it is complete."""
    names = sorted(path.relative_to(home.parent) for path in home.rglob("*") if path.is_file())
    if len(str(longest := max(names, key=lambda name: len(str(name))))) > _MAX_PATH:
        raise ValueError(f"{longest} is too long a path for Explorer to unpack")
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_suffix(".partial")
    with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name in names:
            archive.write(home.parent / name, name)
    partial.replace(target)


def main() -> None:
    """Build the zip that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", type=Path, help="the archive of the embeddable Python")
    parser.add_argument("--out", type=Path, default=ROOT / "dist" / f"Ferrocheck-{__version__}.zip")
    options = parser.parse_args()
    try:
        build_zip(options.python, options.out)
    except (OSError, ValueError, zipfile.BadZipFile, subprocess.CalledProcessError) as error:
        sys.exit(f"Error: {error}")
    print(f"Wrote {options.out}: {options.out.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
