"""One row followed through the steps of its table. What only other rows need is kept for later."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from keelbook.document.blocks import Block, Heading, Paragraph
from keelbook.document.names import Names
from keelbook.document.parts.decisions import decision_blocks
from keelbook.document.parts.steps import cases_brace, step_block
from keelbook.record.model import Step, Worked


def followed_steps(names: Names, steps: Sequence[Step]) -> list[Step]:
    """Each step as it is worked for the row that is followed, if that row takes it."""
    pages, kept = names.pages, []
    for step in steps:
        row = names.followed(step.table)
        if row is None or not step.worked:
            kept.append(step)
            continue
        own = tuple(each for each in step.worked if each.row in (row, None))
        # Under a brace, the reader has seen every case of the formula.
        for each in step.worked if cases_brace(names, step.cases) and own else own:
            pages.first_time(*_branch(step, each))
        pages.other_rows.append(_other_rows(names, step))
        kept += [_only(step, own)] if own else []
    return kept


def _branch(step: Step, worked: Worked) -> tuple[object, ...]:
    case = step.cases[worked.case or 0] if step.cases else None
    return (step.label, case.when, case.expr) if case else (step.label, step.lookup)


def _only(step: Step, worked: Sequence[Worked]) -> Step:
    """One case of a formula stands under its own clause."""
    alone = step.cases and len(worked) == 1
    citation = step.cases[worked[0].case or 0].citation if alone else step.citation
    return replace(step, worked=tuple(worked), citation=citation)


def _other_rows(names: Names, step: Step) -> Iterator[Block]:
    """Links go on leading to the row that is followed."""
    pages, key = names.pages, names.key(step.name)
    worked = tuple(each for each in step.worked if pages.first_time(*_branch(step, each)))
    first, rest = pages.targets.get(key), _only(step, worked)
    if not worked or names.role(rest) == "relay":
        return
    yield from pages.opened()
    if names.role(rest) == "equation":
        yield step_block(names, rest)
    else:
        yield from decision_blocks(names, [rest])
    pages.targets |= {key: first} if first else {}


def other_rows(names: Names) -> Iterator[Block]:
    """The formulas that have been passed over so far, each worked for a row that needs it."""
    pages = names.pages
    waiting, pages.other_rows = pages.other_rows, []
    pages.cells.clear()
    said = False
    for block in (block for blocks in waiting for block in blocks):
        if not (said or isinstance(block, Heading)):
            said = True
            yield Paragraph((names.words("other_rows"),), "lead")
        yield block
