"""What Part IV (2024) asks of the loading, in plain Python, apart from the rule files.

Model-transcribed. Units are m, t and degrees.
"""

import statistics
from collections import Counter

import numpy as np
from numpy import interp
from second.part_iv_reading import area, cos, crossings, sin

SEA = 1.025
STUDENT = range(8, 17), [5.4, 5, 4.8, 4.6, 4.5, 4.3, 4.2, 4.1, 4]


def inclining(heights, Delta_0, Delta_1, h, l_max):
    """1.5.8 to 1.5.10: whether each condition is met, and the GM to take."""

    def stray(values):
        mean, limit = statistics.mean(values), 2 * statistics.stdev(values)
        worst = max(values, key=lambda each: abs(each - mean))
        return worst if abs(worst - mean) > limit else None

    kept = list(heights)
    if stray(kept):
        kept.remove(stray(kept))
    mean, n = statistics.mean(kept), len(kept)
    error = interp(n, *STUDENT) * statistics.stdev(kept) / n**0.5
    met = {
        "scatter": not stray(kept),
        "error": error <= (0.02 * (1 + mean) if mean <= 2 else 0.01 * (4 + mean)),
        "error_in_service": error * Delta_0 / Delta_1 <= max(0.04, min(0.05 * h, 0.1 * l_max)),
        "number": n >= 8,
    }
    if n < 8:  # Table 1.5.9.2 has no factor for so few.
        return {"gm": mean >= 0.2, "scatter": met["scatter"], "number": False}, None
    return met | {"gm": mean >= 0.2}, mean if all(met.values()) else mean - error


def needed(occasion, L, Delta_0, mass, x, z):
    """1.5.2, 1.5.3 and 1.5.5, from the changes in per cent of the mass, of L and of KG."""
    mass, x, z = abs(mass), abs(x), abs(z)
    if occasion == "series":
        return "inclining" if mass > interp(L, [50, 160], [2, 1]) or x > 0.5 else "weighing"
    if occasion == "periodic":
        return "inclining" if mass > 2 or x > 1 else "nothing"
    share = max(mass / max(2, 200 / Delta_0), x, z)
    return "inclining" if share > 1 else "weighing" if share > 0.5 else "calculation"


def ice(icing, salvage, decks, A, z_A):
    """2.4.6, 2.4.7 and 3.7.1.3: the mass and height of the ice, from the windage at d_min."""
    share = {"full": 1, "half": 0.5}[icing] * (2 if salvage else 1)
    mass = 0.03 * sum(S for S, _ in decks) + 0.015 * 1.05 * A
    moment = 0.03 * sum(S * z for S, z in decks) + 0.015 * 1.1 * A * z_A
    return share * mass, moment / mass


def windage(icing, salvage, least, own):
    """1.4.6.1: the area and its height, from (area, height) at d_min and at her own draught."""
    k = {"none": 0.05, "half": 0.1 if salvage else 0.075, "full": 0.1}[icing]
    total = own[0] + k * least[0]
    return total, (own[0] * own[1] + 2 * k * least[0] * least[1]) / total


def load_loss(gz, ballast_lever, theta_1, theta_f, rules, exposed):
    """4.1.5.1 and 4.1.7.2, with angles positive towards the counter-ballast."""

    def net(t):
        return gz(t) - ballast_lever * cos(t)

    first, second = crossings(net)
    swing, reserve = -area(net, -theta_1, first), area(net, first, min(second, theta_f))
    if rules == "alternative":
        return "load_loss", reserve, ">", swing + (0.037 if exposed == "yes" else 0)
    return "load_loss", reserve, ">=", (1.4 if exposed == "yes" else 1) * swing


def cases(clause, *stores):
    return {f"{clause}.{number}": each for number, each in enumerate(stores, 1)}


def required(ship_type, area="unrestricted", deck_cargo="no", bunkering="no", cargo_holds="no"):
    """The clause of each required condition, with its stores in per cent where they are fixed."""
    general, dry = cases("1.4.8.2", 100, 10, 100, 10), cases("3.2.1", 100, 10, 100, 10)
    dry |= cases("3.2.3", 100, 10) if deck_cargo == "yes" else {}
    dry |= {"3.12.2": None} if area.startswith("R2-RSN") else {}
    holds, voyage = cargo_holds == "yes", cases("3.8.3.1", 100, 10)
    tug = cases("3.7.2.1", 100, 10, 50, *[100, 10] * holds)
    laden = [("3.6.2.4", each) for each in (100, 50, 10)] * (
        holds and ship_type == "special_purpose"
    )
    due = {
        "unlisted": general,
        "passenger": cases("3.1.1", 100, 10, 100, 10, 100, 10, 50),
        "dry_cargo": dry,
        "bulk_carrier": dry,
        "ro_ro": dry,
        "river_sea": dry,
        "timber": cases("3.3.1", *[100, 10] * 3) | {"3.3.6": None},
        "tanker": cases("3.4.1", 100, 10, 100, 10) | ({"3.4.2": 50} if bunkering == "yes" else {}),
        "fishing": cases("3.5.1", 100, 10, 10, None) | {"3.5.4": 25, "3.5.7": None},
        "factory": cases("3.6.1", 100, 10, 10, 25) | {"3.5.7": None},
        "special_purpose": cases("3.6.2", 100, 50, 10),
        "tug": tug,
        "salvage_tug": tug,
        "hopper": voyage | cases("3.8.3.2", 100, 10),
        "bucket_dredger": voyage | cases("3.8.3.3", 100, 10),
        "dredger": voyage | cases("3.8.3.4", 100, 10),
        "container": cases("3.10.2", *[100, 10] * 5),
        "supply": general | cases("3.11.2", 100, 10),
        "crane": general | cases("4.1.2.6", 100, 10, 100, 10),
        "pontoon": cases("4.2.2.1", None, None, None),
        "dock": cases("4.3.2", None, None),
        "berth_connected": {},
    }
    return [*due[ship_type].items(), *laden]


def below(breadth, z_1, z_2, heel, level):
    """The area of a rectangle under a level, and its moment about the vertical through the keel."""
    y = ((np.arange(2000) + 0.5) / 2000 - 0.5) * breadth
    depth = np.clip((level + y * sin(heel)) / cos(heel), z_1, z_2) - z_1
    arm = y * cos(heel) + (z_1 + depth / 2) * sin(heel)
    return breadth * np.array([depth.mean(), (depth * arm).mean()])


def root(rising):
    low, high = -30, 30
    for _ in range(32):
        middle = (low + high) / 2
        low, high = (low, middle) if rising(middle) > 0 else (middle, high)
    return low


def liquid_shift(length, breadth, height, fill, heel):
    """1.4.7.5.2.1: the heeling moment of a unit density in a box tank."""
    section = breadth * height * fill
    level = root(lambda each: below(breadth, 0, height, heel, each)[0] - section)
    moment = below(breadth, 0, height, heel, level)[1]
    return length * (moment - section * height * fill / 2 * sin(heel))


def free_surfaces(tanks, fill, Delta_min, heel=0):
    """1.4.7 for box tanks, all at one filling: the correction to GM, or the moment at a heel."""

    def moment(name, at, angle):
        length, breadth, height, rho = tanks[name][:4]
        if not angle:
            return rho * length * breadth**3 / 12
        return rho * liquid_shift(length, breadth, height, at, angle)

    def counted(name):
        length, breadth, height, rho, category, _, group = tanks[name]
        if (group or name) == max(choices, key=choices.get):
            return moment(name, 0.5, heel)
        if fill == 0 or moment(name, 0.5, 30) < 0.01 * Delta_min:
            return 0
        if fill < 0.98:
            return moment(name, 0.5 if category == "stores" else fill, heel)
        if category != "cargo":
            return 0
        # At 5° the ullage of 2 % is a wedge under the deck, and the surface is its long side.
        surface = (0.04 * breadth * height / (sin(5) * cos(5))) ** 0.5
        return moment(name, 0.98, heel) if heel else rho * length * surface**3 / 12

    choices = Counter()
    for name, (*_, liquid, group) in tanks.items():
        choices[group or name] += moment(name, 0.5, heel) if liquid else 0
    return {name: counted(name) for name in tanks}


def hopper(hull, well, P_ship, z_ship, V_spoil, rho_spoil, heel):
    """3.8.5: the displacement and the righting moment of a box (L, B, D).

    Her hopper (length, breadth, floor) is amidships and open at the deck.
    """
    (L, B, D), (length, b, floor) = hull, well
    edge = D * cos(heel) - b / 2 * sin(heel)
    top = floor + V_spoil / (length * b)

    def inside(level, start=floor):
        return length * below(b, start, D, heel, level)

    def load(sea):
        if not V_spoil:
            return SEA * inside(sea)
        if rho_spoil > 1.3:
            spoil = V_spoil * np.array([1, (floor + top) / 2 * sin(heel)])
            return rho_spoil * spoil + SEA * inside(max(edge, sea), top)
        spoil = inside(min(edge, root(lambda each: inside(each)[0] - V_spoil)))
        return (rho_spoil - SEA) * spoil + SEA * inside(max(edge, sea))

    def buoyancy(sea):
        return SEA * L * below(B, 0, D, heel, sea)

    sea = root(lambda each: buoyancy(each)[0] - load(each)[0] - P_ship)
    mass = buoyancy(sea)[0] if V_spoil else P_ship
    return mass, buoyancy(sea)[1] - load(sea)[1] - P_ship * z_ship * sin(heel)
