"""Russian subscripts for symbols whose own are English words."""

from __future__ import annotations

import re

from keelbook.base.language import Text
from keelbook.rules.index import library_table

_SUBSCRIPT = re.compile(r"(?<=_)(?:\{[^}]*\}|[\w,]+)")


def with_russian(symbol: Text) -> Text:
    """``t_req`` becomes t_тр in Russian, unless the symbol has a Russian form of its own."""
    if symbol.ru or symbol.en.startswith('"'):
        return symbol

    words = library_table("subscripts.toml")

    def translated(subscript: re.Match[str]) -> str:
        return re.sub(r"[A-Za-z]+", lambda word: words.get(word[0], word[0]), subscript[0])

    russian = _SUBSCRIPT.sub(translated, symbol.en)
    return symbol if russian == symbol.en else Text(symbol.en, russian)
