"""A generator that answers messages: in a worker if one stands by for it, and otherwise here.

If the worker fails, the messages are put again here. So an error is raised as it would be without.
"""

from __future__ import annotations

import pickle
import pkgutil
import subprocess
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from contextvars import ContextVar
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

from keelbook.base import workers

Partner: TypeAlias = Callable[[], Generator[Any, Any, None]]
"""It gets ready up to its first ``yield``, and then yields one answer for each message."""
_Process: TypeAlias = "subprocess.Popen[bytes]"

_STANDING: ContextVar[dict[str, _Process] | None] = ContextVar("standing", default=None)


@contextmanager
def standing_by(partner: str) -> Iterator[None]:
    """A worker gets ready for the block's first dialogue with ``"module:function"``."""
    with ExitStack() as stack:
        with suppress(OSError):
            if workers.cores() > 1:
                # On Windows, what it leaves there can be removed only after it has ended.
                folder = TemporaryDirectory(prefix="keelbook-", ignore_cleanup_errors=True)
                process = workers.start(__name__, partner, TMPDIR=stack.enter_context(folder))
                stack.callback(_stop, process)
                stack.callback(_STANDING.reset, _STANDING.set({partner: process}))
        yield


def _stop(process: _Process) -> None:
    with suppress(OSError), process:
        process.kill()


class Dialogue:
    def __init__(self, partner: Partner) -> None:
        name = f"{partner.__module__}:{partner.__name__}"
        self._process = (_STANDING.get() or {}).pop(name, None)
        self._here = partner()
        self._unheard: list[object] = [None]

    def tell(self, message: object) -> None:
        self._unheard.append(message)
        if self._process and self._process.stdin:
            with suppress(OSError):
                pickle.dump(message, self._process.stdin)
                self._process.stdin.flush()

    def answer(self) -> Any:
        """To the last message."""
        if self._process and self._process.stdout:
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                return pickle.load(self._process.stdout)
            self._process = None
        messages, self._unheard = self._unheard, []
        return [self._here.send(message) for message in messages][-1]

    def close(self) -> None:
        self._here.close()


def _serve() -> None:
    workers.collect_seldom()
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    with suppress(EOFError), closing(pkgutil.resolve_name(sys.argv[1])()) as partner:
        next(partner)
        while True:
            pickle.dump(partner.send(pickle.load(source)), sink)
            sink.flush()


if __name__ == "__main__":
    _serve()
