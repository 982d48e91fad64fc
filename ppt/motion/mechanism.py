"""A polygon or a chain, with the diagonals that leave it one expansive motion.

Together they are a pointed pseudo-triangulation that lacks a hull edge. Just after an event an
angle is flat, and the coordinates cannot say which side is big. So big angles are carried along.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ppt.core.adjacency import pieces
from ppt.core.arrays import INDEX, NONE, Indices, Points, as_positions
from ppt.core.rings import Rings
from ppt.geometry.completion import completion
from ppt.geometry.faults import blunt_vertices, plane_fault
from ppt.geometry.flips import hull_edges
from ppt.geometry.predicates import orientations
from ppt.geometry.rotation import drawn_darts
from ppt.motion.expansive import STEPS, Hinges
from ppt.motion.follower import RETREATS, ROUNDING, Pose, Stride
from ppt.motion.linkage import Linkage, Places, Stuck
from ppt.plane.darts import Darts, put_in, take_out

if TYPE_CHECKING:
    from scipy.sparse import csr_array

LANDED = 1e-14  # Radians from π within which an angle is flat.


def sides_of(n: int, closed: bool) -> Indices:
    """The edges of a polygon or a chain whose vertices are numbered along it."""
    first = np.arange(n if closed else n - 1, dtype=INDEX)
    return np.column_stack((first, (first + 1) % n))


class Mechanism:
    """The first `sides` edges of `darts` are the sides. `big[v]` names the big angle of v."""

    def __init__(self, z: Points, darts: Darts, big: Indices, sides: int) -> None:
        self.z, self.darts, self.big, self.sides = z, darts, big, sides

    @property
    def diagonals(self) -> Indices:
        return self.darts.edges[self.sides :]

    def is_joint(self, v: int) -> bool:
        """Whether the big angle of v lies between two sides."""
        return bool(max(self.big[v], self.darts.after[self.big[v]]) < 2 * self.sides)

    def without(self, v: int) -> Indices:
        """The diagonals that do not end in v, as they are numbered once it is gone."""
        kept = self.diagonals[(self.diagonals != v).all(axis=1)]
        return np.asarray(kept - (kept > v), INDEX)

    def hinges(self) -> Hinges:
        tail, after, _ = self.darts
        body = _bodies(self.darts, self.big)
        owner, members = np.divmod(np.unique(body * len(self.z) + tail), len(self.z))
        start = np.searchsorted(owner, np.arange(owner[-1] + 2)).astype(INDEX)
        linkage = Linkage(
            self.z, Rings(start, members.astype(INDEX)), tail[:0], int(np.diff(start).argmax())
        )
        beside = np.column_stack((self.big, after[self.big]))[linkage.hinges]
        return Hinges(linkage, tail[beside ^ 1], body[beside])

    def flipped(self, z: Points, v: int) -> "Mechanism":
        """At z, the big angle of v is flat. One diagonal there gives way to the chord across it.

        p ----- v ----- q          p --------------- q
               / \\          ->             v -------'
                                           / \\
        """
        darts, big = Darts(*(part.copy() for part in self.darts)), self.big.copy()
        tail, after, before = darts
        to_p, to_q = int(big[v]), int(after[big[v]])
        p, q = tail[to_p ^ 1], tail[to_q ^ 1]
        either = min(to_p, to_q) >= 2 * self.sides
        if abs(z[p] - z[v]) > abs(z[q] - z[v]) if either else to_p > to_q:
            big[v] = before[to_p]
            take_out(darts, to_p)
            put_in(darts, to_p, to_q ^ 1)
            big[q] = to_p if big[q] == to_q ^ 1 else big[q]
        else:
            take_out(darts, to_q)
            put_in(darts, to_q, before[to_p ^ 1])
        return Mechanism(z, darts, big, self.sides)


def braced(
    z: Points, closed: bool, diagonals: Indices | None = None, seed: int = 0
) -> Mechanism | None:
    """A mechanism for a simple polygon or chain, or None if it is convex or a single bar.

    It keeps the `diagonals`, unless rounding has left them crossing or a vertex not pointed.
    """
    xy, sides = as_positions(z), sides_of(len(z), closed)
    kept = sides if diagonals is None else np.concatenate((sides, diagonals))
    sound = not (plane_fault(kept, xy) or len(blunt_vertices(kept, xy)))
    if not sound or (added := completion(xy, kept, seed=seed)) is None:
        if diagonals is None:
            raise Stuck
        return braced(z, closed)
    edges = np.concatenate((kept, added))
    on_hull = hull_edges(xy, drawn_darts(xy, edges))
    # Leave out the longest hull edge, but for choice a new one: then the same pocket opens further.
    on_hull[: len(kept) if on_hull[len(kept) :].any() else len(sides)] = False
    if not on_hull.any():
        return None
    lengths = np.abs(z[edges[:, 0]] - z[edges[:, 1]])
    darts = drawn_darts(xy, np.delete(edges, np.argmax(on_hull * lengths), axis=0))
    tail, after, _ = darts
    every = np.arange(len(tail), dtype=INDEX)
    wide = every[orientations(xy, tail, tail[every ^ 1], tail[after ^ 1]) <= 0]
    big = np.empty(len(z), INDEX)
    big[tail[wide]] = wide
    return Mechanism(z, darts, big, len(sides))


def until_flat(hinges: Hinges) -> Iterator[tuple[Pose, Stride, int]]:
    """Each step, with NONE. The last has in its place the vertex that is then flat."""
    linkage, gauge = hinges.linkage, hinges.total()
    pose = Pose(linkage, np.zeros(linkage.size), gauge)
    for _ in range(STEPS):
        stride, flat = _step(hinges, pose)
        yield pose, stride, flat
        if flat != NONE:
            return
        pose = Pose(linkage, stride.state, gauge, stride.onward)
    raise Stuck


def _step(hinges: Hinges, pose: Pose) -> tuple[Stride, int]:
    """Driven by the hinge that will be flat first, a step can end just where it is."""
    slack = np.maximum(hinges.slack - hinges.openings(pose.state), ROUNDING)
    rates = hinges.openings(pose.tangent)
    urgency = rates / slack
    first = int(urgency.argmax())
    if not urgency[first] > 0:
        raise Stuck
    stride = pose.step(1 / urgency[first], hinges.gauge(first))
    for retreat in range(RETREATS):
        opened = hinges.openings(stride.state - pose.state)
        first = int((opened / slack).argmax())
        if (opened <= slack + LANDED).all():
            flat = opened[first] >= slack[first] - LANDED
            return stride, int(hinges.linkage.hinges[first]) if flat else NONE
        # Some hinge has passed π. Aim at that along a parabola, and then ever further short of it.
        steady = np.clip(rates[first] * stride.turn, 0, opened[first])
        root = np.sqrt(steady**2 + 4 * (opened[first] - steady) * slack[first])
        stride = pose.step(stride.turn * 2 * slack[first] / (steady + root) * 0.9**retreat)
    raise Stuck


def _bodies(darts: Darts, big: Indices) -> Places:
    """The rigid component of each dart, numbered from 0.

    A rigid part is convex. So where a face flexes, so does the face that holds the big angle at
    each of its corners. The faces that this does not reach from the outer one join up into convex
    pointed pseudo-triangulations, which are rigid.
    """
    from scipy.sparse.csgraph import breadth_first_order

    tail, _, before = darts
    every = np.arange(len(tail), dtype=INDEX)
    face = pieces(len(tail), np.c_[every, before[every ^ 1]])
    outer = int(np.argmin(np.bincount(face, big[tail] != every)))  # It has just one corner.
    arcs = _arcs(face.max() + 1, face, face[big[tail]])
    rigid = np.ones(face.max() + 1, np.bool_)
    rigid[breadth_first_order(arcs, outer, return_predecessors=False)] = False
    inside = every[rigid[face]]
    return pieces(len(tail) // 2, np.c_[inside, before[inside ^ 1]] // 2)[every // 2].astype(
        np.intp
    )


def _arcs(size: int, tails: Indices, heads: Indices) -> "csr_array[np.float64]":
    from scipy.sparse import csr_array

    order = np.argsort(tails)
    start = np.searchsorted(tails[order], np.arange(size + 1)).astype(INDEX)
    return csr_array((np.ones(len(order)), heads[order], start), shape=(size, size))
