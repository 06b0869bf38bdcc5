"""Drawings and sketches, from the rule file to each format."""

import itertools
import re
import zipfile

import numpy as np
import pytest

from keelbook.base.resources import SKETCHES
from keelbook.document.drawings.figures import ink_of, svg
from keelbook.document.wording import read_wording
from keelbook.record.storage import from_data
from keelbook.rules.index import builtin_files
from support import MM, pdf_pages, run

HEAD = """
format = 1
method = { title = "Holds", source = "office" }
source.office = "Office standard 7."
input.D = { label = "Depth", unit = "m", symbol = { en = "D", ru = "H" } }
input.d = { label = "Draught", unit = "m", optional = true, decimals = 2 }
formula.h = { label = "Half the depth", unit = "m", expr = "D/2" }
table.holds.label = "Holds"
table.holds.column.name = { type = "text" }
table.holds.column.x_1 = { unit = "m" }
table.holds.column.x_2 = { unit = "m", optional = true }
"""
SKETCH = """
[sketch.symbols]
label = "Symbols"
shapes = [{ box = [[0, 0], [40, 20]] }, { dimension = [[0, 0], [0, 20]], size = 6, symbol = "D" }]
"""
DRAWING = """
[drawing.profile]
label = "Profile"
x = { en = "Length", ru = "Длина" }
shapes = [
    { box = [["x_1", 0], ["x_2", "D"]], label = "{name}" },
    { level = "d", label = { en = "Draught {d}", ru = "Осадка {d}" } },
]
"""
HOLDS = "name,x_1 [mm],x_2 [m]\nAft hold,0,30\nUnfinished,30000,\nFore hold,40000,100\n"


@pytest.fixture
def calc(write):
    def calc(rules, *more, holds=HOLDS):
        path, table = write("holds.toml", HEAD + rules), write("holds.csv", holds)
        return run("calc", path, "D=10 m", f"holds={table}", *more)

    return calc


@pytest.fixture
def figures(calc):
    def figures(rules, *more, **keywords):
        outcome = calc(rules, *more, "--json", **keywords)
        assert outcome.status == 0, outcome.err
        return from_data(outcome.json()).sections[0].figures

    return figures


def inked(figure, language="en"):
    return ink_of(figure, read_wording(language), {})


def test_a_shape_for_each_row_that_has_its_cells(figures):
    (figure,) = figures(DRAWING)
    drawn = {shape.label.en: (shape.x, shape.y) for shape in figure.shapes}
    assert drawn == {"Aft hold": ((0, 30), (0, 10)), "Fore hold": ((40, 100), (0, 10))}


def test_a_drawing_keeps_its_proportions(figures):
    outlines = [s.points for s in inked(figures(DRAWING)[0]).strokes if s.closed]
    assert sorted(np.divide(*np.ptp(points, axis=0)) for points in outlines) == pytest.approx(
        [3, 6]
    )


def test_a_sketch_is_full_size_and_speaks_the_language_of_the_book(figures):
    (figure,) = figures(SKETCH)
    assert np.ptp(inked(figure).strokes[0].points, axis=0) == pytest.approx([40 * MM, 20 * MM])
    assert [inked(figure, language).letters[0].text for language in ("en", "ru")] == ["D", "H"]


def test_a_label_quotes_a_value(figures):
    level = figures(DRAWING, "d=6250 mm")[0].shapes[-1]
    assert (level.y, level.label.en, level.label.ru) == ((6.25,), "Draught 6.25", "Осадка 6,25")


def test_crowded_labels_keep_apart(figures):
    rules = """
    [drawing.marks]
    shapes = [{ line = [[0, 0], [100, 0]] }, { mark = ["x_1", 0], label = "{name}" }]
    """
    holds = "name,x_1 [m]\n" + "".join(f"{10 + i},{50 + i / 2}\n" for i in range(12))
    letters = inked(figures(rules, holds=holds)[0]).letters
    assert len(letters) == 12
    for a, b in itertools.combinations(letters, 2):
        # Two digits are one em wide and two thirds of an em tall.
        assert abs(a.x - b.x) > a.size or abs(a.y - b.y) > 0.7 * a.size


def test_a_name_too_long_for_its_space_becomes_a_number(figures):
    holds = "name,x_1 [m],x_2 [m]\nHold,0,97\nChain locker and boatswain's store,97,100\n"
    said = [run.text for run in inked(figures(DRAWING, holds=holds)[0]).letters]
    assert {"Hold", "1", "1 – Chain locker and boatswain's store"} <= set(said)


def test_each_format_draws_vectors_and_verify_accepts_them(calc, tmp_path):
    for ending in ("pdf", "html", "docx"):
        assert calc(SKETCH + DRAWING, "-o", tmp_path / f"book.{ending}").status == 0
    assert "Forehold" in "".join(pdf_pages(tmp_path / "book.pdf"))
    assert "Fore hold</text>" in (tmp_path / "book.html").read_text(encoding="utf-8")
    with zipfile.ZipFile(tmp_path / "book.docx") as word:
        assert sum(name.endswith(".svg") for name in word.namelist()) == 2
    assert run("verify", tmp_path / "book.pdf").status == 0


def test_a_sketch_is_printed_once(write, tmp_path):
    write("holds.toml", HEAD + SKETCH)
    write("holds.csv", HOLDS)
    section = '[[section]]\nmethod = "holds"\ninputs = {{ D = "{} m", holds = "holds.csv" }}\n'
    case = 'format = 1\nrules = ["holds.toml"]\n' + section.format(8) + section.format(9)
    assert run("build", write("case.toml", case), "-o", tmp_path / "book.html").status == 0
    assert (tmp_path / "book.html").read_text(encoding="utf-8").count(">D</text>") == 1


@pytest.mark.parametrize(
    ("shape", "said"),
    [
        ("boks = [[0, 0], [1, 1]]", "box"),
        ("box = [[0, 0]]", "2 point"),
        ("line = [[0, 0], [1]]", "[x, y]"),
        ('line = [[0, 0], ["D*D", 1]]', "shape 1"),
        ('text = [0, 0], label = "{depth}"', "depth"),
        ('text = [0, 0], view = "plan"', "no view"),
    ],
)
def test_a_faulty_shape_is_refused(calc, shape, said):
    outcome = calc(f"[drawing.x]\nshapes = [{{ {shape} }}]")
    assert outcome.status == 2
    assert "holds.toml" in outcome.err
    assert said in outcome.err


def test_a_mark_for_a_check_that_is_not_there_is_refused(calc):
    rules = """
    [drawing.x]
    function = "midship.section"
    with = { name = "name", shape = "name" }
    marks = [{ failing = ["length"], key = "Too long" }]
    """
    outcome = calc(rules)
    assert outcome.status == 2
    assert 'no check "length"' in outcome.err


def test_each_sketch_of_the_library_serves_a_method():
    texts = "".join(path.read_text(encoding="utf-8") for path in builtin_files().values())
    used = set(re.findall(r'\[sketch\.\w+\]\n(?:applies = .*\n)?from = "(\w+)"', texts))
    assert used == {path.stem for path in SKETCHES.glob("*.toml")}


def test_a_rule_file_takes_a_sketch_of_the_library_and_it_comes_first(figures):
    inputs = "".join(f'input.{name} = {{ unit = "m" }}\n' for name in ("b_f", "b_o", "s_f"))
    sketch, drawing = figures(inputs + DRAWING + '[sketch.own]\nfrom = "flange"')
    assert (sketch.label.en, drawing.label.en) == (
        "The free flange of a tee and of an angle",
        "Profile",
    )


PANELS = """
[figure.ends]
y = { label = "Aft end", unit = "m" }
x = [{ label = "Fore end", unit = "m" }, { label = "Its square", unit = "m^2" }]
series = [{ x = "x_2", y = "x_1" }, { panel = 2, x = "x_2**2", y = "x_1", label = "Square" }]
"""


def test_each_panel_of_a_plot_has_its_own_axis(figures):
    (figure,) = figures(PANELS, holds="name,x_1 [m],x_2 [m]\nA,0,3\nB,3,5\n")
    assert [(each.panel, each.x) for each in figure.series] == [(0, (3, 5)), (1, (9, 25))]
    page = svg(figure, read_wording("en"), {})
    assert [page.count(text) for text in ("Aft end", "Its square", ">Square<")] == [1, 1, 1]
