"""The pebble game on a graph that lacks one edge, where just four pebbles are free.

With so few, a search from the new edge alone may cross the whole graph. So a second search runs
backwards from the pebbles, step for step. In a well connected graph the two meet after about √n
steps. If there is no path, the lesser of the two sides ends the search: the rigid set around the
edge, or what lies outside it.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import inline, kernel
from ppt.laman.remainder import FAR, Remainder
from ppt.laman.trees import DOUBLED, ROOT, Trees

# A vertex's record. Columns 0 and 1 are the far ends of the edges that its pebbles cover, or NONE.
# Then comes the search that has reached it, and the vertex from which it did.
_SIDE, _FROM = 2, 3
_AHEAD, _BEHIND = 0, 1


class Pursuit(NamedTuple):
    """The state of the game.

    Attributes:
        record: (n, 4). The side is NONE between searches.
        free: the vertex that holds each free pebble, or NONE while only three are free.
        queues: (2, n). Room for the search ahead from the edge, and for that behind the pebbles.
    """

    record: Indices
    free: Indices
    queues: Indices


def from_trees(n: int, trees: Trees) -> Pursuit:
    """A game that is played already: each vertex covers the edges to its two parents."""
    root, doubled = trees.vertex[[ROOT, DOUBLED]]
    record = np.full((n, 4), NONE, INDEX)
    record[trees.vertex, :2] = trees.vertex[trees.parent.T]
    record[root, :2] = record[doubled, 1] = NONE
    return Pursuit(record, np.array([root, root, doubled, NONE], INDEX), np.empty((2, n), INDEX))


@kernel
def release(record: Indices, free: Indices, steps: Indices) -> None:
    """Remove the vertex of each step, from the last, and free the pebbles on its edges."""
    for row in range(len(steps) - 1, -1, -1):
        v = steps[row, 0]
        record[v, 0] = record[v, 1] = NONE
        for k in range(4):
            if free[k] == v:
                free[k] = NONE
        for k in range(1, 4):
            w = steps[row, k]
            if w != NONE and (record[w, 0] == v or record[w, 1] == v):
                _cover(record, w, v, NONE)
                _hand(free, NONE, w)


@kernel
def accept(game: Pursuit, rest: Remainder, a: int, b: int, needed: int) -> bool:
    """Add the edge (a, b) if so many pebbles can be gathered on it. Four show it independent."""
    record, free, _ = game
    held = 0
    for k in range(4):
        held += free[k] == a or free[k] == b
    for _ in range(needed - held):
        near, far = _meet(game, rest, a, b)
        if near == NONE:
            return False
        while far != NONE:  # Go on to the pebble, so that the whole path leads back from it.
            record[far, _FROM], near, far = near, far, record[far, _FROM]
        holder = near
        while record[near, _FROM] != NONE:
            _cover(record, near, NONE, record[near, _FROM])
            _cover(record, record[near, _FROM], near, NONE)
            near = record[near, _FROM]
        _hand(free, holder, near)
    if record[a, 0] != NONE and record[a, 1] != NONE:
        a, b = b, a
    _cover(record, a, NONE, b)
    _hand(free, a, NONE)
    return True


@kernel
def _meet(game: Pursuit, rest: Remainder, a: int, b: int) -> tuple[int, int]:
    """An arc from the side of a and b to the side of the other pebbles, or NONE twice."""
    record, free, queues = game
    start, degree, ends, _, _ = rest
    ahead, behind = _visit(record, queues, _AHEAD, 0, a, NONE), 0
    ahead = _visit(record, queues, _AHEAD, ahead, b, NONE)
    for k in range(4):
        behind = _visit(record, queues, _BEHIND, behind, free[k], NONE)
    near = far = NONE
    arcs = done = end = 0
    # Each side follows one edge at a time, so that a hub does not hold the other up.
    while near == NONE and arcs < 2 * ahead and done < behind:
        u = queues[_AHEAD, arcs >> 1]
        w = record[u, arcs & 1]
        arcs += 1
        if w != NONE:
            if record[w, _SIDE] == _BEHIND:
                near, far = u, w
            ahead = _visit(record, queues, _AHEAD, ahead, w, u)
        w = queues[_BEHIND, done]
        u = ends[start[w] + end, FAR]
        end += 1
        if end == degree[w]:
            done, end = done + 1, 0
        if record[u, 0] == w or record[u, 1] == w:
            if record[u, _SIDE] == _AHEAD:
                near, far = u, w
            behind = _visit(record, queues, _BEHIND, behind, u, w)
    for k in range(ahead):
        record[queues[_AHEAD, k], _SIDE] = NONE
    for k in range(behind):
        record[queues[_BEHIND, k], _SIDE] = NONE
    return near, far


@inline
def _visit(record: Indices, queues: Indices, side: int, count: int, v: int, source: int) -> int:
    """Put v in a side's queue, unless a side has it. Returns the queue's new length."""
    if record[v, _SIDE] != NONE:
        return count
    record[v, _SIDE], record[v, _FROM], queues[side, count] = side, source, v
    return count + 1


@kernel
def _cover(record: Indices, v: int, old: int, new: int) -> None:
    record[v, 0 if record[v, 0] == old else 1] = new


@kernel
def _hand(free: Indices, giver: int, taker: int) -> None:
    k = 0
    while free[k] != giver:
        k += 1
    free[k] = taker
