"""Reading people's text files, and writing output so that a failure loses nothing."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
import secrets
import stat
import time
import unicodedata
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeAlias

import tomli

from keelbook.base import limits
from keelbook.base.code_pages import code_page, is_east_asian
from keelbook.base.errors import KeelbookError, nearest
from keelbook.base.progress import notice

AnyPath: TypeAlias = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PAUSES = (0.05, 0.2, 0.5)
_EAST_ASIAN = (
    "this may be Chinese, Japanese or Korean text; save it as UTF-8, or name a table's encoding, "
    'as in { file = "…", encoding = "gbk" }, "big5", "cp932" or "cp949"'
)
# In TOML, the \t of "data\tanks.csv" would be a tab.
_WINDOWS_PATH = re.compile(
    r'(?<=[\s=\[,])"(?![^"\n]*\\(?:\\|u[0-9a-f]{4}))[^"\n,;]{1,260}'
    r'\.(?:csv|tsv|txt|(?:(?:xls[xm]?|ods)?|ods)(?:#[^"\n\\]*)?|toml|png|jpe?g|svg|stl|obj|gf)"',
    re.IGNORECASE,
)
_CURLY_VALUE = re.compile(r"(= *)[“„«”]([^\n“”«»\"]*)[”“»]")
_FENCE = re.compile(r"^```(?:toml)? *$", re.MULTILINE)
# tomli takes quadratic time over a dotted key, and Python cannot print an endless integer.
_BOUNDLESS = re.compile(r"""(?:\. *+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){64}|0[xob]\w{200}""")


def as_stored(path: Path) -> Path:
    """The path as the disk spells it. A Mac stores й as и and a breve; text is read composed."""
    if str(path).isascii() or os.path.lexists(path) or path.parent == path:
        return path
    folder, name = as_stored(path.parent), unicodedata.normalize("NFC", path.name)
    with contextlib.suppress(OSError, ValueError):
        for entry in sorted(folder.iterdir()):
            if unicodedata.normalize("NFC", entry.name) == name:
                return entry
    return folder / path.name


def read_bytes(path: Path, limit: int = limits.FILE_BYTES, *, suggest: bool = True) -> bytes:
    """A file's content. With ``suggest``, a misspelt name is met with that of a neighbour."""
    try:
        # Opening a pipe would wait for ever, and a device may never end.
        status = (path := as_stored(path)).stat()
        if not stat.S_ISREG(status.st_mode):
            kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
            raise KeelbookError(f'"{path}" is {kind}; name a file')
        if status.st_size > limit:
            raise KeelbookError(
                f'"{path}" is larger than the limit of {limit // limits.MEGABYTE} MB; '
                "save only what the calculation needs"
            )
        with path.open("rb") as file:
            return file.read(status.st_size)
    except FileNotFoundError:
        beside = [p.name for p in path.parent.glob("*")] if suggest and path.parent.is_dir() else []
        near = nearest(path.name, beside)
        mend = f'did you mean "{near}"?' if near else "check its name and folder"
        raise KeelbookError(f'there is no file "{path}"; {mend}') from None
    except (OSError, ValueError) as error:
        raise KeelbookError(f'cannot read "{path}": {_cause(error)}') from None


def decode(data: bytes, encoding: str = "", *, file: str = "") -> tuple[str, str]:
    """The text and the name of its encoding. With ``file``, a doubtful guess is told of."""
    encoding, sure = (encoding, True) if encoding else _encoding(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise KeelbookError(f'there is no encoding "{encoding}"; try "windows-1251"') from None
    except ValueError:
        text = "\0"
    if "\0" in text:
        raise KeelbookError("this is not a text file in a known encoding; save it as UTF-8")
    if file and not sure:
        word = next(word for word in re.split(r'[ \t\r\n,;"]', text) if not word.isascii())
        notice(
            f'{file} does not state its code page, and is read as {encoding}: "{word[:40]}". If '
            "that is garbled, save the file as UTF-8"
        )
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a").lstrip("\ufeff")
    return unicodedata.normalize("NFC", text), encoding.removesuffix("-sig")


def _encoding(data: bytes) -> tuple[str, bool]:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name, True
    if data.count(0) > len(data) / 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be", True
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        lenient = data.decode("utf-8", errors="replace")
        faults = lenient.count("\ufffd")
        # In a code page, few bytes pair up as UTF-8 by chance.
        if len(lenient) - len(lenient.encode("ascii", errors="ignore")) - faults >= faults:
            line = data.count(b"\n", 0, error.start) + 1
            raise KeelbookError(
                f"line {line} is not UTF-8, though the rest is; type it again and save as UTF-8"
                + f". Or {_EAST_ASIAN}" * is_east_asian(data)
            ) from None
        if is_east_asian(data):
            raise KeelbookError(_EAST_ASIAN) from None
        return code_page(data)
    return "utf-8", True


def parse_toml(text: str) -> dict[str, Any]:
    """TOML whose decimals keep the digits that were written."""
    if found := _BOUNDLESS.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise KeelbookError(f"line {line} has a key or a number far too long to be meant")
    if "\\" in text:
        text = _WINDOWS_PATH.sub(lambda path: path[0].replace("\\", "/"), text)
    try:
        return tomli.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        # Text pasted from a page or a word processor has fences, and odd spaces and quotes.
        with contextlib.suppress(ValueError, ArithmeticError, RecursionError):
            typed = _CURLY_VALUE.sub(r'\1"\2"', _FENCE.sub("", text).replace("\xa0", " "))
            return tomli.loads(typed, parse_float=Decimal)
        at = re.search(r"\(at line (\d+), column \d+\)$", str(error))
        shown = f": {text.split(chr(10))[int(at[1]) - 1].strip()[:200]}" if at else ""
        cause = (
            error
            if isinstance(error, tomli.TOMLDecodeError)
            else "a number or a nesting is too large"
        )
        if re.search(r"=\s*-?\d+,\d", shown):
            raise KeelbookError(
                f'not valid TOML{shown}. Write a decimal point, or put the number in quotes: "0,74"'
            ) from None
        raise KeelbookError(
            f"not valid TOML: {cause}{shown}. Text and values with units go in straight quotes, "
            'as in L = "108.5 m"; write folders with /'
        ) from None


def write_atomically(path: Path, data: bytes) -> None:
    """Replace ``path`` in one move, so that it is either the old file or the whole new one."""
    partial = path.parent / f".{path.name}.{secrets.token_hex(4)}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            _move(partial, path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        mend = (
            "Close it if it is open, or choose" if isinstance(error, PermissionError) else "Choose"
        )
        raise KeelbookError(
            f"cannot write it: {_cause(error)}. {mend} another place", str(path)
        ) from None


def _move(source: Path, target: Path) -> None:
    """On Windows a virus scanner or a preview may hold either file for a moment."""
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)
