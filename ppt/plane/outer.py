"""A plane embedding whose outer face is a given cycle."""

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.errors import Fault, named
from ppt.plane.darts import PlaneGraph, cycles, find_darts, put_in, take_out
from ppt.plane.joining import joined_within
from ppt.plane.nesting import unnest
from ppt.plane.planarity import plane_embedding


def cycle_darts(n: int, edges: Indices, cycle: Indices) -> Indices:
    cycle = cycle[:-1] if len(cycle) > 1 and cycle[0] == cycle[-1] else cycle
    if len(cycle) < 3:
        raise Fault("the outer face needs at least three vertices")
    if len(repeated := np.flatnonzero(np.bincount(cycle) > 1)):
        raise Fault(f"the outer face names {named(repeated)} more than once")
    darts = find_darts(n, edges, cycle, np.roll(cycle, -1)) if len(edges) else np.array([NONE])
    if NONE in darts:
        gap = int(darts.argmin())
        u, v = named([cycle[gap]]), named([cycle[(gap + 1) % len(cycle)]])
        raise Fault(f"the outer face is not a cycle: no edge joins {u} and {v}")
    return darts


def with_outer_cycle(n: int, edges: Indices, darts: Indices) -> PlaneGraph:
    """A shallow embedding of a 2-connected graph, whose hull runs along these darts."""
    m, k = len(edges), len(darts)
    wheeled = _wheeled(n, edges, darts).with_outer(2 * (m + k))
    order = _without_wheel(edges, darts, unnest(wheeled, scaffold=range(m + k, m + 3 * k)))
    plane = PlaneGraph.from_order(n, edges, order)
    if len(set(plane.face[darts ^ 1].tolist())) == 1:
        return plane.with_outer(darts[0] ^ 1)
    return plane.with_outer(darts[0]).mirrored()


def biconnected_within(n: int, edges: Indices, darts: Indices) -> Indices:
    """The edges of any graph, and after them braces that make it 2-connected within a cycle."""
    wheeled = _wheeled(n, edges, darts)
    plane = PlaneGraph.from_order(n, edges, _without_wheel(edges, darts, wheeled))
    spoke = 2 * (len(edges) + 2 * len(darts)) + 1  # From the first midpoint to the hub.
    turned = plane if wheeled.after[darts[0] ^ 1] == spoke else plane.mirrored()
    # Between two spokes, a block may hang from one vertex of the cycle. It can go inside as well.
    around = turned.darts()
    for leaving, back in zip(darts, np.roll(darts, 1) ^ 1, strict=True):
        take_out(around, back)
        put_in(around, back, around.before[leaving])
    return joined_within(PlaneGraph(n, edges, around.after, int(darts[0] ^ 1))).edges


def _wheeled(n: int, edges: Indices, darts: Indices) -> PlaneGraph:
    """Embed with a wheel on the cycle, which keeps one of its sides empty.

    Each edge of the cycle is cut at a midpoint, and a hub is joined to all ends and midpoints.
    """
    m, k = len(edges), len(darts)
    hub, midpoints, tail = n + k, np.arange(n, n + k), edges.ravel()
    halved = tail.copy()
    halved[darts ^ 1] = midpoints
    other_halves = np.c_[tail[darts ^ 1], midpoints]
    spokes = np.c_[np.full(2 * k, hub), np.r_[tail[darts], midpoints]]
    wheeled = plane_embedding(
        hub + 1, np.r_[halved.reshape(m, 2), other_halves, spokes].astype(INDEX)
    )
    if wheeled is None:
        raise Fault(
            f"the cycle {named(tail[darts])} cannot be the outer face: every plane "
            "embedding has edges on both of its sides"
        )
    return wheeled


def _without_wheel(edges: Indices, darts: Indices, wheeled: PlaneGraph) -> Indices:
    """The graph's own darts, in their order around each vertex."""
    m = len(edges)
    original = np.full(len(wheeled.after), NONE, INDEX)
    original[: 2 * m] = np.arange(2 * m)
    original[darts ^ 1] = NONE
    original[2 * np.arange(m, m + len(darts))] = darts ^ 1
    order: Indices = original[cycles(wheeled.after).members]
    return order.compress(order != NONE)
