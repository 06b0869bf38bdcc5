"""What the workbook cannot work out again holds only while all that it rests on is as recorded."""

from __future__ import annotations

from collections.abc import Iterable

from keelbook.record.model import Item, Step
from keelbook.record.rows import Cell
from keelbook.writers.excel.logic import Logic
from keelbook.writers.excel.part import Part
from keelbook.writers.excel.slots import ABSENT, Formula, Slot, every, literal, when

_SAME = 1e-9
"""Looser than the engine's noise, since a spreadsheet rounds its own way at each step."""


def _as_recorded(cell: str, value: Cell | bool, size: float) -> str:
    if not isinstance(value, float):
        return f"EXACT({cell},{literal(value)})"
    slack = literal(float(f"{_SAME * max(abs(value), size / 1000):.1e}"))
    return when(f"ISNUMBER({cell})", f"ABS({cell}-({literal(value)}))<={slack}", "FALSE")


def steady(part: Part, slot: Slot) -> str:
    """The condition that a value, or each cell of a column, is as recorded."""
    if not slot.steady:
        size = max((abs(c) for c in slot.recorded if isinstance(c, float)), default=0.0)
        size = 0.0 if slot.role == "input" else size or 1.0
        tests = [_as_recorded(slot.at(row), c, size) for row, c in enumerate(slot.recorded)]
        if slot.table and tests:
            cells = [Formula(when(test, "0", "1")) for test in tests]
            differs = part.model.new(
                table=slot.table,
                role="helper",
                label=slot.name,
                cells=cells,
                recorded=[0.0] * len(cells),
            )
            part.model.comparisons.append(differs)
            tests = [f"SUM({differs.range})=0"]
        slot.steady = every(tests)
    return slot.steady


def unchanged(part: Part, names: Iterable[str]) -> str:
    tests: list[str] = []
    for name in names:
        # An empty column shows no change of its own when its table gains rows.
        for slot in filter(None, map(part.slot, dict.fromkeys((name.partition(".")[0], name)))):
            tests = [part.fit(every(tests))] if len(tests) > 8 else tests
            tests.append(steady(part, slot))
    return part.fit(every(tests))


def flag(part: Part, key: str, label: str, condition: str, statement: str = "") -> str:
    """A row that says whether the condition still holds; returns the test of that row."""
    good, bad = part.model.said("xlsx_unchanged"), part.model.said("xlsx_recalculate")
    slot = part.known[key] = part.add(
        role="verdict",
        label=label,
        statement=statement,
        formula=f"IFERROR({when(condition, good, bad)},{bad})",
        recorded=[part.words("xlsx_unchanged")],
    )
    slot.steady = f"{slot.cell}={good}"
    return slot.steady


def solver_holds(part: Part, step: Step) -> str:
    key = f"solver {step.name}"
    if known := part.known.get(key):
        return known.steady
    # What `applies` reads is among what the step depends on.
    names = (*step.depends, *part.section.latent.watched.get(step.name, ()))
    read = ", ".join(part.symbol(name) for name in names if name not in part.section.tables)
    label = part.words("xlsx_arguments", step=part.words.text(step.label) or step.name)
    return flag(part, key, label, unchanged(part, names), read)


def rows_hold(part: Part, name: str) -> str:
    """The condition that a drawn table still has the rows of the Record."""
    table = part.section.tables[name]
    if not table.where:
        return "TRUE"
    if known := part.known.get(f"rows {name}"):
        return known.steady
    title, picked = part.words.text(table.label) or name, set(table.picked)
    logic = Logic(part, table.source, "0", "0")
    chosen = part.add(
        table=table.source,
        role="helper",
        label=part.words("xlsx_picked", table=title),
        statement=part.condition(table.where),
        formula=logic.branch(table.where, "1", "0"),
        recorded=[float(row in picked) for row in range(part.size(table.source))],
    )
    label = part.words("xlsx_rows", table=title)
    return flag(part, f"rows {name}", label, steady(part, chosen), chosen.statement)


def in_gap(part: Part, item: Item) -> str:
    """What the book does not check stays so here, since the workbook cannot tell when that ends."""
    if not (rows := {row for gap in item.gaps for row in gap.rows}):
        return literal(bool(item.gaps))
    cells = [float(row in rows) for row in range(part.size(item.table))]
    label = part.words("unchecked")
    marks = part.add(table=item.table, role="helper", label=label, cells=cells, recorded=cells)
    return f"{marks.cell}=1"


def held(condition: str, value: Cell) -> Formula:
    return Formula(when(condition, literal(ABSENT if value is None else value)))
