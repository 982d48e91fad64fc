"""Spread an open drawing until it is legible.

The aim is a soft minimum of the triangles' heights, times a power of a soft minimum of the big
angles' sines. At first the minimum is so soft that it is a mean; each round sharpens it. A step's
direction comes from Newton's method on the positions, but the step is taken in the weights, where
it can be long: whole nests of triangles turn and swell without crossing.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.arrays import Floats
from ppt.embed.newton import NewtonSystem
from ppt.embed.triples import Shapes
from ppt.embed.weights import Chart, Solution

ANGLES = 0.6  # How much the big angles count beside the clearance.
ANGLE_SHARPNESS = 4
ROUND_HULL = 12  # The angles of a larger hull cannot be as big as those inside, and need not be.
LONGEST_MOVE = 3.0  # Of a weight's logarithm, in one step.

# These hold at an effort of 1.
SHARPNESS = 4
STALL = 0.01  # A round ends when a step gains, and promises, only about this share.
STEPS = 60  # In a round; fewer where that would be more than WORK.
WORK = 800_000  # Steps times vertices, in a round.
FILL = 1_500  # The work of elimination that costs a step as much as one more vertex does.


class Rating(NamedTuple):
    """A drawing, the logarithm of the aim, and the share that each triple has in it."""

    at: Solution
    score: float
    shares: Floats
    shapes: Shapes


def spread(chart: Chart, at: Solution, effort: float) -> Solution:
    """All decisions go by counts and scores, never by the clock."""
    system = NewtonSystem(chart.dissection, chart.triples)
    sharpnesses = [0, *(2**k for k in range(6) if 2**k <= SHARPNESS * effort)]
    cost = len(at.points) + chart.equilibrium.work / FILL
    steps = int(np.ceil(effort * min(STEPS, WORK / cost)))
    with progress.task("spread", len(sharpnesses) * steps) as advance:
        for sharpness in sharpnesses:
            now, damping, left = _rate(chart, at, sharpness), 1.0, steps
            while left and now is not None:
                step = _step(chart, system, now, sharpness, damping)
                if step is None:
                    break
                then, length, promise = step
                stalled = max(then.score - now.score, promise / 4) < STALL / effort
                damping = max(0.1, damping * (2 / length if length < 1 else 0.5))
                now, at, left = then, then.at, left - 1
                advance(1)
                if stalled:
                    break
            advance(left)
    return at


def _rate(chart: Chart, at: Solution, sharpness: int) -> Rating | None:
    """None if rounding has folded a triple over."""
    shapes, split = chart.triples.measure(at.points), chart.triples.triangles
    margins, hull = shapes.margin, len(at.weights.arcs)
    if not margins.min() > 0:
        return None
    margins[-hull:] *= max(1, hull / ROUND_HULL)
    logs = np.log(margins)
    height, of_heights = _soft_minimum(logs[:split], sharpness)
    sine, of_sines = _soft_minimum(logs[split:], min(sharpness, ANGLE_SHARPNESS))
    shares = np.concatenate((of_heights, ANGLES * of_sines))
    return Rating(at, height + ANGLES * sine, shares, shapes)


def _soft_minimum(values: Floats, sharpness: int) -> tuple[float, Floats]:
    """Between the mean, at sharpness 0, and the minimum; and its gradient."""
    least = values.min()
    terms = np.exp(sharpness * (least - values))
    total = terms.sum()
    soft = least - np.log(total / len(values)) / sharpness if sharpness else values.mean()
    return float(soft), terms / total


def _step(
    chart: Chart, system: NewtonSystem, now: Rating, sharpness: int, damping: float
) -> tuple[Rating, float, float] | None:
    """A better drawing, the multiple of Newton's step that led there, and what that promised."""
    slopes = now.shapes.slopes() / now.shapes.margin
    gradient = chart.triples.gather(slopes * now.shares)
    stiffness = now.shares * (1 + sharpness)
    springs = now.shapes.tension * (damping * now.shares)
    with suppress(RuntimeError):  # Rounding can make the system singular.
        move = system.solve(now.at.points, gradient, slopes, stiffness, springs)
        promise = float((move.conj() * gradient).real.sum())
        direction = chart.step_in_weights(now.at, move)

        def rate(length: float) -> Rating | None:
            parts = ((length * part).clip(-LONGEST_MOVE, LONGEST_MOVE) for part in direction)
            return _rate(chart, chart.solve(chart.moved(now.at.weights, *parts)), sharpness)

        length = 1.0
        while (then := rate(length)) is None or then.score <= now.score:
            length /= 2
            if length < 1e-4:
                return None
        while 1 <= length < 64 and then.score - now.score > 0.55 * length * promise:
            further = rate(2 * length)
            if further is None or further.score <= then.score:
                break
            then, length = further, 2 * length
        return then, length, promise
    return None
