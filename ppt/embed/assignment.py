"""The cheapest big angles of any rigid plane graph, and the vertices that go without one.

A labelling gives each inner face (sides − 3) big angles, at inner vertices that have at most one
each. Orden, Santos, Servatius and Servatius show that some labelling of a rigid plane graph can be
drawn, and that one can be if no k ≥ 2 vertices, x of them not pointed, span more than 2k + x − 3
edges.

Only the sets that hold the hull need be asked. Any other 2-connected set is a disc with holes: the
disc has enough vertices that are not pointed, since its faces have no more big angles to give, and
each hole has few enough, by the count for all that lies outside it. In terms of the vertices left
out, the condition is Hall's: the edges can be shared out, two to each pointed inner vertex and
three to each other. So both conditions are one flow, in which every inner vertex gets three units:

    face --- angle ---> gate ---> vertex <--- edge ---> vertex
    sides − 3           at most 1    3          1

The hull takes the edges that are left. A path of the flow may unpoint one vertex and point another
any number of times, so no exchange is ever missed.
"""

import numpy as np

from ppt.core.arrays import INDEX, NONE, Floats, Indices
from ppt.core.errors import InternalError
from ppt.core.flow import cheapest_flow
from ppt.laman.pebble import scattered
from ppt.plane.darts import PlaneGraph

NOISE = 8
RESOLUTION = 1_000  # Costs are rounded to this many steps for each unit.


def plain_costs(plane: PlaneGraph) -> Floats:
    """Low at vertices of few edges, which a big angle cramps least.

    The noise spreads the vertices that are not pointed, which would else crowd the densest part.
    It is whole, since the flow is found sooner among ties.
    """
    noise = np.random.default_rng(0).integers(NOISE, size=len(plane.tail))
    return np.asarray(np.bincount(plane.tail)[plane.tail] + noise, np.float64)


def assign_angles(plane: PlaneGraph, costs: Floats) -> Indices:
    """The big angle of each vertex, or NONE, at the least sum of the `costs` of those darts."""
    n, tail, outer = plane.n, plane.tail, plane.face[plane.outer]
    big = np.full(n, NONE, INDEX)
    big[tail[plane.faces.ring(outer)]] = plane.faces.ring(outer)
    inner, angles = np.flatnonzero(big == NONE), np.flatnonzero(big[tail] == NONE)

    # The nodes are the vertices, their gates, and the faces. The outer face stands for the hull.
    hull = 2 * n + outer
    degrees = np.bincount(tail)[plane.edges]
    ends = np.take_along_axis(plane.edges, degrees.argsort(kind="stable"), axis=1)
    ends = np.where(big == NONE, np.arange(n), hull)[ends]
    ends = np.delete(ends, plane.faces.ring(outer) // 2, axis=0)
    arcs = np.r_[np.c_[2 * n + plane.face[angles], n + tail[angles]], np.c_[n + inner, inner], ends]
    prices = np.zeros(len(arcs), np.int64)
    prices[: len(angles)] = np.rint(RESOLUTION * costs[angles])

    # Each edge starts out with its end of lower degree, and its arc hands it to the other.
    surplus = np.r_[np.zeros(2 * n, np.int64), np.diff(plane.faces.start) - 3]
    surplus[hull] *= -1
    surplus[inner] = -3
    surplus += np.bincount(ends[:, 0], minlength=len(surplus))
    used = cheapest_flow(arcs, prices, surplus, scattered("label", len(surplus)))
    if used is None:
        raise InternalError("no labelling of the angles can be drawn")
    chosen = angles[used[: len(angles)]]
    big[tail[chosen]] = chosen
    return big
