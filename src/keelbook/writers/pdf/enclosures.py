"""The files that a PDF book carries, and their names in it."""

from __future__ import annotations

import hashlib
import re
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from keelbook.base.devices import is_device
from keelbook.base.language import Language

if TYPE_CHECKING:
    from keelbook.record.model import File

RECORD = "record.json"
PRINTING = "printing.txt"
TEMPLATES = "templates/"
OUTSIDE = "outside/"

_UNSAFE = re.compile(r'[\x00-\x1f<>:"|?*]')


@dataclass(frozen=True, kw_only=True)
class Printing:
    """How a Record was put on pages, which the Record itself does not know."""

    language: Language
    style: str
    full: bool = False
    templates: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of each of the user's own templates."""
    left_out: tuple[str, ...] = ()
    """Files from outside the case's folder, of which the book carries only a copy or an excerpt."""
    pages: tuple[str, ...] = ()
    """The digest of each page's drawing."""

    def to_bytes(self) -> bytes:
        return dumps(asdict(self), indent=1).encode()


class Packed(NamedTuple):
    compressed: bytes
    size: int
    relation: str
    """To the book, in the words of PDF/A."""


def packed(content: bytes, relation: str) -> Packed:
    return Packed(zlib.compress(content, 6), len(content), relation)


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def page_digest(content: bytes) -> str:
    return sha256(b"".join(content.split()))[:32]


def inside(name: str) -> str:
    """A path that stays inside any folder, on any system. One that did already is unchanged."""
    parts = [part for part in name.replace("\\", "/").split("/") if part not in ("", ".")]
    safe = [_UNSAFE.sub("_", part).rstrip(". ") or "_" for part in parts] or ["_"]
    safe = [f"_{part}" if is_device(part) else part for part in safe]
    leaves = ".." in parts or re.match(r"[/\\~]|[A-Za-z]:", name)
    return OUTSIDE + safe[-1] if leaves else "/".join(safe)


def enclosed_names(files: Iterable[File]) -> dict[str, str]:
    """The name of each file in the book, by its name in the case."""
    names: dict[str, str] = {}
    taken = {RECORD: "", PRINTING: ""}
    for file in files:
        name = inside(file.name)
        while taken.setdefault(name.lower(), file.sha256) != file.sha256:
            folder, slash, last = name.rpartition("/")
            name = f"{folder}{slash}_{last}"
        names[file.name] = name
    return names


def own_templates(folder: Path | None) -> dict[str, bytes]:
    """Those of the user's templates that a book can read; the folder may hold anything else."""
    import jinja2.meta

    from keelbook.base.resources import TEMPLATES as OURS
    from keelbook.document.sandbox import own_template

    if folder is None:
        return {}
    wanted = [path.relative_to(OURS).as_posix() for path in OURS.rglob("*.*")]
    wanted = [name for name in wanted if name.endswith((".html", ".css"))]
    wanted += ["custom.css", "look.toml", "wording/en.toml", "wording/ru.toml"]
    found: dict[str, bytes] = {}
    while wanted:
        name = wanted.pop()
        if name in found or inside(name) != name or (data := own_template(folder, name)) is None:
            continue
        found[name] = data
        try:
            source = jinja2.Environment().parse(found[name].decode("utf-8-sig", "replace"))
        except jinja2.TemplateSyntaxError:
            continue
        wanted += filter(None, jinja2.meta.find_referenced_templates(source))
    return dict(sorted(found.items()))
