"""The curve of a pipe that hangs between a stinger and the seabed, in newtons and metres.

The arc length runs from the lift-off point, x points away from the barge and y down. The state is
(θ, T, V, M, x, y): the slope below the horizontal, the two components of the pull of the lower
part on the upper, and the moment, positive in the sag bend. The origin is the top of the stinger.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import cos, pi, sin, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from keelbook.base.errors import KeelbookError
from keelbook.base.roots import root_between

Array = NDArray[np.float64]

_ROUGH, _FINE = 1e-3, 1e-7
"""Tolerances of the collocation: while the solution is being found, and for the result."""


class TooShallowError(KeelbookError):
    """Even a slack pipe hangs deeper than the seabed lies."""


@dataclass(frozen=True, kw_only=True)
class Lay:
    EJ: float
    w: float
    """The vertical load per length."""
    q: float
    """The water presses on the side of the pipe with q·cos θ per length."""
    N_0: float
    r: float
    alpha: float
    beta: float
    s: float
    """The spacing of the rollers."""
    phi: float

    def rates(self, state: Array) -> Array:
        theta, horizontal, vertical, moment = state[:4]
        c, s = np.cos(theta), np.sin(theta)
        shear = vertical * c - horizontal * s
        return np.array([-moment / self.EJ, -self.q * s * c, self.q * c * c - self.w, shear, c, s])

    def end_errors(self, top: Array, bottom: Array) -> Array:
        """The seven end conditions, in the units of the state with the indices ``ENDS``."""
        theta, horizontal, vertical, moment, x, y = top
        r, alpha, beta, step = self.r, self.alpha, self.beta, self.s / self.r
        drop = r * (cos(alpha) - cos(beta))
        axial = horizontal * cos(beta) + vertical * sin(beta)
        shear = vertical * cos(beta) - horizontal * sin(beta)
        # The moment at the last roller but one, from the equilibrium of the arc below it.
        steady = (self.w * cos(alpha) - self.N_0 / r) * 2 * sin(step / 2) ** 2
        varying = (self.q / 2 - self.w) * (sin(beta) * sin(step) - step * sin(beta - step))
        before = moment * cos(step) - shear * r * sin(step) + r**2 * (steady + varying)
        return np.array(
            [
                theta - beta,
                # Moments about the stinger's centre, through which every reaction passes.
                axial - (self.N_0 - self.w * drop + moment / r),
                before + self.EJ / r,
                x - r * (sin(beta) - sin(alpha)),
                y - drop,
                bottom[0] - self.phi,
                bottom[3],
            ]
        )

    def scales(self, length: float) -> Array:
        force = max(self.N_0, (self.w - self.q) * length)
        moment = min(self.EJ / length, force * length)
        return np.array([1, force, force, moment, length, length])


ENDS = [0, 1, 3, 4, 5, 0, 3]


@dataclass(frozen=True)
class Span:
    length: float
    mesh: Array
    """Fractions of the length."""
    states: Array
    spline: Any = None

    @property
    def depth(self) -> float:
        return float(self.states[5, -1])


def _guess(lay: Lay) -> Span:
    """The longer of a catenary and a plain beam, with an even change of slope."""
    weight, turn = lay.w - lay.q, lay.beta - lay.phi
    pull = lay.N_0 * cos(lay.beta)
    hanging = pull / weight * (np.tan(lay.beta) - np.tan(lay.phi))
    length = hanging + 2 * (lay.EJ / (weight / turn + (pull**1.5 / sqrt(lay.EJ)))) ** (1 / 3)
    mesh = (1 - np.cos(np.linspace(0, pi, 61))) / 2
    theta = np.arctan(np.tan(lay.beta) * (1 - mesh) + np.tan(lay.phi) * mesh)
    flat = np.ones_like(mesh)
    states = [theta, pull * flat, pull * np.tan(theta), lay.EJ * turn / length * flat]
    return Span(length, mesh, np.array([*states, length * mesh, length * mesh * turn / 2]))


def _collocate(lay: Lay, start: Span, tolerance: float) -> Span | None:
    from scipy.integrate import solve_bvp

    scales = lay.scales(start.length)
    column = scales[:, None]
    # The unknown length is start.length·exp(p), which keeps it positive.
    with np.errstate(all="ignore"):
        found = solve_bvp(
            lambda _, u, p: start.length * np.exp(p[0]) * lay.rates(u * column) / column,
            lambda a, b, _: lay.end_errors(a * scales, b * scales) / scales[ENDS],
            start.mesh,
            start.states / column,
            p=[0.0],
            tol=tolerance,
            max_nodes=1000 if tolerance == _ROUGH else 30000,
        )
    if not found.success:
        return None
    theta = found.y[0]
    # The equations are also met by loops, and by curves that pass through the seabed.
    if theta.min() < lay.phi - 1e-5 or theta.max() >= pi / 2:
        return None
    length = start.length * float(np.exp(found.p[0]))
    return Span(length, found.x, found.y * column, lambda at: found.sol(at / length) * column)


def _followed(start: Lay, curve: Span, goal: Lay) -> Span | None:
    """Carries a solution from one problem to another, in steps that shorten where it is lost."""
    done, step = 0.0, 0.5
    for _ in range(60):
        share = min(1.0, done + step)
        between = {k: v + share * (getattr(goal, k) - v) for k, v in vars(start).items()}
        if found := _collocate(Lay(**between), curve, _ROUGH):
            if share == 1:
                return found
            curve, done, step = found, share, step * 1.5
        elif (step := (share - done) / 3) < 2e-3:
            break
    return None


def _rough(lay: Lay) -> Span | None:
    """Starts from a taut pipe under its submerged weight alone, which has only one shape.

    A slack pipe under the side pressure can have several. The one taken is that reached by
    easing the tension, as the barge would.
    """
    weight = lay.w - lay.q
    bending, climb = (lay.EJ * weight**2) ** (1 / 3), weight * lay.r * (1 - cos(lay.beta))
    taut = max(lay.N_0, 3 * bending, 2 * climb)
    easy = replace(lay, w=weight, q=0.0, N_0=taut)
    curve = _collocate(easy, _guess(easy), _ROUGH)
    if curve is None:
        stiff = replace(easy, EJ=max(lay.EJ, taut**3 / weight**2 * (lay.beta - lay.phi) ** 2 / 100))
        first = _collocate(stiff, _guess(stiff), _ROUGH)
        curve = first and _followed(stiff, first, easy)
    return curve and _followed(easy, curve, lay)


def _refined(lay: Lay, rough: Span | None) -> Span:
    curve = rough and _collocate(lay, rough, _FINE)
    if curve is None:
        raise KeelbookError(
            "no shape was found that leaves the stinger at this slope and settles on the seabed; "
            "raise the tension, or shorten l_k or lessen alpha"
        )
    return curve


def _require_sound(lay: Lay) -> None:
    if lay.w <= lay.q:
        raise KeelbookError("the pipe floats; its mass must exceed that of the water it displaces")
    if not lay.phi < lay.beta < pi / 2:
        raise KeelbookError(
            "the slope at lift-off must be above that of the seabed and below 90°; "
            "check alpha, l_k and r"
        )


def lay_curve(lay: Lay) -> Span:
    _require_sound(lay)
    return _refined(lay, _rough(lay))


def tension_for(lay: Lay, depth: float) -> tuple[float, Span]:
    """The tension with which the pipe meets the seabed at this depth; ``lay.N_0`` is ignored."""
    _require_sound(lay)
    # A catenary's tension, with the whole depth in the free span, and all that the model sheds.
    tension = (lay.w - lay.q) * depth / (1 - cos(lay.beta - lay.phi)) + lay.q * depth
    now = replace(lay, N_0=tension)
    rough = _rough(now)
    curve = _refined(now, rough)

    def excess(trial: float) -> float:
        nonlocal now, rough, curve
        goal = replace(lay, N_0=trial)
        near = rough and (_collocate(goal, rough, _ROUGH) or _followed(now, rough, goal))
        now, rough, curve = goal, near, _refined(goal, near)
        return curve.depth - depth

    too_deep = curve.depth > depth
    factor = 0.8 if too_deep else 1.25
    for _ in range(30):
        try:
            crossed = (excess(tension * factor) > 0) != too_deep
        except KeelbookError:
            if (factor := sqrt(factor)) > 0.995 and too_deep:
                break
            continue
        if crossed:
            tension = root_between(excess, tension, tension * factor, relative=1e-9)
            excess(tension)
            return tension, curve
        tension *= factor
    if too_deep:
        raise TooShallowError(
            f"no tension gives a depth of {depth:g} m: this lay needs negative tension, since "
            f"at {now.N_0 / 1000:.0f} kN the pipe still reaches {curve.depth:.1f} m; "
            "shorten l_k or lessen alpha"
        )
    raise KeelbookError(
        f"no tension gives a depth of {depth:g} m; the nearest found is {curve.depth:.1f} m, "
        f"at {now.N_0 / 1000:.0f} kN; lengthen l_k or raise alpha"
    )
