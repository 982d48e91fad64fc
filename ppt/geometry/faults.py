"""Why a drawing fails the exact check, or is not plane, in words that name the culprits."""

import numpy as np

from ppt.core.adjacency import pieces
from ppt.core.arrays import INDEX, NONE, Indices, Positions
from ppt.core.errors import InternalError, named
from ppt.core.jit import kernel
from ppt.geometry.coordinates import exact_coordinates, first_occurrences, left_to_right
from ppt.geometry.predicates import orientation, orientations, points_up, run_on
from ppt.geometry.rotation import angles, darts_for_sweep, tails
from ppt.geometry.status import ABOVE, BELOW, new_status, outermost, split, stack, without_lowest


def find_fault(edges: Indices, positions: Positions, pointed: bool = True) -> str:
    """The plainest fault. Each search relies on those before it having found nothing."""
    n, m = len(positions), len(edges)
    wanted = max(0, 2 * n - 3)
    if n == 0:
        return "there are no vertices"
    if m < wanted or (pointed and m > wanted):
        return f"its {n:,} vertices need {wanted:,} edges, and it has {m:,}"
    xy = exact_coordinates(positions)
    searches = [_coincidence, _disconnection, _loose_end, _overlap, _flat_angle]
    for search in (*searches, *[_not_pointed] * pointed, _crossing):
        if fault := search(edges, xy):
            return fault
    blunt = len(blunt_vertices(edges, xy))
    if m < wanted + blunt:
        return (
            f"its {n:,} vertices, {blunt:,} of them not pointed, need {wanted + blunt:,} edges, "
            f"and it has {m:,}"
        )
    raise InternalError("the exact check failed, yet the drawing has no fault")


def plane_fault(edges: Indices, positions: Positions) -> str | None:
    """Why any drawing is not plane, if it is not: two of its parts meet where they should not."""
    xy = exact_coordinates(positions)
    return _coincidence(edges, xy) or _overlap(edges, xy) or _crossing(edges, xy)


def blunt_vertices(edges: Indices, xy: Positions) -> Indices:
    """The vertices of a plane drawing that have two or more edges, and no angle above π."""
    a, v, b = angles(xy, edges).T
    big = (orientations(xy, v, a, b) < 0) | (a == b)
    return np.setdiff1d(v, v[big]).astype(INDEX)


def not_pointed(blunt: Indices) -> str:
    subject = "the vertex {} is" if len(blunt) == 1 else "the vertices {} are"
    return f"{subject.format(named(blunt))} not pointed: no angle is above 180 degrees"


def _edge(u: int, v: int) -> str:
    return f"({named([u, v])})"


def _coincidence(edges: Indices, xy: Positions) -> str | None:
    first = first_occurrences(xy)
    repeats = np.flatnonzero(first != np.arange(len(xy)))
    if not len(repeats):
        return None
    return f"the vertices {named(np.flatnonzero(first == first[repeats[0]]))} coincide"


def _disconnection(edges: Indices, xy: Positions) -> str | None:
    piece = pieces(len(xy), edges)
    count = piece.max() + 1
    if count == 1:
        return None
    apart = named([int(np.argmax(piece != piece[0]))])
    return f"it is in {count:,} pieces: no path joins {named([0])} to {apart}"


def _loose_end(edges: Indices, xy: Positions) -> str | None:
    lonely = np.flatnonzero(np.bincount(edges.ravel()) == 1)
    return f"the vertex {named(lonely[:1])} has only one edge" if len(lonely) else None


def _in_line(edges: Indices, xy: Positions) -> list[list[int]]:
    """The angles (a, v, b) of 0 or π."""
    rows = angles(xy, edges)
    rows = rows[np.bincount(rows[:, 1])[rows[:, 1]] > 1]
    return list(rows[orientations(xy, *rows.T) == 0].tolist())


def _overlap(edges: Indices, xy: Positions) -> str | None:
    for a, v, b in _in_line(edges, xy):
        if points_up(xy, v, a) == points_up(xy, v, b):
            return f"the edges {_edge(v, a)} and {_edge(v, b)} overlap"
    return None


def _flat_angle(edges: Indices, xy: Positions) -> str | None:
    for a, v, b in _in_line(edges, xy):
        return f"the edges {_edge(v, a)} and {_edge(v, b)} make a flat angle at {named([v])}"
    return None


def _not_pointed(edges: Indices, xy: Positions) -> str | None:
    return not_pointed(blunt) if len(blunt := blunt_vertices(edges, xy)) else None


def _crossing(edges: Indices, xy: Positions) -> str | None:
    order = left_to_right(xy)
    xy, tail = xy[order], np.argsort(order).astype(INDEX)[tails(edges)]
    _, rightward = darts_for_sweep(xy, tail)
    one, other, on = run_on(xy, _sweep, 120 * len(xy))(xy, tail, *rightward)
    if one == NONE:
        return None
    if on != NONE:
        return f"the vertex {named([order[on]])} lies on the edge {_edge(*edges[one // 2])}"
    first, second = (_edge(*edges[dart // 2]) for dart in (one, other))
    for dart, line, name in ((one, other, second), (other, one, first)):
        for v in (tail[dart], tail[dart ^ 1]):
            if orientation(xy, tail[line], tail[line ^ 1], v) == 0:
                return f"the vertex {named([order[v]])} lies on the edge {name}"
    return f"the edges {first} and {second} cross"


@kernel
def _sweep(xy: Positions, tail: Indices, start: Indices, darts: Indices) -> tuple[int, int, int]:
    """Two darts that meet though they share no end, or else a dart and a vertex that lies on it.

    This is Shamos and Hoey's sweep from the left. `cut` holds the darts that the sweep line cuts.
    The leftmost two that meet are neighbours there before the line passes their meeting.
    """
    child, cut = new_status(len(tail)), NONE
    for v in range(len(xy)):
        # The darts that end here leave the line.
        lower, upper = split(xy, tail, child, cut, v)
        above = outermost(child, upper, BELOW)
        while above != NONE and orientation(xy, tail[above], tail[above ^ 1], v) == 0:
            if tail[above ^ 1] != v:
                return above, NONE, v
            upper = without_lowest(child, upper)
            above = outermost(child, upper, BELOW)
        # Those that start here join it, each above the last.
        below = outermost(child, lower, ABOVE)
        for k in range(start[v], start[v + 1] + 1):
            dart = darts[k] if k < start[v + 1] else above
            if below != NONE and dart != NONE and _meet(xy, tail, below, dart):
                return below, dart, NONE
            below, lower = dart, stack(child, lower, dart if k < start[v + 1] else upper)
        cut = lower
    return NONE, NONE, NONE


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
