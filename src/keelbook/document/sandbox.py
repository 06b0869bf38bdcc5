"""Jinja's sandbox, narrowed: a template may come from another person."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from types import CodeType
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jinja2.sandbox import ImmutableSandboxedEnvironment

from keelbook.base import limits
from keelbook.base.errors import KeelbookError
from keelbook.base.files import decode, read_bytes
from keelbook.base.resources import TEMPLATES

_ENDINGS = (".html", ".css", ".toml")
_MOST_REPEATS = 100_000


def own_template(folder: Path, name: str) -> bytes | None:
    """Only a template, a style sheet, the look or wording, and only from inside the folder."""
    path = Path(os.path.realpath(folder / name))
    inside = path.is_relative_to(os.path.realpath(folder))
    ours = path.suffix != ".toml" or name.startswith("wording/") or name == "look.toml"
    if not (inside and ours and path.suffix in _ENDINGS and path.is_file()):
        return None
    return read_bytes(path, limits.TOML_BYTES)


class _Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset(("*", "**"))

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Jinja itself would hand over a Path, and with it every file."""
        return not isinstance(value, os.PathLike) and super().is_safe_attribute(obj, attr, value)

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        most = _MOST_REPEATS if operator == "*" else 100
        if any(isinstance(side, int) and abs(side) > most for side in (left, right)):
            raise KeelbookError("a number in the template is too large")
        return super().call_binop(context, operator, left, right)


class _Compiled(jinja2.BytecodeCache):
    """Our own templates are compiled once for all books."""

    def __init__(self) -> None:
        self._kept: dict[tuple[str, str], CodeType] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._kept.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        if bucket.code and Path(bucket.code.co_filename).is_relative_to(TEMPLATES):
            self._kept[bucket.key, bucket.checksum] = bucket.code


_COMPILED = _Compiled()


def unfolded(function: Callable[..., Any]) -> Callable[..., Any]:
    """Jinja applies other filters as it compiles, which would carry one book into the next."""
    return jinja2.pass_context(lambda _, *given, **named: function(*given, **named))


def environment(templates: Path | None) -> jinja2.Environment:
    """The user's templates come first, and may extend ours as ``keelbook/NAME``."""

    def theirs(name: str) -> tuple[str, str, Callable[[], bool]] | None:
        found = own_template(templates, name) if templates else None
        return None if found is None else (decode(found)[0], f"{templates}/{name}", lambda: True)

    ours = jinja2.FileSystemLoader(TEMPLATES)
    loaders = [jinja2.FunctionLoader(theirs), ours, jinja2.PrefixLoader({"keelbook": ours})]
    return _Sandbox(
        loader=jinja2.ChoiceLoader(loaders),
        bytecode_cache=_COMPILED,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
