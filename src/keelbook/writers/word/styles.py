"""The document's named styles, so that an office can restyle the whole book at once."""

from __future__ import annotations

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from keelbook.base.language import Language
from keelbook.document.look import Look

_BOLD = ("Title", "Heading", "Step Title", "Banner", "TOC Heading", "TOC 1")
_ACCENTED = ("Title", "Heading", "TOC Heading")
_INDENTED = ("Body Text", "Note", "Heading", "Step Title")


def _measures(look: Look) -> dict[str, tuple[float, float, float]]:
    """Points: the size of the type, and the space before and after."""
    text, part = look.text_size, look.part_below

    def cell(size: float) -> tuple[float, float, float]:
        return size, look.cell_above_em * size, look.cell_below_em * size

    return {
        "Normal": (text, 0, look.paragraph_below),
        "Body Text": (text, 0, look.paragraph_below),
        "Title": (look.title_size, look.subtitle_size, look.subtitle_size),
        "Subtitle": (look.subtitle_size, look.section_below, look.section_below),
        **{f"Heading {level}": look.heading(level) for level in (1, 2, 3, 4)},
        "Banner": (look.banner_size, look.chapter_below, look.chapter_below),
        "Caption": (look.caption_size, look.table_above, part),
        "Header": (look.running_size, 0, 0),
        "Footer": (look.running_size, 0, 0),
        "Step Title": (text, look.step_around, part),
        "Equation": (text, look.formula_around / 2, look.formula_around / 2),
        "Note": (look.small_size, 0, part),
        "Table Text": cell(look.table_size),
        "Table Text Small": cell(look.table_least_size),
        "Form": (look.running_size, 0, 0),
        "Spacer": (1, 0, 0),
        "TOC Heading": (look.chapter_size, 0, look.chapter_below),
        "TOC 1": (text, look.section_below, part),
        "TOC 2": (text, 0, part),
        "TOC 3": (text, 0, part),
    }


def define_styles(word: Any, language: Language, look: Look) -> None:
    for name, (points, before, after) in _measures(look).items():
        if name not in word.styles:
            word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = word.styles["Normal"]
        style = word.styles[name]
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:numPr"):
            inherited.getparent().remove(inherited)
        font, layout = style.font, style.paragraph_format
        font.name, font.size, font.bold = (
            "Times New Roman",
            Pt(int(2 * points) / 2),
            name.startswith(_BOLD),
        )
        colour = look.accent_colour if name.startswith(_ACCENTED) else "#000000"
        font.color.rgb = RGBColor.from_string(colour[1:])
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.0
        if name.startswith(_INDENTED):
            layout.first_line_indent = Mm(look.paragraph_indent_mm)
        if name[:-1] == "TOC ":
            layout.left_indent = Pt(look.contents_indent_em * points * (int(name[-1]) - 1))
    tag = {"en": "en-GB", "ru": "ru-RU"}[language]
    normal = word.styles["Normal"].element.find(qn("w:rPr"))
    normal.append(parse_xml(f'<w:lang {nsdecls("w")} w:val="{tag}"/>'))
    for mode in word.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
