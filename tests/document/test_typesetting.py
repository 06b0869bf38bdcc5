"""Fractions, brackets, accents and line breaks."""

import unicodedata

import pytest

import keelbook
from keelbook.document import blocks
from keelbook.document.typeset import atoms, fonts, tree
from keelbook.document.typeset.boxes import Run, lay
from keelbook.document.typeset.inline import to_plain
from keelbook.document.typeset.lines import arranged, break_chain
from keelbook.writers.html.mathml import to_mathml
from keelbook.writers.word.omml import to_omml

VALUES = {"p": 123.456, "n": 23.4567, "Q": 3456.78, "R": 45.678}
TERMS = " + ".join(["p/n + Q/R*1.234 + (p + n)/(Q + R)"] * 3)
FLAT = " + ".join(["p*n + Q*R*1.234"] * 5)


def chain(expr):
    values = {name: value for name, value in VALUES.items() if name in expr}
    document = keelbook.formula(f"y = {expr}", **values).document(working=True)
    steps = (block for block in document.blocks if isinstance(block, blocks.StepBlock))
    return next(p.chain for step in steps for p in step.parts if isinstance(p, blocks.Display))


@pytest.mark.parametrize(
    ("expr", "factors"),
    [
        ("p/n*1/Q*560/(R + 160)", [("p", "n"), ("1", "Q"), ("560", "R + 160")]),
        ("p/n*(Q - 1)*R/2", [("p", "n"), ("(Q − 1)·R", "2")]),
        ("p/n*(Q - 1)/R", [("p", "n"), ("Q − 1", "R")]),
        ("p*n/Q", [("p·n", "Q")]),
    ],
)
def test_fractions_stand_side_by_side(expr, factors):
    found = [item for item in tree.members(chain(expr)[1]) if item != tree.TIMES]
    assert [(to_plain(each.above), to_plain(each.below)) for each in found] == factors


def test_brackets_grow_on_a_broken_formula():
    lines = break_chain([chain(f"2*({TERMS})**2")[1]], 20)
    runs = [mark for mark in arranged(lines).marks if isinstance(mark, Run)]
    opening, closing = (next(run for run in runs if sign in run.text) for sign in "()")
    assert len(lines) > 1
    assert closing.y > opening.y + 2
    # A fraction is two lines tall.
    assert opening.size * opening.stretch == closing.size * closing.stretch > 2


@pytest.mark.parametrize(
    "expr", [f"({FLAT})/(p + n)", f"p/({FLAT})", f"sqrt(({FLAT})/({FLAT}))", f"p*max({TERMS}, Q)"]
)
def test_a_long_formula_fits_and_no_line_starts_with_a_division_sign(expr):
    sides = chain(expr)
    lines = break_chain(sides, 28, repeat=True)
    box = arranged(lines)
    assert box.width <= 28.5
    text = "".join(mark.text for mark in box.marks if isinstance(mark, Run))
    assert "/" not in text
    digits = [letter for side in sides for letter in to_plain(side) if letter.isdigit()]
    assert [letter for letter in text if letter.isdigit()] == digits


@pytest.mark.parametrize("text", ["x\u0304", "y\u0304", "φ\u0308", "Q\u0304", "Δ\u0302", "W\u0307"])
def test_an_accent_sits_on_its_letter(text):
    node = atoms.symbol(unicodedata.normalize("NFC", f"{text}_max"))
    run = lay(node).marks[0]
    assert run.text == text
    across, up = fonts.accents(text, run.face)[1]
    (left, _, right, top), (start, low, end, _) = (fonts._bounds(c, run.face) for c in text)
    middle = fonts.advance(text[0], run.face) + across + (start + end) / 2
    assert abs(middle - (left + right) / 2) < (right - left) / 4
    assert 0.03 < low + up - top < 0.15
    assert "<m:acc>" in to_omml(node)
    assert "<mover" in to_mathml(break_chain([node], 30))


def test_a_word_between_conditions_is_not_repeated_at_a_break():
    terms = [tree.Token("1234567890", "number")] * 6
    lines = break_chain([tree.joined(terms, tree.Operator("или", tree.RELATION))], 16, repeat=True)
    assert len(lines) > 1
    assert "".join(to_plain(line.body) for line in lines).count("или") == 5
