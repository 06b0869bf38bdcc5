"""A case to its Result."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from keelbook.cases.case import LoadedCase
from keelbook.engine.evaluate import evaluate
from keelbook.engine.memory import Memory
from keelbook.record.model import Record
from keelbook.writers.result import Result

Meanwhile = Callable[[Record], Iterable[object]]
"""Work that is worth doing, step by step, while a record's derivations are being proved."""


def result_of(
    case: LoadedCase, memory: Memory | None = None, meanwhile: Meanwhile | None = None
) -> Result:
    record, folder = evaluate(case, memory), case.folder
    templates = case.content.book.templates
    if templates:
        folder.tell_if_outside(templates, "its templates and wording")
    if case.content.book.derivations:
        from keelbook.rules.derivations.finding import prove, relied_on

        proofs = prove(relied_on(record, case.library), meanwhile(record) if meanwhile else ())
        record = replace(record, derivations=proofs)
    return Result(
        record,
        folder.locate(templates) if templates else None,
        folder.contents,
        tuple(map(folder.locate, folder.files)),
    )
