"""The options and the exit statuses that commands share."""

from __future__ import annotations

import json
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from keelbook.base.errors import Problems
from keelbook.base.language import Language

if TYPE_CHECKING:
    from keelbook.writers.result import Result

NOT_MET, BAD_INPUT = 1, 2


class Lang(StrEnum):
    en = "en"
    ru = "ru"


CaseArgument = Annotated[Path, typer.Argument(help="The case file.", show_default=False)]
Out = Annotated[
    Path | None,
    typer.Option("-o", "--out", help="The file to write; its ending chooses the format."),
]
LangOption = Annotated[
    Lang | None, typer.Option("--lang", help="The language; by default the case's.")
]
Style = Annotated[str, typer.Option(help="The page style: plain or gost.")]
Full = Annotated[
    bool,
    typer.Option("--full", help="Print every step, every table and every condition's working."),
]
Strict = Annotated[
    bool, typer.Option("--strict", help="Exit with 1 also if a requirement is not checked.")
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]
Want = Annotated[
    list[str] | None, typer.Option("--want", help="Work out only this, and what leads to it.")
]
Rules = Annotated[list[Path] | None, typer.Option("--rules", help="A rule file of your own.")]


def language(lang: Lang | None) -> Language | None:
    return None if lang is None else "ru" if lang is Lang.ru else "en"


def say(text: str) -> None:
    sys.stdout.write(text)


def say_json(data: object) -> None:
    say(json.dumps(data, ensure_ascii=False, indent=1) + "\n")


def finish(result: Result, *, strict: bool = False) -> NoReturn:
    raise typer.Exit(NOT_MET if result.verdict == "fail" or (strict and result.unchecked) else 0)


def named_values(words: list[str]) -> dict[str, str]:
    values: dict[str, str] = {}
    problems = Problems()
    for word in words:
        name, equals, value = (part.strip() for part in word.partition("="))
        if not (name and equals):
            problems.add(
                f'"{word}" is not NAME=VALUE; quote a value with a space, as in L="108.5 m"'
            )
        elif name in values:
            problems.add(f"{name} is given twice; keep one")
        values[name] = value
    problems.raise_any()
    return values
