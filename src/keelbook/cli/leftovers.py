"""What a case that began as a ready-made book has not yet made its own."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from keelbook.base.progress import notice

if TYPE_CHECKING:
    from keelbook.record.model import Record


def sample_places(case: Path, record: Record | None = None) -> str:
    """Where a case still has a ready-made book's text. With its record, not if it is that book."""
    from keelbook.base.files import decode, parse_toml, read_bytes
    from keelbook.cases.folder import Folder
    from keelbook.cases.samples import sample_texts

    case = case / "case.toml" if case.is_dir() else case
    contents = [parse_toml(decode(read_bytes(case))[0])]
    if (ship := contents[0].get("ship")) and (path := Folder(case.parent).locate(ship)).is_file():
        contents.append(parse_toml(decode(read_bytes(path))[0]))
    files = [f.sha256 for f in record.files if not f.name.startswith("outside/")] if record else []
    places: dict[str, list[str]] = {}
    for each in sample_texts(*contents, files=files):
        places.setdefault(each.place, []).extend(each.kept[:2])
    return ", ".join(p + f" ({'; '.join(kept)})" * bool(kept) for p, kept in places.items())


def notice_unread_tables(case: Path, record: Record) -> None:
    """A table put in under a name that the case does not use leaves the sample's in the book."""
    folder = case if case.is_dir() else case.parent
    named = b"".join(path.read_bytes() for path in folder.glob("*.toml") if path.is_file())
    read = {Path(file.name).name for file in record.files}
    tables = sorted({path.name for path in folder.glob("*.csv")} - read)
    unread = [name for name in tables if name.encode(errors="replace") not in named]
    if unread and sample_places(case):
        notice(f"the case does not read these tables beside it: {', '.join(unread)}")
