"""Build ready-made books: those named, or else all. None may need 500 MB, or make a PDF of 3 MB.

python benchmarks/books.py [--verify] [--gost] [stability-booklet tanker-damage …]
"""

import sys
import tempfile
from pathlib import Path

from measuring import KEELBOOK, cost
from pypdf import PdfReader

from keelbook.base.resources import REPORTS
from keelbook.rules.index import ready_made

MOST_MEMORY, MOST_SIZE = 500, 3

if __name__ == "__main__":
    names, over = [word for word in sys.argv[1:] if not word.startswith("--")], []
    look = ["--lang", "ru", "--style", "gost"] if "--gost" in sys.argv else []
    with tempfile.TemporaryDirectory() as folder:
        for name in names or ready_made():
            book = Path(folder, "book.pdf")
            built = cost([*KEELBOOK, "build", REPORTS / name / "case.toml", "-o", book, *look])
            pages, size = len(PdfReader(book).pages), book.stat().st_size / 1e6
            print(f"{name:24}{built} {pages:4} pages, {size:.2f} MB", flush=True)
            if "--verify" in sys.argv:
                print(f"{'  verify':24}{cost([*KEELBOOK, 'verify', book])}", flush=True)
            over += [name] * (built.megabytes > MOST_MEMORY or size > MOST_SIZE)
    sys.exit(f"Over the limits: {', '.join(over)}" if over else 0)
