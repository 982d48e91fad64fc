"""Move a pseudo-triangulation as near to given points as it can come and stay legible.

Each angle of a face has a margin, as in `triples`, and a floor below which that may not fall.
Newton's steps minimise ½ Σ |point − given|² − push · Σ log(margin − floor) as the push falls, so
that in the end only the angles at their floors hold the drawing back.

No angle passes through 0 or π on the way, so the faces keep their corners and nothing crosses. A
dissection would only be in the way: its diagonals need not suit the given shape.
"""

import numpy as np

from ppt.core import progress
from ppt.core.arrays import NONE, Floats, Indices, Points, as_positions
from ppt.embed.dissection import Dissection, dissect
from ppt.embed.newton import NewtonSystem
from ppt.embed.triples import NEXT, Triples
from ppt.geometry.circle import enclosing_radius
from ppt.plane.darts import PlaneGraph

TIES = 0.05  # The noise in the shortfalls, in radians.
BEND = 0.4  # The least sine of a big angle, times the sides of its face.
LONG_FACE = 12  # A longer face may bend less in all, or a long truss would swell.
FIRST_ROOM = 0.85  # No floor is above this share of its margin at the start.
ROOM_KEPT = 0.2  # The share of its room above its floor that a margin keeps in a step.
LAST_PUSH = 1e-4  # Times the square of the corners' floor.
SETTLED = 0.05  # The push falls once a step promises less than this much of it for each angle.
PATIENCE = 15

# These hold at an effort of 1.
STALL = 0.005  # The push falls too once the distance changes by only this share in PATIENCE steps.
STEPS, FEWEST_STEPS = 500, 80  # Between these, as many as WORK allows.
WORK = 2_000_000  # Steps times vertices.


def shortfalls(plane: PlaneGraph, given: Points) -> Floats:
    """How far each dart's angle falls short of a full turn, at the given points.

    Where edges cross, the angles at a vertex may add up to several turns. Then the widest are
    taken for narrow ones that have folded over.
    """
    tail = plane.tail
    arms = given[plane.edges[:, ::-1].ravel()] - given[tail]
    angles = np.angle(arms[plane.after] * arms.conj()) % (2 * np.pi)
    turns = np.rint(np.bincount(tail, angles) / (2 * np.pi))
    widest = np.lexsort((-angles, tail))
    place = np.arange(len(tail)) - np.searchsorted(tail[widest], tail[widest])
    angles[widest[place < turns[tail[widest]] - 1]] -= 2 * np.pi
    # On a lattice the angles tie, and would all be chosen to bend one way. That curls it up.
    return np.asarray(2 * np.pi - angles + TIES * np.random.default_rng(0).random(len(tail)))


def approach(
    plane: PlaneGraph, big: Indices, start: Points, given: Points, height: float, effort: float
) -> Points:
    """From a drawing with these big angles, the nearest one with a clearance of about `height`."""
    width = 2 * enclosing_radius(as_positions(given))
    height *= width
    descent = _Descent(plane, big, _fitted(start, given, width), given, height)
    distances, last = [descent.distance(descent.points)], LAST_PUSH * height**2
    push = max(last, distances[0] / plane.n)
    steps = int(effort * np.clip(WORK / plane.n, FEWEST_STEPS, STEPS))
    with progress.task("near", steps) as advance:
        for left in range(steps, 0, -1):
            promise = descent.step(push)
            distances.append(descent.distance(descent.points))
            recent = distances[-PATIENCE:]
            stalled = len(recent) == PATIENCE and np.ptp(recent) < STALL / effort * recent[-1]
            if push == last and (stalled or promise < SETTLED**4):
                break
            # However far behind the steps are, the push must be down before they run out.
            if stalled or promise < SETTLED or np.log2(push / last) > left - PATIENCE:
                push = max(last, push / 2)
            advance(1)
    return descent.points


def _fitted(points: Points, given: Points, width: float) -> Points:
    """Turned, moved and scaled to lie over the given points."""
    points, centred = points - points.mean(), given - given.mean()
    turn = np.exp(1j * np.angle((centred * points.conj()).sum()))
    scale = width / (2 * enclosing_radius(as_positions(points)))
    return np.asarray(points * turn * scale + given.mean())


class _Descent:
    """A drawing on its way. Each of its margins is above its floor."""

    def __init__(
        self, plane: PlaneGraph, big: Indices, points: Points, given: Points, height: float
    ) -> None:
        angles = _angles(plane, big)
        self.given, self.triples = given, Triples(angles)
        self.system = NewtonSystem(angles, self.triples)
        self.points, self.shapes = points, self.triples.measure(points)
        corners = self.triples.triangles
        sides = np.diff(plane.faces.start)[plane.face[big[self.triples.corners[1, corners:]]]]
        bends = BEND / sides * np.sqrt(np.minimum(1, LONG_FACE / sides))
        wanted = np.r_[np.full(corners, height), bends]
        self.floors = np.minimum(wanted, FIRST_ROOM * self.shapes.margin)
        self.damping = np.ones(len(wanted))

    def distance(self, points: Points) -> float:
        return float(np.square(np.abs(points - self.given)).sum() / 2)

    def step(self, push: float) -> float:
        """Take one, and return what it promised, in pushes for each angle; 0 if there is none."""
        triples, points, shapes = self.triples, self.points, self.shapes
        room = shapes.margin - self.floors
        slopes = shapes.slopes() / room
        force = self.given - points + push * triples.gather(slopes)
        springs = shapes.tension * (self.damping * push * shapes.margin / room)
        stiffness, mass = np.full(len(room), push), np.ones(len(points))
        move = self.system.solve_free(force, slopes, stiffness, springs, mass)

        # The springs stand in for the margins' curvature, and stiffen where the slope misled.
        foreseen = (slopes.conj() * move[triples.corners]).real.sum(axis=0)
        actual = (triples.measure(points + move).margin - shapes.margin) / room
        error = (foreseen - actual) / np.maximum(1, 1 + foreseen)
        self.damping = (self.damping * (4 * error).clip(0.7, 4)).clip(0.01, 1e6)

        length = min(1.0, 0.8 * _first_fold(triples, points, move))
        while length > 1e-9:
            moved = points + length * move
            then = triples.measure(moved)
            kept = (then.margin - self.floors) / room
            nearer = self.distance(points) - self.distance(moved)
            if kept.min() > ROOM_KEPT and nearer + push * np.log(kept).sum() >= 0:
                self.points, self.shapes = moved, then
                return float((move.conj() * force).real.sum() / stiffness.sum())
            length *= 0.7
        return 0


def _angles(plane: PlaneGraph, big: Indices) -> Dissection:
    """The dissection, with a triple for each corner of a face in place of its triangles."""
    tail, darts = plane.tail, np.setdiff1d(np.arange(len(plane.after)), big[big != NONE])
    corners = np.column_stack((tail[plane.after[darts] ^ 1], tail[darts], tail[darts ^ 1]))
    is_bar = np.tile([True, True, False], (len(darts), 1))
    return dissect(plane, big)._replace(triangles=corners, is_bar=is_bar)


def _first_fold(triples: Triples, points: Points, move: Points) -> float:
    """The least multiple of the move at which a triple is flat. Its area is quadratic in that."""
    corners = triples.corners
    (a, b, _), (da, db, _) = (z[corners[NEXT]] - z[corners] for z in (points, move))
    area, curve = (a.conj() * b).imag, (da.conj() * db).imag
    slope = (a.conj() * db + da.conj() * b).imag
    discriminant = slope * slope - 4 * area * curve
    pace = np.where(discriminant < 0, 0, np.sqrt(np.abs(discriminant)) - slope) / (2 * area)
    return float(1 / max(pace.max(), 1e-9))
