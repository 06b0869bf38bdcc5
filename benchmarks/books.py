"""Check, build and verify ready-made books: those named, or else all.

python benchmarks/books.py stability-booklet tanker-damage
"""

import sys
import tempfile
from pathlib import Path

from measuring import KEELBOOK, compared
from pypdf import PdfReader

from keelbook.base.resources import REPORTS
from keelbook.rules.index import ready_made

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or ready_made():
            case, book = REPORTS / name / "case.toml", Path(folder, "book.pdf")
            commands = {
                f"check {name}": [*KEELBOOK, "check", case],
                f"build {name}": [*KEELBOOK, "build", case, "-o", book],
                f"verify {name}": [*KEELBOOK, "verify", book],
            }
            compared(commands, repeats=1)
            pdf = PdfReader(book)
            sizes = book.stat().st_size / 1e6, len(pdf.attachments["record.json"][0]) / 1e6
            print(f"  {len(pdf.pages)} pages, {sizes[0]:.2f} MB; its JSON has {sizes[1]:.2f} MB")
