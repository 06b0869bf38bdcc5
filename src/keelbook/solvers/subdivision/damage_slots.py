"""The tables of a ship that several solvers of damage take, as groups of slots."""

from __future__ import annotations

from keelbook.solvers import slots
from keelbook.solvers.buoyancy.space_rows import PARTS

SPACES = {"space": slots.WORDS} | PARTS
ZONES = {"aft": slots.LENGTHS, "forward": slots.LENGTHS}
GROUP = {"j": slots.NUMBERS, "n": slots.NUMBERS}
"""A run of zones: the number of its first, and how many it has."""
DRAUGHTS = {"condition": slots.WORDS, "d": slots.LENGTHS}
BULKHEADS = {
    "distance": slots.SOME_LENGTHS,
    "zone": slots.SOME_NUMBERS,
    "bulkhead_side": slots.SOME_WORDS,
}
OPENINGS = dict.fromkeys(("x_o", "y_o", "z_o"), slots.SOME_LENGTHS)
