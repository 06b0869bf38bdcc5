"""A numerical step: a sentence on its method, its equations and what it finds."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from keelbook.document.blocks import (
    Block,
    Display,
    Inline,
    Paragraph,
    Ref,
    TableBlock,
    TableRow,
    Target,
    Where,
)
from keelbook.document.names import Names
from keelbook.document.numbering import Pages, listed
from keelbook.document.origins import explain, first_found, origin_of
from keelbook.document.parts import substitutions
from keelbook.document.parts.columns import BLANK
from keelbook.document.parts.legends import where_blocks
from keelbook.document.roles import in_numbers, telling_equations
from keelbook.document.typeset import tree
from keelbook.document.typeset.atoms import quantity
from keelbook.expressions import digits
from keelbook.expressions.nodes import operands
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.expressions.write import to_text
from keelbook.record.model import Residual, Solution, Step

_MOST_DISPLAYED = 4


def listed_results(names: Names, step: Step) -> list[str]:
    """The single values of a solver that finds so many that they make a table."""
    found = [name for name in step.gives if name in names.section.values]
    return found if step.solution and len(found) > _MOST_DISPLAYED else []


def solution_parts(names: Names, step: Step, solution: Solution) -> list[Block]:
    words, pages = names.words, names.pages
    equations = list(solution.equations) if pages.full else telling_equations(step)
    stated = set(re.findall(r"\w+", " ".join(equations)))
    bound = {slot: name for slot, name in solution.arguments.items() if names.described(name)}
    bound |= {slot: name for name, slot in solution.results.items()}
    setter = replace(names.setter(), symbol=lambda slot: names.symbol_text(bound.get(slot, slot)))
    arguments = {slot: parse_expression(text) for slot, text in solution.arguments.items()}
    fixed = {s: solution.arguments[s] for s, node in arguments.items() if not node.is_Symbol}
    constants = [
        (tree.row(setter(parse_expression(slot)), tree.EQUALS, setter(arguments[slot])),)
        for slot in fixed
        if slot not in stated and pages.full
    ]
    read = [(slot, to_text(each)) for slot, node in arguments.items() for each in operands(node)]
    explained = [name for slot, name in read if slot in stated or (pages.full and "." not in name)]
    filled = {name.partition(".")[0] for name in step.gives}
    unstated = (name for slot, name in read if slot not in stated)
    data = [n for n in unstated if not (n in names.makers and n.partition(".")[0] in filled)]
    lead = _method(names, solution, data, alone=not (equations or _has_numbers(names, step)))
    if solution.function in ("root", "boundary"):
        setter, constants, fixed, explained = names.setter(), [], {}, [name for _, name in read]
        low, high, *size = map(setter, arguments.values())
        grid = (words("boundary_step"), *size) if size else ()
        lead = (words(f"{solution.function}_from"), low, words("root_to"), high, *grid, ":")
    parts: list[Block] = [Paragraph(lead, "lead")] if lead else []
    shown: list[tree.Node] = []
    for equation in equations:
        # A constant stands in the equation itself, where the solver's name for it would be strange.
        text = re.sub(r"\w+", lambda m: f"({fixed[m[0]]})" if m[0] in fixed else m[0], equation)
        condition = parse_condition(text)
        if kept := condition if pages.full else in_numbers(condition):
            shown.append(setter.condition(kept, names.word))
    parts += (system := _system(names, shown))
    if system and isinstance(system[0], Paragraph):
        stated, explained = set(), []
    numbered = any(isinstance(part, Display) for part in parts)
    if constants:
        parts.append(Paragraph((words("here"), " ", *listed(constants, "; "), ".")))
    parts += [] if listed_results(names, step) else _results(names, step, numbered=not numbered)
    facts = [fact for worked in step.worked for fact in worked.facts]
    choices = substitutions.worded(
        names, substitutions.operands_of(filter(substitutions.is_worded, facts))
    )
    facts = [fact for fact in facts if not substitutions.is_worded(fact)]
    if facts or choices:
        said = (" ", *listed(choices, "; "), ".") if choices else ()
        parts.append(Paragraph((words(f"{solution.function}_check"), *said), "lead"))
    parts += [Display((substitutions.fact_node(names, fact),)) for fact in facts]
    if step.undefined:
        parts.append(substitutions.no_result(names, step.undefined))
    own = [
        name
        for name, slot in solution.results.items()
        if slot in stated or ("." not in name and not listed_results(names, step))
    ]
    compared = [each for each in substitutions.operands_of(facts) if each.name != step.name]
    numbers = [name for name in explained if not substitutions.is_text(names, name)]
    parts += _meanings(
        names, own * (len(step.gives) > 1), where_blocks(names, [*numbers, *compared])
    )
    if pages.full and solution.residuals:
        each = ((f"{words.text(r.label)} ", *_against(pages, r)) for r in solution.residuals)
        parts.append(Paragraph((words("residuals"), " ", *listed(each, "; "), "."), "note"))
    return parts


def _has_numbers(names: Names, step: Step) -> bool:
    found = (names.section.values.get(name) for name in step.gives)
    return any(value and not isinstance(value.value, str) for value in found)


def _system(names: Names, equations: Sequence[tree.Node]) -> list[Block]:
    """A long system is displayed once, and cited after that."""
    pages, key = names.pages, f"equations {equations}"
    if key in pages.targets and len(equations) > _MOST_DISPLAYED and not pages.full:
        return [Paragraph((names.words("equations_above"), Ref(key), "."))]
    parts: list[Block] = [Display((each,)) for each in equations[:-1]]
    if equations:
        if number := substitutions.number(names):
            pages.targets.setdefault(key, Target(pages.here.anchor, number))
        parts.append(Display((equations[-1],), number))
    return parts


def _method(names: Names, solution: Solution, read: Sequence[str], *, alone: bool) -> Inline:
    """The description, the first time, and the tables that the equations do not name.

    A later step that has no equations either refers to that description.
    """
    said: Inline = names.words.prose(solution.description)
    key = f"method {solution.description}"
    place = names.pages.targets.setdefault(key, names.pages.here)
    if not names.pages.first_time(solution.description):
        refers = said and alone and place != names.pages.here and not names.on_sheet
        said = (names.words("method_above"), Ref(key), ".") if refers else ()
    tables: dict[object, Inline] = {}
    for name in (name for name in read if "." in name):
        owner, first = first_found(names, name)
        table = owner.key(first.partition(".")[0])
        origin = origin_of(names, name, tabulated=True)
        if any(isinstance(each, Ref) and each.key.endswith(" table") for each in origin):
            tables.setdefault(table, origin)
    data = listed(tables.values())
    return listed([said, (names.words("solver_data"), *data, ".") if data else ()], " ")


def _results(names: Names, step: Step, *, numbered: bool) -> Iterator[Block]:
    found = {name: value for name in step.gives if (value := names.section.values.get(name))}
    numbers = [name for name, value in found.items() if not isinstance(value.value, str)]
    for name in numbers:
        value = found[name]
        result = names.quantity(name, value.value, value.printed, value.unit)
        number = substitutions.number(names) if numbered and name == numbers[-1] else ""
        yield Display((names.symbol(name), result), number)
    # A solid that a solver has made has only its digest for a name.
    choices: list[Inline] = [
        (names.statement(name, value.value),)
        for name, value in found.items()
        if isinstance(value.value, str) and not value.value.startswith("#")
    ]
    if choices:
        yield Paragraph((*substitutions.sentence(names, choices), "."))


def _meanings(names: Names, results: Sequence[str], read: Sequence[Block]) -> list[Block]:
    own = [name for name in results if names.label(name) and not substitutions.is_text(names, name)]
    entries = [(names.symbol(name), (names.term(name).meaning,)) for name in own]
    for name in own:
        explain(names, name)
    others = [entry for block in read if isinstance(block, Where) for entry in block.entries]
    rest: list[Block] = [block for block in read if not isinstance(block, Where)]
    return [Where((*entries, *others)), *rest] if entries or others else rest


def _size(pages: Pages, value: float, unit: str) -> tree.Node:
    return quantity(digits.significant(value, 2), unit, pages.words.language)


def _against(pages: Pages, residual: Residual) -> Inline:
    value, limit = (_size(pages, x, residual.unit) for x in (residual.value, residual.limit))
    return (value, f" ({pages.words('residual_limit')} ", limit, ")")


def residual_table(pages: Pages, sections: Sequence[Names]) -> Iterator[Block]:
    """For each numerical step, the residual that comes nearest its limit in any run.

    Counts of faulty cells, whose limit is 0, are no measure of accuracy.
    """
    words = pages.words
    worst: dict[str, Residual] = {}
    for names in (names for top in sections for names in top.walk(hidden=True)):
        hidden = {name for name, table in names.section.tables.items() if table.hidden}
        for step in names.section.steps:
            drawn = all(name.partition(".")[0] in hidden for name in step.gives)
            for each in step.solution.residuals if step.solution and not drawn else ():
                title = words.text(step.label) or step.name
                other = worst.get(title)
                if each.limit and (not other or _share(each) > _share(other)):
                    worst[title] = each
    if not worst or pages.full:
        return
    number, anchor = pages.numbered("table")
    rows = (
        (
            (title,),
            (words.text(each.label),) if each.label else BLANK,
            (_size(pages, abs(each.value), each.unit),),
            (_size(pages, each.limit, each.unit),),
        )
        for title, each in worst.items()
    )
    yield TableBlock(
        header=tuple((words(f"residual_{key}"),) for key in ("step", "kind", "most", "allowed")),
        rows=tuple(map(TableRow, rows)),
        align="llrr",
        number=number,
        caption=(words("residual_title"),),
        anchor=anchor,
        holds="accuracy",
    )


def _share(residual: Residual) -> float:
    return abs(residual.value / residual.limit)
