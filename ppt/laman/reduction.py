"""Henneberg steps in reverse: section 6 of Daescu and Kurdia.

Remove a vertex of degree 2, or else one of degree 3, and then join the first pair of its
neighbours that leaves the graph Laman. An oracle says only whether a pair does, so the sequence
does not depend on which oracle is asked.
"""

from collections.abc import Iterator

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.errors import InternalError
from ppt.laman.oracles import Oracle

# The neighbours of each vertex. A dictionary is a set that keeps its order.
Neighbours = list[dict[int, None]]


def take_apart(n: int, edges: Indices, kind: type[Oracle]) -> Indices:
    """The steps of a Laman graph, as rows (v, a, b, c) in building order."""
    neighbours: Neighbours = [{} for _ in range(n)]
    for u, v in zip(*edges.T.tolist(), strict=True):
        neighbours[u][v] = neighbours[v][u] = None
    steps = np.full((max(n - 2, 0), 4), NONE, INDEX)
    oracle = None
    with progress.task("henneberg", len(steps)) as advance:
        for step, v in zip(steps[::-1], _lowest_degree(neighbours), strict=False):
            around = list(neighbours[v])
            if oracle is None and len(around) == 3:  # Many graphs never need one.
                present = np.array(list(map(bool, neighbours)))
                oracle = kind(n, edges[present[edges].all(axis=1)])
            neighbours[v] = {}
            for w in around:
                del neighbours[w][v]
            if oracle is not None:
                oracle.remove(v, around)
                if len(around) == 3:
                    around = _join_first_pair(neighbours, oracle, *around)
            step[: 1 + len(around)] = v, *around
            advance(1)
    return steps


def _join_first_pair(neighbours: Neighbours, oracle: Oracle, x: int, y: int, z: int) -> list[int]:
    """Join two of the three, and return them with that pair first."""
    pairs = [[a, b, c] for a, b, c in ((x, y, z), (y, z, x), (z, x, y)) if b not in neighbours[a]]
    for a, b, c in pairs:
        # By Laman's lemma some pair will do, so the last one is sure to.
        if oracle.join(a, b, sure=[a, b, c] == pairs[-1]):
            neighbours[a][b] = neighbours[b][a] = None
            return [a, b, c]
    raise InternalError("no pair of neighbours leaves the graph Laman")


def _lowest_degree(neighbours: Neighbours) -> Iterator[int]:
    """Vertices of degree 2, or else 3, each of which the caller removes before asking again.

    The latest to qualify goes first, and they start in depth-first order. So the work moves
    through the graph by short hops, and the pebble game never has far to search.
    """
    stacks: dict[int, list[int]] = {2: [], 3: []}
    changed = _depth_first(neighbours)
    while True:
        for v in changed:
            if (degree := len(neighbours[v])) in stacks:
                stacks[degree].append(v)
        degree = 2 if stacks[2] else 3
        v = stacks[degree].pop()
        changed = list(neighbours[v]) if len(neighbours[v]) == degree else []
        if changed:
            yield v


def _depth_first(neighbours: Neighbours) -> list[int]:
    reached: dict[int, None] = {}
    stack = [0]
    while stack:
        if (v := stack.pop()) not in reached:
            reached[v] = None
            stack += neighbours[v]
    return list(reached)
