"""Climb the sum of the margins' logarithms by its gradient in the weights.

A step needs no Newton system, so it is cheap, and rounding does not hold small features back.
"""

from typing import NamedTuple

import numpy as np

from ppt.embed.weights import Chart, Solution

ROOM = 1e-11  # The least margin of a drawing that is open.
FLOOR = 1e-13  # Added to each margin: what has collapsed stays quiet until the front reaches it.
ROUNDING = 1e-15  # A margin below this is noise.
MEMORY = 0.9  # Of the gradient's square.
MOST_BLAME = 1e4
SETBACK = 0.01  # The share of the triples that may close, beyond twice the fewest so far.


class Pace(NamedTuple):
    rate: float  # About how far a step moves each weight's logarithm.
    momentum: float
    blame: float  # By how much a step multiplies the share of a triple that lacks room.


class Ascent:
    """Adam's method, whose steps do not depend on the gradient's wildly varying scale.

    In a plain sum, the many triples of a nest would squeeze the few around it flat. So a triple
    counts for more with each step that its margin stays below `room`.

    Along a chain, the changes of the weights multiply up, and one long step can close all beyond.
    After such a setback, the ascent returns to where the fewest were closed, with shorter steps.
    """

    def __init__(self, chart: Chart, at: Solution, room: float) -> None:
        self._chart, self._start, self._room, self._steps = chart, at.weights, room, 0
        self._drift, self._noise = np.zeros((2, chart.size))
        self._blame = np.ones(len(chart.triples.rows))
        self._safe, self._fewest, self._caution = at, len(self._blame), 1.0
        self._arrive(at)

    def step(self, pace: Pace) -> None:
        chart, at, margins, blame = self._chart, self.at, self.margins, self._blame
        blame[(margins > ROUNDING) & (margins < self._room) & (blame < MOST_BLAME)] *= pace.blame
        pull = blame * (margins > 0) / (np.fmax(margins, 0) + FLOOR)
        gradient = chart.gradient_in_weights(at, chart.triples.gather(self._slopes * pull))
        # The pull back to the start keeps a weight from vanishing where nothing else watches.
        gradient = np.fmin(np.fmax(gradient + self._start - at.weights, -1e9), 1e9)
        self._steps += 1
        self._drift += (1 - pace.momentum) * (gradient - self._drift)
        self._noise += (1 - MEMORY) * (gradient**2 - self._noise)
        scale = np.sqrt(self._noise / (1 - MEMORY**self._steps)) + 0.1
        self._arrive(chart.solve(at.weights, self._drift / scale, pace.rate * self._caution))

    def _arrive(self, at: Solution) -> None:
        shapes = self._chart.triples.measure(at.points, sines=False)
        self.at, self.margins, self._slopes = at, shapes.margin, shapes.slopes()
        closed = len(self.margins) - int(np.count_nonzero(self.margins > ROOM))
        if closed <= self._fewest:
            self._safe, self._fewest = at, closed
        elif closed > 2 * self._fewest + SETBACK * len(self.margins):
            self._drift[:], self._caution = 0, self._caution / 2.5
            self._arrive(self._safe)
