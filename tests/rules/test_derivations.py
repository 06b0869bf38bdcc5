import math
from dataclasses import replace
from typing import get_args

import pytest
import sympy

import keelbook
from keelbook.record.derivation import Move
from keelbook.rules.derivations.algebra import cancels, to_sympy
from keelbook.rules.derivations.finding import stated
from keelbook.rules.derivations.proof import Prover, stages
from keelbook.rules.derivations.soundness import sound_lines
from keelbook.rules.derivations.worker import proved
from keelbook.rules.library import Library
from support import new_tanker, refusal, run

RULE = """
    input = { a = {}, b = {}, x = {}, y = {}, s.unit = "mm", w.unit = "m", E.unit = "MPa" }
    formula.area = { expr = "a*b/2" }
    formula.sigma = { unit = "MPa", empirical = true, expr = "0.2*(s/w)**2" }
    [derivation.d]
"""


@pytest.fixture
def derivation(write):
    def derivation(text):
        library = Library([write("r.toml", RULE + text)])
        return stated(library, ["r"])[0]

    return derivation


def proved_lines(derivation):
    """Whether each is true, however it is reached."""
    return [stage.line for stage in stages(derivation, Prover(derivation))]


def equations(key, *texts):
    return f"{key} = [" + ", ".join(f'{{ equation = "{text}" }}' for text in texts) + "]\n"


@pytest.mark.parametrize(
    ("premises", "line", "outcome"),
    [
        (["a*x + b == 0"], "x == -b/a", "proved"),
        (["a*x + b == 0"], "x == b/a", "false"),
        (["x**2 == a**2"], "x == a", "false"),
        (["(x - 1)*(y - 2) == 0"], "x == 1", "false"),
        (["x == 1", "x == 2"], "a == b", "contradiction"),
        (["y == a*x**3"], "diff(y, x) == 3*a*x**2", "proved"),
        (["diff(y, x) == a"], "a == 0", "false"),
        (["a == integral(y, x, 0, 2)"], "a == 2*y", "not proved"),
        (["y == sqrt(x**2)"], "y == x", "false"),
        (["y == sin(x)**2"], "y == (1 - cos(2*x))/2", "proved"),
        (["y == x/3"], "y == 0.333333333333*x", "false"),
        (["sin(x) == 0"], "x == 0", "not proved"),
        (["y == 500 [mm]"], "y == 0.5 [m]", "proved"),
    ],
)
def test_a_line(derivation, premises, line, outcome):
    (judged,) = proved_lines(
        derivation(equations("premises", *premises) + equations("lines", line))
    )
    assert judged.outcome == outcome


def test_a_counterexample_is_one(derivation):
    text = equations("premises", "y == (a + b)**2") + equations("lines", "y == a**2 + b**2")
    (judged,) = proved_lines(derivation(text))
    found = judged.counterexample
    assert found["left side"] == pytest.approx((found["a"] + found["b"]) ** 2)
    assert found["right side"] == pytest.approx(found["a"] ** 2 + found["b"] ** 2)


def test_both_sides_are_differentiated_and_taken_at_a_point(derivation):
    text = """
        symbols.y.of = "x"
        premises = [{ equation = "x*y == a" }]
        lines = [{ equation = "y + x*diff(y, x) == 0", variable = "x" }]
    """
    assert [line.outcome for line in proved_lines(derivation(text))] == ["proved"]
    text = """
        premises = [{ equation = "(x + 1)**2 == a + b*x + x**2" }]
        lines = [{ equation = "a == 1", at = { x = "0" } }]
    """
    assert [line.outcome for line in proved_lines(derivation(text))] == ["proved"]


EULER = 'formula = "sigma"\n' + equations(
    "premises", "sigma == pi**2*E/(12*(1 - 0.3**2))*(s/w)**2", "E == 206000 [MPa]"
)


@pytest.mark.parametrize(("within", "outcome"), [("8 %", "proved"), ("7 %", "false")])
def test_a_rounded_coefficient_in_fixed_units(derivation, within, outcome):
    (judged,) = proved_lines(derivation(EULER + f'within = "{within}"'))
    assert judged.error == pytest.approx(0.2 / (math.pi**2 * 0.206 / 10.92) - 1)
    assert judged.outcome == outcome


def test_an_error_over_a_range(derivation):
    text = """
        premises = [{ equation = "y == sin(x)" }]
        lines = [
            { equation = "y == x", within = "1 %", over.x = ["0", "10 [deg]"] },
            { equation = "2*y == 2*x" },
        ]
    """
    first, second = proved_lines(derivation(text))
    assert first.error == pytest.approx(math.radians(10) / math.sin(math.radians(10)) - 1)
    assert (first.outcome, second.outcome) == ("proved", "proved")


def test_it_ends_in_the_librarys_own_formula(write):
    text = RULE + 'formula = "area"\n' + equations("premises", "area == integral(b*x/a, x, 0, a)")
    assert run("derive", write("r.toml", text)).status == 0
    wrong = run("derive", write("r.toml", text.replace("a*b/2", "a*b/3")))
    assert wrong.status == 1
    assert "counterexample" in wrong.out


@pytest.mark.parametrize(
    ("premises", "outcome"),
    [
        (equations("premises", "area == a*b/2"), "circular"),
        ('premises = [{ formula = "area" }]', "circular"),
        (equations("premises", "x == y", "2*area/b - a == 0"), "circular"),
        (equations("premises", "area == x*a*b", "x == 0.5"), "circular"),
        (equations("premises", "area == x", "y == x", "y == a*b/2"), "circular"),
        (equations("premises", "area == integral(b/2, x, 0, a)"), "circular"),
        (equations("premises", "area == 0.501*a*b") + 'within = "1 %"', "circular"),
        (equations("premises", "area == integral(b*x/a, x, 0, a)"), "proved"),
        (equations("premises", "x == a*b", "area == x - area"), "proved"),
    ],
)
def test_a_derivation_may_not_assume_its_conclusion(derivation, premises, outcome):
    (judged,) = sound_lines(derivation('formula = "area"\n' + premises))
    assert judged.outcome == outcome


@pytest.mark.parametrize("by", get_args(Move)[1:])
@pytest.mark.parametrize(
    ("premises", "line", "done"),
    [
        (["a*x + b == 0"], 'equation = "x == -b/a"', "rearrangement"),
        (["y == a*x", "x == 2*b"], 'equation = "y == 2*a*b"', "substitution"),
        (["(x + 1)**2 == a + b*x"], 'equation = "a == 1", at.x = "0"', "substitution"),
        (["y == a*x**3", "b == diff(y, x)"], 'equation = "b == 3*a*x**2"', "differentiation"),
        (["x**2 == a*x + b"], 'equation = "2*x == a", variable = "x"', "differentiation"),
        (["y == integral(x, x, 0, a)"], 'equation = "y == a**2/2"', "integration"),
    ],
)
def test_a_line_is_reached_as_it_says(derivation, premises, line, done, by):
    lines = f'lines = [{{ {line}, by = "{by}" }}, {{ equation = "s == s" }}]'
    judged = next(sound_lines(derivation(equations("premises", *premises) + lines)))
    assert judged.outcome == ("proved" if by == done else "other move")


def test_a_proof_that_does_not_end_is_stopped(derivation):
    endless = derivation(equations("lines", "x == 3**(a - a + 10**9)"))
    easy = replace(derivation(equations("lines", "x + x == 2*x")), name="easy")
    first, second = proved([endless, easy], limit=3)
    assert (first.proved, first.lines[0].outcome, second.proved) == (False, "too long", True)


def test_a_huge_power_is_refused_at_once(derivation):
    assert "too large" in refusal(derivation, equations("lines", "x == 9**9**9**9"))


def test_an_unknown_name_is_refused(derivation):
    assert 'unknown name "q"' in refusal(derivation, equations("lines", "q == q"))


def test_every_derivation_of_the_library_is_proved():
    outcome = run("derive", "--json")
    found = {(d["method"], d["name"]): d for d in outcome.json()["derivations"]}
    assert [name for name, each in found.items() if not each["proved"]] == []
    bilge = found["hull.equivalent_beam", "bilge_plate"]["lines"][-1]
    assert bilge["error"] == pytest.approx(0.096 / (1 / 2 - 4 / math.pi**2) - 1)


def test_a_book_prints_those_that_it_relies_on(tmp_path):
    case = new_tanker(tmp_path)
    case.write_text(case.read_text().replace("[book]\n", "[book]\nderivations = true\n"))
    result = keelbook.check(case)
    result.save(tmp_path / "book.html")
    assert "Position of the neutral axis" in (tmp_path / "book.html").read_text()


@pytest.mark.parametrize(
    ("text", "zero"),
    [
        ("1/(sqrt(a + 1) - 1) - (sqrt(a + 1) + 1)/a", True),
        ("(a**2 - b**2)/(a + b) - a + b", True),
        ("sqrt(a**2 - 2*a*b + b**2) - a + b", False),
        ("sqrt(a**2 - 2*a*b + b**2) + a - b", False),
        ("(a + 1)**2 - a**2 - 2*a - 1 + a/10**20/10**20", False),
    ],
)
def test_only_an_identity_cancels(text, zero):
    symbols = {name: sympy.Symbol(name, positive=True) for name in "ab"}
    assert cancels(to_sympy(text, symbols)) is zero
