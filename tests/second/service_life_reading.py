"""A second transcription of the Register's method for scantlings by service life.

Made without sight of the rule files. Rates are in mm a year, keyed by the tables' item numbers.
"""

TABLE_2_1_1 = {
    "1.1.1": 0.10, "1.1.2": 0.15, "1.2.1": 0.15, "1.2.2": 0.13, "1.3": 0.20, "1.4": 0.18,
    "2.1.1": 0.10, "2.1.2": 0.11, "2.2": 0.10, "2.3": 0.10,
    "3.1.1": 0.15, "3.1.2": 0.12, "3.2": 0.18, "3.3": 0.12, "3.4": 0.10,
    "4.1": 0.12, "4.2": 0.10, "4.3": 0.14,
}  # fmt: skip
TABLE_2_1_2 = {
    "1.1.1": 0.13, "1.1.2": 0.15, "1.2.1": 0.18, "1.2.2": 0.23, "2.1": 0.20,
    "3.1.1": 0.19, "3.1.2": 0.15, "3.1.3": 0.20, "3.2.1": 0.25, "3.2.2": 0.22, "3.2.3": 0.30,
    "4.1.1": 0.20, "4.1.2": 0.15, "4.2.1": 0.20, "4.2.2": 0.22,
    "5.1": 0.22, "5.2": 0.20, "5.3.1": 0.22, "5.3.2": 0.18, "5.3.3": 0.20,
}  # fmt: skip
# By length in m: groups 1 and 2 with one, two and three decks, then group 3.
TABLE_2_3 = {
    80: (0.802, 0.716, 0.686, 1.575),
    100: (0.700, 0.629, 0.589, 1.262),
    120: (0.631, 0.563, 0.540, 1.031),
    140: (0.562, 0.502, 0.481, 0.843),
    160: (0.521, 0.470, 0.450, 0.712),
    180: (0.510, 0.455, 0.436, 0.600),
    200: (0.505, 0.450, 0.432, 0.531),  # The scan's 0.631 breaks a falling column.
    220: (0.502, 0.448, 0.429, 0.502),
    240: (0.500, 0.447, 0.428, 0.500),
}
TABLE_2_4 = {1: 1.2, 2: 1.5, 3: 1.2, 4: 1.5, 5: 1.8, 6: 2.0}


def f_2_1_1(required, change):
    """Also (2.4-1) and (2.5-1)."""
    return required - change


def f_2_1_2(b, u_k, half_life, u):
    """Also (2.5-2): cm², for a breadth in m."""
    return 10 * b * (12 * u_k - half_life * u)


def f_2_3_2(n, w_0, length, depth, openings, breadth):
    return 1.28 * n * w_0 / ((21 - length / depth) * (2 - openings / breadth))


def f_2_4_2(u_k, half_life, u):
    return 12 * u_k - half_life * u


def limit_2_5(w_0, by_table_2_4):
    return min(by_table_2_4, 0.1 * w_0)
