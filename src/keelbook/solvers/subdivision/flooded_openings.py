"""Which openings can spread the water: those that lead to a space that is still dry."""

from __future__ import annotations

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.solvers import slots
from keelbook.solvers.contract import Values
from keelbook.solvers.general.listing import listing


def _rows(given: Values) -> list[dict[str, str]]:
    intact = given.get("intact", [""] * len(given["space"]))
    flooded = {name for name, flag in zip(given["space"], intact, strict=True) if flag != "yes"}
    if not flooded:
        raise KeelbookError("this case floods nothing; give its spaces in the table flooded")
    behind = given.get("leads_to", [""] * len(given["opening"]))
    return [{"spreads": "no" if space in flooded else "yes"} for space in behind]


spreading = listing(
    Text(
        "An opening counts unless the space to which it leads is flooded already.",
        "Отверстие учитывается, если помещение, в которое оно ведёт, ещё не затоплено.",
    ),
    equations=(),
    takes={
        "opening": slots.WORDS,
        "leads_to": slots.SOME_WORDS,
        "space": slots.WORDS,
        "intact": slots.SOME_WORDS,
    },
    gives={"spreads": slots.WORDS},
    rows=_rows,
)
