"""What earlier evaluations of a case found, so that a change recomputes only what rests on it.

A used method asks its user for values one at a time, and which it asks next depends only on the
answers so far. So its result is kept at the end of a path of questions and answers, and is taken
again when the same questions get the same answers.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from keelbook.base.errors import KeelbookError
from keelbook.cases.supply import Grid, Supplied
from keelbook.engine.voids import NoValue
from keelbook.ship.named import NamedSolid

_EVALUATIONS_KEPT = 4


@dataclass
class _Node:
    question: Hashable = None
    branches: dict[Hashable, _Node] = field(default_factory=dict)
    result: Any = None


@dataclass
class Memory:
    _paths: dict[Hashable, _Node] = field(default_factory=dict)
    _size: int = 0
    _size_before: int = 0
    _most_in_one: int = 0

    @property
    def is_empty(self) -> bool:
        return not self._size

    def begin(self) -> None:
        """Before each evaluation. It forgets all once it holds as much as several whole ones."""
        self._most_in_one = max(self._most_in_one, self._size - self._size_before)
        if self._size > _EVALUATIONS_KEPT * self._most_in_one:
            self._paths, self._size = {}, 0
        self._size_before = self._size

    def recall(self, key: Hashable, ask: Callable[[Any], object] = str) -> Any:
        node = self._paths.get(key)
        while node and node.result is None:
            node = node.branches.get(likeness(ask(node.question)))
        return node and node.result

    def keep(self, key: Hashable, path: Iterable[tuple[Hashable, object]], result: object) -> None:
        node = self._paths.setdefault(key, _Node())
        for question, answer in path:
            node.question = question
            node = node.branches.setdefault(likeness(answer), _Node())
        node.result = result
        self._size += 1


def likeness(value: object) -> Hashable:
    """Equal for two values that no calculation can tell apart."""
    match value:
        case Supplied():
            said = value.origin, value.typed, value.source, value.by_author, value.relayed
            return likeness(value.value), said
        case Grid():
            about = value.size, value.file, value.picked, tuple(value.sources.items())
            return likeness(value.columns), about
        case dict():
            return tuple((name, likeness(each)) for name, each in value.items())
        case np.ndarray():
            return tuple(map(likeness, value)) if value.dtype == object else value.tobytes()
        case NamedSolid():
            shapes = value.moulded.volume, value.bare.volume, likeness(value.stations)
            return str(value), value.spec, value.repairs, shapes
        case NoValue():
            return value.reason, value.undefined, value.cause
        case KeelbookError():
            # A run that got a result in spite of it has not used its words.
            return KeelbookError
    return value
