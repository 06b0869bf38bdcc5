"""Second reading of the sloshing method of the Register's collection, book 4: t, m, s, kPa."""

from math import cosh, hypot, pi, sqrt, tanh

G = 9.81
LEAST_LENGTH, LEAST_BREADTH = 0.15, 0.75
FILLINGS = (0.6, 0.8, 1.0)


def pitch_2_1(L):
    return 0.156 - 4e-4 * L


def roll_2_1(L):
    return 0.51 - 1e-3 * L


def pressure_2_1(rho, a, H, by_pitch, by_roll):
    return rho * G * (1 + a / G) * H + hypot(by_pitch, by_roll)


def head_pitch_2_1(rho, x, psi, K, a):
    return rho * G * x * psi * (K + a / G)


def beam_pitch_2_1(rho, x, psi, K, a):
    return 0.5 * rho * G * x * psi * (K + a / G)


def beam_roll_2_1(rho, y, theta, K, a):
    return 1.3 * rho * G * y * theta * (K + a / G)


def head_acceleration_2_2(L, Fr, x, y, psi, theta, T):
    pitch = 4 * pi**2 * (1 + 2.5 * Fr) ** 4 * (x / L + 0.05) ** 2 * psi**2
    roll = 0.4 * (2 * pi / T) ** 4 * (y * theta / G) ** 2
    return G * sqrt(0.04 * (100 / L) ** (2 / 3) + pitch + roll)


def beam_acceleration_2_2(L, x, y, psi, theta, T):
    pitch = 1.6 * pi**2 * (x / L + 0.05) ** 2 * psi**2
    roll = (2 * pi / T) ** 4 * (y * theta / G) ** 2
    return G * sqrt(0.08 * (100 / L) ** (2 / 3) + pitch + roll)


def still_froude_2_3(v, L):
    return v / sqrt(G * L)


def froude_2_3(Fr, L):
    return Fr * (L / 1000 + 0.4)


def dynamic_factor_2_4(omega, sigma, chi_1, chi_2, b_0, H):
    q = (omega / sigma) ** 2
    # An amplitude: beyond resonance the expression changes its sign.
    return max(1, abs((1 - chi_1 * q**2) / (1 - q) - q * (sigma**2 / G * (b_0 - H) + chi_2)))


def chi_1_2_4(H_0, span, sigma, b_0, b_1):
    return 2 - 2 / cosh(pi * H_0 / span) - sigma**2 / G * (b_0 - b_1)


def chi_2_2_4(H_0, span, H):
    return 2 * H_0 / span * (2 * H / H_0 - 1)


def pitch_frequency_2_4(L, Fr):
    return sqrt(2 * pi * G / L) * (1 + 2.5 * Fr)


def roll_frequency_2_4(T):
    return 2 * pi / T


def liquid_frequency_2_4(H_0, span):
    return 0.9 * sqrt(pi * G / span * tanh(pi * H_0 / span))


def splash_height_2_5(length, breadth, psi, theta):
    return hypot(breadth / 2 * theta, length / 2 * psi)


def head_pressure_3(rho, H, L):
    return rho * G * (1.3 * H + 0.0115 * L + 1.91)


def beam_pressure_3(rho, H, L):
    return rho * G * (1.3 * H + 0.036 * L + 2.25)
