"""Random planar Laman graphs, grown by Henneberg steps."""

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
    # Dart d leaves tail[d], and along[d] comes next on its face. Each face is known by one dart.
    tail, twin, along, faces = [0, 1, 2, 1, 2, 0], [3, 4, 5, 0, 1, 2], [1, 2, 0, 5, 3, 4], [0, 3]

    def join(into_u: int, into_v: int) -> int:
        """Split a face between the heads of two of its darts, and return the dart from u to v."""
        dart = len(tail)
        tail.extend((tail[along[into_u]], tail[along[into_v]]))
        twin.extend((dart + 1, dart))
        along.extend((along[into_v], along[into_u]))
        along[into_u], along[into_v] = dart, dart + 1
        return dart

    def subdivide(dart: int, v: int) -> None:
        for half in (dart, twin[dart]):
            tail.append(v)
            along.append(along[half])
            along[half] = len(tail) - 1
        twin.extend((twin[dart], dart))
        twin[twin[dart]], twin[dart] = len(tail) - 2, len(tail) - 1

    for v, (kind, which, here, there) in enumerate(rng.random((n - 3, 4)).tolist(), 3):
        index = len(faces) - 1 - int(which * min(recent or n, len(faces)))
        walk = [faces[index]]
        while along[walk[-1]] != walk[0]:
            walk.append(along[walk[-1]])
        at = int(here * len(walk))
        spare = len(walk) - (2 if kind < type_two else 1)
        other = walk[(at + 1 + int(there * spare)) % len(walk)]
        if kind < type_two:
            subdivide(walk[at], v)
            dart = join(walk[at], other)
        else:
            dart = join(walk[at], other)
            subdivide(dart, v)
        faces[index] = twin[dart]
        faces.append(dart)
    ends = np.array([tail, np.array(tail)[twin]], INDEX).T
    return np.ascontiguousarray(ends[ends[:, 0] < ends[:, 1]])
