"""The requests that the page makes."""

from __future__ import annotations

import base64
import hashlib
import logging
import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, FastAPI, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from pydantic import Base64Bytes, BaseModel
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException

from keelbook.base.errors import KeelbookError
from keelbook.base.files import decode
from keelbook.base.language import Language
from keelbook.document.wording import read_wording
from keelbook.workbench import jobs, opening, pages, shelf
from keelbook.workbench.draft import Draft, content_of, require_room, require_shape
from keelbook.workbench.faults import worded
from keelbook.workbench.guard import Guard, refusal
from keelbook.workbench.names import sanitised

T = TypeVar("T")
Json = dict[str, Any]

_ENGINE = threading.Lock()
"""WeasyPrint, matplotlib and the loading of rule files each bear only one thread at a time."""

api = APIRouter(prefix="/api")


class Sent(BaseModel):
    case: Json
    files: dict[str, Base64Bytes] = {}
    name: str = "case.toml"

    def draft(self) -> Draft:
        return Draft(self.case, self.files, self.name)


async def _in_turn(job: Callable[..., T], *arguments: Any) -> T:
    def alone() -> T:
        with _ENGINE:
            return job(*arguments)

    return await _at_once(alone)


async def _at_once(job: Callable[..., T], *arguments: Any) -> T:
    """What needs no engine does not wait for a long calculation."""
    try:
        return await run_in_threadpool(job, *arguments)
    except KeelbookError:
        raise
    except Exception as error:
        if os.environ.get("KEELBOOK_DEBUG"):
            logging.getLogger(__name__).exception("Keelbook itself failed")
        cause = f"Keelbook itself failed ({type(error).__name__}: {error}). Please report it."
        raise HTTPException(500, cause) from None


@api.get("/library")
async def library(lang: Language = "en") -> Json:
    return await _in_turn(shelf.shelf, lang)


@api.get("/case")
async def served_case(request: Request) -> Json:
    """The case of the command line as it is on disk now. Its ``id`` changes when its files do."""
    if (path := request.app.state.case) is None:
        return {}
    draft = await _at_once(opening.from_disk, path)
    id = hashlib.sha256(repr((path.resolve(), draft.files)).encode()).hexdigest()[:16]
    return {"id": id, **draft.to_json()}


@api.get("/ready-made/{name}")
async def ready_made(name: str) -> Json:
    shelf.require_book(name)
    return (await _at_once(opening.from_shelf, name)).to_json()


@api.post("/open")
async def open_upload(request: Request, name: str = "") -> Json:
    return (await _at_once(opening.from_upload, name, await request.body())).to_json()


@api.post("/file")
async def upload(request: Request, name: str = "") -> Json:
    """A file as a draft may hold it."""
    require_room(1, len(data := await request.body()))
    return {"name": sanitised(name), "data": base64.b64encode(data).decode()}


@api.post("/table")
async def table(request: Request, encoding: str = "") -> Json:
    return await _at_once(opening.table_content, await request.body(), encoding)


@api.post("/forms")
async def forms(sent: Sent, lang: Language = "en") -> Json:
    return await _in_turn(jobs.forms, sent.draft(), lang)


@api.post("/calculate")
async def calculate(sent: Sent, lang: Language = "en") -> Json:
    return await _in_turn(jobs.calculated, sent.draft(), lang)


@api.post("/text")
async def case_text(sent: Sent) -> Json:
    return {"text": decode(await _at_once(sent.draft().case_file))[0]}


@api.post("/parse")
async def parse(request: Request) -> Json:
    case = await _at_once(content_of, await request.body())
    require_shape(case)
    return {"case": case}


@api.post("/download")
async def download(
    sent: Sent,
    kind: Annotated[str, Query(pattern="^[a-z]{3,4}$")],
    lang: Language = "en",
    style: str = "plain",
) -> Response:
    if kind == "zip":
        data = await _at_once(jobs.archive, sent.draft())
    else:
        data = await _in_turn(jobs.book, sent.draft(), kind, lang, style)
    disposition = {"Content-Disposition": f'attachment; filename="book.{kind}"'}
    return Response(data, media_type="application/octet-stream", headers=disposition)


@api.post("/verify")
async def verify(request: Request, name: str = "book.pdf") -> Json:
    return await _in_turn(jobs.verified, sanitised(name), await request.body())


def _refused(request: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        places = (".".join(map(str, fault["loc"])) for fault in error.errors())
        return refusal(422, f"the request is not understood at {', '.join(places)!a}")
    words = read_wording("ru" if request.query_params.get("lang") == "ru" else "en")
    status, text = (
        (error.status_code, error.detail) if isinstance(error, HTTPException) else (400, str(error))
    )
    said = worded(text, words)
    return refusal(status, said["message"], said["lang"])


def create_app(case: Path | None = None) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.state.case = case
    app.include_router(pages.router)
    app.include_router(api)
    for kind in (KeelbookError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refused)
    app.add_middleware(Guard)
    return app
