"""Sections 2 to 4 of Part IV (2024) and the Grain Rules in plain Python, apart from the rule files.

Model-transcribed. Units are m, t, kN, s and degrees; areas under a curve are in m·rad. Each
function of criteria yields (name, value, sign, limit). A ship `s` has her righting curve in `gz`.
"""

import numpy as np
from numpy import interp

G = 9.81
ANGLES = np.linspace(0, 80, 16001)
WIND = {
    "unrestricted": (504, 0.5),
    "R1": (353, 0.5),
    "R2": (252, 0.52),
    "R2-RSN": (252, 0.52),
    "R2-RSN(4,5)": (166, 0.54),
    "R3-RSN": (119, 0.55),
}
FISHING_WIND = [1, 2, 3, 4, 5, 6], [316, 386, 429, 460, 485, 504]
X_1 = (
    [2.4, 2.6, 2.8, 3, 3.2, 3.4, 3.5, 3.6, 4, 4.5, 5, 5.5, 6, 6.5],
    [1, 0.96, 0.93, 0.9, 0.86, 0.82, 0.8, 0.79, 0.78, 0.76, 0.72, 0.68, 0.64, 0.62],
)
X_2 = [0.45, 0.5, 0.55, 0.6, 0.65, 0.7], [0.75, 0.82, 0.89, 0.95, 0.97, 1]
X_3 = (
    [each / 100 for each in range(4, 21)],
    [1.27, 1.23, 1.16, 1.08, 1.05, 1.04, 1.03, 1.02, 1.01, 1, 1, 1.01, 1.03, 1.05, 1.07, 1.1, 1.13],
)
PERIODS = [5, 6, 7, 8, 10, 12, 14, 16, 18, 20]
S_OPEN = [0.1, 0.1, 0.098, 0.093, 0.079, 0.065, 0.053, 0.044, 0.038, 0.035]
S_RESTRICTED = [0.1, 0.093, 0.083, 0.073, 0.053, 0.04, 0.035, 0.035, 0.035, 0.035]
KEELS = [0, 1, 1.5, 2, 2.5, 3, 3.5, 4], [1, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.7]
K_THETA = [2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5], [1, 1.08, 1.11, 1.11, 1.2, 1.3, 1.45, 1.56, 1.61]
DRY_CARGO = ("dry_cargo", "bulk_carrier", "ro_ro", "river_sea", "timber", "container")
DREDGERS = ("dredger", "bucket_dredger", "hopper")


def sin(angle):
    return np.sin(np.radians(angle))


def cos(angle):
    return np.cos(np.radians(angle))


def area(curve, start, end):
    angles = np.linspace(start, max(start, end), 2001)
    return np.radians(curve((angles[1:] + angles[:-1]) / 2).mean() * (angles[-1] - start))


def crossings(curve):
    """Where a curve first becomes positive, and where it next becomes negative."""
    above = curve(ANGLES) > 0
    if not above.any():
        return np.inf, np.inf
    first = above.argmax()
    after = ANGLES[first:][~above[first:]]
    before = ANGLES[max(first - 1, 0) : first + 1]
    return interp(0, curve(before), before), after[0] if len(after) else ANGLES[-1]


def extent(curve):
    first, second = crossings(curve)
    return second - first


def heel(s, lever):
    return crossings(lambda t: s.gz(t) - lever)[0]


def top(curve):
    return ANGLES[curve(ANGLES).argmax()]


def greatest(s, start=0):
    """The greatest lever; the curve ends at the flooding angle (1.4.9.2)."""
    return s.gz(np.linspace(start, min(s.theta_f, 80), 4001)).max()


def inertia(s):
    return 0.373 + 0.023 * s.B / s.d - 0.043 * s.L_wl / 100


def roll(s):
    """2.1.5, 3.5.5, 3.8.4.2 and 3.8.4.3."""
    if s.operation == "fishing":
        return 10
    k = 1 if s.arctic == "yes" else interp(100 * s.A_k / (s.L_wl * s.B), *KEELS)
    k = 0.7 if s.bilge == "sharp" else k
    r = min(1, 0.73 + 0.6 * (s.KG - s.d) / s.d)
    restricted = s.area != "unrestricted" or s.operation == "zone_1"
    S = interp(2 * inertia(s) * s.B / s.h**0.5, PERIODS, S_RESTRICTED if restricted else S_OPEN)
    recesses = 1 + (s.V_recess or 0) * 1.025 / s.Delta
    theta = 109 * k * interp(s.B / s.d * recesses, *X_1) * interp(s.C_b, *X_2) * (r * S) ** 0.5
    if s.ship_type in DREDGERS and s.area in ("R1", "R2"):
        theta *= interp((s.KM - s.KG_0) ** 0.5 / s.B, *X_3)
    return round(theta)


def wind_lever(s, pressure=None):
    """2.1.4, 3.5.5 and 3.8.4.2."""
    p = WIND[s.area][0]
    if s.operation == "fishing":
        p = {"unrestricted": 353, "R1": 252, "R2": 0.7 * 252}[s.area]
    elif s.operation == "zone_1":
        p = 270
    elif s.ship_type == "fishing" and s.area == "unrestricted" and 24 <= s.L <= 45 and s.Z:
        p = interp(s.Z, *FISHING_WIND)
    return (pressure or p) * s.A_v * s.z_v / (1000 * G * s.Delta)


def weather(s):
    """K of 2.1.2."""

    def net(t):
        return s.gz(t) - (1 + WIND[s.area][1]) * wind_lever(s)

    first, second = crossings(net)
    end = min(50, second, s.theta_hatch or s.theta_f)
    return area(net, first, end) / -area(net, heel(s, wind_lever(s)) - roll(s), first)


def least_gm(s, timber):
    """2.3.1, 3.2.4, 3.3.5, 3.5.7, 3.6.5, 3.9.5, and 7.1.3 of the Grain Rules."""
    if s.L < 24:
        return 0.35 if s.operation == "fishing" else 0.5
    if s.ship_type in ("fishing", "factory") and s.single_deck == "yes" and s.L <= 70:
        return 0.35
    if s.loading in ("grain", "bulk"):
        return 0.3
    if s.ship_type == "ro_ro" and s.loading != "ballast" and s.icing == "none":
        return 0.2
    return 0.1 if timber else 0.15


def humps(s):
    """The angles of the maxima of the curve before she floods."""
    rising = np.diff(s.gz(ANGLES[s.theta_f >= ANGLES])) > 0
    return ANGLES[1 + np.flatnonzero(rising & ~np.append(rising[1:], False))]


def well(s):
    """2.3.2: the water is a load with a free surface, borne by a thin layer at the waterline."""
    water = 1.025 * s.V_well
    KM = (s.Delta * s.KM + water * s.d) / (s.Delta + water)
    return KM - (s.Delta * s.KG + water * s.z_well + 1.025 * s.i_well) / (s.Delta + water)


def general(s):
    """Section 2, with what 3.3.5, 3.5.9, 3.9 and 3.11.4 put in its place."""
    timber = s.loading == "timber" and s.timber_stowed != "no"
    end, peak, K = min(40, s.theta_f), min(top(s.gz), s.theta_f), 1
    if s.L >= 24 and s.area != "R3":
        K = weather(s)
        yield "weather", K, ">=", 1
        limit = 16 if timber else min(16, 0.8 * s.theta_deck)
        yield "wind_heel", heel(s, wind_lever(s)), "<=", limit
    yield "gm", s.h, ">=", least_gm(s, timber)
    if s.V_well:
        yield "well", well(s), ">=", least_gm(s, timber)
    if timber:
        yield "area_40", area(s.gz, heel(s, 0), end), ">=", 0.08
        yield "lever", greatest(s), ">=", 0.25
        return
    yield "area_30_40", area(lambda t: s.gz(t).clip(0), 30, end), ">=", 0.03
    enough = area(s.gz, heel(s, 0), min(peak, 30)) >= 0.055 + 0.001 * (30 - min(peak, 30))
    if (s.ship_type == "supply" or s.supply_like == "yes") and enough:
        yield "lever", greatest(s, 30), ">=", 0.2
        yield "maximum", peak, ">=", 15
        return
    yield "area_30", area(s.gz, heel(s, 0), 30), ">=", 0.055
    yield "area_40", area(s.gz, heel(s, 0), end), ">=", 0.09
    if len(humps(s)) > 1 and humps(s)[0] < max(peak, 25):
        yield "first_maximum", humps(s)[0], ">=", 25
    least = 30 - round(20 * np.clip(s.B / s.D - 2, 0, 0.5) * np.clip(K - 1, 0, 0.5))
    keeps_2_2 = s.L < 24 or s.ship_type in ("fishing", "factory")
    if s.icing != "none" and s.area != "unrestricted" and not keeps_2_2:
        yield "lever", greatest(s, 25), ">=", 0.2
        least = 25
    elif s.L < 24 and s.operation == "fishing":
        yield "lever", greatest(s, 30), ">=", 0.2
    else:
        yield "lever", greatest(s, 30), ">=", interp(s.L, [80, 105], [0.25, 0.2])
    if s.B / s.D > 2.5 and enough and s.relief_agreed == "yes":
        least = 15
    yield "maximum", peak, ">=", least


def turning(s):
    """The heel by formulas (3.1.4) and (3.10.9)."""
    return heel(s, 0.2 * s.V_0**2 / s.L_wl * (s.KG - s.d / 2) / G)


def passengers(s):
    """3.1.2 and 3.1.3; 3.9.8 and 3.9.9 under 24 m."""
    limit = 10
    if s.L < 24:
        limit = min(12, np.degrees(np.arctan(2 * (s.D - s.d - 0.1) / s.B)))
    else:
        yield "turning", turning(s), "<=", 10
    yield "crowding", heel(s, s.M_p / s.Delta), "<=", limit


def acceleration(s):
    """3.12.3 and 3.12.4."""
    a = 0.0105 * (s.KM - s.KG_0) / (inertia(s) ** 2 * s.B) * interp(s.B / s.d, *K_THETA) * roll(s)
    if s.h_wave and a > 0.3:
        yield "wave_height", s.h_wave, "<=", 5 if 0.3 / a > 0.75 else 4
    else:
        yield "acceleration", 0.3 / a, ">=", 1


def grain(s):
    """7.1 of the Grain Rules."""

    def net(t):
        return s.gz(t) - s.M_v / (s.mu * s.Delta) * (1 - 0.2 * t / 40)

    first = crossings(net)[0]
    yield "heel", first, "<=", min(12, s.theta_deck)
    yield "residual_area", area(net, first, min(top(net), 40, s.theta_f)), ">=", 0.075


def towing(s, bound=np.minimum):
    """3.7.3 and 3.7.4; `bound` is how C2 is held to 1."""
    azimuth = 0.9 / (1 + s.l_tow / s.L)
    C_T = {"azimuth_near": max(0.7, azimuth), "azimuth_far": max(0.5, azimuth)}
    theta_D = np.degrees(np.arctan(2 * (s.D - s.d) / s.B))

    def arm(t):
        return s.h_tow * cos(t) - s.r_tow * sin(t)

    def pulled(t):
        return s.gz(t) - s.BP * C_T.get(s.propulsion, 0.5) * arm(t) / (G * s.Delta)

    def jerked(t):
        C_1 = np.clip(2.8 * (s.L_h / s.L_pp - 0.1), 0.1, 1)
        C_2 = bound(t / (3 * theta_D) + 0.5, 1)
        C_3 = np.clip(t / theta_D * 0.26 + 0.3, 0.5, 0.83)
        force = C_1 * C_2 * 1.025 * 2.57**2 * s.A_p / 2
        return s.gz(t) - force * (arm(t) + C_3 * s.d) / (G * s.Delta)

    first, second = crossings(pulled)
    yield "towing", area(pulled, first, min(second, s.theta_f)), ">", -area(pulled, 0, first)
    yield "jerk", crossings(jerked)[0], "<", s.theta_f


def containers(s):
    """3.10.6 and 3.10.7."""
    limit = min(16, (s.theta_coaming or s.theta_deck) / 2)
    yield "turning", turning(s), "<=", limit
    yield "wind", heel(s, wind_lever(s, 504)), "<=", limit


def pontoon(s):
    """4.2.5."""
    yield "pontoon_area", area(s.gz, heel(s, 0), top(s.gz)), ">=", 0.08
    yield "pontoon_wind", heel(s, wind_lever(s, 540)), "<=", s.theta_deck / 2
    yield "pontoon_range", extent(s.gz), ">=", interp(s.L, [100, 150], [20, 15])


def discharge(s):
    """3.8.4.6, 3.8.7.2 and 3.8.7.3, whose 0.3 m is from the Russian text."""
    if s.operation == "chute":
        lever = s.M_chute / s.Delta
        limit = min(s.theta_f, np.degrees(np.arctan(2 * (s.f_0 - 0.3) / s.B)))
        yield "spoil_heel", crossings(lambda t: s.gz(t) - lever * cos(t))[0], "<=", limit
        return

    def net(t):
        return s.gz(t) - 0.2 * s.y_spoil * cos(t)

    first, second = crossings(net)
    end = min(second, s.theta_f)
    yield "spoil_heel", first, "<=", 25
    yield "spoil_lever", net(np.linspace(first, min(first + 30, end), 2001)).max(), ">=", 0.1
    yield "spoil_range", end - first, ">=", 30


def lifting(s):
    """4.1.3.2; 4.1.4.1.2 within limits; 4.1.7.1 by the alternative method."""

    def net(t):
        return s.gz(t) - (s.P_L * s.y_L - s.CBM) * cos(t) / s.Delta

    first, exposed = crossings(net)[0], s.exposed == "yes"
    if s.lift_rules == "limited":
        wind = s.M_wind / (G * s.Delta)
        end = min(s.theta_f, crossings(lambda t: net(t) - wind)[1])
        yield "lift_heel", first, "<=", s.theta_deck
        yield "lift_wind", area(net, first, end), ">=", 1.4 * wind * np.radians(end - first)
        yield "lift_area", area(net, first, min(20, s.theta_f)), ">=", 0.03
        return
    yield "gear_heel", first, "<=", s.theta_gear
    if s.lift_rules == "alternative":
        yield "lift_heel", first, "<=", min(10, s.theta_deck)
        # The Russian text measures the greatest lever between the two curves.
        yield "lift_area", area(net, first, min(40, top(net))), ">=", 0.08 if exposed else 0.053
    else:
        least = max(1, 0.75 * s.h_lift) if exposed else 0.5
        yield "lift_freeboard", s.f_0 * cos(first) - s.B / 2 * sin(first), ">=", least


def gust_heel(s, pressure):
    """The heel by formula (4.3.3.3)."""
    return heel(s, 2 * pressure * s.A_v * s.z_wind / (1000 * G * s.Delta))


def dock(s):
    """4.3.3.2 and 4.3.4.2."""
    submerging, cranes = s.operation == "submerging", s.cranes == "yes"
    limit = min(4, s.theta_idle) if cranes else 4
    yield "dock_heel", gust_heel(s, 400 if submerging else s.p_storm or 1700), "<=", limit
    if cranes and not submerging:
        yield "crane_heel", gust_heel(s, 400), "<=", s.theta_cranes
        trim = np.degrees(np.arctan(s.M_cranes / (s.Delta * s.H_dock)))
        deck = np.degrees(np.arctan(2 * s.f_pontoon / s.L))
        yield "crane_trim", trim, "<=", min(s.psi_cranes, deck)


def criteria(s):
    kind = s.ship_type
    if s.loading == "light_ship":
        if kind in ("fishing", "factory"):
            yield "gm", s.h, ">=", max(0.05, 0.003 * s.B)
        return
    if kind == "dock":
        yield from dock(s)
        return
    if kind == "berth_connected":
        yield "gm", s.h, ">=", 0.15
        limit = min(10, s.theta_deck, s.theta_bilge, s.theta_fender)
        yield "berth_heel", gust_heel(s, 1700), "<=", limit
        return
    if s.operation in ("one_side", "chute"):
        yield "gm", s.h, ">=", 0.15
        yield from discharge(s)
        return
    if s.operation == "lifting":
        yield from lifting(s)
    if s.operation == "port":
        yield "gm", s.h, ">=", 0.15
        yield "port_range", extent(s.gz), ">=", 20
        return
    if kind == "pontoon":
        yield from pontoon(s)
        return
    yield from general(s)
    crowded = kind in ("passenger", "special_purpose", "factory") or s.processing_crew == "yes"
    if crowded and s.icing == "none":
        yield from passengers(s)
    stiff = s.h**0.5 / s.B > 0.08 or s.B / s.d > 2.5
    if kind in DRY_CARGO and (s.area.startswith("R2-RSN") or (stiff and s.loading != "ballast")):
        yield from acceleration(s)
    if s.loading in ("grain", "bulk"):
        yield from grain(s)
    if s.BP:
        yield from towing(s)
    if kind in ("tug", "salvage_tug", "supply"):
        yield "stern_freeboard", s.f_stern, ">=", 0.005 * s.L
    if s.loading == "containers" and s.icing == "none":
        yield from containers(s)
    if s.L < 24:
        yield "flooding_angle", s.theta_f, ">=", 40
    if s.M_boom:
        yield "boom", heel(s, s.M_boom / s.Delta), "<=", min(10, s.theta_deck)
    if s.theta_hatch:
        yield "hatch", s.theta_hatch, ">=", 20
    if kind == "bucket_dredger":
        yield "bucket_lever", greatest(s, 25), ">=", 0.25 if s.operation == "zone_1" else 0.4
    if s.F_monitors:
        moment = s.F_monitors * (s.z_monitors - s.d / 2) + s.F_thrusters * (s.d / 2 - s.z_thrusters)
        yield "monitors", heel(s, moment / (G * s.Delta)), "<=", 5
