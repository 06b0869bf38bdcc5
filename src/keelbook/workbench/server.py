"""Listening on this machine's loopback address, and nowhere else."""

from __future__ import annotations

import contextlib
import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn

from keelbook.base.errors import KeelbookError
from keelbook.workbench.app import create_app
from keelbook.workbench.opening import from_disk

_LOOPBACK = "127.0.0.1"
USUAL_PORT = 8765
"""A browser keeps drafts by address, so they are found again only on the same port."""


def listen(port: int | None) -> socket.socket:
    """Without a port, the usual one, or any if that is taken."""
    try:
        return socket.create_server((_LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return listen(0)
        cause = str(error.strerror).partition(" (")[0]
        raise KeelbookError(
            f"cannot listen on port {port}: {cause}; choose another, or --port 0 for a free one"
        ) from None


def serve(case: Path | None, port: int | None, announce: Callable[[str], None]) -> None:
    """Run until interrupted. ``announce`` is given the address once requests can be made."""
    if case is not None:
        from_disk(case)
    config = uvicorn.Config(
        create_app(case),
        log_level="critical",
        ws="none",
        lifespan="off",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=1,
    )
    with listen(port) as listener, contextlib.suppress(KeyboardInterrupt):
        announce(f"http://{_LOOPBACK}:{listener.getsockname()[1]}/")
        uvicorn.Server(config).run([listener])
