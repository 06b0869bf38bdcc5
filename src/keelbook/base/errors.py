"""The one family of errors: each problem has a place and says how to mend it."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    message: str
    place: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class KeelbookError(Exception):
    """Bad input. ``problems`` holds every fault that was found, not only the first."""

    def __init__(self, problems: str | Iterable[Problem], place: str = "") -> None:
        found = [Problem(problems, place)] if isinstance(problems, str) else problems
        self.problems = tuple(dict.fromkeys(found))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class RowError(KeelbookError):
    """A solver's complaint of one row of the table that fills any of these arguments."""

    def __init__(self, message: str, row: int = 0, slots: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.row, self.slots = row, tuple(slots)

    def __reduce__(self) -> tuple[type[RowError], tuple[str, int, tuple[str, ...]]]:
        return RowError, (str(self), self.row, self.slots)


def already_reported() -> KeelbookError:
    """Stops a step without a word, since its cause is on another list, or is no fault."""
    return KeelbookError([])


class Problems:
    """Gathers faults so that they can be reported together."""

    def __init__(self) -> None:
        self.found: list[Problem] = []
        self.failed = False
        """Also set by an error without problems, whose cause is on another list already."""

    def add(self, message: str, place: str = "") -> None:
        self.found.append(Problem(message, place))
        self.failed = True

    @contextmanager
    def at(self, place: str = "") -> Iterator[None]:
        """Keep the block's error; problems that have no place yet get this one."""
        try:
            yield
        except KeelbookError as error:
            self.found += [Problem(p.message, p.place or place) for p in error.problems]
            self.failed = True

    def raise_any(self) -> None:
        if self.failed:
            raise KeelbookError(self.found)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Give a place to the block's error."""
    problems = Problems()
    with problems.at(place):
        yield
    problems.raise_any()


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that ``name`` is most likely a misspelling of."""
    names = list(known)
    folded = {_fold(candidate): candidate for candidate in reversed(names)}
    if _fold(name) in folded:
        return folded[_fold(name)]
    if close := difflib.get_close_matches(name, names, 1, 0.75):
        return close[0]
    close = difflib.get_close_matches(_fold(name), list(folded), 1, 0.7)
    return folded[close[0]] if close else None


def hint(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest name, or else a short list."""
    names = list(known)
    if near := nearest(name, names):
        if near != name and near.translate(_TWINS) == name.translate(_TWINS):
            return f'; "{near}" looks the same, but one has Latin letters and the other Cyrillic'
        return f'; did you mean "{near}"?'
    return f"; choose from {', '.join(names)}" if 0 < len(names) <= 40 else ""


_TWINS = str.maketrans("аеорсухАВЕКМНОРСТХ", "aeopcyxABEKMHOPCTX")
_CYRILLIC_LOOKALIKES = str.maketrans("авекмнорстух", "abekmhopctyx", "_-. ")


def _fold(name: str) -> str:
    return name.lower().translate(_CYRILLIC_LOOKALIKES)
