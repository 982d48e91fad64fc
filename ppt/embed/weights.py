"""Drawings by their weights, in which nothing can cross.

Each inner vertex has a weight for each anchor, and each hull edge an arc of the unit circle. All
positive weights give the pseudo-triangulation, and each drawing that suits the dissection has
weights. So the optimisers move the weights' logarithms, and are in no danger but from rounding.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats
from ppt.embed.dissection import Dissection
from ppt.embed.equilibrium import Equilibrium, Numbers
from ppt.embed.triples import Points, Triples, as_points, as_positions


class Weights(NamedTuple):
    """Positive weights; or a gradient or a step in their logarithms."""

    anchors: Floats  # Those of each vertex add up to 1.
    arcs: Floats  # From each hull vertex to the next; they add up to 2π.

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
        self._pulled = dissection.pulled

    def normalised(self, anchors: Floats, arcs: Floats) -> Weights:
        return Weights(anchors / self._total(anchors), arcs * (2 * np.pi / arcs.sum()))

    def moved(self, weights: Weights, anchors: Floats, arcs: Floats) -> Weights:
        """After a step in the logarithms."""
        return self.normalised(weights.anchors * np.exp(anchors), weights.arcs * np.exp(arcs))

    def solve(self, weights: Weights) -> Solution:
        hull = as_positions(np.exp(1j * weights.bearings()))
        positions, factors = self.equilibrium.solve(weights.anchors, hull)
        return Solution(weights, as_points(positions), factors)

    def gradient_in_weights(self, at: Solution, gradient: Points) -> Weights:
        """This costs one transposed solve."""
        hull, anchors = self.dissection.hull, self.dissection.anchors
        (weights, arcs), points = at.weights, at.points
        forces = as_points(self.equilibrium.pull_back(at.factors, as_positions(gradient)))
        pulls = forces[self._pulled] * weights
        np.add.at(forces, anchors, pulls)
        in_arcs = -np.cumsum((forces[hull] / points[hull]).imag)
        in_arcs -= (in_arcs * arcs).sum() / (2 * np.pi)
        arms = points[anchors] - points[self._pulled]
        return Weights((pulls.conj() * arms).real, in_arcs * arcs)

    def step_in_weights(self, at: Solution, step: Points) -> Weights:
        """The step that starts out like a step of the positions, and then curves round crossings.

        It is the least change of a vertex's weights that keeps it in balance. Along the principal
        axes of its arms, the two coordinates can be balanced apart.
        """
        hull, anchors, weights = self.dissection.hull, self.dissection.anchors, at.weights.anchors
        arm, change = (z[anchors] - z[self._pulled] for z in (at.points, step))
        turn = np.exp(-0.5j * np.angle(self._total(weights * arm * arm)))
        arm, force = arm * turn, self._total(weights * change) * turn
        growth = -arm.real * force.real / self._total(weights * arm.real**2)
        growth -= arm.imag * force.imag / self._total(weights * arm.imag**2)
        slide = (step[hull] / at.points[hull]).imag
        stretch = np.diff(slide, append=slide[0]) / at.weights.arcs
        return Weights(growth - self._total(growth) / self._total(np.ones(len(arm))), stretch)

    def _total(self, values: Numbers) -> Numbers:
        """For each anchor, the sum over those of the same vertex."""
        start = self.dissection.start
        return np.repeat(np.add.reduceat(values, start[:-1]), np.diff(start))
