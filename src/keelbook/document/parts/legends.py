"""What the symbols of a formula mean, and where their values are found."""

from __future__ import annotations

from collections.abc import Iterable

from keelbook.document.blocks import Inline, Paragraph, Ref, Where
from keelbook.document.dangling import RECALLED
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.origins import (
    explain,
    first_found,
    is_near,
    is_picked,
    is_same,
    origin_of,
    origin_of_rows,
    origins_in_selection,
    row_at_origin,
)
from keelbook.document.typeset import atoms
from keelbook.document.typeset.tree import Node, Token, joined
from keelbook.expressions.nodes import Expr, shape
from keelbook.expressions.parse import parse_expression
from keelbook.record.model import Operand


def where_blocks(names: Names, operands: Iterable[Operand | str]) -> list[Where | Paragraph]:
    """The meaning and the origin of each new symbol; the origin alone of one met before."""
    glossary = names.pages.glossary
    entries: list[tuple[Node, Inline]] = []
    recalled: dict[str, tuple[list[Node], Inline]] = {}
    named = {each if isinstance(each, str) else each.name: each for each in operands}
    selected = origins_in_selection(names, (o for o in named.values() if isinstance(o, Operand)))
    for name, operand in named.items():
        node = parse_expression(name)
        if not node.is_Symbol:
            entries.append((names.setter()(node), _of_column(names, operand, node)))
            continue
        term, symbol = names.term(name), names.setter()(node)
        origin = selected.get(name) or origin_of(names, name)
        picked = _renamed(names, name) if is_picked(names, name) else ()
        if term.meaning and origin:
            glossary.terms.setdefault(term, () if picked else origin)
        new = bool(term.meaning or _unit(names, operand)) and not glossary.knows(term)
        if names.on_sheet:
            new = names.pages.first_time("sheet", names.section.method, term)
        if names.pages.legends or new:
            meaning = [_running(names, name), _unit(names, operand), _renamed(names, name), origin]
            entries.append((symbol, listed(meaning)))
        elif origin and not (is_near(names, name) or _is_at_hand(names, name)):
            target = isinstance(origin[0], Ref) and names.pages.targets.get(origin[0].key)
            place = target.anchor if target and not picked else name
            recalled.setdefault(place, ([], listed([picked, origin])))[0].append(symbol)
        explain(names, name)
    entries = [entry for entry in entries if entry[1]]
    brief = [(joined(symbols, Token(", ")), origin) for symbols, origin in recalled.values()]
    if brief and names.pages.style == "gost":
        cited = listed(((symbols, RECALLED, *origin) for symbols, origin in brief), "; ")
        recall = Paragraph((names.words("recalled"), " ", *cited, "."), "note")
        return [Where(tuple(entries)), recall] if entries else [recall]
    for symbols, origin in brief:
        lead = [names.words("found_in")] * (origin[0] != names.words("equal_to"))
        entries.append((symbols, (*lead, *origin)))
    return [Where(tuple(entries))] if entries else []


def _is_at_hand(names: Names, name: str) -> bool:
    """An input that has been cited, or a column of the very table that is being worked."""
    owner, first = first_found(names, name)
    known = owner.described(first)
    if known and known.origin == "computed":
        return owner is names and "." in first
    return known is not None and is_same(names, name)


def _renamed(names: Names, name: str) -> Inline:
    """The symbol under which the reader will find it."""
    owner, first = first_found(names, name)
    theirs = owner.symbol_text(first)
    if theirs == names.symbol_text(name) or names.on_sheet or theirs.startswith('"'):
        return ()
    key, targets = owner.key(first), names.pages.targets
    tabled = "." not in first and key not in targets and f"{key} table" in targets
    if tabled and not is_picked(names, name):
        # A table of values lists it under this symbol.
        return ()
    return (names.words("equal_to"), owner.symbol(first))


def _of_column(names: Names, operand: Operand | str, node: Expr) -> Inline:
    _, function, columns = shape(node)
    label = names.words.running(names.label(columns[0].name))
    phrase = names.words(f"of_{function}", of=names.words.running(names.label(columns[-1].name)))
    row = None if isinstance(operand, str) else operand.row
    if row is not None and function in ("min", "max"):
        row = _among_equals(names, columns[0].name, row)
    at = "" if row is None else row_at_origin(names, columns[0].name, row)
    lead = f"{label}, {phrase}" if label and function not in ("row_number", "count") else phrase
    origin = origin_of_rows(names, columns[0].name)
    return listed([(lead,), _unit(names, operand), origin, (at,) if at else ()])


def _among_equals(names: Names, column: str, row: int) -> int:
    """The row that is followed, if it has the same value: its working is what the link leads to."""
    table, _, short = column.rpartition(".")
    followed = names.followed(table)
    if followed is None:
        return row
    cells = names.section.tables[table].rows.columns[short]
    return followed if cells[followed] == cells[row] else row


def _unit(names: Names, operand: Operand | str) -> Inline:
    """Where numbers are put in bare, the meanings give their units."""
    known = names.described(operand) if isinstance(operand, str) else operand
    if names.pages.style != "gost" or known is None or not known.unit:
        return ()
    return (atoms.unit_alone(known.unit, names.words.language),)


def _running(names: Names, name: str) -> Inline:
    label = names.words.running(names.label(name))
    known = names.described(name)
    given = f" ({names.words('origin_given')})" if known and known.origin == "given" else ""
    return (label + given,) if label else ()
