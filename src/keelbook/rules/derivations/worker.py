"""Proofs in a process of their own, which can be stopped whatever sympy is doing."""

from __future__ import annotations

import contextlib
import gc
import pickle
import queue
import sys
import threading
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import IO

from keelbook.base import workers
from keelbook.record.derivation import Derivation, Equation

SECONDS_PER_LINE = 60.0
_MOST_MEMORY = 2 * 2**30


def proved(
    derivations: Sequence[Derivation], limit: float | None = None, meanwhile: Iterable[object] = ()
) -> Iterator[Derivation]:
    """Each derivation with its outcomes. After a line that takes too long, none is tried.

    ``meanwhile`` is other work, which is advanced for as long as this process would only wait.
    """
    pending, other = list(derivations), iter(meanwhile if workers.cores() > 1 else ())
    while pending:
        asked = _outcomes(list(pending), limit or SECONDS_PER_LINE, other)
        with contextlib.closing(asked) as outcomes:
            complete = True
            while pending and complete:
                derivation = pending.pop(0)
                lines = [line for _, line in zip(derivation.lines, outcomes, strict=False)]
                complete = len(lines) == len(derivation.lines)
                lines += [replace(l, outcome="too long") for l in derivation.lines[len(lines) :]]
                sound = all(line.outcome == "proved" for line in lines)
                yield replace(derivation, lines=tuple(lines), proved=sound)


def _outcomes(
    derivations: list[Derivation], limit: float, meanwhile: Iterator[object]
) -> Generator[Equation, None, None]:
    with workers.start(__name__, PYTHONHASHSEED="0") as process:
        assert process.stdin is not None
        answers: queue.Queue[Equation | None] = queue.Queue()
        reader = threading.Thread(target=_read, args=(process.stdout, answers), daemon=True)
        reader.start()
        try:
            with process.stdin:
                pickle.dump(derivations, process.stdin)
            # The first answer only says that sympy has loaded.
            _next(answers, None, meanwhile)
            while answer := _next(answers, limit, meanwhile):
                yield answer
        except queue.Empty:
            return
        finally:
            process.kill()
            reader.join()


def _next(
    answers: queue.Queue[Equation | None], limit: float | None, meanwhile: Iterator[object]
) -> Equation | None:
    for _ in meanwhile if answers.empty() else ():
        if not answers.empty():
            break
    return answers.get(timeout=limit)


def _read(stream: IO[bytes], answers: queue.Queue[Equation | None]) -> None:
    with contextlib.suppress(EOFError, pickle.UnpicklingError):
        while True:
            answers.put(pickle.load(stream))
    # Once for each of the two waits that may be pending.
    answers.put(None)
    answers.put(None)


def _serve() -> None:
    gc.set_threshold(100_000)
    derivations: list[Derivation] = pickle.load(sys.stdin.buffer)
    from keelbook.rules.derivations.soundness import sound_lines

    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))

    def answer(line: Equation | None) -> None:
        pickle.dump(line, sys.stdout.buffer)
        sys.stdout.buffer.flush()

    answer(None)
    for derivation in derivations:
        lines = sound_lines(derivation)
        for line in derivation.lines:
            try:
                answer(next(lines))
            except Exception:
                # Sympy gives up in many ways. The lines after this one are then not proved either.
                answer(replace(line, outcome="not proved"))


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        _serve()
