"""The requests that the page makes."""

from __future__ import annotations

import asyncio
import base64
import hashlib
import logging
import os
import threading
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, FastAPI, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from pydantic import Base64Bytes, BaseModel
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException

from keelbook.base.errors import KeelbookError, Problem
from keelbook.base.files import decode
from keelbook.base.language import Language
from keelbook.record.model import Record
from keelbook.workbench import jobs, opening, pages, preview, reviewing, scratchpad, seeking, shelf
from keelbook.workbench.draft import Draft, content_of, require_room, require_shape, toml_file
from keelbook.workbench.filenames import sanitised
from keelbook.workbench.guard import Guard, refusal
from keelbook.workbench.messages import placed, worded

T = TypeVar("T")
Json = dict[str, Any]

_ENGINE = threading.Lock()
"""The loading of rule files, and the memory of earlier runs, bear only one thread at a time."""
_PRESS = threading.Lock()
"""So do matplotlib and WeasyPrint. A verdict does not wait while an earlier book is drawn."""

api = APIRouter(prefix="/api")


class Upload(BaseModel):
    name: str
    data: Base64Bytes


class Sent(BaseModel):
    case: Json
    files: dict[str, Base64Bytes] = {}
    name: str = "case.toml"
    contents: dict[str, Json] = {}
    """TOML files as the form has changed them: the ship file."""

    def draft(self) -> Draft:
        changed = {n: toml_file(each, self.files.get(n)) for n, each in self.contents.items()}
        return Draft(self.case, self.files | changed, self.name)


class Compared(Sent):
    earlier: Upload | None = None

    async def since(self) -> Record | None:
        if self.earlier is None:
            return None
        name = sanitised(self.earlier.name)
        return await _in_turn(reviewing.earlier_record, name, self.earlier.data)


class Sought(Sent):
    question: seeking.Question


async def _in_turn(job: Callable[..., T], *arguments: Any, locks: Sequence[Any] = (_ENGINE,)) -> T:
    def alone() -> T:
        with ExitStack() as held:
            for lock in locks:
                held.enter_context(lock)
            return job(*arguments)

    return await _at_once(alone)


async def _alone(job: Callable[..., T], *arguments: Any) -> T:
    """What both calculates and draws."""
    return await _in_turn(job, *arguments, locks=(_PRESS, _ENGINE))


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


@api.post("/verdict")
async def verdict(sent: Sent, lang: Language = "en") -> Json:
    return (await _in_turn(jobs.judged, sent.draft(), lang))[0]


@api.post("/calculate")
async def calculate(sent: Sent, lang: Language = "en") -> Json:
    """The verdict with the book."""
    answer, record = await _in_turn(jobs.judged, sent.draft(), lang)
    if record:
        answer |= await _in_turn(preview.previewed, record, lang, locks=(_PRESS,))
        for section, anchor in zip(answer["sections"], answer.pop("anchors"), strict=True):
            section["anchor"] = anchor
    return answer


@api.post("/formula")
async def formula(typed: scratchpad.Typed, lang: Language = "en") -> Json:
    return await _alone(scratchpad.worked, typed, lang)


@api.post("/compare")
async def compare(sent: Compared, lang: Language = "en") -> Json:
    if (earlier := await sent.since()) is None:
        raise KeelbookError("choose the earlier book or case")
    record = await _in_turn(jobs.record_of, sent.draft())
    return await _in_turn(preview.change_list, earlier, record, lang, locks=(_PRESS,))


@api.post("/seek")
async def seek(request: Request, sent: Sought, lang: Language = "en") -> Json:
    """It is given up once the page no longer waits for it."""
    left = threading.Event()

    async def watch() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        left.set()

    watching = asyncio.create_task(watch())
    try:
        return await _in_turn(seeking.limits_of, sent.draft(), sent.question, lang, left.is_set)
    finally:
        watching.cancel()


@api.post("/text")
async def case_text(sent: Sent, file: str = "") -> Json:
    """The case file or another of the draft's, as it will be downloaded."""
    draft = sent.draft()
    data = draft.files.get(file, b"") if file else await _at_once(draft.case_file)
    return {"text": decode(data)[0]}


@api.post("/parse")
async def parse(request: Request) -> Json:
    case = await _at_once(content_of, await request.body())
    require_shape(case)
    return {"case": case}


@api.post("/download")
async def download(
    sent: Compared,
    kind: Annotated[str, Query(pattern="^[a-z]{3,4}$")],
    lang: Language = "en",
    style: str = "plain",
) -> Response:
    if kind == "zip":
        data = await _at_once(jobs.archive, sent.draft())
    else:
        data = await _alone(jobs.book, sent.draft(), kind, lang, style, await sent.since())
    disposition = {"Content-Disposition": f'attachment; filename="book.{kind}"'}
    return Response(data, media_type="application/octet-stream", headers=disposition)


@api.post("/verify")
async def verify(request: Request, name: str = "book.pdf", lang: Language = "en") -> Json:
    return await _alone(reviewing.verified, sanitised(name), await request.body(), lang)


def _refused(request: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        places = (".".join(map(str, fault["loc"])) for fault in error.errors())
        return refusal(422, f"the request is not understood at {', '.join(places)!a}")
    language: Language = "ru" if request.query_params.get("lang") == "ru" else "en"
    if isinstance(error, HTTPException):
        status, problems = error.status_code, [Problem(error.detail)]
    else:
        status, problems = 400, list(getattr(error, "problems", ()))
    said = [worded(each.message, language) for each in problems]
    lines = (
        str(Problem(s["message"], placed(p.place, language)))
        for s, p in zip(said, problems, strict=True)
    )
    return refusal(status, "\n".join(lines), said[0]["lang"] if said else "en")


def create_app(case: Path | None = None) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.state.case = case
    app.include_router(pages.router)
    app.include_router(api)
    for kind in (KeelbookError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refused)
    app.add_middleware(Guard)
    return app
