"""Hulls from files and outlines, sound and spoilt, against closed forms."""

import json
import math
import struct

import numpy as np
import pytest
from hull_shapes import BOX_ROWS, under, wigley
from pytest import approx
from scipy.optimize import brentq

import keelbook
from keelbook.base import limits
from keelbook.review.verify.extraction import extract
from keelbook.review.verify.opening import open_book
from keelbook.ship.fairing import faired_volume
from keelbook.ship.mending import mended
from keelbook.ship.offsets import offsets_of, solid_from
from keelbook.ship.outlines import solid_from_outlines
from keelbook.workbench.opening import from_disk
from support import refusal

TWIN = [(4, 0), (6, 0), (6, 4), (0, 4), (0, 3), (4, 3)]


def patch(corner, one, other, n=1, m=1):
    """A parallelogram as 2·n·m triangles."""
    corner, one, other = np.array([corner, one, other], dtype=float)
    cells = [corner + one * i / n + other * j / m for i in range(n) for j in range(m)]
    a, b = one / n, other / m
    return np.array([t for p in cells for t in ([p, p + a, p + a + b], [p, p + a + b, p + b])])


def barge(without=(), half=False, n=lambda name: 1):
    """100 × 20 × 10 m."""
    y, b = (0, 10) if half else (-10, 20)
    along, across, up = (100, 0, 0), (0, b, 0), (0, 0, 10)
    faces = {
        "bottom": ((0, y, 0), across, along),
        "deck": ((0, y, 10), along, across),
        "port": ((0, y, 0), along, up),
        "starboard": ((0, 10, 0), up, along),
        "stern": ((0, y, 0), up, across),
        "bow": ((100, y, 0), across, up),
    }
    return np.vstack([patch(*faces[k], n(k), n(k)) for k in faces if k not in without])


def binary(triangles):
    facets = (struct.pack("<12fH", 0, 0, 0, *each.ravel(), 0) for each in triangles)
    return b"solid".ljust(80) + struct.pack("<I", len(triangles)) + b"".join(facets)


def text(triangles):
    corners = ("".join(f"vertex {x} {y} {z}\r\n" for x, y, z in each) for each in triangles)
    facets = "".join(
        f"facet normal 0 0 0\r\nouter loop\r\n{c}endloop\r\nendfacet\r\n" for c in corners
    )
    return f"solid a\r\n{facets}endsolid a\r\n".encode()


def obj(triangles):
    facets = ("".join(f"v {x} {y} {z}\n" for x, y, z in each) for each in triangles)
    return "".join(f"{points}f -3/1 -2/1 -1/1\n" for points in facets).encode()


def ghs(side=0, more="", shell="0,0,0"):
    """100 × 20 × 10 ft, as a half, from 10 to 110 ft forward."""
    sections = "".join(f"{x},3\n0,0\n10,0\n10,10\n" for x in (-110, -10))
    return (
        f"Barge\n\\A remark\nP:M\n*\nS1\n2\n{sections}{shell}\n*\nS2\n2\n-30,2\n10,0\n10,2\n"
        f"-20,2\n10,0\n10,2\n**\nHULL.C\n{side}\n1.0\n0,0,0\nS1\n**\nWELL.C\n0\n-1.0\n0,0,0\nS2\n"
        "**\nTANK.C\n0\n0.98\n0,0,1\nS2\n*CRT\n1,Vent\n0,0,0\n"
        f"***\nHULL\nSEA WATER\n1\n1.025\n0,0,0\n{1 + bool(more)}\nHULL.C\n{more}"
        "***\nTANK\\Fuel\nOIL\n4\n0.9\n0,0,0\n1\nTANK.C\n0\n****\n"
    ).encode()


@pytest.fixture
def saved(tmp_path):
    def save(data, name="hull.stl", **spec):
        (tmp_path / name).write_bytes(data)
        return {"file": str(tmp_path / name), **spec}

    return save


def afloat(d, **hull):
    draughts = {"d_min": f"{d / 2} m", "d_max": f"{d} m", "n_d": 2}
    return keelbook.calc("buoyancy.hydrostatics", **hull, **draughts).table("hydrostatics")[1]


def outlines(*stations):
    return [{"x": f"{x} m", "y": f"{y} m", "z": f"{z} m"} for x, ring in stations for y, z in ring]


@pytest.mark.parametrize("write", [binary, text, obj])
def test_each_format_in_other_units_and_axes(saved, write):
    x, y, z = barge().T
    file = write(np.array([5000 - 1000 * x, 1000 * z, 1000 * y]).T)
    found = afloat(5, hull=saved(file, unit="mm", axes="-x,z,y", origin=["-5 m", "0 m", "0 m"]))
    assert [found[k] for k in ("V", "LCB", "KM", "C_b")] == approx([10_000, 50, 2.5 + 20 / 3, 1])


def test_a_ghs_file_is_in_feet_with_x_aft(saved):
    found = afloat(1.524, hull=saved(ghs(), "hull.gf"))
    assert (found["V"], found["LCB"]) == approx((10_000 * 0.3048**3, 60 * 0.3048))
    found = afloat(5, hull=saved(ghs(more="WELL.C\n"), "hull.gf", unit="m"))
    assert found["V"] == approx(10_000 - 10 * 20 * 2)
    tank = keelbook.calc(
        "buoyancy.lines",
        hull=saved(ghs(), "hull.gf", unit="m", part="tank", origin=["0 m"] * 3),
        want=["V_hull"],
    )
    assert tank.record.sections[0].values["V_hull"].value == approx(400)


def loose():
    triangles = barge(n=lambda name: 3)
    return triangles + np.random.default_rng(1).uniform(-5e-4, 5e-4, triangles.shape)


def turned():
    triangles = barge(n=lambda name: 2)
    triangles[::3] = triangles[::3, ::-1]
    return triangles


SPOILT = {
    "open deck": (lambda: barge(["deck"]), "deck without camber"),
    "reversed faces": (turned, "reversed faces turned: 16"),
    "inside out": (lambda: barge(["deck"])[:, ::-1], "deck"),
    "loose triangles": (loose, "gaps of up to"),
    "patches that meet between points": (lambda: barge(n=len), "gaps"),
    "doubled faces": (lambda: np.vstack([barge(), barge()[:2]]), "doubled faces dropped: 2"),
    "two-sided faces": (lambda: np.vstack([barge(), barge()[:, ::-1]]), "doubled"),
    "a missing triangle": (lambda: barge(n=lambda name: 12)[1:], "small holes patched: 1"),
    "a body inside": (lambda: np.vstack([barge(), barge() / 4 + 1]), "2 bodies united"),
}


@pytest.mark.parametrize("name", SPOILT)
def test_what_is_mended_is_reported(name):
    make, said = SPOILT[name]
    found = mended(make())
    assert found.solid.volume == approx(20_000, rel=2e-4)
    assert found.solid.centre == approx([50, 0, 5], abs=2e-3)
    assert said in "; ".join(each.en for each in found.repairs)


@pytest.mark.parametrize("without", [(), ["port"], ["port", "deck"]])
@pytest.mark.parametrize("side", [1, -1])
def test_a_half(without, side):
    found = mended(barge(without, half=True) * [1, side, 1], half=True)
    assert (found.solid.volume, found.solid.symmetric) == (approx(20_000), True)


def test_the_deck_that_closes_an_open_hull_follows_her_sheer():
    triangles = barge(["deck"], n=lambda name: 4)
    triangles[..., 2] *= 1 + np.abs(triangles[..., 0] - 50) / 250
    assert mended(triangles).solid.volume == approx(22_000)


def test_bodies_that_overlap_count_once():
    assert mended(np.vstack([barge(), barge() + np.array([50, 1, 1])])).solid.volume == approx(
        40_000 - 50 * 19 * 9
    )


def test_patches_that_do_not_join_are_rebuilt_from_stations():
    bottom = patch((0, 0, 0.002), (100, 0, 0), (0, 9.9, 0), 3, 2)
    found = mended(np.vstack([barge(["port", "deck"], half=True), bottom]), half=True)
    assert found.solid.volume == approx(20_000, rel=1e-3)
    assert "rebuilt" in found.repairs[0].en


@pytest.mark.parametrize(
    ("triangles", "spec", "message"),
    [
        (barge(["starboard"]), {}, "hole of 1000 m² around x = 50 m, y = 10 m, z = 5 m"),
        (barge(["bottom"]), {}, "around x = 50 m, y = 0 m, z = 0 m"),
        (barge(["deck", "port"]), {}, "hole"),
        (barge(["deck", "bow"]), {}, "hole"),
        (barge(n=lambda name: 3)[2:], {}, "hole of 222 m²"),
        (barge(["bow"]), {}, "around x = 100 m"),
        (barge(["port"], half=True), {}, "add half = true"),
        (barge(half=True), {}, "add half = true"),
        (barge(), {"half": True}, "it is not a half"),
        (barge() * 1000, {}, "check the unit"),
        (barge(), {"unit": ""}, "does not state its unit"),
        (barge(), {"unit": "kg"}, "kg"),
        (barge(), {"axes": "x,x,z"}, "each once"),
        (barge() - [50, 0, 0], {"axes": "y,x,z"}, "which of the file's axes"),
        (barge()[:2], {}, "hole of 2000"),
        (
            np.vstack([barge(), (barge() * 0.998 + np.array([0.1, 0, 0.01]))[:, ::-1]]),
            {},
            "plating",
        ),
        (barge() * np.nan, {}, "not a number"),
    ],
)
def test_what_cannot_be_closed_or_placed_is_refused(saved, triangles, spec, message):
    assert message in refusal(afloat, 5, hull=saved(binary(triangles), **{"unit": "m"} | spec))


@pytest.mark.parametrize(
    ("data", "name", "message"),
    [
        (b"ISO-10303-21;", "hull.step", "as STL"),
        (b"ISO-10303-21;", "hull.stl", "as STL"),
        (b"", "hull.3dm", "as STL"),
        (b"", "hull.stl", "no triangles"),
        (binary(barge())[:-60], "hull.stl", "cut short"),
        (text(barge())[:-60], "hull.stl", "cut short"),
        (text(barge())[:50], "hull.stl", "cut short"),
        (b"v 0 0 0\nv 1 0 0\nf 1 2 3\n", "hull.obj", "line 3"),
        (ghs()[:-6], "hull.gf", "cut short"),
        (ghs().replace(b"10,10", b"10,x"), "hull.gf", "line 10"),
    ],
)
def test_a_file_that_is_no_mesh_is_refused(saved, data, name, message):
    assert message in refusal(afloat, 5, hull=saved(data, name, unit="m"))


def test_the_limit_on_triangles(saved, monkeypatch):
    monkeypatch.setattr(limits, "TRIANGLES", 11)
    assert "limit of 11" in refusal(afloat, 5, hull=saved(binary(barge() / 2), unit="m"))


@pytest.mark.parametrize("d", [0.3, 2, 3.6])
def test_twin_hulls(d):
    rings = TWIN, (TWIN[2:] + TWIN[:2])[::-1]
    whole = [*TWIN[:3], *((-y, z) for y, z in TWIN[2::-1]), (-4, 3), (4, 3)]
    area = under(whole, 0, d)[0]
    given = {"sections": outlines(*zip((0, 40), rings, strict=True)), "Delta": f"{41 * area} t"}
    for row in keelbook.calc("stability.cross_curves", **given).table("kn"):
        heel = row["theta"]
        level = brentq(lambda level, heel=heel: under(whole, heel, level)[0] - area, -9, 9)
        _, m_y, m_z = under(whole, heel, level)
        lever = (m_y * math.cos(math.radians(heel)) + m_z * math.sin(math.radians(heel))) / area
        assert row["KN"] == approx(lever, abs=1e-6)


def test_twin_hulls_have_the_fullness_of_one_and_are_refused_as_offsets():
    rows = outlines((0, TWIN), (40, TWIN))
    found = afloat(2, sections=rows)
    assert [found[k] for k in ("V", "KM", "B_wl", "C_b")] == approx([320, 41 / 3, 12, 1])
    assert "table sections" in refusal(afloat, 2, offsets=rows)
    inside = outlines(*((x, [(0, 0), (10, 0), (10, 10), (0, 9.999)]) for x in (0, 100)))
    assert "table sections" in refusal(afloat, 5, offsets=inside)


def test_parts_are_united():
    hull, bridge = [(4, 0), (6, 0), (6, 4), (4, 4)], [(0, 3), (5, 3), (5, 4), (0, 4)]
    rows = [row | {"part": "hull"} for row in outlines((0, hull), (40, hull))]
    rows += [row | {"part": "bridge"} for row in outlines((10, bridge), (30, bridge))]
    assert afloat(3.5, sections=rows)["V"] == approx(40 * 4 * 3.5 + 20 * 8 * 0.5)


def test_outlines_with_different_points_make_the_frustum():
    aft = np.array([(0, 0), (3, 0), (10, 0), (10, 4), (10, 10), (0, 10)], dtype=float)
    fore = np.array([(5, 5), (5, 0), (0, 0), (0, 5)], dtype=float)
    for rings, volume in (([aft, fore], 3500), ([aft, fore[:1] * [0, 1]], 2000)):
        assert solid_from_outlines(np.array([0, 30.0]), rings, half=True).volume == approx(volume)


def test_an_outline_that_crosses_itself_is_refused():
    ring = [(0, 0), (10, 10), (10, 0), (0, 10)]
    assert "near y = 5 m, z = 5 m" in refusal(afloat, 2, sections=outlines((0, ring), (9, ring)))


def test_a_bulb_under_water_is_no_part_of_the_waterline():
    stations = [(x, [(10, 0), (10, 10)]) for x in (0, 90)]
    stations += [(100, [(0, 0), (2, 2), (0, 4), (0, 10)]), (108, [(0, 1.9), (0.001, 2.1)])]
    assert afloat(5, offsets=outlines(*stations))["L_wl"] == approx(100)


def test_fairing_recovers_what_a_coarse_table_loses():
    rows = [{"x": f"{x} m", "z": f"{z} m", "y": f"{y} m"} for x, z, y in wigley(11, 6)]
    assert afloat(6.25, offsets=rows)["V"] == approx(25_000 / 9 * 0.98, rel=1e-3)
    assert afloat(6.25, offsets=rows, fair="yes")["V"] == approx(25_000 / 9, rel=2e-3)
    assert afloat(5, offsets=BOX_ROWS, fair="yes")["V"] == approx(10_000)


def test_the_classic_table():
    table = "\tWL-0\tWL-1\tWL-2\n0\t0\t0\t0\n½\t5\t5\t5\n1\t10\t10\t10\n2\t10\t10\t10\n"
    spacings = {"spacing": {"x": "-50 m", "z": "5000 mm"}, "start": {"x": "100 m"}}
    found = afloat(5, offsets={"file": table, **spacings, "units": {"y": "m"}})
    assert (found["V"], found["LCB"]) == approx((7500, (5000 * 25 + 2500 * 200 / 3) / 7500))
    assert "must give the spacings" in refusal(afloat, 5, offsets=table)


def test_plating_lies_outside_the_lines():
    found = afloat(5, offsets=BOX_ROWS, t_shell="20 mm")
    assert found["V"] == approx(100.04 * 20.04 * 5.02)


def test_an_appendage_from_a_file_and_one_that_misses(saved):
    skeg = saved(binary(barge() * [0.1, 0.05, 0.2] - [0, 0, 1]), "skeg.stl", unit="m")
    found = afloat(5, offsets=BOX_ROWS, appendages=[{"name": "Skeg", "solid": skeg}])
    assert found["V"] == approx(10_010)
    away = [{"name": "Skeg", "solid": skeg | {"origin": ["50 m"] * 3}, "effect": "subtract"}]
    assert "changes nothing" in refusal(afloat, 5, offsets=BOX_ROWS, appendages=away)
    assert "given twice" in refusal(afloat, 5, offsets=BOX_ROWS, hull=skeg)


@pytest.mark.parametrize("book", ["book.json", "book.pdf"])
def test_a_book_carries_her_hull(tmp_path, book):
    (tmp_path / "ship").mkdir()
    (tmp_path / "ship/hull.stl").write_bytes(binary(barge(["deck"])))
    (tmp_path / "ship/house.obj").write_bytes(obj(barge() / 10 + [0, 0, 10]))
    (tmp_path / "ship/more.csv").write_text("name,solid\nHouse,house.obj [m]\n")
    (tmp_path / "case.toml").write_text(
        '[[section]]\nmethod = "buoyancy.lines"\n[section.inputs]\n'
        'hull = { file = "ship/hull.stl", unit = "m" }\nappendages = "ship/more.csv"\n'
    )
    result = keelbook.check(tmp_path / "case.toml")
    assert result.record.sections[0].values["V_hull"].value == approx(20_020)
    assert "closed by a deck" in result.record.warnings[0].en
    assert "ship/house.obj" in from_disk(tmp_path).files
    result.save(tmp_path / book)
    (tmp_path / "ship").rename(tmp_path / "gone")
    assert keelbook.verify(tmp_path / book)
    extract(open_book(tmp_path / book), tmp_path / "again")
    assert keelbook.check(tmp_path / "again/case.toml").value("V_hull") == approx(20_020)


def test_a_record_with_another_hull_does_not_verify(saved, tmp_path):
    records = []
    for scale in (1, 1.01):
        result = keelbook.calc("buoyancy.lines", hull=saved(binary(barge() * scale), unit="m"))
        result.save(tmp_path / "book.json")
        records.append(json.loads((tmp_path / "book.json").read_text(encoding="utf-8")))
    records[0]["solids"] = dict(
        zip(records[0]["solids"], records[1]["solids"].values(), strict=True)
    )
    (tmp_path / "book.json").write_text(json.dumps(records[0]))
    assert "is not the one" in str(keelbook.verify(tmp_path / "book.json"))


def test_an_outline_without_its_deck_is_warned_of():
    def warned(ring):
        result = keelbook.calc("buoyancy.lines", sections=outlines((0, ring), (50, ring)))
        return "trough" in result.text(steps=False)

    assert warned([(0, 0), (10, 0), (10, 10)])
    assert not warned([(0, 0), (10, 0), (10, 10), (0, 10)])
    assert not warned(TWIN)


def test_a_ghs_file_in_another_unit_is_warned_of(saved):
    for keys, warned in (({"unit": "m"}, True), ({}, False)):
        text = keelbook.calc("buoyancy.lines", hull=saved(ghs(), "hull.gf", **keys)).text("en")
        assert ("GHS writes feet" in text) == warned


def test_the_faired_volume_recovers_most_of_what_straight_lines_cut_off():
    """A parabolic waterline of 100 × 10 m, wall-sided to 6 m, holds 2/3·100·10·6 m³."""
    x = np.repeat(np.linspace(0, 100, 6), 2)
    offsets = offsets_of(x, np.resize([0, 6], 12), 5 * (1 - (x / 50 - 1) ** 2))
    assert solid_from(offsets).volume == pytest.approx(4000 * (1 - 1 / 25))
    assert faired_volume(offsets) == pytest.approx(4000, rel=0.005)
