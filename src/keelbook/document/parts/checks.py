"""Checks as blocks: in their place among the steps, and in the summary."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.document.blocks import (
    Block,
    Display,
    Inline,
    Mark,
    Paragraph,
    Ref,
    StepBlock,
    TableBlock,
    TableRow,
    Target,
)
from keelbook.document.names import Names
from keelbook.document.numbering import Pages, listed
from keelbook.document.origins import origin_of
from keelbook.document.parts import substitutions
from keelbook.document.parts.account import places
from keelbook.document.parts.columns import BLANK, Printed, check_columns, margin_text
from keelbook.document.parts.legends import where_blocks
from keelbook.document.parts.steps import note_of
from keelbook.document.parts.units import unit_notes
from keelbook.document.roles import is_bare
from keelbook.document.typeset import atoms
from keelbook.document.typeset.formulas import SIGNS
from keelbook.document.typeset.inline import to_plain
from keelbook.document.typeset.tree import Node
from keelbook.expressions import nodes
from keelbook.expressions.nodes import OPPOSITE, Comparison, Condition
from keelbook.expressions.parse import parse_condition, parse_expression
from keelbook.expressions.write import to_text
from keelbook.record import references
from keelbook.record.model import Check, Citation, Fact

_MIRRORED = str.maketrans("<>", "><")


def check_title(names: Names, check: Check) -> str:
    return names.words.text(check.label) or to_plain(substitutions.condition(names, check.require))


def title_in_run(names: Names, check: Check) -> str:
    which = names.repetition() if names.place() else ""
    return check_title(names, check) + f" ({names.words.running(Text(which))})" * bool(which)


def check_key(names: Names, check: Check) -> str:
    return names.key(f"check {check.name}")


def _changed(names: Names, check: Check) -> bool:
    read = check.depends if check.verdict != "none" else ()
    return names.changed([f"check {check.name}", *read])


def margin_of(names: Names, check: Check) -> Inline:
    """Nothing for a count or a scale. Beyond 100 %, a margin tells nothing more."""
    margin, language = check.margin, names.words.language
    if margin is None or check.nominal:
        return ()
    if margin.unit == "%":
        return (*margin_text(names, margin.value), "\u00a0%")
    # Against a limit of zero the margin is the value itself, and has its digits.
    sides = [fact.left.printed for fact in check.facts if fact.left.value == margin.value]
    return (atoms.quantity([*sides, margin.printed][0], margin.unit, language),)


def reason_of(names: Names, check: Check) -> Inline:
    """Where the rule file gives no reason, its condition is set as mathematics."""
    with suppress(KeelbookError):
        if check.only_if:
            return (names.words("applies_only"), substitutions.condition(names, check.only_if))
    return (names.words.text(check.reason).rstrip("."),)


def _cited(names: Names, check: Check) -> Inline:
    """With any unpublished work that it rests on. A restored check is no surer than its values."""
    pages, citation = names.pages, check.citation
    own = [name for name, standing in pages.record.standings.items() if standing == "unpublished"]
    restored = citation.status == "restored"
    grounds = list(_grounds(names, check)) if own or restored else []
    used = {each.source for each in grounds} - {citation.source}
    more = [pages.cite(Citation(source=name)) for name in own if name in used]
    if restored and any(each.status == "unconfirmed" for each in grounds):
        more.append((Ref("readings", pages.words("value_unconfirmed")),))
    return listed([pages.cite(citation), *more], "; ")


def _grounds(names: Names, check: Check) -> Iterator[Citation]:
    """The citations of the steps on which its values rest."""
    read = set(check.depends)
    for step in reversed(names.section.steps):
        if step.worked and read.intersection(step.gives):
            read.update(step.depends)
            taken = [step.cases[each.case or 0].citation for each in step.worked if step.cases]
            yield from taken or [step.citation]


def _mark(names: Names, check: Check) -> Mark:
    return names.pages.mark(check.outcome, of_several=check.verdict == "pass")


def required_sign(check: Check, fact: Fact) -> str:
    """A fact states what is true, which for a failed check is the opposite of the requirement."""
    return OPPOSITE[fact.sign] if _row_failed(check) else fact.sign


def _row_failed(check: Check) -> bool:
    return (check.rows[check.row or 0]["verdict"] if check.rows else check.verdict) == "fail"


def telling_fact(check: Check) -> Fact | None:
    """Of several comparisons, the first that fails or else the closest, with its limit last."""
    facts = [fact for fact in check.facts if not isinstance(fact.left.value, str)]
    if check.margin or not facts:
        return facts[0] if facts else None

    def spare(fact: Fact) -> float:
        left, right = float(fact.left.value), float(fact.right.value)
        return abs(left - right) / (max(abs(left), abs(right)) or 1)

    fact = facts[0] if _row_failed(check) else min(facts, key=spare)
    compared = [a for a in nodes.atoms(parse_condition(check.require)) if isinstance(a, Comparison)]
    sides = [to_text(side) for each in compared for side in (each.left, each.right)]
    between = sides.count(fact.right.expr) > sides.count(fact.left.expr)
    if fact.right.operands and (between or not fact.left.operands):
        return Fact(left=fact.right, sign=fact.sign.translate(_MIRRORED), right=fact.left)
    return fact


def _amounts(names: Names, check: Check, fact: Fact) -> Iterator[Node]:
    """Its two sides. In a comparison with reference figures each row names its own unit."""
    unit = fact.left.unit
    if names.section.method == references.METHOD and check.table == references.MADE:
        named = str(names.section.tables[check.table].rows.columns["unit"][check.row or 0])
        unit = "" if named in ("1", "own") else named
    for side in (fact.left, fact.right):
        yield atoms.quantity(side.printed, side.unit or unit, names.words.language)


def _requirement(check: Check, facts: Sequence[Fact]) -> Condition | None:
    """Nothing where the comparison that follows says the same."""
    required = parse_condition(check.require)
    if not facts or (isinstance(required, Comparison) and not _row_failed(check)):
        return None
    return required


def _is_counted(names: Names, check: Check, fact: Fact) -> bool:
    """A count against its limit is said in words: "n = 1 ≥ 1" is no equation."""
    plain = all(is_bare(parse_expression(side.expr)) for side in (fact.left, fact.right))
    whole = all(not s.unit and float(s.value).is_integer() for s in (fact.left, fact.right))
    return check.nominal and plain and whole and len(check.facts) == 1 and not names.pages.full


def _all_rows_counted(names: Names, check: Check) -> bool:
    """Of rows that all have their count, none governs."""
    met = bool(check.rows and check.facts) and check.outcome == "pass"
    return (
        met
        and not any(map(substitutions.is_worded, check.facts))
        and _is_counted(names, check, check.facts[0])
    )


def _rows_agree(names: Names, check: Check) -> bool:
    """Whether every row that is checked has the values which the check's facts state."""
    rows = names.section.tables[check.table].rows
    checked = [i for i, outcome in enumerate(check.row_outcomes(len(rows))) if outcome == "pass"]
    for operand in substitutions.operands_of(check.facts):
        table, _, short = operand.name.rpartition(".")
        cells = rows.columns.get(short) if table == check.table else None
        if table and (cells is None or any(cells[row] != operand.value for row in checked)):
            return False
    return True


def check_block(names: Names, check: Check) -> StepBlock:
    words, anchor, parts = names.words, names.pages.anchor(), list[Block]()
    numeric = [fact for fact in check.facts if not substitutions.is_worded(fact)]
    lead: Inline = ()
    if required := _requirement(check, numeric):
        lead = (words("required"), " ", names.setter().condition(required, names.word), ". ")
    example = check.row is not None and check.verdict == "pass" and not numeric
    alike, row = example and _rows_agree(names, check), ""
    if check.row is not None and example and not alike:
        row = words("worked_row", row=names.row_name(check.table, check.row, in_sentence=True))
    if tallied := _all_rows_counted(names, check):
        asked = names.setter().condition(parse_condition(check.require), names.word)
        lead = (words("required"), " ", asked, ". ", words("so_in_every_row"), ".")
    elif check.row is not None and check.facts and not example:
        worst = names.row_name(check.table, check.row, in_sentence=True, form="named_alone")
        lead += (words("governing_row", row=worst), " ")
    chosen = substitutions.operands_of(filter(substitutions.is_worded, check.facts))
    if alike and len(chosen) == 1 and chosen[0].value == "yes" and check.label:
        # The check's title has said what is asked.
        place = origin_of(names, chosen[0].name, tabulated=True)
        lead += (words("so_in_every_row"), *((" (", *place, ")") if place else ()), ".")
    elif choices := substitutions.worded(names, chosen):
        said = substitutions.sentence(names, choices, (row,) if row else ())
        lead += (*said, ".", f" {words('every_row')}" * alike)
    if lead:
        parts.append(Paragraph(lead, "lead"))
    counted = [fact for fact in numeric if _is_counted(names, check, fact)]
    for fact in () if tallied else counted:
        left, right = (substitutions.side_node(names, side) for side in (fact.left, fact.right))
        limit = words.phrases["against_limit"][required_sign(check, fact)]
        parts.append(Paragraph((left, limit, right, ".")))
    displayed = [fact for fact in numeric if fact not in counted]
    numbers = [substitutions.number(names) for _ in displayed[:1]]
    for index, fact in enumerate(displayed):
        parts.append(
            Display(
                (substitutions.fact_node(names, fact, whole=True),), "" if index else numbers[0]
            )
        )
    parts += where_blocks(names, substitutions.operands_of(numeric))
    parts += unit_notes(names, [side for f in numeric for side in (f.left, f.right)])
    outcome: Inline = (_mark(names, check),)
    if check.reason:
        outcome += (": ", *reason_of(names, check))
    elif margin_of(names, check):
        outcome += (f"; {words('margin').lower()} ", *margin_of(names, check))
    parts.append(Paragraph((*outcome, ".")))
    for gap in check.gaps if check.facts else ():
        rows = places(names.pages, tuple((names.row_name(check.table, r),) for r in gap.rows))
        parts.append(Paragraph((f"{words('unchecked')} ({rows}): ", *words.prose(gap.reason), ".")))
    if check.verdict == "fail" and check.advice:
        parts.append(Paragraph(words.prose(check.advice)))
    if not names.on_sheet:
        names.pages.targets[check_key(names, check)] = Target(anchor, "".join(numbers))
    return StepBlock(
        check_title(names, check),
        _cited(names, check),
        anchor,
        (*parts, *note_of(names, check)),
        check.outcome,
        _changed(names, check),
    )


def governing_sentence(names: Names, check: Check, where: str) -> Inline:
    """The governing check is “Heel” (case R3): 23.3° against at most 25°; margin 6.8 %."""
    words, fact = names.words, telling_fact(check)
    opening = words("worst_failure" if check.verdict == "fail" else "governs")
    title = Ref(check_key(names, check), words("quoted", text=check_title(names, check)))
    said: Inline = (opening, title, f" ({where})" * bool(where))
    if fact:
        left, right = _amounts(names, check, fact)
        said += (": ", left, words.phrases["against_limit"][required_sign(check, fact)], right)
    if margin := margin_of(names, check):
        said += (f"; {words('margin').lower()} ", *margin)
    return (*said, ".")


def row_columns(names: Names, check: Check) -> Iterator[Printed]:
    first = check.facts[0] if check.margin else None
    sides = (
        [names.setter()(parse_expression(w.expr)) for w in (first.left, first.right)]
        if first
        else []
    )
    return check_columns(names, check, sides, required_sign(check, first) if first else "")


def checks_table(pages: Pages, rows: Sequence[TableRow], *legend: Paragraph) -> TableBlock:
    number, anchor = pages.numbered("table")
    keys = ("check", "clause_title", "value", "requirement", "margin", "verdict")
    header = tuple((pages.words(key),) for key in keys)
    caption = (pages.words("checks"),)
    return TableBlock(header, tuple(rows), "llrrrl", number, caption, anchor, legend, "verdicts")


def summary_row(names: Names, check: Check, place: str = "") -> TableRow:
    """Check, value, requirement, margin, verdict."""
    words, key = names.words, check_key(names, check)
    title: Inline = (
        Ref(key, title_in_run(names, check)),
        *[f", {words('quoted', text=place)}"] * bool(place),
    )
    tallied = _all_rows_counted(names, check)
    if check.row is not None and not tallied and (check.margin or check.verdict == "fail"):
        title += (f", {names.row_name(check.table, check.row, in_sentence=True)}",)
        overall = names.section.row_outcomes(check.table)[check.row]
        if check.outcome == "pass" and overall == "unchecked":
            title += (f" ({words('otherwise_unchecked')})",)
    if check.rows and (failed := check.rows.columns["verdict"].count("fail")) > 1:
        title += (f"; {words('failed_rows', count=failed)}",)
    if check.reason:
        title += (": ", *reason_of(names, check))
    value: Inline = ()
    limit: Inline = ()
    if not tallied and (fact := telling_fact(check)):
        left, right = _amounts(names, check, fact)
        value, limit = (left,), (SIGNS[required_sign(check, fact)] + "\u00a0", right)
    elif check.rows and check.facts:
        met, unmet = map(check.rows.columns["verdict"].count, ("pass", "fail"))
        value, limit = (words("rows_met", met=met, made=met + unmet),), (words("rows_all"),)
    mark = (_mark(names, check),)
    cells: tuple[Inline, ...] = (
        title,
        _cited(names, check),
        value,
        limit,
        margin_of(names, check),
        mark,
    )
    cells = tuple(cell or BLANK for cell in cells)
    return TableRow(cells, "fail" if check.verdict == "fail" else "plain", _changed(names, check))
