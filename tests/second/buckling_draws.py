"""Seeded random members, and what the second transcription gives for them.

Each function is named for a buckling method. It draws that method's inputs and returns the values
to expect. Where the two transcriptions differed, a comment says how it was settled.
"""

from math import sqrt

import numpy as np
from scipy.optimize import brentq
from second import buckling_reading as r


class Draw:
    """Draws values, and keeps them as the inputs of a method."""

    def __init__(self, random):
        self.random, self.inputs = random, {}

    def put(self, name, value, unit=""):
        self.inputs[name] = f"{value!r} {unit}" if unit else value
        return value

    def __call__(self, name, low, high, unit=""):
        """Uniform in the logarithm where it can be, so that small values are reached too."""
        share = self.random.random()
        value = low * (high / low) ** share if low > 0 else low + (high - low) * share
        return self.put(name, value, unit)

    def pick(self, name, *choices, unit=""):
        return self.put(name, self.random.choice(choices), unit)

    def sometimes(self):
        return self.random.random() < 0.5

    def steel(self):
        return self.pick("R_eH", 235, 315, 390, unit="MPa")

    def compression(self):
        return self("sigma_c", 20, 180, "MPa")


def margin(d):
    kinds = {"main_plate": "main plates", "other_plate": "other plates", "stiffener": "stiffeners"}
    member = d.pick("member", *kinds, "grillage", "girder_flange")
    return {"eta": r.SAFETY[kinds.get(member, "grillages")]}


def interaction(d):
    rows = [[d.random.uniform(*span) for span in ((0, 99), (99, 300), (1, 3))] for _ in range(3)]
    lines = [f"load {i},{s},{critical},{k}" for i, (s, critical, k) in enumerate(rows)]
    d.put("loads", "\n".join(["name,sigma [MPa],sigma_cr [MPa],K", *lines]))
    return {"u": r.f_1_3_4(*zip(*rows, strict=True))}


def wave_moment(d):
    length, c_b = d("L", 100, 300, "m"), d("C_b", 0.55, 0.85)
    ship = d("C_w", 7, 11, "m"), d("B", 15, 45, "m"), length, c_b
    phi, x = d("phi_x", 0.2, 1), d("x", 0.08 * length, 0.45 * length, "m") / length
    psi = r.f_2_2_1_2(d("F", 0.2, 1), d("A", 500, 2000, "m^2"), length, d("f", 5, 10, "m"))
    sagging = r.f_2_2_1(r.f_2_2_2(c_b), *ship, phi)
    values = {"M_wh": r.f_2_2_1(r.f_2_2_3(c_b), *ship, phi), "psi_1": psi, "M_ws": sagging}
    if psi > r.FLARE_THRESHOLD and 0.1 <= x <= 0.4:
        v_x = np.interp(x, *zip(*r.FLARE_DISTRIBUTION.items(), strict=True))
        flared = r.f_2_2_1_1(r.f_2_2_2(c_b), psi, v_x, *ship)
        values |= {"M_wf": flared, "M_ws": max(flared, sagging)}
    return values


def hull_stress(d):
    depth, z, e, inertia = 20, d("z", 0, 20, "m"), d("e", 7, 11, "m"), d("I_x", 5e9, 4e10, "cm^4")
    sagging = d("M_sws", 0, 1e6, "kN*m"), d("M_ws", 0, 2e6, "kN*m")
    hogging = d("M_swh", 0, 1e6, "kN*m"), d("M_wh", 0, 2e6, "kN*m")
    if z > e:
        return {"sigma_c": r.f_2_3(*sagging, depth - e, depth - z, inertia)}
    return {"sigma_c": r.f_2_3(*hogging, e, z, inertia)}


def hull_shear(d):
    forces = d("Q_sw", 0, 3e4, "kN"), d("Q_w", 0, 3e4, "kN")
    section = d("S_x", 1e6, 2e7, "cm^3"), d("I_x", 5e9, 4e10, "cm^4"), d("s", 8, 25, "mm")
    if d.sometimes():
        return {"tau": r.f_2_4_2(d("chi", 0.1, 0.5), *forces, *section)}
    return {"tau": r.f_2_4_1(*forces, *section)}


def hull_plate(d):
    steel, sigma, tau = d.steel(), d.compression(), d("tau", 5, 90, "MPa")
    s, a, b, psi = d("s", 6, 22, "mm"), d("a", 0.5, 2.5, "m"), d("b", 0.6, 3, "m"), d("psi", -1, 1)
    n = r.table_6_1(psi, a / b, r.TORSION_FACTOR[d.pick("framing", *r.TORSION_FACTOR)])
    euler = r.f_6_1(n, s, b)
    if a < b and d.sometimes():
        euler = r.f_6_3_2_1(r.xi_6_3_2(d("f_1", 0, s, "mm") / s), n, s, b)
    critical, shear = r.f_5_normal(euler, steel), r.f_6_1(r.n_6_2_2(a, b), s, min(a, b))
    combined = r.f_5_normal(r.f_6_2_2_2(sigma, tau, euler, shear, psi), steel)
    values = {"sigma_E": euler, "u": sigma / critical, "u_eq": r.f_6_2_2_3(sigma, tau, combined)}
    if a < b:
        bending = 6 * r.f_6_3_3_3(r.f_6_3_3_2(d("h", 1, 15, "m")), a) / s**2
        d.put("K_tau", 2)  # Unsettled: the library's own exponent is 1, on the safe side.
        values["u_q"] = r.f_6_3_3_1(sigma, critical, bending, steel, tau, r.f_5_shear(shear, steel))
    return values


def bilge(d):
    steel, sigma = d.steel(), d.compression()
    s, radius, a, b = (
        d("s", 14, 25, "mm"),
        d("r", 1, 3, "m"),
        d("a", 0.6, 5, "m"),
        d("b", 1, 5, "m"),
    )
    # The library allows no more than a long cylinder carries.
    euler = min(r.f_6_4_1(s, radius, a, b), r.f_6_4_1(s, radius, 99, b))
    # Unsettled: the library leaves out the second term of the denominator of (6.4.2).
    pressure = r.f_6_4_2(s, radius, a) * (1 - 6.2e-3 * sqrt(10 * radius * s) / a)
    q_cr = r.f_6_4_4(r.f_5_normal(r.f_6_4_3(pressure, radius, s), steel), s, radius)
    combined = r.f_6_4_5(r.f_5_normal(euler, steel), r.f_6_3_3_2(d("h", 3, 12, "m")), q_cr)
    return {"sigma_E": euler, "q_E": pressure, "q_cr": q_cr, "u": sigma / combined}


def corrugation(d):
    steel, s = d.steel(), d("s", 6, 16, "mm")
    if d.pick("shape", "box", "wavy") == "box":
        euler = r.f_7_1(s, d("b_1", 0.4, 1, "m"), d("b_2", 0.4, 1, "m"))
    else:
        euler = r.f_6_4_1(s, d("r", 0.2, 0.6, "m"), 99, 1)
    ratio = r.f_7_3(d("sigma_b", 50, 200, "MPa"), d.compression(), r.f_5_normal(euler, steel))
    return {"sigma_E": euler, "corrugation": ratio <= r.SAFETY["main plates"]}


def plating(d, thickest):
    span, b, s = d("l", 1.5, 5, "m"), d("b", 0.5, 0.9, "m"), d("s", 7, thickest, "mm")
    return span, b, s, r.f_6_1(r.table_6_1(1, span / b), s, b)


def longitudinal(d):
    steel, sigma, (span, b, s, plate) = d.steel(), d("sigma_c", 90, 220, "MPa"), plating(d, 14)
    own, inertia, y = d("S_0", 10, 50, "cm^2"), d("I_0", 100, 4000, "cm^4"), d("y_0", 6, 18, "cm")
    widest = d("b_max", 0.4, 0.9, "m")

    def breadth(stress):
        return min(r.f_3_1_1(b, min(1, r.f_3_1_2(r.f_5_normal(plate, steel), stress))), widest)

    def critical(width):
        strip, t = 10 * width * s, s / 10
        axis = (own * y - strip * t / 2) / (own + strip)
        whole = inertia + own * y**2 + strip * t**2 / 3 - (own + strip) * axis**2
        return r.f_5_normal(r.f_8_1(whole, own + strip, span), steel)

    widths = {
        "iterated": breadth(brentq(lambda stress: critical(breadth(stress)) - stress, 1, steel)),
        "acting": breadth(sigma),
        "simplified": min(r.BREADTH_SHORTCUT["girder"] * b, widest),
        "limit": min(r.BREADTH_SHORTCUT["limit"] * b, widest),
    }
    width = widths[d.pick("breadth", "acting", *widths)]
    values = {"b_e": width, "u": sigma / critical(width)}
    if d.sometimes():
        load = d("M", 0.001, 0.05, "MN*m"), d("S_r", 50, 150, "cm^2"), d("f", 0.1, 2, "cm")
        hinge = d("M_pl", 0.001, 0.08, "MN*m"), d("W_pl", 200, 900, "cm^3")
        values["u"] = r.f_8_2(sigma, critical(width), *load, d("W", 150, 700, "cm^3"), steel)
        values["u_pl"] = r.f_8_3(sigma, critical(width), *hinge, steel)
    return values


def tripping(d):
    steel, sigma, (span, b, s, plate) = d.steel(), d.compression(), plating(d, 40)
    h, web = d("h", 15, 40, "cm"), d("s_w", 0.7, 1.6, "cm")
    if d.pick("profile", *r.TORSION_FACTOR) == "flat":
        free = r.f_9_3(10 * web, h, 1)
    else:
        i_y, area = d("I_y", 20, 200, "cm^4"), d("S_0", 20, 60, "cm^2")
        polar = r.f_9_1_2(d("I_0", 900, 5000, "cm^4"), i_y, area, d("y_0", 10, 25, "cm"))
        torsion = r.f_9_1_3(h, web, d("b_f", 4, 12, "cm"), d("s_f", 1, 3, "cm"))
        free = r.f_9_1_1(polar, torsion, i_y, h, span, 1)
    euler = free * r.f_9_1_5(r.f_9_1_4(web, s, b, h, free, plate))
    return {"sigma_E": euler, "u": sigma / r.f_5_normal(euler, steel)}


def flange(d):
    steel, sigma, s = d.steel(), d.compression(), d("s_f", 12, 25, "mm")
    outstand = d("b_f", 8, 24, "cm") / (2 if d.pick("profile", "tee", "angle") == "tee" else 1)
    critical = r.f_5_normal(r.f_10(s, outstand), steel)
    return {"u": sigma / critical, "k_max": r.f_14_7_2_2(steel, sigma)}


def pillar(d):
    euler = r.f_11_1(d("I", 500, 20_000, "cm^4"), d("S", 30, 120, "cm^2"), d("l", 2, 8, "m"))
    d.put("k", 2)  # Unsettled: the library asks for the factor.
    return {"S_req": r.f_11_2(d("P", 100, 2000, "kN"), r.f_5_normal(euler, d.steel()))}


def panel(d):
    steel, s, a, b = d.steel(), d("s", 8, 16, "mm"), d("a", 2, 6, "m"), d("b", 2, 6, "m")
    k, gamma = d.pick("k", 3, 4, 6), a / b
    epsilon = r.epsilon_12_1(d("I", 300, 4000, "cm^4"), b, s)
    load = d.pick("load", "along", "across", "shear", "shear")
    if load == "shear":
        # Unsettled: for a long panel the library takes no credit for stiffness above 30.
        k_1 = r.f_12_3_2(min(epsilon, 30) if gamma > 1 else epsilon, gamma)
        critical = r.f_5_shear(r.f_12_3_1(k_1, r.f_12_3_3(gamma), s, b), steel)
        met = d("tau", 0.8 * critical, critical, "MPa") <= r.SAFETY["main plates"] * critical
        return {"tau_cr": critical, "shear": met}
    plate = r.f_6_1(r.table_6_1(psi := d("psi", -1, 1), gamma), s, b)
    if load == "along":
        nu = r.nu_12_1(d("S", 10, 40, "cm^2"), b, s)
        return {"sigma_E": r.f_12_1(plate, gamma, k, epsilon, nu)}
    gamma_1 = gamma / (k + 1)
    phi = r.phi_12_2(gamma_1, epsilon)
    omega = 1 if phi > 0.4 else d("omega", 0.3, 1)
    if psi < 0:
        # Settled by the Ritz method: the form that was restored holds only for ψ ≥ 0.
        return {"phi": phi, "sigma_E": omega * r.f_6_1(r.table_6_1(psi, gamma_1), s, b)}
    return {"phi": phi, "sigma_E": r.f_12_2(plate, omega, gamma_1, r.mu_12_1(gamma))}


def panel_stiffener(d):
    sizes = d("a", 2, 4, "m"), d("c", 0.5, 1, "m"), d("s", 8, 20, "mm"), d("S_1", 60, 200, "cm^2")
    stresses = (d(name, 0, 100, "MPa") for name in ("sigma_x", "sigma_y", "tau"))
    return {"I_req": r.f_12_4_2(*sizes, *stresses, r.SAFETY["main plates"])}


def web_plate(d):
    loads = d.steel(), d.compression(), d("tau", 5, 90, "MPa")
    return *loads, d("s", 9, 16, "mm"), d("h", 0.8, 2, "m"), d("a", 0.5, 2, "m")


def web(d):
    steel, sigma, tau, s, h, a = web_plate(d)
    psi = d.put("psi", -1) if d.sometimes() else d("psi", -1, 1)
    n = r.table_14_1_bending(a / h) if psi == -1 else r.table_6_1(psi, a / h)
    euler, shear = r.f_6_1(n, s, h), r.f_6_1(r.table_14_1_shear(a / h), s, h)
    combined = r.f_6_2_2_2(sigma, tau, euler, shear, psi)
    if combined > steel / 2:
        return {"sigma_E": euler, "tau_E": shear, "u": r.f_14_3(sigma, tau, combined, steel)}
    return {"sigma_E": euler, "tau_E": shear, "u": r.f_6_2_2_3(sigma, tau, combined)}


def web_opening(d):
    steel, sigma, tau, s, h, a = web_plate(d)
    hole = d("h_1", 0, 0.4, "m")
    slots = d("h_2", 0, 0.2, "m"), d("h_3", 0, 0.2, "m"), a, d("a_c", 0, 0.2, "m")
    uniform, bending = r.figure_14_5_2(sigma, d("psi", -1, 1))
    first, second = (
        r.f_5_normal(r.f_14_5_1(n, s, h, hole), steel)
        for n in (r.table_6_1(1, a / h), r.table_14_1_bending(a / h))
    )
    shear = r.f_5_shear(r.f_14_5_3(r.table_14_1_shear(a / h), s, h, hole, *slots), steel)
    return {"u": r.f_14_5_4(uniform, first, bending, second, tau, shear)}
