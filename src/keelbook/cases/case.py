"""A case: what to calculate, and with what."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from keelbook.base.errors import KeelbookError, Problems, hint, located
from keelbook.base.files import decode, parse_toml
from keelbook.base.validation import validate
from keelbook.cases.folder import Folder, case_file
from keelbook.cases.schema import CaseSchema
from keelbook.cases.ship import ShipFile, read_ship
from keelbook.rules.library import Library
from keelbook.rules.model import Method
from keelbook.rules.schema import RuleSchema


@dataclass(frozen=True)
class LoadedCase:
    """What a case says, with the folder and the library in which its names are found."""

    content: CaseSchema
    folder: Folder
    library: Library
    file: str = ""
    """Its name in messages; empty for a case made on the command line or in Python."""
    loaded: Mapping[str, Method] = field(default_factory=dict)
    """Methods that the library need not know."""

    @cached_property
    def ship(self) -> ShipFile:
        with located(self.place("ship")):
            return read_ship(self.content.ship, self.folder) if self.content.ship else ShipFile()

    def method(self, id: str) -> Method:
        return self.loaded.get(id) or self.library.method(id)

    def spare(self) -> LoadedCase:
        """A copy, whose reading of files leaves no trace in this one."""
        ship = self.ship
        spare = replace(self, folder=deepcopy(self.folder))
        vars(spare)["ship"] = ship  # Its tables are known by their identity.
        return spare

    def wanting(self, names: Sequence[str]) -> LoadedCase:
        """The case with each section that has some of these names asked for those alone."""
        offered: list[str] = []
        sections = []
        for section in self.content.section:
            known = self.method(section.method).wantable() if section.method else []
            wanted = [name for name in names if name in known]
            offered += known
            sections.append(section.model_copy(update={"want": wanted}) if wanted else section)
        for name in names:
            if name not in offered:
                raise KeelbookError(f'no section has "{name}"' + hint(name, offered), self.file)
        # The other sections stay only if a later one may take a value from them.
        kept = [s for s in sections if s.id or set(s.want) & set(names)]
        return replace(self, content=self.content.model_copy(update={"section": kept}))

    def place(self, *parts: str) -> str:
        return ", ".join(filter(None, (self.file, *parts)))

    def section_place(self, number: int) -> str:
        method = self.content.section[number - 1].method
        return self.file and self.place(f"section {number}" + (f" ({method})" if method else ""))


def read_case(path: Path, *, strict: bool = False) -> LoadedCase:
    """With ``strict``, the case can read nothing outside its own folder."""
    path = case_file(path)
    folder = Folder(path.parent, "strict" if strict else "guarded")
    data = folder.read(path.name, "case")
    with located(str(path)):
        raw = parse_toml(decode(data, file=str(path))[0])
        if isinstance(raw.get("format"), int) and raw["format"] > 1:
            raise KeelbookError(f"format {raw['format']} needs a newer Keelbook; this reads 1")
        content = validate(CaseSchema, raw, str(path))
    return LoadedCase(content, folder, own_rules(content, folder, f"{path}, rules"), str(path))


def case_of_one(
    method: Method, inputs: Mapping[str, object], want: Sequence[str], folder: Folder
) -> LoadedCase:
    section = {"method": method.id, "inputs": dict(inputs), "want": list(want)}
    content = validate(CaseSchema, {"section": [section]}, method.id)
    return LoadedCase(content, folder, Library(), loaded={method.id: method})


def own_rules(content: CaseSchema, folder: Folder, place: str = "") -> Library:
    library, problems = Library(), Problems()
    for name in content.rules:
        with problems.at(place):
            data = folder.read(name, "rules")
            if folder.is_foreign(name) and not _is_rule_file(data):
                raise KeelbookError(
                    f'"{name}" does not read as a rule file. It lies outside the case\'s folder, '
                    f'so it is not quoted; for the cause, run: keelbook show "{name}"'
                )
            library.add(data, folder.locate(name))
    problems.raise_any()
    return library


def _is_rule_file(data: bytes) -> bool:
    try:
        content = parse_toml(decode(data)[0])
    except KeelbookError:
        return False
    return bool(content) and content.keys() <= RuleSchema.model_fields.keys()
