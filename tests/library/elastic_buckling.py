"""Elastic buckling stresses by the Ritz method, with nothing of Keelbook's in them.

Lengths are in millimetres and stresses in MPa. Plates are simply supported.
"""

from math import pi

import numpy as np
from scipy.linalg import eigh

E = 206_000
NU = 0.3


def rigidity(s):
    return E * s**3 / (12 * (1 - NU**2))


def _least(stiffness, work):
    return 1 / eigh(work, stiffness, eigvals_only=True)[-1]


def _odd_pairs(terms):
    """The wave numbers as a column and a row, and 1/(p² − q²) where their sum is odd."""
    p = np.arange(1, terms + 1)[:, None]
    odd = (p + p.T) % 2 == 1
    return p, p.T, odd / np.where(odd, p**2 - p.T**2, 1)


def _gradient(psi, terms):
    """2·∫(1 − (1 − ψ)y)·sin pπy·sin qπy dy over the breadth."""
    p, q, odd = _odd_pairs(terms)
    return (1 + psi) / 2 * np.eye(terms) + (1 - psi) * 8 / pi**2 * p * q * odd**2


def compressed(s, a, b, psi=1, ribs=0, inertia=0, area=0, terms=24):
    """A plate under a stress that falls linearly across it, with ribs along the load."""
    n = np.arange(1, terms + 1)
    places = np.arange(1, ribs + 1) / (ribs + 1)
    at = np.sin(pi * np.outer(n, places))
    work = s * b / 2 * _gradient(psi, terms) + area * (at * (1 - (1 - psi) * places)) @ at.T
    found = []
    for m in range(1, int(2 * (ribs + 1) * a / b) + 3):
        plate = np.diag(rigidity(s) * b / 2 * ((m * pi / a) ** 2 + (n * pi / b) ** 2) ** 2)
        bending = plate + E * inertia * (m * pi / a) ** 4 * at @ at.T
        found.append(_least(bending, (m * pi / a) ** 2 * work))
    return min(found)


def _plate(s, a, b, along, across):
    m, n = np.arange(1, along + 1), np.arange(1, across + 1)
    waves = (m[:, None] * pi / a) ** 2 + (n * pi / b) ** 2
    return m, n, np.diag(rigidity(s) * a * b / 4 * waves.ravel() ** 2)


def _on_ribs(numbers, ribs):
    at = np.sin(pi * np.outer(numbers, np.arange(1, ribs + 1) / (ribs + 1)))
    return at @ at.T


def compressed_across(s, a, b, psi, ribs, inertia, along=18, across=8):
    """The same with the ribs across the load."""
    m, n, bending = _plate(s, a, b, along, across)
    bending += E * inertia * b / 2 * np.kron(_on_ribs(m, ribs), np.diag((n * pi / b) ** 4))
    work = s * a * b / 4 * np.kron(np.diag((m * pi / a) ** 2), _gradient(psi, across))
    return _least(bending, work)


def sheared(s, a, b, ribs=0, inertia=0, along=12, across=16):
    """A plate in shear, with ribs along the side a."""
    m, n, bending = _plate(s, a, b, along, across)
    bending += E * inertia * a / 2 * np.kron(np.diag((m * pi / a) ** 4), _on_ribs(n, ribs))
    twists = [p * q * odd for p, q, odd in (_odd_pairs(along), _odd_pairs(across))]
    return _least(bending, 8 * s * np.kron(*twists))


def tripped(span, b, s, h, s_w, b_f=0, s_f=0, terms=6):
    """A tee or a flat bar whose web may bend, on plating that buckles with it."""
    y, weights = np.polynomial.legendre.leggauss(12)
    y, weights = (y + 1) / 2, weights / 2
    # The first shape turns the toe by one radian, in the web and in the plating alike.
    powers = [np.polynomial.Polynomial.basis(i) for i in range(1, terms + 1)]
    arch = np.polynomial.Polynomial([0, 1, -1])
    nothing = 0 * arch
    web = [h * p for p in powers] + [nothing] * 2
    plate = [b * arch] + [nothing] * (terms - 1) + [b * arch**2, b * arch**3]
    top = np.array([p(1) for p in web])
    turn = np.array([p.deriv()(1) / h for p in web])
    sideways = s_f * b_f**3 / 12
    found = []
    for m in range(1, int(span / min(h, b)) + 3):
        k = m * pi / span
        bending = E * sideways * k**4 * np.outer(top, top)
        bending += E / 2.6 * b_f * s_f**3 / 3 * k**2 * np.outer(turn, turn)
        work = k**2 * (b_f * s_f * np.outer(top, top) + sideways * np.outer(turn, turn))
        for shapes, width, t in ((web, h, s_w), (plate, b, s)):
            w, w1, w2 = (np.array([p.deriv(d)(y) for p in shapes]) / width**d for d in range(3))
            both = (w * weights) @ w2.T
            energy = k**4 * (w * weights) @ w.T + (w2 * weights) @ w2.T
            energy += k**2 * (2 * (1 - NU) * (w1 * weights) @ w1.T - NU * (both + both.T))
            bending += rigidity(t) * width * energy
            work += k**2 * t * width * (w * weights) @ w.T
        found.append(_least(bending, work))
    return min(found)
