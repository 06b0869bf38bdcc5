"""Matplotlib's sheet with the book's fonts, and ink redrawn on it for Word."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np

from keelbook.document.drawings.ink import Ink
from keelbook.document.typeset import fonts

TYPE_SIZE = 9.5
_FAMILY = ("STIX Two Text", "STIX Two Math")

_SETTINGS: Any = {
    "font.family": list(_FAMILY),
    "font.size": TYPE_SIZE,
    "text.parse_math": False,
    "text.hinting": "no_hinting",
    "axes.linewidth": 0.6,
    "axes.facecolor": "none",
    "svg.hashsalt": "keelbook",
    "svg.fonttype": "path",
}


@cache
def _register_fonts() -> None:
    from matplotlib import font_manager

    for face in (fonts.ROMAN, fonts.ITALIC, fonts.MATH):
        font_manager.fontManager.addfont(face.path)


@contextmanager
def blank_sheet(**options: Any) -> Iterator[Any]:
    import matplotlib.figure
    import matplotlib.style

    _register_fonts()
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        yield matplotlib.figure.Figure(**options)


def _saved(sheet: Any, kind: str) -> bytes:
    unsaid = ("Date", "Creator", "Format", "Type") if kind == "svg" else ("Software",)
    sheet.savefig(buffer := io.BytesIO(), format=kind, dpi=200, metadata=dict.fromkeys(unsaid))
    return buffer.getvalue()


def portable_ink(ink: Ink) -> tuple[bytes, bytes]:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path
    from matplotlib.transforms import Affine2D

    with blank_sheet(figsize=(ink.width / 72, ink.height / 72)) as sheet:
        on_paper = Affine2D().scale(1 / 72) + sheet.dpi_scale_trans
        for batch in ink.batches():
            paint = batch[0].paint
            paths = [
                Path(np.vstack([s.points, s.points[: s.closed]]), closed=s.closed) for s in batch
            ]
            dashes = tuple(length / paint.width for length in paint.dashes)
            pen = {"ec": paint.colour, "lw": paint.width, "ls": (0, dashes) if dashes else "-"}
            path = Path.make_compound_path(*paths)
            sheet.add_artist(
                PathPatch(path, fc=paint.fill, joinstyle="round", transform=on_paper, **pen)
            )
        for run in ink.letters:
            face = {"size": run.size, "style": "italic" if run.italic else "normal"}
            turn = {"rotation": 90 * run.turned, "rotation_mode": "anchor"}
            sheet.text(run.x, run.y, run.text, transform=on_paper, color=run.colour, **face, **turn)
        return _saved(sheet, "svg"), _saved(sheet, "png")
