"""Drawings by their weights, in which nothing can cross.

Each inner vertex has a weight for each anchor, and each hull edge an arc of the unit circle. All
positive weights give a pointed pseudo-triangulation, and each drawing that suits the dissection has
weights. So the optimisers move the weights' logarithms, and are in no danger but from rounding.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats
from ppt.embed.dissection import Dissection
from ppt.embed.equilibrium import Equilibrium
from ppt.embed.triples import NEXT, PREVIOUS, Points, Triples, as_points, as_positions


class Weights(NamedTuple):
    """Positive weights; or a gradient or a step in their logarithms."""

    anchors: Floats  # (inner vertices, 3); each row adds up to 1.
    arcs: Floats  # From each hull vertex to the next; they add up to 2π.

    @classmethod
    def normalised(cls, anchors: Floats, arcs: Floats) -> "Weights":
        return cls(anchors / anchors.sum(axis=1, keepdims=True), arcs * (2 * np.pi / arcs.sum()))

    def moved(self, anchors: Floats, arcs: Floats) -> "Weights":
        """After a step in the logarithms."""
        return self.normalised(self.anchors * np.exp(anchors), self.arcs * np.exp(arcs))

    def bearings(self) -> Floats:
        """The angle of each hull vertex."""
        return np.cumsum(self.arcs) - self.arcs


class Solution(NamedTuple):
    weights: Weights
    points: Points
    factors: Floats


class Chart:
    """Carries points, gradients and steps between the weights and the positions."""

    def __init__(self, dissection: Dissection) -> None:
        self.dissection = dissection
        self.triples = Triples(dissection)
        self.equilibrium = Equilibrium(dissection)

    def solve(self, weights: Weights) -> Solution:
        hull = as_positions(np.exp(1j * weights.bearings()))
        positions, factors = self.equilibrium.solve(weights.anchors, hull)
        return Solution(weights, as_points(positions), factors)

    def gradient_in_weights(self, at: Solution, gradient: Points) -> Weights:
        """This costs one transposed solve."""
        hull, inner, anchors, *_ = self.dissection
        (weights, arcs), points = at.weights, at.points
        forces = as_points(self.equilibrium.pull_back(at.factors, as_positions(gradient)))
        pulls = forces[inner, None] * weights
        np.add.at(forces, anchors.ravel(), pulls.ravel())
        in_arcs = -np.cumsum((forces[hull] / points[hull]).imag)
        in_arcs -= (in_arcs * arcs).sum() / (2 * np.pi)
        return Weights(
            (pulls.conj() * (points[anchors] - points[inner, None])).real, in_arcs * arcs
        )

    def step_in_weights(self, at: Solution, step: Points) -> Weights:
        """The step that starts out like a step of the positions, and then curves round crossings.

        An anchor's weight is the area that the vertex spans with the other two.
        """
        hull, inner, anchors, *_ = self.dissection
        arm, change = (z[anchors] - z[inner, None] for z in (at.points, step))
        one, other = arm[:, NEXT].conj(), arm[:, PREVIOUS]
        growth = (change[:, NEXT].conj() * other + one * change[:, PREVIOUS]).imag
        growth /= (one * other).imag
        slide = (step[hull] / at.points[hull]).imag
        stretch = np.diff(slide, append=slide[0]) / at.weights.arcs
        return Weights(growth - growth.mean(axis=1, keepdims=True), stretch)
