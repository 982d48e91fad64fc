"""Streinu's unfolding of a polygon or a chain.

Follow the expansive motion of a `Mechanism` until a big angle is flat. If it lies between two
sides, *freeze* that joint: its neighbours are joined by one long bar from then on, and the polygon
is braced anew. Otherwise *flip* a diagonal there. The part between two events is a *leg*. One pass
measures the legs, and a second goes again over those in which the frames fall.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, NONE, Floats, Indices, Points, as_points, as_positions
from ppt.geometry.perturbation import nearest
from ppt.motion.linkage import Stuck
from ppt.motion.mechanism import Mechanism, braced, until_flat

STRAIGHT = 1e-11  # Radians within which a joint is frozen from the start.
NUDGE = 1e-10  # Of the way to the nearest vertex: the most that a coordinate moves out of line.
EVEN = 0.9  # The least step between frames, as a share of the greatest, that is good enough.
PACINGS = 3
STALLS = 40  # The most times that it is braced anew because a mechanism is too nearly singular.
LEGS = 100  # The most for each vertex. Polygons take about 3, and regular stars up to 10.


class Change(NamedTuple):
    """An event of an unfolding: at a fractional frame, some diagonals give way to others."""

    kind: str
    frame: float
    vertex: int
    remove: list[tuple[int, int]]
    add: list[tuple[int, int]]


class Joints(NamedTuple):
    """The vertices that are not frozen. Each vertex is a `share` of the way along a long bar.

    A share is complex, so a joint that is not quite straight keeps its sides' lengths.
    """

    loose: Indices
    bar: Indices
    share: Points

    def every(self, z: Points) -> Points:
        """All the vertices, from the loose ones."""
        first = z[self.bar]
        return np.asarray(first + self.share * (z[(self.bar + 1) % len(z)] - first))


class Leg(NamedTuple):
    """A mechanism, how far the vertices travel with it, and the vertex that is flat at its end."""

    joints: Joints
    mechanism: Mechanism
    travel: float
    flat: int

    @property
    def kind(self) -> str:
        """Of the event at its end."""
        if self.flat == NONE:
            return "brace"
        return "freeze" if self.mechanism.is_joint(self.flat) else "flip"


def unfolding(
    z: Points, closed: bool, count: int, rng: np.random.Generator
) -> tuple[Points, list[Change]]:
    """The frames and the events, for a simple polygon or chain of about unit size."""
    sides = np.roll(z, -1) - z
    bent = np.abs(np.angle(sides / np.roll(sides, 1))) > STRAIGHT
    bent[[0, -1]] |= not closed
    joints = _joints_at(z, np.flatnonzero(bent).astype(INDEX))
    if len(joints.loose) < 2 + closed:
        raise Stuck
    changes = [Change("freeze", 0.0, v, [], []) for v in np.flatnonzero(~bent).tolist()]
    legs, last = _legs(joints, z, closed, rng)
    if not legs:
        return np.tile(z, (count, 1)), changes
    ends = np.cumsum([leg.travel for leg in legs])
    goals = np.linspace(0, ends[-1], count)
    for attempt in range(PACINGS):
        frames, shapes = [z], list(_shapes(legs, ends, goals[1:-1]))
        for shape in shapes + [last] * (count - 1 - len(shapes)):
            frames.append(_laid_on(shape, frames[-1]))
        # Where the path zigzags, frames that are evenly spaced along it are too close together.
        gaps = np.linalg.norm(np.diff(frames, axis=0), axis=1)
        if gaps.min() >= EVEN * gaps.max() or attempt == PACINGS - 1:
            break
        goals = np.interp(np.linspace(0, gaps.sum(), count), np.append(0, gaps.cumsum()), goals)
        goals[-1] = ends[-1]
    marks = np.ceil(1e6 * np.interp(ends, goals, np.arange(count))) / 1e6
    return np.array(frames), [*changes, *_changes(legs, marks)]


def _joints_at(z: Points, loose: Indices) -> Joints:
    bar = (np.searchsorted(loose, np.arange(len(z)), "right") - 1) % len(loose)
    first, last = z[loose[bar]], z[loose[(bar + 1) % len(loose)]]
    return Joints(loose, bar.astype(INDEX), (z - first) / (last - first))


def _nudged(
    z: Points, joints: Joints, closed: bool, share: float, rng: np.random.Generator
) -> Points:
    """The loose vertices, so moved that no three are in line and no two events fall together.

    That changes no distance by as much as the lengths may be off, so no frame shows it.
    """
    import shapely

    room = np.full(len(joints.loose), np.inf)
    np.minimum.at(room, joints.bar, nearest(as_positions(z)))
    room = np.minimum(room, np.roll(room, 1))  # A vertex takes along the two bars that end there.
    # It must reach other floats, and must not reach a side.
    outline = (shapely.linearrings if closed else shapely.linestrings)(as_positions(z))
    gap = shapely.minimum_clearance(outline)
    reach = np.minimum(np.maximum(share * room, 2.0**-51 * np.abs(z[joints.loose])), gap / 8)
    moves = reach * as_points(rng.uniform(-1, 1, (len(room), 2)))
    return np.asarray(z[joints.loose] + moves)


def _legs(
    joints: Joints, z: Points, closed: bool, rng: np.random.Generator
) -> tuple[list[Leg], Points]:
    """The legs of the unfolding, and the points at its end."""
    legs: list[Leg] = []
    loose, stalls = _nudged(z, joints, closed, NUDGE, rng), 0
    mechanism = braced(loose, closed)
    with progress.task("unfold", len(loose) ** 2) as advance:
        while mechanism is not None:
            if len(legs) > LEGS * len(z) or stalls > STALLS:
                raise Stuck
            leg, loose = _leg(joints, mechanism)
            legs.append(leg)
            if leg.kind == "flip":
                mechanism = mechanism.flipped(loose, leg.flat)
            elif leg.kind == "freeze":
                advance(2 * len(loose) - 1)  # The work of a leg goes with its loose vertices.
                joints = _joints_at(joints.every(loose), np.delete(joints.loose, leg.flat))
                loose = np.delete(loose, leg.flat)
                mechanism = braced(loose, closed, mechanism.without(leg.flat))
            else:
                loose, stalls = (
                    _nudged(joints.every(loose), joints, closed, NUDGE / 4, rng),
                    stalls + 1,
                )
                mechanism = braced(loose, closed, seed=stalls)
    return legs, joints.every(loose)


def _leg(joints: Joints, mechanism: Mechanism) -> tuple[Leg, Points]:
    """The leg and the loose vertices at its end. One that rounding stalls goes nowhere."""
    hinges, z, travel = mechanism.hinges(), joints.every(mechanism.z), 0.0
    with suppress(Stuck):
        for _, stride, flat in until_flat(hinges):
            loose = hinges.linkage.points(stride.state)
            before, z = z, joints.every(loose)
            travel += _distance(before, z)
            if flat != NONE:
                return Leg(joints, mechanism, travel, flat), loose
    return Leg(joints, mechanism, 0.0, NONE), mechanism.z


def _shapes(legs: list[Leg], ends: Floats, goals: Floats) -> Iterator[Points]:
    """The points at each goal that lies before the end, at any place and angle."""
    waiting = goals[::-1].tolist()
    for (joints, mechanism, travel, _), end in zip(legs, ends, strict=True):
        if not waiting or waiting[-1] >= end:
            continue
        hinges, z, reached = mechanism.hinges(), joints.every(mechanism.z), end - travel
        for pose, stride, flat in until_flat(hinges):
            before, z = z, joints.every(hinges.linkage.points(stride.state))
            left, reached = reached, min(end, reached + _distance(before, z))
            while waiting and waiting[-1] < (reached if flat == NONE else end):
                share = np.interp(waiting.pop(), [left, reached], [0, 1])
                yield joints.every(hinges.linkage.points(pose.toward(stride.state, float(share))))


def _changes(legs: list[Leg], frames: Floats) -> Iterator[Change]:
    def diagonals(leg: Leg) -> set[tuple[int, int]]:
        return {(u, v) for u, v in np.sort(leg.joints.loose[leg.mechanism.diagonals]).tolist()}

    present = diagonals(legs[0])
    yield Change("start", 0.0, NONE, [], sorted(present))
    for k, leg in enumerate(legs):
        coming = diagonals(legs[k + 1]) if k + 1 < len(legs) else set()
        vertex = NONE if leg.flat == NONE else int(leg.joints.loose[leg.flat])
        gone, new = sorted(present - coming), sorted(coming - present)
        yield Change(leg.kind, float(frames[k]), vertex, gone, new)
        present = coming


def _laid_on(z: Points, other: Points) -> Points:
    """The points, moved as one rigid body to lie as near to the others as they can."""
    centred, middle = z - z.mean(), other.mean()
    turn = (centred.conj() * (other - middle)).sum()
    return np.asarray(middle + centred * (turn / abs(turn)))


def _distance(z: Points, other: Points) -> float:
    """Between two shapes: the root mean square of how far the vertices must move."""
    return float(np.sqrt(np.mean(np.abs(_laid_on(z, other) - other) ** 2)))
