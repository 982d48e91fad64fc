"""The generic rigidity of any graph in the plane, by the pebble game with components."""

from typing import NamedTuple

import numpy as np

from ppt.core.adjacency import adjacency
from ppt.core.arrays import INDEX, NONE, Flags, Indices
from ppt.core.jit import expect, kernel, run
from ppt.core.rings import Rings
from ppt.laman.bracing import braces
from ppt.laman.ground import NO_PINS, ground
from ppt.laman.pebble import WORK, Game, gather, insert, new_game, scattered, search_outside


class GenericRigidity(NamedTuple):
    """What holds for the graph at almost all positions.

    The ground holds the pins together like a Laman graph on them, whose edges are not counted.

    Attributes:
        rank: the greatest number of independent edges.
        components: the maximal rigid sets of vertices, each sorted, the largest first. An edge
            that is in no larger one is a component, and so is an isolated vertex.
        redundant: for each edge, whether it lies in a circuit.
        remove: the numbers of as few edges as leave the rest independent.
        add: as few pairs of vertices as then make the graph Laman.
        pins: the pinned vertices, sorted.
    """

    rank: int
    components: Rings
    redundant: Flags
    remove: Indices
    add: Indices
    pins: Indices


class Played(NamedTuple):
    """A finished game, and for each edge whether it was accepted and whether it is in a circuit."""

    game: Game
    accepted: Flags
    redundant: Flags

    @property
    def rank(self) -> int:
        return int(np.count_nonzero(self.accepted))


def generic_rigidity(n: int, edges: Indices, pins: Indices = NO_PINS) -> GenericRigidity:
    """The rank, the rigid components and the circuits of a graph, which may repeat edges."""
    played, base = play(n, edges, pins), ground(pins)
    if played.rank + len(base) < 2 * n - 3:
        components = _components(played.game.cover)
        add = braces(played.game, np.concatenate((edges, base)))
    else:
        components = Rings(np.array([0, n] if n else [0], INDEX), np.arange(n, dtype=INDEX))
        add = np.empty((0, 2), INDEX)
    remove = np.flatnonzero(~played.accepted).astype(INDEX)
    return GenericRigidity(played.rank, components, played.redundant, remove, add, pins)


def play(n: int, edges: Indices, pins: Indices = NO_PINS) -> Played:
    """Play every edge, after those of the ground."""
    expect(WORK * (n + 2 * len(edges)), play_all)
    game = new_game(n)
    for pebble, anchor in enumerate(pins[:2]):
        game.cover[pins[pebble + 1 :], pebble] = anchor
    accepted = np.zeros(len(edges), np.bool_)
    for turns in scattered("pebble game", len(edges)):
        run(play_all, 0)(game, edges, turns, accepted)
    redundant = np.ones(len(edges), np.bool_)
    redundant[game.edge[game.edge != NONE]] = False
    return Played(game, accepted, redundant)


@kernel
def play_all(game: Game, edges: Indices, turns: Indices, accepted: Flags) -> None:
    """Afterwards `game.edge` holds the numbers of just those edges that lie in no circuit."""
    for e in turns:
        size = insert(game, edges[e, 0], edges[e, 1], e)
        accepted[e] = size == 0
        if size:
            _condense(game, size)


@kernel
def _condense(game: Game, size: int) -> None:
    """Replace the edges of the circuit just found by triangles on one edge, with no numbers.

    Any rigid graph on those vertices does for any other, and searches cross this one in a step.
    The edges that keep their numbers to the end are those that lie in no circuit.
    """
    cover, edge, circuit = game.cover, game.edge, game.queue
    u, v = circuit[0], circuit[1]
    for k in range(size):
        w = circuit[k]
        cover[w, 0], cover[w, 1] = u, v
        edge[w, 0] = edge[w, 1] = NONE
    cover[u, 0] = cover[v, 0] = cover[v, 1] = NONE


def _components(cover: Indices) -> Rings:
    """The rigid components of the edges that these pebbles cover."""
    n = len(cover)
    owner, pebble = np.nonzero(cover != NONE)
    edges = np.column_stack((owner, cover[owner, pebble])).astype(INDEX)
    game = new_game(n)
    game.cover[:] = cover
    game.edge[owner, pebble] = np.arange(len(edges))
    start, neighbours = run(adjacency, 2 * len(edges))(n, edges)
    growth = _Growth(start, neighbours, np.empty(n, INDEX), np.zeros(n, INDEX))
    component = np.full(len(edges), NONE, INDEX)
    for turns in scattered("components", len(edges)):
        run(_take_components, 0)(game, growth, edges, turns, component)
    isolated = np.flatnonzero(start[1:] == start[:-1]).astype(INDEX)
    names = np.concatenate((np.repeat(component, 2), len(edges) + isolated), dtype=INDEX)
    return _largest_first(n, names, np.concatenate((edges.ravel(), isolated)))


def _largest_first(n: int, names: Indices, vertices: Indices) -> Rings:
    """The sets of vertices that go with each name. Their two least members break ties."""
    names, members = np.divmod(np.unique(names.astype(np.int64) * n + vertices), n)
    _, first, size = np.unique(names, return_index=True, return_counts=True)
    order = np.lexsort((members[first + (size > 1)], members[first], -size))
    start = np.concatenate(([0], np.cumsum(size[order])))
    source = np.repeat(first[order] - start[:-1], size[order]) + np.arange(len(members))
    return Rings(start.astype(INDEX), members[source].astype(INDEX))


class _Growth(NamedTuple):
    """Room to grow the component of an edge e, in a graph with the given adjacency.

    Attributes:
        members: the component so far.
        known: e + 1 for a vertex that is known to be in it, and −(e + 1) for one that is not.
    """

    start: Indices
    neighbours: Indices
    members: Indices
    known: Indices


@kernel
def _take_components(
    game: Game, growth: _Growth, edges: Indices, turns: Indices, component: Indices
) -> None:
    """Name each edge's component, and take it out of the game.

    Components share no edges, so the others stay as they are. Its pebbles shorten their searches.
    """
    for e in turns:
        if component[e] != NONE:
            continue
        gather(game, edges[e, 0], edges[e, 1])
        for k in range(_grow(game, growth, e, edges[e, 0], edges[e, 1])):
            w = growth.members[k]
            for pebble in range(2):
                if game.cover[w, pebble] != NONE:
                    component[game.edge[w, pebble]] = e
                    game.cover[w, pebble] = NONE


@kernel
def _grow(game: Game, growth: _Growth, e: int, u: int, v: int) -> int:
    """List the vertices that can fetch no pebble but the three on e = (u, v), and count them.

    They are found among the neighbours of those found before. A rigid graph has no cut vertex, so
    one member may be passed over: the one of highest degree, which may be in many components.
    """
    start, neighbours, members, known = growth
    cover, _, queue, via, _ = game
    mark = e + 1
    members[0], members[1] = u, v
    known[u] = known[v] = mark
    hub, done, count = u, 1, 2
    while done < count:
        x = members[done]
        done += 1
        if start[x + 1] - start[x] > start[hub + 1] - start[hub]:
            x, hub = hub, x
        for k in range(start[x], start[x + 1]):
            w = neighbours[k]
            if abs(known[w]) == mark or (cover[w, 0] != x and cover[w, 1] != x):
                continue
            visited, place = search_outside(game, known, mark, w)
            for i in range(visited if place == NONE else 0):
                members[count], known[queue[i]] = queue[i], mark
                count += 1
            while place != NONE:
                known[queue[place]] = -mark
                place = via[place] >> 1
    return count
