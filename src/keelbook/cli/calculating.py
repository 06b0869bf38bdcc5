"""The commands that calculate."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import keelbook
from keelbook.base.errors import KeelbookError
from keelbook.base.progress import notice
from keelbook.cli.common import (
    CaseArgument,
    Full,
    Json,
    LangOption,
    Out,
    Rules,
    Strict,
    Style,
    Want,
    finish,
    language,
    named_values,
    say,
)
from keelbook.cli.leftovers import notice_unread_tables, sample_places

app = typer.Typer()


@app.command()
def build(
    case: CaseArgument,
    out: Out = None,
    lang: LangOption = None,
    style: Style = "plain",
    full: Full = False,
    since: Annotated[
        Path | None, typer.Option(help="An earlier book, record or case: mark what has changed.")
    ] = None,
    strict: Strict = False,
) -> None:
    """Write a case's calculation book."""
    from keelbook.api import book_path

    result = keelbook.build(case, out, lang=language(lang), style=style, since=since, full=full)
    record = result.record
    if places := sample_places(case, record):
        notice(f"text of a ready-made book is left; see that it is true of your ship: {places}")
    notice_unread_tables(case, record)
    outcome = {
        "pass": "no check fails" if record.findings else "every check is met",
        "fail": "a check is NOT MET",
        "none": "no check applies",
        "unchecked": f"checks met: {record.count('pass')}",
    }[record.outcome]
    outcome += f"; requirements NOT CHECKED: {len(record.unchecked)}" * bool(record.unchecked)
    outcome += f"; departures from the rules: {len(record.departures)}" * bool(record.departures)
    lines = [f"Wrote {book_path(case, out)}: {outcome}.", *map(str, record.findings)]
    checks = (check for section in record.walk() for check in section.checks)
    failed = dict.fromkeys(
        str(each.label) or each.name for each in checks if each.verdict == "fail"
    )
    lines += [f"  not met: {label}" for label in failed]
    declared = (each for section in record.walk() for each in section.declarations)
    refused = dict.fromkeys(str(d.label) or d.name for d in declared if d.answer == "no")
    lines += [f"  declared as not met: {label}" for label in refused]
    say("\n".join([*lines, *(f"  not checked: {each}" for each in record.unchecked), ""]))
    finish(result, strict=strict)


@app.command()
def check(
    case: CaseArgument,
    json: Json = False,
    want: Want = None,
    explain: Annotated[
        str | None, typer.Option(help="Print the steps that lead to this value or check.")
    ] = None,
    lang: LangOption = None,
    strict: Strict = False,
) -> None:
    """Print a case's verdicts, without a book."""
    result = keelbook.check(case, want=want or ())
    notice_unread_tables(case, result.record)
    if explain is None:
        say(result.to_json() if json else result.text(language(lang), steps=False))
    elif json:
        raise KeelbookError("--explain prints text; with --json, use --want")
    else:
        say(keelbook.explain(result, explain, language(lang)))
    finish(result, strict=strict)


@app.command()
def calc(
    words: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[METHOD] NAME=VALUE...",
            help='A method or a rule file, then its inputs, as in L="108.5 m".',
        ),
    ] = None,
    formula: Annotated[
        list[str] | None,
        typer.Option(
            help='In place of a method: "y = a*(b + c)", or a check, "y <= 5". Repeatable.'
        ),
    ] = None,
    unit: Annotated[str | None, typer.Option(help="The unit of the formula's result.")] = None,
    empirical: Annotated[
        bool, typer.Option("--empirical", help="The formula is made for the units that are typed.")
    ] = False,
    made_for: Annotated[
        list[str] | None,
        typer.Option("--in", help="The formula is empirical, and takes this value so: L=m."),
    ] = None,
    want: Want = None,
    rules: Rules = None,
    rows: Annotated[
        str | None, typer.Option(help="A table of inputs; the method runs for each of its rows.")
    ] = None,
    json: Json = False,
    out: Out = None,
    lang: LangOption = None,
    style: Style = "plain",
    full: Full = False,
    strict: Strict = False,
) -> None:
    """Work one method, or a formula typed on the spot, step by step."""
    words = words or []
    if formula:
        if want or rules or rows:
            raise KeelbookError("--want, --rules and --rows go with a method, not with --formula")
        result = keelbook.formula(
            formula,
            named_values(words),
            unit=unit,
            empirical=empirical,
            made_for=named_values(made_for or []),
        )
    elif not words or "=" in words[0]:
        raise KeelbookError('name a method first (see keelbook list), or give --formula "y = …"')
    elif unit is not None or empirical or made_for:
        raise KeelbookError(
            "--unit, --in and --empirical go with --formula; a method has its own units"
        )
    else:
        result = keelbook.calc(
            words[0], named_values(words[1:]), want=want or (), rules=rules or (), rows=rows
        )
    if out:
        result.save(out, language(lang), style, full=full)
    say(result.to_json() if json else result.text(language(lang), full=full))
    finish(result, strict=strict)
