"""Who may ask, and how much. Any page in the user's browser can send requests to this machine."""

from __future__ import annotations

import re
from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from keelbook.base.limits import MEGABYTE
from keelbook.workbench import limits

_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
        "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def refusal(status: int, message: str, lang: str = "en") -> JSONResponse:
    return JSONResponse({"error": message, "lang": lang}, status)


def _too_large() -> HTTPException:
    return HTTPException(413, f"this is past the limit of {limits.REQUEST_BYTES // MEGABYTE} MB")


def _objection(scope: Scope) -> HTTPException | None:
    headers = Headers(scope=scope)
    host = headers.get("host", "").lower()
    # A stranger's name that has been pointed at this machine would make its page our own origin.
    if not _LOOPBACK.fullmatch(host):
        return HTTPException(403, "the workbench answers only to 127.0.0.1 and localhost")
    linked_to = scope["method"] == "GET" and scope["path"] == "/"
    if headers.get("origin", f"http://{host}") != f"http://{host}" or (
        headers.get("sec-fetch-site", "none") not in ("none", "same-origin") and not linked_to
    ):
        return HTTPException(403, "the workbench answers only to its own page")
    length = headers.get("content-length", "0")
    if not re.fullmatch(r"[0-9]{1,15}", length) or int(length) > limits.REQUEST_BYTES:
        return _too_large()
    return None


@dataclass(frozen=True)
class Guard:
    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        received = 0

        async def counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limits.REQUEST_BYTES:
                raise _too_large()
            return message

        async def with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        objection = _objection(scope)
        app = refusal(objection.status_code, objection.detail) if objection else self.app
        await app(scope, counted, with_policy)
