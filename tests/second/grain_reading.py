"""The Grain Rules in plain Python, apart from the rule files. Model-transcribed; in m and t."""

import numpy as np
from numpy import interp
from second.part_iv_reading import ANGLES, area, crossings, top

STANDARD_VOID = [570, 530, 500, 480, 450, 440, 430, 430, 430, 430, 450, 470, 490, 520, 550, 590]


def tan(angle):
    return np.tan(np.radians(angle))


def void_depth(distance, girder):
    """Part II, 1.1.1."""
    standard = interp(distance, np.arange(1, 17) / 2, STANDARD_VOID) + 80 * max(0, distance - 8)
    return max(0.1, standard / 1000 + 0.75 * (girder - 0.6))


def shift(bays, angle):
    """The moment per metre of bays (breadth, void area, depth of the high wall), low side first."""
    moment = start = passed = 0
    for breadth, void, wall in bays:
        depth = np.linspace(0, min(wall, 30), 30001)
        reach = np.minimum(depth / tan(angle), breadth)
        areas = reach * depth - reach**2 * tan(angle) / 2
        about_wall = reach**2 * depth / 2 - reach**3 * tan(angle) / 3
        kept = min(void + passed, areas[-1])
        passed += void - kept
        moment += kept * (start + breadth) - interp(kept, areas, about_wall)
        moment -= void * (start + breadth / 2)
        start += breadth
    return moment


def filled(place, length, b, b_h, d_g, d_e, h_c, v_c, trimmed, girders, divided):
    """The moment and the volume of the voids of one part of a filled hold: Part II, 2.2 and 3."""
    side, trimmed, divided = (b - b_h) / 2, trimmed == "yes", divided == "yes"
    if place == "hatch":
        wing = void_depth(side, d_g) if trimmed else d_g + side / 2 * tan(30)
        middle, wall = 0.15 + v_c, h_c + d_g
    elif trimmed:
        wing = void_depth(max(side, length), min(d_g, d_e))
        middle, wall = void_depth(length, d_e), d_g
    else:
        x, y = np.meshgrid(*[(np.arange(200) + 0.5) / 200 * each for each in (length, side)])
        # The corners slope from the deeper of the two edges, which gives the greater moment.
        wing = max(d_g, d_e) + np.hypot(x, y).mean() * tan(30)
        middle, wall = d_e + length / 2 * tan(30), d_g
    void = 2 * side * wing + b_h * middle
    if place == "end" and girders == "no":
        bays = [(b / 2, void / 2, np.inf)] * 2 if divided else [(b, void, np.inf)]
    else:
        half = b_h / 2, b_h / 2 * middle
        centre = [(*half, np.inf), (*half, wall)] if divided else [(b_h, b_h * middle, wall)]
        bays = [(side, side * wing, d_g), *centre, (side, side * wing, np.inf)]
    return length * shift(bays, 15 if trimmed else 25), length * void


def permissible_lever(gz, h, theta_deck, theta_f):
    """The greatest upright heeling lever that meets 7.1."""

    def meets(lever):
        def net(t):
            return gz(t) - lever * (1 - 0.2 * t / 40)

        first = crossings(net)[0]
        end = min(top(net), 40, theta_f)
        return first <= min(12, theta_deck) and area(net, first, end) >= 0.075

    low, high = 0, gz(ANGLES).max()
    for _ in range(18 if h >= 0.3 else 0):
        middle = (low + high) / 2
        low, high = (middle, high) if meets(middle) else (low, middle)
    return low


def part_cargo(P_grain, DW, existing, Delta, B, h, L_full, V_d, mu, b, h_div, h_saucer):
    """8.3, 9.1 and 14.2."""
    if existing == "no":
        yield "share", P_grain, "<=", DW / 3
    GM_R = L_full * B * V_d * (0.25 * B - 0.645 * (V_d * B) ** 0.5) / (mu * Delta * 0.0875)
    yield "gm", h, ">=", max(0.3, GM_R)
    yield "division", h_div, ">=", max(b / 8, 2.4)
    yield "saucer", h_saucer, ">=", interp(B, [9.1, 18.3], [1.2, 1.8])
