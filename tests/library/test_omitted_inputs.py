"""Leaving out an optional input never hides a failure, in any worked example of the library.

The example itself is tried, or else the first seeded change of its numbers that fails. Each
optional value, table and column is left out in turn. A failed check must still fail, or the run
must stop, or something more must be listed as not checked. That is more than "no all-clear", which
a method that always leaves something out would meet for nothing.

The true exceptions are what a rule file marks `absent = "exempt"`, and inputs that fall back on a
default or a step.
"""

import csv
import io
import re
from pathlib import Path
from random import Random

from keelbook import KeelbookError
from keelbook.cases.case import case_of_one
from keelbook.cases.folder import Folder
from keelbook.engine.evaluate import evaluate
from keelbook.rules.library import Library

LIBRARY = Library()
NUMBER = re.compile(r"-?\d+(\.\d+)?(?= |$)")
TRIES = 6


def outcome(method, given):
    try:
        return evaluate(case_of_one(method, given, (), Folder(Path())))
    except KeelbookError:
        return None


def cells(text):
    return list(csv.reader(io.StringIO(text.strip())))


def written(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def is_csv(value):
    return isinstance(value, str) and "\n" in value


def shaken(value, random):
    if is_csv(value):
        header, *rows = cells(value)
        factors = [random.choice((1, 1, 1, 0.5, 2)) if "[" in name else 1 for name in header]
        return written([header, *(map(scaled, row, factors) for row in rows)])
    return scaled(value, random.choice((1, 1, 0.5, 2))) if " " in str(value) else value


def scaled(value, factor):
    found = isinstance(value, str) and NUMBER.match(value)
    return f"{float(found[0]) * factor}{value[found.end() :]}" if found else value


def failing(method, given):
    """The inputs and the record of a case that fails, if one is found."""
    random, tried = Random(method.id), given
    for _ in range(TRIES):
        record = outcome(method, tried)
        if record and record.verdict == "fail":
            return tried, record
        if tried is given and (record is None or record.verdict == "none"):
            break
        tried = {name: shaken(value, random) for name, value in given.items()}
    return None


def may_be_missing(method, name):
    entry = method.quantities.get(name) or method.tables.get(name)
    if entry is None or not (entry.is_input and entry.optional) or entry.exempts:
        return False
    return name not in method.makers and getattr(entry, "default", None) is None


def omissions(method, given):
    for name, value in given.items():
        if may_be_missing(method, name):
            yield name, {other: each for other, each in given.items() if other != name}
        rows = cells(value) if is_csv(value) and name in method.tables else [[]]
        for index, header in enumerate(rows[0]):
            if may_be_missing(method, column := f"{name}.{header.partition(' [')[0]}"):
                fewer = [row[:index] + row[index + 1 :] for row in rows]
                yield column, given | {name: written(fewer)}


def failed(record):
    return {c.name for part in record.walk() for c in part.checks if c.verdict == "fail"}


def left_open(record):
    return {(each.name, each.reason, each.where) for each in record.unchecked}


def hidden_failures(method, given):
    """Each omission that was tried, and whether it hid a failure."""
    if not any(omissions(method, given)) or not (found := failing(method, given)):
        return
    given, before = found
    for name, fewer in omissions(method, given):
        after = outcome(method, fewer)
        hid = after and failed(before) - failed(after) and left_open(after) <= left_open(before)
        yield name, bool(hid)


def test_no_omission_hides_a_failure():
    tried, hiding = set(), set()
    for id in LIBRARY.ids():
        for example in LIBRARY.document(id).content.example:
            for name, hid in hidden_failures(LIBRARY.method(id), example.given):
                tried.add((id, name))
                hiding |= {(id, name)} if hid else set()
    assert hiding == set()
    assert len(tried) > 100
