"""Cases, methods and formulas, evaluated."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

from keelbook.api.arguments import open_library, record_of, several
from keelbook.api.values import as_table, by_name, columns_among, lines_of, registry_of, rows_of
from keelbook.base.dialogues import standing_by
from keelbook.base.errors import KeelbookError
from keelbook.base.files import AnyPath
from keelbook.base.language import Language
from keelbook.cases.case import LoadedCase, case_of_one
from keelbook.cases.folder import Folder, case_file
from keelbook.cases.variant import read_variant
from keelbook.record.model import Record
from keelbook.review.compare.changes import changes_between
from keelbook.rules.typed import ROWS, spot_method
from keelbook.rules.values import read_number
from keelbook.studies.calculation import Meanwhile, result_of
from keelbook.writers.result import Result, require_output

_PRESS = "keelbook.writers.pdf.press:press"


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
    read = read_variant(Path(case), changes or {})
    return _checked(read.wanting(several(want)) if want else read, since)


def _checked(case: LoadedCase, since: AnyPath | None, meanwhile: Meanwhile | None = None) -> Result:
    if since is None:
        return result_of(case, meanwhile=meanwhile)
    earlier = record_of(since)
    result = result_of(case, meanwhile=meanwhile)
    record = replace(result.record, changes=changes_between(earlier, result.record))
    return replace(result, record=record, inputs=(*result.inputs, Path(since)))


def book_path(case: AnyPath, out: AnyPath | None) -> Path:
    """Unless told otherwise, a book goes beside its case, as a PDF."""
    if out is not None:
        return Path(out)
    return case_file(Path(case)).with_suffix(".pdf")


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
    ending = path.suffix.lower()

    def figures(record: Record) -> Iterator[object]:
        """They are remembered for the book."""
        from keelbook.document.drawings.figures import inks_of

        yield from inks_of(record, lang or record.book.language)

    # Another core loads WeasyPrint while this one calculates.
    cold = ending == ".pdf" and "weasyprint" not in sys.modules
    with standing_by(_PRESS) if cold else nullcontext():
        drawn = figures if ending in (".pdf", ".html", ".docx") else None
        result = _checked(read_variant(Path(case), {}), since, drawn)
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
    file, a list of rows or a pandas frame. With ``rows``, a table of inputs, the method runs for
    each row.
    """
    id, folder, library = open_library(method, rules)
    given, loaded = by_name(inputs, values), library.method(id)
    registry = registry_of(given)
    numeric = [name for name, each in loaded.quantities.items() if each.kind == "number"]
    if columns := columns_among({name: given[name] for name in given if name in numeric}):
        if rows is not None:
            raise KeelbookError("give either arrays or rows, not both")
        given, rows = {n: v for n, v in given.items() if n not in columns}, rows_of(columns)
    case = case_of_one(loaded, given, several(want), folder)
    section = case.content.section[0].model_copy(update={"rows": as_table(rows)})
    case = replace(case, content=case.content.model_copy(update={"section": [section]}))
    return replace(result_of(case), registry=registry)


def formula(
    text: Any,
    inputs: Mapping[Any, object] | None = None,
    /,
    *,
    unit: Any = None,
    empirical: bool = False,
    made_for: Mapping[str, str] | None = None,
    **values: object,
) -> Result:
    """Evaluate ``"y = a*(b + c)"``, or a list of such formulas and of checks such as ``"y < 5"``.

    Each may be a sympy ``Eq`` or inequality instead. A value that is an array gives a row for
    each of its elements.

    ``unit`` is that of the last formula's result. An ``empirical`` formula takes each value as
    the bare number that it is in the unit in which it is given, or in the one that
    ``made_for`` names for it.
    """
    given = by_name(inputs, values)
    registry, columns = registry_of(given), columns_among(given)
    unit = unit if unit is None or isinstance(unit, str) else str(read_number(1 * unit)[1])
    lines = lines_of(text)
    method = spot_method(lines, given | columns, unit, empirical=empirical, units=made_for)
    if columns:
        given = {n: v for n, v in given.items() if n not in columns} | {ROWS: rows_of(columns)}
    return replace(result_of(case_of_one(method, given, [], Folder(Path()))), registry=registry)
