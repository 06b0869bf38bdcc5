"""Imports run down the table of docs/architecture.md, and never in a circle."""

import ast
import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parent.parent
SOURCE = ROOT / "src" / "keelbook"


@cache
def imports():
    """Each module with those that it imports, inside functions and for type checking too."""
    paths = {
        ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__"): path
        for path in SOURCE.glob("*/**/*.py")
    }
    found = {module: set() for module in paths}
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("keelbook."):
                parent = node.module.removeprefix("keelbook.")
                inner = (f"{parent}.{alias.name}" for alias in node.names)
                found[module] |= {name if name in paths else parent for name in inner}
    return found


def layers():
    table = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").partition("## ")[0]
    return re.findall(r"^\| `(\w+)` \|", table, re.MULTILINE)


def test_the_table_lists_all_that_the_source_folder_holds():
    held = {path.stem for path in SOURCE.iterdir() if not path.name.startswith("__")}
    assert held - {"py"} == set(layers())


def test_imports_run_one_way():
    level = {name: place for place, name in enumerate(layers())}
    upward = [
        (module, other)
        for module, others in imports().items()
        for other in others
        if level[other.partition(".")[0]] < level[module.partition(".")[0]]
    ]
    assert upward == []


def test_no_modules_import_each_other_in_a_circle():
    assert set(TopologicalSorter(imports()).static_order()) == set(imports())


def test_no_two_modules_of_solvers_share_a_name():
    names = [path.stem for path in (SOURCE / "solvers").glob("*/[a-z]*.py")]
    assert len(names) == len(set(names)) > 0
