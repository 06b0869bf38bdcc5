"""The booklet's conditions against those that the Rules require."""

from __future__ import annotations

import re

import numpy as np

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import Text
from keelbook.solvers.contract import Slot, Values
from keelbook.solvers.general.listing import Row, listing, rows_of
from keelbook.solvers.slots import NUMBERS, SOME_WORDS, WORD, WORDS

_SHARES = Slot("percent", column=True, optional=True)
_CLAUSE = re.compile(r"[^\s,;]+")


def _shows(loading: str, icing: str, operation: str) -> set[str]:
    """What a condition can stand for.

    Ice, the light ship and special work each lift some of the criteria. Such a condition therefore
    answers only a clause that asks for it.
    """
    laden = loading not in ("ballast", "light_ship")
    if icing != "none":
        return {"iced"} if laden and operation == "voyage" else set()
    if operation not in ("voyage", "zone_1", "zone_2"):
        return {operation} if loading != "light_ship" else set()
    if loading == "light_ship":
        return {"light_ship", "bare"}
    working = {"working", "spoil"} if laden else {"working"}
    if operation != "voyage":
        return working
    return working | {loading, "any"} | ({"some"} if laden else {"none", "bare"})


def _named(given: Values) -> list[Row]:
    """A row for each clause that a condition names."""
    count, known, rows = len(given["name"]), list(given["known"]), []
    for name, clauses, stores, loading, icing, operation in zip(
        given["name"],
        given.get("rule_case", [""] * count),
        given.get("stores", [np.nan] * count),
        given["loading"],
        given["icing"],
        given["operation"],
        strict=True,
    ):
        for clause in _CLAUSE.findall(clauses):
            if clause not in known:
                raise KeelbookError(
                    f'the condition "{name}" names "{clause}", which is no loading condition '
                    "of the Rules" + (hint(clause, known) or "; write its clause, as 3.2.1.1")
                )
            shows = _shows(loading, icing, operation)
            rows.append({"clause": clause, "stores": stores, "shows": shows})
    return rows


def _fits(condition: Row, stores: float, cargo: str, within: float) -> bool:
    # Stores that either side leaves open are NaN, and so never too far apart.
    return cargo in condition["shows"] and not abs(condition["stores"] - stores) > within


def _present(given: Values) -> list[Row]:
    named, within = _named(given), given["within"]
    return [
        {"found": float(sum(_fits(c, stores, cargo, within) for c in named if c["clause"] == at))}
        for at, stores, cargo in rows_of(given, "clause", "due_stores", "cargo")
    ]


present = listing(
    Text(
        "A condition counts where it names the clause, and its cargo, stores, ice and work agree "
        "with it.",
        "Случай засчитывается, если для него указан этот пункт, а груз, запасы, обледенение "
        "и режим эксплуатации ему отвечают.",
    ),
    (),
    {"known": WORDS, "clause": WORDS, "due_stores": _SHARES, "cargo": WORDS}
    | {"name": WORDS, "rule_case": SOME_WORDS, "stores": _SHARES, "within": Slot("percent")}
    | dict.fromkeys(("loading", "icing", "operation"), WORDS),
    {"found": NUMBERS},
    _present,
)


def _at_load_line(given: Values) -> list[Row]:
    deep = set(_CLAUSE.findall(given["deep_clauses"]))
    named = (set(_CLAUSE.findall(clauses)) for clauses in given["rule_case"])
    return [{"deep": "yes" if clauses & deep else "no"} for clauses in named]


at_load_line = listing(
    Text(
        "A condition is due at the load line if a clause that it names prescribes that draught.",
        "Осадка по грузовую марку требуется, если её предписывает пункт, указанный для случая.",
    ),
    (),
    {"rule_case": SOME_WORDS, "deep_clauses": WORD},
    {"deep": WORDS},
    _at_load_line,
)
