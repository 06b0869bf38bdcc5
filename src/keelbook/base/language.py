"""Text in the languages of a book."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Language = Literal["en", "ru"]
LANGUAGES: tuple[Language, ...] = ("en", "ru")


@dataclass(frozen=True)
class Text:
    """Where one language is missing, the other stands in."""

    en: str = ""
    ru: str = ""

    def __call__(self, language: Language) -> str:
        return (self.ru or self.en) if language == "ru" else (self.en or self.ru)

    def __bool__(self) -> bool:
        return bool(self.en or self.ru)

    def __str__(self) -> str:
        return self("en")


NO_TEXT = Text()
YES_NO = {"yes": Text("yes", "да"), "no": Text("no", "нет")}


def quoted(text: Text) -> Text:
    return Text(f"“{text('en')}”", f"«{text('ru')}»")
