"""The whole motion of a linkage with one degree of freedom.

The gauge of each step is the last tangent, so no bar drives the motion, and a dead point is like
any other. A step goes at most a third of the way to the nearest singular point, and so keeps to its
branch. Close to such a point, the path leaps straight across if it can, and otherwise stops.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.arrays import Floats, Points
from ppt.motion.follower import LONGEST_TURN, Pose
from ppt.motion.linkage import Linkage, Stuck
from ppt.motion.mobility import Mobility
from ppt.motion.singular import LEAP, Crossings, Waypoint, between, heading, reach_of

STOP = 2e-5  # Radians from a singular point. Nearer, rounding decides where the path goes.
STEPS = 50_000
STATE_FLOATS = 20_000_000  # The most that all the steps may hold.


class Endless(ArithmeticError):
    """The path has neither closed nor ended within the limit on steps."""


class Incident(NamedTuple):
    """An event of a linkage, at a fractional frame, and the points there."""

    kind: str
    frame: float
    at: Points


def circuit(start: Mobility, count: int) -> tuple[Points, list[Incident]] | None:
    """Frames that end where they begin: round the cycle, or to each end and back.

    None if it has to stop both ways before it has moved at all.
    """
    linkage, crossings = start.linkage, Crossings(start.linkage)
    with progress.task("follow") as advance:
        first, *other = _oriented(start)
        path, closed = _track(start, first, crossings, advance)
        if not closed:
            back = _track(start, other[0], crossings, advance)[0] if other else []
            path += _retraced(path) + back[1:] + _retraced(back)
    if not closed and max(np.abs(point.state).max() for point in path) < 10 * STOP:
        return None
    if start.singular:
        event = "branch" if other else "stop"
        path[0] = path[0]._replace(event=event, at=path[0].state)
    return _paced(linkage, path, count)


def _oriented(start: Mobility) -> list[Floats]:
    """First the way in which the first body to turn much turns counter-clockwise."""
    turns = start.directions[0][start.linkage.turns :]
    leader = turns[np.argmax(np.abs(turns) > 0.3 * np.abs(turns).max())]
    return list(start.directions if leader > 0 else start.directions[::-1])


def _track(
    start: Mobility, direction: Floats, crossings: Crossings, advance: progress.Advance
) -> tuple[list[Waypoint], bool]:
    """The path in one direction, and whether it has come back to the start."""
    linkage = start.linkage
    rest = np.zeros(linkage.size)
    pose = heading(linkage, direction if start.singular else rest, direction)
    path = [Waypoint(rest, pose.tangent)] * start.singular
    path.append(Waypoint(pose.state, pose.tangent, start.singular))
    last, nearing = 0.0, False
    while len(path) < min(STEPS, STATE_FLOATS // linkage.size):
        reach = reach_of(pose)
        if nearing and reach >= last:
            crossings.bends.append(pose.state)
        nearing, last = reach < min(last, LEAP), reach
        if nearing and (across := crossings.leap(pose, reach)) is not None:
            point, last, nearing = across, 0.0, False
            pose = heading(linkage, point.state, point.tangent)
        elif (onward := None if nearing and reach < STOP else _step(pose, reach / 3)) is not None:
            point, pose = Waypoint(onward.state, onward.tangent), onward
        else:
            return _ended(linkage, path), False
        if (home := _home(linkage, path[-1], point, path[0].tangent)) is not None:
            # A singular point in this step may lie beyond the start, or be the start.
            if point.at is None or start.singular or (home - point.at) @ point.tangent < 0:
                point = point._replace(event="")
            return [*path, point._replace(state=home, tangent=path[0].tangent)], True
        path.append(point)
        advance(1)
    raise Endless(f"the motion neither closes nor ends within the limit of {len(path):,} steps")


def _ended(linkage: Linkage, path: list[Waypoint]) -> list[Waypoint]:
    """A leap just before the end crossed nothing: rounding let it past the tip of a cusp."""
    end = path[-1].state
    for k in range(len(path) - 1, 0, -1):
        if np.abs(path[k].state - end)[linkage.turns :].max() > LEAP:
            break
        if path[k].event:
            path = path[:k]
    return [*path, path[-1]._replace(leap=True, event="stop", at=path[-1].state)]


def _step(pose: Pose, longest: float) -> Pose | None:
    try:
        state, turn, stride = pose.step(longest)
        onward = heading(pose.linkage, state, pose.tangent, stride)
        return onward if onward.tangent.any() and turn > longest * 1e-6 else None
    except Stuck:
        return None


def _home(linkage: Linkage, one: Waypoint, other: Waypoint, course: Floats) -> Floats | None:
    """The start, but for whole turns, if this step passes it in the direction in which it left."""
    turns = slice(linkage.turns, None)
    home = np.zeros(linkage.size)
    home[turns] = 2 * np.pi * np.round(other.state[turns] / (2 * np.pi))
    chord = (other.state - one.state)[turns]
    share = float((home - one.state)[turns] @ chord / (chord @ chord))
    if not (one.state.any() and 0 < share <= 1):
        return None
    off = np.linalg.norm((between(linkage, one, other, share) - home)[turns])
    cosine = chord @ course[turns] / np.linalg.norm(chord) / np.linalg.norm(course[turns])
    return home if off <= 0.1 * np.linalg.norm(chord) and cosine > 0.9 else None


def _retraced(path: list[Waypoint]) -> list[Waypoint]:
    """The way back, on which what lay just before a waypoint lies just after it."""
    return [
        Waypoint(near.state, -near.tangent, far.leap, far.event * (far.event != "stop"), far.at)
        for near, far in zip(path[-2::-1], path[:0:-1], strict=True)
    ]


def _paced(linkage: Linkage, path: list[Waypoint], count: int) -> tuple[Points, list[Incident]]:
    """Frames between which the vertices travel equally far. An end gets the frame nearest to it."""
    travel = np.cumsum([0, *_travel(linkage, path)])
    marks = travel / travel[-1] * (count - 1)
    knots = {0: 0, count - 1: len(path) - 1}
    for k, point in enumerate(path):
        if point.event == "stop":
            knots.setdefault(round(marks[k]), k)
    places = sorted(knots)
    marks = np.interp(travel, travel[[knots[frame] for frame in places]], places)
    frames = [linkage.z]
    for frame in range(1, count - 1):
        k = int(np.searchsorted(marks, frame))
        share = (frame - marks[k - 1]) / (marks[k] - marks[k - 1])
        frames.append(linkage.points(_on_path(linkage, path[k - 1], path[k], share)))
    incidents = [
        Incident(point.event, round(float(mark), 3), linkage.points(point.at))
        for point, mark in zip(path, marks, strict=True)
        if point.event and point.at is not None
    ]
    return np.array([*frames, linkage.z]), incidents


def _travel(linkage: Linkage, path: list[Waypoint]) -> Iterator[float]:
    z = linkage.z
    for point in path[1:]:
        before, z = z, linkage.points(point.state)
        yield float(np.linalg.norm(z - before))


def _on_path(linkage: Linkage, one: Waypoint, other: Waypoint, share: float) -> Floats:
    """Within a leap the equations fix too few digits, so its nearer end stands in."""
    if not other.leap and share < 1:
        guess = between(linkage, one, other, share)
        state = heading(linkage, guess, one.tangent).corrected(guess, LONGEST_TURN)
        if state is not None:
            return state
    return one.state if share < 0.5 else other.state
