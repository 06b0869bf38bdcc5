"""Workbooks with changed inputs and no stored results, as LibreOffice works them out."""

import math
from dataclasses import dataclass, field

import office
import openpyxl

from keelbook.document.wording import read_wording
from keelbook.writers.excel.compile import compile_record
from keelbook.writers.excel.layout import lay_out
from keelbook.writers.excel.package import to_bytes

MARKS = ("–", "no result", "нет результата", None)


def is_error(cell):
    return isinstance(cell, str) and cell.startswith("#")


@dataclass
class Trial:
    """The layout says where each name stands; every value is LibreOffice's own."""

    pen: object
    sheets: dict = field(default_factory=dict)

    @staticmethod
    def of(record, language="en"):
        return Trial(lay_out(compile_record(record, read_wording(language))))

    @property
    def model(self):
        return self.pen.model

    def type(self, name, value, row=0, section=0):
        common = [slot for slot in self.model.common if slot.name == name]
        slot = common[0] if common else self.model.sections[section].slot(name)
        assert slot.role == "input"
        place = self.pen.places[slot.id]
        self.pen.workbook[place.sheet].cell(place.row + row, place.column).value = value
        return self

    def cells(self, slot):
        place = self.pen.places[slot.id]
        rows = self.sheets[place.sheet][place.row - 1 : place.row - 1 + place.size]
        return [row[place.column - 1] for row in rows]

    def __getitem__(self, name):
        part = self.model.sections[0]
        verdicts = {each.check.name: each.verdict for each in part.judged}
        slot = verdicts.get(name) or part.slot(name)
        return self.cells(slot) if slot.table else self.cells(slot)[0]

    @property
    def verdict(self):
        return self.cells(self.model.verdict)[0]

    def differences(self, record):
        """Each cell that is not as in the record: those that say so, and those that do not."""
        admitted, wrong, words = [], [], self.model.words
        sections = dict(_sections(record))
        pairs = [("verdict", self.verdict, words(record.outcome))]
        for part in (part for top in self.model.sections for part in top.walk()):
            if section := sections.get(_path(part)):
                pairs += self._pairs(part, section)
        for name, found, expected in pairs:
            if is_error(found) or found == words("xlsx_recalculate"):
                admitted.append(name)
            elif not _same(found, expected):
                wrong.append((name, found, expected))
        return admitted, wrong

    def _pairs(self, part, section):
        expected = {name: [value.value] for name, value in section.values.items()}
        for name, table in section.tables.items():
            expected |= {f"{name}.{short}": cells for short, cells in table.rows.columns.items()}
        for entry in section.latent.skipped:
            expected |= {name: [None] for name in entry.gives if name not in expected}
        for name, cells in expected.items():
            if (slot := part.known.get(name)) and not slot.constant:
                found = self.cells(slot)
                cells = list(cells) * len(found) if cells == [None] else cells
                found = found * len(cells) if slot.valueless else found
                if len(found) != len(cells):
                    cells = ["another number of rows"] * len(found)
                yield from ((name, *pair) for pair in zip(found, cells, strict=True))
        checks = {check.name: check for check in section.checks}
        for judged in part.judged:
            if check := checks.get(judged.check.name):
                supplied = {(each.method, each.name) for each in self.model.pages.record.supplied}
                outcome = (
                    check.verdict if (section.method, check.name) in supplied else check.outcome
                )
                yield check.name, self.cells(judged.verdict)[0], part.words(outcome)
                if check.margin and judged.figures:
                    yield (
                        f"{check.name} margin",
                        self.cells(judged.figures[2])[0],
                        check.margin.value,
                    )


def _path(part):
    if part.parent is None:
        return (int(part.names.path),)
    return (*_path(part.parent), part.names.step.name, part.section.row)


def _sections(record):
    pending = [((index,), section) for index, section in enumerate(record.sections)]
    for path, section in pending:
        yield path, section
        for step in (step for step in section.steps if step.use):
            pending += [((*path, step.name, each.row), each) for each in step.use.sections]


def _same(found, expected):
    if isinstance(expected, float) and isinstance(found, int | float):
        return math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-10)
    return found in MARKS if expected is None else found == expected


def recalculate(trials, folder):
    files = [folder / f"{index}.xlsx" for index in range(len(trials))]
    for file, trial in zip(files, trials, strict=True):
        file.write_bytes(to_bytes(trial.pen.workbook, {name: {} for name in trial.pen.results}, ""))
    for file, trial in zip(office.convert(files, "xlsx", folder / "out"), trials, strict=True):
        book = openpyxl.load_workbook(file, data_only=True, read_only=True)
        trial.sheets = {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in book}
        book.close()
