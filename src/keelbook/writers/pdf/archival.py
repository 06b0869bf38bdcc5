"""What PDF/A asks of pictures, and WeasyPrint leaves undone."""

from __future__ import annotations

import io
from contextlib import suppress
from typing import Any


def conform_pictures(pdf: Any) -> None:
    """No picture may ask to be smoothed, or be in CMYK while the book's output intent is sRGB."""
    for stream in pdf.objects:
        about = getattr(stream, "extra", {})
        if about.get("Subtype") == "/Image":
            about.pop("Interpolate", None)
            if about.get("ColorSpace") == "/DeviceCMYK":
                stream.stream = [_in_rgb(stream.stream[0].data)]
                about["ColorSpace"] = "/DeviceRGB"
                about.pop("Decode", None)


def _in_rgb(jpeg: bytes) -> bytes:
    """By the picture's own colour profile, if it has a sound one."""
    from PIL import Image, ImageCms

    with Image.open(io.BytesIO(jpeg)) as picture:
        converted = None
        with suppress(KeyError, OSError, ImageCms.PyCMSError):
            profile, screen = (
                io.BytesIO(picture.info["icc_profile"]),
                ImageCms.createProfile("sRGB"),
            )
            converted = ImageCms.profileToProfile(picture, profile, screen, outputMode="RGB")
        (converted or picture.convert("RGB")).save(out := io.BytesIO(), "JPEG", quality=95)
    return out.getvalue()
