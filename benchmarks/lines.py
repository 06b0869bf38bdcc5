"""Generate the offsets of the ready-made books' ships.

    python benchmarks/lines.py cargo > reports/cargo-ship/offsets.csv

Each waterline has a parallel middle and two ends of the form 1 − u^n, which finish on the profile
of the stem and of the stern. The ends grow fuller with height, which gives flare and a transom.
"""

from __future__ import annotations

import sys
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import PchipInterpolator

Knots = dict[float, float]
"""A fair curve over the height, through these points."""
_CAMBER = ((0.75, 0.5), (1.0, 0.0))
"""Points of a parabola: the share of the rise, and of the half-breadth."""


@dataclass(frozen=True)
class End:
    shoulder: Knots
    """x at which the waterline leaves the parallel middle."""
    tip: Knots
    """x at which it would reach the centreline; abaft the last station, that makes a transom."""
    fullness: Knots


@dataclass(frozen=True)
class Form:
    breadth: float
    bilge_radius: float
    stations: tuple[float, ...]
    waterlines: tuple[float, ...]
    deck: Knots
    """The height of the deck edge over x."""
    run: End
    entrance: End
    camber: float = 0.0
    """The rise of the deck at the centreline, over its breadth."""


def fair(knots: Knots, at):
    return PchipInterpolator(list(knots), list(knots.values()))(np.clip(at, min(knots), max(knots)))


def half_breadth(form: Form, x: float, z):
    r = form.bilge_radius
    y = form.breadth / 2 - r + np.sqrt(r**2 - np.clip(r - z, 0, r) ** 2)
    for end in (form.run, form.entrance):
        shoulder = fair(end.shoulder, z)
        u = np.clip((x - shoulder) / (fair(end.tip, z) - shoulder), 0, 1)
        y = y * (1 - u ** fair(end.fullness, z))
    return y


def offsets(form: Form) -> list[tuple[float, float, float]]:
    rows = []
    for x in form.stations:
        deck = round(float(fair(form.deck, x)), 2)
        fine = np.arange(0, deck, 0.01)
        keel = round(float(fine[max(np.argmax(half_breadth(form, x, fine) > 0) - 1, 0)]), 2)
        z = np.array([keel, *(z for z in form.waterlines if keel + 0.05 < z < deck - 0.2), deck])
        y = half_breadth(form, x, z).round(3)
        needed = np.r_[True, (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:]), True]
        rows += [(x, *point) for point in zip(z[needed].tolist(), y[needed].tolist(), strict=True)]
        if (rise := 2 * form.camber * y[-1]) > 0.02:
            rows += [(x, round(deck + k * rise, 3), round(s * y[-1], 3)) for k, s in _CAMBER]
    return rows


CARGO = Form(
    breadth=20,
    bilge_radius=1.8,
    stations=(-4, -2, *range(0, 37, 3), *range(42, 79, 6), *range(81, 121, 3), 121.5, 123),
    waterlines=(0.1, 0.3, 0.6, 1, 1.4, 1.8, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5),
    deck={-4: 11.2, 20: 10.6, 36: 10.5, 78: 10.5, 100: 11.0, 123: 12.4},
    run=End(
        shoulder={0: 50, 4: 42, 7.5: 33, 11: 24},
        tip={0: 6, 2: 4.5, 4.5: 4, 5.5: 2.2, 6.5: -1.5, 7.5: -5, 9: -9, 11: -12},
        fullness={0: 1.35, 2: 1.55, 4.5: 2.0, 7.5: 2.7, 11: 3.2},
    ),
    entrance=End(
        shoulder={0: 72, 4: 79, 7.5: 81, 12.5: 86},
        tip={0: 114, 1: 117.5, 3: 119, 7.5: 120, 10: 121.4, 12.5: 123.6},
        fullness={0: 1.8, 3: 2.2, 7.5: 2.4, 12.5: 3.0},
    ),
    camber=1 / 50,
)
FERRY = Form(
    breadth=19,
    bilge_radius=2.4,
    stations=(-3, *np.arange(0, 103, 2.5).tolist(), 104),
    waterlines=(0.1, 0.3, 0.6, 1, 1.5, 2, 2.4, 3, 3.6, 4.2, 4.8, 5.5, 6.2, 7, 8.5, 10.2),
    deck={-3: 12.2, 104: 12.2},
    run=End(
        shoulder={0: 47.5, 3: 40, 4.8: 30, 7: 18},
        tip={0: 14, 1.5: 9, 3: 4, 4: -2, 4.8: -8, 7: -16},
        fullness={0: 1.2, 3: 1.8, 4.8: 3.0, 7: 5.0},
    ),
    entrance=End(
        shoulder={0: 50, 4.8: 55, 7: 60, 12.2: 72},
        tip={0: 94, 1: 97.5, 3: 99, 4.8: 100, 7: 101.3, 12.2: 104.6},
        fullness={0: 1.2, 3: 1.55, 4.8: 1.8, 7: 2.2, 12.2: 3.0},
    ),
)
FORMS = {"cargo": CARGO, "ferry": FERRY}

if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in FORMS:
        sys.exit(f"usage: lines.py {'|'.join(FORMS)}")
    print("x [m],z [m],y [m]")
    for row in offsets(FORMS[sys.argv[1]]):
        print(",".join(f"{value:g}" for value in row))
