"""New edges that make a plane graph connected, and then 2-connected.

Each joins two parts that could turn or slide against each other, so each is a brace: it takes away
a degree of freedom.
"""

from collections import Counter
from itertools import pairwise

import numpy as np

from ppt.core.adjacency import pieces
from ppt.core.arrays import INDEX, NONE, Flags, Floats, Indices
from ppt.core.rings import owners
from ppt.plane.darts import Darts, PlaneGraph, cycles, put_in


class Joiner:
    """A plane graph that takes new edges, which are numbered after its own."""

    def __init__(self, plane: PlaneGraph) -> None:
        self._plane, self._size = plane, len(plane.after)
        self.darts = Darts(*(np.resize(part, 6 * plane.n) for part in plane.darts()))

    def new_dart(self, v: int, angle: int) -> int:
        """A dart from within an angle of v, which is NONE if v has no edge. Its twin comes next."""
        dart, self._size = self._size, self._size + 1
        if angle == NONE:
            self.darts.tail[dart] = v
            self.darts.after[dart] = self.darts.before[dart] = dart
        else:
            put_in(self.darts, dart, angle)
        return dart

    def join(self, one: int, other: int) -> int:
        """Join two angles of a face. The dart that leaves `one` is followed by `other`."""
        dart = self.new_dart(self.darts.tail[one], one)
        self.new_dart(self.darts.tail[other], other)
        return dart

    def plane(self, outer: int) -> PlaneGraph:
        tail, after, _ = (part[: self._size].copy() for part in self.darts)
        return PlaneGraph(self._plane.n, tail.reshape(-1, 2), after, int(outer))


def thinned(plane: PlaneGraph, keep: Flags) -> PlaneGraph:
    """With only some of its last edges, for which `keep` has the flags. `outer` is on no such."""
    keep = np.r_[np.ones(len(plane.edges) - len(keep), bool), keep]
    order = cycles(plane.after).members
    order = order[keep[order // 2]]
    darts = (2 * np.cumsum(keep)[order // 2] - 2 + order % 2).astype(INDEX)
    return PlaneGraph.from_order(plane.n, plane.edges[keep], darts).with_outer(plane.outer)


def bridges(n: int, edges: Indices, offers: Indices) -> Flags:
    """Which of some further edges each join two components."""
    from scipy.cluster.hierarchy import DisjointSet

    sets = DisjointSet(range(n))
    return np.array([sets.merge(*ends) for ends in pieces(n, edges)[offers].tolist()], bool)


def is_plane(plane: PlaneGraph) -> bool:
    """Euler's formula, for a graph that need not be connected."""
    touched = np.unique(plane.tail)
    components = len(np.unique(pieces(plane.n, plane.edges)[touched]))
    return len(touched) - len(plane.edges) + plane.faces.size == 2 * components


def joined(plane: PlaneGraph, room: Floats | Indices | None = None) -> PlaneGraph:
    """2-connected, with each component's face of most `room` outside; by default its longest."""
    return _biconnected(_connected(plane, np.diff(plane.faces.start) if room is None else room))


def joined_within(plane: PlaneGraph) -> PlaneGraph:
    """2-connected, with the same outer face, which must be a cycle."""
    room = np.diff(plane.faces.start)
    room[plane.face[plane.outer]] = 0
    return _biconnected(_connected(plane, room)).with_outer(plane.outer)


def _connected(plane: PlaneGraph, room: Floats | Indices) -> PlaneGraph:
    """Put the components side by side, and join them in a binary tree, the large ones first.

    Each turns its face of most `room` to the others, and together these are the outer face.
    """
    piece = pieces(plane.n, plane.edges)
    _, vertex, size = np.unique(piece, return_index=True, return_counts=True)
    darts = plane.faces.members[np.argsort(room[owners(plane.faces)], kind="stable")]
    handle = dict(zip(piece[plane.tail[darts]].tolist(), darts.tolist(), strict=True))
    order, joiner = np.argsort(-size, kind="stable").tolist(), Joiner(plane)
    for k in range(1, len(order)):
        for end in (order[(k - 1) // 2], order[k]):
            handle[end] = joiner.new_dart(vertex[end], handle.get(end, NONE))
    return joiner.plane(handle[order[0]])


def _biconnected(plane: PlaneGraph) -> PlaneGraph:
    """Make each face of a connected graph on three or more vertices a cycle.

    A face meets a cut vertex several times. Each stretch of such vertices is bridged, if one of
    them is still a cut vertex. So the leaves of a tree are joined in a row, and no more.
    """
    joiner, outer = Joiner(plane), plane.outer
    meetings = np.unique(plane.face * np.int64(plane.n) + plane.tail, return_counts=True)
    for face in np.unique(meetings[0][meetings[1] > 1] // plane.n):
        walk = plane.faces.ring(face).tolist()
        vertices = plane.tail[walk].tolist()
        visits = Counter(vertices)
        stops = [k for k, v in enumerate(vertices) if visits[v] == 1]
        vertices += vertices
        for first, last in pairwise([*stops, stops[0] + len(walk)]):
            if any(visits[v] > 1 for v in vertices[first + 1 : last]):
                visits.subtract(vertices[first + 1 : last])
                walk[first] = joiner.join(walk[first], walk[last % len(walk)])
        if face == plane.face[plane.outer]:
            outer = walk[stops[0]]
    return joiner.plane(outer)
