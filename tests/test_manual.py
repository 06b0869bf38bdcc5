"""The manual's commands and examples run, its links lead somewhere, and its list is current."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from support import TANKER, run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
WALKS = ROOT / "docs" / "walk-throughs"
# Pages that only write a book write its Record instead, which is quicker. Two others print a PDF.
UNPRINTED = {"booklet.pdf": "booklet.json", "midship.pdf": "midship.json"}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    found = [(shlex.split(line, comments=True), "# exits with 1" in line) for line in lines]
    return [
        (words[1:], int(fails))
        for words, fails in found
        if words[:1] == ["keelbook"] and words[1] != "serve"
    ]


def run_commands(page):
    """What they print."""
    printed = ""
    for words, status in commands(page):
        outcome = run(*(UNPRINTED.get(word, word) for word in words))
        assert outcome.status == status, (words, outcome.out, outcome.err)
        printed += outcome.out
    return printed


@pytest.mark.parametrize("page", sorted(WALKS.glob("*.md")), ids=lambda page: page.name)
def test_a_walk_through_runs_and_quotes_truly(page, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(WALKS / "coaster", tmp_path / "coaster"))
    files = [path.read_text("utf-8") for path in Path().iterdir() if path.suffix != ".stl"]
    for quoted in (*blocks(page, "toml"), *blocks(page, "csv")):
        assert any(quoted in file for file in files), quoted
    printed = " ".join(run_commands(page).split())
    for line in "".join(blocks(page, "text")).splitlines():
        assert " ".join(line.split()) in printed


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if p.parent != WALKS and (commands(p) or blocks(p, "python"))],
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
    run_commands(page)
    for code in blocks(page, "python"):
        exec(code, {})


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links():
    broken = []
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, name, anchor))
    assert broken == []


def test_the_list_of_methods_is_current():
    lines = runpy.run_path(str(ROOT / "scripts" / "methods_page.py"))["lines"]()
    written = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
    assert written == "\n".join(lines) + "\n", "run make docs"
