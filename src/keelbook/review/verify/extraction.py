"""A book's case and tables, written out so that a reviewer can vary an input and rebuild."""

from __future__ import annotations

import json
import re
from pathlib import Path

from keelbook.base.errors import KeelbookError
from keelbook.base.files import AnyPath, decode, write_atomically
from keelbook.review.verify.attachments import enclosed_files, read_printing
from keelbook.review.verify.opening import OpenBook
from keelbook.review.verify.restating import restated
from keelbook.writers.pdf import enclosures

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
        return {name: files[name] for name in rules} | restated(record, rules)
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
            text = text.replace(spelling, json.dumps(names[old], ensure_ascii=False))
    return files if text == original else files | {names[case]: text.encode()}
