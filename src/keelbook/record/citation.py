"""Where a rule stands, and how sure its reading is."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from keelbook.base.language import NO_TEXT, Text

Status: TypeAlias = Literal["as printed", "restored", "unconfirmed"]


@dataclass(frozen=True, kw_only=True)
class Citation:
    source: str = ""
    clause: str = ""
    status: Status = "as printed"
    evidence: Text = NO_TEXT


NO_CITATION = Citation()
