"""The command that examines a finished book."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from keelbook.cli.common import NOT_MET, Json, say

app = typer.Typer()


@app.command()
def verify(
    book: Annotated[Path, typer.Argument(help="A PDF book or a JSON record.", show_default=False)],
    json: Json = False,
    extract: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Also write the book's case and tables into this folder."),
    ] = None,
) -> None:
    """Recompute a book, and compare it with the library and with its own pages.

    Exit status: 0 when all agrees, even if a check is not met; 1 for a mismatch; 2 when the book
    cannot be read.
    """
    from keelbook.review.verify import extraction
    from keelbook.review.verify.opening import open_book
    from keelbook.review.verify.verification import examine

    opened = open_book(book)
    written = extraction.extract(opened, extract) if extract else []
    found = examine(opened)
    say(found.to_json() if json else str(found))
    if written and not json:
        say(f"\nWrote {', '.join(map(str, written))}.\n")
    raise typer.Exit(0 if found else NOT_MET)
