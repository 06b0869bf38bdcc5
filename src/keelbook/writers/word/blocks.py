"""A document's blocks as Word's paragraphs and tables."""

from __future__ import annotations

import base64
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from keelbook.document import blocks
from keelbook.document.blocks import Block, Document, Inline, Mark, Ref, TableBlock
from keelbook.document.drawings.figures import portable
from keelbook.document.tables.widths import fit
from keelbook.document.typeset import tree
from keelbook.document.typeset.lines import break_chain
from keelbook.record.model import Picture
from keelbook.writers.word import markup as w
from keelbook.writers.word.omml import to_omml
from keelbook.writers.word.pictures import drawing, vector

TEXT_WIDTH = 170
_FORMULA_WIDTH = 34.0
"""In ems of our own font; Word's is wider."""
_SIDES = {"l": "left", "r": "right", "w": "right", "c": "center", "s": "right"}
_FAILED = f'{w.BOLD}<w:caps/><w:color w:val="FFFFFF"/><w:shd w:val="clear" w:fill="000000"/>'
_SHADED = '<w:shd w:val="clear" w:fill="E4E4E4"/>'
_CHANGED = w.borders("pBdr", ["right"], 18, 4)


@dataclass
class Writer:
    document: Document
    part: Any
    """The python-docx part that holds the pictures."""
    _numbers: Iterator[int] = field(default_factory=lambda: itertools.count(1))

    def inline(self, content: Inline, properties: str = "") -> str:
        pieces = []
        for piece in content:
            if isinstance(piece, str):
                pieces.append(w.run(piece, properties))
            elif isinstance(piece, Ref):
                target = self.document.target(piece.key)
                pieces.append(w.link(target.anchor, w.run(piece.text or target.text, properties)))
            elif isinstance(piece, Mark):
                pieces.append(w.run(piece.text, _FAILED if piece.verdict == "fail" else properties))
            else:
                pieces.append(w.math_runs(piece))
        return "".join(pieces)

    def picture(self, picture: Picture, width: float, height: float) -> str:
        data = base64.b64decode(picture.data)
        return drawing(self.part, data, picture.media_type, (width, height), next(self._numbers))

    def block(self, block: Block, keep: str = "", bar: str = "") -> str:
        """``keep`` holds it on one page with what follows; ``bar`` marks it as changed."""
        words = self.document.words
        match block:
            case blocks.Heading(level, number, text, anchor, new_page):
                content = w.bookmark(anchor, w.run(f"{number} {text}"))
                return w.paragraph(content, f"Heading{level}", "<w:pageBreakBefore/>" * new_page)
            case blocks.Banner(verdict, text):
                box = w.borders("pBdr", ("top", "left", "bottom", "right"), 8, 4)
                return w.paragraph(w.run(text, _FAILED if verdict == "fail" else w.BOLD), "", box)
            case blocks.Paragraph(content, role, anchor):
                text = w.run("– " * (role == "item")) + self.inline(content)
                line = w.borders("pBdr", ["left"], 18, 6) if role == "warning" else bar
                own = (w.KEEP if role == "lead" else keep) + line
                return w.paragraph(w.bookmark(anchor, text), "Note" * (role == "note"), own)
            case blocks.Where(entries):
                stated = [
                    self.inline((symbol, "\u00a0– ", *meaning)) for symbol, meaning in entries
                ]
                apart = self.document.style == "gost"
                between = w.run(";") + ("<w:r><w:br/></w:r>" if apart else w.run(" "))
                hanging = w.twips(1.45 * len(words("where")) + 0.9) * apart
                indent = f'<w:ind w:left="{hanging}" w:hanging="{hanging}"/>'
                text = w.run(f"{words('where')} ") + between.join(stated) + w.run(".")
                return w.paragraph(text, "Note", keep + bar + indent)
            case blocks.Display():
                return self._display(block, keep, bar)
            case blocks.StepBlock():
                return "".join(self._step(block))
            case blocks.FigureBlock():
                return self._figure(block)
            case TableBlock():
                return "".join(self._table(block))

    def _step(self, step: blocks.StepBlock) -> Iterator[str]:
        bar = _CHANGED * step.changed
        tabs = f'<w:tabs><w:tab w:val="right" w:pos="{w.twips(TEXT_WIDTH)}"/></w:tabs>'
        cited = self.inline(step.citation, '<w:b w:val="0"/>' + w.size(9.5))
        title = w.bookmark(step.anchor, w.run(step.title) + (cited and w.TAB + cited))
        style = "StepTitle" if step.title or cited else "Spacer"
        yield w.paragraph(title, style, w.KEEP + bar + tabs)
        for number, part in enumerate(step.parts, 1):
            yield self.block(part, w.KEEP * (number < len(step.parts)), bar)

    def _display(self, display: blocks.Display, keep: str, bar: str) -> str:
        """In a table without lines: beside a tab, Word would shrink the formula's fractions."""
        lines = break_chain(
            display.chain, _FORMULA_WIDTH, repeat=self.document.words.language == "ru"
        )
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
        widths = w.twips(TEXT_WIDTH - 21), w.twips(16)
        cells = w.cell(formulas, widths[0]), w.cell(number, widths[1], '<w:vAlign w:val="center"/>')
        table = w.table([w.row(cells)], widths, ruled=0, indent=w.twips(5), padding=0)
        return table + w.paragraph("", "Spacer", keep)

    def _figure(self, figure: blocks.FigureBlock) -> str:
        words = self.document.words
        if isinstance(figure.drawing, Picture):
            shown = self.picture(figure.drawing, TEXT_WIDTH, 200)
        else:
            svg, png = portable(figure.drawing, words, self.document.record.book.translations)
            shown = vector(self.part, svg, png, (160, 200), next(self._numbers))
        caption = self.inline((words("figure", number=figure.number), " ", *figure.caption))
        centred = _CHANGED * figure.changed + w.aligned("center")
        return w.paragraph(w.bookmark(figure.anchor, shown), "", w.KEEP + centred) + w.paragraph(
            caption, "Caption", centred
        )

    def _table(self, table: TableBlock) -> Iterator[str]:
        fitted = fit(table, self.document)
        widths = [round(20 * fitted.points * width) for width in fitted.widths]
        if table.number:
            caption = self.inline(
                (self.document.words("table", number=table.number), " ", *table.caption)
            )
            yield w.paragraph(w.bookmark(table.anchor, caption), "Caption", w.KEEP)
        keep = w.KEEP * (len(table.rows) <= 20)
        # In type that is too large for its column, Word would break a number in two.
        style = "TableText" if fitted.points > 8.8 else "TableTextSmall"

        def cells(
            contents: tuple[Inline, ...], role: str, own: str, changed: bool
        ) -> Iterator[str]:
            whole = role == "group"
            for index, content in enumerate(contents):
                bar = _CHANGED * (changed and index == len(contents) - 1)
                side = w.aligned("left" if whole else _SIDES[table.align[index]])
                text = self.inline(content, w.BOLD * (role in ("group", "total")))
                span = f'<w:gridSpan w:val="{len(widths)}"/>' * whole
                yield w.cell(
                    w.paragraph(text, style, own + bar + side),
                    sum(widths) if whole else widths[index],
                    span + _SHADED * (role in ("fail", "header")),
                )

        rows = [w.row(cells(table.header, "header", w.KEEP, False), "<w:tblHeader/>")] * bool(
            table.header
        )
        for number, each in enumerate(table.rows, 1):
            own = w.KEEP if each.role == "group" else keep * (number < len(table.rows))
            rows.append(w.row(cells(each.cells, each.role, own, each.changed)))
        yield w.table(rows, widths, padding=round(7 * fitted.points))
        yield w.paragraph("", "Spacer", '<w:spacing w:after="80"/>')
        yield from map(self.block, table.legend)
