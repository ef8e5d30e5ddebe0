"""What every command shares at the terminal: progress, and errors without tracebacks."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.text import Text

from ferrocheck.errors import InputError, debugging
from ferrocheck.library_warnings import library_warnings_hidden
from ferrocheck.own_packages import require_own_packages

BAD_INPUT = 2
INTERRUPTED = 130


def tolerate_any_letter() -> None:
    """Write UTF-8 to a pipe or file, where Windows would use its code page, and ? for what a console lacks.

    An encoding that PYTHONIOENCODING asks for is kept.
    """
    chosen = "PYTHONIOENCODING" in os.environ and not sys.flags.ignore_environment
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if chosen or stream.isatty() else "utf-8", errors="replace")


def error_text(error: Exception) -> str:
    """Return an error as one plain message."""
    if isinstance(error, InputError):
        return f"Error: {error}"
    if isinstance(error, MemoryError):
        return "Error: the machine ran out of memory. Check the model in parts."
    if debugging():
        raise error
    return (
        f"Error: Ferrocheck itself failed ({type(error).__name__}: {error}). Nothing was written. "
        "Set FERROCHECK_DEBUG=1 to see where, and report it."
    )


@contextmanager
def plain_errors() -> Iterator[None]:
    """End the command with a message and its exit code, never a traceback, if the block raises."""
    try:
        require_own_packages()
        with library_warnings_hidden():
            yield
    except KeyboardInterrupt:
        print("Stopped. Earlier reports are as they were.", file=sys.stderr)
        raise SystemExit(INTERRUPTED) from None
    except Exception as error:
        print(error_text(error), file=sys.stderr)
        raise SystemExit(BAD_INPUT) from None


@contextmanager
def showing_progress(as_lines: bool = False) -> Iterator[Callable[[str], None]]:
    """Yield a function that shows each stage: as a spinner, or with `as_lines` as a line for a program."""
    console = Console(stderr=True)
    if as_lines:
        yield lambda stage: print(f"progress: {stage}", file=sys.stderr, flush=True)
    elif console.is_terminal:
        with console.status("Starting", spinner="line") as status:
            yield lambda stage: status.update(Text(stage))
    else:
        yield lambda _: None
