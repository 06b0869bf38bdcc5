"""Time and memory at ten times the usual size. Neither may grow more than tenfold.

python benchmarks/scaling.py [triangles] [tanks] [conditions] [steps] [rows]

The first three are of a stability booklet; the others are of a rule file of one's own.
"""

import sys
import tempfile
from pathlib import Path

from measuring import KEELBOOK, compared
from samples import chain_case, table_case
from ships import booklet_case

USUAL = {
    "triangles": (lambda folder, size: booklet_case(folder, triangles=size), 5500),
    "tanks": (lambda folder, size: booklet_case(folder, tanks=size), 15),
    "conditions": (lambda folder, size: booklet_case(folder, conditions=size), 8),
    "steps": (chain_case, 300),
    "rows": (table_case, 1000),
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or USUAL:
            make, usual = USUAL[name]
            runs = {
                f"{size} {name}": [*KEELBOOK, "build", make(Path(folder, f"{name}{size}"), size)]
                for size in (usual, 10 * usual)
            }
            small, large = compared(runs, repeats=1).values()
            print(f"  {large.over(small)}")
