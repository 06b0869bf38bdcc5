"""A finished calculation, and the files that can be made of it."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.files import AnyPath, write_atomically
from keelbook.base.language import LANGUAGES, Language
from keelbook.expressions.units import catalogue
from keelbook.expressions.units.registries import to_pint
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import convert
from keelbook.record.account import Departure, Unchecked
from keelbook.record.model import Record, Section, Verdict
from keelbook.record.rows import Cell
from keelbook.record.storage import to_json

if TYPE_CHECKING:
    import pint

    from keelbook.document.blocks import Document


FORMATS = (".pdf", ".html", ".docx", ".xlsx", ".json")
STYLES = ("plain", "gost")


def require_output(path: Path, lang: str | None, style: str) -> None:
    """Refuse what cannot be written, before the work of calculating it."""
    if path.suffix.lower() not in FORMATS:
        raise KeelbookError(f"the name of a book ends in {', '.join(FORMATS)}", str(path))
    if lang is not None and lang not in LANGUAGES:
        raise KeelbookError(f'there is no language "{lang}"' + hint(lang, LANGUAGES))
    if style not in STYLES:
        raise KeelbookError(f'there is no style "{style}"' + hint(style, STYLES))


@dataclass(frozen=True, repr=False)
class Result:
    """``result["M"]`` is a pint quantity. With several sections, name one: ``"girder.M"``."""

    record: Record
    templates: Path | None = None
    attachments: Mapping[str, bytes] = field(default_factory=dict)
    """The files that were read, by their names in the case."""
    inputs: tuple[Path, ...] = ()
    """Where those files are. No book is ever written over one."""
    registry: Any = None
    """The pint registry of the quantities that were passed in, in which results are given too."""

    @property
    def verdict(self) -> Verdict:
        return self.record.verdict

    @property
    def unchecked(self) -> tuple[Unchecked, ...]:
        """``verdict`` speaks only of the checks that were made. These requirements were not."""
        return self.record.unchecked

    @property
    def departures(self) -> tuple[Departure, ...]:
        return self.record.departures

    def _find(self, name: str, kind: str) -> tuple[Section, str]:
        id, _, short = name.rpartition(".")
        sections = [s for s in self.record.sections if id in ("", s.id, s.method)]
        found = [section for section in sections if short in getattr(section, kind)]
        if len(found) > 1 and any(
            getattr(s, kind)[short] != getattr(found[0], kind)[short] for s in found
        ):
            raise KeelbookError(
                f'several sections have "{short}"; give each an id, and ask for ID.{short}'
            )
        if not found:
            known = [each for section in sections for each in getattr(section, kind)]
            raise KeelbookError(f'the result has no "{name}"' + hint(short, known))
        return found[0], short

    def value(self, name: str, unit: str | None = None) -> float:
        """A number at full precision, in ``unit`` or else in the method's own."""
        section, short = self._find(name, "values")
        value = section.values[short]
        if isinstance(value.value, str):
            raise KeelbookError(f'"{name}" is text; read it as result["{name}"]')
        return convert(
            value.value, parse_unit(value.unit), parse_unit(value.unit if unit is None else unit)
        )

    def __getitem__(self, name: str) -> Any:
        """A value or, for a name that was worked out for each element of an array, a column."""
        for table in ("rows", "each_row"):
            data = [s.tables[table] for s in self.record.sections if table in s.tables]
            if len(data) == 1 and name in data[0].columns:
                return self.columns(table)[name]
        section, short = self._find(name, "values")
        value = section.values[short]
        return value.value if isinstance(value.value, str) else self._pint(value.value, value.unit)

    def _pint(self, number: Any, unit: str) -> pint.Quantity[Any]:
        registry = self.registry or catalogue.registry()
        quantity: pint.Quantity[Any] = registry.Quantity(
            number, to_pint(parse_unit(unit), registry)
        )
        return quantity

    def columns(self, name: str) -> dict[str, Any]:
        """A table's columns: numbers as pint arrays, with NaN for a blank, and text as lists."""
        section, short = self._find(name, "tables")
        table = section.tables[short]
        return {
            column: list(cells)
            if any(isinstance(cell, str) for cell in cells)
            else self._pint(np.array(cells, dtype=float), table.units[column])
            for column, cells in table.rows.columns.items()
        }

    def frame(self, name: str) -> Any:
        """A table as a pandas frame, whose ``attrs["units"]`` has the unit of each column."""
        try:
            pandas = importlib.import_module("pandas")
        except ImportError:
            raise KeelbookError("pandas is not installed; use columns(), or install it") from None
        section, short = self._find(name, "tables")
        columns = self.columns(name).items()
        made = pandas.DataFrame({key: getattr(each, "magnitude", each) for key, each in columns})
        made.attrs["units"] = dict(section.tables[short].units)
        return made

    def table(self, name: str) -> list[dict[str, Cell]]:
        section, short = self._find(name, "tables")
        return list(section.tables[short].rows)

    def to_json(self) -> str:
        return to_json(self.record)

    def document(
        self,
        lang: Language | None = None,
        *,
        working: bool = False,
        style: str = "plain",
        full: bool = False,
    ) -> Document:
        from keelbook.document.compose import compose

        return compose(self.record, lang, self.templates, working=working, style=style, full=full)

    def text(self, lang: Language | None = None, *, steps: bool = True, full: bool = False) -> str:
        """Step by step, as a terminal shows it; without ``steps``, the summary alone."""
        from keelbook.document.compose import compose
        from keelbook.writers.text.terminal import to_terminal

        document = compose(
            self.record, lang, self.templates, working=steps, full=full, on_screen=True
        )
        return to_terminal(document.blocks if steps else document.parts["summary"][1:], document)

    def save(
        self,
        path: AnyPath,
        lang: Language | None = None,
        style: str = "plain",
        *,
        full: bool = False,
    ) -> Path:
        """Write the book, with ``full`` in full detail. The ending of ``path`` is its format."""
        path = Path(path)
        require_output(path, lang, style)
        if path.resolve() in (each.resolve() for each in self.inputs):
            raise KeelbookError(
                "this is one of the case's own files; choose another name", str(path)
            )
        write_atomically(path, self._content(path.suffix.lower(), lang, style, full))
        return path

    def _content(self, ending: str, lang: Language | None, style: str, full: bool) -> bytes:
        if ending == ".json":
            return self.to_json().encode()
        if ending == ".xlsx":
            from keelbook.writers.excel import to_xlsx

            return to_xlsx(self.record, lang or self.record.book.language, self.templates)
        document = self.document(lang, style=style, full=full)
        if ending == ".docx":
            from keelbook.writers.word.package import to_docx

            return to_docx(document)
        if ending == ".html":
            from keelbook.writers.html.single_file import to_html_file

            return to_html_file(document, self.templates).encode()
        from keelbook.writers.pdf.printing import to_pdf

        return to_pdf(document, self.templates, self.attachments)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        methods = ", ".join(section.method for section in self.record.sections)
        open_ = f", {len(self.unchecked)} not checked" if self.unchecked else ""
        return f"<Result of {methods}: {self.verdict}{open_}>"

    def _repr_html_(self) -> str:
        from keelbook.document.compose import worked_lines
        from keelbook.writers.html.markup import render

        document = worked_lines(self.document(working=True))
        return render(document, self.templates, "notebook.html", paged=False)
