"""The reviewer's commands."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import keelbook
from keelbook.cli.common import (
    NOT_MET,
    Json,
    LangOption,
    Out,
    Rules,
    Style,
    finish,
    language,
    say,
    say_json,
)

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
        say_json({"changes": []} | to_data(found))
    else:
        document = compose_changes(found, language(lang) or "en")
        say(to_terminal(document.blocks[1:], document))
    raise typer.Exit(NOT_MET if found.changes else 0)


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
        say_json({"derivations": data})
    else:
        document = compose_derivations(found, language(lang) or "en")
        say(to_terminal(document.blocks, document))
    raise typer.Exit(0 if all(each.proved for each in found) else NOT_MET)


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
    for unproved in (each for each in made.derivations if not each.proved):
        say(f"{unproved.method}: the derivation {unproved.name} is NOT PROVED\n")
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
