"""A picture as a run of a Word document."""

from __future__ import annotations

import io
import re
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml.shape import CT_Inline
from docx.shared import Mm
from PIL import ExifTags, Image, ImageDraw, ImageOps

_VECTOR = "image/svg+xml"
_SVG = (
    '<a:extLst><a:ext uri="{{96DAC541-7B7A-43D3-8B79-37D633B846F1}}"><asvg:svgBlip xmlns:asvg='
    '"http://schemas.microsoft.com/office/drawing/2016/SVG/main" r:embed="{}"/></a:ext></a:extLst>'
)


def drawing(part: Any, data: bytes, media_type: str, most: tuple[float, float], number: int) -> str:
    """As large as fits ``most``, a width and a height in millimetres."""
    if media_type == _VECTOR:
        return vector(part, data, _stand_in(data), most, number)
    return _run(_inline(part, _readable(data), most, number, 72))


def vector(part: Any, svg: bytes, png: bytes, most: tuple[float, float], number: int) -> str:
    """``png`` is for a program that cannot draw SVG, and its resolution gives the size."""
    name = part.package.next_partname("/word/media/drawing%d.svg")
    own = part.relate_to(Part(name, _VECTOR, svg, part.package), RELATIONSHIP_TYPE.IMAGE)
    xml = _inline(part, png, most, number)
    return _run(re.sub(r"(<a:blip [^>]*)/>", lambda m: f"{m[1]}>{_SVG.format(own)}</a:blip>", xml))


def _inline(part: Any, data: bytes, most: tuple[float, float], number: int, dpi: int = 0) -> str:
    id, image = part.get_or_add_image(io.BytesIO(data))
    dot = 25.4 / (dpi or image.horz_dpi)
    scale = min(most[0] / image.px_width, most[1] / image.px_height, dot)
    width, height = Mm(image.px_width * scale), Mm(image.px_height * scale)
    return str(CT_Inline.new_pic_inline(number, id, f"picture {number}", width, height).xml)


def _run(xml: str) -> str:
    return f"<w:r><w:drawing>{xml}</w:drawing></w:r>"


def _readable(data: bytes) -> bytes:
    """Python-docx knows only some kinds of JPEG, and Word ignores how the camera was held."""
    with Image.open(io.BytesIO(data)) as image:
        if image.getexif().get(ExifTags.Base.Orientation, 1) != 1:
            kind = "PNG" if image.format == "PNG" else "JPEG"
            upright = ImageOps.exif_transpose(image).convert("RGBA" if kind == "PNG" else "RGB")
            upright.save(buffer := io.BytesIO(), kind, quality=92)
            return buffer.getvalue()
        if image.format == "PNG" or data[6:10] in (b"JFIF", b"Exif"):
            return data
        image.convert("RGB").save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()


def _stand_in(svg: bytes) -> bytes:
    """What a program that cannot draw SVG shows, in the drawing's proportions."""
    box = re.search(rb'viewBox\s*=\s*["\'](?:[-\d.e]+[\s,]+){2}(\d+\.?\d*)[\s,]+(\d+\.?\d*)', svg)
    box = box or re.search(rb'\swidth="(\d+\.?\d*)[^>]*?\sheight="(\d+\.?\d*)', svg)
    ratio = float(box[2]) / (float(box[1]) or 1) if box else 0.6
    image = Image.new("L", (480, round(480 * min(max(ratio, 0.05), 5))), 235)
    ImageDraw.Draw(image).text((8, 6), "SVG: see the PDF book", 0)
    image.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()
