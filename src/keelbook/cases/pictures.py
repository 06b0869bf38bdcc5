"""The author's pictures, taken into the Record so that it needs no other file."""

from __future__ import annotations

import base64
import io
import warnings
from xml.etree import ElementTree

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.cases.folder import Folder
from keelbook.record.model import Picture


def read_picture(name: str, folder: Folder) -> Picture:
    data = folder.read(name, "picture")
    media_type = _svg_type(data) if name.lower().endswith(".svg") else _raster_type(data)
    if media_type is None:
        raise KeelbookError(f'"{name}" is not a whole PNG, JPEG or SVG picture; save it as one')
    return Picture(media_type=media_type, data=base64.b64encode(data).decode())


def _svg_type(data: bytes) -> str | None:
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError):
        return None
    return "image/svg+xml" if root.tag.rpartition("}")[2] == "svg" else None


def _raster_type(data: bytes) -> str | None:
    from PIL import Image

    try:
        with (
            warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning),
            Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as image,
        ):
            if image.width * image.height > limits.PICTURE_PIXELS:
                raise Image.DecompressionBombError
            image.load()
            return "image/png" if image.format == "PNG" else "image/jpeg"
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        most = limits.PICTURE_PIXELS // 10**6
        raise KeelbookError(f"a picture may have {most} million pixels; make it smaller") from None
    except (OSError, SyntaxError, ValueError):
        return None
