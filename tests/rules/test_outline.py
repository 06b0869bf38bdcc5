"""An outline's names are checked when its file loads, and texts quote values."""

import pytest

import keelbook
from support import refusal

RULES = """
format = 1
[method]
title = "Plating"
[input.p]
unit = "kPa"
[table.panels.column.name]
type = "text"
[table.panels.column.t]
unit = "mm"
[formula.t_req]
unit = "mm"
expr = "p*0.25 [mm/kPa]"
[check.t_req]
table = "panels"
require = "t >= t_req"
advice = { en = "Thicken {name} from {t} to {t_req}; {other}.", ru = "Довести до {t_req}." }
"""
PANELS = [{"name": "deck", "t": "9 mm"}, {"name": "side", "t": "7 mm"}]


def calc(tmp_path, more=""):
    (path := tmp_path / "plating.toml").write_text(RULES + more, encoding="utf-8")
    return keelbook.calc(str(path), p="30 kPa", panels=PANELS)


def test_advice_quotes_the_governing_row(tmp_path):
    (check,) = calc(tmp_path).record.sections[0].checks
    assert check.advice.en == "Thicken side from 7\u00a0mm to 7.5\u00a0mm; {other}."
    assert check.advice.ru == "Довести до 7,5\u00a0мм."


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ('[outline]\nplumbing = ["check.t_req"]', "bears on the verdict"),
        ('[outline]\nplumbing = ["t_req"]', '"step.t_req" or "check.t_req"'),
        ('[outline]\ncolumns.panels = ["tt"]', 'has no column "tt"'),
        ('[outline]\nworked.panels = "t"', "max(COLUMN)"),
        ('[[chapter]]\nlabel = "A"\nshow = "t_rek"', 'chapter 1: the method has no "t_rek"'),
        ('[[sheet]]\nvalues = ["t"]', 'no single value "t"'),
    ],
)
def test_a_wrong_outline_is_refused(tmp_path, more, message):
    assert message in refusal(calc, tmp_path, more)
