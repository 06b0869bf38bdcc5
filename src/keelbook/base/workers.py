"""Other cores work ahead through a list of tasks, while this process works from its start.

A worker is a fresh interpreter, so it starts alike on every system and never runs the caller's
script again. Nothing waits for one: what it has not finished in time is simply done here.
"""

from __future__ import annotations

import atexit
import contextlib
import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from typing import IO, Any, TypeVar

Shared = TypeVar("Shared")
Answer = TypeVar("Answer")

CORES = "KEELBOOK_CORES"
"""The variable that limits how many cores one calculation uses."""
NO_WINDOW: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)
"""Or else, on Windows, a worker of a program that has no console would open one."""
_MOST_WORKERS = 7
_TASKS_EACH = 30
"""Fewer tasks than this do not repay the start of a worker."""


def cores() -> int:
    if (stated := os.environ.get(CORES, "")).isdecimal():
        return max(int(stated), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def keep_to_one_core() -> None:
    """For a process that is itself one of a pool."""
    os.environ[CORES] = "1"


def start(module: str, *arguments: str, **variables: str) -> subprocess.Popen[bytes]:
    """A worker that runs a module, with pipes to and from it."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), CORES: "1"} | variables,
        creationflags=NO_WINDOW,
    )


def collect_seldom() -> None:
    """Nearly all that a command makes lives until it ends, so searching it for garbage is waste."""
    gc.set_threshold(1_000_000, 10, 100)
    atexit.register(gc.freeze)


@contextlib.contextmanager
def ahead(
    function: Callable[[Shared, int], Answer], shared: Shared, count: int, each: int = _TASKS_EACH
) -> Iterator[Mapping[int, Answer]]:
    """The answers that have come so far, by the number of the task.

    ``function`` stands at the top of its module, and gives the same answer in any process.
    There is a worker for ``each`` tasks at most.
    """
    answers: dict[int, Answer] = {}
    workers = min(cores() - 1, _MOST_WORKERS, count // each)
    with contextlib.ExitStack() as stack:
        work = pickle.dumps((function, shared)) if workers > 0 else b""
        for first in range(workers):
            try:
                process = start(__name__)
            except OSError:
                break
            tasks = pickle.dumps(range(count - 1 - first, -1, -workers))
            pipes = process.stdin, process.stdout
            talk = threading.Thread(target=_talk, args=(*pipes, work + tasks, answers), daemon=True)
            talk.start()
            stack.callback(process.wait)
            stack.callback(talk.join)
            stack.callback(process.kill)
        yield answers


def _talk(sink: IO[bytes], source: IO[bytes], work: bytes, answers: dict[int, Any]) -> None:
    with source, contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
        with sink:
            sink.write(work)
        while True:
            task, answers[task] = pickle.load(source)


def _serve() -> None:
    collect_seldom()
    function, shared = pickle.load(sys.stdin.buffer)
    for task in pickle.load(sys.stdin.buffer):
        pickle.dump((task, function(shared, task)), sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
