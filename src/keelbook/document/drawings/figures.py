"""Any figure, be it a plot, a drawing or a sketch, as each format wants it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache

from keelbook.base.language import Language, Text
from keelbook.document.drawings import plots
from keelbook.document.drawings.canvas import portable_ink
from keelbook.document.drawings.ink import Ink, to_svg
from keelbook.document.drawings.views import lay_out
from keelbook.document.wording import Wording, read_wording
from keelbook.record.model import Figure, Record

Translations = Mapping[str, Text]


@lru_cache(maxsize=200)
def _laid_out(figure: Figure, language: Language, known: tuple[tuple[str, Text], ...]) -> Ink:
    if not figure.shapes:
        return plots.plot(figure, read_wording(language))
    translations = dict(known)

    def translated(text: Text) -> str:
        lines = text(language).split("\n")
        return "\n".join(translations.get(line, Text(line))(language) for line in lines)

    return lay_out(figure, read_wording(language), translated)


def ink_of(figure: Figure, words: Wording, translations: Translations) -> Ink:
    return _laid_out(figure, words.language, tuple(translations.items()))


def inks_of(record: Record, language: Language) -> Iterator[Ink]:
    known = tuple(record.book.translations.items())
    return (_laid_out(each, language, known) for part in record.walk() for each in part.figures)


def svg(figure: Figure, words: Wording, translations: Translations) -> str:
    """For a page that has the book's fonts."""
    return to_svg(ink_of(figure, words, translations))


def portable(figure: Figure, words: Wording, translations: Translations) -> tuple[bytes, bytes]:
    """An SVG that needs no font, and a PNG of it."""
    return portable_ink(ink_of(figure, words, translations))
