"""A case as the browser holds it, and the folder that is made of it for one calculation."""

from __future__ import annotations

import base64
import contextlib
import datetime
import os
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import tomli_w

from keelbook.base.errors import KeelbookError, Problem
from keelbook.base.files import decode, parse_toml
from keelbook.base.limits import MEGABYTE
from keelbook.cases.folder import copy_name
from keelbook.cases.ship import beside
from keelbook.workbench import limits
from keelbook.workbench.filenames import mentions, normal, of_cells, of_ship, require_inside

_EXACT_IN_JAVASCRIPT = 2**53


@dataclass(frozen=True)
class Draft:
    case: dict[str, Any]
    """The case file's content, with every key that it had."""
    files: Mapping[str, bytes]
    """By their names in the case's folder. The case file is among them as it was opened."""
    name: str = "case.toml"

    def __post_init__(self) -> None:
        require_shape(self.case)
        require_room(len(self.files), sum(map(len, self.files.values())))
        for name in (self.name, *self.files):
            require_inside(name)
        if "/" in self.name:
            raise KeelbookError("the case file must lie in the case's folder itself")

    def to_json(self) -> dict[str, Any]:
        files = {name: base64.b64encode(data).decode() for name, data in self.files.items()}
        return {"case": self.case, "files": files, "name": self.name}

    def case_file(self) -> bytes:
        return toml_file(self.case, self.files.get(self.name))

    def ship(self) -> dict[str, Any] | None:
        """The ship file's name here, its content, and the folder from which it names its tables.

        Of a ship that lay outside its case's folder a book carries a copy, which has no folder.
        """
        with contextlib.suppress(KeyError, KeelbookError):
            named = str(self.case["ship"])
            file = normal(named) if normal(named) in self.files else copy_name(named)
            content = content_of(self.files[file])
            if all(isinstance(content.get(key, {}), dict) for key in ("ship", "inputs")):
                folder = beside("", file) if file == normal(named) else None
                return {"file": file, "content": content, "folder": folder}
        return None

    def folder(self) -> dict[str, bytes]:
        """The case file and what it needs, without the tables that have since been replaced."""
        named = {normal(mention.name) for mention in mentions(self.case)}
        named.update(of_ship(self.case, self.files))
        named.update(of_cells({n: self.files[n] for n in named & self.files.keys()}))
        named.update(of_cells({self.name: self.case_file()}))
        kept = {
            name: data
            for name, data in self.files.items()
            if name in named or any(name.startswith(p) for p in carried_folders(self.case))
        }
        return kept | {self.name: self.case_file()}


def toml_file(content: dict[str, Any], original: bytes | None) -> bytes:
    """The author's own file, with its comments, for as long as nothing in it is changed."""
    with contextlib.suppress(KeelbookError):
        if original is not None and content_of(original) == content:
            return original
    try:
        return tomli_w.dumps(content, multiline_strings=True).encode()
    except (TypeError, ValueError) as error:
        raise KeelbookError(f"the case cannot be written as TOML: {error}") from None


def carried_folders(case: dict[str, Any]) -> list[str]:
    """How the names start of the files that a case reads without naming them."""
    templates = case.get("book", {}).get("templates")
    own = [f"{normal(templates)}/".removeprefix("./")] if templates else []
    return ["outside/", *own]


def require_room(count: int, size: int) -> None:
    if count > limits.CASE_FILES or size > limits.CASE_BYTES:
        raise KeelbookError(
            f"the workbench takes a case of up to {limits.CASE_FILES} files and "
            f"{limits.CASE_BYTES // MEGABYTE} MB; keep only what the calculation needs"
        )


def require_shape(case: dict[str, Any]) -> None:
    """What the page relies on. Other faults wait for the calculation, and can be mended there."""
    sections, book = case.get("section", []), case.get("book", {})
    fits = isinstance(sections, list) and all(
        isinstance(part, dict)
        and isinstance(part.get("inputs", {}), dict)
        and all(isinstance(part.get(key, ""), str) for key in ("method", "id", "templates"))
        for part in (case, book, *sections)
    )
    if not fits:
        raise KeelbookError("this is not laid out as a case: [book], [inputs] and [[section]]")


def content_of(data: bytes) -> dict[str, Any]:
    content: dict[str, Any] = plain(parse_toml(decode(data)[0]))
    return content


def plain(value: Any) -> Any:
    """TOML's values as JSON's. Decimals become text, which keeps their digits and reads alike."""
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [plain(each) for each in value]
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    inexact = isinstance(value, int) and abs(value) >= _EXACT_IN_JAVASCRIPT
    return str(value) if inexact or isinstance(value, Decimal) else value


@contextlib.contextmanager
def written(files: Mapping[str, bytes]) -> Iterator[Path]:
    """A temporary folder with these files. Messages from the block do not name it."""
    with tempfile.TemporaryDirectory(prefix="keelbook-", ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)

        def hidden(text: str) -> str:
            return text.replace(temporary + os.sep, "").replace(temporary, ".")

        for name, data in files.items():
            require_inside(name)
            try:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                with (folder / name).open("xb") as file:
                    file.write(data)
            except (OSError, ValueError) as error:
                cause = getattr(error, "strerror", None) or error
                raise KeelbookError(f"cannot keep a file {name!r}: {cause}; rename it") from None
        try:
            yield folder
        except KeelbookError as error:
            problems = [Problem(hidden(p.message), hidden(p.place)) for p in error.problems]
            raise KeelbookError(problems) from None
