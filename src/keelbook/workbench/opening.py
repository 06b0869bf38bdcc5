"""A draft made of a case on disk or of a downloaded one; and what an uploaded table holds."""

from __future__ import annotations

import codecs
import io
import os
import re
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import Any

from keelbook.base.errors import KeelbookError, located
from keelbook.base.files import decode, read_bytes
from keelbook.base.limits import TOML_BYTES
from keelbook.cases.folder import Folder, case_file
from keelbook.cases.ready_made import ready_made_files
from keelbook.cases.ship import beside, read_ship
from keelbook.cases.tables.workbooks import open_workbook
from keelbook.review.verify.extraction import extract
from keelbook.review.verify.opening import open_book
from keelbook.workbench import limits
from keelbook.workbench.draft import (
    Draft,
    carried_folders,
    content_of,
    require_room,
    require_shape,
    written,
)
from keelbook.workbench.filenames import mentions, normal, of_cells, of_ship, sanitised
from keelbook.writers.pdf.enclosures import inside

_ZIP = b"PK\x03\x04"
_SHIP_DATA = re.compile(r"[^.].*\.(csv|tsv|txt|xls[xm]?|ods|stl|obj|gf[1t]?)", re.IGNORECASE)
_TEMPLATE_ENDINGS = (".html", ".css", ".toml")


def from_disk(path: Path, *, with_ship: bool = True) -> Draft:
    """A file that is missing, or lies outside the folder, is left for the calculation to report.

    The one exception, ``with_ship``, is a ship file that several cases share.
    """
    path = case_file(path)
    folder = Folder(path.parent, "strict")
    files = {path.name: read_bytes(path, TOML_BYTES)}
    with located(str(path)):
        case = content_of(files[path.name])
        require_shape(case)
    if with_ship and isinstance(ship := case.get("ship"), str) and folder.is_foreign(ship):
        with suppress(KeelbookError):
            files |= _ship_brought_in(case, folder)
            # Where that is the only change, the case file keeps its comments.
            files[path.name] = files[path.name].replace(ship.encode(), case["ship"].encode())

    def take(name: str) -> bool:
        if folder.is_foreign(name) or not os.path.isfile(folder.locate(name)):  # noqa: PTH113
            return False
        files[_relative(folder, name)] = read_bytes(folder.locate(name), limits.CASE_BYTES)
        require_room(len(files), sum(map(len, files.values())))
        return True

    for mention in mentions(case):
        if take(mention.name) and _relative(folder, mention.name) != normal(mention.name):
            mention.rename(_relative(folder, mention.name))
    for name in of_ship(case, files):
        take(name)
    for name in of_cells(files):
        take(name)
    for start in (start for start in carried_folders(case) if not folder.is_foreign(start)):
        for found in sorted(folder.locate(start).rglob("*")):
            if start == "outside/" or found.suffix in _TEMPLATE_ENDINGS:
                take(os.path.relpath(found, folder.path))
    return Draft(case, files, path.name)


def _ship_brought_in(case: dict[str, Any], folder: Folder) -> dict[str, bytes]:
    """The ship file, and the tables and solids in its own folder that it or the case names.

    It must read as a ship file. The case is changed to name the copies.
    """
    guarded = Folder(folder.path, "guarded")
    path = guarded.locate(read_ship(case["ship"], guarded).file)
    theirs, files = Folder(path.parent, "strict"), {path.name: guarded.read(case["ship"], "ship")}
    home = "ship"
    while folder.locate(home).exists():
        home += "_"

    def take(name: str) -> bool:
        if theirs.is_foreign(name) or not _SHIP_DATA.fullmatch(PurePosixPath(name).name):
            return False
        with suppress(KeelbookError):
            files[_relative(theirs, name)] = read_bytes(theirs.locate(name), limits.CASE_BYTES)
        require_room(len(files), sum(map(len, files.values())))
        return _relative(theirs, name) in files

    for name in of_ship({"ship": path.name}, files):
        take(name)
    start = beside("", normal(case["ship"]))
    for mention in mentions(case):
        name = normal(mention.name)
        if name.startswith(start) and take(name := name.removeprefix(start)):
            mention.rename(f"{home}/{_relative(theirs, name)}")
    for name in of_cells(files):
        take(name)
    case["ship"] = f"{home}/{path.name}"
    return {f"{home}/{name}": data for name, data in files.items()}


def from_shelf(name: str) -> Draft:
    files = ready_made_files(name)
    return Draft(content_of(files["case.toml"]), files)


def _relative(folder: Folder, name: str) -> str:
    """A file inside the folder may be named by a way that leaves it, which a copy cannot follow."""
    direct = normal(os.path.relpath(folder.locate(name), folder.path))
    real = os.path.relpath(folder.locate(name).resolve(), folder.path.resolve())
    return normal(real) if direct.startswith("../") else direct


def from_upload(name: str, data: bytes) -> Draft:
    """A zip as the workbench downloads it, a case file alone, or a book."""
    if is_book(data):
        return _from_book(sanitised(name), data)
    files = _unpacked(data) if data.startswith(_ZIP) else {sanitised(name): data}
    cases = [name for name in files if PurePosixPath(name).name == "case.toml"] or [
        name for name in files if name.lower().endswith(".toml") and _is_case(files[name])
    ]
    if len(cases) != 1:
        raise KeelbookError("this holds no case, or several; choose a zip with one case.toml")
    with written(files) as folder:
        ship = beside(str(content_of(files[cases[0]]).get("ship", "")), cases[0])
        # An upload gets no ship but one that came with it.
        return from_disk(folder / cases[0], with_ship=normal(ship) in files)


def is_book(data: bytes) -> bool:
    start = data[:1024].removeprefix(codecs.BOM_UTF8).lstrip()
    return not data.startswith(_ZIP) and (start.startswith(b"{") or b"%PDF-" in start)


def _from_book(name: str, data: bytes) -> Draft:
    with written({name: data}) as held, written({}) as folder:
        book = open_book(held / name)
        paths = extract(book, folder)
        cases = [folder / inside(file.name) for file in book.record.files if file.role == "case"]
        case = next((path for path in cases if path in paths), folder / "case.toml")
        return from_disk(case, with_ship=False)


def _is_case(data: bytes) -> bool:
    return "section" in content_of(data)


def _unpacked(data: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = [
                entry
                for entry in archive.infolist()
                if not (entry.is_dir() or entry.filename.startswith("__MACOSX/"))
            ]
            require_room(len(entries), sum(entry.file_size for entry in entries))
            if any(
                e.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for e in entries
            ):
                raise NotImplementedError
            # Asking for the stated size, and no more, holds an entry that lies about it.
            return {normal(e.filename): archive.open(e).read(e.file_size) for e in entries}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise KeelbookError(
            "this zip is damaged, has a password or is packed in an unusual way; make it again"
        ) from None


def table_content(data: bytes, encoding: str = "") -> dict[str, Any]:
    """A workbook's sheets, or a text table's text, decoded as the calculation will decode it."""
    if book := open_workbook(data):
        return {"sheets": list(book.titles)}
    return {"text": decode(data, encoding)[0]}
