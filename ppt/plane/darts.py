"""A graph with the order of its edges around each vertex, and an outer face.

Edge e has the darts 2e and 2e + 1, so `d ^ 1` is the twin of d. A dart also names the angle at its
tail that turns counter-clockwise from it, and the face that this angle lies in, on its left:

        after[d]
           \\   face of d
            \\ )
           tail ------ d ------> tail[d ^ 1]
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import inline, kernel, run
from ppt.core.rings import Rings


class Darts(NamedTuple):
    """The darts around each vertex, as kernels take them and change them in place."""

    tail: Indices
    after: Indices  # The next dart counter-clockwise around the same tail.
    before: Indices

    @property
    def edges(self) -> Indices:
        return self.tail.reshape(-1, 2).copy()


@inline
def along(darts: Darts, dart: int) -> int:
    """The next dart of the same face."""
    return int(darts.before[dart ^ 1])


@inline
def take_out(darts: Darts, dart: int) -> None:
    """Take a dart from its ring. It remembers its place there, for `put_back`."""
    _, after, before = darts
    after[before[dart]], before[after[dart]] = after[dart], before[dart]


@inline
def put_back(darts: Darts, dart: int) -> None:
    _, after, before = darts
    after[before[dart]] = before[after[dart]] = dart


@inline
def put_in(darts: Darts, dart: int, angle: int) -> None:
    """Make a dart, which is in no ring, leave from within the angle that another names."""
    tail, after, before = darts
    tail[dart], before[dart], after[dart] = tail[angle], angle, after[angle]
    put_back(darts, dart)


@dataclass(frozen=True, eq=False)
class PlaneGraph:
    """Darts that stay as they are, with their faces, of which one is the outer one."""

    n: int
    edges: Indices
    after: Indices
    outer: int = 0  # A dart of the outer face.

    @classmethod
    def from_order(cls, n: int, edges: Indices, darts: Indices) -> "PlaneGraph":
        """From all darts, grouped by tail and counter-clockwise within each group."""
        if not len(darts):
            return cls(n, edges, np.empty(0, INDEX))
        tails = edges.ravel()[darts]
        last = np.flatnonzero(np.diff(tails, append=NONE))
        after = np.empty(len(darts), INDEX)
        after[darts[:-1]] = darts[1:]
        after[darts[last]] = darts[np.r_[0, last[:-1] + 1]]
        return cls(n, edges, after)

    @classmethod
    def from_rotation(cls, n: int, edges: Indices, rotation: Rings) -> "PlaneGraph":
        """From each vertex's neighbours, counter-clockwise."""
        tails = np.repeat(np.arange(n, dtype=INDEX), np.diff(rotation.start))
        return cls.from_order(n, edges, find_darts(n, edges, tails, rotation.members))

    @property
    def tail(self) -> Indices:
        return self.edges.ravel()

    @cached_property
    def before(self) -> Indices:
        before = np.empty_like(self.after)
        before[self.after] = np.arange(len(before), dtype=INDEX)
        return before

    @property
    def faces(self) -> Rings:
        """The darts of each face: counter-clockwise, but clockwise for the outer one."""
        return Rings(*self._walks[:2])

    @property
    def face(self) -> Indices:
        """The face of each dart."""
        return self._walks[2]

    @cached_property
    def _walks(self) -> tuple[Indices, Indices, Indices]:
        return run(_cycles, len(self.after))(self.before, 1)

    @property
    def hull(self) -> Indices:
        """The vertices of the outer face, counter-clockwise."""
        return self.tail[self.faces.ring(self.face[self.outer])[::-1]]

    @property
    def is_plane(self) -> bool:
        """Whether the rotation lies in the plane, by Euler's formula for a connected graph."""
        return self.n - len(self.edges) + self.faces.size == 2

    def darts(self) -> Darts:
        """A copy to change."""
        return Darts(self.tail.astype(INDEX), self.after.copy(), self.before.copy())

    def with_outer(self, dart: int) -> "PlaneGraph":
        plane = PlaneGraph(self.n, self.edges, self.after)
        vars(plane).update(vars(self), outer=int(dart))  # What is cached holds for each outer face.
        return plane

    def mirrored(self) -> "PlaneGraph":
        return PlaneGraph(self.n, self.edges, self.before, self.outer ^ 1)


def find_darts(n: int, edges: Indices, tails: Indices, heads: Indices) -> Indices:
    """The dart from each tail to its head, or NONE."""
    keys = edges.ravel().astype(np.int64) * n + edges[:, ::-1].ravel()
    wanted = tails.astype(np.int64) * n + heads
    order = np.argsort(keys)
    darts = order[np.searchsorted(keys[order], wanted).clip(max=len(keys) - 1)]
    return np.where(keys[darts] == wanted, darts, NONE).astype(INDEX)


def cycles(permutation: Indices) -> Rings:
    return Rings(*run(_cycles, len(permutation))(permutation, 0)[:2])


@kernel
def _cycles(permutation: Indices, twist: int) -> tuple[Indices, Indices, Indices]:
    """The cycles of k → permutation[k ^ twist]: their starts, their members, and that of each k."""
    size = len(permutation)
    start, members = np.full(size + 1, 0, INDEX), np.empty(size, INDEX)
    cycle, count, length = np.full(size, NONE, INDEX), 0, 0
    for first in range(size):
        if cycle[first] == NONE:
            member = first
            while cycle[member] == NONE:
                cycle[member], members[length] = count, member
                member, length = permutation[member ^ twist], length + 1
            count += 1
            start[count] = length
    return start[: count + 1], members, cycle
