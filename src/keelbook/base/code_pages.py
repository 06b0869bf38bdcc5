"""The code page of text that is not Unicode. It is told by the words that each page would give."""

from __future__ import annotations

import contextlib
import re

from keelbook.base import limits

_WESTERN, _CYRILLIC, _GREEK, _DOS = "windows-1252", "windows-1251", "windows-1253", "cp866"
_ALPHABETS = {
    _WESTERN: "àâæçéèêëîïôœùûüÿ äöüßé áéíóúüñ áàâãçéêíóôõú àèéìòóù æøåéäö áðéíóúýþæö àçèéíïòóúü",
    "windows-1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
    "windows-1254": "çğıöşüâîûİ",
    "windows-1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
}
"""The letters, beyond those of English, of each language that is written in the page."""
# These are the same in each of those pages, or stand where no letter could.
_SIGNS = re.compile(
    rb"[\x80\x84\x85\x89\x91-\x97\x99\xa0\xa7\xa9\xab\xb0\xb1\xb5\xb7\xbb\xd7]"
    rb"|(?:(?<=[mns\d)])|(?<=ft))[\xb2\xb3](?![A-Za-z\xc0-\xff])"
    rb"|(?<![A-Za-z\xc0-\xff])[\xb9\xba\xbc-\xbe\xd8\xe0](?![A-Za-z\xc0-\xff])"
)
_WESTERN_WORDS = tuple(sign.encode(_WESTERN) for sign in "×Øà")
_CYRILLIC_WORD = re.compile(
    "[А-ЯЁІЇЄҐ]?[а-яёіїєґ]*[Іі]?|[А-ЯЁІЇЄҐ]+[ая]?|ПрБ|СНиП|[кмМГ](?:Н|Па|Вт|Дж|Гц)[мс]?"
)
_NOT_RUSSIAN = re.compile("[а-я][А-Я]|(?i:^[ьъы]|[бвгджзклмнпрстфхцчшщ]й|[аеиоуыэюя][ьъы])")
_VOWELS = frozenset("аеёиоуыэюяіїєαεηιουωάέήίόύώ")


def code_page(data: bytes) -> tuple[str, bool]:
    """The likeliest, and whether no other would give sound words too."""
    data = b"\n".join(line for line in data.splitlines() if not line.isascii())[: limits.MEGABYTE]
    if _is_dos(data):
        return _DOS, False
    if not _is_latin(data):
        sure = _is_sound(data, _CYRILLIC)
        return _GREEK if not sure and _is_greek(data) else _CYRILLIC, sure
    pages = _latin_pages(data)
    return pages[0] if pages else _WESTERN, len(pages) == 1


def _is_latin(data: bytes) -> bool:
    """Russian words are made of high bytes alone; Western ones mix them with ASCII letters."""
    words = re.findall(rb"[A-Za-z\xc0-\xff]+", data)
    high = [word for word in words if not word.isascii() and word not in _WESTERN_WORDS]
    return 2 * sum(len(word) for word in high if min(word) >= 0xC0) <= sum(map(len, high))


def _latin_pages(data: bytes) -> list[str]:
    """One for each reading whose letters are those of one language."""
    letters = bytes({byte for byte in _SIGNS.sub(b"", data) if byte > 0x7F})
    readings: dict[str, str] = {}
    for page, alphabets in _ALPHABETS.items():
        read = letters.decode(page, "replace")
        if any(set(read) <= {*each, *each.upper()} for each in alphabets.split()):
            readings.setdefault(read, page)
    return list(readings.values())


def _long_words(data: bytes, page: str) -> list[str]:
    """Short ones may be abbreviations or units."""
    return re.findall(r"[^\W\d_A-Za-z]{5,}", data.decode(page, "replace"))


def _is_sound(data: bytes, page: str) -> bool:
    """Whether its words could be spoken."""
    words = _long_words(data, page)
    vowels = sum(letter in _VOWELS for word in words for letter in word.lower())
    odd = sum(bool(_NOT_RUSSIAN.search(word)) for word in words)
    return 5 * vowels >= sum(map(len, words)) and 5 * odd <= len(words)


def _is_greek(data: bytes) -> bool:
    words = _long_words(data, _GREEK)
    accented = (w.isupper() or len(re.findall("[άέήίόύώ]", w.lower())) == 1 for w in words)
    return bool(words) and all(accented) and _is_sound(data, _GREEK)


def _is_dos(data: bytes) -> bool:
    """Russian from a DOS program, half of whose letters are signs in the pages of Windows."""
    runs = re.findall(rb"[\x80-\xff]{2,}", data)
    if not all(_CYRILLIC_WORD.fullmatch(run.decode(_DOS).strip("°№·")) for run in runs):
        return False
    low = any(min(word.encode(_DOS)) < 0xB0 for word in _long_words(data, _DOS))
    return low and not all(map(_is_european, runs)) and _is_sound(data, _DOS)


def is_east_asian(data: bytes) -> bool:
    """Whether it reads in a code page of two bytes, and as jumbled letters and signs in ours."""
    runs = re.findall(rb"[\x80-\xff]+", data)[:10_000]
    odd = sum(not _is_european(run) for run in runs)
    for encoding in ("gbk", "cp932", "cp949", "big5") if 3 * odd >= len(runs) else ():
        with contextlib.suppress(UnicodeDecodeError):
            data.decode(encoding)
            among_letters = re.search(rb"[A-Za-z]{2}[\x80-\xff]|[\x80-\xff][A-Za-z]{2}", data)
            return not ((among_letters and _latin_pages(data)) or _is_greek(data) or _is_dos(data))
    return False


def _is_european(run: bytes) -> bool:
    if len(run) == 1:
        return run not in b"\x81\x83\x8d\x8f\x90\x9d"
    words = re.split("[\xa0·–—’№«»“”„…]+", run.decode(_CYRILLIC, "replace").strip("°±µ§"))
    return all(_CYRILLIC_WORD.fullmatch(word) for word in words) and len(words) < len(run) / 2 + 2
