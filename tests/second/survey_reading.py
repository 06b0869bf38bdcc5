"""Book 4, condition of a hull in service: a second transcription, made without the rule files.

Thicknesses, deflections and web depths are in mm, the ship's length in m, stresses in MPa.
"""

from numpy import interp

# Row: (alpha_1 amidships, alpha_1 outside, alpha_3 amidships, alpha_3 outside), each (low, high).
TABLE_2_4_1 = {
    "1.1": ((0.65, 0.70), (0.60, 0.60), (0.55, 0.60), (0.50, 0.55)),
    "1.2": ((0.60, 0.65), (0.60, 0.60), (0.55, 0.60), (0.50, 0.55)),
    "1.3": ((0.60, 0.60), (0.60, 0.60), (0.50, 0.50), (0.50, 0.50)),
    "2.1": ((0.70, 0.75), (0.65, 0.70), (0.60, 0.60), (0.55, 0.60)),
    "2.2": ((0.75, 0.75), (0.75, 0.75), (0.60, 0.60), (0.60, 0.60)),
    "3.1": ((0.65, 0.70), (0.60, 0.65), (0.60, 0.60), (0.65, 0.65)),  # as scanned; may be 0.55
    "3.2": ((0.70, 0.70), (0.70, 0.70), (0.60, 0.60), (0.60, 0.60)),
    "4 plates": ((0.55, 0.55), (0.55, 0.55), (0.60, 0.60), (0.60, 0.60)),  # as scanned; may be 0.50
    "4 framing": ((0.60, 0.60), (0.60, 0.60), (0.50, 0.50), (0.50, 0.50)),
}
K_FRAMING = {"bending": 0.70, "bending and compression": 0.75}
TABLE_2_4_6_1 = {"bow": (0.9, 0.78), "middle": (0.85, 0.74), "stern": (0.875, 0.75)}
C_ICE = {"ULA": 3, "UL": 3, "L1": 3, "L2": 2, "L3": 2}
TABLE_2_5_1_1 = (
    (2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25),
    (0.016, 0.022, 0.028, 0.038, 0.047, 0.055, 0.070, 0.080, 0.088, 0.097, 0.106, 0.112),
)
TABLE_2_5_3 = (
    (0.65, 0.70, 0.75, 0.80, 0.85, 0.90, 0.95, 1.0),
    (0.040, 0.046, 0.052, 0.058, 0.064, 0.070, 0.076, 0.082),
)
EXTENT_2_5_5 = {"deck": 0.4, "bottom": 0.4, "inner bottom": 0.75, "side": 0.75}
DENT_LEFT_3_5_1_2 = 25  # up to and including
FORWARD_BOTTOM_3_5_1_4 = 1 / 20
PLATING_LEFT_3_5_2_3 = 25  # less than; also 3.5.3.2
SHEER_STRAKE_2_5_4 = 20  # for L of 80 m and more
THICKEST_SHELL_2_5_6 = 20
FILLET_LOSS_2_6_2 = 0.2
# In diameters of the rivet.
RIVET_HEAD_2_6_4 = {"flat or round": 0.2, "half countersunk": 0.1}
RIVET_EDGE_2_6_5 = 1.3
RIVET_3_6_2 = {"bared": 0.1, "shallow countersink": 1 / 20}
COUNTERSINK_3_6_2 = (0.7, 0.9)
ALUMINIUM_3_6_2 = {"gap": 2, "thinning": 0.2}
BULGED_WEB_4_4_3 = 1.03


def by_steel(R_eH, mild, strong):
    return interp(R_eH, (235, 390), (mild, strong))


def f_2_2_1(k, required):
    """Also (2.2.4), (2.3.1), (2.4.1), (2.4.2), (2.4.4) and (2.4.5): a share of the rule value."""
    return k * required


def alphas(row, amidships, L, end):
    """Table 2.4.1 with its notes; end is 0 for the low end of a range and 1 for the high."""
    mid_1, out_1, mid_3, out_3 = (pair[end] for pair in TABLE_2_4_1[row])
    if not amidships:
        return out_1, out_3
    return interp(L, (40, 80), (out_1, mid_1)), interp(L, (40, 80), (out_3, mid_3))


def f_2_4_6_1(s_0, region, category):
    return tuple(n * (s_0 - C_ICE[category]) for n in TABLE_2_4_6_1[region])


def f_2_4_6_2(W_0):
    return 0.8 * W_0


def f_2_4_6_3(s_0, trawling):
    return tuple(n * (s_0 - (3 if trawling else 2)) for n in (0.86, 0.74))


def slamming_2_4_6_4(s_0):
    return 0.75 * s_0, 0.65 * s_0


def floors_2_4_7(s_min):
    return 0.60 * s_min, 0.50 * s_min


def table_2_5_1_1(length, h, R_eH):
    return interp(length / (2 * h), *TABLE_2_5_1_1) * by_steel(R_eH, 1, 0.84)


def f_2_5_1_1(h, R_eH):
    """With (2.5.1-2): the allowable f_300, f/c and d/h."""
    return by_steel(R_eH, 560, 480) / h, by_steel(R_eH, 0.07, 0.05), 0.07


def f_2_5_1_3(h, length):
    """With table 2.5.1-2: the allowable f_300, f/c, c/h and (f_a - f_b)/a."""
    step = 0.07 if h / length < 0.10 else 0.10 if h / length <= 0.25 else 0.12
    return 300 / h, 0.055, 3, step


def f_2_5_2(a, L, transverse_flange):
    """The allowable deflection of corrugation, by (2.5.2-1) or (2.5.2-2)."""
    return a * (interp(L, (60, 80), (1 / 14, 1 / 20)) if transverse_flange else 1 / 14)


def f_2_5_3(a, b, L, R_eH, transverse_flange):
    """The allowable deflection of a bulge; the table gives f/b, as (3.5.3-2) uses it."""
    tabulated = b * interp(b / a, *TABLE_2_5_3) * by_steel(R_eH, 1, 0.90)
    if not transverse_flange:
        return tabulated
    return min(tabulated, a * interp(L, (60, 80), (1 / 12, 1 / 20)))


def weld_2_6(s, butt, two_years):
    """The least residual thickness of a weld in plating, by 2.6.1 or 2.6.3."""
    if two_years:
        return max(0.95 * s, s - 1) if butt else max(0.85 * s, s - 3)
    return s if butt else max(0.9 * s, s - 2)


def f_3_1_6(s_1, wear_rate, years):
    return s_1 + wear_rate * (years - 4)


def f_3_3_1_2(thicknesses, widths):
    return sum(s * b for s, b in zip(thicknesses, widths, strict=True))


def f_3_5_1_4(allowed, now, before, T_0):
    """Also (3.5.2-2). The numerator is lost in both: this is linear growth to the limit."""
    return T_0 * (allowed - now) / (now - before)


def f_4_2_2(readings):
    """Also (4.3.1)."""
    return sum(readings) / len(readings)


def readings_4_2_2(readings, s_built):
    wide = max(readings) - min(readings) > 1.5
    return 7 if wide or f_4_2_2(readings) <= 0.80 * s_built else 3


def f_4_2_3(thicknesses, widths):
    return f_3_3_1_2(thicknesses, widths) / sum(widths)
