"""What a method is given, whether by a case or by the method that uses it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NoReturn, Protocol

import numpy as np
from numpy.typing import NDArray

from keelbook.base.language import NO_TEXT, Text
from keelbook.record.citation import Citation
from keelbook.record.model import Origin
from keelbook.rules.model import Quantity, Scalar

Cells = NDArray[Any]
"""A column: floats with NaN for a blank, or objects with "" for one."""


def blank_column(quantity: Quantity, size: int) -> Cells:
    return np.full(size, np.nan) if quantity.kind == "number" else np.full(size, "", dtype=object)


def blanks(cells: Cells) -> NDArray[np.bool_]:
    found: NDArray[np.bool_] = cells == "" if cells.dtype == object else np.isnan(cells)
    return found


@dataclass(frozen=True, kw_only=True)
class Grid:
    """A table's cells by the method's own column names, in the method's units."""

    columns: Mapping[str, Cells]
    size: int
    place: Callable[[int], str]
    """Where a row stands, for messages: "members.csv, row 7"."""
    file: str = ""
    picked: tuple[int, ...] = ()
    sources: Mapping[str, str] = field(default_factory=dict)
    """For a table passed by another method, where each column came from."""
    doubt: Text = NO_TEXT
    """Set where a header that was not read may be an optional column that was not found."""


@dataclass(frozen=True)
class Supplied:
    value: Scalar | Grid
    place: str
    origin: Origin = "input"
    typed: str = ""
    source: str = ""
    by_author: bool = True
    """False for what one method of the library hands to another."""
    relayed: bool = False
    """Whether that is the author's own value, handed on as it is."""
    citation: Citation | None = None
    """The clause by which the using method found it."""


class Supply(Protocol):
    @property
    def place(self) -> str: ...

    def offer(self, name: str) -> Supplied | None: ...

    def missing(self, name: str, description: str) -> NoReturn:
        """Raise the reason why a needed name was not offered."""

    def absence(self, name: str) -> Exception | None:
        """Why an optional name is not offered, if that is known better than the method knows it."""
