"""The sentences that refer to tables and figures before they appear."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from keelbook.document.blocks import (
    Block,
    FigureBlock,
    Inline,
    Paragraph,
    Ref,
    TableBlock,
    Target,
    Where,
)
from keelbook.document.numbering import Pages, listed
from keelbook.record.model import Figure

Exhibit = TableBlock | FigureBlock

_MOST_ROWS_ABOVE_A_LEGEND = 45


def _is_exhibit(block: Block) -> bool:
    return isinstance(block, Exhibit) and bool(block.number)


def with_mentions(pages: Pages, blocks: Sequence[Block]) -> Iterator[Block]:
    """One sentence for each run of tables and figures that follow one another."""

    def in_run(block: Block) -> bool:
        return _is_exhibit(block) or (isinstance(block, Paragraph) and block.role == "note")

    for _, group in itertools.groupby(blocks, in_run):
        run = list(group)
        exhibits = [b for b in run if isinstance(b, Exhibit) and b.number]
        first = next((i for i, block in enumerate(run) if _is_exhibit(block)), len(run))
        yield from run[:first]
        yield from _introduced(pages, exhibits, run[first:]) if exhibits else ()


def _introduced(pages: Pages, exhibits: list[Exhibit], run: Sequence[Block]) -> Iterator[Block]:
    """The legend of a table that fills pages is of use only before it, and ends its sentence."""
    table, *others = run
    if isinstance(table, TableBlock) and len(table.rows) > _MOST_ROWS_ABOVE_A_LEGEND:
        runs_on = bool(table.legend) and isinstance(table.legend[0], Where)
        yield Paragraph((*_sentences(pages, [table])[:-1], "," if runs_on else "."), "lead")
        yield from table.legend
        yield replace(table, legend=())
        yield from with_mentions(pages, others)
    else:
        exhibits.sort(key=lambda each: isinstance(each, FigureBlock))
        yield Paragraph(_sentences(pages, exhibits), "lead")
        yield from run


def _kind(exhibit: Exhibit) -> str:
    if isinstance(exhibit, TableBlock):
        return exhibit.holds
    if not isinstance(exhibit.drawing, Figure):
        return "pictures"
    return (
        "sketches" if exhibit.drawing.sketch else "plots" if exhibit.drawing.series else "drawings"
    )


def _sentences(pages: Pages, exhibits: Sequence[Exhibit]) -> Inline:
    """One for each kind of exhibit; one for all, where tables and figures of many kinds mix."""
    words = pages.words
    lots = [(kind, list(lot)) for kind, lot in itertools.groupby(exhibits, _kind)]
    forms = [list(lot) for _, lot in itertools.groupby(exhibits, type)]
    if len(lots) > len(forms) > 1:
        places = listed((_place(pages, lot) for lot in forms), words("mention_and"))
        return (words("mention_values"), " ", *places, ".")
    said = ((words(f"mention_{kind}"), " ", *_place(pages, lot), ".") for kind, lot in lots)
    return listed(said, " ")


def _place(pages: Pages, exhibits: Sequence[Exhibit]) -> Inline:
    """As "in table 3", "in tables 3 and 4" or "in tables 3 to 7"."""
    words, ends = pages.words, []
    what = "table" if isinstance(exhibits[0], TableBlock) else "figure"
    for each in (exhibits[0], *exhibits[1:][-1:]):
        key = f"{what} {each.anchor}"
        pages.targets[key] = Target(each.anchor, each.number)
        ends.append((Ref(key),))
    between = words("mention_and" if len(exhibits) == 2 else "mention_to")
    return (words(f"in_{what}{'s' * (len(exhibits) > 1)}"), "\u00a0", *listed(ends, between))
