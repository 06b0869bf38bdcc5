"""Random ships get the same freeboard from the library and from a second reading of the rule."""

from random import Random

import pytest
from second.freeboard_reading import TYPE_B, standard_height, summer

import keelbook

LAYOUTS = [
    [],
    [("poop", 0, 0.2), ("forecastle", 0.9, 1)],
    [("poop", 0, 0.3), ("bridge", 0.45, 0.7), ("forecastle", 0.95, 1)],
    [("poop", 0, 0.2), ("trunk", 0.2, 0.88), ("forecastle", 0.88, 1)],
    [("raised_quarterdeck", 0, 0.7), ("forecastle", 0.85, 1)],
    [("bridge", 0.15, 0.82), ("forecastle", 0.87, 1)],
    [("full", 0, 1)],
]


@pytest.mark.parametrize("seed", range(42))
def test_summer_and_timber_freeboards(seed):
    draw = Random(seed)
    kind, L, C_b = draw.choice("ABB"), draw.choice(list(TYPE_B)), draw.uniform(0.55, 0.9)
    D = L / draw.uniform(10, 19)
    aft, fore = (draw.choice([0, 0.4, 0.6, 0.9, 1.3, 2]) for _ in "af")
    shape = [25 * aft, 11.1 * aft, 2.8 * aft, 0, 5.6 * fore, 22.2 * fore, 50 * fore]
    z = [each * (L / 3 + 10) for each in shape]
    erections = [
        (name, a * L, b * L, standard_height(L, name) * draw.uniform(0.7, 1.4))
        for name, a, b in LAYOUTS[seed % len(LAYOUTS)]
    ]
    given = {"type": kind, "L": f"{L} m", "D": f"{D} m", "C_b": C_b, "B": "20 m"}
    given["sheer"] = [{"x": f"{i * L / 6} m", "z": f"{each} mm"} for i, each in enumerate(z)]
    if erections:
        given["superstructures"] = "name,kind,x_1 [m],x_2 [m],h [m],b [m]\n" + "".join(
            f"{name},{name},{a},{b},{h},{'14' * (name == 'trunk')}\n" for name, a, b, h in erections
        )
    wanted = {"F_summer": False} | ({"F_timber": True} if kind == "B" else {})
    given["timber"] = "yes" if kind == "B" else "no"
    result = keelbook.calc("freeboard.minimum", given, want=list(wanted))
    for name, timber in wanted.items():
        expected = summer(kind, L, D, C_b, z, erections, timber)
        assert result.value(name, "mm") == pytest.approx(expected, abs=1e-6)
