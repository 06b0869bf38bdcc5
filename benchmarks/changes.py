"""A booklet's verdict after one load is changed, against a full run in the same process.

python benchmarks/changes.py [CASE NAME VALUE...]
"""

from __future__ import annotations

import statistics
import sys
import time
from pathlib import Path

from keelbook.base.resources import REPORTS
from keelbook.cases.variant import read_variant
from keelbook.engine.evaluate import evaluate
from keelbook.engine.memory import Memory
from keelbook.record.storage import to_json

BOOKLET = REPORTS / "stability-booklet" / "case.toml"
DEFAULT = (str(BOOKLET), "fillings.fill[12]", "95 %", "94 %", "93 %", "92 %")


def timed(case: Path, changes: dict[str, str], memory: Memory | None) -> tuple[float, str]:
    start = time.perf_counter()
    record = evaluate(read_variant(case, changes), memory)
    return time.perf_counter() - start, to_json(record)


def main() -> None:
    file, name, first, *values = sys.argv[1:] or DEFAULT
    case, memory = Path(file), Memory()
    timed(case, {name: first}, memory)
    ratios = []
    for value in values:
        (again, remembered), (full, fresh) = (timed(case, {name: value}, m) for m in (memory, None))
        if remembered != fresh:
            raise SystemExit(f"the records differ for {name} = {value}")
        ratios.append(again / full)
        print(f"{name} = {value}: {again:.2f} s, against {full:.2f} s")
    print(f"ratio {statistics.median(ratios):.3f}")


if __name__ == "__main__":
    main()
