"""The commands that look at the library."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import keelbook
from keelbook.base.language import Language, Text
from keelbook.cli.common import Json, LangOption, Rules, language, say, say_json
from keelbook.cli.leftovers import answer_places, sample_places

if TYPE_CHECKING:
    from keelbook.rules.contents import Listed

app = typer.Typer()


_WORDS = {
    "books": Text("Ready-made books, for keelbook new", "Готовые расчёты для keelbook new"),
    "parts": Text("Parts of these:", "Части этих методик:"),
    "more": Text(
        "keelbook list --all adds the {} parts from which these jobs are made.",
        "Части, из которых составлены эти методики ({}), покажет keelbook list --all.",
    ),
}


@app.command("list")
def list_(
    json: Json = False,
    rules: Rules = None,
    lang: LangOption = None,
    all_: Annotated[bool, typer.Option("--all", help="Also list the parts of the jobs.")] = False,
) -> None:
    """List the jobs that the library does, by field, and the ready-made books."""
    from keelbook.rules.contents import builtin_contents, listed
    from keelbook.rules.index import ready_made

    if json:
        from keelbook.review.catalogue.statuses import listing

        data = {"methods": [*map(listing, keelbook.methods(rules or ()))], "books": ready_made()}
        say_json(data)
        return
    methods, chosen = builtin_contents(), language(lang) or "en"
    if rules:
        from keelbook.rules.library import Library

        library = Library(rules)
        # Compiled, so that a faulty file is refused here too.
        methods += [listed(library.document(library.method(id).id)) for id in library.own]
    shown = [each for each in methods if all_ or each.is_job]
    lines = [*_fields(shown, chosen), _WORDS["books"](chosen), *(f"  {n}" for n in ready_made())]
    if parts := len(methods) - len(shown):
        lines += ["", _WORDS["more"](chosen).format(parts)]
    say("\n".join([*lines, ""]))


def _fields(methods: list[Listed], lang: Language) -> Iterator[str]:
    """An edition that all of a field's methods follow stands once, in its heading."""
    from keelbook.rules.contents import by_field, field_title

    for field, held in by_field(methods).items():
        editions = {each.edition(lang) for each in held}
        common = editions.pop() if len(editions) == 1 else ""
        yield field_title(field)(lang) + f" ({common})" * bool(common)
        width = max(len(each.id) for each in held)
        first_part = next((each for each in held if not each.is_job), None)
        for each in held:
            if each is first_part:
                yield f"  {_WORDS['parts'](lang)}"
            edition = f" ({each.edition(lang)})" * bool(each.edition and not common)
            yield f"  {each.id:{width}}  {(each.purpose or each.title)(lang)}{edition}".rstrip()
        yield ""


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
    if places := sample_places(case):
        say(f"These texts describe the sample ship; rewrite or remove them:\n  {places}.\n")
        if answered := answer_places(case):
            say(f"These answers are true of that ship; give your own:\n  {answered}.\n")
