"""The booklet's verdict after one load is changed, against a full run. The aim is a tenth.

python benchmarks/changes.py

All is timed within one process, so the full run too has its rule files loaded already.
"""

from __future__ import annotations

import base64
import sys
import time
from collections.abc import Callable

import numpy as np
from fastapi.testclient import TestClient

import keelbook
from keelbook.base.resources import REPORTS
from keelbook.cases.variant import read_variant
from keelbook.engine.evaluate import evaluate
from keelbook.engine.memory import Memory
from keelbook.record.storage import to_json
from keelbook.studies.seek import seek
from keelbook.workbench.app import create_app

BOOKLET = REPORTS / "stability-booklet" / "case.toml"
LOAD, FILLS = "fillings.fill[12]", (94, 93, 92, 91)
LINE = '"Full load, departure",Heavy fuel P,,{}'
"""That load as the ship's table has it."""

Tick = Callable[[], None]
"""Called before each calculation, and after the last."""


def in_workbench(tick: Tick) -> None:
    client = TestClient(create_app(None), base_url="http://127.0.0.1:8765")
    draft = client.get("/api/ready-made/stability-booklet").json()
    (name,) = (name for name in draft["files"] if name.endswith("fillings.csv"))
    table = base64.b64decode(draft["files"][name]).decode()
    if LINE.format(95) not in table:
        sys.exit(f"{name} has changed")
    for fill in FILLS:
        changed = table.replace(LINE.format(95), LINE.format(fill))
        draft["files"][name] = base64.b64encode(changed.encode()).decode()
        tick()
        if faults := client.post("/api/verdict", json=draft).json()["faults"]:
            sys.exit(str(faults))
    tick()


def in_seek(tick: Tick) -> None:
    seek(BOOKLET, LOAD, (f"{min(FILLS)} %", f"{max(FILLS)} %"), (), "1 %", stopped=tick)
    tick()


def in_sweep(tick: Tick) -> None:
    for fill in FILLS:
        tick()
        if error := keelbook.sweep(BOOKLET, {LOAD: [f"{fill} %"]})[0].error:
            sys.exit(error)
    tick()


def spans(work: Callable[[Tick], None]) -> np.ndarray:
    """A row for each calculation: its wall time, and the CPU time of this process."""
    ticks: list[tuple[float, float]] = []
    work(lambda: ticks.append((time.perf_counter(), time.process_time())))
    return np.diff(ticks, axis=0)


def in_full(tick: Tick) -> None:
    tick()
    evaluate(read_variant(BOOKLET, {LOAD: f"{FILLS[0]} %"}))
    tick()


def require_the_same_record() -> None:
    memory, changes = Memory(), {LOAD: f"{FILLS[0]} %"}
    evaluate(read_variant(BOOKLET, {}), memory)
    records = {to_json(evaluate(read_variant(BOOKLET, changes), each)) for each in (memory, None)}
    if len(records) > 1:
        sys.exit("the record differs from that of a full run")


if __name__ == "__main__":
    require_the_same_record()
    for name, work in ("workbench", in_workbench), ("seek", in_seek), ("sweep", in_sweep):
        again, (full,) = np.median(spans(work)[1:], axis=0), spans(in_full)
        for kind, changed, whole in zip(("wall", "CPU"), again, full, strict=True):
            print(
                f"{name:10}{kind:5}{changed:6.2f} s against {whole:5.1f} s: {changed / whole:.3f}"
            )
