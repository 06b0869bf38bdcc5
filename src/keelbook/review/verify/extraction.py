"""A book's case and tables, written out so that a reviewer can vary an input and rebuild."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from keelbook.base.errors import KeelbookError
from keelbook.base.files import AnyPath, decode, write_atomically
from keelbook.base.language import Text
from keelbook.base.spreadsheets import csv_text
from keelbook.cases.solids.stored import unpacked
from keelbook.record.model import Record, Section, Table
from keelbook.record.rows import Cell
from keelbook.review.verify.attachments import enclosed_files, read_printing
from keelbook.review.verify.opening import OpenBook
from keelbook.rules import each_row
from keelbook.rules import typed as spot
from keelbook.ship.solid import Solid
from keelbook.writers.pdf import enclosures

_TYPED = ("input", "given")
_TEMPLATES = re.compile(r"""\btemplates\s*=\s*("[^"\n]+"|'[^'\n]+')""")


def extract(book: OpenBook, directory: AnyPath) -> list[Path]:
    """Nothing is written outside ``directory``, and nothing in it is replaced."""
    folder, files = Path(directory), _files(book)
    paths = {folder / enclosures.inside(name): content for name, content in files.items()}
    for path, content in paths.items():
        if not path.resolve().is_relative_to(folder.resolve()):
            raise KeelbookError("a link leads out of the folder; choose an empty one", str(path))
        if path.exists() and not (path.is_file() and path.read_bytes() == content):
            raise KeelbookError(
                "it is there already, and differs; choose another folder", str(path)
            )
    for path, content in paths.items():
        write_atomically(path, content)
    return list(paths)


def _files(book: OpenBook) -> dict[str, bytes]:
    """The case is changed only where it names a file that has had to be given a safer name."""
    record, enclosed = book.record, enclosed_files(book)
    names = enclosures.enclosed_names(record.files)
    files = {names[name]: content for name, content in enclosed.items()}
    case = next((f.name for f in record.files if f.role == "case" and f.name in enclosed), None)
    if case is None:
        rules = [names[f.name] for f in record.files if f.role == "rules" and f.name in enclosed]
        return {name: files[name] for name in rules} | _restated(record, rules)
    text = original = decode(enclosed[case])[0]
    if named := _TEMPLATES.search(text):
        folder = named[1][1:-1]
        names[folder] = folder if folder == "." else enclosures.inside(folder)
        printing = read_printing(book)
        # An empty folder cannot be enclosed, and the case still names it.
        for name in (printing and printing.templates) or ["custom.css"]:
            content = book.attachments.get(enclosures.TEMPLATES + name, b"")
            files[f"{names[folder]}/{name}"] = content
        enclosed[folder] = b""
    for old in (old for old in enclosed if Path(old) != Path(names[old])):
        for spelling in (json.dumps(old, ensure_ascii=False), f"'{old}'"):
            text = text.replace(spelling, _toml(names[old]))
    return files if text == original else files | {names[case]: text.encode()}


def _toml(value: object) -> str:
    if isinstance(value, Text):
        return f"{{ en = {_toml(value.en)}, ru = {_toml(value.ru)} }}"
    return json.dumps(value, ensure_ascii=False)


def _restated(record: Record, rules: list[str]) -> dict[str, bytes]:
    """A case made of the recorded inputs, for a book that carries none."""
    if any(section.method == spot.ID for section in record.sections):
        raise KeelbookError("a formula typed on the spot has no case; verify lists the formula")
    lines = ["# Restated from the inputs in a book's record.", "format = 1"]
    # A JSON record names the author's rule files, but does not carry them.
    if rules := rules or [file.name for file in record.files if file.role == "rules"]:
        lines.append(f"rules = {_toml([enclosures.inside(name) for name in rules])}")
    lines += ["", "[book]"]
    for key in (
        "title",
        "subject",
        "organisation",
        "number",
        "revision",
        "date",
        "language",
        "units",
    ):
        lines += [f"{key} = {_toml(value)}"] if (value := getattr(record.book, key)) else []
    solids = unpacked(record.solids)
    files = {_solid_file(name): _obj(each.solid) for name, each in solids.items()}
    named: dict[Cell, str] = {name: f"{_solid_file(name)} [m]" for name in solids}
    for number, section in enumerate(record.sections, 1):
        if section.method:
            prefix = f"{number}-" if len(record.sections) > 1 else ""
            lines += ["", *_section_lines(section, prefix, files, named)]
    return {"case.toml": "\n".join([*lines, ""]).encode(), **files}


def _solid_file(name: str) -> str:
    return f"solid-{name.rpartition('#')[2]}.obj"


def _obj(solid: Solid) -> bytes:
    """As it was mended: in metres and in the ship's axes."""
    lines = [f"v {x} {y} {z}\n" for x, y, z in solid.vertices.tolist()]
    return "".join(lines + [f"f {a} {b} {c}\n" for a, b, c in (solid.faces + 1).tolist()]).encode()


def _section_lines(
    section: Section, prefix: str, files: dict[str, bytes], solids: Mapping[Cell, str]
) -> Iterator[str]:
    inputs: dict[str, str] = {}
    for name, value in section.values.items():
        if value.origin == "linked":
            inputs[name] = f"{{ from = {_toml(value.source)} }}"
        elif value.origin in _TYPED:
            inputs[name] = _toml(solids.get(value.value) or f"{value.value} {value.unit}".strip())
    for name, table in section.tables.items():
        if table.origin == "linked":
            inputs[name] = f"{{ from = {_toml(table.source)} }}"
        elif table.origin in _TYPED:
            file = enclosures.inside(f"{prefix}{name}.csv")
            inputs[name], files[file] = _toml(file), _csv(table, solids)
    yield from ("[[section]]", f"method = {_toml(section.method)}")
    if section.id:
        yield f"id = {_toml(section.id)}"
    if section.partial:
        yield f"want = {_toml([*section.results, *(check.name for check in section.checks)])}"
    if section.each_row:
        yield f"rows = {inputs.pop(each_row.TABLE, _toml(''))}"
    yield "[section.inputs]"
    for name, text in inputs.items():
        yield f"{name if re.fullmatch(r'[A-Za-z0-9_]+', name) else _toml(name)} = {text}"


def _csv(table: Table, solids: Mapping[Cell, str]) -> bytes:
    typed = {short: each for short, each in table.columns.items() if each.origin in _TYPED}
    header = [f"{short} [{c.unit}]" if c.unit else short for short, c in typed.items()]
    rows = ([solids.get(row[short], row[short]) for short in typed] for row in table.rows)
    return csv_text([header, *rows]).encode()
