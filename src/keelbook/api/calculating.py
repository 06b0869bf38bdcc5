"""Cases, methods and formulas, evaluated."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from keelbook.api.arguments import open_library, record_of, several
from keelbook.base.language import Language
from keelbook.cases.case import case_of_one
from keelbook.cases.folder import Folder
from keelbook.cases.variant import read_variant
from keelbook.review.compare.changes import changes_between
from keelbook.rules.typed import spot_method
from keelbook.studies.calculation import result_of
from keelbook.writers.result import AnyPath, Result, require_output

if TYPE_CHECKING:
    pass


def check(
    case: AnyPath,
    *,
    want: str | Iterable[str] = (),
    since: AnyPath | None = None,
    changes: Mapping[str, object] | None = None,
) -> Result:
    """Evaluate a case file. With ``want``, only what leads to those names.

    With ``since``, an earlier book, record or case, the book lists and marks what has changed.
    ``changes`` replaces inputs, as in ``{"L": "110 m"}``.
    """
    earlier = None if since is None else record_of(since)
    read = read_variant(Path(case), changes or {})
    result = result_of(read.wanting(several(want)) if want else read)
    if since is None or earlier is None:
        return result
    record = replace(result.record, changes=changes_between(earlier, result.record))
    return replace(result, record=record, inputs=(*result.inputs, Path(since)))


def book_path(case: AnyPath, out: AnyPath | None) -> Path:
    """Unless told otherwise, a book goes beside its case, as a PDF."""
    if out is not None:
        return Path(out)
    return (Path(case) / "case.toml" if Path(case).is_dir() else Path(case)).with_suffix(".pdf")


def build(
    case: AnyPath,
    out: AnyPath | None = None,
    *,
    lang: Language | None = None,
    style: str = "plain",
    since: AnyPath | None = None,
    full: bool = False,
) -> Result:
    """Evaluate a case file and write its book, whether or not its checks are met."""
    path = book_path(case, out)
    require_output(path, lang, style)
    result = check(case, since=since)
    result.save(path, lang, style, full=full)
    return result


def calc(
    method: AnyPath,
    inputs: Mapping[str, object] | None = None,
    /,
    *,
    want: str | Iterable[str] = (),
    rules: Iterable[AnyPath] = (),
    rows: object = None,
    **values: object,
) -> Result:
    """Evaluate one method, named by its id or by its rule file.

    A value is text with its unit, a pint quantity, or a number if it has no unit. A table is a
    file, or a list of rows. With ``rows``, a table of inputs, the method runs for each row.
    """
    id, folder, library = open_library(method, rules)
    given = {**(inputs or {}), **values}
    case = case_of_one(library.method(id), given, several(want), folder)
    section = case.content.section[0].model_copy(update={"rows": rows})
    return result_of(replace(case, content=case.content.model_copy(update={"section": [section]})))


def formula(
    text: str | Sequence[str],
    inputs: Mapping[str, object] | None = None,
    /,
    *,
    unit: str | None = None,
    empirical: bool = False,
    made_for: Mapping[str, str] | None = None,
    **values: object,
) -> Result:
    """Evaluate ``"y = a*(b + c)"``, or a list of such formulas and of checks such as ``"y < 5"``.

    ``unit`` is that of the last formula's result. An ``empirical`` formula takes each value as
    the bare number that it is in the unit in which it is given, or in the one that
    ``made_for`` names for it.
    """
    given = {**(inputs or {}), **values}
    method = spot_method(several(text), given, unit, empirical=empirical, units=made_for)
    return result_of(case_of_one(method, given, [], Folder(Path())))
