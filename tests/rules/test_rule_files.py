"""What loading a rule file accepts, and what it refuses."""

import pytest
import sympy

import keelbook
from keelbook.rules.library import Library
from support import refusal

HEAD = '[input.L]\nunit = "m"\n[input.kind]\nchoices = ["cargo", "tanker"]\n'


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (
            '[formula.y]\nunit = "m"\nexpr = "L**2"',
            "line 5, formula y: the expression gives m^2, not m",
        ),
        ('[formula.y]\nunit = "m"\nexpr = "L + 1"', "cannot be added"),
        ('[formula.y]\nunit = "deg"\nexpr = "30"', "give the constant its unit"),
        ('[formula.y]\nexpr = "sin(L)"', "must be a pure number"),
        ('[formula.y]\nexpr = "l"', 'did you mean "L"'),
        ('[formula.y]\nexpr = "2 L"', "write every multiplication with *"),
        ('[formula.y]\nexpr = "sqr(2)"', 'did you mean "sqrt"'),
        ('[formula.y]\nexpr = "2*kind"', "not a number"),
        ('[formula.y]\nexrp = "1"', 'did you mean "expr"'),
        ('[formula.y]\nexpr = "1"\nstatus = "restored"', "needs evidence"),
        ('[formula.y]\nexpr = "1"\nsource = "rs-book-5"', 'did you mean "rs-book-4"'),
        ('[formula.y]\nexpr = "z"\n[formula.z]\nexpr = "y"', "in a circle"),
        ('[check.c]\nrequire = "L > 100"', "100 [m]"),
        ("[check.c]\nrequire = \"kind == 'tankr'\"", 'did you mean "tanker"'),
        ('[formula.y]\ncase = [{ expr = "1" }, { expr = "2" }]', "only the last case"),
        ('[formula.y]\nexpr = "L"\nempirical = true\nunits = { L = "t" }', "cannot be converted"),
    ],
)
def test_a_faulty_rule_file_is_refused_before_any_case(write, body, message):
    assert message in refusal(keelbook.show, write("r.toml", HEAD + body))


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os').getcwd()",
        "a.b.c",
        "(lambda: 1)()",
        "[x for x in a]",
        "a if a else a",
        "a[0]",
    ],
)
def test_python_is_never_run(text):
    assert "cannot read" in refusal(keelbook.formula, f"y = {text}", a=1)


def test_a_formula_is_held_as_an_unevaluated_sympy_tree():
    method = Library().method("hull.wave_moment")
    written = method.makers["a_0"].branches[0].expression.written
    assert isinstance(written, sympy.Add)
    assert [str(number) for number in written.args[0].args] == ["0.002", "L"]


def test_an_empirical_formula_may_take_a_symbol_in_another_unit(write):
    body = '[formula.y]\nunit = "kN"\nexpr = "2*sqrt(L)"\nempirical = true\nunits = { L = "cm" }'
    result = keelbook.calc(write("r.toml", HEAD + body), L="1 m")
    assert result.value("y") == 20
    assert "L in cm; y in kN" in result.text()


def test_an_empirical_formula_still_knows_degrees(write):
    rule = write(
        "r.toml",
        '[input.a]\nunit = "deg"\n[formula.y]\nunit = "m"\nexpr = "a*sin(a)"\nempirical = true',
    )
    assert keelbook.calc(rule, a="30 deg").value("y") == pytest.approx(15)


def test_steps_follow_what_they_need_however_long_the_chain(write):
    steps = [f'[formula.x{n}]\nexpr = "x{n - 1} + 1"\n' for n in range(400, 0, -1)]
    result = keelbook.calc(write("r.toml", "[input.x0]\n" + "".join(steps)), x0=0)
    assert result.value("x400") == 400
    assert [step.name for step in result.record.sections[0].steps] == [
        f"x{n}" for n in range(1, 401)
    ]


@pytest.mark.parametrize(("laid", "expected"), [("2020-06-30", 1), ("01.07.2020", 2)])
def test_dates(write, laid, expected):
    rule = write(
        "r.toml",
        """
        [input.laid]
        type = "date"
        [formula.y]
        case = [{ when = "laid < '2020-07-01'", expr = "1" }, { expr = "2" }]
        """,
    )
    assert keelbook.calc(rule, laid=laid).value("y") == expected


def test_a_formula_with_no_case_for_its_inputs_stops(write):
    rule = write("r.toml", HEAD + '[formula.y]\ncase = [{ when = "L < 1 [m]", expr = "1" }]')
    assert "none of its cases applies (here L = 2 m)" in refusal(keelbook.calc, rule, L="2 m")
