"""The factors p, r and v over whole zonings, and the index from a table of levers."""

import itertools
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

import keelbook
from support import assert_all_steps_recompute, refusal


def zones(*limits):
    rows = [f"Zone,{aft!r},{forward!r},25" for aft, forward in itertools.pairwise(limits)]
    return "\n".join(["name,x_1 [m],x_2 [m],H [m]", *rows])


def ship(*limits, **more):
    length = f"{limits[-1] - limits[0]!r} m"
    return {"L_s": length, "B": "20 m", "d_s": "7 m", "d_l": "4 m", "zones": zones(*limits)} | more


def listed(*limits, **more):
    return keelbook.calc("subdivision.damage_cases", **ship(*limits, **more))


def column(result, table, name):
    return {row["name"]: row[name] for row in result.table(table)}


@settings(max_examples=8, deadline=None, derandomize=True)
@given(
    lengths=st.lists(st.floats(0.5, 90), min_size=1, max_size=7),
    bulkheads=st.lists(
        st.tuples(st.integers(0, 6), st.sampled_from(["both", "port"]), st.floats(0.1, 11)),
        min_size=1,
        max_size=3,
    ),
    decks=st.lists(st.floats(0.5, 24), min_size=1, max_size=3),
)
def test_the_probabilities_of_any_zoning_sum_to_one(lengths, bulkheads, decks):
    walls = "".join(f"\n{zone % len(lengths) + 1},{side},{b}" for zone, side, b in bulkheads)
    found = listed(
        *itertools.accumulate(lengths, initial=0.0),
        sides="both",
        bulkheads="zone,side,b [m]" + walls,
        decks="\n".join(["H [m]", *map(str, decks)]),
    )
    cases = found.table("cases")
    assert min(row["w"] for row in cases) >= -1e-14
    for draught in "spl":
        total = sum(row["w"] for row in cases if row["draught"] == draught)
        assert total == pytest.approx(1, abs=1e-10)
    assert {round(row["r"], 10) for row in found.table("spans") if row["b"] == 10} == {1}


def test_groups_against_the_geometry_of_a_damage():
    """A damage of length y opens just the zones in which its two ends fall."""
    limits = [0, 40, 48, 53, 65, 110, 150]
    found = column(listed(*limits), "damages", "p_i")
    x = np.array(limits) / 150

    def density(y):
        return np.interp(y, [0, 5 / 33, 10 / 33], [11, 1.1, 0])

    # One end of a damage is spread evenly over the length, and it runs forward or aft from there
    # with equal chances. An end zone takes all that overhangs.
    edges = [-np.inf, *x[1:-1], np.inf]
    for first, last in itertools.combinations_with_replacement(range(6), 2):

        def share(y, first=first, last=last):
            total = 0
            for aft, forward in ((0, y), (-y, 0)):
                low = max(0, edges[first] - aft, edges[last] - forward)
                high = min(1, edges[first + 1] - aft, edges[last + 1] - forward)
                total += max(high - low, 0) / 2
            return total * density(y)

        expected = quad(share, 0, 10 / 33, limit=200, epsabs=1e-10)[0]
        name = f"S{first + 1}" + (f"-{last + 1}" if last > first else "") + ".1"
        assert found.get(name, 0) == pytest.approx(expected, abs=1e-7), name


def probability(L_s, x_2, b="3 m"):
    found = keelbook.calc(
        "subdivision.zone_probability", L_s=L_s, B="20 m", x_1="10 m", x_2=x_2, b=b
    )
    return found.value("p"), found.value("r")


@pytest.mark.parametrize(
    ("below", "above"),
    [
        (("260 m", "50 m"), ("260.000001 m", "50 m")),
        (("132 m", "29.999999 m"), ("132 m", "30.000001 m")),
        (("132 m", "49.999999 m"), ("132 m", "50.000001 m")),
        (("132 m", "30 m", "10 m"), ("132 m", "30 m", "14 m")),
    ],
)
def test_the_branches_meet(below, above):
    assert probability(*below) == pytest.approx(probability(*above), abs=1e-7)


def test_a_deck_divides_a_case_only_when_it_is_above_the_waterline():
    found = listed(0, 100, decks="H [m]\n5.56")
    assert column(found, "cases", "v") == pytest.approx(
        {"S1.1.1/s": 1, "S1.1.1/p": 1, "S1.1.1/l": 0.16, "S1.1.2/l": 0.84}
    )
    assert list(column(found, "cases", "lesser").values()) == [1, 1, 0, 0]


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"zones": zones(0, 50) + "\nFore,51,100,9"}, "without gaps or overlaps"),
        ({"L_s": "101 m"}, "from one terminal to the other"),
        ({"zones": zones(*np.linspace(0, 100, 52).tolist())}, "at most 50"),
        ({"bulkheads": "zone,b [m]\n3,2"}, "the zones are 1 to 2"),
        ({"bulkheads": "zone,side,b [m]\n1,port,2"}, 'give sides = "both"'),
        ({"decks": "zone,H [m]\n1,30"}, "above the zone's uppermost boundary"),
        ({"d_s": "26 m"}, "is not above the draught"),
    ],
)
def test_a_faulty_zoning_is_refused(inputs, message):
    assert message in refusal(listed, 0, 50, 100, **inputs)


HEADER = "case,extent,stage,theta_e [deg],GZ_max [m],range [deg]"


def attained(rows, **more):
    inputs = {"ship_type": "cargo", "GM_s": "1 m", "GM_p": "1 m", "GM_l": "1 m"} | more
    levers = "\n".join([HEADER, *rows])
    return keelbook.calc("subdivision.attained_index", **ship(0, 100, levers=levers, **inputs))


def test_a_missing_case_counts_as_zero_and_is_listed():
    found = attained(["S1.1.1/s,,,0,0.2,20", "S1.1.1/p,,intermediate,0,0.2,20"])
    assert [found.value(f"A_{draught}") for draught in "spl"] == [1, 0, 0]
    assert found.verdict == "fail"
    text = found.text()
    assert "count as zero" in found.text(steps=False)
    table = text[text.index("because their levers are not given") :].partition("where")[0]
    assert "S1.1.1/p" in table and "S1.1.1/l" in table and "S1.1.1/s" not in table
    assert_all_steps_recompute(found.record)


def test_one_case_is_followed_from_the_levers_to_its_contribution():
    # At the partial draught the least positive s belongs to a case that is lost.
    rows = ["S1.1.1/s,,,0,0.06,8", "S1.1.1/p,,,0,0.01,1", "S1.1.1/p,,intermediate,31,0.2,20"]
    rows += ["S1.1.1/l,,,0,0.2,20"]
    for more, case in (({}, "S1.1.1/s"), ({"worked_case": "S1.1.1/l"}, "S1.1.1/l")):
        found = attained(rows, **more)
        working = found.text().partition(": probability of the damage")[2].partition("Other rows")
        assert set(re.findall("For ([^:;]+)", working[0])) <= {f"“{case}”", "“S1.1”"}
        assert f"For “{case}”" in working[0].partition("Contribution to the partial index")[2]
    assert [row["dA"] for row in found.table("outcomes")] == pytest.approx([0.5**0.5, 0, 1])
    assert '"S1.1.1/l"' in refusal(attained, rows[3:], worked_case="S1.1.1/I")


def test_the_worst_extent_and_stage_govern_and_the_sides_are_averaged():
    rows = ["S1.1.1/s,0,,0,0.2,20", "S1.1.1/s,1,,0,0.0075,16"]
    rows += ["P1.1.1/s,0,,0,0.2,20", "P1.1.1/s,1,,0,0.2,20", "P1.1.1/s,1,intermediate,0,0.02048,7"]
    found = attained(rows, sides="both", decks="H [m]\n1")
    assert found.value("A_s") == pytest.approx((0.5 + 0.8) / 2)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("S1.1.1/x,,,0,0.2,20", "not a damage case"),
        ("P1.1.1/s,,,0,0.2,20", "not a damage case"),
        ("S1.1.1/s,1,,0,0.2,20", "lesser extent 1"),
        ("S1.1.1/s,,,0,,20", "GZ_max"),
    ],
)
def test_a_faulty_row_of_levers_is_refused(row, message):
    assert message in refusal(attained, [row])


def test_a_passenger_ship_needs_her_heeling_moments():
    assert "windage" in refusal(attained, ["S1.1.1/s,,,0,0.2,20"], ship_type="passenger", N=100)


def test_a_passenger_ship_must_say_which_floodings_reach_a_roro_space():
    def least(column, cell):
        return keelbook.calc(
            "subdivision.flooding_survival",
            ship_type="passenger",
            B="20 m",
            N_p=100,
            M_craft="100 t*m",
            d_s="5 m",
            d_l="4 m",
            windage="draught,Delta [t],A [m^2],z [m]\ns,5400,1000,10.5",
            levers=f"case,draught,theta_e [deg],GZ_max [m],range [deg]{column}\na,s,0,0.2,16{cell}",
        ).value("s_least")

    assert '"roro"' in refusal(least, "", "")
    assert least(",roro", ",yes") == pytest.approx((16 / 20) ** 0.25)
