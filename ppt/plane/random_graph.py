"""Random planar Laman graphs, grown by Henneberg steps, and rigid ones with further edges."""

import numpy as np

from ppt.core.arrays import INDEX, Indices


def random_planar_laman(
    n: int, rng: np.random.Generator, type_two: float = 0.5, recent: int | None = None
) -> Indices:
    """The edges of a planar Laman graph on n vertices, numbered in the order of their arrival.

    From a triangle, each step picks a face uniformly, or one of the `recent` newest. With
    probability `type_two` it subdivides a random side of the face and joins the new vertex to a
    random other corner. Otherwise it joins a new vertex to two random corners. Every planar Laman
    graph can arise, but not with equal probability.
    """
    if n < 3:
        return np.array([[0, 1]][: n - 1], INDEX).reshape(-1, 2)
    return _grown(n, rng, type_two, recent).edges()


def random_planar_rigid(
    n: int, redundant: int, rng: np.random.Generator, type_two: float = 0.5
) -> Indices:
    """The edges of a rigid planar graph: a random Laman graph, and `redundant` ≤ n − 3 more.

    Each further edge joins two random corners, not yet joined, of a random face that is no
    triangle. With none, this is the very graph of `random_planar_laman`.
    """
    if not redundant:
        return random_planar_laman(n, rng, type_two)
    if not 0 < redundant <= n - 3:
        raise ValueError(f"a planar graph on {n} vertices cannot have {redundant} redundant edges")
    graph = _grown(n, rng, type_two, None)
    joined = set(map(frozenset, graph.edges().tolist()))
    roomy = [dart for dart in graph.faces if len(graph.walk(dart)) > 3]
    while len(joined) < 2 * n - 3 + redundant:
        index = int(rng.integers(len(roomy)))
        walk = graph.walk(roomy[index])
        at = int(rng.integers(len(walk)))
        into = walk[at], walk[(at + int(rng.integers(2, len(walk) - 1))) % len(walk)]
        # Of two diagonals that cross within a face, at most one is an edge outside it.
        if (ends := frozenset(graph.tail[graph.along[dart]] for dart in into)) not in joined:
            joined.add(ends)
            dart = graph.join(*into)
            roomy[index] = roomy[-1]
            roomy[-1:] = [half for half in (dart, dart + 1) if len(graph.walk(half)) > 3]
    return graph.edges()


class _Growing:
    """A plane graph, at first a triangle.

    Dart d leaves `tail[d]`, and `along[d]` comes next on its face. Each face is known by one dart.
    These are not `Darts`, where twins are neighbours: the numbers of these darts decide which graph
    a seed gives, and in which order its edges come.
    """

    def __init__(self) -> None:
        self.tail = [0, 1, 2, 1, 2, 0]
        self.twin = [3, 4, 5, 0, 1, 2]
        self.along = [1, 2, 0, 5, 3, 4]
        self.faces = [0, 3]

    def walk(self, first: int) -> list[int]:
        walk, along = [first], self.along
        while along[walk[-1]] != first:
            walk.append(along[walk[-1]])
        return walk

    def join(self, into_u: int, into_v: int) -> int:
        """Split a face between the heads of two of its darts, and return the dart from u to v."""
        tail, along, dart = self.tail, self.along, len(self.tail)
        tail.extend((tail[along[into_u]], tail[along[into_v]]))
        self.twin.extend((dart + 1, dart))
        along.extend((along[into_v], along[into_u]))
        along[into_u], along[into_v] = dart, dart + 1
        return dart

    def subdivide(self, dart: int, v: int) -> None:
        tail, twin, along = self.tail, self.twin, self.along
        for half in (dart, twin[dart]):
            tail.append(v)
            along.append(along[half])
            along[half] = len(tail) - 1
        twin.extend((twin[dart], dart))
        twin[twin[dart]], twin[dart] = len(tail) - 2, len(tail) - 1

    def edges(self) -> Indices:
        ends = np.array([self.tail, np.array(self.tail)[self.twin]], INDEX).T
        return np.ascontiguousarray(ends[ends[:, 0] < ends[:, 1]])


def _grown(n: int, rng: np.random.Generator, type_two: float, recent: int | None) -> _Growing:
    graph = _Growing()
    faces = graph.faces
    for v, (kind, which, here, there) in enumerate(rng.random((n - 3, 4)).tolist(), 3):
        index = len(faces) - 1 - int(which * min(recent or n, len(faces)))
        walk = graph.walk(faces[index])
        at = int(here * len(walk))
        spare = len(walk) - (2 if kind < type_two else 1)
        other = walk[(at + 1 + int(there * spare)) % len(walk)]
        if kind < type_two:
            graph.subdivide(walk[at], v)
            dart = graph.join(walk[at], other)
        else:
            dart = graph.join(walk[at], other)
            graph.subdivide(dart, v)
        faces[index] = graph.twin[dart]
        faces.append(dart)
    return graph
