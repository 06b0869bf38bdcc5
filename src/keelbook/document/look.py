"""The sizes, colours and spacing of a page, from templates/look.toml, which explains them."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from pathlib import Path

import tomli

from keelbook.base.errors import KeelbookError, hint, located
from keelbook.base.files import decode, parse_toml
from keelbook.base.resources import TEMPLATES

FILE = "look.toml"
MM = 72 / 25.4
"""In points."""
SHEET_MM = 210, 297


@dataclass(frozen=True)
class Look:
    top_mm: float
    right_mm: float
    bottom_mm: float
    left_mm: float
    turned_top_mm: float
    turned_right_mm: float
    turned_bottom_mm: float
    turned_left_mm: float
    text_size: float
    small_size: float
    citation_size: float
    caption_size: float
    banner_size: float
    running_size: float
    title_size: float
    subtitle_size: float
    chapter_size: float
    section_size: float
    subsection_size: float
    text_leading: float
    heading_leading: float
    script_em: float
    subscript_drop_em: float
    superscript_rise_em: float
    chapter_above: float
    chapter_below: float
    section_above: float
    section_below: float
    subsection_above: float
    subsection_below: float
    paragraph_below: float
    paragraph_indent_mm: float
    contents_indent_em: float
    item_indent_em: float
    item_hang_em: float
    step_around: float
    part_below: float
    citation_gap_em: float
    citation_share: float
    formula_around: float
    formula_indent_em: float
    formula_number_em: float
    figure_above: float
    figure_below: float
    figure_height_mm: float
    undivided_share: float
    check_rule: float
    failed_rule: float
    unchecked_rule: float
    check_padding: float
    check_above: float
    check_below: float
    badge_em: float
    bar_rule: float
    table_size: float
    table_least_size: float
    table_leading: float
    table_above: float
    table_below: float
    entries_above: float
    rows_below: float
    cell_above_em: float
    cell_beside_em: float
    cell_below_em: float
    heavy_rule: float
    medium_rule: float
    light_rule: float
    column_rule: float
    accent_colour: str
    check_colour: str
    header_colour: str
    failed_colour: str
    unchecked_colour: str
    rule_colour: str

    def margins_mm(self, *, turned: bool = False) -> tuple[float, float, float, float]:
        """Top, right, bottom and left, as CSS has them."""
        if turned:
            return (
                self.turned_top_mm,
                self.turned_right_mm,
                self.turned_bottom_mm,
                self.turned_left_mm,
            )
        return self.top_mm, self.right_mm, self.bottom_mm, self.left_mm

    def width(self, *, turned: bool = False) -> float:
        """Of the text, in points."""
        _, right, _, left = self.margins_mm(turned=turned)
        return (SHEET_MM[turned] - left - right) * MM

    def height(self, *, turned: bool = False) -> float:
        top, _, bottom, _ = self.margins_mm(turned=turned)
        return (SHEET_MM[not turned] - top - bottom) * MM

    def heading(self, level: int) -> tuple[float, float, float]:
        """Its size, and the space above and below it."""
        if level == 1:
            return self.chapter_size, self.chapter_above, self.chapter_below
        if level == 2:
            return self.section_size, self.section_above, self.section_below
        return self.subsection_size, self.subsection_above, self.subsection_below

    def frame(self, outcome: str | None) -> float:
        """The rule round a check."""
        rules = {"fail": self.failed_rule, "unchecked": self.unchecked_rule}
        return rules.get(outcome or "", self.check_rule)

    def formula_width(self) -> float:
        """In ems: the text's, less the indent, the formula's number and a check's frame."""
        inside = self.width() - 2 * (self.check_padding + self.failed_rule)
        return inside / self.text_size - self.formula_indent_em - self.formula_number_em


@cache
def own_look(style: str = "plain") -> Look:
    styles = tomli.loads((TEMPLATES / FILE).read_text(encoding="utf-8"))
    return Look(**styles["plain"] | styles[style])


def read_look(style: str, templates: Path | None) -> Look:
    """The user's own ``look.toml`` replaces, for each style, the values that it has."""
    if templates is None:
        return own_look(style)
    from keelbook.document.sandbox import own_template

    with located(str(templates / FILE)):
        styles = parse_toml(decode(own_template(templates, FILE) or b"")[0])
        for name, values in styles.items():
            if name not in ("plain", "gost") or not isinstance(values, dict):
                raise KeelbookError(f'"{name}" is no style; put values under [plain] or [gost]')
            for key, value in values.items():
                values[key] = float(value) if isinstance(value, Decimal) else value
                _require_usable(key, values[key], own_look(name))
    return replace(own_look(style), **styles.get(style, {}))


def _require_usable(key: str, value: object, look: Look) -> None:
    """The limits leave room on a page for its text."""
    if key not in vars(look):
        raise KeelbookError(f'"{key}" is not part of the look' + hint(key, vars(look)))
    ours = getattr(look, key)
    if isinstance(ours, str):
        if not (isinstance(value, str) and re.fullmatch("#[0-9a-fA-F]{6}", value)):
            raise KeelbookError(f'{key} must be a colour, written as "{ours}"')
        return
    if key.endswith(("_size", "_leading", "_share", "script_em", "_height_mm")):
        least, most = ours / 2, ours * (1.15 if key.endswith("_mm") else 1.6)
    else:
        least, most = 0, max(2 * ours, 2 if key.endswith("_em") else 20)
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most:
        raise KeelbookError(f"{key} must be a number from {least:g} to {most:g}, without quotes")
