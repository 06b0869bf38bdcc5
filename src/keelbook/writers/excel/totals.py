"""Functions of a whole column: totals, extremes, and a row's neighbours."""

from __future__ import annotations

from keelbook.expressions.nodes import RUNNING, shape
from keelbook.expressions.numeric import CANCELLED
from keelbook.expressions.parse import parse_expression
from keelbook.record.precise.sheet import Sheet
from keelbook.writers.excel.logic import NOTHING, Logic, lapses
from keelbook.writers.excel.part import Part
from keelbook.writers.excel.slots import ABSENT, UNKNOWN, Formula, Slot, literal, when


def column_function(part: Part, key: str) -> Slot | None:
    _, function, arguments = shape(parse_expression(key))
    names = [argument.name for argument in arguments]
    table, logic = names[0].partition(".")[0], Logic.of(part)
    if function == "previous" and names[0] in part.section.latent.carried:
        return _carried(part, key, names[0])
    if (found := logic.found([table, *names])) is None:
        return None
    rows, *columns = found
    if rows.constant == NOTHING:
        return None
    column, counted = columns[0], function in ("count", "row_number")
    phrase = part.words(f"of_{function}", of=part.words.running(part.names.label(names[-1])))
    fields = {
        "name": key,
        "label": f"{column.label}, {phrase}" if column.label else phrase[:1].upper() + phrase[1:],
        "symbol": part.stated(key),
        "unit": "" if counted else column.unit,
        "text": column.text and not counted,
        "decimals": 0 if counted else None,
    }
    if gone := [slot for slot in found if slot.valueless]:
        return _of_nothing(part, function, rows, gone[0], fields)
    own = table if function in RUNNING else ""
    sheet = Sheet(part.section)
    values = [sheet.derived(key, row).value for row in sheet.rows(own)]
    recorded = [ABSENT if v is None else v if isinstance(v, str) else float(v) for v in values]
    if any(part.words("xlsx_undefined") in each.recorded for each in columns):
        recorded = [part.words("xlsx_undefined")] * len(recorded)
    if own:
        cells = [
            Formula(
                _checked(
                    part, columns, _running(function, column, row), sums=function == "running_sum"
                )
            )
            for row in range(part.size(table))
        ]
        marks = {"absent": function in ("previous", "next"), "undefined": column.undefined}
        return part.add(
            table=table, role="helper", cells=cells, recorded=recorded, **marks, **fields
        )
    if column.recorded:
        formula = _checked(part, columns, _total(part, function, columns, key), sums=True)
    else:
        formula = when(rows.steady, literal(recorded[0]))
    return part.add(formula=formula, recorded=recorded, **lapses(part, formula), **fields)


def _carried(part: Part, key: str, name: str) -> Slot:
    """The column that it reads is made later, and `tie_carried` then fills in its cells."""
    known, cells = part.names.described(name), part.cells(name)
    assert known is not None
    return part.add(
        name=key,
        table=name.partition(".")[0],
        role="helper",
        label=part.words("of_previous", of=part.words.running(known.label)),
        symbol=part.stated(key),
        unit=known.unit,
        text=any(isinstance(cell, str) for cell in cells),
        absent=True,
        recorded=[ABSENT if cell is None else cell for cell in (None, *cells)][: len(cells)],
    )


def tie_carried(part: Part) -> None:
    for name in part.section.latent.carried:
        if (slot := part.known.get(f"previous({name})")) and (column := part.slot(name)):
            rows = range(len(slot.recorded))
            slot.cells = [Formula(_running("previous", column, row)) for row in rows]


def _of_nothing(
    part: Part, function: str, rows: Slot, gone: Slot, fields: dict[str, object]
) -> Slot:
    """An optional column that is left out has no cells to add; one that does not apply, no sum."""
    if gone.constant and function in ("sum", "running_sum", "count"):
        return part.add(formula=when(rows.steady, "0"), recorded=[0.0], **fields)
    marks = {"absent": True, "undefined": True, "valueless": True}
    formula = when(f"ISTEXT({gone.cell})", gone.cell)
    return part.add(role="helper", formula=formula, recorded=gone.recorded, **marks, **fields)


def _checked(part: Part, columns: list[Slot], formula: str, *, sums: bool) -> str:
    """SUM and its like pass over text and blanks, whether or not they are meant."""
    mark = part.model.said("xlsx_undefined")
    for column in columns:
        cells, size = column.range, len(column.recorded)
        if column.role == "input" and not column.text and sums:
            blanks = f"+COUNTIF({cells},{NOTHING})" * column.absent
            whole = f"COUNTA({cells})" if None in column.recorded else size
            formula = when(f"COUNT({cells}){blanks}={whole}", formula)
        if column.undefined:
            formula = when(f"COUNTIF({cells},{mark})>0", mark, formula)
    return formula


def _total(part: Part, function: str, columns: list[Slot], key: str) -> str:
    cells, measured = columns[0].range, columns[-1].range
    # Unlike COUNT, this lets an error in the column through.
    filled = f'({measured}<>"")*({measured}<>{NOTHING})'
    count = f"SUMPRODUCT({filled})"
    if function == "count":
        return count
    if function == "sum":
        total = f"SUM({cells})"
        noise = f'ABS({total})<{literal(CANCELLED)}*({total}-2*SUMIF({cells},"<0"))'
        cancels = any(key in c.require for c in part.section.checks if c.require.endswith(" 0"))
        return when(noise, "0", total) if cancels else total
    place = f"(ROW({cells})-ROW({columns[0].at(0)})+1)"
    if function in ("mean", "min", "max"):
        formula = f"{'AVERAGE' if function == 'mean' else function.upper()}({cells})"
    else:
        size = len(columns[0].recorded) + 1
        row = {
            "first": f"{size}-SUMPRODUCT(MAX({filled}*({size}-{place})))",
            "last": f"SUMPRODUCT(MAX({filled}*{place}))",
        }.get(function, f"MATCH({function[3:].upper()}({measured}),{measured},0)")
        formula = _read(columns[0], f"INDEX({cells},{row})")
    sparse = columns[-1].absent or None in columns[-1].recorded
    return when(f"{count}>0", formula, NOTHING) if sparse else formula


def _read(column: Slot, cell: str) -> str:
    """A blank would be read as 0."""
    if column.role != "input" and not column.absent:
        return cell
    blank = NOTHING if column.absent or None in column.recorded else UNKNOWN
    sound = f'{cell}<>""' if column.text else f"ISNUMBER({cell})"
    return when(sound, cell, when(f'OR({cell}="",{cell}={NOTHING})', blank))


def _running(function: str, column: Slot, row: int) -> str:
    if function == "row_number":
        return str(row + 1)
    if function == "running_sum":
        return f"SUM({column.upto(row)})"
    other = row + (1 if function == "next" else -1)
    return _read(column, column.at(other)) if 0 <= other < len(column.recorded) else NOTHING
