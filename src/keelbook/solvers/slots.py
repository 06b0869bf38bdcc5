"""The slots that many solvers have. A plural is a column; "some" may be left out, or blank."""

from __future__ import annotations

from keelbook.solvers.contract import Slot

NUMBER = Slot()
LENGTH = Slot("m")
ANGLE = Slot("deg")
WORD = Slot(text=True)

SOME_NUMBER = Slot(optional=True)
SOME_LENGTH = Slot("m", optional=True)
SOME_WORD = Slot(text=True, optional=True)

NUMBERS = Slot(column=True)
LENGTHS = Slot("m", column=True)
ANGLES = Slot("deg", column=True)
VOLUMES = Slot("m^3", column=True)
WORDS = Slot(column=True, text=True)

SOME_NUMBERS = Slot(column=True, optional=True)
SOME_LENGTHS = Slot("m", column=True, optional=True)
SOME_ANGLES = Slot("deg", column=True, optional=True)
SOME_VOLUMES = Slot("m^3", column=True, optional=True)
SOME_WORDS = Slot(column=True, text=True, optional=True)


def prefixed(prefix: str, slots: dict[str, Slot]) -> dict[str, Slot]:
    """For the columns of a table that a solver takes beside others."""
    return {prefix + name: slot for name, slot in slots.items()}
