"""Every ready-made book calculates, is recomputed, and prints in both languages and styles."""

import io
import zipfile
from dataclasses import replace

import pytest
from release.outcomes import assert_ready_made_as_released

import keelbook
from keelbook.base.resources import REPORTS
from keelbook.document.blocks import FigureBlock
from keelbook.review.verify.arithmetic.sections import recompute
from keelbook.review.verify.report import Report
from keelbook.rules.index import ready_made
from keelbook.writers.text.terminal import to_terminal
from keelbook.writers.word.package import to_docx
from russian import english_in
from support import assert_all_steps_recompute


def _unplotted(document):
    """Drawing the figures would take longer than all the rest."""
    return {"all": tuple(b for b in document.blocks if not isinstance(b, FigureBlock))}


@pytest.mark.parametrize("name", ready_made())
def test_book(name):
    found = keelbook.check(REPORTS / name)
    assert found.verdict != "fail"
    assert found.record.warnings == ()
    assert_ready_made_as_released(name, found.record)
    assert_all_steps_recompute(found.record)
    recompute(found.record, report := Report())
    assert report.mismatches == []
    assert "Input data" in found.text("en")
    word = to_docx(
        replace(document := found.document("ru", style="gost"), parts=_unplotted(document))
    )
    printed = (b for b in document.blocks if getattr(b, "holds", "") != "files")
    said = to_terminal(printed, document).replace(document.words("not_drawn"), "")
    assert english_in(said) == set()
    for file in (file for file in found.record.files if not file.name.startswith("outside/")):
        assert english_in(document.words.translated(file.reading).replace("utf-8", "")) == set()
    assert "Исходные данные" in zipfile.ZipFile(io.BytesIO(word)).read("word/document.xml").decode()
