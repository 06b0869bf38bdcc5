"""The book against the installed library and its own case: both are run again, and must agree.

This uses the engine, so it proves nothing of the arithmetic. It shows that the formulas, tables,
defaults and clauses are the library's, and that no step, check or warning has been left out.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NoReturn

from keelbook.base.errors import KeelbookError
from keelbook.base.files import decode, parse_toml
from keelbook.base.language import Text
from keelbook.base.validation import validate
from keelbook.base.version import __version__
from keelbook.cases.case import LoadedCase
from keelbook.cases.folder import Folder, copy_name
from keelbook.cases.schema import CaseSchema
from keelbook.cases.solids import read_solid, with_solids
from keelbook.cases.solids.spec import read_spec
from keelbook.cases.supply import Grid, Supplied, blank_column
from keelbook.cases.tables import read_table
from keelbook.engine.evaluate import OPERATIONS, evaluate
from keelbook.engine.run import Run
from keelbook.engine.section import Target, all_targets, evaluate_targets, to_section
from keelbook.engine.voids import NoValue
from keelbook.record.gathering import with_account
from keelbook.record.model import Record, Section, Table
from keelbook.record.precise.measures import convert
from keelbook.review.verify.agreement import Agreement
from keelbook.review.verify.omissions import predates_lists
from keelbook.review.verify.report import Report, part_place, section_place
from keelbook.rules import each_row
from keelbook.rules.library import Library, builtin_sources
from keelbook.rules.model import CheckRule, Method
from keelbook.rules.values import read_text
from keelbook.ship.named import Solids

GIVEN = ("input", "given", "linked", "passed")


class _Enclosed(Folder):
    """The book's own files. A case from someone else must not read the reviewer's disk."""

    def stand_in(self, name: str, copy: str) -> str:
        return copy if copy in self.contents and name not in self.contents else name

    def read(self, name: str, role: Any) -> bytes:
        name = self.stand_in(name, copy_name(name))
        if name not in self.contents:
            raise KeelbookError(f'the book does not carry "{name}"')
        return self.contents[name]

    def understood(self, name: str, reading: Text | str) -> None:
        pass


@dataclass(frozen=True)
class _Recorded:
    """Supplies a method with a section's inputs. A table is read from its file, if that is here."""

    section: Section
    method: Method
    folder: Folder
    solids: Solids
    place: str = ""

    def offer(self, name: str) -> Supplied | None:
        held = self.section.values.get(name) or self.section.tables.get(name)
        if held is None or held.origin not in GIVEN:
            return None
        origin = held.origin
        if origin in ("input", "given"):
            origin = "input" if self.method.is_input(name) else "given"
        if isinstance(held, Table):
            return Supplied(self._grid(name, held), name, origin, source=held.source)
        return Supplied(self._taken(name, held.value, held.unit), name, origin, source=held.source)

    def _taken(self, name: str, value: float | str, unit: str) -> float | str:
        quantity = self.method.quantities[name]
        if quantity.kind == "solid":
            return self._solid(str(value))
        if quantity.kind != "number":
            return read_text(value, quantity)
        return float(convert(value, unit, str(quantity.unit)))

    def _solid(self, name: str) -> str:
        if name not in self.solids:
            raise KeelbookError(f"the record does not hold the solid {name}")
        spec = self.solids[name].spec
        file = spec and read_spec(spec, name).file
        carried = self.folder.contents.keys() & {file, copy_name(file)}
        return read_solid(spec, self.folder, name) if carried else self.solids[name]

    def _grid(self, name: str, table: Table) -> Grid:
        if table.file in self.folder.contents and not table.file.lower().endswith(
            (".xlsx", ".xlsm", ".xls", ".ods")
        ):
            # A call from Python may have said how to read it, which the Record does not keep.
            with suppress(KeelbookError):
                grid = read_table(table.file, self.method, name, self.folder, name)
                return with_solids(
                    grid, self.method, name, lambda t, at: read_solid(t, self.folder, at, grid.file)
                )
        columns = {}
        for short, column in table.columns.items():
            if column.origin in GIVEN and (known := self.method.quantities.get(f"{name}.{short}")):
                columns[short] = cells = blank_column(known, len(table.rows))
                for row, cell in enumerate(table.rows.columns[short]):
                    if cell is not None:
                        cells[row] = self._taken(known.name, cell, column.unit)
        return Grid(
            columns=columns,
            size=len(table.rows),
            place=lambda row: f"{name}, row {row + 1}",
            picked=table.picked,
            sources={short: column.source for short, column in table.columns.items()},
        )

    def absence(self, name: str) -> None:
        return None

    def missing(self, name: str, description: str) -> NoReturn:
        if any(value.origin == "passed" for value in self.section.values.values()):
            raise NoValue(Text("it is not passed"))
        raise KeelbookError(f"the installed library needs {description}, which the book lacks")


def _run_again(
    section: Section,
    method: Method,
    folder: Folder,
    solids: Solids,
    *,
    whole: bool,
    source_units: bool,
) -> Section:
    if section.each_row:
        columns = section.tables[each_row.TABLE].columns
        given = [short for short, column in columns.items() if column.origin in GIVEN]
        method = each_row.for_each_row(method, given)
    run = Run(
        method,
        _Recorded(section, method, folder, solids),
        replace(OPERATIONS, source_units=source_units),
    )
    for name in method.names():
        if run.is_supplied(name):
            run.get(name)
    targets: list[Target] = []
    if whole:
        targets += all_targets(method)
    else:
        checks = {check.name for check in section.checks}
        targets += section.results
        targets += [e for e in method.entries if isinstance(e, CheckRule) and e.name in checks]
    evaluate_targets(run, targets)
    again = to_section(run, method.results if whole else section.results, partial=section.partial)
    own = ("id", "title", "row", "results", "each_row", "supplies", "before", "after")
    return replace(again, **{name: getattr(section, name) for name in own})


def _library(record: Record, folder: Folder, report: Report) -> Library:
    library = Library(strict=False)
    for file in record.files:
        if file.role == "rules" and file.name in folder.contents:
            with report.about("files", file.name):
                library.add(folder.contents[file.name], Path(file.name))
    return library


def _same_edition(record: Record, library: Library, report: Report) -> bool:
    """Whether the book was made by the very code and rule files that are here."""
    alike = record.keelbook == __version__
    if not alike:
        report.remark(f"The book was made by Keelbook {record.keelbook}; this is {__version__}.")
    for file in record.rules:
        if file.method in library.ids():
            known = library.document(file.method).fingerprint
            if known != file and not (known.library and file.library):
                report.add("files", file.method, "this is not the rule file that the record names")
            elif known != file:
                report.remark(f"The rule file {file.method} has changed since the book was made.")
                alike = False
        elif file.library:
            message = (
                "the installed library has no such method; use the Keelbook that made the book"
            )
            report.add("library", file.method, message)
    return alike


def replay(record: Record, files: Mapping[str, bytes], report: Report, solids: Solids) -> Record:
    """``files`` are those that the book carries, by their names in the case.

    Returns the record as it is made today, as far as it can be.
    """
    folder = _Enclosed(Path(), contents=dict(files))
    library = _library(record, folder, report)
    strict = _same_edition(record, library, report)
    _check_derivations(record, library, Agreement(report, strict, ""))
    if record.changes:
        report.remark("The list of changes was not examined; keelbook diff makes it again.")
    case = next((f.name for f in record.files if f.role == "case" and f.name in files), None)
    lists = not predates_lists(record)
    if case:
        again = record
        with report.about("case", case):
            again = evaluate(_case(record, case, folder, library))
            Agreement(report, strict, "the enclosed case", lists=lists).records(record, again)
        return again
    for name in record.sources.keys() & builtin_sources().keys():
        if record.sources[name] != builtin_sources()[name]:
            report.remark(f"The installed library gives another title for the source {name}.")

    def examine(section: Section, place: str, *, used: bool) -> Section:
        if section.method not in library.ids():
            if section.method and not any(file.method == section.method for file in record.rules):
                report.add("library", place, "the record names no rule file for this method")
            for step in section.steps:
                for part in step.use.sections if step.use else ():
                    examine(part, part_place(place, step.name, part), used=True)
            return section
        with report.about("library", place):
            method = library.method(section.method, source_units=record.book.units == "source")
            # Whether a user's own method runs all of one of ours is in the user's file.
            whole = bool(section.checks) if used else not section.partial
            again = _run_again(
                section,
                method,
                folder,
                solids,
                whole=whole,
                source_units=record.book.units == "source",
            )
            agreement = Agreement(report, strict, "the enclosed table", not used, lists)
            agreement.sections(section, again, place)
            return again
        return section

    numbered = enumerate(record.sections, 1)
    made = tuple(examine(each, section_place(n, each), used=False) for n, each in numbered)
    if not lists:
        with report.about("library", "the list of what is not checked"):
            return with_account(replace(record, sections=made))
    return record


def _check_derivations(record: Record, library: Library, agreement: Agreement) -> None:
    for derivation in record.derivations:
        from keelbook.rules.derivations.finding import prove, stated

        place, report = f"derivation {derivation.name}", agreement.report
        if derivation.method not in library.ids():
            report.remark(f"The author's own {place} was not proved again.")
            continue
        with report.about("library", place, derivation.name):
            known = [d for d in stated(library, [derivation.method]) if d.name == derivation.name]
            agreement.derivations(derivation, next(iter(prove(known)), None), place)
            report.counts["derivations"] += 1


def _case(record: Record, name: str, folder: Folder, library: Library) -> LoadedCase:
    content = validate(CaseSchema, parse_toml(decode(folder.contents[name])[0]), name)
    book = content.book.model_copy(
        update={"templates": "", "date": content.book.date or record.book.date}
    )
    case = LoadedCase(content.model_copy(update={"book": book}), folder, library, name)
    asked = [section for section in record.sections if section.partial]
    if len(asked) > sum(bool(section.want) for section in content.section):
        # From Python, a book can be made of only a part of a case.
        names = [name for s in asked for name in (*s.results, *(check.name for check in s.checks))]
        return case.wanting(names)
    return case
