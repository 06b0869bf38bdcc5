"""Whether the inputs are such as Keelbook would accept. If not, no check gives a verdict."""

from __future__ import annotations

from keelbook.expressions.nodes import Given, atoms, operands
from keelbook.expressions.parse import parse_condition
from keelbook.writers.excel.logic import NOTHING, Logic
from keelbook.writers.excel.part import Part
from keelbook.writers.excel.slots import ABSENT, Slot, call, span, when


def _table_of(text: str) -> str:
    """The table whose cells a range compares, if it compares more than their totals."""
    for atom in atoms(parse_condition(text)):
        for side in () if isinstance(atom, Given) else (atom.left, atom.right):
            for node in operands(side):
                if node.is_Symbol and "." in node.name:
                    return str(node.name.partition(".")[0])
    return ""


def _mistyped(part: Part, slot: Slot) -> str:
    cell, optional = slot.cell, None in slot.recorded or ABSENT in slot.recorded
    if slot.text and not (slot.options or slot.is_date):
        return "FALSE"
    sound = Logic.of(part).is_word(slot) if slot.text else f"ISNUMBER({cell})"
    blank = [f"{cell}={NOTHING}" if slot.absent else f'{cell}=""'] * optional
    return f"NOT({call('OR', [sound, *blank])})"


def _faults(part: Part, name: str, slot: Slot) -> list[tuple[str, str]]:
    """Each condition under which a name's value is refused, with the table whose rows it tests."""
    latent, table = part.section.latent, name.rpartition(".")[0]
    own = slot in (part.columns.get(table, ()) if table else (*part.inputs, *part.steps))
    typed = slot.role == "input" or slot.options
    found = [(table, _mistyped(part, slot))] if own and typed else []
    if name in latent.integers and part.makers.get(name) is None:
        found.append((table, f"N({slot.cell})<>INT(N({slot.cell}))"))
    if text := latent.ranges.get(name):
        table = table or _table_of(text)
        if not table or table in part.section.tables:
            found.append(
                (table, Logic(part, table, "FALSE", "FALSE").branch(text, "FALSE", "TRUE"))
            )
    # An error is another cell's fault, and is counted there.
    return [(table, f"IFERROR({test},FALSE)") for table, test in found if test != "FALSE"]


def _status(part: Part, faults: list[str]) -> str:
    return when(call("OR", faults), part.model.said("xlsx_invalid"), part.model.said("xlsx_valid"))


def count_invalid(part: Part) -> list[str]:
    """Adds the cells that test the part's values, and returns the terms that count the faults."""
    section, valid = part.section, part.words("xlsx_valid")
    names = [*section.values, *(f"{n}.{c}" for n, t in section.tables.items() for c in t.columns)]
    names += [entry.name for entry in section.latent.skipped if entry.cases and not entry.table]
    by_table: dict[str, list[str]] = {}
    for name in names:
        if (slot := part.slot(name)) is None:
            continue
        single: list[str] = []
        for table, fault in _faults(part, name, slot):
            faults = by_table.setdefault(table, []) if table else single
            faults[:] = (
                [part.fit(call("OR", [*faults, fault]), table)]
                if len(faults) > 8
                else [*faults, fault]
            )
        if single:
            slot.validity = part.model.new(
                role="verdict", formula=_status(part, single), recorded=[valid]
            )
        if name in section.latent.ranges and slot.name == name and slot.role == "input":
            slot.statement = (
                f"{slot.statement}\n{part.condition(section.latent.ranges[name])}".strip()
            )
    homes = [[s.validity for s in home if s.validity] for home in (part.inputs, part.steps)]
    blocks = [span(home) for home in homes if home]
    for table, faults in by_table.items():
        if size := part.size(table):
            label, formula = part.words("xlsx_validity"), _status(part, faults)
            column = part.add(
                table=table, role="verdict", label=label, formula=formula, recorded=[valid] * size
            )
            blocks.append(column.range)
    return [f"COUNTIF({block},{part.model.said('xlsx_invalid')})" for block in blocks]
