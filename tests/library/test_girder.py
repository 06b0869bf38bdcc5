import csv

import pytest

import keelbook
from support import TANKER, refusal

SHIP = {"L": "108.5 m", "B": "16 m", "d": "5.8 m", "D": "7.8 m", "R_eH": "315 MPa"}
MEMBERS = TANKER.parent / "members.csv"


def girder(**changes):
    return keelbook.calc(
        "hull.girder", SHIP | {"ship_type": "tanker", "members": MEMBERS} | changes
    )


def test_the_guides_rows_by_its_stated_method():
    result = keelbook.check(TANKER)
    assert result.value("Delta") == pytest.approx(8256.4, abs=0.05)
    assert result.value("M") == pytest.approx(251_086, abs=0.5)
    assert result.value("sum_A") == pytest.approx(5048.3, abs=0.05)
    assert result.value("sum_B") == pytest.approx(19_762.6, abs=0.05)
    assert result.value("e") == pytest.approx(3.915, abs=5e-4)
    assert result.value("I") == pytest.approx(10.509, abs=5e-4)
    assert result.table("members")[0]["sigma"] == pytest.approx(92.7, abs=0.05)
    assert result.value("sigma_allow") == pytest.approx(141.75)
    assert result.verdict == "pass"


def test_inertia_equals_the_sum_about_the_neutral_axis_itself():
    parts = []
    for row in csv.DictReader(MEMBERS.read_text().splitlines()):
        t, b, f, r, z = (float(row[key] or 0) for key in list(row)[3:])
        area = float(row["count"]) * (f * 1e-4 or t * 1e-3 * b)
        own = {"vertical": b**2 / 12, "bilge": 0.096 * r**2}.get(row["shape"], 0)
        parts.append((area, z, own))
    axis = sum(a * z for a, z, _ in parts) / sum(a for a, _, _ in parts)
    inertia = 2 * sum(a * ((z - axis) ** 2 + own) for a, z, own in parts)
    moment = 108.5 * 16 * 5.8 * 0.8 * 1.025 * 9.81 * 108.5 / 35 / 1000
    result = girder()
    assert result.value("I") == pytest.approx(inertia, rel=1e-12)
    assert result.value("sigma_max") == pytest.approx(moment * (axis - 0.007) / inertia, rel=1e-12)


def test_weak_steel_fails_in_the_members_far_from_the_axis():
    # 0.45 · 200 = 90 MPa, which |z − 3.915| · 23.89 MPa/m exceeds beyond 3.77 m.
    check = girder(R_eH="200 MPa").record.sections[0].checks[0]
    failing = [row for row, cell in enumerate(check.rows, 1) if cell["verdict"] == "fail"]
    assert failing == [1, 2, 6, 7, 13, 14]


def test_stress_at_the_baseline_alone_fails():
    # The bottom shell has 93.36 MPa and the baseline 93.53; 0.45 · 207.6 is 93.42.
    result = girder(R_eH="207.6 MPa")
    verdicts = {check.name: check.verdict for check in result.record.sections[0].checks}
    assert (verdicts["stress"], verdicts["edges"]) == ("pass", "fail")


def test_a_coaming_is_judged_at_its_top():
    members = [
        {"name": name, "shape": shape, "t": "10 mm", "b": f"{b} m", "z": f"{z} m"}
        for name, shape, b, z in (
            ("Deck", "horizontal", 5, 6),
            ("Side", "vertical", 6, 3),
            ("Bottom", "horizontal", 5, 0),
            ("Coaming", "vertical", 2, 7),
        )
    ]
    axis = (30 + 18 + 14) / 18
    inertia = 0.02 * (180 + 54 + 98 + 18 + 8 / 12 - 18 * axis**2)
    given = {"ship_type": "tanker", "D": "6 m", "R_eH": "235 MPa", "M": "70 MN*m"}
    result = keelbook.calc("hull.girder", given, members=members, want=["stress", "edges"])
    assert result.value("sigma_edge") == pytest.approx(70 * (8 - axis) / inertia)
    assert result.value("sigma_edge") > 0.45 * 235 > 70 * (7 - axis) / inertia
    assert result.verdict == "fail"


def test_a_yield_stress_above_the_grade_earns_nothing():
    assert girder(grade="A", R_eH="355 MPa").value("sigma_allow") == pytest.approx(0.45 * 235)


@pytest.mark.parametrize("ship_type", ["dry_cargo", "bulk_carrier"])
def test_the_doubtful_factor_is_declared_and_can_be_replaced(ship_type):
    result = girder(ship_type=ship_type)
    assert result.value("sigma_allow") == pytest.approx(141.75)
    assert "unconfirmed readings" in result.text(steps=False)
    chosen = girder(ship_type=ship_type, k_sigma=0.6)
    assert chosen.value("sigma_allow") == pytest.approx(189)
    assert "unconfirmed readings" not in chosen.text(steps=False)


def test_a_fishing_ship_must_give_its_k():
    assert "give K" in refusal(girder, ship_type="fishing")
    expected = 108.5 * 16 * 5.8 * 0.6 * 1.025 * 9.81 * 108.5 / 30
    assert girder(ship_type="fishing", K=30).value("M") == pytest.approx(expected)


def test_a_member_without_what_its_shape_needs_is_named(write):
    members = write("m.csv", MEMBERS.read_text().replace("2.433,,1.55", "2.433,,"))
    assert "m.csv, row 6, column r: the cell is empty" in refusal(girder, members=members)
