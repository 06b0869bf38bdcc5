"""What a command loads, which is most of what a short one costs."""

import subprocess
import sys

import pytest

from keelbook.rules.contents import builtin_contents, listed
from keelbook.rules.library import Library

SCRIPT = """
import sys
from keelbook.cli.main import main
try:
    main(sys.argv[1:])
finally:
    print(*sys.modules, file=sys.stderr)
"""
FOR_BOOKS = {
    "weasyprint",
    "matplotlib",
    "scipy.optimize",
    "openpyxl",
    "docx",
    "pypdf",
    "jinja2",
    "fastapi",
}
FOR_FORMULAS = {"sympy", "pint", "numpy"}


@pytest.mark.parametrize(
    ("arguments", "spared"),
    [
        (["--help"], FOR_BOOKS | FOR_FORMULAS),
        (["list"], FOR_BOOKS | FOR_FORMULAS),
        (["calc", "subdivision.required_index", "ship_type=cargo", "L_s=120 m"], FOR_BOOKS),
    ],
)
def test_a_command_imports_only_what_it_needs(arguments, spared):
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, *arguments], capture_output=True, check=True
    )
    loaded = set(done.stderr.decode().split())
    assert "keelbook" in loaded
    assert not loaded & spared


def test_the_heads_in_the_list_are_those_of_the_whole_files():
    library = Library()
    assert builtin_contents() == [listed(library.document(id)) for id in library.ids()]
