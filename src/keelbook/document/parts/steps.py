"""A step as a block, and a formula with its numbers put in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from keelbook.document.blocks import Block, Display, Inline, Paragraph, StepBlock, Target
from keelbook.document.names import Names
from keelbook.document.origins import explain
from keelbook.document.parts import substitutions
from keelbook.document.parts.decisions import outcome
from keelbook.document.parts.legends import where_blocks
from keelbook.document.parts.lookups import lookup_parts
from keelbook.document.parts.solutions import solution_parts
from keelbook.document.parts.units import unit_notes
from keelbook.document.roles import is_bare
from keelbook.document.tables.cuts import failing_rows
from keelbook.document.typeset import tree
from keelbook.document.typeset.boxes import lay
from keelbook.document.typeset.tree import Node, Token
from keelbook.expressions.nodes import Comparison, atoms, shape
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.record.model import Case, Fact, Item, Step, Worked

_WIDEST_CASES = 33
"""In ems. Wider cases are not listed under a brace; the one that applies is still worked."""
_MOST_CASES = 10


def step_block(names: Names, step: Step) -> StepBlock:
    if step.lookup:
        parts = lookup_parts(names, step, step.lookup)
    elif step.solution:
        parts = solution_parts(names, step, step.solution)
    else:
        parts = _formula(names, step)
    numbers = [part.number for part in parts if isinstance(part, Display) and part.number]
    anchor = names.pages.anchor()
    text = "–".join(dict.fromkeys([*numbers[:1], *numbers[-1:]]))
    for name in () if names.on_sheet else step.gives:
        if text or "." not in name:
            names.pages.targets[names.key(name)] = Target(anchor, text or names.pages.here.text)
        else:
            names.pages.omitted.add(names.key(name))
    if len(step.gives) == 1 and step.label == names.label(step.gives[0]):
        explain(names, step.gives[0])
    title = names.words.text(step.label)
    parts += note_of(names, step)
    changed = names.changed([step.name, *step.gives, *step.depends])
    return StepBlock(title, names.pages.cite(step.citation), anchor, tuple(parts), changed=changed)


def note_of(names: Names, item: Item) -> list[Paragraph]:
    fresh = item.note and names.pages.first_time(item.note)
    return [Paragraph(names.words.prose(item.note), "note")] if fresh else []


def _is_empty(worked: Worked) -> bool:
    return bool(worked.workings) and is_bare(parse_expression(worked.workings[-1].expr))


def _formula(names: Names, step: Step) -> list[Block]:
    symbol, parts = names.symbol(step.name), list[Block]()
    brace = cases_brace(names, step.cases)
    if brace and not names.on_sheet and names.pages.first_time(symbol, brace):
        parts.append(Display((symbol, brace), substitutions.number(names)))
    numbered = bool(parts)
    shown, aside = list(step.worked), []
    if not (names.pages.full or all(map(_is_empty, shown))):
        # The first is the governing row. A brace shows what the other cases are.
        failing = failing_rows(c for c in names.section.checks if c.table == step.table)
        plain = brace and not _is_empty(shown[0])
        aside = [
            each
            for each in shown[1:]
            if _is_empty(each) or (plain and each.workings and each.row not in failing)
        ]
        shown = [each for each in shown if each not in aside]
    forms: set[Node] = set()
    for worked in shown:
        facts = [f for f in substitutions.grounds(step, worked) if not _is_plumbing_flag(names, f)]
        parts += substitutions.reasons(names, facts, substitutions.opening(names, step, worked))
        if worked.workings:
            chain = substitutions.sides(names, worked.workings[-1], step.name)
            again = chain[0] in forms
            forms.add(chain[0])
            # The terms of a sum have their expression for a symbol, and a choice its title.
            unnamed = ".of_" in step.name or (
                substitutions.is_text(names, step.name) and not chain[1:]
            )
            chain = chain if unnamed else [symbol, *chain[again and len(chain) > 2 :]]
            plain_case = _is_empty(worked) and not all(map(_is_empty, shown))
            number = "" if numbered or again or plain_case else substitutions.number(names)
            parts.append(Display(tuple(dict.fromkeys(chain)), number))
        else:
            case = step.cases[worked.case or 0]
            parts.append(substitutions.no_result(names, case.no_result, unchecked=case.unchecked))
        citation = step.cases[worked.case or 0].citation
        if citation != step.citation and names.pages.first_time(names.key(step.name), citation):
            cited = names.pages.cite(citation)
            stop = "" if cited and str(cited[-1]).endswith(".") else "."
            said = (f"{names.words('clause_title')}: ", *cited, stop)
            parts += [Paragraph(said, "note")] * bool(cited)
    done = [working for worked in shown for working in worked.workings]
    facts = [
        f
        for w in shown
        for f in substitutions.telling(substitutions.grounds(step, w))
        if not substitutions.is_worded(f)
    ]
    used = [
        *(each for working in done for each in working.operands),
        *substitutions.operands_of(facts),
    ]
    compared = [side for fact in facts for side in (fact.left, fact.right)]
    parts += [
        *where_blocks(names, used),
        *unit_notes(names, [*done, *compared], step.name),
    ]
    for worked in () if brace else {each.case: each for each in aside}.values():
        parts.append(_aside(names, step, worked))
    return parts


def _is_plumbing_flag(names: Names, fact: Fact) -> bool:
    return fact.left.value in ("yes", "no") and any(
        names.is_plumbing(f"step {each.name}") for each in fact.left.operands
    )


def _aside(names: Names, step: Step, worked: Worked) -> Paragraph:
    """A case without arithmetic. A value that is read from a row is stated for that row alone."""
    example = names.row_name(step.table, worked.row or 0, in_sentence=True)
    lead: Inline = (names.words("in_some_rows", row=example),)
    if any("." in operand.name for operand in worked.workings[-1].operands) and (
        row := substitutions.opening(names, step, worked)
    ):
        lead = (*row, ": ")
    return Paragraph((*lead, *outcome(names, step, replace(worked, row=None)), "."), "note")


def cases_brace(names: Names, cases: Sequence[Case]) -> tree.Cases | None:
    """All the branches under a brace, if numbers alone choose between them."""
    valued = [case for case in cases if case.expr]
    # A refusal stops the run, so no reader meets its condition.
    reached = [case for case in cases if case.expr or case.no_result]
    tested = [atom for case in reached if case.when for atom in atoms(parse_condition(case.when))]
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
            when = tree.row(
                Token(names.words("if") + " "), substitutions.condition(names, case.when)
            )
        rows.append((names.setter()(parse_expression(case.expr)), when))
    brace = tree.Cases(tuple(rows))
    return brace if lay(brace).width <= _WIDEST_CASES else None
