"""The manual's commands and examples run, its links lead somewhere, and its list is current."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

from support import TANKER, run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    found = [shlex.split(line, comments=True) for line in lines]
    return [words[1:] for words in found if words[:1] == ["keelbook"] and words[1] != "serve"]


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if commands(p) or blocks(p, "python")],
    ids=lambda page: page.name,
)
def test_the_commands_of_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if page.name == "rules.md":
        Path("plate.toml").write_text(blocks(page, "toml")[0], encoding="utf-8")
        assert run("catalogue", "plate.toml", "--examples", "-o", "c.html").status == 0
    if page.name == "drawings.md":
        Path("tank.toml").write_text("\n".join(blocks(page, "toml")[:2]), encoding="utf-8")
    if book := {"record.md": "book.json", "review.md": "book.pdf"}.get(page.name):
        assert run("build", TANKER, "-o", book).status == 0
    for words in commands(page):
        outcome = run(*words)
        assert outcome.status == 0, (words, outcome.err)
    for code in blocks(page, "python"):
        exec(code, {})


def test_links():
    broken = [
        (page.name, target)
        for page in PAGES
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
        if not (page.parent / target).exists()
    ]
    assert broken == []


def test_the_list_of_methods_is_current():
    lines = runpy.run_path(str(ROOT / "scripts" / "methods_page.py"))["lines"]()
    written = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
    assert written == "\n".join(lines) + "\n", "run make docs"
