"""What tests share: running the command, reading a PDF back, and the calculator."""

import contextlib
import io
import json
import math
import re
import shutil
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import pdfplumber
import pytest

import keelbook
from keelbook.cli.main import main

TANKER = Path(__file__).parent / "girder_case" / "tanker-girder" / "case.toml"
"""A small case of one section: the ready-made tanker, by the guide's method alone."""
MM = 72 / 25.4


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    def json(self):
        return json.loads(self.out)


def run(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with (
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as stop,
    ):
        main([str(argument) for argument in arguments])
    return Outcome(stop.value.code or 0, out.getvalue(), err.getvalue())


def new_tanker(folder):
    return shutil.copytree(TANKER.parent, Path(folder), dirs_exist_ok=True) / "case.toml"


def refusal(function, *arguments, **keywords):
    """The message with which a call is refused."""
    with pytest.raises(keelbook.KeelbookError) as error:
        function(*arguments, **keywords)
    return str(error.value)


def calculator(arithmetic):
    """Python itself, with nothing of Keelbook's in it."""
    return eval(arithmetic, vars(math) | {"__builtins__": {"min": min, "max": max, "abs": abs}})


def assert_calculator_agrees(arithmetic, printed):
    unit = 10.0 ** Decimal(printed).as_tuple().exponent
    assert abs(calculator(arithmetic) - float(printed)) <= unit, (arithmetic, printed)


def assert_all_steps_recompute(record):
    for section in record.walk():
        worked = [each for step in section.steps for each in step.worked]
        facts = [fact for each in (*worked, *section.checks) for fact in each.facts]
        sides = [side for fact in facts for side in (fact.left, fact.right)]
        for working in (*sides, *(working for each in worked for working in each.workings)):
            if working.arithmetic:
                assert_calculator_agrees(working.arithmetic, working.printed)


def squeezed(text):
    return re.sub(r"\s+", "", text)


def pdf_pages(path):
    """The text of each page in the order in which it is drawn, without white space."""
    with pdfplumber.open(path) as pdf:
        return [squeezed("".join(char["text"] for char in page.chars)) for page in pdf.pages]


def assert_inside_margins(path):
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            left, right = (20, 20) if page.width > page.height else (25, 15)
            for mark in (*page.chars, *page.curves, *page.lines):
                if mark.get("text", "x").strip():
                    assert mark["x0"] >= left * MM - 1.5, (page.page_number, mark)
                    assert mark["x1"] <= page.width - right * MM + 1.5, (page.page_number, mark)
                    assert 8 * MM < mark["top"] < page.height - 6 * MM, (page.page_number, mark)
