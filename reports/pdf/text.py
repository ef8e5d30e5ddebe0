"""Text as the template takes it: a plain string, or a list of runs where it holds symbols."""

from __future__ import annotations

import re

from reports.calculation.notation import IN_FORMULA, IN_SENTENCE, runs
from reports.xml_text import NOT_XML

Text = str | list[str | list[str]]

# A name such as "Concrete_Column:400x400:123456" may break after these, and any word after 24 letters.
_LONG_WORD = re.compile(r"\S{25,}")
_BREAK_AFTER = re.compile(r"[^:_]{1,24}[:_]*")


def plain(text: str) -> str:
    """Return a text on one line, in which a very long word may be broken."""
    text = " ".join(NOT_XML.sub(" ", text).split())
    return _LONG_WORD.sub(lambda word: _BREAK_AFTER.sub("\\g<0>\u200b", word[0]), text)


def prose(text: str) -> Text:
    """Return a sentence, with its symbols typeset."""
    return _typeset(plain(text), IN_SENTENCE)


def mathematics(text: str) -> Text:
    """Return a formula of our own, typeset."""
    return _typeset(text, IN_FORMULA)


def _typeset(text: str, pattern: str) -> Text:
    pieces: list[str | list[str]] = [[*run] if run.style else run.text for run in runs(text, pattern)]
    return text if all(isinstance(each, str) for each in pieces) else pieces
