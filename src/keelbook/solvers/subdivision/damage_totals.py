"""Floodings gathered into damage cases, and damage cases into groups of zones."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping

from keelbook.base.errors import KeelbookError, Problems, hint, nearest
from keelbook.base.language import Text
from keelbook.solvers import slots
from keelbook.solvers.contract import Values
from keelbook.solvers.general.listing import Row, listing, rows_of

_MOST_REPORTED = 20


def _require_known(given: Values) -> None:
    """A row that matched no case would be dropped without a word, and it may be the worst."""
    known = {name: rest for name, *rest in rows_of(given, "name", "lesser", "draught")}
    problems = Problems()
    draughts = given.get("at_draught", [""] * len(given["of_case"]))
    for row, (case, extent) in enumerate(rows_of(given, "of_case", "extent")):
        place = f"row {row + 1} of the table levers"
        if case not in known:
            near = nearest(case, known)
            problems.add(
                f'{place} is for "{case}", which is not a damage case of these zones; '
                + (f'did you mean "{near}"? ' if near else "")
                + "subdivision.damage_cases lists them"
            )
        elif extent > known[case][0]:
            problems.add(
                f"{place} is for lesser extent {extent:g} of {case}, "
                f"which has {known[case][0]:g}; list the deck in the table decks"
            )
        elif draughts[row] not in ("", known[case][1]):
            problems.add(f"{place} has the draught {draughts[row]}, but is for {case}")
        if len(problems.found) == _MOST_REPORTED:
            break
    problems.raise_any()


def _least(given: Values) -> list[Row]:
    _require_known(given)
    factors, finals = defaultdict(list), defaultdict(set)
    for case, extent, stage, s in rows_of(given, "of_case", "extent", "stage", "s"):
        factors[case].append(s)
        if stage == "final":
            finals[case].add(extent)
    screened = given.get("screened") == "yes"
    return [
        {
            "least": min(factors[name], default=math.nan),
            "absent": 0 if screened and finals[name] else lesser + 1 - len(finals[name]),
        }
        for name, lesser in rows_of(given, "name", "lesser")
    ]


least = listing(
    Text(
        "The least factor among all the extents and stages of a damage case. "
        "A case counts only if the final stage of each of its extents has been calculated.",
        "Наименьший фактор по всем размерам повреждения и стадиям затопления данного случая. "
        "Случай учитывается, только если для каждого размера рассчитана конечная стадия.",
    ),
    ("least == min(s)",),
    dict.fromkeys(("name", "draught", "of_case", "stage"), slots.WORDS)
    | dict.fromkeys(("lesser", "extent", "s"), slots.NUMBERS)
    | {"at_draught": slots.SOME_WORDS, "screened": slots.SOME_WORD},
    {"least": slots.SOME_NUMBERS, "absent": slots.NUMBERS},
    _least,
)


def _shown(worst: Mapping[str, tuple[float, bool, float, int]], given: Values) -> str:
    """A lost case shows nothing of how s is found, and is shown only where no loss is allowed."""
    chosen: str = given.get("chosen", "")
    if chosen and chosen not in worst:
        raise KeelbookError(f'there is no damage case "{chosen}" to work' + hint(chosen, worst))
    spared = given.get("each_judged") != "yes"
    return chosen or min(worst, key=lambda case: (spared and not worst[case][0], worst[case]))


def _governing(given: Values) -> list[Row]:
    worst: dict[str, tuple[float, bool, float, int]] = {}
    for row, (case, stage, s, lever) in enumerate(rows_of(given, "of_case", "stage", "s", "lever")):
        ranked = (s, stage != "final", 0.0 if math.isnan(lever) else lever, row)
        worst[case] = min(worst.get(case, ranked), ranked)
    shown = worst[_shown(worst, given)][-1] if worst else None
    return [
        {"governs": "yes" if worst[case][-1] == row else "no", "least": worst[case][0]}
        | {"shown": float(row == shown), "own": given["s"][row]}
        for row, case in enumerate(given["of_case"])
    ]


governing = listing(
    Text(
        "Of the extents and stages of a damage case, the one with the least factor s governs; "
        "among equals, the final stage with the least lever.",
        "Из всех размеров повреждения и стадий затопления данного случая определяющим является "
        "затопление с наименьшим фактором s, а при равных – конечная стадия с наименьшим плечом.",
    ),
    ("least == min(s)",),
    {"of_case": slots.WORDS, "stage": slots.WORDS, "s": slots.NUMBERS, "lever": slots.SOME_LENGTHS}
    | dict.fromkeys(("chosen", "each_judged"), slots.SOME_WORD),
    {"governs": slots.WORDS} | dict.fromkeys(("least", "own", "shown"), slots.NUMBERS),
    _governing,
)


def _by_group(given: Values) -> list[Row]:
    terms = defaultdict(list)
    for group, draught, w, dA in rows_of(given, "group", "draught", "w", "dA"):
        terms[group, f"A_{draught}"].append(dA)
        terms[group, "p"] += [w] if draught == "s" else []
    return [
        {total: math.fsum(terms[name, total]) for total in ("p", "A_s", "A_p", "A_l")}
        for name in given["name"]
    ]


by_group = listing(
    Text(
        "The sums over the damage cases of a group of zones, at each draught.",
        "Суммы по случаям повреждения группы зон при каждой осадке.",
    ),
    ("p == sum(w)", "A_s == sum(dA)"),
    dict.fromkeys(("name", "group", "draught"), slots.WORDS)
    | {"w": slots.NUMBERS, "dA": slots.NUMBERS},
    dict.fromkeys(("p", "A_s", "A_p", "A_l"), slots.NUMBERS),
    _by_group,
)
