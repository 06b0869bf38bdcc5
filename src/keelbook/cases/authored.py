"""What a case gives beside its inputs, as the Record holds it: the title page and passages."""

from __future__ import annotations

import datetime
import os
from dataclasses import replace

from keelbook.base.errors import KeelbookError, Problems
from keelbook.cases.case import LoadedCase
from keelbook.cases.folder import ALLOW
from keelbook.cases.pictures import read_picture
from keelbook.cases.schema import SectionEntry
from keelbook.record.authored import Book, Passage, Revision, Signature


def passages_of(
    case: LoadedCase, entry: SectionEntry, problems: Problems, place: str
) -> tuple[Passage, ...]:
    passages = [Passage(text=entry.text)] if entry.text else []
    for picture in entry.pictures:
        with problems.at(f"{place}, pictures"):
            read = read_picture(picture.file, case.folder)
            passages.append(Passage(text=picture.caption, picture=read))
    return tuple(passages)


def book_of(case: LoadedCase, problems: Problems) -> Book:
    entry, logo = case.content.book, None
    with problems.at(case.place("book.logo")):
        logo = read_picture(entry.logo, case.folder) if entry.logo else None
    if entry.templates and case.folder.is_foreign(entry.templates):
        # A template can include its neighbours, whatever they are.
        mend = f"copy it beside the case, or name it in the variable {ALLOW}"
        problems.add(f"the folder lies outside the case's; {mend}", case.place("book.templates"))
    elif entry.templates and not case.folder.locate(entry.templates).is_dir():
        problems.add(f'there is no folder "{entry.templates}"', case.place("book.templates"))
    date = entry.date
    with problems.at("SOURCE_DATE_EPOCH"):
        date = date or _date_of_environment()
    translations = {**case.ship.translations, **entry.translations}
    return Book(
        title=entry.title,
        subject=entry.subject or case.ship.name,
        organisation=entry.organisation,
        number=entry.number,
        revision=entry.revision,
        date=date,
        language=entry.language,
        units=entry.units,
        longest_table=entry.longest_table,
        sheets=entry.sheets,
        signatures=tuple(Signature(role=s.role, name=s.name) for s in entry.signatures),
        revisions=tuple(
            Revision(revision=r.revision, date=r.date, description=r.description)
            for r in entry.revisions
        ),
        logo=logo,
        conclusion=entry.conclusion,
        translations={key: replace(t, en=t.en or key) for key, t in translations.items()},
    )


def _date_of_environment() -> str:
    """The clock is never read, so that the same case always gives the same book."""
    if not (seconds := os.environ.get("SOURCE_DATE_EPOCH")):
        return ""
    try:
        return datetime.datetime.fromtimestamp(int(seconds), datetime.UTC).date().isoformat()
    except (ValueError, OverflowError, OSError):
        raise KeelbookError(f'"{seconds}" is not a number of seconds since 1970') from None
