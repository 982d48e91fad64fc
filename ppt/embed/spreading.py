"""Spread an open drawing until it is legible.

The aim is a soft minimum of the triangles' heights, times a power of a soft minimum of the big
angles' sines. At first the minimum is so soft that it is a mean; each round sharpens it. A step's
direction comes from Newton's method on the positions, but the step is taken in the weights, where
it can be long: whole nests of triangles turn and swell without crossing.
"""

import math
from typing import NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.arrays import Floats
from ppt.core.jit import kernel
from ppt.embed.calling import in_sequence
from ppt.embed.newton import NewtonSystem
from ppt.embed.opening import is_open, loosen
from ppt.embed.triples import Shapes
from ppt.embed.weights import Chart, Solution

ANGLES = 0.6  # How much the big angles count beside the clearance.
ANGLE_SHARPNESS = 4
ROUND_HULL = 12  # The angles of a larger hull cannot be as big as those inside, and need not be.

# These hold at an effort of 1.
SHARPNESS = 4
STALL = 0.01  # A round ends when a step gains, and promises, only about this share,
FINE_STALL = 0.005  # or this, in a nest that is only just open, if it has the steps to spare.
STEPS = 60  # In a round; fewer where that would be more than WORK.
WORK = 600_000  # Steps times vertices, in a round,
LEAST_STEPS = 5  # but a sparse graph of any size gets about so many.
FILL = 75  # The work of elimination that costs a step as much as one more vertex does.
LOOSENING_STEPS = 25

SOFT_STEPS = (15, 8)  # With fewer, the rounds at sharpness 0 and 1 squeeze more than they free.
FEW = 16  # Vertices, for which the rounds at sharpness 0 and 2 add nothing.


class Rating(NamedTuple):
    """A drawing, the logarithm of the aim, and the share that each triple has in it."""

    at: Solution
    score: float
    shares: Floats
    shapes: Shapes


class Plan(NamedTuple):
    loosening: int  # Steps of the ascent, which go first where Newton's are rationed.
    sharpnesses: list[int]  # One for each round.
    steps: int  # In a round.
    damping: float  # Of a round's first step.
    stall: float


def _plan(chart: Chart, effort: float, is_nested: bool) -> Plan:
    n = chart.triples.n
    affordable = max(WORK, LEAST_STEPS * n) / (n + chart.equilibrium.work / FILL)
    sharpnesses = [0, *(2**k for k in range(6) if 2**k <= SHARPNESS * effort)]
    if n <= FEW and effort >= 1:
        sharpnesses = [1, *sharpnesses[3:]]
    if affordable >= STEPS:
        return Plan(
            0, sharpnesses, math.ceil(effort * STEPS), 1.0, FINE_STALL if is_nested else STALL
        )
    skipped = sum(affordable < steps for steps in SOFT_STEPS)
    loosening, steps = math.ceil(effort * LOOSENING_STEPS), int(effort * affordable)
    return Plan(loosening, sharpnesses[skipped:] if steps else [], steps, 2.0**skipped, STALL)


def spread(chart: Chart, at: Solution, effort: float) -> Solution:
    """All decisions go by counts and scores, never by the clock."""
    is_nested = chart.triples.n > FEW and not is_open(chart, at, 100)
    loosening, sharpnesses, steps, first_damping, stall = _plan(chart, effort, is_nested)
    if loosening:
        at = loosen(chart, at, loosening)
    if not sharpnesses:
        return at
    system, shapes = NewtonSystem(chart.dissection, chart.triples), chart.triples.measure(at.points)
    now = first = _rate(chart, at, shapes, sharpnesses[-1])
    with progress.task("spread", len(sharpnesses) * steps) as advance:
        for sharpness in sharpnesses:
            now, damping, left = _rate(chart, now.at, now.shapes, sharpness), first_damping, steps
            while left and now.score > -math.inf:
                step = _step(chart, system, now, sharpness, damping)
                if step is None:
                    break
                then, length, promise = step
                stalled = max(then.score - now.score, promise / 4) < stall / effort
                damping = max(0.1, damping * (2 / length if length < 1 else 0.5))
                now, left = then, left - 1
                advance(1)
                if stalled:
                    break
            advance(left)
    # The soft rounds may squeeze a few triples that the sharp ones have no steps left to free.
    return now.at if now.score > first.score else at


def _rate(chart: Chart, at: Solution, shapes: Shapes, sharpness: int) -> Rating:
    """The score is −∞ if rounding has folded a triple over."""
    triples, shares = chart.triples, np.empty(len(shapes.margin))
    arguments = shapes.margin, triples.triangles, triples.hull, sharpness, shares
    return Rating(at, in_sequence(_aim, len(shares) / 2, *arguments), shares, shapes)


@kernel
def _aim(margins: Floats, triangles: int, hull: int, sharpness: int, shares: Floats) -> float:
    """The logarithm of the aim. `shares` becomes its gradient in the margins' logarithms."""
    count = len(margins)
    for t in range(count):
        if not margins[t] > 0:
            return -math.inf
        is_flat = hull > ROUND_HULL and t >= count - hull
        shares[t] = math.log(margins[t] * hull / ROUND_HULL if is_flat else margins[t])
    score = _soft_minimum(shares[:triangles], sharpness, 1.0)
    return score + _soft_minimum(shares[triangles:], min(sharpness, ANGLE_SHARPNESS), ANGLES)


@kernel
def _soft_minimum(values: Floats, sharpness: int, scale: float) -> float:
    """Between the mean, at sharpness 0, and the minimum. The values give way to its gradient."""
    least, mean, total = math.inf, 0.0, 0.0
    for value in values:
        least, mean = value if value < least else least, mean + value
    for t in range(len(values)):
        values[t] = math.exp(sharpness * (least - values[t]))
        total += values[t]
    for t in range(len(values)):
        values[t] *= scale / total
    if not sharpness:
        return scale * mean / len(values)
    return scale * (least - math.log(total / len(values)) / sharpness)


def _step(
    chart: Chart, system: NewtonSystem, now: Rating, sharpness: int, damping: float
) -> tuple[Rating, float, float] | None:
    """A better drawing, the multiple of Newton's step that led there, and what that promised."""
    slopes, pull = now.shapes.slopes(), now.shares / now.shapes.margin
    gradient = chart.triples.gather(slopes * pull)
    stiffness = (1 + sharpness) * pull / now.shapes.margin
    springs = now.shapes.tension * (damping * now.shares)
    move = system.solve(now.at.points, gradient, slopes, stiffness, springs)
    promise = float(np.add.reduce(move.conj() * gradient).real)
    direction = chart.step_in_weights(now.at, move)

    def rate(length: float) -> Rating:
        at = chart.solve(now.at.weights, direction, length)
        return _rate(chart, at, chart.triples.measure(at.points), sharpness)

    length = 1.0
    while (then := rate(length)).score <= now.score:
        length /= 2
        if length < 1e-4:
            return None
    while 1 <= length < 64 and then.score - now.score > 0.55 * length * promise:
        if (further := rate(2 * length)).score <= then.score:
            break
        then, length = further, 2 * length
    return then, length, promise
