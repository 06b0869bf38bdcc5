"""The runs of a used method: each is remembered, done by another core, or done here."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn, TypeAlias

import numpy as np

from keelbook.base import workers
from keelbook.base.errors import KeelbookError, Problems
from keelbook.base.progress import counted
from keelbook.cases.supply import Grid, Supplied, Supply
from keelbook.engine.memory import Memory
from keelbook.engine.run import Operations, Run
from keelbook.engine.section import all_targets, evaluate_targets, to_section
from keelbook.engine.voids import NoValue, Voids
from keelbook.record.model import Section
from keelbook.rules.figure_model import FigureRule
from keelbook.rules.library import Library
from keelbook.rules.model import Method

Question: TypeAlias = tuple[str, ...]
"""A method of `Supply`, and its arguments."""
Path: TypeAlias = dict[Question, Any]
_WORTH_A_WORKER = 3.0
"""Seconds of work left. A worker takes about half as long to start."""


@dataclass(frozen=True)
class Task:
    """What is wanted of each run."""

    taken: tuple[str, ...]
    figures: tuple[str, ...]
    whole: bool
    recording: bool
    in_row: bool
    on_trial: bool
    followed: tuple[tuple[str, int], ...] = ()


@dataclass(frozen=True)
class Done:
    values: Mapping[str, Any]
    """Each that is taken, or a NoValue, or None for an input that was not given."""
    absences: Mapping[str, NoValue]
    voids: Mapping[str, Voids]
    section: Section | None


@dataclass
class _Asked:
    """A supply that notes what it is asked. Without one behind it, it has only those answers."""

    supply: Supply | None
    answers: Path = field(default_factory=dict)
    path: Path = field(default_factory=dict)

    @property
    def place(self) -> str:
        return self.supply.place if self.supply else ""

    def answer(self, question: Question) -> Any:
        if question not in self.answers:
            if self.supply is None:
                raise LookupError(question)
            try:
                self.answers[question] = getattr(self.supply, question[0])(*question[1:])
            except NoValue as absent:
                self.answers[question] = absent.again()
            except KeelbookError as error:
                self.answers[question] = error
        return self.answers[question]

    def _noted(self, *question: str) -> Any:
        found = self.path.setdefault(question, self.answer(question))
        if isinstance(found, KeelbookError):
            raise KeelbookError(found.problems)
        return found

    def offer(self, name: str) -> Supplied | None:
        found: Supplied | NoValue | None = self._noted("offer", name)
        if isinstance(found, NoValue):
            raise found.again()
        return found

    def missing(self, name: str, description: str) -> NoReturn:
        raise self._noted("missing", name, description).again()

    def absence(self, name: str) -> Exception | None:
        found: Exception | None = self._noted("absence", name)
        return found


def _do(method: Method, supply: Supply, operations: Operations, task: Task) -> Done:
    run = Run(
        method, supply, operations, task.recording, task.in_row, dict(task.followed), task.on_trial
    )
    figures = [e for e in method.entries if isinstance(e, FigureRule) and e.name in task.figures]
    evaluate_targets(run, [*(all_targets(method) if task.whole else figures), *task.taken])
    values = {name: run.get(name) for name in task.taken}
    results = [*(method.results if task.whole else ()), *task.taken]
    return Done(
        values={n: v.again() if isinstance(v, NoValue) else v for n, v in values.items()},
        absences={name: run.absence(name) for name, value in values.items() if value is None},
        voids={n: run.voids_of(n) for n, value in values.items() if isinstance(value, np.ndarray)},
        section=to_section(run, results) if task.recording else None,
    )


def dispatch(
    run: Run,
    method: Method,
    task: Task,
    supplies: Sequence[Supply],
    foreseen: Iterator[Supply],
    label: str,
) -> list[Done]:
    """``foreseen`` are the same supplies, but what they are asked is not recorded."""
    problems, done = Problems(), []
    remembered = run.operations.memory if task.recording else None
    key = method.id, method.files, run.operations.source_units, task
    elsewhere: Mapping[int, tuple[Path, Done] | None] | None = None
    with ExitStack() as stack:
        for index, supply in enumerate(counted(supplies, label)):
            with problems.at():
                if not task.recording:
                    done.append(_do(method, supply, run.operations, task))
                    continue
                asked, started = _Asked(supply), time.process_time()
                found = remembered.recall(key, asked.answer) if remembered else None
                if not found and elsewhere and (ready := elsewhere.get(index)):
                    theirs = Memory()
                    theirs.keep(key, ready[0].items(), ready[1])
                    found = theirs.recall(key, asked.answer)
                    asked.path = ready[0] if found else {}
                fresh = not found or bool(asked.path)
                done.append(found or _do(method, asked, run.operations, task))
                if remembered and fresh:
                    remembered.keep(key, asked.path.items(), done[-1])
                # The first run also pays for all that the runs share, so the second is timed.
                left = (time.process_time() - started) * (len(supplies) - index - 2)
                if elsewhere is None and index and left > _WORTH_A_WORKER and _can_share(method):
                    answers = [_foreseen(each, asked.path) for each in foreseen]
                    shared = method.id, replace(run.operations, memory=None), task, answers
                    elsewhere = stack.enter_context(workers.ahead(_ahead, shared, len(supplies), 2))
    problems.raise_any()
    return done


def _can_share(method: Method) -> bool:
    """A worker has the library, and not the user's own rule files."""
    return workers.cores() > 1 and all(file.library for file in method.files)


def _foreseen(supply: Supply, like: Path) -> Path:
    asked = _Asked(supply)
    for question in like:
        answer = asked.answer(question)
        if isinstance(answer, Supplied) and isinstance(answer.value, Grid):
            asked.answers[question] = replace(answer, value=replace(answer.value, place=str))
        elif isinstance(answer, KeelbookError):
            asked.answers[question] = KeelbookError("it is not there")
    return asked.answers


def _ahead(
    shared: tuple[str, Operations, Task, list[Path]], index: int
) -> tuple[Path, Done] | None:
    """A run that asks what was not foreseen, or finds a fault, is left to the main process."""
    id, operations, task, answers = shared
    asked = _Asked(None, answers[index])
    with suppress(LookupError, KeelbookError):
        method = Library().method(id, source_units=operations.source_units)
        return asked.path, _do(method, asked, operations, task)
    return None
