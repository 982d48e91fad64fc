"""Why a drawing failed the exact check, in words that name the vertices and edges at fault."""

import numpy as np

from ppt.core.arrays import NONE, Indices, Positions
from ppt.core.errors import InternalError, named
from ppt.core.jit import kernel
from ppt.core.rings import Rings, owners, successors
from ppt.geometry.coordinates import exact_coordinates, first_occurrences, left_to_right
from ppt.geometry.predicates import orientation, orientations, points_up, run_on
from ppt.geometry.rotation import darts_around, tails


def find_fault(edges: Indices, positions: Positions) -> str:
    """The plainest fault. Each search relies on those before it having found nothing."""
    n, m = len(positions), len(edges)
    wanted = max(0, 2 * n - 3)
    if n == 0:
        return "there are no vertices"
    if m != wanted:
        return f"its {n:,} vertices need {wanted:,} edges, and it has {m:,}"
    xy = exact_coordinates(positions)
    for search in (_coincidence, _disconnection, _bad_angle, _crossing):
        if fault := search(edges, xy):
            return fault
    raise InternalError("the exact check failed, yet the drawing has no fault")


def _edge(u: int, v: int) -> str:
    return f"({named([u, v])})"


def _coincidence(edges: Indices, xy: Positions) -> str | None:
    first = first_occurrences(xy)
    repeats = np.flatnonzero(first != np.arange(len(xy)))
    if not len(repeats):
        return None
    return f"the vertices {named(np.flatnonzero(first == first[repeats[0]]))} coincide"


def _disconnection(edges: Indices, xy: Positions) -> str | None:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    u, v = edges.T
    adjacency = coo_array((np.ones(len(edges)), (u, v)), shape=(len(xy), len(xy)))
    count, piece = connected_components(adjacency, directed=False)
    if count == 1:
        return None
    apart = named([int(np.argmax(piece != piece[0]))])
    return f"it is in {count:,} pieces: no path joins {named([0])} to {apart}"


def _bad_angle(edges: Indices, xy: Positions) -> str | None:
    tail = tails(edges)
    around = darts_around(xy, tail)
    if len(lonely := np.flatnonzero(np.diff(around.start) == 1)):
        return f"the vertex {named(lonely[:1])} has only one edge"
    apex, before = owners(around), tail[around.members ^ 1]
    after = before[successors(around)]
    sides = orientations(xy, apex, before, after)
    if len(straight := np.flatnonzero(sides == 0)):
        v, a, b = (ends[straight[0]] for ends in (apex, before, after))
        pair = f"the edges {_edge(v, a)} and {_edge(v, b)}"
        if points_up(xy, v, a) == points_up(xy, v, b):
            return f"{pair} overlap"
        return f"{pair} make a flat angle at {named([v])}"
    blunt = np.setdiff1d(np.arange(len(xy)), apex[sides < 0])
    if len(blunt):
        subject = "the vertex {} is" if len(blunt) == 1 else "the vertices {} are"
        return f"{subject.format(named(blunt))} not pointed: no angle is above 180 degrees"
    return None


def _crossing(edges: Indices, xy: Positions) -> str | None:
    order = left_to_right(xy)
    xy, tail = xy[order], np.argsort(order).astype(np.int32)[tails(edges)]
    around = _rightward(xy, tail)
    one, other = run_on(xy, _sweep, 60 * len(xy))(xy, tail, around.start, around.members)
    if one == NONE:
        return None
    first, second = (_edge(*edges[dart // 2]) for dart in (one, other))
    for dart, line, name in ((one, other, second), (other, one, first)):
        for v in (tail[dart], tail[dart ^ 1]):
            if orientation(xy, tail[line], tail[line ^ 1], v) == 0:
                return f"the vertex {named([order[v]])} lies on the edge {name}"
    return f"the edges {first} and {second} cross"


def _rightward(xy: Positions, tail: Indices) -> Rings:
    """The darts from each vertex to later ones, from the lowest to the highest."""
    # After a quarter turn, these darts have angles in (0, π], and so are sorted without a wrap.
    darts = darts_around(np.column_stack((-xy[:, 1], xy[:, 0])), tail).members
    darts = darts[tail[darts] < tail[darts ^ 1]]
    return Rings(np.searchsorted(tail[darts], np.arange(len(xy) + 1)).astype(np.int32), darts)


@kernel
def _sweep(xy: Positions, tail: Indices, start: Indices, darts: Indices) -> tuple[int, int]:
    """Two darts that meet though they share no end, by Shamos and Hoey's sweep from the left.

    `cut` holds the darts that the sweep line cuts, from the bottom. The leftmost two that meet
    are neighbours there before the line passes their meeting.
    """
    cut = [int(dart) for dart in darts[:0]]
    for v in range(len(xy)):
        low, high = 0, len(cut)
        while low < high:
            middle = (low + high) // 2
            if orientation(xy, tail[cut[middle]], tail[cut[middle] ^ 1], v) > 0:
                low = middle + 1
            else:
                high = middle
        while high < len(cut) and tail[cut[high] ^ 1] == v:
            high += 1
        fresh = [int(dart) for dart in darts[start[v] : start[v + 1]]]
        cut[low:high] = fresh
        for seam in (low, low + len(fresh)):
            if 0 < seam < len(cut) and _meet(xy, tail, cut[seam - 1], cut[seam]):
                return cut[seam - 1], cut[seam]
    return NONE, NONE


@kernel
def _meet(xy: Positions, tail: Indices, one: int, other: int) -> bool:
    """Whether two darts on the sweep line meet, other than at a common end."""
    a, b, c, d = tail[one], tail[one ^ 1], tail[other], tail[other ^ 1]
    if a == c or b == d:
        return False
    return (
        orientation(xy, a, b, c) * orientation(xy, a, b, d) <= 0
        and orientation(xy, c, d, a) * orientation(xy, c, d, b) <= 0
    )
