"""Asking a used method's own checks: which is not met, and from what value of an input on."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.cases.supply import Supply
from keelbook.engine import checks, unchecked
from keelbook.engine.entries import applicable, item_fields
from keelbook.engine.multiples import Multiples
from keelbook.engine.run import Run
from keelbook.engine.view import View
from keelbook.engine.voids import NoValue
from keelbook.record.model import Check, Solution, Step
from keelbook.rules.model import (
    CheckRule,
    Compare,
    Criterion,
    Entry,
    Method,
    Omission,
    Search,
    UseStep,
)

Passing = Callable[[View, UseStep], Supply]
_SCAN = (0, 0.5, 0.75, 0.875, 1)
"""Shares of the range at which each criterion is tried, until it fails."""
_UNDER = (0.995, 0.98, 0.95, 0.85, 0.65, 0.3)
"""Shares of the way to the limit at which all are tried once more."""
_NO_BOUND = Text(
    "it is met over the whole range, or does not apply",
    "выполняется во всём диапазоне либо не применяется",
)
_ALL_JUDGED = Text("every requirement is allowed for", "учтены все требования")
_CUT_SHORT = Text(
    "the data do not cover the range of the search", "исходные данные не охватывают диапазон поиска"
)
_SEARCH = Text(
    "The value is changed in steps, and the checks themselves are made at each trial. "
    "A check that is met by less than the error of interpolation ends the search too.",
    "Величина изменяется с заданным шагом; при каждом пробном значении выполняются сами проверки. "
    "Запас, меньший погрешности интерполяции, считается исчерпанным.",
)


@dataclass(frozen=True)
class _Verdict:
    fails: bool = False
    spare: float = math.nan
    """Negative where it fails. It only guides the search."""


def _verdict(run: Run, rule: CheckRule) -> _Verdict:
    logic = rule.require.logic
    try:
        if rule.table:
            checks.perform(run, rule)
            made = run.items[id(rule)]
            return _Verdict(isinstance(made, Check) and made.verdict == "fail")
        view = applicable(run, rule)
        fails = bool(len(view.split(logic)[1]))
        if not (isinstance(logic, Compare) and logic.left.kind == "number"):
            return _Verdict(fails)
        left, right, _ = view.sides(logic)
        return _Verdict(fails, float(abs(left[0] - right[0])) * (-1 if fails else 1))
    except NoValue as absent:
        return _Verdict(absent.fails)


def _causes(run: Run, entry: Entry) -> set[str]:
    """Why a requirement has no verdict, if it has none."""
    try:
        if isinstance(entry, Omission):
            return {gap.cause for gap in unchecked.perform(run, entry)["gaps"]}
        assert isinstance(entry, CheckRule)
        return {gap.cause for gap in checks.gaps(run, entry)}
    except NoValue as absent:
        return {absent.cause} if absent.cause else set()


@dataclass
class _Trial:
    """An unrecorded run, with those of the methods that it uses."""

    run: Run
    passing: Passing
    _parts: dict[int, list[_Trial]] = field(default_factory=dict)
    _skipped: dict[int, set[str]] = field(default_factory=dict)
    """Why a method that is needed could not be run."""
    _verdicts: dict[tuple[int, ...], _Verdict] = field(default_factory=dict)

    def judge(self, path: Sequence[Entry]) -> _Verdict:
        key, first = tuple(map(id, path)), path[0]
        if key not in self._verdicts:
            if isinstance(first, UseStep):
                found = [part.judge(path[1:]) for part in self._used(first)]
                self._verdicts[key] = max(found, key=lambda v: v.fails, default=_Verdict())
            else:
                assert isinstance(first, CheckRule)
                self._verdicts[key] = _verdict(self.run, first)
        return self._verdicts[key]

    def causes(self, path: Sequence[Entry]) -> set[str]:
        first = path[0]
        if not isinstance(first, UseStep):
            return _causes(self.run, first)
        found = {cause for part in self._used(first) for cause in part.causes(path[1:])}
        return found | self._skipped.get(id(first), set())

    def stops(self, path: Sequence[Entry]) -> bool:
        """Whether a check fails, or is met by less than the data can show."""
        verdict = self.judge(path)
        return verdict.fails or (_may_be_coarse(path[-1]) and "coarse" in self.causes(path))

    def _used(self, step: UseStep) -> list[_Trial]:
        if id(step) not in self._parts:
            try:
                view = applicable(self.run, step)
                self._parts[id(step)] = [
                    _trial(view.only([row]), step, self.passing, exact=not self.run.on_trial)
                    for row in range(len(view))
                ]
            except NoValue as absent:
                self._skipped[id(step)] = {absent.cause} if absent.cause else set()
                self._parts[id(step)] = []
        return self._parts[id(step)]


def _may_be_coarse(check: Entry) -> bool:
    return isinstance(check, CheckRule) and any(each.cause == "coarse" for each in check.doubts)


def _trial(row: View, step: UseStep, passing: Passing, *, exact: bool = False) -> _Trial:
    """An ``exact`` one tells a missing input from an exemption, which takes longer."""
    own = row.run
    run = Run(
        step.method, passing(row, step), own.operations, False, own.in_row, on_trial=not exact
    )
    return _Trial(run, passing)


def _first_unmet(trial: _Trial, criteria: Sequence[Criterion]) -> str:
    """A check that lacks an input stops the run only if no other one fails."""
    faults = []
    for criterion in criteria:
        try:
            if trial.judge(criterion.path).fails:
                return criterion.name
        except KeelbookError as fault:
            faults.append(fault)
    if faults:
        raise faults[0]
    return "none"


def _resting_on(method: Method, names: Sequence[str]) -> set[str]:
    moving, count = {*names}, 0
    while count != len(moving):
        count = len(moving)
        moving |= {n for e in method.entries if moving.intersection(e.needs) for n in e.gives}
        for table in method.tables.values():
            picking = (table.drawn_from, *(table.where.names if table.where else ()))
            moving |= {table.name} if moving.intersection(picking) else set()
            moving |= {
                column.name
                for column in method.columns(table.name)
                if moving.intersection((table.name, f"{table.drawn_from}.{column.short}"))
            }
    return moving


@dataclass
class _Search:
    step: UseStep
    search: Search
    last_trial: _Trial
    multiples: Multiples
    trials: dict[int, _Trial] = field(default_factory=dict)

    @cached_property
    def _moving(self) -> set[str]:
        return _resting_on(self.step.method, self.search.over)

    def at(self, index: int) -> _Trial:
        if index not in self.trials:
            # It starts from the last trial, and so keeps all that does not move.
            over, x = self.search.over, self.multiples.value(index)
            run = self.last_trial.run.trial(over[0], x, self._moving)
            run.known |= dict.fromkeys(over, x)
            self.trials[index] = self.last_trial = _Trial(run, self.last_trial.passing)
        return self.trials[index]

    def bound(self, criterion: Criterion) -> int | None:
        met = -1
        for index in (round(share * self.multiples.last) for share in _SCAN):
            if self.at(index).stops(criterion.path):
                return self.narrowed(criterion, met, index)
            met = index
        return None

    def narrowed(self, criterion: Criterion, met: int, failed: int) -> int:
        """By false position, with a halving whenever that gains too little."""
        slow = 0
        while (span := failed - met) > 1:
            low, high = (self.at(i).judge(criterion.path).spare for i in (met, failed))
            share = low / (low - high) if slow < 2 and low > high and high <= 0 else 0.5
            index = min(max(met + math.ceil(share * span), met + 1), failed - 1)
            if self.at(index).stops(criterion.path):
                failed = index
            else:
                met = index
            slow = slow + 1 if slow < 2 and 2 * (failed - met) > span else 0
        return failed

    def doubtful(self, limit: int) -> Iterator[int]:
        """Values under a limit at which a check may fail, though it is met at the limit itself."""
        yield limit - 1
        for name in self.search.jumps:
            low, high = 0, limit - 1
            own = self._read(high, name)
            if own is None or self._read(low, name) == own:
                continue
            # The value may rise and fall again, so its last jump is approached from the limit.
            stride = max(limit // 64, 1)
            while high - stride > 0 and self._read(high - stride, name) == own:
                high -= stride
                stride *= 2
            low = max(high - stride, 0)
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (low, middle) if self._read(middle, name) == own else (middle, high)
            yield low
        yield from (math.floor(share * (limit - 1)) for share in _UNDER)

    def _read(self, index: int, name: str) -> float | None:
        value = self.at(index).run.get(name)
        return value if isinstance(value, float) else None

    def bounds(self) -> dict[int, int]:
        """For the number of each criterion that fails, the first index at which it does.

        One that has no result of its own is followed only where it sets the limit.
        """
        criteria, found = self.step.criteria, dict[int, int]()
        every = {each.name for each in criteria}
        wanted = {name for own in self.search.bounds.values() if own != every for name in own}
        for number, each in enumerate(criteria):
            if (each.name in wanted or not found) and (index := self.bound(each)) is not None:
                found[number] = index
        while limit := min(found.values(), default=0):
            failing = (
                (number, index)
                for index in self.doubtful(limit)
                for number, each in enumerate(criteria)
                if self.at(index).stops(each.path)
            )
            if (band := next(failing, None)) is None:
                break
            number, index = band
            tried = (i for i in sorted(self.trials, reverse=True) if i < index)
            met = next((i for i in tried if not self.at(i).stops(criteria[number].path)), -1)
            found[number] = self.narrowed(criteria[number], met, index)
        return found


def _first_unjudged(trial: _Trial, search: Search, value: float) -> str | NoValue:
    trial.run.known |= dict.fromkeys(search.over, value)
    names = (each.name for each in search.requirements if trial.causes(each.path))
    return next(names, NoValue(_ALL_JUDGED))


def perform(run: Run, step: UseStep, passing: Passing) -> dict[str, Any]:
    view = applicable(run, step)
    trial, values = _trial(view, step, passing), dict[str, Any]()
    if search := step.search:
        run.need_all(name for each in search.range for name in each.names)
        start, end, size = (float(view.evaluate(each)[0][0]) for each in search.range)
        multiples = Multiples(start, end, size, view.place())
        try:
            found = _Search(step, search, trial, multiples).bounds()
            if search.unjudged:
                last = multiples.value(max(min(found.values(), default=multiples.last) - 1, 0))
                exact = _trial(view, step, passing, exact=True)
                values[search.unjudged] = _first_unjudged(exact, search, last)
        except KeelbookError:
            if not search.optional:
                raise
            raise NoValue(_CUT_SHORT) from None
        for name, own in search.bounds.items():
            indices = [i for n, i in found.items() if step.criteria[n].name in own]
            values[name] = multiples.value(min(indices)) if indices else NoValue(_NO_BOUND)
        first = min(found, key=lambda number: (found[number], number), default=None)
        values[step.unmet] = "none" if first is None else step.criteria[first].name
    else:
        values[step.unmet] = _first_unmet(trial, step.criteria)
    if run.recording:
        gives = tuple(name for name in step.gives if not run.is_supplied(name))
        results = {name: name for name in gives}
        run.items[id(step)] = Step(
            **item_fields(run, step),
            kind="solver",
            gives=gives,
            solution=Solution(
                function="checks",
                description=_SEARCH if search else step.method.title,
                equations=(),
                arguments={},
                results=results,
            ),
        )
    return values
