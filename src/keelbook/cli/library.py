"""The commands that look at the library."""

from __future__ import annotations

from json import dumps
from pathlib import Path
from typing import Annotated

import typer

import keelbook
from keelbook.cli.common import Json, LangOption, Rules, language, say

app = typer.Typer()


@app.command("list")
def list_(json: Json = False, rules: Rules = None, lang: LangOption = None) -> None:
    """List the methods and the ready-made books."""
    from keelbook.rules.index import builtin_titles, ready_made

    if json:
        from keelbook.review.catalogue.synopsis import listing

        data = {"methods": [*map(listing, keelbook.methods(rules or ()))], "books": ready_made()}
        say(dumps(data, ensure_ascii=False, indent=1) + "\n")
        return
    titles = builtin_titles()
    if rules:
        from keelbook.rules.library import Library

        library = Library(rules)
        titles |= {id: library.method(id).title for id in library.own}
    width = max(map(len, titles))
    lines = [f"  {id:{width}}  {title(language(lang) or 'en')}" for id, title in titles.items()]
    books = [f"  {name}" for name in ready_made()]
    say("\n".join(["Methods", *lines, "", "Ready-made books", *books, ""]))


@app.command()
def show(
    method: Annotated[str, typer.Argument(help="A method's id, or a rule file.")],
    rules: Rules = None,
    lang: LangOption = None,
) -> None:
    """Print a method's inputs and formulas."""
    say(keelbook.show(method, rules=rules or (), lang=language(lang) or "en"))


@app.command()
def new(
    name: Annotated[str, typer.Argument(help="A ready-made book, a method or a rule file.")],
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put the case.")],
) -> None:
    """Start a case: a copy of a ready-made book, or a blank for a method."""
    case = keelbook.new(name, directory)
    say(f"Wrote {case}. Edit it, then run: keelbook build {case}\n")
