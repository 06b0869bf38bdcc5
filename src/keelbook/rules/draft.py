"""An entry of a rule file before it is compiled."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from keelbook.base.errors import KeelbookError
from keelbook.base.language import NO_TEXT, Text
from keelbook.record.model import Citation
from keelbook.rules import schema


@dataclass(frozen=True)
class Draft:
    """An entry as its file has it."""

    kind: str
    key: str
    entry: Any
    place: str
    source: str
    """The source that its file cites unless told otherwise."""
    topic: Text = NO_TEXT
    library: bool = False
    readings: tuple[Text, ...] = ()
    """Of what was ambiguous in it, and has been written out."""

    @property
    def table(self) -> str:
        return str(self.entry.table or self.key.rpartition(".")[0])

    @property
    def name(self) -> str:
        return self.named(self.key.rpartition(".")[2])

    def named(self, short: str) -> str:
        return f"{self.table}.{short}" if self.table else short

    def citation(self, inner: schema.Cited | None = None) -> Citation:
        """The entry's citation, or that of one of its parts, which inherits what it leaves out."""
        layers = [inner, self.entry] if inner else [self.entry]
        read = next((layer for layer in layers if layer.status), layers[0])
        if read.status in ("restored", "unconfirmed") and not read.evidence:
            raise KeelbookError(f'a reading that is {read.status} needs evidence = "…"')
        return Citation(
            source=next((each.source for each in layers if each.source is not None), self.source),
            clause=next((each.clause for each in layers if each.clause), ""),
            status=read.status or "as printed",
            evidence=read.evidence,
        )
