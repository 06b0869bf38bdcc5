"""What a case that began as a ready-made book has not yet made its own."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from keelbook.base.progress import notice

if TYPE_CHECKING:
    from keelbook.record.model import Record


def _contents(case: Path) -> list[dict[str, Any]]:
    """Of the case file and its ship file."""
    from keelbook.base.files import decode, parse_toml, read_bytes
    from keelbook.cases.folder import Folder, case_file

    case = case_file(case)
    contents = [parse_toml(decode(read_bytes(case))[0])]
    if (ship := contents[0].get("ship")) and (path := Folder(case.parent).locate(ship)).is_file():
        contents.append(parse_toml(decode(read_bytes(path))[0]))
    return contents


def _listed(places: Iterable[tuple[str | int, str]]) -> str:
    """As "book: subject, number; section 2: text"."""
    keys: dict[str, list[str]] = {}
    for owner, key in sorted(places, key=lambda each: each[0] if isinstance(each[0], int) else -1):
        title = f"section {owner + 1}" if isinstance(owner, int) else owner
        keys.setdefault("inputs" if title == "shared" else title, []).append(key)
    return "; ".join(f"{title}: {', '.join(own)}" for title, own in keys.items())


def sample_places(case: Path, record: Record | None = None) -> str:
    """Where a case still has a ready-made book's text. With its record, not if it is that book."""
    from keelbook.cases.samples import sample_texts

    files = [f.sha256 for f in record.files if not f.name.startswith("outside/")] if record else []
    places: dict[tuple[str | int, str], list[str]] = {}
    for each in sample_texts(*_contents(case), files=files):
        places.setdefault((each.owner, each.key), []).extend(each.kept[:2])
    return _listed(
        (owner, key + f" ({'; '.join(kept)})" * bool(kept)) for (owner, key), kept in places.items()
    )


def answer_places(case: Path) -> str:
    from keelbook.cases.samples import answers

    return _listed(answers(*_contents(case)))


def notice_unread_tables(case: Path, record: Record) -> None:
    """A table put in under a name that the case does not use leaves the sample's in the book."""
    folder = case if case.is_dir() else case.parent
    named = b"".join(path.read_bytes() for path in folder.glob("*.toml") if path.is_file())
    read = {Path(file.name).name for file in record.files}
    tables = sorted({path.name for path in folder.glob("*.csv")} - read)
    unread = [name for name in tables if name.encode(errors="replace") not in named]
    if unread and sample_places(case):
        notice(f"the case does not read these tables beside it: {', '.join(unread)}")
