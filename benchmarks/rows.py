"""Five row formulas over 100 000 rows, against the same arithmetic in numpy.

    python benchmarks/rows.py

What is timed for Keelbook is its five steps on columns that have been read: the arithmetic, the
guards against blanks, zero divisors, roots of negatives and overflow, and one row of each worked
for the book. Reading the file and writing the Record are in the whole commands, timed after it.
"""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

import numpy as np
from measuring import KEELBOOK, compared
from samples import ROW_FORMULAS, table_case

from keelbook.base.errors import Problems
from keelbook.cases.case import read_case
from keelbook.cases.distribution import distribute
from keelbook.cases.inputs import SectionInputs
from keelbook.engine.evaluate import OPERATIONS
from keelbook.engine.run import Run

ROWS = 100_000


def in_numpy(b: np.ndarray, t: np.ndarray, z: np.ndarray) -> list[np.ndarray]:
    F = b * t
    S = F * z
    I = F * z**2 + b * t**3 / 12
    r = np.sqrt(I / F)
    return [F, S, I, r, (1.1 + r / b) / (1 + (t / b) ** 2)]


def race(path: Path) -> tuple[float, float]:
    case = read_case(path)
    method = case.library.method("sample")
    (raw,), misspelt, _ = distribute(case, [method], Problems())
    read = Run(method, SectionInputs(case, method, "", raw, {}, misspelt), OPERATIONS)
    columns = [read.need(f"plates.{name}") for name in "btz"]
    ours, theirs = [], []
    for _ in range(30):
        run = Run(method, read.supply, OPERATIONS, known={**read.known}, supplied=read.supplied)
        start = time.process_time()
        found = [run.need(f"plates.{name}") for name in ROW_FORMULAS]
        middle = time.process_time()
        expected = in_numpy(*columns)
        theirs.append(time.process_time() - middle)
        ours.append(middle - start)
        np.testing.assert_allclose(found, expected, rtol=1e-12)
    return min(ours), min(theirs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        case = table_case(Path(folder), ROWS)
        check = [*KEELBOOK, "check", case]
        build = [*KEELBOOK, "build", case]
        compared({"check": check, "check --json": [*check, "--json"], "build": build})
        ours, theirs = race(case)
        print(
            f"keelbook {ours * 1e3:.1f} ms, numpy {theirs * 1e3:.1f} ms: {ours / theirs:.1f} times"
        )
