"""The runs of a method that is used for each row, where not all of them are worked in full."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from keelbook.base.language import Text
from keelbook.document.blocks import Block, Inline, Target
from keelbook.document.names import Names
from keelbook.document.origins import first_found
from keelbook.document.parts import tables
from keelbook.document.parts.checks import check_title, margin_of
from keelbook.document.parts.columns import BLANK, Printed, printed_column
from keelbook.document.parts.criteria import has_matrix
from keelbook.document.roles import outline_key
from keelbook.record.model import Check, Column, Step
from keelbook.record.rows import Cell, Rows


def tabulated_runs(names: Names, step: Step) -> Iterator[Block]:
    """Each run's verdict and, if the step asks for them, the values in which the runs differ."""
    assert step.use is not None
    parts, pages, words = names.parts(step), names.pages, names.words
    path = f"{names.path}/{step.name}/rows"
    data = names.section.tables[step.table]
    naming = names.name_column(step.table)
    columns = {naming: data.columns[naming]} if naming else {}
    cells: dict[str, Sequence[Cell]] = {short: data.rows.columns[short] for short in columns}
    by_row = {part.section.row: part for part in parts}
    rows = [by_row.get(row) for row in range(len(data.rows))]
    for part in parts if step.use.show == "table" else ():
        compared = () if pages.full else part.section.outline.compared
        steps = (s for s in part.section.steps if not part.is_plumbing(outline_key(s)))
        for name in compared or (name for each in steps for name in each.gives):
            if (value := part.section.values.get(name)) and name not in columns:
                found = [row and row.section.values.get(name) for row in rows]
                own_cells = [each.value if each else None for each in found]
                # What is the same in every row stands in the worked one.
                if len(set(own_cells)) == 1 and name not in (*compared, *step.use.results.values()):
                    continue
                cells[name] = own_cells
                choices = {k: v for each in found if each for k, v in each.choices.items()}
                columns[name] = Column(
                    unit=value.unit,
                    label=value.label,
                    symbol=value.symbol,
                    origin="computed",
                    choices=choices,
                )
    table = replace(data, columns=columns, rows=Rows(cells or {"": [None] * len(rows)}), across="")
    own = Names(pages, replace(names.section, tables={step.table: table}, steps=()), path)
    shown = names.shown_parts(step)
    for name in columns:
        first, found_as = first_found(shown[0], name)
        pages.aliases[own.key(f"{step.table}.{name}")] = first.key(found_as)
    failing = [row for row, part in enumerate(rows) if part and part.section.verdict == "fail"]
    printed = [printed_column(own, f"{step.table}.{name}") for name in columns]
    if any(part.section.outcome != "none" for part in parts) and not has_matrix(names, step):
        printed += _verdicts(names, [rows[row] for row in own.printed_rows(step.table)])
    for part in parts:
        pages.targets.setdefault(part.path, pages.here)
    if len(printed) > bool(naming):
        caption = (
            f"{words.text(data.label) or words.text(step.label)}: {words('checks').lower()}",
        )
        caption = (words.text(step.label),) if step.use.show == "table" else caption
        yield from pages.opened()
        pages.targets[path] = pages.here
        blocks = tables.table_blocks(own, step.table, printed, caption, failing=failing)
        target = Target(blocks[-1].anchor, words("ref_table", number=blocks[-1].number))
        for part in parts:
            pages.targets[part.path] = target
        for name in step.gives if step.use.show == "table" else ():
            pages.targets.setdefault(f"{names.key(name)} table", target)
        yield from blocks


def _verdicts(names: Names, rows: Sequence[Names | None]) -> list[Printed]:
    words = names.words
    titles: list[Inline] = []
    margins: list[Inline] = []
    marks: list[Inline] = []
    for part in rows:
        check: Check | None = part.section.governing() if part else None
        titles.append((check_title(names, check),) if check else BLANK)
        margins.append((margin_of(names, check) if check else ()) or BLANK)
        marks.append((names.pages.mark(part.section.outcome, of_several=True),) if part else BLANK)
    # A check that governs in every row is named once, over its margins.
    same = len(set(titles)) == 1 and BLANK not in (*titles, *margins)
    named = f" ({words.running(Text(str(titles[0][0])))})" if same else ""
    return [
        *[Printed((words("governing_check"),), titles, "l")] * (not same),
        Printed((words("margin") + named,), margins, "w" if same else "r"),
        Printed((words("verdict"),), marks, "l"),
    ]
