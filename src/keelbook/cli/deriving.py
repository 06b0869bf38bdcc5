"""The command that proves derivations."""

from __future__ import annotations

from json import dumps
from typing import Annotated

import typer

import keelbook
from keelbook.cli.common import NOT_MET, Json, LangOption, Rules, language, say

app = typer.Typer()


@app.command()
def derive(
    method: Annotated[
        str | None, typer.Argument(help="A method or a rule file; by default the whole library.")
    ] = None,
    rules: Rules = None,
    json: Json = False,
    lang: LangOption = None,
) -> None:
    """Prove the derivations of formulas, line by line."""
    from keelbook.document.compose import compose_derivations
    from keelbook.record.storage import to_data
    from keelbook.writers.text.terminal import to_terminal

    found = keelbook.derive(method, rules=rules or ())
    if json:
        data = [to_data(each) | {"proved": each.proved} for each in found]
        say(dumps({"derivations": data}, ensure_ascii=False, indent=1) + "\n")
    else:
        document = compose_derivations(found, language(lang) or "en")
        say(to_terminal(document.blocks, document))
    raise typer.Exit(0 if all(each.proved for each in found) else NOT_MET)
