"""Where a recorded section differs from the same section made again."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from keelbook.base.language import Text
from keelbook.record.derivation import Derivation
from keelbook.record.model import Check, Described, Item, Record, Section, Step, Table
from keelbook.record.precise.numbers import shown
from keelbook.record.storage import default_of
from keelbook.review.verify.omissions import left_out
from keelbook.review.verify.report import Disagreement, Kind, Report, part_place, section_place

_SHOWING = {
    *("worked", "facts", "arithmetic", "printed", "plain", "order", "depends", "margin", "rows"),
    *("residuals", "description", "reason", "undefined", "typed", "file", "latent", "followed"),
    "only_if",
}
"""How results are shown, which recomputing has checked, and what is not printed at all."""

_SUBSTANCE = {
    *("method", "verdict", "values", "tables", "steps", "checks", "declarations", "partial"),
    *("value", "unit", "units", "origin", "source", "columns", "picked", "where", "row"),
    *("citation", "clause", "status", "kind", "gives", "applies", "table", "require", "answer"),
    *("cases", "when", "expr", "empirical", "leaves"),
    *("lookup", "column", "keys", "by", "between", "below", "above"),
    *("arguments", "results", "use", "sections"),
}
"""These must always agree; others, while the version and the rule files are the book's own."""

_WORDING = {
    *("label", "note", "evidence", "advice", "text", "figures", "limits", "shade", "notes"),
    # What a solver is called and given may change, since what it gives is compared.
    "solution",
}
"""Any other field that a record of another version lacks may simply be newer than the record."""

_DERIVED = ("computed", "passed", "linked")
_SOLVED = 1e-6
"""A solver's results may differ by this share from one computer to the next."""
DRIFT = 0.005
"""And by this share from one version to the next."""


@dataclass(frozen=True)
class _Spot:
    place: str
    name: str = ""
    path: str = ""
    kind: Kind = "library"
    firm: bool = True
    tolerance: float = 1e-12
    principal: bool = False

    def at(self, part: str) -> _Spot:
        return replace(self, path=f"{self.path} {part}".strip())


@dataclass(frozen=True)
class Agreement:
    report: Report
    same_edition: bool
    inputs: str
    """Where the inputs came from this time."""
    verdicts: bool = True
    """False for a section whose user is not at hand, on which its verdict and departures rest."""
    lists: bool = True
    """Whether the book's version lists what is not checked, and departures."""

    def records(self, ours: Record, again: Record) -> None:
        book = replace(again.book, date=again.book.date if ours.book.date else "")
        self._any(ours.book, book, _Spot("the title page", kind="case"))
        for name in ("sources", "warnings", "standings", "editions"):
            self._any(getattr(ours, name), getattr(again, name), _Spot(f"the {name}", firm=False))
        own = [sorted(f.method for f in each.rules if not f.library) for each in (ours, again)]
        self._any(own[0], own[1], _Spot("the author's own rule files", kind="case"))
        spot = _Spot("the sections", kind="case")
        self._any([s.method for s in ours.sections], [s.method for s in again.sections], spot)
        for number, pair in enumerate(zip(ours.sections, again.sections, strict=False), 1):
            self.sections(*pair, section_place(number, pair[0]))

    def sections(self, ours: Section, again: Section, place: str) -> None:
        for what in left_out(ours, again) if self.lists else ():
            message = f"the book does not tell {what}, as the installed library does"
            self.report.mismatches.append(Disagreement("library", place, message, principal=True))
        self._any(ours, again, _Spot(place))

    def derivations(self, ours: Derivation, again: Derivation | None, place: str) -> None:
        if any(line.outcome == "too long" for d in (ours, again) if d for line in d.lines):
            self.report.remark(f"The proof of the {place} ran out of time.")
        elif again and ours.proved and not again.proved:
            self._differ(_Spot(place, ours.name), "a proof", "none")
        else:
            self._any(ours, again, _Spot(place, ours.name, firm=False, tolerance=_SOLVED))

    def _differ(self, spot: _Spot, ours: str, theirs: str) -> None:
        other = self.inputs if spot.kind == "case" else "the installed library"
        message = f"the book has {ours}, but {other} gives {theirs}"
        message = f"for its {spot.path.rstrip(',')}, {message}" if spot.path else message
        if spot.firm or self.same_edition:
            found = Disagreement(spot.kind, spot.place, message, spot.name, spot.principal)
            self.report.mismatches.append(found)
        else:
            self.report.remark(
                "The installed library has other wording or figures, or further steps and checks "
                "that change no verdict; rebuild the case and compare the books to see which."
            )

    def _agree(self, ours: Any, again: Any, spot: _Spot, size: float = 0.0) -> bool:
        if _close(ours, again, spot.tolerance, size):
            return True
        if spot.tolerance != _SOLVED or self.same_edition or not _close(ours, again, DRIFT, size):
            return False
        self.report.remark(
            f"Some results differ from the installed library's, each by less than {DRIFT:.1%}."
        )
        return True

    def _any(self, ours: Any, again: Any, spot: _Spot) -> None:
        if ours == again:
            return
        if isinstance(ours, Text) or type(ours) is not type(again):
            if not self._agree(ours, again, spot):
                self._differ(spot, _brief(ours, again), _brief(again, ours))
        elif dataclasses.is_dataclass(ours):
            self._fields(ours, again, spot)
        elif isinstance(ours, Mapping):
            for key in dict.fromkeys([*ours, *again]):
                here = replace(
                    spot.at(key), firm=spot.firm and (key in ours or spot.kind == "case")
                )
                self._any(ours.get(key), again.get(key), here)
        elif isinstance(ours, tuple | list) and not isinstance((ours or again)[0], float):
            if len(ours) != len(again):
                kind = type((ours or again)[0])
                what = "of them" if spot.path or kind is str else f"{kind.__name__.lower()}(s)"
                self._differ(spot, f"{len(ours)} {what}", str(len(again)))
            for one, other in zip(ours, again, strict=False) if len(ours) == len(again) else ():
                if isinstance(one, Section):
                    self.sections(one, other, part_place(spot.place, "run", one))
                else:
                    self._any(one, other, spot)
        elif isinstance(ours, tuple):
            self._cells(ours, again, spot)
        elif not self._agree(ours, again, spot):
            self._differ(spot, _brief(ours), _brief(again))

    def _cells(self, ours: Sequence[Any], again: Sequence[Any], spot: _Spot) -> None:
        if len(ours) != len(again):
            self._differ(spot, f"{len(ours)} rows", str(len(again)))
            return
        size = max((abs(cell) for cell in again if isinstance(cell, float)), default=0.0)
        for row, (one, other) in enumerate(zip(ours, again, strict=True), 1):
            if not self._agree(one, other, spot, size):
                self._differ(spot.at(f"row {row}"), shown(one), shown(other))
                return

    def _fields(self, ours: Any, again: Any, spot: _Spot) -> None:
        # A changed step is the cause of the changed values.
        for field in sorted(dataclasses.fields(ours), key=lambda field: field.name != "steps"):
            name, one, other = field.name, getattr(ours, field.name), getattr(again, field.name)
            users = isinstance(ours, Section) and name in ("verdict", "departures")
            if name in _SHOWING or (users and not self.verdicts):
                continue
            newer = name not in _SUBSTANCE | _WORDING and one == default_of(field)
            if newer and not self.same_edition:
                continue
            here = replace(spot, firm=spot.firm and (name in _SUBSTANCE or spot.kind == "case"))
            if name in ("figures", "shade"):
                here = replace(here, tolerance=_SOLVED)
            if isinstance(ours, Section) and name in ("before", "after", "id"):
                here = replace(here, kind="case", firm=True)
            if name in ("gives", "results") and {*one} < {*other}:
                here = replace(here, firm=False)
            if name == "verdict":
                here = replace(here, principal=True)
            if name == "value" and isinstance(ours, Described):
                self._any(one, other, _numbers_of(ours, here))
            elif isinstance(ours, Section) and name in ("values", "tables"):
                self._named(one, other, here, ours.results if ours.row is None else ())
            elif isinstance(one, tuple) and isinstance((*one, *other, None)[0], Item):
                self._named({i.name: i for i in one}, {i.name: i for i in other}, here)
            else:
                self._any(one, other, here if name in ("cases", "citation") else here.at(name))
        if isinstance(ours, Check) and ours.rows and again.rows:
            verdicts = (each.columns["verdict"] for each in (ours.rows, again.rows))
            self._cells(
                next(verdicts), next(verdicts), replace(spot.at("verdict in"), principal=True)
            )
        if isinstance(ours, Table):
            for short in (short for short in ours.columns if short in again.columns):
                here = _numbers_of(ours.columns[short], spot.at(f"column {short},"))
                self._cells(ours.rows.columns[short], again.rows.columns[short], here)

    def _named(
        self,
        ours: Mapping[str, Any],
        again: Mapping[str, Any],
        spot: _Spot,
        results: Sequence[str] = (),
    ) -> None:
        for name in dict.fromkeys([*ours, *again]):
            kind = type(ours.get(name) or again[name]).__name__.lower()
            here = replace(spot, place=f"{spot.place}, {kind} {name}", name=name)
            if name in ours and name in again:
                principal = name in results and kind == "value"
                self._any(ours[name], again[name], replace(here, principal=principal))
            else:
                here = replace(here, firm=here.firm and (name in ours or _fails(again[name])))
                self._differ(
                    here,
                    *(f"this {kind}" if name in d else f"no such {kind}" for d in (ours, again)),
                )


def _fails(item: Any) -> bool:
    parts = item.use.sections if isinstance(item, Step) and item.use else [item]
    return any(getattr(part, "verdict", "") == "fail" for part in parts)


def _numbers_of(held: Described, spot: _Spot) -> _Spot:
    if held.origin in _DERIVED:
        return replace(spot, tolerance=_SOLVED)
    return replace(spot, kind="case") if held.origin in ("input", "given") else spot


def _close(ours: Any, again: Any, tolerance: float, size: float = 0.0) -> bool:
    if not (isinstance(ours, int | float) and isinstance(again, int | float)):
        return bool(ours == again)
    # What a solver leaves of a zero is noise, which has no digits to compare.
    floor = max(size, 0.01) if tolerance >= _SOLVED else 0.0
    return abs(ours - again) <= tolerance * max(abs(ours), abs(again), floor)


def _brief(value: Any, other: Any = None) -> str:
    if isinstance(value, Text):
        value = value.ru if isinstance(other, Text) and value.en == other.en else value.en
    if isinstance(value, str):
        return shown(value[:200]) if value else "none"
    return shown(value) if value is None or type(value) in (int, float) else str(value)[:200]
