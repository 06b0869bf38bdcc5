"""Sections 4 and 5 of the Load Line Guidelines in plain Python, apart from the rule files.

Lengths are in metres and freeboards in millimetres. The tables are entered at a few lengths only.
"""

from numpy import interp

TYPE_A = {40: 334, 72: 733, 96: 1074, 120: 1459, 150: 1968, 240: 2946}
TYPE_B = {40: 334, 72: 754, 96: 1190, 120: 1690, 150: 2315, 240: 3880}
TENTHS = [each / 10 for each in range(11)]
ORDINARY = [0, 7, 14, 21, 31, 41, 52, 63, 75.3, 87.7, 100]
TIMBER = [20, 31, 42, 53, 64, 70, 76, 82, 88, 94, 100]


def standard_height(L, kind="poop"):
    if kind == "raised_quarterdeck":
        return interp(L, [30, 75, 125], [0.9, 1.2, 1.8])
    return interp(L, [75, 125], [1.8, 2.3])


def sheer_excess(L, ordinates, erections):
    """Seven ordinates in millimetres, from aft."""
    unit, tall = L / 3 + 10, standard_height(L)
    aft, fore = ((z[0] + 3 * z[1] + 3 * z[2]) / 8 for z in (ordinates[:3], ordinates[::-1][:3]))
    for kind, x_1, x_2, h in erections:
        extra = 1000 * max(h - tall, 0)
        if kind == "full":
            aft, fore = (half + extra * (1 + 3 * 0.444 + 3 * 0.111) / 8 for half in (aft, fore))
        elif kind == "forecastle":
            fore += extra * min(x_2 - x_1, L / 2) / (1.5 * L)
        elif kind in ("poop", "raised_quarterdeck"):
            aft += extra * min(x_2 - x_1, L / 2) / (1.5 * L)
    standard = unit * 66.7 / 8
    over_aft, over_fore = aft - standard, fore - 2 * standard
    if over_fore < 0:
        return (min(over_aft, 0) + over_fore) / 2
    return (over_aft + over_fore * interp(aft / standard, [0.5, 0.75], [0, 1])) / 2


def summer(kind_of_ship, L, D, C_b, ordinates, erections, timber=False):
    """Each erection is (kind, x_1, x_2, h) and lies within L; a trunk is 0.7 of the breadth."""
    S = E = trunks = forecastle = covered = tall = middle = amidships = 0
    for kind, x_1, x_2, h in erections:
        share, length = min(h / standard_height(L, kind), 1), x_2 - x_1
        covered, tall = covered + length, tall + length * share
        if kind == "trunk":
            trunks += 0.7 * length * share
            continue
        S += length
        E += share * (min(x_2, 0.6 * L) if kind == "raised_quarterdeck" else length)
        forecastle += share * length * (kind in ("forecastle", "full"))
        middle += max(min(x_2, 0.8 * L) - max(x_1, 0.2 * L), 0)
        if x_1 <= L / 2 <= x_2:
            amidships += share * (min(x_2, 0.6 * L) - max(x_1, 0.4 * L)) / (0.2 * L)

    F = (TYPE_A if kind_of_ship == "A" else TYPE_B)[L]
    if kind_of_ship == "B" and L < 100:
        F += 7.5 * (100 - L) * max(0.35 - E / L, 0)
    F *= (max(C_b, 0.68) + 0.68) / 1.36
    depth = (D - L / 15) * min(L / 0.48, 250)
    if depth > 0:
        F += depth
    elif middle > 0.6 * L - 1e-9 or covered > L - 1e-9:
        F += depth * tall / covered
    if kind_of_ship == "A" or forecastle >= 0.07 * L:
        per_cent = (
            interp(E / L, TENTHS, TIMBER) if timber else interp((E + trunks) / L, TENTHS, ORDINARY)
        )
        F -= per_cent / 100 * interp(L, [24, 85, 122], [350, 860, 1070])
    sheer = sheer_excess(L, ordinates, erections) * (0.75 - S / (2 * L))
    F -= sheer if sheer < 0 else min(sheer * amidships, 1.25 * L)
    return max(F, 50)
