"""The page itself, with its styles, scripts and fonts."""

from __future__ import annotations

from fastapi import APIRouter, HTTPException, Request
from fastapi.responses import FileResponse, HTMLResponse, Response

from keelbook.base.language import LANGUAGES, Language
from keelbook.base.resources import TEMPLATES
from keelbook.document import sandbox
from keelbook.document.look import own_look
from keelbook.document.typeset import fonts
from keelbook.document.wording import read_wording
from keelbook.workbench import limits
from keelbook.writers.result import FORMATS, STYLES

# Stated here because Windows takes a file's type from its registry, where .js may be plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".ttf": "font/ttf"}
_COOKIE, _YEAR = "keelbook-language", 365 * 24 * 3600

router = APIRouter()


@router.get("/")
async def page(request: Request, lang: str = "") -> Response:
    wishes = (lang, request.cookies.get(_COOKIE), request.headers.get("accept-language", "")[:2])
    language: Language = next((each for wish in wishes for each in LANGUAGES if each == wish), "en")
    books = [
        (ending[1:], style)
        for ending in FORMATS
        for style in (STYLES if ending == ".pdf" else STYLES[:1])
    ]
    template = sandbox.environment(None).get_template("workbench/index.html")
    words = read_wording(language).phrases["workbench"]
    response = HTMLResponse(
        template.render(language=language, w=words, books=books, most_bytes=limits.CASE_BYTES)
    )
    if lang:
        response.set_cookie(_COOKIE, language, _YEAR, httponly=True, samesite="strict")
    return response


@router.get("/book.css")
async def book_styles() -> Response:
    template = sandbox.environment(None).get_template("workbench/book.css.jinja")
    styles = template.render(faces=fonts.FACES, look=own_look())
    return Response(styles, media_type=_TYPES[".css"])


@router.get("/static/{name}")
async def static(name: str) -> Response:
    """The name chooses among our own files; it never becomes part of a path."""
    for path in (*(TEMPLATES / "workbench").iterdir(), *(face.path for face in fonts.FACES)):
        if path.name == name and path.suffix in _TYPES:
            return FileResponse(path, media_type=_TYPES[path.suffix])
    raise HTTPException(404, "there is no such file")
