"""A method's form: what to ask for, in which order, and what to say beside each field."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass
from functools import cache
from html import escape
from typing import Any

from keelbook.base.errors import KeelbookError
from keelbook.base.language import Text
from keelbook.cases.tables import wanted_columns
from keelbook.document.typeset import atoms
from keelbook.document.typeset.inline import to_html, to_plain
from keelbook.document.vocabulary import Vocabulary
from keelbook.document.wording import Wording
from keelbook.expressions import digits
from keelbook.expressions.units.spelling import parse_unit
from keelbook.expressions.units.unit import Unit, require_convertible
from keelbook.rules.model import DeclaredRule, Method, Quantity, Table
from keelbook.workbench.draft import plain
from keelbook.workbench.needs import surely_needed

_USUAL_UNITS = """
    mm cm m ft inch  mm^2 cm^2 m^2  cm^3 l m^3  cm^4 m^4 cm^2*m^2  kg t  kg/m t/m  kg/m^3 t/m^3
    N kN MN kgf tf  N/m kN/m kgf/m tf/m  N*m kN*m MN*m kgf*m tf*m  Pa kPa MPa GPa bar kgf/cm^2
    kgf/mm^2 tf/m^2  s min h day year  m/s knot km/h  kW metric_horsepower  deg rad
"""
"""What a field offers beside its own unit. Any other may be typed after the number."""
_HULL = ("hull", "offsets", "sections")
"""Each is optional only because another may be given in its place."""


def form(method: Method, words: Wording) -> dict[str, Any]:
    describer = _Describer(method, words, surely_needed(method))
    fields = [
        describer.table(method.tables[name])
        if name in method.tables
        else describer.value(method.quantities[name])
        for name in method.names()
    ]
    return {
        "id": method.id,
        "title": words.text(method.title) or method.id,
        "summary": describer.prose(method.summary),
        "source": words.text(method.sources.get(method.source, Text())),
        "fields": fields,
        "example": _example(method, describer.needed),
    }


def _example(method: Method, needed: set[str]) -> object:
    """One that is whole, and gives no result that would stay put as the user changed the rest."""
    fit = [
        example.given
        for example in method.examples
        if all(map(method.is_input, example.given))
        and all(name in example.given or name in method.makers for name in needed)
    ]
    return plain(max(fit, key=len, default=None))


@cache
def _like(unit: Unit) -> list[Unit]:
    found = [unit]
    for other in map(parse_unit, _USUAL_UNITS.split()):
        with contextlib.suppress(KeelbookError):
            require_convertible(other, unit)
            found.append(other)
    return list(dict.fromkeys(found))


@dataclass(frozen=True)
class _Describer(Vocabulary):
    """``symbol``, ``note`` and ``range`` are HTML; the rest is plain text."""

    needed: set[str]

    def prose(self, text: Text) -> str:
        pieces = self.words.prose(text)
        return "".join(escape(p) if isinstance(p, str) else to_html(p) for p in pieces)

    def _group(self, name: str, optional: bool) -> str:
        if not self.method.is_input(name):
            return "computed"
        if any(isinstance(e, DeclaredRule) and e.name == name for e in self.method.entries):
            return "declared"
        if name in _HULL and _HULL[0] in self.method.quantities:
            return "hull"
        if name in self.needed:
            return "required"
        return "optional" if optional or name in self.method.makers else "conditional"

    def _common(self, known: Quantity | Table, optional: bool) -> dict[str, Any]:
        return {
            "name": known.name.rpartition(".")[2],
            "label": self.words.text(known.label) or known.name,
            "note": self.prose(known.note),
            "clause": self.words.clause(known.citation.clause),
            "group": self._group(known.name, optional),
            "computed": known.name in self.method.makers,
        }

    def value(self, quantity: Quantity) -> dict[str, Any]:
        language, name, default = self.words.language, quantity.name, quantity.default
        test, numeric = self.method.validity.get(name), quantity.kind == "number"
        valid = test and self.condition(test)
        if isinstance(default, float):
            default = to_plain(
                atoms.quantity(digits.as_typed(default), str(quantity.unit), language)
            )
        elif default is not None:
            default = self.word(name, default)
        return self._common(quantity, quantity.optional or default is not None) | {
            "kind": "choice" if quantity.choices else quantity.kind,
            "symbol": to_html(self.symbol(name)) if numeric else "",
            "units": [
                [str(unit), self.words.unit(str(unit))]
                for unit in (_like(quantity.unit) if quantity.unit else ())
            ],
            "dimension": str(quantity.unit.dimension) if numeric else "text",
            "choices": [[key, self.word(name, key)] for key in quantity.choices],
            "default": default,
            "latest": quantity.latest_edition,
            "range": to_html(valid) if valid else "",
        }

    def table(self, table: Table) -> dict[str, Any]:
        return self._common(table, table.optional) | {
            "kind": "table",
            "dimension": "table",
            "columns": [
                self.value(column) | {"required": required}
                for column, required in wanted_columns(self.method, table.name)
            ],
        }
