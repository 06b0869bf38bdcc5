"""The library's compiled methods, kept on disk between runs, as Python keeps its compiled modules.

A file is used only if it is whole, and if no file of the program or the library has changed since
it was written. Otherwise the method is compiled again, so the folder may be deleted at any time.
"""

from __future__ import annotations

import hashlib
import io
import os
import pickle
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import platformdirs
import sympy

from keelbook.base.resources import FORMULAS, PACKAGE
from keelbook.expressions import nodes
from keelbook.expressions.units.unit import Powers, Unit
from keelbook.rules.model import Method
from keelbook.solvers import contract

CACHE = "KEELBOOK_CACHE"
"""The variable that names another folder. If it is empty, nothing is kept."""
Reference: TypeAlias = tuple[Callable[..., Method], tuple[object, ...]]
"""A function at the top of its module, and its arguments."""
_SEAL_BYTES = hashlib.sha256().digest_size


def recall(id: str, source_units: bool) -> Method | None:
    with suppress(OSError):
        if path := _path(id, source_units):
            content = path.read_bytes()
            seal, data = content[:_SEAL_BYTES], content[_SEAL_BYTES:]
            if seal == _seal(path, data):
                method: Method = pickle.loads(data)
                return method
    return None


def keep(method: Method, source_units: bool, used: Mapping[int, Reference]) -> None:
    """``used`` stands for the methods that are kept in files of their own, by their ``id()``."""
    with suppress(OSError):
        if path := _path(method.id, source_units):
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            data = _pickled(method, used)
            path.write_bytes(_seal(path, data) + data)


def _path(id: str, source_units: bool) -> Path | None:
    """Each installation has its own folder."""
    if not (root := os.environ.get(CACHE, _usual_folder())):
        return None
    installation = hashlib.sha256(os.fsencode(f"{PACKAGE} {sys.prefix}")).hexdigest()[:12]
    return Path(root, installation, f"{id}{'.source' * source_units}.method")


@cache
def _usual_folder() -> str:
    return platformdirs.user_cache_dir("keelbook", appauthor=False)


def _seal(path: Path, data: bytes) -> bytes:
    return hashlib.sha256(_state() + path.name.encode() + data).digest()


@cache
def _state() -> bytes:
    """Of all that a compiled method depends on."""
    state: list[object] = [sys.version, sympy.__version__, np.__version__]
    for root in (PACKAGE, FORMULAS):
        for folder, inner, names in os.walk(root):
            inner[:] = sorted(set(inner) - {"__pycache__"})
            for name in sorted(names):
                status = Path(folder, name).stat()
                state.append((name, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return hashlib.sha256(repr(state).encode()).digest()


def _pickled(method: Method, used: Mapping[int, Reference]) -> bytes:
    class Pickler(pickle.Pickler):
        def reducer_override(self, part: Any) -> Any:
            if (kind := type(part)) is Method:
                return used.get(id(part), NotImplemented)
            if kind is Unit:
                return _unit, (part.powers,)
            if kind in (contract.Solver, contract.Illustrator):
                return contract.find, (contract.name_of(part), kind)
            if isinstance(part, sympy.Basic) and part.args:
                if part.is_Function:
                    return nodes.call, (kind.__name__, *part.args)
                return _unevaluated, (kind, *part.args)
            return NotImplemented

    Pickler(file := io.BytesIO()).dump(method)
    return file.getvalue()


@cache
def _unit(powers: Powers) -> Unit:
    """One of each, since a unit remembers its dimension."""
    return Unit(powers)


def _unevaluated(kind: Any, *arguments: nodes.Expr) -> nodes.Expr:
    """Left to itself, pickle would let sympy simplify each formula."""
    return kind(*arguments, evaluate=False)
