"""The value of one input at which checks are just met."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Literal

from keelbook.base.errors import KeelbookError, located
from keelbook.base.language import Text
from keelbook.base.progress import counted
from keelbook.cases.case import read_case
from keelbook.cases.variant import read_variant, takers
from keelbook.engine.evaluate import evaluate
from keelbook.engine.memory import Memory
from keelbook.expressions import digits
from keelbook.expressions.units.unit import Unit, convert, require_convertible
from keelbook.record.model import Item, overall
from keelbook.rules.values import read_number
from keelbook.studies.verdicts import checks_of, warnings_of

_SCAN = 8
_DIGITS = 6
WARNING = "Warning at "
"""How a remark starts that repeats a warning of the book."""
_BEYOND = {"least": "Below", "greatest": "Above"}


@dataclass(frozen=True)
class Limit:
    value: float
    """Checked to be met, in the unit of the search."""
    side: Literal["least", "greatest"]
    check: str
    """The one that is not met just beyond it."""
    label: str


@dataclass(frozen=True)
class Search:
    """True if the range holds a limit."""

    name: str
    unit: str
    limits: tuple[Limit, ...]
    remarks: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.limits)

    def typed(self, value: float) -> str:
        """As a case would give it."""
        return f"{digits.significant(value, 15)} {self.unit}".strip()

    def __str__(self) -> str:
        lines = [
            f"The {limit.side} {self.name} is {self.typed(limit.value)}. "
            f"{_BEYOND[limit.side]} it, this is not met: {limit.label or limit.check}."
            for limit in self.limits
        ]
        return "\n".join([*lines, *self.remarks]) + "\n"


@dataclass
class _Trials:
    path: Path
    search: Search
    checks: Sequence[str]
    strict: bool
    stopped: Callable[[], bool]
    verdicts: dict[float, str] = field(default_factory=dict)
    unmet: dict[float, list[Item]] = field(default_factory=dict)
    """The checks that fail, the worst first, and then what is declared as not met."""
    warnings: dict[float, tuple[Text, ...]] = field(default_factory=dict)
    errors: dict[float, KeelbookError] = field(default_factory=dict)
    memory: Memory = field(default_factory=Memory)

    def verdict(self, x: float) -> str:
        """Or "error", where the case cannot be calculated."""
        if x not in self.verdicts:
            if self.stopped():
                raise KeelbookError("the search was stopped")
            try:
                changed = {self.search.name: self.search.typed(x)}
                record = evaluate(read_variant(self.path, changed, strict=self.strict), self.memory)
                checks = checks_of(record, self.checks)
            except KeelbookError as error:
                self.verdicts[x], self.errors[x] = "error", error
            else:
                chosen = overall([check.verdict for check in checks])
                self.verdicts[x] = chosen if self.checks else record.verdict
                # A limit is never found where a check has merely run out of its range.
                gaps = [gap.cause for check in checks for gap in check.gaps]
                gaps += [] if self.checks else [each.cause for each in record.unchecked]
                if self.verdicts[x] == "pass" and {"range", "coarse"}.intersection(gaps):
                    self.verdicts[x] = "none"
                failed = sorted(
                    (c for c in checks if c.verdict == "fail"), key=lambda c: c.severity
                )
                refused = (d for s in record.walk() for d in s.declarations if d.answer == "no")
                self.unmet[x] = [*failed, *(() if self.checks else refused)]
                self.warnings[x] = warnings_of(record)
        return self.verdicts[x]


def seek(
    path: Path,
    name: str,
    between: Sequence[object],
    checks: Sequence[str],
    step: object,
    *,
    strict: bool = False,
    stopped: Callable[[], bool] = lambda: False,
) -> Search:
    """The answer is in the unit of the first bound. A check that does not apply is not met."""
    quantity = takers(read_case(path, strict=strict), name)[0][2]
    if quantity is None or quantity.kind != "number":
        raise KeelbookError(f"{name} is not a number, so it has no limit")
    unit = read_number(between[0], quantity.unit)[1]
    low, high = sorted(_in_unit(bound, unit, quantity.unit) for bound in between)
    size = float(quantity.integer) if step is None else _in_unit(step, unit, quantity.unit, True)
    if low == high or (step is not None and size <= 0):
        raise KeelbookError("give two different bounds, and a step above zero")
    if size and max(abs(low), abs(high)) > 1e12 * size:
        raise KeelbookError("the step is too small beside the bounds; leave it out")
    search = Search(name, str(unit), ())
    trials = _Trials(path, search, checks, strict, stopped)
    points = [low + (high - low) * part / _SCAN for part in range(_SCAN + 1)]
    if size:
        low, high = _multiple(low, size, up=True), _multiple(high, size, up=False)
        points = [min(max(_multiple(x, size, up=True), low), high) for x in points] * (low <= high)
    if not (points := sorted(set(points))):
        raise KeelbookError("no multiple of the step lies in the range; make it smaller")
    found = [trials.verdict(x) for x in counted(points, "Scanning the range")]
    if set(found) == {"error"}:
        raise trials.errors[points[len(points) // 2]]
    limits, remarks = [], []
    for a, b in counted(list(itertools.pairwise(points)), "Narrowing"):
        if (trials.verdict(a) == "pass") == (trials.verdict(b) == "pass"):
            continue
        met, unmet = _narrowed(trials, *((a, b) if trials.verdict(a) == "pass" else (b, a)), size)
        if trials.verdict(unmet) == "fail":
            check = trials.unmet[unmet][0]
            side: Literal["least", "greatest"] = "least" if unmet < met else "greatest"
            limits.append(Limit(met, side, check.name, str(check.label)))
            remarks += [f"{WARNING}{search.typed(met)}: {text}" for text in trials.warnings[met]]
        else:
            cause = trials.errors.get(unmet) or "no check applies"
            remarks.append(f"At {search.typed(met)} the checks are met; just beyond it, {cause}")
    if not limits:
        remarks.insert(0, _no_answer(search, trials, points))
        passed = (x for x in reversed(points) if trials.verdict(x) == "pass")
        first = {text: x for x in passed for text in trials.warnings[x]}
        remarks += [f"{WARNING}{search.typed(x)}: {text}" for text, x in first.items()]
    return Search(name, str(unit), tuple(limits), tuple(remarks))


def _in_unit(raw: object, unit: Unit, like: Unit, difference: bool = False) -> float:
    with located(str(raw)):
        number, its_unit = read_number(raw, like)
        if like and not its_unit:
            raise KeelbookError(f'it has no unit; write it as "{raw} {like}"')
        if not difference:
            require_convertible(its_unit, like)
        if difference and its_unit.dimension == unit.dimension:
            return number * its_unit.factor(unit)
        return convert(number, its_unit, unit)


def _multiple(x: float, size: float, *, up: bool) -> float:
    count = (math.ceil if up else math.floor)(round(x / size, 9))
    return float(count * Decimal(f"{size:.15g}"))


def _narrowed(trials: _Trials, met: float, unmet: float, size: float) -> tuple[float, float]:
    """Halved until the two are neighbours: multiples of the step, or else numbers of six digits."""
    floor = abs(met - unmet) * 1e-9
    while True:
        scale = max(abs(met), abs(unmet), floor)
        grain = size or 10.0 ** (math.floor(math.log10(scale)) - _DIGITS + 1)
        middles = [_multiple((met + unmet) / 2, grain, up=up) for up in (True, False)]
        inside = [x for x in middles if min(met, unmet) < x < max(met, unmet)]
        if not inside:
            return met, unmet
        met, unmet = (inside[0], unmet) if trials.verdict(inside[0]) == "pass" else (met, inside[0])


def _no_answer(search: Search, trials: _Trials, points: Sequence[float]) -> str:
    found = {trials.verdict(x) for x in points}
    said = "met at none" if "pass" not in found else "met at each"
    some = " that could be calculated" * ("error" in found)
    span = f"{search.typed(points[0])} to {search.typed(points[-1])}"
    outcome = f"the checks are {said} of the values tried{some}"
    if found <= {"none", "error"}:
        outcome = "no check applies"
    said = f"The range from {span} holds no limit of {search.name}: {outcome}."
    always = set.intersection(
        *({each.name for each in trials.unmet[x]} for x in points if x in trials.unmet)
    )
    if always and not trials.checks:
        said += f" These fail throughout: {', '.join(sorted(always))}; choose others with --check."
    return said
