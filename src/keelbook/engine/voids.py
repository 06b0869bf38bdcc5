"""Why a value, or some cells of a column, are not there."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.record.account import Cause, Gap

Indices = NDArray[np.intp]


class NoValue(Exception):
    """A step that has no result.

    | ``undefined`` | ``cause`` | means | a check that needs it is |
    |---|---|---|---|
    | no | none | the rule exempts the case | not applicable |
    | no | "missing" | an optional input was left out | not checked |
    | yes | any | the rule cannot give it here | not checked |
    | yes | none | no such value exists | not met |

    What is ``undefined`` is never passed over, as a blank is by ``sum`` or ``max``.
    """

    def __init__(
        self,
        reason: Text,
        *,
        undefined: bool = False,
        cause: Cause | Literal[""] = "",
        only_if: str = "",
    ) -> None:
        super().__init__(str(reason))
        self.reason = reason
        self.undefined = undefined
        self.cause = cause
        self.only_if = only_if
        """The condition that exempts the case, if the rule file has no words for it."""

    def __reduce__(self) -> tuple[Any, ...]:
        alike = partial(NoValue, undefined=self.undefined, cause=self.cause, only_if=self.only_if)
        return alike, (self.reason,)

    @property
    def fails(self) -> bool:
        return self.undefined and not self.cause

    @property
    def unknown(self) -> bool:
        return self.undefined and bool(self.cause)

    @property
    def weight(self) -> tuple[bool, bool]:
        """Of several reasons the heaviest holds. An exemption outweighs a missing input."""
        return self.undefined, not self.cause

    def again(self) -> NoValue:
        """A copy to raise, so that the one that is kept gathers no traceback."""
        return NoValue(
            self.reason, undefined=self.undefined, cause=self.cause, only_if=self.only_if
        )

    def gap(self, rows: Iterable[int] = ()) -> Gap:
        assert self.cause
        return Gap(cause=self.cause, reason=self.reason, rows=tuple(map(int, rows)))


class OutOfRange(KeelbookError):
    """Stops the run, unless it concerns one row among others that can still be judged."""

    def __init__(self, message: str, reason: Text) -> None:
        super().__init__(message)
        self.void = NoValue(reason, undefined=True, cause="range")


def not_given(label: Text) -> NoValue:
    return NoValue(
        Text(f"“{label('en')}” is not given", f"нет исходных данных: «{label('ru')}»"),
        cause="missing",
    )


@dataclass(frozen=True)
class Voids:
    """The blank rows of a column that have a reason other than the rule's exemption."""

    parts: tuple[tuple[Indices, NoValue], ...] = ()

    @staticmethod
    def of(rows: Iterable[int], reason: NoValue) -> Voids:
        found = np.asarray(rows if isinstance(rows, np.ndarray) else list(rows), dtype=np.intp)
        return Voids(
            ((found, reason),) if len(found) and (reason.undefined or reason.cause) else ()
        )

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __add__(self, other: Voids) -> Voids:
        """Each row keeps only its heaviest reason."""
        if not (self.parts and other.parts):
            return self if self.parts else other
        taken, parts = np.empty(0, np.intp), dict[tuple[object, ...], tuple[Indices, NoValue]]()
        for rows, why in sorted(
            (*self.parts, *other.parts), key=lambda p: p[1].weight, reverse=True
        ):
            if len(new := np.setdiff1d(rows, taken)):
                key = why.reason, why.weight, why.cause
                parts[key] = np.union1d(parts[key][0], new) if key in parts else new, why
                taken = np.union1d(taken, new)
        return Voids(tuple(parts.values()))

    @property
    def rows(self) -> Indices:
        return np.concatenate([np.empty(0, np.intp), *(rows for rows, _ in self.parts)])

    def among(self, rows: Indices) -> Voids:
        if not self.parts:
            return self
        kept = ((own[np.isin(own, rows)], why) for own, why in self.parts)
        return Voids(tuple(part for part in kept if len(part[0])))

    def picked(self, rows: Indices) -> Voids:
        """The same for a table made of these rows."""
        kept = ((np.flatnonzero(np.isin(rows, own)), why) for own, why in self.parts)
        return Voids(tuple(part for part in kept if len(part[0])))

    def that(self, test: Callable[[NoValue], object]) -> Voids:
        return Voids(tuple(part for part in self.parts if test(part[1]))) if self.parts else self

    def heaviest(self) -> NoValue | None:
        return max((why for _, why in self.parts), key=lambda why: why.weight, default=None)

    def refuse_undefined(self) -> None:
        """For what reads these rows together, and would otherwise pass over them."""
        if self.parts and (why := self.heaviest()) and why.undefined:
            raise why.again()

    def gaps(self) -> tuple[Gap, ...]:
        return tuple(why.gap(rows) for rows, why in self.parts if why.cause)


NO_VOIDS = Voids()
