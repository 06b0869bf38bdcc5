"""Workers change how soon an answer comes, and nothing else."""

import contextlib
import operator
import time

import keelbook
from keelbook.api import calculating
from keelbook.base import dialogues, workers
from keelbook.ship import damage
from keelbook.solvers.subdivision import damage_floodings
from keelbook.writers.pdf import pango


def test_a_worker_answers_from_the_end_of_the_list(monkeypatch):
    monkeypatch.setenv(workers.CORES, "2")
    with workers.ahead(operator.mul, 3, 40) as answers:
        deadline = time.monotonic() + 60
        while len(answers) < 40 and time.monotonic() < deadline:
            time.sleep(0.02)
    assert list(answers.items()) == [(task, 3 * task) for task in range(39, -1, -1)]


def test_a_worker_that_fails_leaves_its_tasks_undone(monkeypatch):
    monkeypatch.setenv(workers.CORES, "2")
    with workers.ahead(operator.getitem, [], 40) as answers:
        time.sleep(0.5)
    assert answers == {}


def test_one_core_starts_none(monkeypatch):
    monkeypatch.setenv(workers.CORES, "1")
    monkeypatch.setattr(workers.subprocess, "Popen", None)
    with workers.ahead(operator.mul, 3, 400) as answers:
        assert answers == {}


def test_floodings_from_another_process_are_the_same_to_the_last_bit(monkeypatch):
    @contextlib.contextmanager
    def all_ahead(function, job, count):
        with workers.ahead(function, job, count) as answers:
            deadline = time.monotonic() + 100
            while len(answers) < count and time.monotonic() < deadline:
                time.sleep(0.02)
            assert len(answers) == count
            yield answers

    def levers():
        return keelbook.calc(
            "subdivision.floodings",
            **{"ship_type": "cargo", "n_curves": 0, "loadings": "draught,d [m],KG [m]\ns,5,7"},
            offsets="x [m],z [m],y [m]\n0,0,7\n0,12,10\n100,0,6\n100,12,9",
            compartments="name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],y_1_top [m]\n"
            "Hopper,void,40,60,4,10,0,4,10\nPeak,void,0,10,-10,10,0,12,",
            breaches="name,draught,opened\n" + "\n".join(f"{k},s,{k % 2 + 1}" for k in range(30)),
        ).table("levers")

    alone = levers()
    damage._FLOATED.clear()
    monkeypatch.setenv(workers.CORES, "2")
    monkeypatch.setattr(damage_floodings, "ahead", all_ahead)
    monkeypatch.setattr(damage, "_sides", None)
    assert levers() == alone


def test_a_pdf_pressed_in_a_worker_has_the_same_bytes(monkeypatch, tmp_path):
    monkeypatch.setenv(workers.CORES, "2")
    monkeypatch.setattr("tempfile.tempdir", str(temporary := tmp_path / "temporary"))
    temporary.mkdir()
    result = keelbook.calc("subdivision.required_index", ship_type="cargo", L_s="120 m")
    here = result.save(tmp_path / "here.pdf").read_bytes()
    monkeypatch.setattr(pango, "weasyprint", None)
    with dialogues.standing_by(calculating._PRESS):
        assert result.save(tmp_path / "there.pdf").read_bytes() == here
    assert not any(temporary.iterdir())


def test_a_dialogue_goes_on_here_if_its_worker_dies(monkeypatch):
    def adding():
        total = 0
        while True:
            total += yield total

    monkeypatch.setenv(workers.CORES, "2")
    with dialogues.standing_by(f"{adding.__module__}:adding"):
        dialogue = dialogues.Dialogue(adding)
        for number, total in (2, 2), (3, 5):
            dialogue.tell(number)
            assert dialogue.answer() == total
