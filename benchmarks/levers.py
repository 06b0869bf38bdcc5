"""Time righting levers and cross curves against navaltoolbox, which must be installed.

    pip install navaltoolbox
    python benchmarks/levers.py [HULL.stl]

The hull is in metres. Without one, the benchmark makes a hull of a frigate's size and fullness,
with about as many triangles as the public mesh of DTMB 5415.
"""

from __future__ import annotations

import statistics
import struct
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measuring import KEELBOOK, compared

from keelbook.cases.folder import Folder
from keelbook.cases.solids import read_solid
from keelbook.ship.curve import Curve
from keelbook.ship.floating import laden
from keelbook.ship.hull import Hull, hull_named
from keelbook.ship.mending import mended
from keelbook.ship.upright import upright

RHO = 1.025
HEELS = np.arange(0.0, 85, 5)
RIVAL_TABLES = """
import sys, navaltoolbox as n
calculator = n.StabilityCalculator(n.Vessel(n.Hull(sys.argv[1])), 1025.0)
for mass, lcg in {loadings}:
    calculator.kn_curve([mass], [5.0 * step for step in range(19)], lcg)
"""


def made_hull(path: Path, stations: int = 43, points: int = 20) -> None:
    """142 × 19 × 11 m, with a transom, a round bilge, flare forward and sheer."""
    u, v = np.meshgrid(np.linspace(0, 1, stations), np.linspace(0, 1, points), indexing="ij")
    breadth = 9.5 * np.where(u < 0.45, 1 - 1.5 * (0.45 - u) ** 2, 1 - ((u - 0.45) / 0.55) ** 2)
    keel, deck = 5 * (1 - u / 0.3).clip(0) ** 2, 11 + 12 * (u - 0.45).clip(0) ** 2
    y = breadth * (1 - (1 - v**2) ** (2 + 16 * u * (1 - u)))
    grid = np.stack([142 * u, y, keel + (deck - keel) * v**2], axis=-1)
    stern, top = grid[:1] * [1, 0, 1], np.concatenate([grid[:1, -1:] * [1, 0, 1], grid[:, -1:]])
    grid = np.concatenate([np.concatenate([stern, grid]), top * [1, 0, 1]], axis=1)
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    half = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
    triangles = mended(half, half=True).solid.triangles
    facets = (struct.pack("<12fH", 0, 0, 0, *each.ravel(), 0) for each in triangles)
    path.write_bytes(bytes(80) + struct.pack("<I", len(triangles)) + b"".join(facets))


def in_turn(runs: dict[str, Callable[[], object]], repeats: int = 3) -> list[np.ndarray]:
    """Print and return the median wall and CPU time of each."""
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in runs}
    for _ in range(repeats):
        for name, run in runs.items():
            wall, cpu = time.perf_counter(), time.process_time()
            run()
            times[name].append((time.perf_counter() - wall, time.process_time() - cpu))
    medians = [np.array([*map(statistics.median, zip(*t, strict=True))]) for t in times.values()]
    for name, (wall, cpu) in zip(runs, medians, strict=True):
        print(f"{name:44}{wall:6.2f} s {cpu:6.2f} s of CPU", flush=True)
    return medians


def levers(path: Path, hull: Hull) -> None:
    """Ten loadings at 17 heels each, with the hull already read."""
    import navaltoolbox

    rival = navaltoolbox.StabilityCalculator(
        navaltoolbox.Vessel(navaltoolbox.Hull(str(path))), 1025
    )
    floats = [upright(hull, d) for d in np.linspace(0.48, 0.62, 10) * hull.depth]
    loadings = [(each.volume, (each.lcb + 0.01 * hull.length, 0, 0.8 * each.km)) for each in floats]

    def ours() -> np.ndarray:
        return np.array([Curve(laden(hull, *each)).at(HEELS).lever for each in loadings])

    def theirs() -> np.ndarray:
        curves = [rival.gz_curve(1000 * RHO * v, g, HEELS.tolist()) for v, g in loadings]
        return np.array([curve.values() for curve in curves])

    print(
        f"170 levers at free trim; the two differ by {np.median(np.abs(ours() - theirs())):.4f} m"
    )
    one, other = in_turn({"Keelbook": ours, "navaltoolbox": theirs})
    print("{:.3f} of the time, {:.3f} of the CPU; the target is 0.25\n".format(*(one / other)))


def cross_curves(path: Path, hull: Hull) -> None:
    draughts = np.linspace(0.2, 0.8, 40) * hull.depth
    loadings = [(1000 * RHO * f.volume, f.lcb) for f in (upright(hull, d) for d in draughts)]
    given = [
        f"hull={{file='{path}', unit='m'}}",
        f"d_min={draughts[0]} m",
        f"d_max={draughts[-1]} m",
    ]
    print("Cross curves of 40 draughts by 19 heels, as whole processes")
    ours, theirs = compared(
        {
            "keelbook calc stability.hull_tables": [
                *(*KEELBOOK, "calc", "stability.hull_tables", *given),
                *("n_d=40", "--want", "kn", "--json"),
            ],
            "navaltoolbox": [sys.executable, "-c", RIVAL_TABLES.format(loadings=loadings), path],
        },
        repeats=1,
    ).values()
    print(f"{ours.over(theirs)}; the target is 0.2")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        file = Path(sys.argv[1] if sys.argv[1:] else f"{folder}/hull.stl").resolve()
        if not sys.argv[1:]:
            made_hull(file)
        read = hull_named(read_solid({"file": file, "unit": "m"}, Folder(Path()), "hull"))
        print(f"{file.name}: {len(read.solid.faces)} triangles\n")
        levers(file, read)
        cross_curves(file, read)
