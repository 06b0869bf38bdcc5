"""What a run tells its user on the way. Nothing is shown unless the command line asks for it."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TextIO, TypeVar

T = TypeVar("T")

_stream: ContextVar[TextIO | None] = ContextVar("progress", default=None)
_place: ContextVar[str] = ContextVar("place", default="")
_notices: ContextVar[list[str] | None] = ContextVar("notices", default=None)
_QUIET, _ON_TERMINAL, _IN_LOG = 2.0, 0.2, 5.0
"""Seconds: before the first report, and between reports."""


@contextmanager
def shown_on(stream: TextIO | None) -> Iterator[None]:
    token = _stream.set(stream)
    try:
        yield
    finally:
        _stream.reset(token)


@contextmanager
def working_on(place: str) -> Iterator[None]:
    """The counts of the block start with this place."""
    token = _place.set(place)
    try:
        yield
    finally:
        _place.reset(token)


@contextmanager
def noticing() -> Iterator[list[str]]:
    """Gathers the notices of the block, each once."""
    notices: list[str] = []
    token = _notices.set(notices)
    try:
        yield notices
    finally:
        _notices.reset(token)


def notice(text: str) -> None:
    """What the user should know before passing a book on."""
    if (notices := _notices.get()) is not None and text not in notices:
        notices.append(text)


def counted(items: Iterable[T], label: str, total: int | None = None) -> Iterator[T]:
    """The items, with a count of them once the loop has taken a while."""
    stream = _stream.get()
    if stream is None:
        yield from items
        return
    label = ", ".join(filter(None, (_place.get(), label)))
    total = len(items) if isinstance(items, Sized) else total
    terminal, due, line = stream.isatty(), time.monotonic() + _QUIET, ""
    try:
        for done, item in enumerate(items):
            if time.monotonic() >= due:
                line = f"{label}: {done}" + (f" of {total}" if total else "")
                print(line, end="\r" if terminal else "\n", file=stream, flush=True)
                due = time.monotonic() + (_ON_TERMINAL if terminal else _IN_LOG)
            yield item
    finally:
        if terminal and line:
            print(" " * len(line), end="\r", file=stream, flush=True)
