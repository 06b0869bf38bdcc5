"""A whole Record, in the order of its book, so that the first mismatch is the earliest."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from keelbook.base.version import __version__
from keelbook.cases.solids.stored import unpacked
from keelbook.record import references
from keelbook.record.gathering import with_account
from keelbook.record.model import Check, Declaration, Described, Record, Section, Step, Table, Value
from keelbook.record.precise.measures import convert
from keelbook.record.precise.mismatch import Mismatch, require
from keelbook.record.precise.sheet import Sheet
from keelbook.review.verify.arithmetic import transfers
from keelbook.review.verify.arithmetic.lookups import check_lookup
from keelbook.review.verify.arithmetic.solutions import check_solution
from keelbook.review.verify.arithmetic.steps import check_formula
from keelbook.review.verify.arithmetic.substitutions import check_printed
from keelbook.review.verify.arithmetic.verdicts import WORDS, check_verdict, worst
from keelbook.review.verify.report import Report, part_place, section_place
from keelbook.rules.index import builtin_files
from keelbook.ship.named import Solids


def recompute(record: Record, report: Report) -> Solids:
    """Returns the solids that the record holds, and those that its steps make."""
    solids = unpacked(record.solids)
    earlier: dict[str, Sheet] = {}
    solving = {part.method for part in record.walk() if any(step.solution for step in part.steps)}
    replayed = record.keelbook != __version__ and solving <= builtin_files().keys()
    for number, section in enumerate(record.sections, 1):
        undefined = any(step.undefined for part in section.walk() for step in part.steps)
        sheet = Sheet(section)
        _Examination(report, earlier, solids, undefined, replayed).section(
            sheet, section_place(number, section)
        )
        if section.method == references.METHOD:
            with report.about("arithmetic", section_place(number, section), references.MADE):
                _check_figures(section, {id: each.section for id, each in earlier.items()})
        earlier[section.id] = sheet
    with report.about("arithmetic", "the book's verdict", "verdict"):
        _require_verdict(record.verdict, [section.verdict for section in record.sections])
    with report.about("arithmetic", "the book's summary", "verdict"):
        again = with_account(record)
        for name in ("unchecked", "supplied", "departures"):
            same = getattr(record, name) == getattr(again, name)
            require(same, f'its list "{name}" is not what its sections give')
    return solids


def _check_figures(section: Section, earlier: Mapping[str, Section]) -> None:
    """What is compared must be the book's own result."""
    given, made = (section.tables[name].rows for name in (references.GIVEN, references.MADE))
    for reference, recorded in zip(given, made, strict=True):
        again = references.figure(reference, earlier)
        require(again.items() <= recorded.items(), f"{recorded['name']} is not {reference['of']}")


def _require_verdict(recorded: str, parts: list[str]) -> None:
    found = worst(parts)
    require(
        recorded == found,
        f"its checks make it {WORDS[found]}, but it is recorded as {WORDS[recorded]}",
    )


@dataclass(frozen=True)
class _Examination:
    report: Report
    earlier: Mapping[str, Sheet]
    solids: Solids
    undefined: bool
    replayed: bool

    def section(self, sheet: Sheet, place: str, *, used: bool = False) -> None:
        section, about = sheet.section, self.report.about
        made = {name for step in section.steps for name in step.gives}
        for name, held in _holdings(section):
            with about("arithmetic", f"{place}, {name}", name):
                _check_origin(name, held, made, used=used)
                if isinstance(held, Value | Table) and held.origin == "linked":
                    transfers.check_linked(sheet, name, held.source, self.earlier)
                if isinstance(held, Value) and name not in made:
                    _check_digits(name, held)
                if isinstance(held, Table):
                    _check_table(sheet, name, held)
        for order, item in enumerate(section.items()):
            kind, sheet.table = type(item).__name__.lower(), item.table
            with about("arithmetic", f"{place}, {kind} {item.name}", item.name):
                if isinstance(item, Step):
                    self._step(sheet, item, place)
                elif isinstance(item, Check):
                    check_verdict(sheet, item, undefined=self.undefined)
                    self.report.counts["checks"] += 1
                else:
                    require(sheet.applicable(item), f"it is shown although {item.applies} is false")
                if isinstance(item, Declaration):
                    require(
                        item.answer == (sheet.cell(item.name) or ""), "it is not the answer given"
                    )
                require(item.order == order, "it is out of order, or what stood before it is gone")
        with about("arithmetic", f"{place}, verdict", "verdict"):
            parts: list[str] = [check.verdict for check in section.checks]
            parts += [part.verdict for part in section.parts()]
            parts += ["fail" for each in section.declarations if each.answer == "no"]
            _require_verdict(section.verdict, parts)

    def _step(self, sheet: Sheet, step: Step, place: str) -> None:
        if step.kind == "formula" and step.cases:
            check_formula(sheet, step)
        elif step.kind == "lookup" and step.lookup:
            check_lookup(sheet, step, step.lookup)
        elif step.kind == "solver" and step.solution:
            check_solution(sheet, step, step.solution, self.solids, replayed=self.replayed)
        elif step.kind == "use" and step.use:
            parts = [Sheet(section) for section in step.use.sections]
            for part in parts:
                within = part_place(place, step.name, part.section)
                with self.report.about("arithmetic", within, step.name):
                    transfers.check_passed(sheet, step.use, part)
                self.section(part, within, used=True)
            transfers.check_taken(sheet, step, step.use, parts)
        else:
            raise Mismatch(f"it is marked as a {step.kind}, and is not one")
        for name in step.gives:
            if name in sheet.section.values:
                _check_digits(name, sheet.section.values[name])
        self.report.counts[f"{step.kind} steps"] += 1
        if step.table and step.kind != "use":
            self.report.counts["cells"] += len(sheet.rows(step.table))


def _holdings(section: Section) -> Iterator[tuple[str, Described | Table]]:
    yield from section.values.items()
    for name, table in section.tables.items():
        yield name, table
        yield from ((f"{name}.{short}", column) for short, column in table.columns.items())


def _check_origin(name: str, held: Described | Table, made: set[str], *, used: bool) -> None:
    """No number may enter unannounced, under the name of a result."""
    if held.origin == "computed":
        copied = held.source and not isinstance(held, Value)
        require(name in made or copied, "it is marked as computed, but no step gives it")
    else:
        foreign = ("input", "given", "linked") if used else ("passed",)
        require(held.origin not in foreign, f"it cannot be marked as {held.origin} here")


def _check_digits(name: str, value: Value) -> None:
    check_printed(name, value.printed, value.value)
    if value.typed:
        number, _, unit = value.typed.partition(" ")
        check_printed(f"{name} in {unit}", number, convert(value.value, value.unit, unit))


def _check_table(sheet: Sheet, name: str, table: Table) -> None:
    units = {short: column.unit for short, column in table.columns.items()}
    require(
        units == table.units and units.keys() == table.rows.columns.keys(),
        "its cells, units and columns do not match",
    )
    if table.origin == "computed" and table.source:
        transfers.check_drawn(sheet, name, table)
    else:
        copies = [s for s, c in table.columns.items() if c.origin == "computed" and c.source]
        require(not copies, "it is drawn from no other table, yet has copied columns")
