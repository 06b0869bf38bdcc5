"""Neither remembering nor the number of cores changes a byte."""

import time
from contextlib import contextmanager

import pytest

import keelbook
from keelbook.base import workers
from keelbook.cases.case import read_case
from keelbook.engine import dispatch
from keelbook.engine.evaluate import evaluate
from keelbook.engine.memory import Memory
from keelbook.record.storage import to_json

PLATES = """
    [[section]]
    method = "buckling.plate"
    rows = "plates.csv"
    inputs = {{ a = "2.4 m", b = "0.7 m", psi = 1, R_eH = "{steel} MPa" }}
"""


@pytest.fixture
def plates(write):
    def plates(thicknesses, steel=235, stress="100"):
        rows = "".join(f"P{i},{s},{stress}\n" for i, s in enumerate(thicknesses))
        write("plates.csv", "name,s [mm],sigma_c [MPa]\n" + rows)
        return read_case(write("case.toml", PLATES.format(steel=steel)))

    return plates


@pytest.fixture
def done_here(monkeypatch):
    done, do = [], dispatch._do

    def counting(method, *rest):
        done.append(method.id)
        return do(method, *rest)

    monkeypatch.setattr(dispatch, "_do", counting)
    return lambda: done.count("buckling.plate")


def test_only_what_rests_on_a_change_is_done_again(plates, done_here):
    memory = Memory()
    evaluate(plates([8, 9, 10]), memory)
    changes = [({"thicknesses": [8, 5, 10]}, 1), ({"thicknesses": [10, 9, 8, 5]}, 0)]
    changes += [({"thicknesses": [8, 9], "steel": 315}, 2), ({"thicknesses": [8], "stress": ""}, 1)]
    for change, again in changes:
        before = done_here()
        remembered = to_json(evaluate(plates(**change), memory))
        assert done_here() - before == again
        assert remembered == to_json(evaluate(plates(**change)))


def test_a_fault_is_reported_each_time_with_its_place(plates):
    memory = Memory()
    for thicknesses, row in (([8, -1], "row 3"), ([-1, 8], "row 2")):
        with pytest.raises(keelbook.KeelbookError, match=row):
            evaluate(plates(thicknesses), memory)


def test_another_core_gives_the_same_bytes(plates, done_here, monkeypatch):
    case = plates([6, 7, 8, 9, 10, 11])
    monkeypatch.setenv(workers.CORES, "1")
    alone = to_json(evaluate(case))
    ahead = workers.ahead

    @contextmanager
    def waited_for(function, shared, count, each):
        with ahead(function, shared, count, each) as answers:
            deadline = time.monotonic() + 120
            while len(answers) < count and time.monotonic() < deadline:
                time.sleep(0.05)
            yield answers

    monkeypatch.setenv(workers.CORES, "2")
    monkeypatch.setattr(dispatch, "_WORTH_A_WORKER", -1)
    monkeypatch.setattr(workers, "ahead", waited_for)
    before = done_here()
    assert to_json(evaluate(case)) == alone
    assert done_here() - before == 2
