"""A document's blocks as Word's paragraphs and tables."""

from __future__ import annotations

import base64
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from keelbook.document import blocks
from keelbook.document.blocks import Block, Document, Inline, Mark, Ref, TableBlock
from keelbook.document.drawings.figures import portable
from keelbook.document.look import MM, Look
from keelbook.document.tables.widths import fit, height
from keelbook.document.transcript import inline_text
from keelbook.document.typeset import fonts, tree
from keelbook.document.typeset.lines import break_chain
from keelbook.expressions.units.words import unbroken
from keelbook.record.model import Picture
from keelbook.writers.word import markup as w
from keelbook.writers.word.omml import to_omml
from keelbook.writers.word.pictures import drawing, vector

_WIDER = 1.15
"""Word's mathematical font, against our own."""
_SIDES = {"l": "left", "r": "right", "w": "right", "c": "center", "s": "right", "t": "left"}
_WHITE = '<w:color w:val="FFFFFF"/>'
_FAILED = f"{w.BOLD}<w:caps/>{_WHITE}{w.shaded('#000000')}"


@dataclass
class Writer:
    document: Document
    part: Any
    """The python-docx part that holds the pictures."""
    frame: float = 0
    """The points that a check's frame takes from the width, inside one."""
    _numbers: Iterator[int] = field(default_factory=lambda: itertools.count(1))

    @property
    def look(self) -> Look:
        return self.document.look

    @property
    def width(self) -> int:
        """Of the text, in twips."""
        return round(20 * (self.look.width() - self.frame))

    def _bar(self, changed: bool) -> str:
        return w.borders("pBdr", ["right"], self.look.bar_rule, 4) * changed

    def inline(self, content: Inline, properties: str = "") -> str:
        pieces = []
        for piece in content:
            if isinstance(piece, str):
                pieces.append(w.run(unbroken(piece), properties))
            elif isinstance(piece, Ref):
                target = self.document.target(piece.key)
                pieces.append(
                    w.link(target.anchor, w.run(self.document.link_text(piece), properties))
                )
            elif isinstance(piece, Mark):
                marked = {
                    "fail": _FAILED,
                    "unchecked": w.BOLD + w.shaded(self.look.unchecked_colour),
                }
                met = w.BOLD if self.frame else properties
                pieces.append(w.run(piece.text, marked.get(piece.verdict, met)))
            else:
                pieces.append(w.math_runs(piece))
        return "".join(pieces)

    def picture(self, picture: Picture, width: float, height: float) -> str:
        data = base64.b64decode(picture.data)
        return drawing(self.part, data, picture.media_type, (width, height), next(self._numbers))

    def block(self, block: Block, keep: str = "", bar: str = "") -> str:
        """``keep`` holds it on one page with what follows; ``bar`` marks it as changed."""
        words, look = self.document.words, self.look
        match block:
            case blocks.Heading(level, number, text, anchor, new_page):
                content = w.bookmark(anchor, w.run(f"{number} {text}"))
                return w.paragraph(content, f"Heading{level}", "<w:pageBreakBefore/>" * new_page)
            case blocks.Banner(verdict, text):
                box = w.borders("pBdr", w.SIDES, look.heavy_rule, look.check_above)
                ground = {"fail": "#000000", "unchecked": look.unchecked_colour}.get(verdict)
                box += (w.shaded(ground) if ground else "") + w.inset(*[look.check_above + 1] * 2)
                return w.paragraph(w.run(text, _WHITE * (verdict == "fail")), "Banner", box)
            case blocks.Paragraph(content, role, anchor):
                text = w.run("– " * (role == "item")) + self.inline(content)
                line = w.borders("pBdr", ["left"], look.bar_rule, 6) if role == "warning" else bar
                own = (w.KEEP if role == "lead" else keep) + line
                own += (
                    w.inset(look.bar_rule + 6, 0)
                    if role == "warning"
                    else w.FLUSH * bool(self.frame)
                )
                style = "Note" if role == "note" else "BodyText"
                return w.paragraph(w.bookmark(anchor, text), style, own)
            case blocks.Where(entries):
                stated = [
                    self.inline((symbol, "\u00a0– ", *meaning)) for symbol, meaning in entries
                ]
                apart = self.document.style == "gost"
                between = w.run(";") + ("<w:r><w:br/></w:r>" if apart else w.run(" "))
                hanging = round(20 * look.small_size * fonts.width(f"{words('where')} ")) * apart
                indent = f'<w:ind w:left="{hanging}" w:hanging="{hanging}"/>'
                text = w.run(f"{words('where')} ") + between.join(stated) + w.run(".")
                return w.paragraph(text, "Note", keep + bar + indent)
            case blocks.Display():
                return self._display(block, keep, bar)
            case blocks.StepBlock():
                return self._check(block) if block.verdict else "".join(self._step(block))
            case blocks.FigureBlock():
                return self._figure(block)
            case TableBlock():
                return "".join(self._table(block))

    def _check(self, check: blocks.StepBlock) -> str:
        """In a table of one cell, which is its frame."""
        look = self.look
        inside = replace(self, frame=2 * look.check_padding)
        content = "".join(inside._step(check)) + w.paragraph("", "Spacer")
        whole = all(self._short(part) for part in check.parts if isinstance(part, TableBlock))
        frame = w.table(
            [w.row([w.cell(content, self.width)], whole=whole)],
            [self.width],
            ruled=look.frame(check.verdict),
            colour="#000000" if check.verdict in ("fail", "unchecked") else look.check_colour,
            dashed=check.verdict == "unchecked",
            padding=round(20 * look.check_padding),
        )
        gap = w.spacing(0, look.step_around / 2)
        return w.paragraph("", "Spacer", w.KEEP + gap) + frame + w.paragraph("", "Spacer", gap)

    def _step(self, step: blocks.StepBlock) -> Iterator[str]:
        look, bar = self.look, self._bar(step.changed)
        # In a frame, keeping with the next paragraph would chain one check to another.
        keep = "" if self.frame else w.KEEP
        own = f'<w:tabs><w:tab w:val="right" w:pos="{self.width}"/></w:tabs>'
        own += (w.spacing(look.check_above, look.part_below) + w.FLUSH) * bool(self.frame)
        cited = self.inline(step.citation, '<w:b w:val="0"/>' + w.size(look.citation_size))
        title = w.bookmark(step.anchor, w.run(step.title) + (cited and w.TAB + cited))
        if step.title or cited:
            yield w.paragraph(title, "StepTitle", keep + bar + own)
        else:
            yield w.paragraph(title, "Spacer", keep)
        for number, part in enumerate(step.parts, 1):
            yield self.block(part, keep * (number < len(step.parts)), bar)

    def _display(self, display: blocks.Display, keep: str, bar: str) -> str:
        """In a table without lines: beside a tab, Word would shrink the formula's fractions."""
        look, russian = self.look, self.document.words.language == "ru"
        lines = break_chain(display.chain, look.formula_width() / _WIDER, repeat=russian)
        left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
        formulas = "".join(
            w.paragraph(
                f"<m:oMathPara>{left}{to_omml(tree.row(line.head, line.body))}</m:oMathPara>",
                "Equation",
                keep,
            )
            for line in lines
        )
        number = w.paragraph(w.run(display.number), "Equation", keep + bar + w.aligned("right"))
        indent, beside = (
            round(20 * look.text_size * ems)
            for ems in (look.formula_indent_em, look.formula_number_em)
        )
        widths = self.width - indent - beside, beside
        cells = w.cell(formulas, widths[0]), w.cell(number, widths[1], '<w:vAlign w:val="center"/>')
        table = w.table([w.row(cells)], widths, ruled=0, indent=indent, padding=0)
        return table + w.paragraph("", "Spacer", keep)

    def _short(self, table: TableBlock) -> bool:
        """Whether it stays on one page."""
        return height(table, self.document) <= self.look.undivided_share * self.look.height()

    def _continued(self, table: TableBlock, widths: Sequence[int]) -> tuple[str, str]:
        """A row of the header with the caption for further sheets, and what hides it on the first.

        Word repeats a header only as it is. Unlike a table cut by hand, this outlives editing.
        """
        look, content = self.look, self.document.caption(table, continued=True)
        room = sum(widths) / 20 / look.caption_size
        if fonts.width(inline_text(content, self.document)) > 0.95 * room:
            content = self.document.caption(replace(table, caption=()), continued=True)
        tall = look.caption_size * look.heading_leading + look.part_below
        bare = "".join(f'<w:{side} w:val="nil"/>' for side in ("top", "left", "right"))
        text = w.paragraph(self.inline(content), "Caption", w.KEEP + w.spacing(0, 0))
        span = f'<w:gridSpan w:val="{len(widths)}"/><w:tcBorders>{bare}</w:tcBorders>'
        own = f'<w:trHeight w:val="{round(20 * tall)}" w:hRule="exact"/><w:tblHeader/>'
        cover = w.paragraph(w.cover(sum(widths) / 20, tall), "Spacer", w.KEEP)
        return w.row([w.cell(text, sum(widths), span)], own), cover

    def _figure(self, figure: blocks.FigureBlock) -> str:
        words, most = self.document.words, (self.look.width() / MM, self.look.figure_height_mm)
        if isinstance(figure.drawing, Picture):
            shown = self.picture(figure.drawing, *most)
        else:
            svg, png = portable(figure.drawing, words, self.document.record.book.translations)
            shown = vector(self.part, svg, png, most, next(self._numbers))
        caption = self.inline((words("figure", number=figure.number), " ", *figure.caption))
        centred = self._bar(figure.changed) + w.aligned("center")
        return w.paragraph(w.bookmark(figure.anchor, shown), "", w.KEEP + centred) + w.paragraph(
            caption, "Caption", centred
        )

    def _table(self, table: TableBlock) -> Iterator[str]:
        fitted, look = fit(table, self.document), self.look
        widths = [round(20 * fitted.points * width) for width in fitted.widths]
        if table.number:
            caption = self.inline(self.document.caption(table))
            yield w.paragraph(w.bookmark(table.anchor, caption), "Caption", w.KEEP)
        keep = w.KEEP * self._short(table)
        # In type that is too large for its column, Word would break a number in two.
        style = "TableText" if fitted.points > 0.97 * look.table_size else "TableTextSmall"
        padding = round(14 * look.cell_beside_em * fitted.points)
        shades = {"fail": look.failed_colour, "header": look.header_colour}
        heavy = round(8 * look.heavy_rule)
        rule = f'<w:tcBorders><w:top w:val="single" w:sz="{heavy}" w:color="000000"/></w:tcBorders>'

        def cells(
            contents: tuple[Inline, ...], role: str, own: str, changed: bool, ruled: bool = False
        ) -> Iterator[str]:
            whole = role == "group"
            for index, content in enumerate(contents):
                bar = self._bar(changed and index == len(contents) - 1)
                side = w.aligned("left" if whole else _SIDES[table.align[index]])
                text = self.inline(content, w.BOLD * (role in ("group", "total")))
                span = f'<w:gridSpan w:val="{len(widths)}"/>' * whole
                yield w.cell(
                    w.paragraph(text, style, own + bar + side),
                    sum(widths) if whole else widths[index],
                    span + rule * ruled + (w.shaded(shades[role]) if role in shades else ""),
                )

        rows = [w.row(cells(table.header, "header", w.KEEP, False), "<w:tblHeader/>")] * bool(
            table.header
        )
        if table.number and not keep:
            again, cover = self._continued(table, widths)
            rows.insert(0, again)
            yield cover
        for number, each in enumerate(table.rows, 1):
            leads = each.role == "group" or number in (1, len(table.rows) - 1)
            leads = leads or any(row.tied for row in table.rows[number : number + 1])
            own = (w.KEEP if leads else keep) * (number < len(table.rows))
            rows.append(w.row(cells(each.cells, each.role, own, each.changed, each.ruled)))
        yield w.table(rows, widths, ruled=look.light_rule, colour=look.rule_colour, padding=padding)
        yield w.paragraph("", "Spacer", w.spacing(0, look.rows_below))
        yield from map(self.block, table.legend)
