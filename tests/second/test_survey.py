"""The condition survey in the library against its second transcription."""

from itertools import product
from random import Random

import pytest
from second import survey_reading as r

import keelbook

GROUPS = {
    "strength_plating": "1.1",
    "side_plating": "1.2",
    "lower_plating": "1.3",
    "girder": "2.1",
    "web_frame": "2.2",
    "longitudinal": "3.1",
    "frame": "3.2",
    "other_plating": "4 plates",
    "other_framing": "4 framing",
}
ICE = {"ice_bow": "bow", "ice_middle": "middle", "ice_stern": "stern"}
MM = "s s_0 s_min s_b s_w h f l b f_300 c d f_b a f_0 f_agreed w e x gap h_c"
UNITS = dict.fromkeys(MM.split(), "mm") | {"R_eH": "MPa", "T_0": "year", "U_0": "mm/year"}
UNITS |= {"thinning": "%", "B": "m", "b_sum": "m", "z": "m", "W_0": "cm^3", "S_0": "cm^2"}
UNITS |= {"b_p": "mm"}


def table(rows):
    """Rows of bare numbers as a table with units, named by their order."""
    return [
        {"name": f"M{i}"} | {k: f"{x} {UNITS[k]}" if k in UNITS else x for k, x in row.items()}
        for i, row in enumerate(rows)
    ]


def compare(method, name, cases, **given):
    """Each case is a row and the values that the second reading gives for it."""
    cases = list(cases)
    want = sorted({f"{name}.{key}" for _, expected in cases for key in expected})
    given[name] = table(row for row, _ in cases)
    result = keelbook.calc(f"survey.{method}", given, want=want)
    for found, (row, expected) in zip(result.table(name), cases, strict=True):
        assert {key: found[key] for key in expected} == pytest.approx(expected), row


@pytest.fixture
def draw():
    return Random(4).uniform


@pytest.mark.parametrize(("L", "ice"), list(zip((30, 47, 71, 80, 150), r.C_ICE, strict=True)))
def test_allowable_thicknesses(draw, L, ice):
    def case(s_0, share, limits, **row):
        floors = r.floors_2_4_7(share * s_0)
        limits = dict(zip(("s_1_allow", "s_3_allow"), map(max, limits, floors), strict=True))
        return row | {"s_0": s_0, "s_min": share * s_0}, limits

    def cases():
        for group, region, q, share in product(GROUPS, ("midship", "ends"), (0, 1), (0.5, 1)):
            s = draw(6, 25)
            limits = [r.f_2_2_1(k, s) for k in r.alphas(GROUPS[group], region == "midship", L, q)]
            yield case(s, share, limits, group=group, region=region, q=q, special="none")
        for s, share in ((draw(10, 25), 0.5), (6, 1)):
            zones = {zone: r.f_2_4_6_1(s, part, ice) for zone, part in ICE.items()}
            zones |= {"mooring": r.f_2_4_6_3(s, False), "trawling": r.f_2_4_6_3(s, True)}
            for zone, limits in (zones | {"slamming": r.slamming_2_4_6_4(s)}).items():
                yield case(s, share, limits, group="side_plating", region="ends", q=1, special=zone)

    compare("allowable_thickness", "members", cases(), L=f"{L} m", ice_class=ice)


def test_dents(draw):
    def cases():
        for ratio, state in product([2.2 + 0.4 * i for i in range(57)], ("intact", "unseen")):
            h, R_eH, a = draw(450, 600), draw(235, 390), draw(500, 800)
            l = 2 * h * ratio
            allowed = l * r.table_2_5_1_1(l, h, R_eH)
            f = draw(r.DENT_LEFT_3_5_1_2 + 1, allowed)
            row = {"place": "other", "state": state, "R_eH": R_eH, "h": h, "l": l, "f": f, "a": a}
            row |= {"f_300": 1, "web_bulge": "yes", "c": 900, "d": 1, "f_b": 9, "f_0": 20, "T_0": 3}
            values = {"f_allow": allowed, "T": r.f_3_5_1_4(allowed, f, 20, 3)}
            values["f_300c"] = r.BULGED_WEB_4_4_3
            if state == "intact":
                f_300, f_c, d_h = r.f_2_5_1_1(h, R_eH)
                values["d_allow"] = d_h * h
            else:
                f_300, f_c, c_h, step = r.f_2_5_1_3(h, l)
                values |= {"c_allow": c_h * h, "Delta_f_allow": step * a}
            yield row, values | {"f_300_allow": f_300, "f_c": f_c}

    compare("dents", "dents", cases())


def test_dents_that_may_be_left():
    beam = {"place": "forward", "state": "intact", "smooth": "yes", "R_eH": 235, "h": 100}
    small, size = r.DENT_LEFT_3_5_1_2, 40 / r.FORWARD_BOTTOM_3_5_1_4
    cases = [
        (beam | {"f": f, "l": l, "b": b}, {"finding": finding})
        for f, l, b, finding in [
            (small, 400, 400, "sound"),
            (small + 0.1, 400, 600, "deep"),
            (40, 2000, size, "sound"),
            (40, 2000, size - 1, "place"),
        ]
    ]
    compare("dents", "dents", cases)


@pytest.mark.parametrize("L", [45, 66, 77, 120])
def test_corrugation_and_bulges(draw, L):
    def cases():
        places, framings = ("deck", "bottom", "shell"), ("transverse", "longitudinal")
        for place, framing, i in product(places, framings, range(9)):
            a, R_eH, f = draw(500, 900), draw(235, 420), draw(10, 24)
            b = a * (0.575 + 0.05 * i)
            flange = framing == "transverse" and place != "shell"
            row = {"place": place, "framing": framing, "s": r.THICKEST_SHELL_2_5_6, "R_eH": R_eH}
            row |= {"a": a, "b": b, "f": f, "f_0": 5, "T_0": 3}
            yield row | {"kind": "bulge"}, {"f_allow": r.f_2_5_3(a, b, L, R_eH, flange)}
            allowed = r.f_2_5_2(a, L, flange)
            life = r.f_3_5_1_4(allowed, f, 5, 3)
            yield row | {"kind": "corrugation"}, {"f_allow": allowed, "T": life}

    compare("plating", "panels", cases(), L=f"{L} m")


def test_plating_that_may_be_left():
    panel = {"kind": "corrugation", "framing": "transverse", "s": 10, "a": 300}
    cases = [
        (panel | {"place": place, "f": f}, {"finding": finding})
        for place, f, finding in [
            ("shell", r.PLATING_LEFT_3_5_2_3 - 0.1, "sound"),
            ("shell", r.PLATING_LEFT_3_5_2_3, "deep"),
            ("stringer", r.SHEER_STRAKE_2_5_4, "sound"),
            ("stringer", r.SHEER_STRAKE_2_5_4 + 0.1, "deep"),
        ]
    ]
    compare("plating", "panels", cases, L="80 m")
    extents = [
        ({"structure": name.replace(" ", "_"), "B": 13, "b_sum": 1}, {"b_allow": 13 * share})
        for name, share in r.EXTENT_2_5_5.items()
    ]
    compare("plating", "extents", extents)


def test_welds():
    limits = [
        (kind, short, s, r.weld_2_6(s, kind == "butt", short == "yes"))
        for kind, short, s in product(("butt", "seam"), ("yes", "no"), (8, 19, 21, 32))
    ]
    limits.append(("fillet", "no", 6, 6 * (1 - r.FILLET_LOSS_2_6_2)))
    cases = [
        ({"kind": kind, "two_years": short, "s": s, "s_w": 1}, {"s_w_allow": limit})
        for kind, short, s, limit in limits
    ]
    compare("joints", "welds", cases)


def test_rivets():
    sound = {"head": "proud", "tight": "yes", "d": 20, "w": 0, "e": 40}
    sound |= {"x": 0, "gap": 0, "thinning": 0}
    limits = [
        ("proud", "w", 20 * r.RIVET_HEAD_2_6_4["flat or round"], 0.01, "head"),
        ("countersunk", "w", 20 * r.RIVET_HEAD_2_6_4["half countersunk"], 0.01, "head"),
        ("shallow", "w", 20 * r.RIVET_3_6_2["shallow countersink"], 0.01, "head"),
        ("proud", "x", 20 * r.RIVET_3_6_2["bared"], 0.01, "head"),
        ("proud", "e", 20 * r.RIVET_EDGE_2_6_5, -0.01, "edge"),
        ("proud", "gap", r.ALUMINIUM_3_6_2["gap"], 0.01, "aluminium"),
        ("proud", "thinning", 100 * r.ALUMINIUM_3_6_2["thinning"], 0.01, "aluminium"),
    ]
    cases = [
        (sound | {"head": head, column: limit + over}, {"finding": finding if over else "sound"})
        for head, column, limit, step, finding in limits
        for over in (0, step)
    ]
    compare("joints", "rivets", cases)
    low, high = (10 * share for share in r.COUNTERSINK_3_6_2)
    for depth in (low - 0.01, low, high, high + 0.01):
        result = keelbook.calc("survey.joints", rivets=table([sound | {"s": 10, "h_c": depth}]))
        assert (result.verdict == "pass") == (low <= depth <= high)


def test_a_worn_hull(draw):
    gauged = [
        [draw(low, low + spread) for _ in range(5)] for low, spread in product((6, 10.5), (1, 3))
    ]
    means, widths = [r.f_4_2_2(each) for each in gauged], [draw(1000, 2000) for _ in gauged]
    member = {"group": "strength_plating", "region": "midship", "s_0": 12, "s_min": 6, "s_b": 12}
    plates = [
        {"part": part, "shape": "horizontal", "b": b, "z": z}
        for (part, z), b in zip([("deck", 6), ("bottom", 0)] * 2, widths, strict=True)
    ]
    beam = {"plating": "M0", "h": 200, "b_p": 600, "W_0": 130, "S_0": 17}
    result = keelbook.calc(
        "survey.condition",
        {"L": "90 m", "D": "6 m", "age": "25 year", "tau": "11 year", "regulated": "both"},
        k=0.83,
        W_d="0.3 m^3",
        W_b="0.4 m^3",
        F_d="500 cm^2",
        A_s0="700 cm^2",
        members=table([member | {"U_0": 0.3}] * 4),
        readings=[{"member": f"M{i}", "s": f"{s} mm"} for i in range(4) for s in gauged[i]],
        section=table(plates),
        strakes=table({"b": b} for b in widths),
        beams=table(beam | {"load": load} for load in ("bending", "compression", "ice")),
    )
    required = {"W_deck_allow": 0.3, "W_bottom_allow": 0.4, "F_deck_allow": 500, "A_s_allow": 700}
    values = {name: r.f_2_2_1(0.83, x) for name, x in required.items()} | {
        "A_s": r.f_3_3_1_2(means, widths) / 100,
        "s_2d": r.f_4_2_3(means[::2], widths[::2]),
        "s_2b": r.f_4_2_3(means[1::2], widths[1::2]),
    }
    assert {name: result.value(name) for name in values} == pytest.approx(values)
    factors = list(r.K_FRAMING.values())
    s_1 = 12 * r.alphas("1.1", True, 90, 1)[0]
    columns = {
        ("members", "s_1"): means,
        ("members", "n_req"): [r.readings_4_2_2(each, 12) for each in gauged],
        ("members", "s_req"): [r.f_3_1_6(s_1, 0.3, 11)] * 2,
        ("beams", "W_allow"): [*(r.f_2_2_1(k, 130) for k in factors), r.f_2_4_6_2(130)],
        ("beams", "S_allow"): [r.f_2_2_1(k, 17) for k in factors],
    }
    for (name, column), expected in columns.items():
        found = [row[column] for row in result.table(name)]
        assert found[: len(expected)] == pytest.approx(expected), column
