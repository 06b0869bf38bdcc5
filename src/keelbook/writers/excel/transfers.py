"""Values and tables that are typed in, or come from another table, section or method."""

from __future__ import annotations

from collections.abc import Sequence

from keelbook.expressions.nodes import shape
from keelbook.expressions.parse import parse_expression
from keelbook.record.model import Described, Step, Table
from keelbook.record.rows import Cell
from keelbook.writers.excel.logic import NOTHING, Logic, lapses
from keelbook.writers.excel.part import Part
from keelbook.writers.excel.slots import (
    ABSENT,
    UNKNOWN,
    Formula,
    Slot,
    converted,
    every,
    literal,
    when,
)
from keelbook.writers.excel.steps import applying, without_value
from keelbook.writers.excel.watching import flag, rows_hold, solver_holds, unchanged

_LONGEST_COPY = 30
"""A longer table that is only read is not copied: formulas read it where it stands."""


def typed(part: Part, name: str, known: Described) -> Slot:
    """An input, a default, a given value, or an entry of the rule's own table."""
    cells, role = part.cells(name), known.origin
    if role == "rule":
        marked = [ABSENT if cell is None else cell for cell in cells]
        return part.quantity(name, "rule", cells=marked, absent=None in cells)
    if first := _same_input(part, name):
        return _copy(part, name, first, range(len(cells)), "TRUE", part.words("xlsx_common"))
    lines = [part.words(f"origin_{role}")] if role != "input" else []
    labels = {key: part.words.text(label) for key, label in known.choices.items()}
    options = part.section.latent.options.get(name, ())
    listed = (key if labels.get(key, key) == key else f"{key} ({labels[key]})" for key in options)
    statement = "\n".join(filter(None, (*lines, ", ".join(listed))))
    if role == "given" and None in cells:
        # A computed column may have rows to which it does not apply, and so may a given one.
        marked = [ABSENT if cell is None else cell for cell in cells]
        return part.quantity(
            name, "input", cells=marked, recorded=marked, absent=True, statement=statement
        )
    slot = part.quantity(name, "input", cells=cells, strict=True, statement=statement)
    if not slot.table and _is_common(part, name):
        part.model.common.append(part.inputs.pop())
        return _copy(part, name, slot, [0], "TRUE", part.words("xlsx_common"))
    return slot


def _is_common(part: Part, name: str) -> bool:
    sharing = [each for each in part.model.sections if name in each.section.latent.shared]
    return part in sharing and len(sharing) > 1


def _same_input(part: Part, name: str) -> Slot | None:
    """The cells in which an earlier section already has what the case gives only once."""
    table, _, column = name.rpartition(".")
    if not table:
        common = (slot for slot in part.model.common if slot.name == name)
        return next(common, None) if _is_common(part, name) else None
    ours = part.section.tables[table]
    for other in () if part.parent else part.model.sections[: part.model.sections.index(part)]:
        for title, theirs in other.section.tables.items():
            shared = title == table and _is_common(part, table) and _is_common(other, table)
            if (shared or (ours.file and ours.file == theirs.file)) and _alike(
                ours, theirs, column
            ):
                return other.slot(f"{title}.{column}")
    return None


def _alike(ours: Table, theirs: Table, column: str) -> bool:
    def given(table: Table) -> set[str]:
        return {short for short, each in table.columns.items() if each.origin in ("input", "given")}

    both = {c for c in given(ours) & given(theirs) if ours.units[c] == theirs.units[c]}
    return column in both and all(ours.rows.columns[c] == theirs.rows.columns[c] for c in both)


def _received(source: Slot, row: int, unit: str, recorded: Cell, *, optional: bool) -> str:
    """``recorded`` differs from the source where a default fills a blank, or a label is read."""
    cell, was = source.at(row), source.recorded[row if source.table else 0]
    blank = f'OR({cell}="",{cell}={NOTHING})'
    if isinstance(recorded, str) and was not in (None, ABSENT, recorded):
        return when(f"EXACT({cell},{literal(was)})", literal(recorded))
    text = source.text or isinstance(recorded, str)
    value = cell if text else converted(cell, source.unit, unit)
    if was in (None, ABSENT):
        filled = value if text else when(f"ISNUMBER({cell})", value)
        return when(blank, NOTHING if recorded is None else literal(recorded), filled)
    if not (source.role == "input" or source.absent or source.undefined):
        return value
    otherwise = when(blank, NOTHING) if optional else UNKNOWN
    return when(blank, otherwise, value) if text else when(f"ISNUMBER({cell})", value, otherwise)


def _copy(
    part: Part, name: str, source: Slot | None, rows: Sequence[int], holds: str, statement: str
) -> Slot:
    known, cells = part.names.described(name), part.cells(name)
    assert known is not None
    table = name.rpartition(".")[0]
    if source is None or source.valueless:
        stays = when(f"ISTEXT({source.cell})", "TRUE") if source else UNKNOWN
        content = [Formula(when(stays, literal(ABSENT if c is None else c))) for c in cells]
        return part.quantity(name, cells=content, statement=statement, absent=None in cells)
    worked_on = any(item.table == table for item in part.section.items())
    whole = table and holds == "TRUE" and len(rows) == len(source.recorded) > _LONGEST_COPY
    if whole and not worked_on and source.unit == known.unit and tuple(source.recorded) == cells:
        options = part.section.latent.options.get(name, ())
        if not source.absent and options == source.options:
            return source
    content = [
        Formula(when(holds, _received(source, row, known.unit, cell, optional=None in cells)))
        for row, cell in zip(rows, cells, strict=True)
    ]
    absent = None in cells
    return part.quantity(name, cells=content, statement=statement, absent=absent, strict=True)


def _link(part: Part, link: str) -> tuple[Part, str]:
    """The earlier section that a link names, and the name there."""
    others = [each for each in part.model.sections if link.startswith(f"{each.section.id}.")]
    other = max(others, key=lambda each: len(each.section.id))
    return other, link.removeprefix(f"{other.section.id}.")


def linked(part: Part, name: str, known: Described) -> Slot:
    other, theirs = _link(part, known.source)
    statement = part.words("xlsx_from", name=other.symbol(theirs), place=other.names.title)
    return _copy(part, name, other.slot(theirs), range(len(part.cells(name))), "TRUE", statement)


def _matches_hold(part: Part, table: Table) -> str:
    assert part.parent and part.names.step
    picks = table.picked or len(table.rows) != part.parent.size(table.source)
    watched = part.parent.section.latent.watched.get(part.names.step.name, ())
    key = f"matches {part.names.step.name}"
    if not picks:
        return "TRUE"
    if known := part.parent.known.get(key):
        return known.steady
    label = part.words("xlsx_rows", table=part.words.text(table.label) or table.source)
    return flag(part.parent, key, label, unchanged(part.parent, watched))


def passed(part: Part, name: str, known: Described) -> Slot:
    assert part.parent
    node, table = parse_expression(known.source), part.section.tables.get(name.rpartition(".")[0])
    if not node.is_Symbol:
        statement = part.words("xlsx_constant")
        return part.quantity(name, "rule", cells=part.cells(name), statement=statement)
    source, place = part.parent.slot(known.source), part.parent.names.title
    statement = part.words("xlsx_from", name=part.parent.symbol(known.source), place=place)
    if table is None:
        return _copy(part, name, source, [part.section.row or 0], "TRUE", statement)
    rows = table.picked or range(len(table.rows))
    return _copy(part, name, source, rows, _matches_hold(part, table), statement)


def offered(part: Part, name: str) -> tuple[Slot, str, bool] | None:
    """The slot and the cell that would be passed for a name, if the Record has that cell blank.

    Also whether it is blank for want of a result.
    """
    step = part.names.step
    text = step.use.arguments.get(name) if step and step.use else None
    if not (part.parent and text and shape(parse_expression(text))[0] == "name"):
        return None
    source = part.parent.slot(text)
    if source is None or source.constant:
        return None
    was = source.recorded[(part.section.row or 0) if source.table else 0]
    undefined = was == part.words("xlsx_undefined")
    blank = undefined or was in (None, ABSENT)
    return (source, source.at(part.section.row), undefined) if blank else None


def drawn(part: Part, name: str, known: Described) -> Slot:
    table = name.rpartition(".")[0]
    source, rows = part.slot(known.source), part.section.tables[table].picked
    holds = rows_hold(part, table)
    if source is None or source.valueless or source.role == "input":
        return _copy(part, name, source, rows, holds, "")
    return part.quantity(
        name,
        cells=[Formula(when(holds, source.at(row))) for row in rows],
        recorded=[source.recorded[row] for row in rows],
        **{key: getattr(source, key) for key in ("absent", "undefined", "strict", "text")},
    )


def runs(part: Part, step: Step) -> list[Part]:
    """The parts of a step that uses another method."""
    if step.name not in part.children:
        used = applies(part, step)
        part.children[step.name] = [
            Part(
                part.model,
                names,
                part,
                every([part.active, f"{used.at(names.section.row)}=1" if used else "TRUE"]),
            )
            for names in part.names.parts(step)
        ]
    return part.children[step.name]


def applies(part: Part, step: Step) -> Slot | None:
    """1 in each row for which the method is used. An error where the Record holds no such run."""
    key = f"applies {step.name}"
    if step.applies and step.use and key not in part.known:
        made = {section.row or 0 for section in step.use.sections}
        recorded = [float(row in made) for row in range(part.size(step.table))]
        logic = Logic(part, step.table, "0", "0" if step.table else UNKNOWN)
        forms = [logic.branch(step.applies, then, "0") for then in (UNKNOWN, "1")]
        part.known[key] = part.add(
            table=step.table,
            role="helper",
            label=part.words("xlsx_used", step=part.words.text(step.label) or step.name),
            statement=applying(part, step.applies)[0],
            cells=[Formula(forms[int(each)]) for each in recorded],
            recorded=recorded,
            decimals=0,
        )
    return part.known.get(key)


def taken(part: Part, step: Step, name: str) -> Slot:
    assert step.use is not None
    children, used = runs(part, step), applies(part, step)
    theirs, known = step.use.results[name], part.names.described(name)
    title = part.words.text(step.label) or step.use.method
    symbol = children[0].symbol(theirs) if children else theirs
    statement = part.words("xlsx_from", name=symbol, place=title)
    sources = {child.section.row or 0: child.slot(theirs) for child in children}
    if known is None:
        source = sources.get(0)
        undefined = bool(source and source.recorded[0] == part.words("xlsx_undefined"))
        formula = source.cell if source else UNKNOWN
        return without_value(part, name, formula, undefined, label=title, statement=statement)
    lacking = Logic.of(part, step.table).lacking(step.depends)
    content, recorded = [], []
    for row, cell in enumerate(part.cells(name)):
        run, within = (row, None) if step.table else (0, row)
        source, formula = sources.get(run), UNKNOWN
        was = source.recorded[within or 0] if source else None
        recorded.append(cell if cell is not None else was or ABSENT)
        if source:
            formula = _taken_cell(part, source, source.at(within), known.unit, lacking)
        gone = UNKNOWN if "." in name and not step.table else lacking
        content.append(Formula(when(f"{used.at(run)}=1", formula, gone) if used else formula))
    marks = lapses(part, ",".join(each.text for each in content))
    for mark in marks:
        marks[mark] |= any(getattr(source, mark, False) for source in sources.values())
    return part.quantity(name, cells=content, recorded=recorded, statement=statement, **marks)


def _taken_cell(part: Part, source: Slot, cell: str, unit: str, lacking: str) -> str:
    value = cell if source.text or source.valueless else converted(cell, source.unit, unit)
    if source.role == "input":
        blank = when(f'{cell}=""', NOTHING) if None in source.recorded else UNKNOWN
        return when(f'{cell}<>""' if source.text else f"ISNUMBER({cell})", value, blank)
    if source.absent and lacking != NOTHING:
        value = when(f"{cell}={NOTHING}", lacking, value)
    if value != cell and source.undefined:
        value = when(f"{cell}={part.model.said('xlsx_undefined')}", cell, value)
    return (
        when(f"{cell}={NOTHING}", cell, value)
        if value != cell and source.absent and lacking == NOTHING
        else value
    )


def table_holds(part: Part, name: str) -> str:
    """The condition that a table still has the rows of the Record."""
    table, maker = part.section.tables[name], part.makers.get(name)
    if table.origin == "linked":
        return table_holds(*_link(part, table.source))
    if table.origin == "passed" and part.parent:
        return every([table_holds(part.parent, table.source), _matches_hold(part, table)])
    if table.origin != "computed":
        return "TRUE"
    if table.source:
        return every([table_holds(part, table.source), rows_hold(part, name)])
    assert isinstance(maker, Step)
    if maker.use is None:
        return solver_holds(part, maker)
    (child,) = runs(part, maker)
    return every([child.active, table_holds(child, maker.use.results[name])])
