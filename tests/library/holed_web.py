"""Buckling of a web with a round hole by finite elements, with nothing of Keelbook's in it.

The web is simply supported, the hole is at its middle, and the loads are tractions on the outer
edges. Quadratic triangles give the stresses round the hole, and Morley's triangles the buckling
load, which they approach from below. Run this file to print the tables of `buckling.web_hole`.
"""

from math import floor, pi

import numpy as np
import skfem as fem
from scipy.sparse.linalg import eigsh, splu
from scipy.spatial import Delaunay
from skfem.helpers import dd, ddot, dot, eye, grad, mul, sym_grad, trace

NU = 0.3
ASPECTS = (0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 0.92, 1, 1.2, 1.5, 2, 3, 5)
HOLES = (0, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8)
ALLOWANCE = 0.97
"""Covers the error of reading between the points of the tables."""
TRACTIONS = (
    lambda v, w: -w.n[0] * v[0],
    lambda v, w: -w.n[0] * v[0] * 2 * w.x[1],
    lambda v, w: w.n[1] * v[0] + w.n[0] * v[1],
)


def _hooke(strain):
    return (1 - NU) * strain + NU * eye(trace(strain), 2)


def _on_edge(x, y, length):
    return np.isclose(abs(x), length / 2) | np.isclose(abs(y), 0.5)


def _mesh(length, radius, size):
    sides = (np.linspace(-side / 2, side / 2, round(side / size) + 1) for side in (length, 1))
    x, y = (each.ravel() for each in np.meshgrid(*sides))
    points = np.c_[x, y]
    if radius:
        points = points[(np.hypot(x, y) > radius + 0.9 * size) | _on_edge(x, y, length)]
        count = max(32, 4 * int(pi * radius / size))
        for ring, shift in ((radius, 0), (radius + 0.45 * size, 0.5)):
            angles = (np.arange(count) + shift) * 2 * pi / count
            points = np.r_[points, ring * np.c_[np.cos(angles), np.sin(angles)]]
    cells = Delaunay(points).simplices
    cells = cells[np.hypot(*points[cells].mean(axis=1).T) >= 0.999 * radius]
    return fem.MeshTri(points.T.copy(), cells.T.copy())


def coefficients(aspect, hole, cells=32):
    """The Euler stresses over π²D/(h²s) in compression, bending and shear.

    `aspect` is a/h. `hole` is the diameter over the shorter side, which has `cells` elements.
    """
    short = min(aspect, 1)
    mesh = _mesh(aspect, hole * short / 2, short / cells)
    edges = mesh.facets_satisfying(lambda x: _on_edge(*x, aspect), boundaries_only=True)
    plane = fem.Basis(mesh, fem.ElementVector(fem.ElementTriP2()), intorder=4)
    loaded = fem.FacetBasis(mesh, plane.elem, facets=edges)
    # The weak springs stop the plate moving as a rigid body.
    stretching = fem.BilinearForm(
        lambda u, v, _: ddot(_hooke(sym_grad(u)), sym_grad(v)) + 1e-8 * dot(u, v)
    )
    moved = splu(stretching.assemble(plane).tocsc()).solve
    plate = fem.Basis(mesh, fem.ElementTriMorley(), intorder=4)
    free = plate.complement_dofs(plate.get_dofs(edges).all("u"))
    bending = fem.BilinearForm(lambda u, v, _: ddot(_hooke(dd(u)), dd(v))).assemble(plate)
    work = fem.BilinearForm(lambda u, v, w: -dot(mul(w.stress, grad(u)), grad(v)))
    found = []
    for traction in TRACTIONS:
        strain = sym_grad(plane.interpolate(moved(fem.LinearForm(traction).assemble(loaded))))
        done = work.assemble(plate, stress=_hooke(strain))
        [most], _ = eigsh(done[free][:, free], 1, bending[free][:, free], which="LA", tol=1e-5)
        found.append(1 / (pi**2 * most))
    return np.array(found)


def converged(aspect, hole, cells=12):
    """The same, extrapolated from two meshes: the error falls as the square of the size."""
    return (4 * coefficients(aspect, hole, 2 * cells) - coefficients(aspect, hole, cells)) / 3


def whole(aspect):
    """The coefficients of table 14.1 for a web with no hole."""
    return np.array(
        [
            4 if aspect > 1 else (aspect + 1 / aspect) ** 2,
            24 + 73 * max(2 / 3 - aspect, 0) ** 2,
            16 / 3 + 4 / aspect**2 if aspect >= 1 else 4 + 16 / (3 * aspect**2),
        ]
    )


if __name__ == "__main__":
    shares = np.array([[coefficients(a, hole) / whole(a) for hole in HOLES] for a in ASPECTS])
    # A larger hole is never credited with more than a smaller one, nor any with more than none.
    shares = ALLOWANCE * np.minimum.accumulate(np.minimum(shares, 1), axis=1)
    for load, table in zip(
        ("compression", "bending", "shear"), shares.transpose(2, 0, 1), strict=True
    ):
        print(load)
        for row in table:
            print(f"    [{', '.join(f'{floor(1000 * share) / 1000:.3f}' for share in row)}],")
