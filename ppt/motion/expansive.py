"""The expansive motion of a pointed pseudo-triangulation that has lost a hull edge (Streinu).

The edges at every hinge fan out, and its big angle closes towards π. The sum of these openings
measures progress, and the motion ends when one big angle is flat.
"""

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, Floats, Indices, as_points, as_positions
from ppt.core.errors import Fault, named
from ppt.core.rings import Rings, owners, successors
from ppt.geometry.check import Faces
from ppt.laman.components import generic_rigidity
from ppt.motion.follower import RETREATS, ROUNDING, Pose
from ppt.motion.linkage import Gauge, Linkage, Places, Stuck
from ppt.motion.units import rescaled

ALIGNED = 1e-9  # Radians short of π at which the motion stops, still pointed.
STEPS = 2000


class Hinges:
    """The hinges of an expansive linkage, and how far each has still to open.

    The big angle at `linkage.hinges[k]` turns counter-clockwise from the vertex `big[k, 0]`, of the
    body `bodies[k, 0]`, to the vertex `big[k, 1]`, of the body `bodies[k, 1]`.
    """

    def __init__(self, linkage: Linkage, big: Indices, bodies: Places) -> None:
        self.linkage = linkage
        self.leading, self.trailing = linkage.turns + bodies.T
        first_edge, second_edge = linkage.z[big.T] - linkage.z[linkage.hinges]
        slack = np.angle(-second_edge / first_edge)
        # Rounding may have carried a big angle just below π, or just above 2π.
        self.slack = np.maximum(np.where(slack < -np.pi / 2, np.pi, slack), ROUNDING)
        self.margin = np.minimum(ALIGNED, self.slack / 1000)

    def openings(self, state: Floats) -> Floats:
        return np.asarray(state[self.leading] - state[self.trailing])

    def progress(self, state: Floats) -> float:
        return float(self.openings(state).sum())

    def gauge(self, hinge: int) -> Gauge:
        return Gauge(np.array([self.leading[hinge], self.trailing[hinge]]), np.array([1.0, -1.0]))

    def total(self) -> Gauge:
        """Every hinge opens, so the sum of the openings is a gauge that cannot stand still."""
        size = self.linkage.size
        weights = np.bincount(self.leading, None, size) - np.bincount(self.trailing, None, size)
        return Gauge(np.flatnonzero(weights), weights[weights != 0].astype(np.float64))

    def aligned(self, pose: Pose, tolerance: float = 1.0) -> Places:
        """The hinges whose big angle has closed to π, within so many margins."""
        slack = self.slack - self.openings(pose.state)
        return self.linkage.hinges[np.flatnonzero(slack <= tolerance * self.margin)]

    def follow(self, pose: Pose, goal: float = np.inf, tolerance: float = 0.0) -> Pose:
        """Go on until progress is near the goal, or edges align."""
        for _ in range(STEPS):
            remaining = goal - self.progress(pose.state)
            if remaining <= tolerance or len(self.aligned(pose)):
                return pose
            pose = self._step(pose, remaining)
        raise Stuck

    def _step(self, pose: Pose, remaining: float) -> Pose:
        """One step, which is shortened if it passes an alignment."""
        slack = self.slack - self.openings(pose.state)
        room, rates = slack - self.margin / 2, self.openings(pose.tangent)
        if not rates.sum() > 0:
            raise Stuck
        turn = min(remaining / rates.sum(), 1 / (rates / room).max())
        for _ in range(RETREATS):
            state, turn, stride = pose.step(turn)
            opened = self.openings(state - pose.state)
            if (opened < slack).all():
                # The hinge that opens fastest is the best parameter for the next step.
                return Pose(self.linkage, state, self.gauge(int(opened.argmax())), stride)
            turn /= (opened / room).max()
        raise Stuck


def is_on_hull(faces: Faces, ends: Indices) -> bool:
    sides = np.column_stack((faces.hull, np.roll(faces.hull, -1)))
    return bool((np.sort(sides) == np.sort(ends)).all(axis=1).any())


def side_of(faces: Faces, u: int, v: int) -> int:
    """The place of u among the inner faces' members, where v comes next."""
    members = faces.inner.members
    return int(np.argmax((members == u) & (members[successors(faces.inner)] == v)))


def big_angles_without(faces: Faces, ends: Indices) -> Indices:
    """Taking out a hull edge adds the corner at each of its ends to the big angle there."""
    u, v = ends
    if not is_on_hull(faces, ends):
        raise Fault(
            f"({named([u, v])}) is an inner edge. Without it the hull stays closed, so the "
            "one motion left must bring some vertices closer as it parts others: it is not "
            f"expansive. Remove an edge of the hull, which runs {named(faces.hull)}"
        )
    if faces.big[u, 1] != v:
        u, v = v, u
    after, side = successors(faces.inner), side_of(faces, u, v)
    big = faces.big.copy()
    big[u, 1] = faces.inner.members[np.argmax(after == side)]
    big[v, 0] = faces.inner.members[after[after[side]]]
    return big


def expand(
    edges: Indices, xy: Floats, big: Indices, ends: Indices, count: int
) -> tuple[Floats, Indices]:
    """The frames, and the hinges that align. One pass finds the end, and another spaces them."""
    exponent = int(np.frexp(np.abs(xy).max())[1])
    bodies = generic_rigidity(len(xy), edges).components
    # The largest body comes first, and stands still.
    linkage = Linkage(as_points(np.ldexp(xy, -exponent)), bodies, ends, 0)
    beside = [_common_body(bodies, linkage.hinges, side) for side in big[linkage.hinges].T]
    hinges = Hinges(linkage, big[linkage.hinges], np.column_stack(beside))
    with progress.task("move", count) as advance:
        pose = Pose(linkage, np.zeros(linkage.size), _parting(linkage, ends))
        last = hinges.follow(pose)
        goals, spacing = np.linspace(0, hinges.progress(last.state), count, retstep=True)
        frames = [linkage.points(pose.state)]
        for goal in goals[1:-1]:
            pose = hinges.follow(pose, goal, spacing / 20)
            frames.append(linkage.points(pose.state))
            advance(1)
    frames.append(linkage.points(last.state))
    return rescaled(as_positions(np.array(frames)), exponent), hinges.aligned(last, 10).astype(
        INDEX
    )


def _parting(linkage: Linkage, ends: Indices) -> Gauge:
    """With the ends tied, this is a pointed pseudo-triangulation again, and so it is rigid."""
    (u, v), gap = linkage.place[ends], linkage.z[ends[0]] - linkage.z[ends[1]]
    columns = np.array([u, v, u + linkage.joints, v + linkage.joints])
    return Gauge(columns, np.array([gap.real, -gap.real, gap.imag, -gap.imag]))


def _common_body(bodies: Rings, one: Places, other: Indices) -> Places:
    """The body of each edge, sought among those of the end that has fewer."""
    from scipy.sparse import csr_array

    belongs = csr_array((np.ones(len(bodies.members)), (bodies.members, owners(bodies))))
    counts = np.diff(belongs.indptr)
    few, many = np.where(counts[one] <= counts[other], (one, other), (other, one))
    edge, body = belongs[few].nonzero()
    return np.asarray(body[belongs[many[edge], body] > 0], np.intp)
