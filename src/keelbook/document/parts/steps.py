"""Formulas, look-ups and solver steps as blocks."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from keelbook.base.language import Text
from keelbook.document.blocks import (
    Block,
    Display,
    Inline,
    Paragraph,
    StepBlock,
    TableBlock,
    TableRow,
    Target,
    Where,
)
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.parts import substitutions as workings
from keelbook.document.tables.composing import cell_texts, column_header
from keelbook.document.typeset import tree
from keelbook.document.typeset.atoms import quantity
from keelbook.document.typeset.boxes import lay
from keelbook.document.typeset.tree import Node, Token
from keelbook.expressions import digits
from keelbook.expressions.nodes import Comparison, atoms, operands, shape
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.expressions.symbols import default_symbol
from keelbook.expressions.write import to_text
from keelbook.record.model import Case, Item, Lookup, Solution, Step, Worked

_WIDEST_CASES = 33
"""In ems. Wider cases are not listed under a brace; the one that applies is still worked."""
_MOST_CASES = 10


def step_block(names: Names, step: Step) -> StepBlock:
    if step.lookup:
        parts = _lookup(names, step, step.lookup)
    elif step.solution:
        parts = _solution(names, step, step.solution)
    else:
        parts = _formula(names, step)
    numbers = [part.number for part in parts if isinstance(part, Display) and part.number]
    anchor = names.pages.anchor()
    text = "–".join(dict.fromkeys([*numbers[:1], *numbers[-1:]]))
    for name in step.gives:
        names.pages.targets[names.key(name)] = Target(anchor, text or names.words("above"))
    title = names.words.text(step.label)
    parts += note_of(names, step)
    changed = names.changed([step.name, *step.gives, *step.depends])
    return StepBlock(title, names.pages.cite(step.citation), anchor, tuple(parts), changed=changed)


def note_of(names: Names, item: Item) -> list[Paragraph]:
    return [Paragraph(names.words.prose(item.note), "note")] if item.note else []


def _opening(names: Names, step: Step, worked: Worked) -> Inline:
    if worked.row is None:
        return ()
    return (names.words("worked_row", row=names.row_name(step.table, worked.row, numbered=True)),)


def _formula(names: Names, step: Step) -> list[Block]:
    symbol, parts = names.symbol(step.name), list[Block]()
    brace = _cases(names, step.cases)
    if brace:
        parts.append(Display((symbol, brace), names.pages.formula_number()))
    for worked in sorted(step.worked, key=lambda each: each.row or 0):
        parts += workings.reasons(names, worked.facts, _opening(names, step, worked))
        if worked.workings:
            chain = tuple(workings.sides(names, worked.workings[-1], step.name))
            # The terms of a sum have their expression for a symbol, and a choice its title.
            unnamed = ".of_" in step.name or (_is_worded(names, step.name) and len(chain) == 1)
            chain = chain if unnamed else tuple(dict.fromkeys((symbol, *chain)))
            parts.append(Display(chain, "" if brace else names.pages.formula_number()))
        else:
            parts.append(_no_result(names, step.cases[worked.case or 0].no_result))
        citation = step.cases[worked.case or 0].citation
        if citation != step.citation:
            parts.append(Paragraph(names.pages.cite(citation), "note"))
    done = [working for worked in step.worked for working in worked.workings]
    facts = [
        fact for worked in step.worked for fact in worked.facts if not workings.is_worded(fact)
    ]
    used = [
        *(operand for working in done for operand in working.operands),
        *workings.operands_of(facts),
    ]
    compared = [side for fact in facts for side in (fact.left, fact.right)]
    return [*parts, *names.where(used), *workings.unit_notes(names, [*done, *compared], step.name)]


def _no_result(names: Names, reason: Text) -> Paragraph:
    return Paragraph((names.words("undefined", reason=names.words.text(reason)),), "warning")


def _cases(names: Names, cases: Sequence[Case]) -> tree.Cases | None:
    """All the branches under a brace, if numbers alone choose between them."""
    valued = [case for case in cases if case.expr]
    tested = [atom for case in cases if case.when for atom in atoms(parse_condition(case.when))]
    by_numbers = all(
        isinstance(atom, Comparison) and "word" not in (shape(atom.left)[0], shape(atom.right)[0])
        for atom in tested
    )
    chooses = any(shape(parse_expression(case.expr))[0] == "word" for case in valued)
    if chooses or not (by_numbers and 1 < len(valued) <= _MOST_CASES):
        return None
    rows: list[tuple[Node, Node]] = []
    for case in valued:
        when: Node = Token(names.words("otherwise"))
        if case.when:
            when = tree.row(Token(names.words("if") + " "), workings.condition(names, case.when))
        rows.append((names.setter()(parse_expression(case.expr)), when))
    brace = tree.Cases(tuple(rows))
    return brace if lay(brace).width <= _WIDEST_CASES else None


def _lookup(names: Names, step: Step, lookup: Lookup) -> list[Block]:
    (worked,) = step.worked
    words, symbol = names.words, names.symbol(step.name)
    numeric = [key for key in worked.keys if not isinstance(key.value, str)]
    stated = workings.worded(names, worked.keys) + [
        (tree.row(names.symbol(k.name), tree.EQUALS, quantity(k.printed, k.unit, words.language)),)
        for k in numeric
    ]
    table = names.section.tables[lookup.table]
    source = (
        ()
        if table.origin == "rule"
        else names.origin(f"{lookup.table}.{lookup.column}", tabulated=True)
    )
    lead: Inline = (*workings.sentence(names, stated, _opening(names, step, worked)), ".")
    interpolated = worked.workings[-1].expr != "y"
    if interpolated or source:
        where = (" (", *source, ")") if source else ()
        lead += (" ", words("interpolated" if interpolated else "entry"), *where, ":")
    parts: list[Block] = [Paragraph(lead, "lead")]
    if numeric:
        parts.append(_entries(names, lookup, worked))
    if worked.held:
        parts.append(Paragraph((words("held"),), "note"))
    for index, working in enumerate(worked.workings, 1):
        last = index == len(worked.workings)
        chain = workings.sides(
            names, working, step.name, replace(names.setter(), symbol=default_symbol)
        )
        number = names.pages.formula_number() if last else ""
        head = symbol if last else tree.Scripts(tree.Fence(symbol), Token(str(index)))
        parts.append(Display((*[head][_is_worded(names, step.name) :], *chain[1:]), number))
    return [*parts, *names.where(numeric), *workings.unit_notes(names, worked.workings)]


def _entries(names: Names, lookup: Lookup, worked: Worked) -> TableBlock:
    """The entries that bracket the keys, one to a column."""
    table, rows = names.section.tables[lookup.table], []
    for short in (*(key.column for key in lookup.keys), lookup.column):
        name = f"{lookup.table}.{short}"
        cells = [table.rows.columns[short][row] for row in worked.entries]
        rows.append(TableRow((column_header(names, name), *cell_texts(names, name, cells))))
    return TableBlock((), tuple(rows), "l" + "r" * len(worked.entries))


def _solution(names: Names, step: Step, solution: Solution) -> list[Block]:
    words = names.words
    bound = {slot: name for slot, name in solution.arguments.items() if names.described(name)}
    bound |= {slot: name for name, slot in solution.results.items()}
    setter = replace(names.setter(), symbol=lambda slot: names.symbol_text(bound.get(slot, slot)))
    fixed = {
        s: text for s, text in solution.arguments.items() if not parse_expression(text).is_Symbol
    }
    constants = [
        (tree.row(setter(parse_expression(slot)), tree.EQUALS, setter(parse_expression(text))),)
        for slot, text in fixed.items()
        if slot not in re.findall(r"\w+", " ".join(solution.equations))
    ]
    lead: Inline = words.prose(solution.description)
    if solution.function in ("root", "boundary"):
        setter, constants, fixed = names.setter(), [], {}
        low, high, *size = (setter(parse_expression(text)) for text in solution.arguments.values())
        grid = (words("boundary_step"), *size) if size else ()
        lead = (words(f"{solution.function}_from"), low, words("root_to"), high, *grid, ":")
    parts: list[Block] = [Paragraph(lead, "lead")]
    for index, equation in enumerate(solution.equations, 1):
        number = names.pages.formula_number() if index == len(solution.equations) else ""
        # A constant stands in the equation itself, where the solver's name for it would be strange.
        stated = re.sub(r"\w+", lambda m: f"({fixed[m[0]]})" if m[0] in fixed else m[0], equation)
        parts.append(Display((setter.condition(parse_condition(stated), names.word),), number))
    if constants:
        parts.append(Paragraph((words("here"), " ", *listed(constants, "; "), ".")))
    found = [
        (name, names.section.values[name]) for name in step.gives if name in names.section.values
    ]
    for name, value in found:
        result = names.quantity(name, value.value, value.printed, value.unit)
        parts.append(Display((names.symbol(name), result)))
    for fact in (fact for worked in step.worked for fact in worked.facts):
        parts += [
            Paragraph((words(f"{solution.function}_check"),), "lead"),
            Display((workings.fact_node(names, fact),)),
        ]
    if step.undefined:
        parts.append(_no_result(names, step.undefined))
    return [*parts, *_meanings(names, step, solution), *_residuals(names, solution)]


def _meanings(names: Names, step: Step, solution: Solution) -> list[Block]:
    """The single values, and those columns that the equations name. The others' tables follow."""
    stated = {word for text in solution.equations for word in re.findall(r"\w+", text)}
    read = {
        to_text(node): slot in stated or "." not in to_text(node)
        for slot, text in solution.arguments.items()
        for node in operands(parse_expression(text))
    }
    compared = workings.operands_of(fact for worked in step.worked for fact in worked.facts)
    named = [n for n, explained in read.items() if explained and not _is_worded(names, n)]
    where = names.where([*named, *(operand for operand in compared if operand.name != step.name)])
    results = [
        (names.symbol(name), (names.words.running(names.label(name)),))
        for name, slot in solution.results.items()
        if len(step.gives) > 1
        and names.label(name)
        and (slot in stated or "." not in name)
        and not _is_worded(names, name)
    ]
    entries = (*results, *(entry for each in where for entry in each.entries))
    parts: list[Block] = [Where(entries)] if entries else []
    others = {name.partition(".")[0]: name for name, explained in read.items() if not explained}
    if tables := listed(names.origin(name, tabulated=True) for name in others.values()):
        parts.append(Paragraph((names.words("also_reads"), " ", *tables, "."), "note"))
    return parts


def _is_worded(names: Names, name: str) -> bool:
    """A text or a choice has its label for a symbol, which needs no explaining."""
    return names.symbol_text(name).startswith('"')


def _residuals(names: Names, solution: Solution) -> list[Paragraph]:
    words = names.words
    stated: list[Inline] = [
        (
            f"{words.text(residual.label)} ",
            quantity(digits.significant(residual.value, 2), residual.unit, words.language),
            f" ({words('residual_limit')} ",
            quantity(digits.significant(residual.limit, 2), residual.unit, words.language),
            ")",
        )
        for residual in solution.residuals
    ]
    return (
        [Paragraph((words("residuals"), " ", *listed(stated, "; "), "."), "note")] if stated else []
    )
