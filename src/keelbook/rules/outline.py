"""A rule file's chapters, sheet and plumbing, with each name checked against the method."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from keelbook.base.errors import KeelbookError, Problems, hint
from keelbook.base.language import Text
from keelbook.record.outline import Chapter, Division, Outline, Part
from keelbook.rules import schema
from keelbook.rules.model import CheckRule, DeclaredRule, Entry, Method, NoteRule, UseStep
from keelbook.rules.outline_schema import PartEntry

_STEPS = ("formula", "lookup", "root", "solver", "use")
_KINDS = ("step", "check", "declared", "figure", "note", "table", "topic")


def outlined(
    method: Method, files: Sequence[tuple[str, schema.RuleSchema]], used: Mapping[str, Method]
) -> Method:
    """The last of ``files`` is the method's own. The others lend all but chapters and sheet."""
    topics = {key: topic.label for _, content in files for key, topic in content.topic.items()}
    method = replace(method, topics=topics)
    names, problems = _Names(method), Problems()
    plumbing = [*_inlined_plumbing(method, files, used)]
    columns: dict[str, tuple[str, ...]] = {}
    worked: dict[str, str] = {}
    followed: dict[str, str] = {}
    for file, content in files:
        for name in content.outline.plumbing:
            with problems.at(f"{file}, outline.plumbing"):
                plumbing += names.plumbing(name)
        for table, listed in content.outline.columns.items():
            with problems.at(f"{file}, outline.columns.{table}"):
                columns[table] = names.columns(table, listed)
        for table, text in content.outline.worked.items():
            with problems.at(f"{file}, outline.worked.{table}"):
                own_table, *step = table.split(".", 1)
                names.columns(own_table, step, checks=False)
                worked[table] = names.extreme(own_table, text)
        for table, text in content.outline.followed.items():
            with problems.at(f"{file}, outline.followed.{table}"):
                followed[table] = names.extreme(table, text)
    file, own = files[-1]
    chapters, sheet, compared = [], [], []
    for name in own.outline.compared:
        with problems.at(f"{file}, outline.compared"):
            compared.append(_Names(replace(method, entries=())).value(name))
    for number, chapter in enumerate(own.chapter, 1):
        with problems.at(f"{file}, chapter {number}"):
            parts = tuple(names.part(each) for each in chapter.show)
            if chapter.unless and any(map(names.may_judge, parts)):
                raise KeelbookError('a chapter with unless has no checks, sheets or "..."')
            stated = {key: getattr(chapter, key) for key in ("label", "text", "name", "unless")}
            chapters.append(Chapter(**stated, parts=parts))
    title_page: dict[str, Text] = {}
    with problems.at(f"{file}, outline.title_page"):
        title_page = names.labels(own.outline.title_page)
    for number, each in enumerate(own.sheet, 1):
        with problems.at(f"{file}, sheet {number}"):
            sheet.append(names.part(each))
            if sheet[-1].kind in ("rest", "sheets", "other_rows"):
                raise KeelbookError('"...", other_rows and sheets = "…" belong in a chapter')
    problems.raise_any()
    outline = Outline(
        chapters=tuple(chapters),
        divisions=tuple(Division(label=d.label, shows=tuple(d.show)) for d in own.division),
        title_page=title_page,
        sheet=tuple(sheet),
        sheet_on_new_page=own.outline.sheet_on_new_page,
        plumbing=tuple(dict.fromkeys([*plumbing, *_unread_terms(method, plumbing)])),
        inputs_last=own.outline.inputs_last,
        columns=columns,
        compared=tuple(compared),
        worked=worked,
        followed=followed,
    )
    return replace(method, outline=outline)


def _unread_terms(method: Method, plumbing: Sequence[str]) -> Iterator[str]:
    """The terms of a sum are plumbing if the sum is."""
    for term in (entry for entry in method.entries if ".of_" in entry.name):
        readers = [entry for entry in method.entries if term.name in entry.needs]
        if readers and all(_key(entry) in plumbing for entry in readers):
            yield from (_key(term), f"column {term.name}")


def _key(entry: Entry) -> str:
    kinds = {CheckRule: "check", NoteRule: "note", DeclaredRule: "declared", UseStep: "step"}
    return f"{kinds.get(type(entry), 'step' if entry.gives else 'figure')} {entry.name}"


def _inlined_plumbing(
    method: Method, files: Sequence[tuple[str, schema.RuleSchema]], used: Mapping[str, Method]
) -> Iterator[str]:
    """What is plumbing in a method stays so where its steps become another's."""
    for _, content in files:
        for other in (used[key] for key, use in content.use.items() if use.inline):
            places = tuple(e.place for e in other.entries if _key(e) in other.outline.plumbing)
            yield from (_key(entry) for entry in method.entries if entry.place.endswith(places))


def _judges(entry: Entry) -> bool:
    if isinstance(entry, UseStep):
        return entry.whole and any(map(_judges, entry.method.entries))
    warns = isinstance(entry, NoteRule) and entry.kind in ("warning", "finding")
    return warns or isinstance(entry, CheckRule | DeclaredRule)


class _Names:
    def __init__(self, method: Method, path: str = "") -> None:
        self.method, self.topics, self.path = method, method.topics, path

    def _nested(self, repeated: Sequence[str] = ()) -> Iterator[_Names]:
        """This method, then those that it uses once or that are named, the nearest first."""
        found = [self]
        for each in found:
            yield each
            found += [
                _Names(entry.method, f"{each.path}{entry.name}/")
                for entry in each.method.entries
                if isinstance(entry, UseStep) and (not entry.table or entry.name in repeated)
            ]

    def _within(self, text: str, *, repeated: bool = False) -> tuple[list[_Names], str]:
        path, slash, name = text.rpartition("/")
        nested = list(self._nested(path.split("/") if repeated else ()))
        found = [each for each in nested if f"/{each.path}".endswith(f"/{path}{slash}")]
        if not found:
            known = [each.path.rstrip("/") for each in nested[1:]]
            raise KeelbookError(f'no step "{path}" uses a method once' + hint(path, known))
        return found, name

    def _matches(self, text: str) -> dict[str, list[str]]:
        """By kind, the keys that a name may stand for."""
        kind, _, name = text.partition(".")
        if text in self.method.quantities or kind not in (*_KINDS, *_STEPS):
            kind, name = "", text
        found: dict[str, list[str]] = {}
        for entry in self.method.entries:
            own = entry.name.rpartition(".")[2]
            inlined = f", use {name}, " in entry.place
            if name in (entry.name, own) or inlined or ("." in name and name in entry.gives):
                found.setdefault("step" if inlined else _key(entry).split()[0], [])
                found["step" if inlined else _key(entry).split()[0]].append(_key(entry))
            if name in self.topics and entry.topic == self.topics[name]:
                found.setdefault("topic", []).append(_key(entry))
        if name in self.method.tables:
            found["table"] = [f"table {name}"]
        elif name in self.method.makers:
            found.setdefault("step", [_key(self.method.makers[name])])
        wanted = "step" if kind in _STEPS else kind
        return {k: keys for k, keys in found.items() if wanted in ("", k)}

    def entries(self, text: str, *, repeated: bool = False) -> list[str]:
        places, name = self._within(text, repeated=repeated)
        for place in places:
            found = place._matches(name)
            if len(found) > 1:
                choices = " or ".join(f'"{kind}.{name}"' for kind in found)
                raise KeelbookError(f'"{name}" may be {choices}; say which')
            if found:
                return [place.path + key for keys in found.values() for key in keys]
        known = [e.name for p in places for e in p.method.entries]
        known += [*self.topics, *self.method.tables]
        raise KeelbookError(f'the method has no "{text}"' + hint(name.rpartition(".")[2], known))

    def plumbing(self, text: str) -> list[str]:
        if "." in text and text in self.method.quantities:
            maker = self.method.makers.get(text)
            alone = [_key(maker)] if maker and maker.gives == (text,) else []
            return [f"column {text}", *alone]
        if text in self.method.quantities and text not in self.method.makers:
            return [f"input {text}"]
        keys, judging = self.entries(text, repeated=True), self._judging(text.split("/"))
        if judging.issuperset(keys):
            raise KeelbookError(f'"{text}" bears on the verdict, so it cannot be plumbing')
        return [key for key in keys if key not in judging]

    def _judging(self, repeated: Sequence[str] = ()) -> set[str]:
        nested = self._nested(repeated)
        return {n.path + _key(e) for n in nested for e in n.method.entries if _judges(e)}

    def may_judge(self, part: Part) -> bool:
        wide = part.kind in ("rest", "sheets", "criteria")
        return wide or (part.kind == "entries" and not self._judging().isdisjoint(part.names))

    def labels(self, listed: Sequence[str]) -> dict[str, Text]:
        """Of this method's own values."""
        own = _Names(replace(self.method, entries=()))
        return {name: self.method.quantities[own.value(name)].label for name in listed}

    def value(self, text: str, followed: bool = False) -> str:
        """With ``followed`` it may be a column, of which the book has the row that is followed."""
        places, name = self._within(text)
        for place in places:
            if name in place.method.quantities and (followed or "." not in name):
                return place.path + name
        known = [n for place in places for n in place.method.quantities if "." not in n]
        raise KeelbookError(f'the method has no single value "{text}"' + hint(name, known))

    def _table(self, text: str) -> tuple[_Names, str]:
        places, name = self._within(text)
        for place in places:
            if name in place.method.tables:
                return place, name
        known = [table for place in places for table in place.method.tables]
        raise KeelbookError(f'there is no table "{text}"' + hint(name, known))

    def columns(self, table: str, listed: Sequence[str], *, checks: bool = True) -> tuple[str, ...]:
        if table not in self.method.tables:
            raise KeelbookError(f'there is no table "{table}"' + hint(table, self.method.tables))
        known = {
            spelling: _key(entry)
            for entry in self.method.entries
            if checks and isinstance(entry, CheckRule) and entry.table == table
            for spelling in (entry.name, f"check.{entry.name}")
        } | {column.short: column.short for column in self.method.columns(table)}
        for name in (name for name in listed if name not in known):
            raise KeelbookError(f'the table {table} has no column "{name}"' + hint(name, known))
        return tuple(known[name] for name in listed)

    def extreme(self, table: str, text: str) -> str:
        function, _, name = text.replace(" ", "").removesuffix(")").partition("(")
        if function not in ("max", "min"):
            raise KeelbookError('write "max(COLUMN)" or "min(COLUMN)"')
        own, short = table, name
        if "/" in table:
            own, _, short = name.rpartition(".")
            place, theirs = self._table(table)
            if place.path + theirs != table or not own:
                raise KeelbookError(f'write "{place.path}{theirs}" = "{function}(TABLE.COLUMN)"')
        self.columns(own, [short], checks=False)
        if self.method.quantities[f"{own}.{short}"].kind != "number":
            raise KeelbookError(f"{name} is not a number")
        return "-" * (function == "min") + name

    def part(self, entry: PartEntry) -> Part:
        stated = (
            entry.show,
            entry.values,
            entry.table,
            entry.criteria,
            entry.sheets,
            entry.other_rows,
        )
        if sum(map(bool, stated)) > 1 or not (any(stated) or entry.text):
            raise KeelbookError(
                "a part has one of show, values, table, criteria, sheets and other_rows, or text"
            )
        if (entry.columns or entry.totals or entry.group) and not entry.table:
            raise KeelbookError('columns, totals and group need table = "…"')
        if (entry.means and not entry.totals) or (
            entry.once and not (entry.totals and entry.group)
        ):
            raise KeelbookError("means needs totals, and once needs totals and group")
        part = Part(kind="text", label=entry.label, text=entry.text)
        if entry.other_rows:
            return replace(part, kind="other_rows")
        if entry.show == ["..."]:
            return replace(part, kind="rest")
        if entry.show:
            keys = (key for name in entry.show for key in self.entries(name))
            return replace(part, kind="entries", names=tuple(keys))
        if entry.values:
            names = tuple(self.value(each, True) for each in entry.values)
            blanks = self.labels(entry.values) if entry.blanks else {}
            return replace(part, kind="values", names=names, blanks=blanks)
        if entry.sheets:
            repeated = [e.name for e in self.method.entries if isinstance(e, UseStep) and e.table]
            if entry.sheets not in repeated:
                message = f'no step "{entry.sheets}" uses a method for each row'
                raise KeelbookError(message + hint(entry.sheets, repeated))
            return replace(part, kind="sheets", names=(entry.sheets,))
        if entry.table:
            place, table = self._table(entry.table)
            summed = [*entry.totals, *entry.means, *entry.means.values()]
            place.columns(table, [*summed, *filter(None, [entry.group])], checks=False)
            lots = place.method.quantities[f"{table}.{entry.group}"].choices if entry.once else ()
            for lot in (lot for lot in entry.once if lots and lot not in lots):
                raise KeelbookError(f'{entry.group} has no choice "{lot}"' + hint(lot, lots))
            return replace(
                part,
                kind="table",
                table=place.path + table,
                names=place.columns(table, entry.columns),
                totals=tuple(entry.totals),
                group=entry.group,
                means=dict(entry.means),
                once=tuple(entry.once),
            )
        return replace(part, kind="criteria") if entry.criteria else part
