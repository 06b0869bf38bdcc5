"""The built-in methods and the user's own. A file is read only when its method is wanted."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache, partial
from itertools import takewhile
from pathlib import Path

from keelbook.base.errors import KeelbookError, Problems, hint, located
from keelbook.base.files import read_bytes
from keelbook.base.language import Text
from keelbook.record.account import Standing
from keelbook.rules import compiled
from keelbook.rules.index import builtin_files, library_table
from keelbook.rules.load import Document, compile_method, read_document
from keelbook.rules.model import Method
from keelbook.rules.scope import Scope

_SOURCES = "sources.toml"


@cache
def builtin_sources() -> dict[str, Text]:
    return {name: Text(entry["en"], entry["ru"]) for name, entry in library_table(_SOURCES).items()}


@cache
def builtin_standings() -> dict[str, Standing]:
    return {
        name: entry["standing"]
        for name, entry in library_table(_SOURCES).items()
        if "standing" in entry
    }


def builtin_editions(sources: Mapping[str, Text]) -> dict[str, Text]:
    """The short names of those of ``sources`` that are the library's own."""
    own = (name for name, title in builtin_sources().items() if sources.get(name) == title)
    return {name: Text(**library_table(_SOURCES)[name]["edition"]) for name in own}


@cache
def _builtin_document(id: str) -> Document:
    file = f"formulas/{id.replace('.', '/')}.toml"
    return read_document(builtin_files()[id].read_bytes(), file, id, library=True)


class Library:
    """The user's own rule files, beside the built-in ones.

    Unless ``strict``, an ambiguous formula is read as Keelbook 0.1.0 read it, and listed.
    """

    def __init__(self, rule_files: Iterable[Path] = (), *, strict: bool = True) -> None:
        self.strict = strict
        self.own: dict[str, Document] = {}
        self._loaded: dict[tuple[str, bool], Method] = {}
        self._loading: list[str] = []
        problems = Problems()
        for path in rule_files:
            with problems.at():
                self.add(read_bytes(path), path)
        problems.raise_any()

    def add(self, data: bytes, path: Path) -> str:
        """Take in a rule file, and return its method's id."""
        document = read_document(data, str(path), path.stem, library=False)
        known = self.own.get(document.id)
        if document.id in builtin_files() or (known and known.fingerprint != document.fingerprint):
            raise KeelbookError(
                f'there is already a method "{document.id}"; give this one another id', str(path)
            )
        self.own[document.id] = document
        return document.id

    def ids(self) -> list[str]:
        return [*builtin_files(), *self.own]

    def document(self, id: str) -> Document:
        id = self._canonical(id)
        return self.own.get(id) or _builtin_document(id)

    def _canonical(self, id: str) -> str:
        if id in self.own or id in builtin_files():
            return id
        # One's own method answers to its file's name with any field before it: office.bolts.
        for name, document in self.own.items():
            if not document.content.method.id and id.rpartition(".")[2] == name:
                return name
        raise KeelbookError(
            f'there is no method "{id}"' + (hint(id, self.ids()) or "; see keelbook list")
        )

    def method(self, id: str, *, source_units: bool = False) -> Method:
        id = self._canonical(id)
        if id not in self.own and self is not _BUILT_IN:
            return _built_in(id, source_units)
        if (id, source_units) not in self._loaded:
            method = None if id in self.own else compiled.recall(id, source_units)
            if method is None:
                method = self._compile(id, source_units)
                if id not in self.own:
                    compiled.keep(method, source_units, self._references())
            self._loaded[id, source_units] = method
        return self._loaded[id, source_units]

    def _references(self) -> dict[int, compiled.Reference]:
        return {id(method): (_built_in, key) for key, method in self._loaded.items()}

    def _compile(self, id: str, source_units: bool) -> Method:
        if id in self._loading:
            raise KeelbookError(f"methods use each other: {' → '.join([*self._loading, id])}")
        self._loading.append(id)
        try:
            lenders: list[Document] = []
            included = self._with_included(id, ()).values()
            documents = [self._with_columns(each, lenders) for each in included]
            find = partial(self.method, source_units=source_units)
            scope = Scope(source_units=source_units, strict=self.strict)
            made = compile_method(documents, find, builtin_sources(), scope)
            self._check_divisions(documents[-1])
        finally:
            self._loading.pop()
        return replace(
            made,
            files=tuple(dict.fromkeys([*made.files, *(each.fingerprint for each in lenders)])),
            standings={**made.standings, **builtin_standings()},
            editions={**made.editions, **builtin_editions(made.sources)},
        )

    def _check_divisions(self, document: Document) -> None:
        """The methods and chapters that a prescribed form names must exist."""
        for number, division in enumerate(document.content.division, 1):
            for id, _, chapter in (shown.partition(": ") for shown in division.show):
                with located(f"{document.file}, division {number}"):
                    if id not in self.ids():
                        raise KeelbookError(f'there is no method "{id}"' + hint(id, self.ids()))
                    if not chapter:
                        continue
                    known = [each.name for each in self.document(id).content.chapter if each.name]
                    if chapter not in known:
                        message = f'{id} has no chapter with name = "{chapter}"'
                        raise KeelbookError(message + hint(chapter, known))

    def _with_columns(self, document: Document, lenders: list[Document]) -> Document:
        """A table that is ``like`` another has that one's columns, after its own that name rows."""
        tables = dict(document.content.table)
        for name, entry in tables.items():
            if entry.like:
                method, _, theirs = entry.like.rpartition(".")
                with located(f"{document.file}, table {name}"):
                    lenders.append(lender := self.document(method))
                    if theirs not in (lent := lender.content.table):
                        raise KeelbookError(
                            f'{method} has no table "{theirs}"' + hint(theirs, lent)
                        )
                naming = takewhile(lambda each: each[1].type == "text", entry.column.items())
                columns = dict(naming) | lent[theirs].column | entry.column
                tables[name] = entry.model_copy(update={"column": columns})
        return replace(document, content=document.content.model_copy(update={"table": tables}))

    def _with_included(self, id: str, path: tuple[str, ...]) -> dict[str, Document]:
        if id in path:
            raise KeelbookError(f"methods include each other: {' → '.join([*path, id])}")
        document = self.document(id)
        found: dict[str, Document] = {}
        for included in document.content.method.include:
            found |= self._with_included(included, (*path, id))
        return found | {id: document}


_BUILT_IN = Library()


def _built_in(id: str, source_units: bool) -> Method:
    return _BUILT_IN.method(id, source_units=source_units)
