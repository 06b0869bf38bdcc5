"""What the rule decides without arithmetic: question, answer, grounds and clause."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from keelbook.document.blocks import Block, Inline, Paragraph, TableBlock, TableRow, Target
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.origins import explain, first_found, origin_of
from keelbook.document.parts import substitutions
from keelbook.document.parts.columns import BLANK
from keelbook.document.typeset import tree
from keelbook.record.model import Citation, Operand, Step, Worked

_FEWEST_IN_A_TABLE = 3


def make_a_table(steps: Sequence[Step]) -> bool:
    return sum(len(step.worked) for step in steps) >= _FEWEST_IN_A_TABLE


def decision_blocks(names: Names, steps: Sequence[Step]) -> Iterator[Block]:
    """A table or, for one or two, a sentence each."""
    pages, words = names.pages, names.words
    if not make_a_table(steps):
        for step in steps:
            said = listed((outcome(names, step, worked) for worked in step.worked), "; ")
            for worked in step.worked:
                if isinstance(answer := worked.workings[-1].value, str):
                    choice = Operand(name=step.name, value=answer, printed=answer)
                    pages.first_time(pages.here, *substitutions.worded(names, [choice]))
            note = (" ", *words.prose(step.note)) if step.note else ()
            anchor = pages.anchor()
            if first_found(names, step.name)[1] == step.name or step.table:
                pages.targets[names.key(step.name)] = Target(anchor, _known_by(names, step))
            yield Paragraph((*_decided(names, step, said), ".", *note), anchor=anchor)
        return
    number, anchor = pages.numbered("table", [names.key(step.name) for step in steps])
    numeric = not any(isinstance(w.workings[-1].value, str) for s in steps for w in s.worked)
    heads = ("quantity", "value") if numeric else ("question", "answer")
    rows = [
        (
            (_question(names, step),),
            _answer(names, step, worked),
            _grounds(names, step, worked) or BLANK,
            pages.cite(_citation(step, worked)) or BLANK,
            names.changed([step.name, *step.depends]),
        )
        for step in steps
        for worked in step.worked
    ]
    yield TableBlock(
        header=tuple((words(key),) for key in (*heads, "grounds", "clause_title")),
        rows=tuple(TableRow(row[:4], changed=row[4]) for row in rows),
        align="llll",
        number=number,
        caption=(names.caption(words("values_taken" if numeric else "provisions")),),
        anchor=anchor,
        legend=tuple(
            Paragraph((f"{_question(names, step)}. ", *words.prose(step.note)), "note")
            for step in steps
            if step.note
        ),
        holds="values_taken" if numeric else "provisions",
    )


def _decided(names: Names, step: Step, said: Inline) -> Inline:
    """The question and what is ``said`` of it.

    A phrase takes the place of a bare yes or no, and of a question that it repeats.
    """
    question, answers = _question(names, step), [each.workings[-1].value for each in step.worked]
    phrase = names.phrase(step.name, str(answers[0])) if len(answers) == 1 else ""
    if phrase and (answers[0] in ("yes", "no") or phrase.lower().startswith(question.lower())):
        return substitutions.sentence(names, [(phrase, *said[1:])])
    return (question, ": ", *said)


def _known_by(names: Names, step: Step) -> str:
    """A sentence has no number. A value that the rule states is cited by the rule's clause."""
    cited, sources = [_citation(step, each) for each in step.worked], [*names.pages.record.sources]
    source = cited[0].source
    if source not in sources or not all(each.clause and each.source == source for each in cited):
        return names.pages.here.text
    clauses = dict.fromkeys(names.words.clause(each.clause) for each in cited)
    return f"[{sources.index(source) + 1}], {', '.join(clauses)}"


def outcome(names: Names, step: Step, worked: Worked) -> Inline:
    """The answer, with its grounds and its clause in brackets."""
    grounds = _grounds(names, step, worked, fresh=True)
    why = listed([grounds, names.pages.cite(_citation(step, worked))], "; ")
    return (*_answer(names, step, worked), *((" (", *why, ")") if why else ()))


def _question(names: Names, step: Step) -> str:
    return names.words.text(step.label) or step.name.rpartition(".")[2]


def _citation(step: Step, worked: Worked) -> Citation:
    return step.cases[worked.case or 0].citation if step.cases else step.citation


def _answer(names: Names, step: Step, worked: Worked) -> Inline:
    working = worked.workings[-1]
    if isinstance(working.value, str):
        return (names.word(step.name, working.value),)
    explain(names, step.name)
    chain = substitutions.sides(names, working, step.name)
    chain = chain[-1:] if step.lookup else chain
    return (tree.joined(list(dict.fromkeys([names.symbol(step.name), *chain])), tree.EQUALS),)


def _grounds(names: Names, step: Step, worked: Worked, *, fresh: bool = False) -> Inline:
    """With ``fresh``, without the choices that have been stated under this heading."""
    facts = substitutions.telling(substitutions.grounds(step, worked))
    numbers = [fact for fact in facts if not substitutions.is_worded(fact)]
    keys = [key for key in worked.keys if not isinstance(key.value, str)]
    choices = [*substitutions.operands_of(filter(substitutions.is_worded, facts)), *worked.keys]
    found = substitutions.worded(names, choices)
    if fresh and not step.table:
        found = [each for each in found if names.pages.first_time(names.pages.here, each)]
    read = not step.lookup and any("." in each.name for each in worked.workings[-1].operands)
    aside = names.followed(step.table) not in (None, worked.row)
    # Among answers that name their rows, one without a name would seem to be of the row above.
    among = any(
        not substitutions.is_worded(fact)
        for each in step.worked
        for fact in substitutions.telling(substitutions.grounds(step, each))
    )
    if worked.row is not None and (among or keys or read or aside):
        found.insert(0, (names.row_name(step.table, worked.row, in_sentence=True),))
    for index, fact in enumerate(numbers):
        subject = fact.left.operands[0] if fact.left.operands else None
        again = fact.left in [each.left for each in numbers[:index]]
        alone = subject and subject.name == fact.left.expr and not again
        found.append(
            (*_named(names, subject if alone else None), substitutions.fact_node(names, fact))
        )
    found += [(*_named(names, key), substitutions.stated(names, key)) for key in keys]
    if worked.held:
        found.append((names.words("held_briefly"),))
    if step.lookup and names.section.tables[step.lookup.table].origin != "rule":
        found.append(origin_of(names, f"{step.lookup.table}.{step.lookup.column}", tabulated=True))
    return listed(found, "; ")


def _named(names: Names, operand: Operand | None) -> Inline:
    """A symbol that the reader has not met comes with its meaning."""
    term = operand and names.term(operand.name)
    if not (term and term.meaning) or names.pages.glossary.knows(term):
        return ()
    return (f"{term.meaning}: ",)
