"""The engine's messages, said afresh."""

import ast
import re
from functools import cache

import pytest
from workbench.scanning import HOLE, messages, modules

import keelbook
from keelbook.base.errors import KeelbookError
from keelbook.workbench.messages import FOLDER, catalogue, placed, worded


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
    message = 'this thing is not what it was; did you mean "x"?'
    assert worded(message, "ru") == {"message": message, "lang": "en"}


def test_each_message_has_its_russian():
    """Add each key that this prints to a file of templates/workbench/messages, with its text."""
    assert len(messages()) > 900
    lacking = [
        f"{file}: {text.replace(HOLE, '{}')!r} = '…'"
        for text, file in messages().items()
        if worded(text, "ru")["lang"] != "ru"
    ]
    assert not lacking, "\n".join(lacking)


@pytest.mark.parametrize(
    "text",
    [
        "a = ",
        'a = "b',
        "a = 1\na = 2",
        "L = 10 m",
        "[method",
        "a = [1 2]",
        "a = { b = 1",
        "длина = 1",
        'a = "c:\\dir"',
        "results",
        "format = 'one'",
        "method = 3",
        "method.results = 3",
        "input.a.unit = 3",
        "input.a.optional = 'perhaps'",
        "input.a.digits = 99",
        "input.a.type = 'big'",
    ],
)
def test_what_the_libraries_say_of_a_file_is_in_russian_too(write, text):
    with pytest.raises(KeelbookError) as raised:
        keelbook.calc(write("r.toml", text))
    for problem in raised.value.problems:
        said = worded(problem.message, "ru")["message"]
        assert not re.search(r"[a-z]{2} [a-z]{2}", said), said


def test_a_finding_and_its_place():
    found = "in row 2, W >= W_req is not met, but is recorded as met"
    assert worded(found, "ru")["message"] == (
        "в строке 2: для W >= W_req получается «не выполнено», а записано «выполнено»"
    )
    found = "for its column F, row 4, the book has 534, but the enclosed case gives 578"
    assert worded(found, "ru")["message"] == (
        "столбец F, строка 4: в документе – 534, а вложенное задание даёт иное: 578"
    )
    assert placed("section 1 (r), check hot", "ru") == "раздел 1 (r), проверка hot"
    assert placed("section 1 (r), check hot", "en") == "section 1 (r), check hot"


@cache
def source():
    nodes = (node for module in modules().values() for node in ast.walk(module))
    said = [n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str)]
    return "\n".join([*said, *messages()])


@pytest.mark.parametrize("language", ["en", "ru"])
def test_each_key_is_of_a_message_that_is_still_given(language):
    """A message is built of pieces, so any run of three of its words will do."""
    gone, foreign = [], (FOLDER / "libraries.ru.toml").read_text("utf-8")
    for key, text in catalogue(language).items():
        assert all(1 <= int(n) <= key.count("{}") for n in re.findall(r"\{(\d)[!?]?\}", text)), key
        phrases = re.findall(r"\b(?=([a-z']+ [a-z']+ [a-z']+))", key)
        if phrases and key not in foreign and not any(phrase in source() for phrase in phrases):
            gone.append(key)
    assert gone == []


@pytest.mark.parametrize("parts", [False, True])
@pytest.mark.parametrize("language", ["en", "ru"])
def test_each_hole_of_a_text_names_a_part_of_its_key(language, parts):
    for key, text in catalogue(language, parts=parts).items():
        holes = re.findall(r"\{(\d?)[!?]?\}", text)
        assert all(hole and 1 <= int(hole) <= key.count("{}") for hole in holes), key
