"""Russian subscripts for symbols whose own are English words."""

from __future__ import annotations

import re
from functools import cache

from keelbook.base.files import parse_toml
from keelbook.base.language import Text
from keelbook.base.resources import FORMULAS

_SUBSCRIPT = re.compile(r"(?<=_)(?:\{[^}]*\}|[\w,]+)")


@cache
def _russian() -> dict[str, str]:
    return parse_toml((FORMULAS / "subscripts.toml").read_text(encoding="utf-8"))


def with_russian(symbol: Text) -> Text:
    """``t_req`` becomes t_тр in Russian, unless the symbol has a Russian form of its own."""
    if symbol.ru or symbol.en.startswith('"'):
        return symbol

    def translated(subscript: re.Match[str]) -> str:
        return re.sub(r"[A-Za-z]+", lambda word: _russian().get(word[0], word[0]), subscript[0])

    russian = _SUBSCRIPT.sub(translated, symbol.en)
    return symbol if russian == symbol.en else Text(symbol.en, russian)
