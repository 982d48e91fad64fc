"""A triangulation that holds the edges of a plane drawing, by a sweep in O(n log n).

The edges that the sweep line cuts part it into regions. Behind the line, all of a region is
triangulated but for a front with no corner, and the last vertex on that front is its *helper*. A
new vertex with no edge from the left is joined to the helper. Then it clips the ears on both sides.
"""

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices, Positions
from ppt.core.jit import kernel
from ppt.geometry.predicates import orientation, run_on
from ppt.geometry.rotation import darts_for_sweep, tails
from ppt.geometry.status import ABOVE, BELOW, new_status, outermost, split, stack, without_lowest
from ppt.plane.darts import Darts, PlaneGraph, along, put_in

SWEEP_WORK = 80  # Microseconds of plain Python for each vertex.


def triangulation(xy: Positions, edges: Indices) -> Darts | None:
    """Of two or more points that run from left to right. The given edges keep their numbers.

    None if three points in line get in the way.
    """
    if not (edges == 0).any():
        edges = np.concatenate((edges, np.array([[0, 1]], INDEX)))
    tail = tails(edges)
    around, rightward = darts_for_sweep(xy, tail)
    given = PlaneGraph.from_order(len(xy), edges, around)
    room = np.zeros(6 * len(xy) - len(tail), INDEX)
    darts = Darts(*(np.concatenate((part, room)) for part in (tail, given.after, given.before)))
    size = run_on(xy, _sweep, SWEEP_WORK * len(xy))(xy, darts, len(tail), *rightward)
    return None if size == NONE else Darts(*(part[:size] for part in darts))


@kernel
def _sweep(xy: Positions, darts: Darts, size: int, start: Indices, rightward: Indices) -> int:
    """Add darts after the first `size`. How many there are then, or NONE."""
    tail, after, before = darts
    child, cut = new_status(size), NONE
    # The angle at the helper of the region above each dart. The lowest region comes last.
    helper = np.full(size + 1, NONE, INDEX)
    for v in range(len(xy)):
        lower, upper = split(xy, tail, child, cut, v)
        below, ending = outermost(child, lower, ABOVE), outermost(child, upper, BELOW)
        highest = lowest = NONE  # Of the darts from v to the left.
        while ending != NONE and tail[ending ^ 1] == v:
            highest, lowest = ending ^ 1, ending ^ 1 if lowest == NONE else lowest
            upper = without_lowest(child, upper)
            ending = outermost(child, upper, BELOW)
        if v > 0 and lowest == NONE:
            tail[size], after[size], before[size] = v, size, size
            if start[v] < start[v + 1]:
                put_in(darts, size, rightward[start[v + 1] - 1])
            # The lowest region starts out with the angle under the first vertex.
            angle = before[rightward[0]] if helper[below] == NONE else helper[below]
            put_in(darts, size + 1, angle)
            highest = lowest = size
            size += 2
        if v > 0:
            size, helper[below] = _clip_ears(xy, darts, size, highest, lowest)
            if size == NONE:
                return NONE
        for dart in rightward[start[v] : start[v + 1]]:
            helper[dart], lower = dart, stack(child, lower, dart)
        cut = stack(child, lower, upper)
    return size


@kernel
def _clip_ears(
    xy: Positions, darts: Darts, size: int, highest: int, lowest: int
) -> tuple[int, int]:
    """Join a vertex to all that it sees behind it. The new size, and its lowest left dart."""
    tail, after, before = darts
    v, dart = tail[highest], highest
    while True:
        onward = along(darts, dart)
        a, b = tail[onward], tail[onward ^ 1]
        side = orientation(xy, v, a, b) if b < v and b != tail[after[dart] ^ 1] else -1
        if side == 0:
            return NONE, NONE
        if side > 0:
            put_in(darts, size, dart)
            put_in(darts, size + 1, along(darts, onward))
            lowest = size if dart == lowest else lowest
            size += 2
        elif dart == lowest:
            break
        dart = after[dart]
    while True:
        back = after[highest ^ 1] ^ 1
        side = orientation(xy, v, tail[back], tail[back ^ 1]) if tail[back] < v else -1
        if side <= 0:
            return (size if side else NONE), lowest
        put_in(darts, size, before[highest])
        put_in(darts, size + 1, back)
        highest = size
        size += 2
