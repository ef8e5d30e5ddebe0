"""Chooses the fonts for a text, and finds the characters that none of them has."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from typst import Fonts

_PROBE = b"#sys.inputs.text"


def fonts_for(text: str) -> tuple[Fonts, set[str]]:
    """Return the fonts to set a text in, and the characters that would print as empty boxes.

    Typst's own fonts come first, since they make the PDF the same on every computer.
    """
    unusual = sorted(character for character in set(text) if not character.isascii())
    unstorable = {each for each in unusual if "\ud800" <= each <= "\udfff"}
    unusual = [each for each in unusual if each not in unstorable]
    if _can_set(unusual, own := _fonts(with_installed=False)):
        return own, unstorable
    every = _fonts(with_installed=True)
    return every, unstorable | _missing(unusual, every)


def with_code_points(text: str, missing: Collection[str]) -> str:
    """Return a text with each missing character as its number, so that different names stay different."""
    if not missing:
        return text
    return re.sub(f"[{''.join(missing)}]", lambda found: f"[U+{ord(found[0]):04X}]", text)


@cache
def _fonts(with_installed: bool) -> Fonts:
    import typst

    return typst.Fonts(include_system_fonts=with_installed)


def _missing(characters: list[str], fonts: Fonts) -> set[str]:
    """Return the characters that no font has, by halving a list until each part can be set."""
    if _can_set(characters, fonts):
        return set()
    half = len(characters) // 2
    return (
        _missing(characters[:half], fonts) | _missing(characters[half:], fonts) if half else set(characters)
    )


def _can_set(characters: list[str], fonts: Fonts) -> bool:
    """Return True if the fonts have all the characters. Only in PDF/A is a missing one an error."""
    import typst

    probe = typst.Compiler(_PROBE, font_paths=fonts, sys_inputs={"text": " ".join(characters)})
    try:
        probe.compile(pdf_standards="a-2b", timestamp=0)
    except typst.TypstError:
        return False
    return True
