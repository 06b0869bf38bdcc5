"""What the designer declares. It is never worded or marked as a computed check."""

from __future__ import annotations

from collections.abc import Sequence

from keelbook.document.blocks import Inline, Mark, Paragraph, TableBlock, TableRow
from keelbook.document.names import Names
from keelbook.record.model import Declaration


def checklist(names: Names, declarations: Sequence[Declaration]) -> TableBlock:
    words, rows = names.words, []
    keys = [names.key(each.name) for each in declarations]
    number, anchor = names.pages.numbered("table", keys)
    for key in keys:
        names.pages.targets.setdefault(f"{key} heading", names.pages.here)
    for each in declarations:
        text, refused = words(f"declared_{each.answer or 'nothing'}"), each.answer == "no"
        answer: Inline = (Mark("fail", text) if refused else text,)
        stated = ". ".join(words.text(part) for part in (each.label, each.note) if part)
        cells = ((stated,), names.pages.cite(each.citation) or ("–",), answer)
        rows.append(TableRow(cells, "fail" if refused else "plain"))
    return TableBlock(
        header=tuple((words(key),) for key in ("declared_what", "clause_title", "declared_how")),
        rows=tuple(rows),
        align="lll",
        number=number,
        caption=(words("checklist"),),
        anchor=anchor,
        legend=(Paragraph((words("checklist_note"),), "note"),),
        holds="statements",
    )
