"""The manual's coaster, with as many triangles, tanks and loading conditions as are asked for."""

from __future__ import annotations

import shutil
from pathlib import Path

import numpy as np

COASTER = Path(__file__).resolve().parents[1] / "docs/walk-throughs/coaster"
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def booklet_case(folder: Path, triangles: int = 0, tanks: int = 2, conditions: int = 4) -> Path:
    """Her double bottom is divided into ``tanks``, each of them slack in each condition."""
    shutil.copytree(COASTER, folder)
    _divide(folder / "hull.stl", triangles)
    ends = np.linspace(16, 80, tanks + 1).round(3)
    names = [f"Double bottom {number + 1}" for number in range(tanks)]
    spaces = zip(names, ends, ends[1:], strict=False)
    loaded = [f"Condition {number + 1}" for number in range(conditions)]
    rows = {
        "spaces": [
            "name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m],net,rho_l [t/m^3]",
            "Hold,dry_cargo,16,80,-7.5,7.5,1.1,8,,",
            *(
                f"{name},liquid,{aft},{fore},-7.5,7.5,0,1.1,0.98,1.025"
                for name, aft, fore in spaces
            ),
        ],
        "tanks": ["name,category", *(f"{name},ballast" for name in names)],
        "conditions": ["name,loading", *(f"{name},cargo" for name in loaded)],
        "fillings": ["condition,tank,P [t],fill [%]"],
    }
    for share, condition in zip(np.linspace(0, 1, conditions), loaded, strict=True):
        rows["fillings"].append(f"{condition},Hold,{3000 + 1000 * share:.1f},100")
        rows["fillings"] += (f"{condition},{name},,{70 - 40 * share:.1f}" for name in names)
    for table, lines in rows.items():
        (folder / f"{table}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder / "booklet.toml"


def _divide(half: Path, triangles: int) -> None:
    """Each triangle into like ones, until the whole hull has about so many."""
    old = np.frombuffer(half.read_bytes(), _FACET, offset=84)["corners"].astype(float)
    parts = max(round((triangles / 2 / len(old)) ** 0.5), 1)
    steps = [(i, j) for i in range(parts) for j in range(parts - i)]
    cells = [((i, j), (i + 1, j), (i, j + 1)) for i, j in steps]
    cells += [((i + 1, j), (i + 1, j + 1), (i, j + 1)) for i, j in steps if i + j < parts - 1]
    weights = np.array([[(parts - i - j, i, j) for i, j in cell] for cell in cells])
    new = np.zeros(len(old) * len(cells), _FACET)
    new["corners"] = (weights @ old[:, None] / parts).reshape(-1, 3, 3)
    half.write_bytes(bytes(80) + len(new).to_bytes(4, "little") + new.tobytes())
