"""A Record to the slots of its workbook."""

from __future__ import annotations

from keelbook.document.names import Names
from keelbook.document.numbering import Pages
from keelbook.document.wording import Wording
from keelbook.record.model import Check, Declaration, Record, Skipped, Step
from keelbook.writers.excel import checks, steps, transfers
from keelbook.writers.excel.logic import NOTHING, Logic
from keelbook.writers.excel.part import Model, Part
from keelbook.writers.excel.slots import ABSENT, TOKEN, Formula, Slot, literal, when
from keelbook.writers.excel.totals import column_function, tie_carried
from keelbook.writers.excel.validity import count_invalid


def compile_record(record: Record, words: Wording) -> Model:
    pages = Pages(record, words)
    model = Model(pages, _make)
    model.sections += [
        Part(model, Names(pages, section, str(index)))
        for index, section in enumerate(record.sections)
        if section.method
    ]
    for part in model.sections:
        _fill(part)
    for slot in model.common:
        typed = Logic.of(model.sections[0]).guarded([slot], model.said("xlsx_valid"))
        formula = f"IFERROR({typed},{model.said('xlsx_invalid')})"
        slot.validity = model.new(role="verdict", formula=formula, recorded=[words("xlsx_valid")])
    faults = [_close(part)[0].cell for part in model.sections]
    faults += [
        f"({s.validity.cell}<>{model.said('xlsx_valid')})" for s in model.common if s.validity
    ]
    count = checks.total(model.sections[0], faults) if model.sections else "0"
    model.validity.formula = when(
        f"{count}=0", model.said("xlsx_valid"), model.said("xlsx_invalid")
    )
    _drop_unread_pieces(model)
    return model


def _drop_unread_pieces(model: Model) -> None:
    read: set[int] = set()
    # A piece reads only pieces that were made before it.
    for slot in sorted(model.slots, key=lambda slot: (slot.role == "piece", -slot.id)):
        if slot.role != "piece" or slot.id in read:
            texts = [slot.formula, *(c.text for c in slot.cells if isinstance(c, Formula))]
            read.update(int(token[0]) for token in TOKEN.findall("".join(texts)))
    for part in (part for top in model.sections for part in top.walk()):
        for slots in (part.pieces, *part.columns.values()):
            slots[:] = [slot for slot in slots if slot.role != "piece" or slot.id in read]


def _fill(part: Part) -> None:
    """In the order of the book, in which each step follows those that it needs."""
    section = part.section
    columns = [f"{name}.{short}" for name, t in section.tables.items() for short in t.columns]
    for name in (*section.values, *columns):
        known = part.names.described(name)
        if known and known.origin != "computed":
            part.slot(name)
    for item in section.items():
        if table := section.tables.get(item.table):
            for short in (short for short, column in table.columns.items() if column.source):
                part.slot(f"{item.table}.{short}")
        if isinstance(item, Step):
            for child in transfers.runs(part, item) if item.use else ():
                _fill(child)
            for name in item.gives:
                part.slot(name)
        elif isinstance(item, Check):
            checks.add_check(part, item)
        elif isinstance(item, Declaration):
            checks.add_declaration(part, item)
    for name in (*section.values, *columns):
        part.slot(name)
    tie_carried(part)
    for entry in section.latent.skipped:
        if not entry.gives:
            steps.skipped(part, entry, entry.name)
        for name in entry.gives:
            part.slot(name)


def _close(part: Part) -> tuple[Slot, Slot]:
    """The count of its values that are not valid, and its verdict; both with its used methods'."""
    children = [child for runs in part.children.values() for child in runs]
    closed = [_close(child) for child in children]
    terms = [*count_invalid(part), *(invalid.cell for invalid, _ in closed)]
    invalid = part.add(
        part.closing,
        role="helper",
        label=part.words("xlsx_invalid_count"),
        formula=f"IFERROR({when(part.active, checks.total(part, terms), '0')},0)",
        recorded=[0.0],
        decimals=0,
    )
    verdicts = [(child, verdict) for child, (_, verdict) in zip(children, closed, strict=True)]
    return invalid, checks.add_verdict(part, verdicts)


def _make(part: Part, name: str) -> Slot | None:
    if "(" in name:
        return column_function(part, name)
    if name in part.section.tables:
        return _table(part, name)
    known = part.names.described(name)
    if known and known.origin in ("passed", "linked"):
        return (transfers.passed if known.origin == "passed" else transfers.linked)(
            part, name, known
        )
    slot, offer = _own(part, name), transfers.offered(part, name)
    if offer is None:
        return slot
    source, cell, undefined = offer
    blank = f'OR({cell}="",{cell}={NOTHING})'
    if slot is None or slot.constant:
        fields = {"label": part.words("xlsx_not_given"), "strict": source.strict}
        return steps.without_value(part, name, when(blank, NOTHING, cell), undefined, **fields)
    # Once the using method has a value to pass, the default or the step here no longer holds.
    own = slot.cells[0] if slot.cells else Formula(slot.formula)
    value = own.text if isinstance(own, Formula) else literal(own)
    slot.formula, slot.cells = when(blank, value), ()
    slot.role = "formula" if slot.role == "input" else slot.role
    slot.steady = ""
    return slot


def _own(part: Part, name: str) -> Slot | None:
    known, maker = part.names.described(name), part.makers.get(name)
    if known and known.origin != "computed":
        return transfers.typed(part, name, known)
    if known and known.source:
        return transfers.drawn(part, name, known)
    if isinstance(maker, Skipped):
        return steps.skipped(part, maker, name)
    if maker and maker.use:
        return transfers.taken(part, maker, name)
    if maker:
        return steps.solved(part, maker, name) if maker.solution else steps.computed(part, maker)
    table, _, column = name.rpartition(".")
    if table and table not in part.section.tables:
        return part.slot(table)
    if (held := part.section.tables.get(table)) and held.origin == "computed" and held.source:
        original = part.slot(f"{held.source}.{column}")
        if original and original.valueless:
            return original
    if name in part.section.latent.not_given:
        return part.model.new(
            name=name,
            constant=NOTHING,
            recorded=[ABSENT],
            absent=True,
            strict=True,
            valueless=True,
        )
    return None


def _table(part: Part, name: str) -> Slot:
    """A table as a whole: it is there for as long as it has the rows of the Record."""
    holds, size = transfers.table_holds(part, name), float(part.size(name))
    table = part.section.tables[name]
    if holds == "TRUE":
        return part.model.new(name=name, constant=literal(size), recorded=[size], steady=holds)
    return part.add(
        name=name,
        role="helper",
        label=part.words("xlsx_size", table=part.words.text(table.label) or name),
        formula=when(holds, literal(size)),
        recorded=[size],
        decimals=0,
        steady=holds,
    )
