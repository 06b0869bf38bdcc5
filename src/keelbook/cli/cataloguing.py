"""The command that prints the library as a handbook."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import keelbook
from keelbook.cli.common import NOT_MET, LangOption, Out, Rules, Style, finish, language, say

app = typer.Typer()


@app.command()
def catalogue(
    methods: Annotated[
        list[str] | None,
        typer.Argument(help="Methods, fields such as hull, or rule files; by default all."),
    ] = None,
    rules: Rules = None,
    examples: Annotated[
        bool, typer.Option("--examples", help="Run the worked examples: the validation report.")
    ] = False,
    out: Out = None,
    lang: LangOption = None,
) -> None:
    """Print the library, or rule files of your own, as a PDF or HTML handbook."""
    path = out or Path("catalogue.pdf")
    made = keelbook.write_catalogue(
        path, methods or (), rules=rules or (), examples=examples, lang=language(lang) or "en"
    )
    trials = [(id, trial) for id, each in made.trials.items() for trial in each]
    for id, trial in trials:
        for each in (each for each in trial.comparisons if not each.agrees):
            say(f"{id}: {each.name} is {each.computed}, where {each.expected} is expected\n")
        say(f"{id}: {trial.error}\n" * bool(trial.error))
    agreed = f": {sum(trial.agrees for _, trial in trials)} of {len(trials)} examples agree"
    say(f"Wrote {path}{agreed * examples}.\n")
    raise typer.Exit(0 if made.agrees else NOT_MET)


@app.command()
def validate(out: Out = None, lang: LangOption = None, style: Style = "plain") -> None:
    """Print the test calculations: ships of several types against independent figures."""
    from keelbook.base.resources import REPORTS

    path = out or Path("test-calculations.pdf")
    result = keelbook.build(REPORTS / "test-calculations", path, lang=language(lang), style=style)
    outcome = "a result DIFFERS from" if result.verdict == "fail" else "each result agrees with"
    say(f"Wrote {path}: {outcome} its reference. No society has approved Keelbook.\n")
    finish(result)
