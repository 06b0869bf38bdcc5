"""Derivations as blocks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from keelbook.document.blocks import Block, Display, Inline, Mark, Paragraph, StepBlock, Where
from keelbook.document.numbering import Pages, listed
from keelbook.document.typeset import atoms, tree
from keelbook.document.typeset.formulas import Setter
from keelbook.expressions import digits
from keelbook.expressions.parse import parse_expression
from keelbook.record.derivation import Derivation, Equation


def appendix(pages: Pages, derivations: Sequence[Derivation]) -> Iterator[Block]:
    if derivations:
        yield pages.appendix(pages.words("derivations"), "derivations")
        yield Paragraph((pages.words("derivations_lead"),))
    for derivation in derivations:
        yield from derivation_blocks(pages, derivation, 2)


def derivation_blocks(pages: Pages, derivation: Derivation, level: int) -> Iterator[Block]:
    words = pages.words
    symbols = {name: words.text(each.symbol) for name, each in derivation.symbols.items()}
    setter = Setter(words.language, lambda name: symbols.get(name, name))
    yield pages.heading(level, words.text(derivation.label) or derivation.name)
    cited = pages.cite(derivation.citation) if derivation.citation.clause else ()
    if derivation.text or cited:
        yield Paragraph((*words.prose(derivation.text), *((" (", *cited, ")") if cited else ())))
    for title, equations in (("premises", derivation.premises), ("lines", derivation.lines)):
        for index, equation in enumerate(equations):
            heading = "" if index else words(f"derivation_{title}")
            yield StepBlock(heading, (), pages.anchor(), tuple(_parts(pages, equation, setter)))
    assumed = {"": "", "positive": words("assumed_positive"), "integer": words("assumed_integer")}
    meanings = [
        (atoms.symbol(symbols[name]), (words.running(each.label) + assumed[each.assume],))
        for name, each in derivation.symbols.items()
        if each.label
    ]
    outcome = words("derivation_proved" if derivation.proved else "derivation_unproved")
    verdict = Paragraph((Mark("pass" if derivation.proved else "fail", outcome), "."))
    yield StepBlock("", (), pages.anchor(), (*[Where(tuple(meanings))][: bool(meanings)], verdict))


def _parts(pages: Pages, equation: Equation, setter: Setter) -> Iterator[Block]:
    words, language = pages.words, pages.words.language
    lead: list[Inline] = [(words(f"by_{equation.by}"),)] if equation.by else []
    if equation.formula and equation.outcome:
        lead = [(words("derivation_ends"),)]
    elif equation.text:
        lead.append((words.running(equation.text) if lead else words.text(equation.text),))
    cited = pages.cite(equation.citation)
    if lead:
        stated = listed(lead, " – ")
        stated = (*stated[:-1], str(stated[-1]).rstrip(".:"))
        yield Paragraph((*stated, *((" (", *cited, ")") if cited else ()), ":"), "lead")
    left, right = (setter(parse_expression(side)) for side in (equation.left, equation.right))
    if equation.within is None:
        yield Display((left, right), pages.formula_number())
    else:
        sign = tree.Operator("≈", tree.RELATION)
        yield Display((tree.row(left, sign, right),), pages.formula_number())
    if equation.units:
        units = [
            (setter(parse_expression(name)), words("in_unit"), atoms.unit_alone(unit, language))
            for name, unit in equation.units.items()
        ]
        yield Paragraph((words("empirical"), " ", *listed(units, "; "), "."), "note")
    if equation.error is not None and equation.within is not None:
        error, within = (
            atoms.quantity(digits.significant(100 * share, 2), "%", language)
            for share in (equation.error, equation.within)
        )
        lead_in = words("approximation_over" if equation.over else "approximation")
        yield Paragraph((lead_in, " ", error, words("approximation_within"), within, "."), "note")
    if equation.outcome not in ("", "proved"):
        values = [
            (
                words(name)
                if " side" in name
                else setter(parse_expression(name))
                if name.isidentifier()
                else name,
                " = ",
                atoms.number(digits.significant(value, 6), language),
            )
            for name, value in equation.counterexample.items()
        ]
        example = (" ", words("counterexample"), " ", *listed(values, "; "), ".") if values else ()
        yield Paragraph((words(f"line {equation.outcome}"), *example), "warning")
