"""The cheapest flow in a network whose arcs carry one unit each, by successive shortest paths.

An arc that carries its unit is turned round, and its cost negated. So a unit moves from a node that
has too many to one that has too few by turning round the arcs of a path.

Invariant: no arc costs less than the price of its head minus that of its tail. Dijkstra's search
then finds the cheapest path, and stops at the first node in want, which is seldom far.
"""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Flags, Indices, Integers
from ppt.core.jit import kernel, run

WORK = 100  # Microseconds of plain Python for each node.
UNREACHED = 2**62


class Network(NamedTuple):
    """Step 2k follows arc k and step 2k + 1 goes against it. Just one of the two is open."""

    tail: Indices
    cost: Integers
    is_open: Flags
    start: Integers  # The steps from node v are `steps[start[v]:start[v + 1]]`.
    steps: Integers


def cheapest_flow(
    arcs: Indices, costs: Integers, surplus: Integers, turns: Iterable[Indices]
) -> Flags | None:
    """Which arcs carry a unit, so that each node sends `surplus` more than it gets; or None.

    The costs are not negative. The nodes send their units in the order of `turns`, some at a time.
    """
    tail = arcs.astype(INDEX).ravel()
    steps = np.argsort(tail, kind="stable")
    start = np.searchsorted(tail[steps], np.arange(len(surplus) + 1))
    is_open = np.arange(len(tail)) % 2 == 0
    network = Network(tail, np.column_stack((costs, -costs)).ravel(), is_open, start, steps)
    left, price = surplus.astype(np.int64), np.zeros(len(surplus), np.int64)
    for sources in turns:
        run(_send_all, WORK * len(sources))(network, left, price, sources)
    return None if left.any() else is_open[1::2]


@kernel
def _send_all(network: Network, surplus: Integers, price: Integers, sources: Indices) -> None:
    distance, via = np.full(len(price), UNREACHED, np.int64), np.empty(len(price), np.int64)
    for source in sources:
        while surplus[source] > 0:
            node = _nearest_in_want(network, surplus, price, distance, via, int(source))
            if node == NONE:
                return
            surplus[source] -= 1
            surplus[node] += 1
            while node != source:
                network.is_open[via[node]], network.is_open[via[node] ^ 1] = False, True
                node = network.tail[via[node]]


@kernel
def _nearest_in_want(
    network: Network,
    surplus: Integers,
    price: Integers,
    distance: Integers,
    via: Integers,
    source: int,
) -> int:
    """Leave the path in `via`, and set the prices so that its arcs may be turned round."""
    tail, cost, is_open, start, steps = network
    # Most steps are free at these prices. Their heads skip the heap, and go breadth-first.
    settled, heap = [np.int64(source)], [(np.int64(0), np.int64(source))]
    heap.pop()  # It only told numba the type.
    distance[source], far, done, found = 0, np.int64(0), 0, NONE
    while found == NONE and (done < len(settled) or heap):
        if done == len(settled):
            far, node = heapq.heappop(heap)
            if far == distance[node]:
                settled.append(node)
            continue
        node, done = settled[done], done + 1
        if surplus[node] < 0:
            found = int(node)
        for step in steps[start[node] : start[node + 1]]:
            if is_open[step]:
                head = np.int64(tail[step ^ 1])
                further = far + cost[step] + price[node] - price[head]
                if further < distance[head]:
                    distance[head], via[head] = further, step
                    if further == far:
                        settled.append(head)
                    else:
                        heapq.heappush(heap, (further, head))
    for node in settled:
        price[node] -= far - distance[node]
        distance[node] = UNREACHED
    for _, node in heap:
        distance[node] = UNREACHED
    return found
