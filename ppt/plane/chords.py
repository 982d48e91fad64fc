"""The fewest chords that make a 2-connected plane graph rigid.

With all its inner faces cut into triangles, the graph would be rigid. So it is enough to keep those
of the cuts that the pebble game accepts. They are tried a few at a time, wherever the edges
are sparsest. A part that became rigid early would be drawn convex, and squeeze all around it.
"""

import numpy as np

from ppt.core.arrays import INDEX, Flags, Floats, Indices
from ppt.core.jit import run
from ppt.laman.components import play_all
from ppt.laman.pebble import WORK, new_game, scattered
from ppt.plane.darts import PlaneGraph
from ppt.plane.joining import Joiner, thinned

ROUNDS = 40
SWEEPS, FADING = 10, 0.1  # In each round the density spreads, and fades within a few edges.
LONG_HULL, POSTS = 24, 20  # A hull of more vertices than the first is braced down to the second.


def with_chords(plane: PlaneGraph) -> PlaneGraph:
    """The rigid graph. The chords come after its own edges, and the outer face stays as it is."""
    full, sizes = _triangulated(plane)
    # Where the density leaves a choice, the cuts of large pieces keep the faces of one size.
    return thinned(full, evenly_stiffening(plane.n, full.edges, -np.log2(sizes)))


def fenced(plane: PlaneGraph) -> PlaneGraph:
    """With braces across the outside of a long hull, as far as the graph is flexible there.

    A hull of many vertices is nearly straight at each, so all that lies along it is thin. A plain
    cycle is left alone: nothing lies along it.
    """
    walk = plane.faces.ring(plane.face[plane.outer])
    if len(walk) <= LONG_HULL or len(walk) == len(plane.edges):
        return plane
    posts, joiner = walk[np.arange(POSTS) * len(walk) // POSTS], Joiner(plane)
    rails = plane.tail[np.column_stack((posts, np.roll(posts, -1)))]
    for k in np.flatnonzero(stiffening(plane.n, plane.edges, rails)):
        posts[k] = joiner.join(posts[k], posts[(k + 1) % POSTS])
    return joiner.plane(posts[0])


def stiffening(n: int, edges: Indices, offers: Indices) -> Flags:
    """Which of some further edges, in their order, each take away a degree of freedom."""
    both = np.concatenate((edges, offers), dtype=INDEX)
    last = np.arange(len(edges), len(both), dtype=INDEX)
    turns = np.concatenate([*scattered("brace", len(edges)), last])
    accepted = np.zeros(len(both), np.bool_)
    run(play_all, WORK * len(both))(new_game(n), both, turns, accepted)
    return accepted[len(edges) :]


def evenly_stiffening(n: int, edges: Indices, handicaps: Floats) -> Flags:
    """The same of the last of a rigid graph's edges, the first where the others are sparsest.

    Each has a handicap, which is added to the density at its ends.
    """
    m, tail, head = len(edges) - len(handicaps), edges.ravel(), edges[:, ::-1].ravel()
    game, accepted = new_game(n), np.zeros(len(edges), np.bool_)
    play = run(play_all, WORK * len(edges))
    for turns in scattered("brace", m):
        play(game, edges, turns, accepted)
    freedom = 2 * n - 3 - int(accepted.sum())
    left, degree, density = np.arange(m, len(edges), dtype=INDEX), np.bincount(tail), np.zeros(n)
    for quota in np.diff(np.linspace(0, freedom, min(freedom, ROUNDS) + 1).round().astype(int)):
        excess = np.bincount(edges[accepted].ravel(), minlength=n) - 2 * accepted.sum() / n
        for _ in range(SWEEPS):
            density = (excess + np.bincount(tail, density[head])) / (degree + FADING)
        ranks = density[edges[left]].sum(axis=1) + handicaps[left - m]
        left = left[np.argsort(ranks, kind="stable")]
        while quota:
            turns, left = left[:quota], left[quota:]
            play(game, edges, turns, accepted)
            quota -= np.count_nonzero(accepted[turns])
    return accepted[m:]


def _triangulated(plane: PlaneGraph) -> tuple[PlaneGraph, Floats]:
    """And for each chord, the sides of the piece that it cut.

    A face is cut like a ladder, each piece in half and parallel to its last side. Cuts in all
    directions would leave many ears, and those on a large hull are slivers. A cut may repeat an
    edge, and is then refused. The triangles make the graph rigid all the same.
    """
    joiner, sizes = Joiner(plane), []
    roomy = np.flatnonzero(np.diff(plane.faces.start) > 3).tolist()
    stack = [plane.faces.ring(face).tolist() for face in roomy if face != plane.face[plane.outer]]
    while stack:
        walk = stack.pop()
        size = len(walk)
        first = (size - 2) // 4
        last = size - 1 - max(first, 1)
        dart = joiner.join(walk[first], walk[last])
        halves = [*walk[first:last], dart + 1], [*walk[:first], dart, *walk[last:]]
        stack += [half for half in halves if len(half) > 3]
        sizes.append(size)
    return joiner.plane(plane.outer), np.array(sizes, float)
