"""What a solver declares, and how a rule file's name for it is found."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import NO_TEXT, Text
from keelbook.record.model import Residual
from keelbook.record.shapes import Shape

Values = Mapping[str, Any]
"""Floats, text and numpy columns, each in its slot's unit. A blank cell is NaN or ""."""


@dataclass(frozen=True)
class Slot:
    unit: str | None = ""
    """None takes any unit; ``"{x}*{y}"`` is made of the units of earlier slots."""
    column: bool = False
    text: bool = False
    optional: bool = False
    """Whether it may be left out, or have blank cells."""
    solid: bool = False
    """Whether the text is a ``NamedSolid``."""


SOLID = Slot(text=True, solid=True)
SOLIDS = Slot(column=True, text=True, optional=True, solid=True)


@dataclass(frozen=True)
class NoResult:
    """Stands for a result that does not exist. The checks that need it fail with this reason."""

    reason: Text


@dataclass(frozen=True, kw_only=True)
class Solver:
    description: Text
    equations: tuple[str, ...]
    """In the rule language. A slot's name prints as the symbol of what the rule file put in it."""
    takes: Mapping[str, Slot]
    gives: Mapping[str, Slot]
    solve: Callable[[Values], Values]
    """Raises KeelbookError when its arguments are unfit or it does not converge."""
    residuals: Callable[[Values, Values], Sequence[Residual]]
    """From the arguments and the results, without solving again.

    It sees only the results that exist and that the rule file keeps, and tests each of them.
    """


@dataclass(frozen=True)
class Drawn:
    """A shape, and the row that it stands for, if any."""

    shape: Shape
    row: int | None = None
    view: int = 0
    """Counted from the top."""
    title: Text = NO_TEXT
    """Of its view; one part of the view is enough to give it."""


@dataclass(frozen=True, kw_only=True)
class Illustrator:
    """What makes the shapes of a drawing, in metres, where a rule file's own would not do."""

    takes: Mapping[str, Slot]
    draw: Callable[[Values], Iterable[Drawn]]
    rows: str = ""
    """The slot whose cells name the rows that the parts stand for."""


T = TypeVar("T", Solver, Illustrator)


@cache
def _modules() -> dict[str, str]:
    paths = sorted(Path(__file__).parent.glob("*/[a-z]*.py"))
    return {path.stem: f"{__package__}.{path.parent.name}.{path.stem}" for path in paths}


def find_solver(name: str) -> Solver:
    """``curves.area`` is the Solver ``area`` of the module ``curves``, in any field's folder."""
    return find(name, Solver)


def find_illustrator(name: str) -> Illustrator:
    return find(name, Illustrator)


def find(name: str, kind: type[T]) -> T:
    module, word = name.partition(".")[0], kind.__name__.lower()
    if module not in _modules():
        raise KeelbookError(f'there are no {word}s "{module}"' + hint(module, _modules()))
    members = vars(importlib.import_module(_modules()[module]))
    found = {f"{module}.{key}": each for key, each in members.items() if isinstance(each, kind)}
    if name not in found:
        raise KeelbookError(f'there is no {word} "{name}"' + hint(name, found))
    return found[name]


def name_of(found: Solver | Illustrator) -> str:
    """A name by which it is found again."""
    loaded = {name: sys.modules[path] for name, path in _modules().items() if path in sys.modules}
    members = ((name, *each) for name, module in loaded.items() for each in vars(module).items())
    return next(f"{module}.{key}" for module, key, member in members if member is found)
