"""The whole multiples of a step between two bounds, over which a limit is searched for."""

from __future__ import annotations

import math
from collections.abc import Callable

from keelbook.base.errors import KeelbookError

_SCAN = 16


class Multiples:
    """Counted from the first bound, which may be the greater one."""

    def __init__(self, start: float, end: float, step: float, place: str) -> None:
        if step <= 0:
            raise KeelbookError("the step of the search must be positive", place)
        self._step = step if end >= start else -step
        self._first = math.ceil(round(start / self._step, 9))
        self.last = math.floor(round(end / self._step, 9)) - self._first

    def value(self, index: int) -> float:
        return float(f"{(self._first + index) * self._step:.15g}") + 0.0

    def first_holding(self, holds: Callable[[float], bool]) -> float | None:
        """The range is scanned from its start, then the last part is halved."""
        failed = -1
        for held in sorted({self.last * part // _SCAN for part in range(_SCAN + 1)}):
            if 0 <= held <= self.last and holds(self.value(held)):
                while held - failed > 1:
                    middle = (held + failed) // 2
                    held, failed = (middle, failed) if holds(self.value(middle)) else (held, middle)
                return self.value(held)
            failed = held
        return None
