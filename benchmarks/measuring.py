"""Whole processes, timed in turn, so that a busy machine slows each of them alike."""

from __future__ import annotations

import contextlib
import ctypes
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from typing import IO, NamedTuple

KEELBOOK = (sys.executable, "-m", "keelbook")
_SET_CHILD_SUBREAPER = 36

Command = Sequence[str | os.PathLike[str]]


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    """The peak of the largest process."""

    def __str__(self) -> str:
        return f"{self.wall:6.2f} s {self.cpu:6.2f} s of CPU {self.megabytes:5.0f} MB"

    def over(self, other: Cost) -> str:
        wall, cpu, memory = (ours / theirs for ours, theirs in zip(self, other, strict=True))
        return f"{wall:.2f} of the time, {cpu:.2f} of the CPU, {memory:.2f} of the memory"


def cost(command: Command) -> Cost:
    if sys.platform == "linux":
        # Adopt the processes that Chromium leaves behind, or their CPU time would be lost.
        ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    # An installed program does not compile its modules on every run.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        wall, used = time.perf_counter() - start, [usage]
        process.returncode = os.waitstatus_to_exitcode(status)
        # Keelbook's status is 1 if a check is not met, and Python's if it crashes.
        unmet = process.returncode == 1 and {"build", "check"}.intersection(command)
        if process.returncode and (not unmet or b"Traceback" in _read(errors)):
            sys.exit(f"{command} failed:\n{_read(errors).decode()}")
    with contextlib.suppress(ChildProcessError):
        while True:
            used.append(os.wait4(-1, 0)[2])
    peak = max(each.ru_maxrss for each in used) / (1024 if sys.platform == "darwin" else 1)
    return Cost(wall, sum(each.ru_utime + each.ru_stime for each in used), peak / 1024)


def _read(file: IO[bytes]) -> bytes:
    file.seek(0)
    return file.read()


def compared(commands: Mapping[str, Command], repeats: int = 3) -> dict[str, Cost]:
    """Print and return the median cost of each."""
    rounds = [[cost(command) for command in commands.values()] for _ in range(repeats)]
    costs = {}
    for name, runs in zip(commands, zip(*rounds, strict=True), strict=True):
        costs[name] = Cost(*map(statistics.median, zip(*runs, strict=True)))
        print(f"{name:44}{costs[name]}", flush=True)
    return costs
