"""The criteria of a repeated method: the run that is worst for each, and a matrix of them all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from keelbook.document.blocks import Block, Inline, Mark, Paragraph, Ref, TableBlock, TableRow
from keelbook.document.names import Names
from keelbook.document.numbering import listed
from keelbook.document.parts import checks
from keelbook.document.parts.columns import BLANK
from keelbook.document.typeset import atoms
from keelbook.document.typeset.formulas import SIGNS
from keelbook.document.typeset.inline import to_plain
from keelbook.expressions import digits, numeric
from keelbook.record.model import Check, Fact, Step

Judged = tuple[Names, Check]

_MOST_ACROSS, _MOST_RUNS = 6, 200


def rank(judged: Judged) -> tuple[bool, bool, float, float]:
    """Sorts a failure first, then by margin, and last by a margin that is not printed."""
    check = judged[1]
    return check.verdict == "none", *check.severity, check.margin.value if check.margin else 0


@dataclass(frozen=True)
class Criterion:
    by_run: dict[str, list[Judged]]
    """By the path of each run that has it. A run may make it several times."""

    @cached_property
    def decimals(self) -> int:
        """As many as any value has, while the greatest keeps within the usual digits."""
        sides = [fact.left for _, check in self.everywhere if (fact := checks.telling_fact(check))]
        most = max(len(side.printed.partition("e")[0].partition(".")[2]) for side in sides)
        whole = int(max(abs(float(side.value)) for side in sides))
        return max(min(most, digits.DEFAULT_DIGITS - len(str(whole).lstrip("0"))), 0)

    def needs_limits(self, *, on_sheets: bool) -> bool:
        """Whether the limits differ, and a run lacks a sheet or would fail the limit of another."""
        facts = [(c, fact) for _, c in self.everywhere if (fact := checks.telling_fact(c))]
        limits = {float(fact.right.value) for _, fact in facts}
        return len(limits) > 1 and not all(
            on_sheets and numeric.compare(float(fact.left.value), fact.sign, limit)
            for check, fact in facts
            if check.verdict == "pass"
            for limit in (min(limits), max(limits))
        )

    @cached_property
    def everywhere(self) -> list[Judged]:
        return sorted((each for found in self.by_run.values() for each in found), key=rank)


def criteria(names: Names, step: Step) -> list[Criterion]:
    found: dict[object, Criterion] = {}
    for run in names.parts(step):
        for part in run.walk(hidden=True):
            for check in part.section.checks:
                key = (part.repetition(), part.section.method, check.name)
                by_run = found.setdefault(key, Criterion({})).by_run
                by_run.setdefault(run.path, []).append((part, check))
    return list(found.values())


def _made(names: Names, step: Step) -> list[Criterion]:
    return [
        criterion
        for criterion in criteria(names, step)
        if any(check.outcome != "none" for _, check in criterion.everywhere)
    ]


def has_matrix(names: Names, step: Step) -> bool:
    """A list of members, or of runs within a run, has its verdicts in its own section."""
    if step.use is None or step.use.show == "table" or names.place():
        return False
    return 1 < len(step.use.sections) <= _MOST_RUNS and len(_made(names, step)) > 1


def with_sheets(names: Names, step: Step) -> list[Names]:
    """The runs that get a sheet. One may go without only if it passes and the matrix shows it."""
    runs, pages = names.parts(step), names.pages
    if pages.record.book.sheets == "all" or pages.full or not has_matrix(names, step):
        return runs
    kept = {run.path for run in names.shown_parts(step)}
    for criterion in _made(names, step):
        worst = criterion.everywhere[0]
        if worst[1].share is not None:
            kept.add(next(p for p, found in criterion.by_run.items() if _holds(found, worst)))
    return [run for run in runs if run.path in kept or _needs_attention(run)]


def _holds(found: Sequence[Judged], judged: Judged) -> bool:
    return any(each is judged for each in found)


def _needs_attention(run: Names) -> bool:
    notes = (note for part in run.walk(hidden=True) for note in part.section.notes)
    return run.section.outcome != "pass" or any(n.kind in ("warning", "finding") for n in notes)


def _cell(criterion: Criterion, run: Names, *, limit: bool = False) -> Inline:
    found = criterion.by_run.get(run.path, [])
    if any(c.outcome == "unchecked" for _, c in found) and all(
        c.verdict != "fail" for _, c in found
    ):
        return (run.pages.mark("unchecked"),)
    _, check = min(found, key=rank, default=(run, None))
    if check is None or check.verdict == "none":
        return BLANK
    fact = checks.telling_fact(check)
    if fact is None:
        return (run.pages.mark(check.verdict),)
    shown = atoms.number(_rounded(fact, criterion.decimals), run.words.language)
    own = (" (", atoms.number(fact.right.printed, run.words.language), ")") * limit
    return (Mark("fail", to_plain(shown)) if check.verdict == "fail" else shown, *own)


def _is_mostly_exempt(run: Names, made: Sequence[Criterion]) -> bool:
    return 2 * sum(_cell(criterion, run) == BLANK for criterion in made) > len(made)


def _exempted(criterion: Criterion, runs: Sequence[Names], made: Sequence[Criterion]) -> Inline:
    """Why it has dashes in runs that the other criteria concern."""
    dashed = (r for r in runs if _cell(criterion, r) == BLANK and not _is_mostly_exempt(r, made))
    found = [
        each for run in dashed for each in criterion.by_run.get(run.path, []) if each[1].reason
    ]
    reasons = listed(dict.fromkeys(checks.reason_of(*each) for each in found), "; ")
    return (f" {checks.title_in_run(*found[0])}: ", *reasons, ".") if found else ()


def _verdict(run: Names, made: Sequence[Criterion]) -> Inline:
    """A plain "met" would mislead of a run that most of the criteria do not concern."""
    if run.section.outcome == "pass" and _is_mostly_exempt(run, made):
        return (run.words("mostly_exempt"),)
    return (run.pages.mark(run.section.outcome, of_several=True),)


def _rounded(fact: Fact, decimals: int) -> str:
    """To the criterion's decimals, unless they would hide on which side of its limit it is."""
    text = digits.result(float(fact.left.value), decimals=decimals)
    true = numeric.compare(float(text), fact.sign, float(fact.right.printed))
    return text if true and "e" not in fact.left.printed else fact.left.printed


def _title(criterion: Criterion) -> Inline:
    names, check = criterion.everywhere[0]
    fact = checks.telling_fact(check)
    unit = fact and fact.left.unit and (atoms.unit_alone(fact.left.unit, names.words.language),)
    return listed([(checks.title_in_run(names, check),), unit or ()])


def _required(criterion: Criterion) -> Inline:
    """The limit or, if the runs have several, their range."""
    language = criterion.everywhere[0][0].words.language
    facts = [(c, f) for _, c in criterion.everywhere if (f := checks.telling_fact(c))]
    limits = sorted({float(fact.right.printed): fact.right.printed for _, fact in facts}.items())
    signs = {checks.required_sign(check, fact) for check, fact in facts}
    if len(signs) != 1:
        return BLANK
    ends = [(atoms.number(printed, language),) for _, printed in (limits[0], *limits[1:][-1:])]
    return (SIGNS[signs.pop()] + "\u00a0", *listed(ends, "…"))


def matrix(names: Names, step: Step) -> Iterator[Block]:
    """Criteria down and a few conditions across; or many conditions down."""
    pages, words, runs, made = names.pages, names.words, names.parts(step), _made(names, step)
    titles = [(Ref(run.path, names.row_name(step.table, run.section.row or 0)),) for run in runs]
    verdicts = [_verdict(run, made) for run in runs]
    on_sheets = len(with_sheets(names, step)) == len(runs)
    own = [each.needs_limits(on_sheets=on_sheets) for each in made]
    grid: list[Sequence[Inline]] = [
        [(words("check"),), (words("requirement"),), *titles],
        *(
            [_title(each), _required(each), *(_cell(each, run, limit=limit) for run in runs)]
            for each, limit in zip(made, own, strict=True)
        ),
        [(words("verdict"),), BLANK, *verdicts],
    ]
    if len(runs) > _MOST_ACROSS:
        grid[0] = [(words.text(step.label) or words("name"),), *grid[0][1:]]
        head, limits, *lines = zip(*grid, strict=True)
        failed = [run.section.verdict == "fail" for run in runs]
        rows = [TableRow(limits, "total")]
        rows += [
            TableRow(c, "fail" if bad else "plain") for c, bad in zip(lines, failed, strict=True)
        ]
    else:
        head = tuple(grid[0])
        rows = [
            *(TableRow(tuple(cells)) for cells in grid[1:-1]),
            TableRow(tuple(grid[-1]), "total"),
        ]
    number, anchor = pages.numbered("table")
    caption = (
        words("matrix", title=words.text(names.section.tables[step.table].label) or names.title),
    )
    limits_note = f" {words('matrix_limits')}" * any(own)
    reasons = (piece for each in made for piece in _exempted(each, runs, made))
    legend = (Paragraph((words("matrix_note") + limits_note, *reasons), "note"),)
    align = "l" + "w" * (len(head) - 1)
    yield TableBlock(head, tuple(rows), align, number, caption, anchor, legend, holds="matrix")
