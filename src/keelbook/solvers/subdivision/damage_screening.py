"""The floodings of a damage case as rows of a table, and those of them that may give the least s.

The factor s itself is a formula of the rule files. All that is assumed here is that it does not
grow with the heel, nor fall with the lever and the range.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

from keelbook.ship.damage import Damaged, sides
from keelbook.ship.subdivision.stages import Variant
from keelbook.solvers.general.listing import Row
from keelbook.solvers.subdivision.damage_layout import Study
from keelbook.solvers.subdivision.damage_spaces import written

_SOMETIMES_SURVIVED = ("opening", "evacuation_route")
"""The losses that the rule files may excuse at an intermediate stage, the graver first."""


def flooding_rows(study: Study, name: str, number: int, variant: Variant) -> list[Row]:
    """A row for each side that may give the least s."""
    found = sides(study.layout.hull, variant.flooding)
    first, *others = (_row(study, name, number, variant, each) for each in found)
    if not others:
        return [first]
    (other,) = others
    if first["loss"] != other["loss"]:
        return [first, other]
    if math.isnan(first["range"]) or _no_better(first, other):
        return [first]
    return [other] if _no_better(other, first) else [first, other]


def _row(study: Study, name: str, number: int, variant: Variant, found: Damaged) -> Row:
    afloat = found.outcome == "afloat"
    row = {
        "name": name,
        "draught": study.breaches[name][0],
        "variant": number,
        "flooded": written(variant.flooded),
        "stage": "final" if variant.final else "intermediate",
        "fill": variant.flooding.stage,
        "roro": "yes" if variant.flooded & study.roro else "no",
        "loss": _loss(variant, found),
        "towards": ("starboard" if found.side > 0 else "port") if afloat else "",
        "d_m": found.d_m,
        "trim": found.trim,
        "theta_e": found.theta_e,
        "GM": found.gm,
        "GZ_max": found.gz_max if afloat else math.nan,
        "theta_max": found.theta_max,
        "range": found.range if afloat else math.nan,
        "V_w": found.water,
    }
    for key, closed in (("open", False), ("closed", True)):
        points = zip(variant.flooding.openings, found.immersion, strict=True)
        angles = [angle if point.weathertight == closed else math.nan for point, angle in points]
        row[f"theta_{key}"], row[key] = _least(variant, angles)
    row["clearance"], row["nearest"] = _least(variant, found.heights)
    row |= dict(zip(("x_w", "y_w", "z_w"), found.water_centre, strict=True))
    # What the iteration leaves of a zero must not decide which flooding governs.
    return {k: 0.0 if isinstance(v, float) and abs(v) < 1e-7 else v for k, v in row.items()}


def _least(variant: Variant, values: Iterable[float]) -> tuple[float, float]:
    """The least of a value for each opening that counts, and that opening's number."""
    pairs = zip(values, variant.openings, strict=True)
    known = [(round(value, 6), row + 1.0) for value, row in pairs if not math.isnan(value)]
    return min(known, default=(math.nan, math.nan))


def _loss(variant: Variant, found: Damaged) -> str:
    """Of several things under water, the one that counts in the most stages."""
    if found.outcome != "afloat":
        return "capsizes" if found.outcome == "capsizes" else "sinks"
    under = [
        "opening" if point.name in ("unprotected", "weathertight") else point.name
        for point, height in zip(variant.flooding.openings, found.heights, strict=True)
        if height <= 0
    ]
    mildness = {kind: rank for rank, kind in enumerate(_SOMETIMES_SURVIVED, 1)}
    return min(under, key=lambda kind: mildness.get(kind, 0), default="none")


def _no_better(a: Row, b: Row) -> bool:
    """Whether s of ``a`` cannot exceed s of ``b``. The rule asks most of a final stage."""
    return bool(
        b["loss"] in ("none", a["loss"])
        and (b["stage"] != "final" or (a["stage"] == "final" and a["roro"] in ("yes", b["roro"])))
        and abs(a["theta_e"]) >= abs(b["theta_e"])
        and a["GZ_max"] <= b["GZ_max"]
        and a["range"] <= b["range"]
    )


def screened(rows: Iterable[Row]) -> list[Row]:
    """Those that may give the least s. After a certain loss there is no need to go on."""
    kept: list[Row] = []
    for row in rows:
        if row["loss"] != "none" and row["stage"] == "final":
            return [row]
        if row["loss"] not in ("none", *_SOMETIMES_SURVIVED):
            return [*[each for each in kept if each["stage"] == "final"][:1], row]
        if not any(_no_better(other, row) for other in kept):
            kept = [*(other for other in kept if not _no_better(row, other)), row]
    return kept


def phase(row: Row) -> str:
    if row["stage"] == "final":
        return "final"
    return "unequalised" if row["fill"] == 1 else "filling"


def screened_by_phase(rows: list[Row]) -> list[Row]:
    """Appendix 1, 2.3.2 asks for the intermediate states even where the final one is worse."""
    kept = [
        row
        for own in dict.fromkeys(map(phase, rows))
        for row in screened(each for each in rows if phase(each) == own)
    ]
    return sorted(kept, key=lambda row: row["variant"])
