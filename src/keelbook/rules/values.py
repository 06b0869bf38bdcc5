"""One value, as a person gave it, in the form that its quantity wants."""

from __future__ import annotations

import contextlib
import datetime
import json
import math
import numbers
import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal

from keelbook.base.errors import KeelbookError, hint
from keelbook.base.language import Text, quoted
from keelbook.expressions import digits
from keelbook.expressions.units.registries import from_pint, is_quantity
from keelbook.expressions.units.spelling import parse_quantity
from keelbook.expressions.units.unit import ONE, Unit, convert
from keelbook.expressions.units.words import amount
from keelbook.rules.model import Quantity, Scalar

_FLAGS = {"true": "yes", "false": "no", "1": "yes", "0": "no", "истина": "yes", "ложь": "no"}
_UNSEEN = re.compile("[\\x00-\\x08\\x0b-\\x1f\\x7f\\u200b\\ufeff]")
_DATES = (
    *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y"),
    *("%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%b %d, %Y", "%B %d, %Y"),
)
_LOOKALIKES = str.maketrans("авекмнорстх", "abekmhopctx")


def read_value(raw: object, quantity: Quantity) -> tuple[Scalar, str]:
    """The value in the quantity's unit, and how it was typed if that was in another."""
    if quantity.kind != "number":
        return read_text(raw, quantity), ""
    number, unit = read_number(raw, quantity.unit)
    if quantity.unit and not unit:
        example = f"{digits.as_typed(number)} {quantity.unit}"
        raise KeelbookError(f'{raw} has no unit; write it as "{example}"')
    value = convert(number, unit, quantity.unit)
    require_fit(value, quantity)
    return value, "" if unit == quantity.unit else f"{digits.as_typed(number)} {unit}"


def in_words(raw: object, quantity: Quantity) -> Text:
    """A typed value as a sentence of a book gives it."""
    if quantity.kind != "number":
        text = read_text(raw, quantity)
        return quoted(quantity.choices.get(text) or Text(text))
    number, unit = read_number(raw, quantity.unit)
    return amount(digits.as_typed(number), str(unit) if unit else "")


def read_number(raw: object, like: Unit | None = None) -> tuple[float, Unit]:
    if isinstance(raw, str):
        return parse_quantity(raw, like)
    if is_quantity(raw):
        number, unit = from_pint(raw)
        return read_number(number)[0], unit
    if isinstance(raw, numbers.Real | Decimal) and not isinstance(raw, bool):
        value = float(Decimal(raw)) if isinstance(raw, int) else float(raw)
        if math.isfinite(value):
            return value, ONE
    raise KeelbookError(f"{raw} is not a number")


def require_fit(value: float, quantity: Quantity) -> None:
    if not math.isfinite(value):
        raise KeelbookError("the number is too large")
    if quantity.integer and value != round(value):
        raise KeelbookError(f"{digits.as_typed(value)} is not a whole number")


def read_text(raw: object, quantity: Quantity) -> str:
    if quantity.kind == "solid":
        # One that has been read passes as it is; any other is how a table's cell names a file.
        return raw if isinstance(raw, str) else inline_table(raw)
    if isinstance(raw, list | dict):
        raise KeelbookError("one value is wanted here, not a list or a table")
    if quantity.kind == "date":
        return read_date(raw)
    text = str(raw).strip()
    if not text.isascii() or not text.isprintable():
        text = unicodedata.normalize("NFC", _UNSEEN.sub("", text)).strip()
    if quantity.kind == "text" or text in quantity.choices:
        return text
    if quantity.choices.keys() >= {"yes", "no"}:
        text = _FLAGS.get(text.lower(), text)
    matches = [key for key in quantity.choices if _fold(key) == _fold(text)] or [
        key
        for key, label in quantity.choices.items()
        if _fold(text) in (_fold(label.en), _fold(label.ru))
    ]
    if len(matches) != 1 or not text:
        russian = re.search("[а-я]", text.lower())
        known = [label.ru or key if russian else key for key, label in quantity.choices.items()]
        raise KeelbookError(f'"{text}" is not one of the choices' + hint(text, known))
    return matches[0]


def inline_table(raw: object) -> str:
    """A mapping as TOML writes it on one line; a path or a number as its text."""
    if not isinstance(raw, Mapping):
        return str(raw)
    pairs = (f"{k} = {json.dumps(v, ensure_ascii=False, default=str)}" for k, v in raw.items())
    return f"{{ {', '.join(pairs)} }}"


def read_date(raw: object) -> str:
    if isinstance(raw, datetime.date):
        return raw.isoformat()[:10]
    text, dates = re.sub(r"[ T]00:00(:00)?$| ?г\.$", "", str(raw).strip()), set()
    for form in _DATES[:1] if text[4:5] == "-" else _DATES:
        with contextlib.suppress(ValueError):
            dates.add(datetime.datetime.strptime(text, form).date().isoformat())
    if len(dates) > 1:
        raise KeelbookError(f'"{raw}" may be {" or ".join(sorted(dates))}; write one of those')
    if not dates:
        raise KeelbookError(f'"{raw}" is not a date; write it as 2020-07-31')
    return dates.pop()


def _fold(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).lower().replace("ё", "е").removesuffix(".")
    return re.sub(r"[\s_-]+", " ", text).translate(_LOOKALIKES)
