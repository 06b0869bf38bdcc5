"""The command that compares two revisions."""

from __future__ import annotations

from json import dumps
from pathlib import Path
from typing import Annotated

import typer

import keelbook
from keelbook.cli.common import NOT_MET, Json, LangOption, language, say

app = typer.Typer()


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(help="The earlier PDF book, JSON record or case.")],
    new: Annotated[Path, typer.Argument(help="The later one.")],
    json: Json = False,
    lang: LangOption = None,
) -> None:
    """List the changed inputs, formulas, results and verdicts."""
    from keelbook.document.compose import compose_changes
    from keelbook.record.storage import to_data
    from keelbook.writers.text.terminal import to_terminal

    found = keelbook.diff(old, new)
    if json:
        say(dumps({"changes": []} | to_data(found), ensure_ascii=False, indent=1) + "\n")
    else:
        document = compose_changes(found, language(lang) or "en")
        say(to_terminal(document.blocks[1:], document))
    raise typer.Exit(NOT_MET if found.changes else 0)
