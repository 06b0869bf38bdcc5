"""Surveys that must not get an all-clear, and changes for the worse that must not earn a pass.

True exceptions, which are not varied here:

- A stronger steel is allowed a smaller dent or bulge (tables 2.5.1-1 and 2.5.3).
- Shell thicker than 20 mm is held to an agreed limit, which may be below that of a thinner plate.
- A lower reading can narrow the spread, so that three readings are enough in place of seven.
- A thinner member near the neutral axis, or on its far side, can raise one section modulus.
"""

from random import Random

import pytest

import keelbook
from keelbook.base.resources import REPORTS
from results import verdicts

DENT = {"name": "Side", "place": "other", "state": "intact", "smooth": "yes", "R_eH": "235 MPa"}
DENT |= {"h": "200 mm", "f": "60 mm", "l": "2400 mm", "f_300": "2 mm", "d": "5 mm"}
BULGE = {"name": "B", "kind": "bulge", "place": "shell", "framing": "transverse", "s": "12 mm"}
BULGE |= {"R_eH": "235 MPa", "a": "600 mm", "b": "600 mm", "f": "30 mm"}
PLATE = {"name": "Deck", "group": "strength_plating", "region": "midship", "s_0": "10 mm"}
PLATE |= {"s_min": "6 mm", "s_b": "10 mm", "U_0": "0.1 mm/year"}
SHIP = {"L": "120 m", "age": "20 year", "tau": "10 year"}


def without(row, *names):
    return {name: cell for name, cell in row.items() if name not in names}


def gauged(**members):
    return [{"member": name, "s": f"{s} mm"} for name, each in members.items() for s in each]


def unchecked(result):
    return {each.name: each.where for each in result.record.unchecked}


def test_a_bulge_off_the_table_is_not_checked_and_the_others_are_judged():
    wide = BULGE | {"name": "Wide", "b": "610 mm"}
    for depth, verdict in (("30 mm", "pass"), ("60 mm", "fail")):
        panels = [wide, BULGE | {"f": depth}]
        result = keelbook.calc("survey.plating", L="120 m", T_next="4 year", panels=panels)
        assert result.verdict == verdict
        assert unchecked(result)["panels_left"] == (("Wide",),)


@pytest.mark.parametrize(
    "dent", [without(DENT, "d"), without(DENT, "f_300"), DENT | {"l": "600 mm"}]
)
def test_a_dent_that_cannot_be_judged_is_not_checked(dent):
    result = keelbook.calc("survey.dents", dents=[DENT | {"name": "Sound"}, dent])
    assert unchecked(result)["dents_left"] == (("Side",),)


def test_a_dent_off_the_table_still_fails_on_what_is_measured():
    dent = DENT | {"l": "600 mm", "d": "80 mm"}
    assert keelbook.calc("survey.dents", dents=[dent]).verdict == "fail"


def test_each_part_lists_the_others_and_the_whole_lists_none():
    parts = {"wear", "hull_strength", "beam_strength", "denting", "plate_set", "joint_wear"}
    assert unchecked(keelbook.calc("survey.dents", dents=[DENT])).keys() == parts - {"denting"}
    whole = keelbook.check(REPORTS / "condition-survey")
    assert unchecked(whole) == {}
    assert "Members that need renewal: 6" in whole.text("en")


def test_the_limits_do_not_cover_more_than_four_years():
    assert "longer_service" in unchecked(
        keelbook.calc("survey.dents", dents=[DENT], T_next="6 year")
    )


def test_a_weld_has_its_two_year_limit_only_for_two_years():
    weld = {"name": "Butt", "kind": "butt", "two_years": "yes", "s": "10 mm", "s_w": "9.6 mm"}
    for time, verdict in (("2 year", "pass"), ("4 year", "fail")):
        assert keelbook.calc("survey.joints", welds=[weld], T_next=time).verdict == verdict


@pytest.mark.parametrize("readings", [[6.5] * 6 + [65], [6.2] * 4 + [9.5] * 3])
def test_a_mean_that_may_be_too_high_is_not_passed(readings):
    result = keelbook.calc(
        "survey.thickness", SHIP, members=[PLATE], readings=gauged(Deck=readings)
    )
    assert verdicts(result)["general_wear"] == "none"
    assert unchecked(result)["general_wear"] == (("Deck",),)


@pytest.mark.parametrize(("group", "least"), [("longitudinal", 6.4), ("other_plating", 5.9)])
def test_a_doubtful_factor_of_local_wear_has_its_stricter_value(group, least):
    member = PLATE | {"group": group, "region": "ends"}
    readings = gauged(Deck=[least] + [8] * 6)
    result = keelbook.calc("survey.thickness", SHIP, members=[member], readings=readings)
    assert verdicts(result)["local_wear"] == "fail"


def test_a_primary_member_needs_its_web_area():
    members = [PLATE, PLATE | {"name": "Web", "group": "web_frame"}]
    beam = {"name": "Web", "plating": "Deck", "load": "bending", "h": "40 cm", "b_p": "60 cm"}
    given = SHIP | {"members": members, "readings": gauged(Deck=[9] * 3, Web=[9] * 3)}
    for area, name in (({}, "web_not_given"), ({"S_0": "50 cm^2"}, "web_area")):
        result = keelbook.calc("survey.framing", given, beams=[beam | {"W_0": "100 cm^3"} | area])
        assert name in unchecked(result)


def test_a_long_ship_is_not_excused_her_section_moduli():
    given = SHIP | {"members": [PLATE], "readings": gauged(Deck=[9] * 3), "regulated": "neither"}
    assert "unregulated" in unchecked(keelbook.calc("survey.hull_section", given))


def pairs(random, count, fixed, sizes):
    """Rows drawn at random, each followed by itself with one measurement a third larger."""
    for i in range(count):
        words = {name: random.choice(options) for name, options in fixed.items()}
        numbers = {name: random.uniform(*ends) for name, ends in sizes.items()}
        worse = random.choice(list(sizes))
        for j, each in enumerate((numbers, numbers | {worse: numbers[worse] * 4 / 3})):
            yield words | {name: f"{x} mm" for name, x in each.items()} | {"name": f"{i}.{j}"}


DENTS = {"place": ["strength", "forward", "other"], "state": ["intact", "unseen"]}
DENTS |= {"smooth": ["yes"], "R_eH": ["235 MPa", "355 MPa"], "h": ["200 mm"], "l": ["1500 mm"]}
DENTS |= {"b": ["1200 mm"], "c": ["600 mm"], "f_b": ["5 mm"], "a": ["600 mm"]}
PANELS = {"kind": ["bulge", "corrugation"], "place": ["sheer_strake", "deck", "shell", "other"]}
PANELS |= {"framing": ["transverse", "longitudinal"], "s": ["12 mm"], "R_eH": ["235 MPa"]}
PANELS |= {"a": ["600 mm"], "b": ["300 mm", "550 mm"]}
GROWTH = {"f_0": ["15 mm", "60 mm"], "T_0": ["4 year"]}


@pytest.mark.parametrize(
    ("method", "table", "fixed", "sizes"),
    [
        ("dents", "dents", DENTS, {"f": (5, 60), "f_300": (0, 3), "d": (0, 16)}),
        ("plating", "panels", PANELS, {"f": (5, 55)}),
    ],
)
def test_a_larger_deformation_is_never_sounder(method, table, fixed, sizes):
    rows = list(pairs(Random(35), 120, fixed | GROWTH, sizes))
    given = {table: rows, "T_next": "4 year"} | ({"L": "100 m"} if method == "plating" else {})
    found = keelbook.calc(f"survey.{method}", given).table(table)
    sound = [row["finding"] == "sound" for row in found]
    changes = set(zip(sound[::2], sound[1::2], strict=True))
    assert changes == {(True, True), (True, False), (False, False)}


def test_a_thinner_member_is_never_sounder():
    random, members, readings = Random(24), [], {}
    groups = ["strength_plating", "girder", "longitudinal", "other_plating"]
    for i in range(20):
        kind = {"group": random.choice(groups), "region": random.choice(["midship", "ends"])}
        values = [random.uniform(5.8, 8.5) for _ in range(3)]
        for j, each in enumerate((values, [values[0] - random.uniform(0, 2), *values[1:]])):
            members.append(PLATE | kind | {"name": f"M{i}_{j}"})
            readings[f"M{i}_{j}"] = each
    result = keelbook.calc("survey.thickness", SHIP, members=members, readings=gauged(**readings))
    sound = [row["finding"] == "sound" for row in result.table("members")]
    changes = set(zip(sound[::2], sound[1::2], strict=True))
    assert changes == {(True, True), (True, False), (False, False)}
