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
            for name in named(node):
                while name and name not in paths:
                    name = name.rpartition(".")[0]
                # The names of `keelbook` itself are those of `api`.
                found[module].add(name or "api")
    return found


def named(node):
    """What an import statement takes from Keelbook."""
    names = []
    if isinstance(node, ast.Import):
        names = [alias.name for alias in node.names]
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, "imports are absolute"
        names = [f"{node.module}.{alias.name}" for alias in node.names]
    return [name.partition(".")[2] for name in names if name.partition(".")[0] == "keelbook"]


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


def test_no_folders_of_a_package_import_each_other_in_a_circle():
    graph = {}
    for module, others in imports().items():
        for other in others:
            ours, theirs = module.split("."), other.split(".")
            fork = next(
                (i for i, (a, b) in enumerate(zip(ours, theirs, strict=False), 1) if a != b), 0
            )
            if fork:
                graph.setdefault(".".join(ours[:fork]), set()).add(".".join(theirs[:fork]))
    assert {"writers.pdf", "document.parts"} < set(TopologicalSorter(graph).static_order())


def test_the_tests_have_the_folders_of_the_source():
    held = {path.relative_to(ROOT / "tests").parent for path in ROOT.glob("tests/*/**/test_*.py")}
    others = {str(folder) for folder in held if not (SOURCE / folder).is_dir()}
    assert {Path(name).parts[0] for name in others} == {"library", "release", "second"}


def test_no_two_modules_of_solvers_share_a_name():
    names = [path.stem for path in (SOURCE / "solvers").glob("*/[a-z]*.py")]
    assert len(names) == len(set(names)) > 0
