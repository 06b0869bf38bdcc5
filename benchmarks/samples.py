"""Cases of any size: a chain of steps, and a long table."""

from __future__ import annotations

import random
from pathlib import Path

SHAPES = (
    "(a*{x} + {k}*b**2)/(a + b)",
    "sqrt({x}**2 + {k}*a*b/(1 + c))",
    "{x}*(1 - c/{k}) + a*b/(a + 2*b)",
)
"""``x`` is the step before."""

ROW_FORMULAS = {
    "F": ("m^2", "b*t"),
    "S": ("m^3", "F*z"),
    "I": ("m^4", "F*z**2 + b*t**3/12"),
    "r": ("m", "sqrt(I/F)"),
    "k": ("", "(1.1 + r/b)/(1 + (t/b)**2)"),
}


def steps(count: int) -> list[tuple[str, str]]:
    return [
        (f"y_{n}", SHAPES[n % 3].format(x=f"y_{n - 1}" if n > 1 else "a", k=2 + n % 7))
        for n in range(1, count + 1)
    ]


def _case(folder: Path, rule: str, section: str) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "sample.toml").write_text('[method]\ntitle = "Sample"\n' + rule, encoding="utf-8")
    case = f'rules = ["sample.toml"]\n[[section]]\nmethod = "sample"\n{section}\n'
    (folder / "case.toml").write_text(case, encoding="utf-8")
    return folder / "case.toml"


def _chain(count: int) -> str:
    rule = '[input.a]\nlabel = "Length"\nunit = "m"\n[input.b]\nlabel = "Breadth"\nunit = "m"\n'
    rule += '[input.c]\nlabel = "Factor"\n'
    for name, expr in steps(count):
        rule += f'[formula.{name}]\nlabel = "Step {name[2:]}"\nclause = "{name[2:]}"\n'
        rule += f'unit = "m"\nexpr = "{expr}"\n'
    return rule


def chain_case(folder: Path, count: int) -> Path:
    return _case(folder, _chain(count), 'inputs = { a = "12.5 m", b = "3.2 m", c = 0.35 }')


def table_case(folder: Path, rows: int) -> Path:
    rule = "".join(f'[table.plates.column.{name}]\nunit = "m"\n' for name in "btz")
    for name, (unit, expr) in ROW_FORMULAS.items():
        rule += f'[formula.{name}]\ntable = "plates"\nunit = "{unit}"\nexpr = "{expr}"\n'
    rule += '[formula.e]\nunit = "m"\nexpr = "sum(plates.S)/sum(plates.F)"\n'
    rule += '[check.slender]\ntable = "plates"\nrequire = "k <= 100"\n'
    case = _case(folder, rule, 'inputs = { plates = "plates.csv" }')
    some = random.Random(1).uniform
    lines = (f"{some(0.5, 3):.3f},{some(0.008, 0.03):.4f},{some(0, 20):.3f}\n" for _ in range(rows))
    (folder / "plates.csv").write_text("b [m],t [m],z [m]\n" + "".join(lines), encoding="utf-8")
    return case
