"""Drawings by their weights, in which nothing can cross.

Each inner vertex has a weight for each anchor, and each hull edge an arc of the unit circle. All
positive weights give the pseudo-triangulation, and each drawing that suits the dissection has
weights. So the optimisers move the weights' logarithms, and are in no danger but from rounding.

The weights are one array: the anchors' and then the arcs. A *run* of them, those of one vertex or
all the arcs, adds up to 1. A gradient or a step in their logarithms is laid out in the same way.
"""

import math
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices, Points, as_points, as_positions
from ppt.core.jit import kernel
from ppt.embed.calling import in_sequence
from ppt.embed.dissection import Dissection
from ppt.embed.equilibrium import Equilibrium
from ppt.embed.triples import Triples

LONGEST_MOVE = 3.0  # Of a weight's logarithm, in one step.


class Solution(NamedTuple):
    weights: Floats
    points: Points
    factors: Floats


class Chart:
    """Carries points, gradients and steps between the weights and the positions."""

    def __init__(self, dissection: Dissection) -> None:
        self.equilibrium = Equilibrium(dissection)
        self.dissection = dissection = self.equilibrium.dissection
        self.triples = Triples(dissection)
        self.size = len(dissection.anchors) + len(dissection.hull)
        self._runs = np.concatenate((dissection.start, [self.size]), dtype=INDEX)

    def solve(self, weights: Floats, step: Floats | None = None, length: float = 1.0) -> Solution:
        """The drawing at any positive weights, after a multiple of a step."""
        moved, hull = np.empty(self.size), np.empty((self.triples.hull, 2))
        step = np.zeros(self.size) if step is None else step
        in_sequence(_move, self.size / 2, self._runs, weights, step, length, moved, hull)
        positions, factors = self.equilibrium.solve(moved, hull)
        return Solution(moved, as_points(positions), factors)

    def arcs(self, weights: Floats) -> Floats:
        """The angle from each hull vertex to the next. The first lies at (1, 0)."""
        return 2 * math.pi * weights[-self.triples.hull :]

    def gradient_in_weights(self, at: Solution, gradient: Points) -> Floats:
        """This costs one transposed solve."""
        hull, anchors, pulled = (
            self.dissection.hull,
            self.dissection.anchors,
            self.dissection.pulled,
        )
        points, arcs = at.points, self.arcs(at.weights)
        forces = as_points(self.equilibrium.pull_back(at.factors, as_positions(gradient)))
        pulls, ends = forces.take(pulled) * at.weights[: len(anchors)], points.take(anchors)
        torques = np.bincount(anchors, (pulls * ends.conj()).imag, len(points))
        in_arcs = -np.cumsum(torques[hull] + (forces[hull] / points[hull]).imag)
        in_arcs -= (in_arcs * arcs).sum() / (2 * np.pi)
        return np.concatenate(((pulls.conj() * (ends - points.take(pulled))).real, in_arcs * arcs))

    def step_in_weights(self, at: Solution, step: Points) -> Floats:
        """The step that starts out like one of the positions, and then curves round crossings."""
        hull, inner, _, start, anchors, *_ = self.dissection
        growth, known = np.zeros(self.size), (as_positions(at.points), as_positions(step))
        arguments = hull, inner, start, anchors, at.weights, *known, growth
        in_sequence(_follow, 2 * self.size, *arguments)
        return growth


@kernel
def _move(
    runs: Indices, weights: Floats, step: Floats, length: float, moved: Floats, hull: Floats
) -> None:
    """The weights after a step, and the hull that their arcs give."""
    for run in range(len(runs) - 1):
        total = 0.0
        for k in range(runs[run], runs[run + 1]):
            move = length * step[k]
            if not abs(move) < LONGEST_MOVE:
                move = LONGEST_MOVE if move > 0 else -LONGEST_MOVE
            moved[k] = weights[k] * math.exp(move)
            total += moved[k]
        for k in range(runs[run], runs[run + 1]):
            moved[k] /= total
    bearing = 0.0
    for k in range(len(hull)):
        hull[k, 0], hull[k, 1] = math.cos(bearing), math.sin(bearing)
        bearing += math.tau * moved[len(moved) - len(hull) + k]


@kernel
def _follow(
    hull: Indices,
    inner: Indices,
    start: Indices,
    anchors: Indices,
    weights: Floats,
    points: Floats,
    step: Floats,
    growth: Floats,
) -> None:
    """The least change of the weights that keeps each vertex in balance, and the arcs' stretch.

    A vertex's arms lead to its anchors. Along the principal axis of the arms and across it, the
    two coordinates can be balanced apart, which stays accurate where the arms are nearly in line.
    """
    for i in range(len(inner)):
        v, first, end = inner[i], start[i], start[i + 1]
        x, y, step_x, step_y = points[v, 0], points[v, 1], step[v, 0], step[v, 1]
        xx = xy = yy = force_x = force_y = 0.0
        for k in range(first, end):
            w, weight = anchors[k], weights[k]
            p, q = points[w, 0] - x, points[w, 1] - y
            xx, xy, yy = xx + weight * p * p, xy + weight * p * q, yy + weight * q * q
            force_x += weight * (step[w, 0] - step_x)
            force_y += weight * (step[w, 1] - step_y)
        largest = (xx + yy + math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2
        c, s = (largest - yy, xy) if xx > yy else (xy, largest - xx)
        length = math.sqrt(c * c + s * s)
        c, s = (c / length, s / length) if length > 0 else (1.0, 0.0)
        least = 0.0
        for k in range(first, end):
            across = c * (points[anchors[k], 1] - y) - s * (points[anchors[k], 0] - x)
            least += weights[k] * across * across
        if not (least > 0 and largest > 0):
            continue
        along, across = (c * force_x + s * force_y) / largest, (c * force_y - s * force_x) / least
        mean = 0.0
        for k in range(first, end):
            p, q = points[anchors[k], 0] - x, points[anchors[k], 1] - y
            growth[k] = -along * (c * p + s * q) - across * (c * q - s * p)
            mean += growth[k] / (end - first)
        for k in range(first, end):
            growth[k] -= mean
    for k in range(len(hull)):
        v, w, arc = hull[k], hull[(k + 1) % len(hull)], len(anchors) + k
        behind = points[v, 0] * step[v, 1] - points[v, 1] * step[v, 0]
        ahead = points[w, 0] * step[w, 1] - points[w, 1] * step[w, 0]
        growth[arc] = (ahead - behind) / (math.tau * weights[arc])
