"""The fewest new edges that make a graph rigid.

A rigid body grows from one edge, breadth-first. A vertex that can still move against the body is
braced to the vertex two steps back, so in a connected graph each brace closes a triangle.
"""

import numpy as np

from ppt.core.adjacency import adjacency
from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import kernel, run
from ppt.laman.pebble import Game, fetch, insert, search_outside

_IN_BODY = 1


def braces(game: Game, edges: Indices) -> Indices:
    """The new edges, sorted, for a game in which these edges were played. It uses the game up."""
    n = len(game.cover)
    order, anchor = run(_breadth_first, 4 * len(edges))(n, edges)
    added = np.sort(run(_brace, 10 * n)(game, order, anchor), axis=1)
    return added[np.lexsort((added[:, 1], added[:, 0]))]


@kernel
def _breadth_first(n: int, edges: Indices) -> tuple[Indices, Indices]:
    """The vertices in order, and an anchor for each: an earlier neighbour, or the vertex before.

    The first two are each other's anchors.
    """
    start, neighbours = adjacency(n, edges)
    order, anchor = np.zeros(n, INDEX), np.full(n, NONE, INDEX)
    anchor[0] = unseen = 0
    count = 1
    for done in range(n):
        if done == count:
            while anchor[unseen] != NONE:
                unseen += 1
            order[count], anchor[unseen] = unseen, order[count - 1]
            count += 1
        v = order[done]
        for k in range(start[v], start[v + 1]):
            if anchor[neighbours[k]] == NONE:
                order[count], anchor[neighbours[k]] = neighbours[k], v
                count += 1
    anchor[0] = order[1]
    return order, anchor


@kernel
def _brace(game: Game, order: Indices, anchor: Indices) -> Indices:
    cover, edge, queue, via, _ = game
    known = np.zeros(len(order), INDEX)
    added = np.empty((2 * len(order), 2), INDEX)
    added[0, 0], added[0, 1] = order[0], order[1]
    size = insert(game, order[0], order[1], NONE)
    count = 0 if size else 1
    for k in range(max(size, 2)):
        known[queue[k] if size else order[k]] = _IN_BODY
    for v in order:
        # A vertex that is joined to its anchor has one way to move at most. Any other has two.
        target = anchor[anchor[v]]
        while known[v] != _IN_BODY:
            visited, place = search_outside(game, known, _IN_BODY, v)
            if place == NONE:
                for k in range(visited):
                    known[queue[k]] = _IN_BODY
            else:
                fetch(cover, edge, queue, via, place)
                cover[v, 0 if cover[v, 0] == NONE else 1] = target
                added[count, 0], added[count, 1] = v, target
                count += 1
                target = anchor[v]
    return added[:count]
