"""The engine's messages, said afresh."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

import keelbook
from keelbook.base.resources import FORMULAS
from keelbook.workbench.messages import catalogue, worded


@pytest.mark.parametrize(
    ("english", "russian"),
    [
        ('unknown unit "kNn"; did you mean "kN"?', "неизвестная единица «kNn»; возможно, «kN»?"),
        (
            'cannot read "2,5*a": write decimals in a formula with a point',
            "не удаётся прочесть «2,5*a»: десятичный знак в формуле – точка",
        ),
    ],
)
def test_a_message_is_said_with_its_parts(english, russian):
    assert worded(english, "ru") == {"message": russian, "lang": "ru"}


def test_an_unknown_message_stays_whole_and_is_marked_as_english():
    message = 'something new; did you mean "x"?'
    assert worded(message, "ru") == {"message": message, "lang": "en"}


@cache
def source():
    said = [path.read_text("utf-8") for path in FORMULAS.rglob("*.toml")]
    said = re.findall(r"refuse = .*", "\n".join(said))
    for path in Path(keelbook.__file__).parent.rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        said += [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]
    return "\n".join(said)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_each_key_is_of_a_message_that_is_still_given(language):
    """A message is built of pieces, so any run of three of its words will do."""
    gone = []
    for key, text in catalogue(language).items():
        assert all(1 <= int(n) <= key.count("{}") for n in re.findall(r"\{(\d)!?\}", text)), key
        phrases = re.findall(r"\b(?=([a-z']+ [a-z']+ [a-z']+))", key)
        if phrases and not any(phrase in source() for phrase in phrases):
            gone.append(key)
    assert gone == []
