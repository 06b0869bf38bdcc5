"""A PDF book: what it carries, and what is caught when it is altered."""

import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.annotations import FreeText, Text
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject, RectangleObject

import keelbook
from keelbook import verify
from keelbook.document.transcript import transcript
from keelbook.record import storage
from keelbook.review.verify import opening
from keelbook.review.verify.pages.text import compare_pages
from keelbook.writers.pdf import enclosures
from support import refusal, run

STORED = Path(__file__).parent / "format_1"


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return keelbook.check(STORED).save(tmp_path_factory.mktemp("book") / "deck.pdf")


def attachments(book):
    return {name: content for name, (content,) in PdfReader(book).attachments.items()}


def rewritten(book, path, files=None, change=None):
    """The same pages in a new PDF, as another program would save them."""
    writer = PdfWriter()
    writer.append(book)
    if change:
        change(writer)
    for name, content in (attachments(book) | (files or {})).items():
        writer.add_attachment(name, content)
    writer.write(path)
    return path


def test_it_has_the_structure_of_pdf_a_3b(book):
    reader = PdfReader(book)
    root = reader.trailer["/Root"]
    metadata = root["/Metadata"].get_data().decode()
    assert re.search(r'pdfaid:part(="|>)3', metadata)
    assert re.search(r'pdfaid:conformance(="|>)B', metadata)
    assert root["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert "/ID" in reader.trailer
    names = root["/Names"]["/EmbeddedFiles"]["/Names"]
    assert names[::2] == sorted(names[::2])
    assert list(root["/AF"]) == names[1::2]
    for file in (each.get_object() for each in root["/AF"]):
        assert file["/AFRelationship"] in ("/Source", "/Data", "/Supplement")
        assert file["/F"] == file["/UF"]
        assert "/" in file["/EF"]["/F"]["/Subtype"][1:]
        assert file["/EF"]["/F"]["/Params"]["/ModDate"] == "D:20260115000000Z"
    notes = [note.get_object() for page in reader.pages for note in page.get("/Annots", [])]
    assert {note["/F"] for note in notes} == {4}


def test_the_same_case_gives_the_same_bytes_elsewhere_and_later(book, tmp_path):
    shutil.copytree(STORED, tmp_path / "copy", copy_function=shutil.copyfile)
    subprocess.run(
        [sys.executable, "-m", "keelbook", "build", "case.toml"],
        cwd=tmp_path / "copy",
        env=os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"},
        capture_output=True,
    )
    assert (tmp_path / "copy" / "case.pdf").read_bytes() == book.read_bytes()


def test_it_verifies_after_another_program_saves_it_and_gives_back_its_files(book, tmp_path):
    outcome = run("verify", rewritten(book, tmp_path / "b.pdf"), "--extract", tmp_path / "out")
    assert outcome.status == 0, outcome.out
    sources = {p.name: p.read_bytes() for p in STORED.iterdir() if p.suffix in (".toml", ".csv")}
    assert {p.name: p.read_bytes() for p in (tmp_path / "out").iterdir()} == sources
    (tmp_path / "out" / "case.toml").write_text("# my own work")
    assert run("verify", book, "--extract", tmp_path / "out").status == 2
    assert (tmp_path / "out" / "case.toml").read_text() == "# my own work"


def test_a_changed_digit_on_a_page_is_caught_by_its_text(book, tmp_path):
    def change(writer):
        for page in writer.pages:
            content = page.get_contents()
            # The glyph of each 8 becomes the next one, that of 9.
            font = next(iter(page["/Resources"]["/Font"].values())).get_object()
            eight = re.search(rb"<(\w{4})> <0038>", font["/ToUnicode"].get_data())
            if page.page_number == 4:
                nine = b"%04x" % (int(eight[1], 16) + 1)
                content.set_data(content.get_data().replace(b"<" + eight[1], b"<" + nine))
                page.replace_contents(content)
        writer.add_annotation(0, FreeText(text="Approved", rect=(50, 50, 200, 90)))

    found = [
        str(each) for each in verify(rewritten(book, tmp_path / "b.pdf", change=change)).mismatches
    ]
    assert "it should say" in found[0]
    assert "page 5: it has been changed since it was printed" in found
    assert "page 1: an annotation (FreeText) is laid over it" in found


@pytest.mark.parametrize("trick", ["note", "cropbox", "mediabox"])
def test_a_page_that_is_partly_hidden_is_caught(book, tmp_path, trick):
    def change(writer):
        if trick == "note":
            note = Text(text="", rect=(50, 600, 500, 800))
            note[NameObject("/AP")] = DictionaryObject()
            writer.add_annotation(2, note)
        else:
            setattr(writer.pages[2], trick, RectangleObject((0, 0, 595, 500)))

    found = verify(rewritten(book, tmp_path / "b.pdf", change=change)).mismatches
    assert {each.place for each in found} == {"page 3"}


def test_a_sticky_note_is_only_remarked(book, tmp_path):
    def change(writer):
        writer.add_annotation(2, Text(text="Why?", rect=(50, 600, 70, 620)))

    outcome = verify(rewritten(book, tmp_path / "b.pdf", change=change))
    assert outcome
    assert any("added to page 3" in remark for remark in outcome.remarks)


def test_words_changed_swapped_or_added_are_caught_wherever_pages_break(book):
    opened = opening.open_book(book)
    document = keelbook.Result(opened.record).document()
    texts = [page.extract_text() for page in opened.pdf.pages]
    mark = storage.short(opened.data["fingerprint"])
    assert all(mark in text for text in texts)
    running = [f"Record {mark}", f"Calculated with Keelbook {keelbook.__version__}"]

    def faults(pages):
        return compare_pages(pages, document, transcript(document), running)

    def replaced(old, new):
        whole = "\f".join(texts)
        assert old in whole
        return faults(whole.replace(old, new, 1).split("\f"))

    assert not faults(texts)
    assert replaced("NOT MET", "Met")
    assert replaced("−13.6", "13.6")
    assert replaced("0.5294", "0.52941")
    assert replaced("No allowance is made for corrosion. (Deck)", "")
    assert faults([*texts[:-1], texts[-1] + "The hatch is accepted."])
    assert faults([*texts[:3], texts[4], texts[3], *texts[5:]])


def test_a_long_formula_with_roots_verifies_however_it_is_broken(tmp_path):
    terms = " - ".join(f"{n}.125*a**{n}/b" for n in range(12, 1, -1))
    result = keelbook.formula(f"y = cbrt(a)*sqrt({terms})", a=3.5, b=1234.5)
    assert verify(result.save(tmp_path / "f.pdf", "ru")).mismatches == ()


def test_a_changed_table_is_caught_even_with_its_hash_mended(book, tmp_path):
    files = attachments(book)
    table = files["panels.csv"].replace(b"9.5", b"12")
    old, new = (hashlib.sha256(each).hexdigest() for each in (files["panels.csv"], table))
    data = json.loads(files["record.json"].decode().replace(old, new))
    record = json.dumps(data | {"fingerprint": storage.digest(data)}).encode()
    found = verify(
        rewritten(book, tmp_path / "b.pdf", {"panels.csv": table, "record.json": record})
    )
    assert {"case", "pages"} <= {each.kind for each in found.mismatches}
    assert any("column t, row 3" in each.message for each in found.mismatches)
    findings = verify(rewritten(book, tmp_path / "b.pdf", {"panels.csv": table})).mismatches
    assert ("files", "panels.csv") in [(each.kind, each.place) for each in findings]


def test_no_record_and_damage_are_bad_input(book, tmp_path, monkeypatch):
    writer, content = PdfWriter(), book.read_bytes()
    writer.add_blank_page(100, 100)
    writer.write(blank := io.BytesIO())
    middle = content.index(b"stream\n") + 100
    for data, message in (
        (blank.getvalue(), "no Keelbook record"),
        (content[:-3000], "damaged"),
        (content[:middle] + bytes(20) + content[middle + 20 :], "damaged"),
    ):
        (tmp_path / "b.pdf").write_bytes(data)
        outcome = run("verify", tmp_path / "b.pdf")
        assert (outcome.status, message in outcome.err) == (2, True)
    monkeypatch.setattr(opening, "MOST_BYTES", 10**6)
    padded = PdfWriter(clone_from=book)
    for name in "ab":
        file = padded.add_attachment(name, b"")
        zeros = DecodedStreamObject()
        zeros.set_data(bytes(600_000))
        file.pdf_object["/EF"][NameObject("/F")] = padded._add_object(zeros.flate_encode())
    padded.write(tmp_path / "b.pdf")
    assert "unpack to more" in refusal(verify, tmp_path / "b.pdf")


@pytest.mark.parametrize(
    "name", ["../up.csv", "a/../../up.csv", "..\\up.csv", "C:up.csv", "{}/up.csv"]
)
def test_no_name_is_written_outside_the_folder(book, tmp_path, name):
    from keelbook.review.verify.extraction import extract

    opened, name = opening.open_book(book), name.format(tmp_path)
    files = (*opened.record.files, replace(opened.record.files[-1], name=name))
    enclosed = {**opened.attachments, name: b"x", enclosures.enclosed_names(files)[name]: b"x"}
    hostile = replace(opened, record=replace(opened.record, files=files), attachments=enclosed)
    folder = tmp_path / "deep" / "out"
    assert len(extract(hostile, folder)) == 5
    assert all(path.is_relative_to(folder) for path in tmp_path.rglob("*") if path.is_file())


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-256"])
def test_an_owner_password_alone_does_not_lock_a_book(book, tmp_path, algorithm):
    def locked(user):
        def change(writer):
            writer.encrypt(user, "owner", algorithm=algorithm)

        return run("verify", rewritten(book, tmp_path / "b.pdf", change=change))

    assert locked("").status == 0
    assert "locked with a password" in locked("reader").err
