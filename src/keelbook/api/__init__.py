"""What the commands do, for Python. The package itself offers these names."""

from keelbook.api.calculating import book_path, build, calc, check, formula
from keelbook.api.library import methods, new, show
from keelbook.api.reviewing import derive, diff, explain, verify, write_catalogue
from keelbook.writers.result import Result

__all__ = [
    "Result",
    "book_path",
    "build",
    "calc",
    "check",
    "derive",
    "diff",
    "explain",
    "formula",
    "methods",
    "new",
    "show",
    "verify",
    "write_catalogue",
]
