"""Design questions: a limit, and variants."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from keelbook.api.arguments import several
from keelbook.base.errors import KeelbookError, hint
from keelbook.base.files import AnyPath, write_atomically
from keelbook.base.language import Language
from keelbook.cases.case import LoadedCase, read_case
from keelbook.cases.variant import takers
from keelbook.studies import overview, variants
from keelbook.studies import seek as seeking
from keelbook.studies import sweep as sweeping
from keelbook.writers.result import require_output


def seek(
    case: AnyPath,
    name: str,
    low: object,
    high: object,
    *,
    checks: str | Iterable[str] = (),
    step: object = None,
) -> seeking.Search:
    """Each value of an input, between two bounds, at which the checks are just met."""
    return seeking.seek(Path(case), name, (low, high), several(checks), step)


def sweep(
    case: AnyPath,
    ranges: Mapping[str, str | Sequence[object]] | None = None,
    *,
    table: AnyPath | None = None,
    show: str | Iterable[str] = (),
    out: AnyPath | None = None,
    books: AnyPath | None = None,
    book_format: str = "pdf",
    jobs: int | None = 1,
    lang: Language | None = None,
    style: str = "plain",
) -> list[sweeping.Outcome]:
    """A case for each combination of ``ranges``, or for each row of ``table``.

    ``jobs=None`` takes all cores; the script then needs ``if __name__ == "__main__":``.
    """
    if bool(ranges) == (table is not None):
        raise KeelbookError(
            'give either ranges, as in L="100 m..120 m..5 m", or a table of variants'
        )
    read, ending = read_case(Path(case)), Path(out or "a.csv").suffix.lower()
    own = [*map(read.folder.locate, read.folder.files), Path(str(table))]
    if ending not in (".pdf", ".html", ".csv"):
        raise KeelbookError("the name of a comparison ends in .pdf, .html or .csv", str(out))
    if out and (Path(out).resolve() in map(Path.resolve, own) or _is_a_table_of(read, Path(out))):
        raise KeelbookError("this is one of the inputs; choose another name", str(out))
    for name in ranges or ():
        takers(read, name)
    _require_values(read, several(show))
    shelf = (
        sweeping.Books(Path(books), f".{book_format.lstrip('.')}", lang, style) if books else None
    )
    if shelf:
        require_output(shelf.folder / f"book{shelf.ending}", lang, style)
    chosen = variants.combined(ranges) if ranges else variants.tabulated(str(table), read)
    if not chosen:
        raise KeelbookError("there is no variant; give each name one or more values")
    outcomes = sweeping.sweep(Path(case), chosen, several(show), shelf, jobs)
    if out and ending == ".csv":
        write_atomically(Path(out), overview.to_csv(outcomes))
    elif out:
        from keelbook.writers.standalone import document_bytes

        document = overview.compose_overview(outcomes, lang or read.content.book.language)
        write_atomically(Path(out), document_bytes(document, ending))
    return outcomes


def _require_values(case: LoadedCase, names: Sequence[str]) -> None:
    """Each may have its section's id or number before it."""
    known = [
        prefix + name
        for number, section in enumerate(case.content.section, 1)
        if section.method
        for name in case.method(section.method).names()
        if name not in case.method(section.method).tables
        for prefix in ("", f"{number}.", f"{section.id or number}.")
    ]
    for name in (name for name in names if name not in known):
        mend = hint(name, dict.fromkeys(each for each in known if ("." in each) == ("." in name)))
        raise KeelbookError(f'no section has a value "{name}"' + mend)


def _is_a_table_of(case: LoadedCase, path: Path) -> bool:
    """Tables are read only when a variant is calculated, so they are known here by name."""
    return path.exists() and path.name in case.content.model_dump_json(warnings=False)
