"""The annotations that have been added to a page since it was printed."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    pass


_ASIDE = ("/Popup", "/Highlight", "/Underline", "/Squiggly")
"""Annotations that neither hide nor add to a page's text."""

_ICON = 36


def marks(page: Any) -> list[Any]:
    """The annotations that draw something."""
    notes = (note.get_object() for note in page.annotations or ())
    return [note for note in notes if note.get("/Subtype") != "/Link" or "/AP" in note]


def _is_aside(note: Any) -> bool:
    """A note has the size of an icon, and a highlight writes no words."""
    kind, (left, low, right, high) = note.get("/Subtype"), map(float, note.get("/Rect", (0,) * 4))
    if kind == "/Text":
        return max(abs(right - left), abs(high - low)) <= _ICON or "/AP" not in note
    look = note["/AP"].get("/N", note["/AP"]).get_object() if "/AP" in note else {}
    written = "/Resources" in look and "/Font" in look["/Resources"]
    return kind in _ASIDE and not written


def overlays(page: Any) -> list[str]:
    """A digital signature is a widget too, and is welcome."""
    return [
        str(note.get("/Subtype")).lstrip("/")
        for note in marks(page)
        if not _is_aside(note) and note.get("/FT") != "/Sig"
    ]
