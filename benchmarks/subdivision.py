"""Time the attained index of a ship of 15 zones, at three draughts, with levers from her lines.

    python benchmarks/subdivision.py

The hull is that of reports/cargo-ship. Eleven zones have a double bottom, six of them double
sides too, and every group of zones that a damage can open is calculated.
"""

from __future__ import annotations

import itertools
import time

import keelbook
from keelbook.base.resources import REPORTS

LIMITS = (-4, 6, 13, 20, 27, 36, 45, 54, 63, 72, 81, 90, 99, 108, 114, 123)
TARGET = 30
"""Seconds, on two idle cores."""


def tables() -> dict[str, str]:
    zones = ["name,x_1 [m],x_2 [m],H [m]"]
    boxes = ["name,kind,x_1 [m],x_2 [m],y_1 [m],y_2 [m],z_1 [m],z_2 [m]"]
    for number, (aft, forward) in enumerate(itertools.pairwise(LIMITS), 1):
        zones.append(f"Zone {number},{aft},{forward},12.4")
        if aft < 6 or forward > 99:
            parts = [("Space", "void", -10, 10, 0, 13)]
        else:
            side = 8.4 if 27 <= aft < 81 else 10
            parts = [("Bottom", "liquid", -10, 10, 0, 1.3)]
            parts += [("Hold", "dry_cargo", -side, side, 1.3, 13)]
            if side < 10:
                parts += [("Port", "liquid", -10, -side, 1.3, 13)]
                parts += [("Starboard", "liquid", side, 10, 1.3, 13)]
        for name, kind, *edges in parts:
            boxes.append(",".join(map(str, (f"{name} {number}", kind, aft, forward, *edges))))
    return {"zones": "\n".join(zones), "compartments": "\n".join(boxes)}


if __name__ == "__main__":
    wall, cpu = time.perf_counter(), time.process_time()
    result = keelbook.calc(
        "subdivision.from_lines",
        ship_type="cargo",
        L_s="127 m",
        B="20 m",
        d_s="7.5 m",
        d_l="4.2 m",
        GM_s="0.8 m",
        GM_p="0.9 m",
        GM_l="2 m",
        offsets=REPORTS / "cargo-ship" / "offsets.csv",
        **tables(),
    )
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    cases = len(result.record.sections[0].tables["cases"].rows)
    print(f"{len(LIMITS) - 1} zones, {cases} damage cases: A = {result.value('A'):.4f}")
    print(f"{wall:.1f} s, {cpu:.1f} s of CPU; the target is {TARGET} s")
