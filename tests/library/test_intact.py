"""The criteria on awkward curves, against closed forms and a brute-force calculation."""

from math import cos, radians, sin

import numpy as np
import pytest

import keelbook
from keelbook.solvers.stability import dynamic_levers, levers
from support import assert_all_steps_recompute, refusal

KG = 6.0
SHIP = {
    "L": "98 m",
    "L_wl": "100 m",
    "B": "18 m",
    "D": "9 m",
    "d": "6 m",
    "Delta": "6500 t",
    "C_b": 0.6,
    "KG": f"{KG} m",
    "area": "unrestricted",
    "A_v": "900 m^2",
    "z_v": "7 m",
    "A_k": "0 m^2",
    "theta_deck": "18 deg",
}
L_W1 = 504 * 900 * 7 / (9810 * 6500)
EVERY_5 = range(0, 81, 5)


def ordinary(theta):
    return 0.5 * np.sin(2 * np.radians(theta))


def short(theta):
    return 0.3 * np.sin(4 * np.radians(theta))


def humped(theta):
    return 0.5 * np.sin(1.5 * np.radians(theta)) + 0.15 * np.sin(7 * np.radians(theta))


def lolling(theta):
    return np.sin(2 * np.radians(theta)) * (np.radians(theta) ** 2 - 0.05)


def intact(gz, angles=EVERY_5, theta_f=70, **changes):
    kn = [{"theta": f"{t} deg", "KN": f"{gz(t) + KG * sin(radians(t)):.9f} m"} for t in angles]
    h = gz(1e-4) / radians(1e-4)
    given = SHIP | {"kn": kn, "KM": f"{KG + h:.6f} m", "theta_f": f"{theta_f} deg"}
    return keelbook.calc("stability.intact", given | changes)


def checks(result):
    return {check.name: check for section in result.record.walk() for check in section.checks}


def failed(result):
    return {name for name, check in checks(result).items() if check.verdict == "fail"}


def weather(gz, roll, theta_f):
    """Strips of a thousandth of a degree."""
    theta = np.arange(-40, min(50, theta_f), 0.001)
    lever = gz(theta)
    steady = theta[(theta > 0) & (lever >= L_W1)][0]
    gust = theta[(theta > 0) & (lever >= 1.5 * L_W1)][0]
    spare = lever[theta >= gust] - 1.5 * L_W1
    b = spare[np.logical_and.accumulate(spare >= 0)].sum()
    return b / (1.5 * L_W1 - lever[(theta >= steady - roll) & (theta < gust)]).sum()


@pytest.mark.parametrize(
    ("gz", "angles", "theta_f"),
    [
        (ordinary, EVERY_5, 70),
        (ordinary, EVERY_5, 34),
        (ordinary, EVERY_5, 24),
        (ordinary, range(10, 61, 10), 70),
        (ordinary, (60, 50, 40, 30, 20, 15, 12, 10, 5, 2, 0), 70),
        (ordinary, range(0, 41, 10), 40),
        (short, EVERY_5, 70),
        (humped, EVERY_5, 70),
    ],
)
def test_weather_criterion(gz, angles, theta_f):
    result = intact(gz, angles, theta_f)
    expected = weather(gz, result.value("theta_r"), theta_f)
    assert result.value("K") == pytest.approx(expected, rel=1e-3)
    assert_all_steps_recompute(result.record)


@pytest.mark.parametrize(
    ("theta_f", "unmet"),
    [(40, set()), (33, {"area_30_40"}), (26, {"area_30_40", "lever", "maximum"})],
)
def test_the_curve_ends_at_the_flooding_angle(theta_f, unmet):
    result = intact(ordinary, theta_f=theta_f)
    for name, end in (("A_30", min(30, theta_f)), ("A_40", theta_f)):
        assert result.value(name) == pytest.approx(0.25 * (1 - cos(radians(2 * end))), abs=1e-6)
    assert failed(result) == unmet


def test_an_early_maximum_and_the_lever_beyond_30_degrees():
    result = intact(short)
    assert result.value("theta_m") == pytest.approx(22.5, abs=0.01)
    assert result.value("theta_v") == pytest.approx(45, abs=0.01)
    assert result.value("l_rule") == pytest.approx(short(30))
    assert failed(result) == {"maximum"}
    assert failed(intact(short, edition="textbook")) == {"maximum", "range"}


def test_the_first_of_two_humps_is_judged():
    result = intact(humped)
    theta = np.arange(0, 30, 0.01)
    assert result.value("theta_m1") == pytest.approx(theta[np.argmax(humped(theta))], abs=0.05)
    assert result.value("theta_m") > 55
    assert failed(result) == {"first_maximum"}


def test_the_first_hump_is_passed_over_for_the_reason_that_holds():
    assert "also its greatest" in checks(intact(ordinary))["first_maximum"].reason.en
    exempt = checks(intact(humped, loading="light_ship"))["first_maximum"]
    assert exempt.verdict == "none"
    assert "exempt" in exempt.reason.en


def test_no_equilibrium_fails_with_its_reason():
    result = intact(ordinary, A_v="10000 m^2")
    assert failed(result) == {"weather", "wind_heel"}
    assert "no equilibrium" in checks(result)["weather"].reason.en
    assert "no equilibrium" in result.text()


def test_a_gust_that_the_curve_never_reaches_fails():
    result = intact(ordinary, A_v="7000 m^2")
    assert "no equilibrium" in checks(result)["weather"].reason.en


def test_a_roll_beyond_the_range_of_stability_fails():
    """Past the vanishing angle the area a shrinks again, and b/a would come out above 1."""
    result = intact(lambda theta: 0.3 * np.sin(12 * np.radians(theta)), theta_r="24 deg")
    assert "capsizes to windward" in checks(result)["weather"].reason.en


@pytest.mark.parametrize("loading", ["cargo", "light_ship"])
@pytest.mark.parametrize("roll", [{}, {"theta_r": "15 deg"}])
def test_a_negative_metacentric_height_fails_with_its_reason(loading, roll):
    result = intact(lolling, loading=loading, edition="textbook", **roll)
    assert result.value("h") == pytest.approx(-0.1)
    assert "negative" in checks(result)["weather"].reason.en
    assert ("gm" in failed(result)) == (loading == "cargo")
    assert result.verdict == "fail"


def test_a_curve_that_is_nowhere_positive_fails():
    result = intact(lambda theta: -ordinary(theta))
    assert failed(result) >= {"weather", "wind_heel", "gm", "area_30", "lever", "maximum"}
    assert result.text("ru")


@pytest.mark.parametrize("last", [30, 45])
def test_a_table_that_ends_too_early_says_so(last):
    assert "ends too early" in refusal(intact, ordinary, range(0, last + 1, 5))


def test_levers_about_another_pole_are_noticed():
    notes = intact(ordinary, KM="9 m").record.sections[0].notes
    assert "slope" in {note.name for note in notes}


def test_two_levers_for_one_angle_are_refused():
    kn = [{"theta": f"{t} deg", "KN": f"{i} m"} for i, t in enumerate((0, 20, 20, 40, 60))]
    assert "two different levers" in refusal(intact, ordinary, kn=kn)


@pytest.mark.parametrize(
    ("changes", "unmet"),
    [
        ({"ship_type": "passenger", "V_0": "15 knot", "M_p": "1200 t*m"}, {"crowding"}),
        ({"ship_type": "container", "V_0": "32 knot", "KG_0": "6 m"}, {"turning"}),
        ({"loading": "grain", "mu": "1.3 m^3/t", "M_v": "2500 m^4"}, {"heel", "residual_area"}),
        ({"loading": "grain", "mu": "1.3 m^3/t", "M_v": "1000 m^4"}, set()),
        ({"ship_type": "dry_cargo", "KG_0": "2 m"}, {"acceleration"}),
    ],
)
def test_the_type_and_the_cargo_bring_their_criteria(changes, unmet):
    assert failed(intact(ordinary, **changes)) == unmet


def test_the_book_names_the_edition():
    assert "Part IV, 2024" in intact(ordinary).text()
    assert "earlier Rules" in intact(ordinary, edition="textbook").text()


def test_the_capsizing_lever_with_roll_balances_the_work():
    result = intact(ordinary, theta_f=80)
    theta, start = np.radians(np.arange(1, 80, 0.01)), radians(-result.value("theta_r"))
    mean = 0.25 * (cos(2 * start) - np.cos(2 * theta)) / (theta - start)
    assert result.value("l_cr") == pytest.approx(mean.max(), rel=1e-4)


ANGLES = np.arange(0.0, 81, 5)
CURVE = {"x": ANGLES, "y": humped(ANGLES), "a": 0.0, "b": 78.0}


@pytest.mark.parametrize(
    ("solver", "extra"),
    [
        (levers.area, {}),
        (levers.positive_area, {}),
        (levers.intercepts, {"l": 0.31}),
        (levers.sloping_intercepts, {"l": 0.1, "l_c": 0.08, "c": 40.0}),
        (levers.maximum, {"delta": 0.001}),
        (levers.initial_slope, {}),
        (levers.trace, {}),
        (dynamic_levers.running_area, {}),
        (dynamic_levers.capsizing, {"a": -20.0}),
        (dynamic_levers.heel, {"l": 0.1}),
    ],
)
def test_a_changed_result_fails_its_residuals(solver, extra):
    given = CURVE | extra
    found = solver.solve(given)

    def holds(results):
        return all(abs(r.value) <= r.limit for r in solver.residuals(given, results))

    assert holds(found)
    for name, value in found.items():
        assert not holds(found | {name: value * 1.01}), name
        assert not holds(found | {name: value * 0.99}), name
