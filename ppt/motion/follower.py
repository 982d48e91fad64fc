"""The path follower: predict along the tangent, and correct by Newton's method.

Every motion takes its steps here. They differ only in how far they dare to go, and where they stop.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats
from ppt.motion.linkage import Gauge, Inverse, Linkage, Stuck, as_rows, solver

LONGEST_TURN = 0.05  # Radians of any body in one step.
ROUNDING = 2.0**-48
CORRECTIONS = 30
RETREATS = 60


class Stride(NamedTuple):
    """The state at the end of a step, the step's length in radians, and the length to try next."""

    state: Floats
    turn: float
    onward: float


class Pose:
    """A state on the path. The Jacobian there is factored when it is first needed.

    Attributes:
        gauge: a parameter that grows along the path. A correction holds it fixed.
        stride: the turn, in radians, of a step from here that is likely to succeed.
    """

    def __init__(
        self, linkage: Linkage, state: Floats, gauge: Gauge, stride: float = LONGEST_TURN
    ) -> None:
        self.linkage, self.state, self.gauge = linkage, state, gauge
        self.stride = min(stride, LONGEST_TURN)

    @cached_property
    def solve(self) -> Inverse:
        return solver(self.linkage.jacobian(self.state, self.gauge))

    @cached_property
    def tangent(self) -> Floats:
        """The change of the state for each radian of the body that turns fastest."""
        linkage = self.linkage
        tangent = linkage.spread(self.solve(as_rows(np.zeros_like(linkage.arm), 1.0)))
        fastest = np.abs(tangent[linkage.turns :]).max()
        if not 0 < fastest < np.inf:
            raise Stuck
        return np.asarray(tangent / fastest)

    def corrected(self, guess: Floats, leeway: float, hold: Gauge | None = None) -> Floats | None:
        """The state on the path near a guess, with the same gauge or else the same `hold`.

        None if a body must turn further than the leeway, and so perhaps onto another branch.
        """
        linkage, state, last = self.linkage, guess.copy(), np.inf
        for _ in range(CORRECTIONS):
            misfit = linkage.misfit(state)
            worst = np.abs(misfit).max(initial=0)
            rounding = ROUNDING * np.abs(linkage.shifts(state)).max()
            if worst <= rounding or last / 2 <= worst <= linkage.slop:
                return state
            change, last = linkage.spread(self.solve(as_rows(misfit))), worst
            if hold is not None:
                change -= hold.of(change) / hold.of(self.tangent) * self.tangent
            state -= change
            if not np.abs(state - guess)[linkage.turns :].max() <= leeway:
                break
        return None

    def toward(self, state: Floats, share: float) -> Floats:
        """The state that is a share of the way to the end of a step, as the gauge measures it."""
        turn = self.gauge.of(state - self.state) / self.gauge.of(self.tangent)
        return self.step(share * turn).state if share * turn > 0 else self.state

    def step(self, longest: float, hold: Gauge | None = None) -> Stride:
        """Go up to so many radians further.

        Only a step of the full length keeps to `hold`.
        """
        turn = min(self.stride, longest)
        for _ in range(RETREATS):
            guess = self.state + turn * self.tangent
            state = self.corrected(guess, turn / 4, hold if turn == longest else None)
            if state is not None:
                return Stride(state, turn, 2 * (self.stride if turn == longest else turn))
            turn /= 4
            if turn < ROUNDING * np.abs(self.state).max():
                break
        raise Stuck
