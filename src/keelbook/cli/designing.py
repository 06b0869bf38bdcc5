"""The commands that vary a case."""

from __future__ import annotations

import dataclasses
import sys
from pathlib import Path
from typing import Annotated

import typer

import keelbook
from keelbook.base.progress import notice
from keelbook.cli.common import (
    BAD_INPUT,
    NOT_MET,
    CaseArgument,
    Json,
    LangOption,
    Out,
    Strict,
    Style,
    language,
    named_values,
    say,
    say_json,
)

app = typer.Typer()


@app.command()
def seek(
    case: CaseArgument,
    name: Annotated[
        str, typer.Argument(help='An input, or cells as in "members.t[Deck plating]".')
    ],
    low: Annotated[str, typer.Option("--from", help="One end of the range, with its unit.")],
    high: Annotated[str, typer.Option("--to", help="The other end.")],
    check: Annotated[
        list[str] | None, typer.Option(help="A check to meet; by default all. Repeatable.")
    ] = None,
    step: Annotated[str | None, typer.Option(help="Round to this, on the safe side.")] = None,
    json: Json = False,
    out: Out = None,
    lang: LangOption = None,
    style: Style = "plain",
) -> None:
    """Find the value of one input at which the checks are just met."""
    found = keelbook.seek(case, name, low, high, checks=check or (), step=step)
    if json:
        say_json(dataclasses.asdict(found))
    else:
        say(str(found))
    if out and found:
        changes = {name: found.typed(found.limits[0].value)}
        keelbook.check(case, changes=changes).save(out, language(lang), style)
    raise typer.Exit(0 if found else NOT_MET)


@app.command()
def sweep(
    case: CaseArgument,
    ranges: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME=VALUES]...",
            help='A range, L="100 m..120 m..5 m", or a list, area="R1;R2".',
        ),
    ] = None,
    table: Annotated[
        str | None, typer.Option(help="In place of ranges: a table with a row for each variant.")
    ] = None,
    show: Annotated[
        list[str] | None, typer.Option(help="A value to compare; by default the main results.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option("-o", "--out", help="The comparison, as .pdf, .html or .csv.")
    ] = None,
    books: Annotated[Path | None, typer.Option(help="A folder for a book of each variant.")] = None,
    book_format: Annotated[str, typer.Option(help="The ending of those books.")] = "pdf",
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Processes; by default one a core.")
    ] = None,
    json: Json = False,
    lang: LangOption = None,
    style: Style = "plain",
    strict: Strict = False,
) -> None:
    """Calculate a case for each of many variants, and compare them."""
    from keelbook.document.blocks import FigureBlock
    from keelbook.studies.overview import compose_overview, to_rows
    from keelbook.writers.text.terminal import to_terminal

    outcomes = keelbook.sweep(
        case,
        named_values(ranges or []),
        table=table,
        show=show or (),
        out=out,
        books=books,
        book_format=book_format,
        jobs=jobs,
        lang=language(lang),
        style=style,
    )
    if json:
        say_json({"variants": to_rows(outcomes)})
    else:
        document = compose_overview(outcomes, language(lang) or "en")
        shown = [block for block in document.blocks[1:] if not isinstance(block, FigureBlock)]
        say(to_terminal(shown, document))
    for text in (text for each in outcomes for text in each.notices):
        notice(text)
    for each in (each for each in outcomes if each.error):
        print(f"error: variant {each.variant.name}: {each.error}", file=sys.stderr)
    failed = any(each.verdict == "fail" or (strict and each.unchecked) for each in outcomes)
    raise typer.Exit(BAD_INPUT if any(each.error for each in outcomes) else NOT_MET * failed)
