"""The pebble game of Jacobs and Hendrickson.

Each vertex has two pebbles, and each accepted edge is covered by a pebble of one of its ends.
An edge is independent of the accepted ones if and only if four free pebbles can be gathered on
its ends. A pebble is fetched along a path of covered edges, each of which changes hands.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, NONE, Flags, Indices
from ppt.core.jit import inline, kernel, run

WORK = 45  # Microseconds of plain Python to play one edge.
_STRIDE = 4096


class Game(NamedTuple):
    """The state of a game, and room for its searches.

    Attributes:
        cover: (n, 2). The far end of the edge that each pebble covers, or NONE if it is free.
        edge: (n, 2). The number of that edge, or NONE.
        queue: the vertices that the last search visited.
        via: for each place in the queue, the step that led there: twice a place, plus a pebble.
        seen: all false between searches.
    """

    cover: Indices
    edge: Indices
    queue: Indices
    via: Indices
    seen: Flags


def new_game(n: int) -> Game:
    cover, edge = np.full((2, n, 2), NONE, INDEX)
    return Game(cover, edge, np.empty(n, INDEX), np.empty(n, INDEX), np.zeros(n, np.bool_))


def find_circuit(game: Game, edges: Indices) -> Indices:
    """Play edges until one is refused. Returns the vertices of its circuit, or none."""
    play = run(_play_until_refused, WORK * len(edges))
    for turns in scattered("pebble game", len(edges)):
        if size := play(game, edges, turns):
            return game.queue[:size]
    return game.queue[:0]


def scattered(task: str, count: int) -> Iterator[Indices]:
    """The numbers below `count`, some thousands at a time, in a fixed order that looks random.

    Edges played in this order leave free pebbles everywhere until late. With k of them free, a
    search visits about n / k vertices, so a whole game tends to take O(n log n).
    """
    keys = np.arange(count, dtype=np.uint64)
    for multiplier in (0x9E3779B97F4A7C15, 0xD1B54A32D192ED03):
        keys *= np.uint64(multiplier)
        keys ^= keys >> np.uint64(32)
    order = np.argsort(keys).astype(INDEX)
    with progress.task(task, count) as advance:
        for first in range(0, count, _STRIDE):
            turns = order[first : first + _STRIDE]
            yield turns
            advance(len(turns))


@kernel
def _play_until_refused(game: Game, edges: Indices, turns: Indices) -> int:
    for e in turns:
        size = insert(game, edges[e, 0], edges[e, 1], e)
        if size:
            return size
    return 0


@kernel
def insert(game: Game, u: int, v: int, e: int) -> int:
    """Accept the edge e = (u, v) if it is independent, and return 0.

    Otherwise return the size of the least rigid set that holds u and v. It is left in the queue.
    """
    size = gather(game, u, v)
    if not size:
        game.cover[u, 0], game.edge[u, 0] = v, e
    return size


@kernel
def gather(game: Game, u: int, v: int) -> int:
    """Free all four pebbles of u and v, and return 0; or only three, and return as `insert`."""
    cover, edge, queue, via, seen = game
    for _ in range(4 - _free(cover, u) - _free(cover, v)):
        queue[0], queue[1] = u, v
        via[0] = via[1] = NONE
        seen[u] = seen[v] = True
        done, count, found = 0, 2, False
        while done < count and not found:
            for pebble in range(2):
                w = cover[queue[done], pebble]
                if w != NONE and not seen[w]:
                    seen[w] = True
                    queue[count], via[count] = w, 2 * done + pebble
                    count += 1
                    if cover[w, 0] == NONE or cover[w, 1] == NONE:
                        found = True
                        break
            done += 1
        for k in range(count):
            seen[queue[k]] = False
        if not found:
            return count
        fetch(cover, edge, queue, via, count - 1)
    return 0


@kernel
def search_outside(game: Game, known: Indices, mark: int, source: int) -> tuple[int, int]:
    """Search for a free pebble outside a rigid set, which holds three and covers no edge out.

    `known` is `mark` on that set, and `-mark` on vertices that are known to lead to a pebble.
    Returns the number of vertices visited, and the place in the queue of such a vertex or of one
    with a pebble. If the place is NONE, all that were visited belong with the rigid set.
    """
    cover, _, queue, via, seen = game
    queue[0], via[0], seen[source] = source, NONE, True
    done, count = 0, 1
    while done < count and known[queue[done]] != -mark and not _free(cover, queue[done]):
        for pebble in range(2):
            w = cover[queue[done], pebble]
            if known[w] != mark and not seen[w]:
                queue[count], via[count], seen[w] = w, 2 * done + pebble, True
                count += 1
        done += 1
    for k in range(count):
        seen[queue[k]] = False
    return count, done if done < count else NONE


@inline
def _free(cover: Indices, v: int) -> int:
    return (1 if cover[v, 0] == NONE else 0) + (1 if cover[v, 1] == NONE else 0)


@inline
def fetch(cover: Indices, edge: Indices, queue: Indices, via: Indices, place: int) -> None:
    """Bring the free pebble at `queue[place]` back to where the search began."""
    w = queue[place]
    pebble = 0 if cover[w, 0] == NONE else 1
    while via[place] != NONE:
        place, released = via[place] >> 1, via[place] & 1
        v = queue[place]
        cover[w, pebble], edge[w, pebble] = v, edge[v, released]
        w, pebble = v, released
    cover[w, pebble] = edge[w, pebble] = NONE
