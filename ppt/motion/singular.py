"""Singular points of a path, where the Jacobian loses rank: how far off one is, and crossing it."""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats
from ppt.motion.follower import Pose
from ppt.motion.linkage import Gauge, Linkage, Stuck, as_rows

LEAP = 1e-3  # Radians from a singular point at which a leap is first tried.
LEAP_MISFIT = 1e-8  # The most that the bars may be off on the way across.


class Waypoint(NamedTuple):
    """A state on the path, and the tangent there. `leap` says that no frame may come just before.

    `event` is "branch" if the way here led across the singular state `at`, or "stop" at an end.
    """

    state: Floats
    tangent: Floats
    leap: bool = False
    event: str = ""
    at: Floats | None = None


class Crossings:
    """Leaps across singular points.

    Where the lengths are a little off, two branches do not cross, but bend sharply away from each
    other. A doubtful place must be taken the same way each time, or the path might never close. So
    the states are kept at which it has leapt, and those at which it has followed a bend.
    """

    def __init__(self, linkage: Linkage) -> None:
        self.linkage = linkage
        self.leaps: list[Floats] = []
        self.bends: list[Floats] = []

    def leap(self, pose: Pose, reach: float) -> Waypoint | None:
        """The path beyond the point, if a smooth curve leads there and keeps the lengths."""
        linkage, here = self.linkage, Waypoint(pose.state, pose.tangent)
        guess = pose.state + 4 * reach * pose.tangent
        try:
            state = heading(linkage, guess, pose.tangent).corrected(guess, reach)
            if state is None or self._is_among(self.bends, state):
                return None
            landed = heading(linkage, state, pose.tangent)
            there = Waypoint(state, landed.tangent, True)
        except Stuck:
            return None
        curve = (between(linkage, here, there, share) for share in (0.25, 0.5, 0.75))
        misfit = max(np.abs(linkage.misfit(state)).max() for state in curve)
        swerve = np.abs(there.tangent - here.tangent)[linkage.turns :].max()
        if misfit > LEAP_MISFIT * (4 if self._is_among(self.leaps, state) else 1) or swerve > 0.2:
            return None
        self.leaps.append(state)
        least, at = _nearest_singular(linkage, here, there)
        # A leap may also fall short, as it does on the way into a cusp.
        crossed = least <= min(reach, reach_of(landed)) / 4
        return there._replace(event="branch", at=at) if crossed else there

    def _is_among(self, states: list[Floats], state: Floats) -> bool:
        apart = (np.sin((other - state)[self.linkage.turns :] / 2) for other in states)
        return any(np.abs(half).max() < 5 * LEAP for half in apart)


def heading(linkage: Linkage, state: Floats, direction: Floats, stride: float = np.inf) -> Pose:
    """A pose whose gauge is how far the bodies have turned in this direction."""
    columns = np.arange(linkage.turns, linkage.size)
    weights = direction[columns] / np.linalg.norm(direction[columns])
    return Pose(linkage, state, Gauge(columns, weights), stride)


def reach_of(pose: Pose) -> float:
    """About how many radians it is to the nearest singular point.

    For the Jacobian J and its derivative D, J + sD is singular where −1/s is an eigenvalue of J⁻¹D.
    The power method finds the greatest.
    """
    linkage = pose.linkage
    vector, growth = np.cos(np.arange(linkage.size) ** 2), []
    for _ in range(5):
        bent = linkage.bending(pose.state, pose.tangent, vector)
        vector = linkage.spread(pose.solve(as_rows(bent)))
        growth.append(float(np.abs(vector[linkage.turns :]).max()))
        if growth[-1] < 1e-9:
            return 1.0
        vector /= growth[-1]
    return min(1.0, float(growth[-1] * growth[-2]) ** -0.5)


def between(linkage: Linkage, one: Waypoint, other: Waypoint, share: float) -> Floats:
    """On the cubic that has the path's tangents at both ends."""
    chord = other.state - one.state
    length = np.abs(chord[linkage.turns :]).max()
    bow = (1 - share) * (length * one.tangent - chord) - share * (length * other.tangent - chord)
    return np.asarray(one.state + share * chord + share * (1 - share) * bow)


def _nearest_singular(linkage: Linkage, one: Waypoint, other: Waypoint) -> tuple[float, Floats]:
    """The least reach between two waypoints, and the state there, by ternary search."""

    def reach_at(share: float) -> float:
        try:
            return reach_of(heading(linkage, between(linkage, one, other, share), one.tangent))
        except Stuck:
            return 0.0

    low, high = 0.0, 1.0
    for _ in range(12):
        early, late = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (low, late) if reach_at(early) < reach_at(late) else (early, high)
    return reach_at((low + high) / 2), between(linkage, one, other, (low + high) / 2)
