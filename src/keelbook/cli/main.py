"""The entry point. Whatever goes wrong ends in a message and a status, never a traceback."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from keelbook.base import progress
from keelbook.base.errors import KeelbookError
from keelbook.base.version import __version__
from keelbook.base.workers import collect_seldom
from keelbook.cli import calculating, designing, library, reviewing, serving
from keelbook.cli.common import BAD_INPUT, say

_MOST_PROBLEMS = 100

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for group in (calculating, library, reviewing, designing, serving):
    app.add_typer(group.app)


def _version(asked: bool) -> None:
    if asked:
        say(f"keelbook {__version__}\n")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Calculation books for classification societies.

    Exit status: 0 when every check is met, 1 when one is not, 2 for bad input.
    """


def _run(arguments: Sequence[str] | None) -> None:
    with progress.shown_on(sys.stderr), progress.noticing() as notices:
        try:
            app(arguments, prog_name="keelbook")
        except SystemExit:
            for notice in notices:
                print(f"note: {notice}", file=sys.stderr)
            raise


def main(arguments: Sequence[str] | None = None) -> None:
    collect_seldom()
    # The matrices are small, and idle threads would only take the cores from the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe gets UTF-8 whatever the locale; a terminal keeps its own encoding.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        _run(arguments)
    except KeelbookError as error:
        for problem in error.problems[:_MOST_PROBLEMS]:
            print(f"error: {problem}", file=sys.stderr)
        if (more := len(error.problems) - _MOST_PROBLEMS) > 0:
            print(f"… and {more} more", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except Exception as error:
        # Python's own status for a crash is 1, which would read as "a check is not met".
        if os.environ.get("KEELBOOK_DEBUG"):
            raise
        print(
            f"error: Keelbook itself failed ({type(error).__name__}: {error}). Nothing was "
            "written. Please report it, with the output of a run with KEELBOOK_DEBUG=1.",
            file=sys.stderr,
        )
        sys.exit(BAD_INPUT)
