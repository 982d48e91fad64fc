"""Split a Laman graph at its rigid subgraphs, into parts whose realizations multiply.

Pin one edge, and direct the others so that two leave each other vertex. The strong components
are then the Assur graphs: each can be placed once the vertices that it points to, its *pins*, are.
In how many ways does not depend on what holds the pins together. So a component with k pins makes
a part with a strip of triangles on them, and counts 2^(k − 2) times less than that part. A single
vertex doubles the count.

The pinned edge shows only the rigid subgraphs that hold it, so each part is split again at others.
"""

import heapq

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.errors import LimitError
from ppt.core.jit import kernel, run
from ppt.laman.trees import DOUBLED, ROOT, find_trees

MOST_VERTICES = 26  # Of a part. Each one more takes two to three times as long to count.
_SMALL = 9  # A part that is counted as soon as other edges are tried.
_LARGE, _TRIES = 1_000, 16  # In a large part, so many edges are tried.


def irreducible_parts(edges: Indices) -> tuple[int, list[tuple[Indices, int]]]:
    """A power of 2, and Laman graphs with how often each occurs. Their product is the count."""
    doublings, parts = 0, []
    # The largest part goes first. So a refusal comes early, and equal parts are split only once.
    queue, times = [(-len(edges), edges.tobytes())], {edges.tobytes(): 1}
    while queue:
        _, key = heapq.heappop(queue)
        edges, often = np.frombuffer(key, INDEX).reshape(-1, 2), times.pop(key)
        if (split := _split(edges)) is None:
            parts.append((edges, often))
            continue
        power, pieces, bounds = split
        doublings += often * power
        for first, last in zip(bounds[:-1].tolist(), bounds[1:].tolist(), strict=True):
            key = pieces[first:last].tobytes()
            if key not in times:
                heapq.heappush(queue, (first - last, key))
            times[key] = times.get(key, 0) + often
    return doublings, parts


def _split(edges: Indices) -> tuple[int, Indices, Indices] | None:
    """The first split that makes headway, or None for a part that is fit to be counted.

    If the graph can be reduced at all, it is rigid bodies on a frame of under 2 · MOST_VERTICES
    edges. So of that many edges one is in a body. In a large graph, at least every second edge is
    in a body that holds a good share of it, and less headway than that is not worth a pass.
    """
    m, n = len(edges), len(edges) // 2 + 2
    tries = 1 if n <= _SMALL else _TRIES if n > _LARGE else min(m, 2 * MOST_VERTICES)
    for k in range(tries):
        root, pinned = k * m // tries, edges.copy()
        pinned[0], pinned[root] = edges[root], edges[0]
        parent = find_trees(n, pinned)[0].parent
        power, pieces, bounds, largest = run(_pieces, 8 * n)(parent)
        if largest < n * (1 - 1 / (8 * MOST_VERTICES)):
            return int(power), pieces, bounds
    if n > MOST_VERTICES:
        raise LimitError(
            f"a part of {n:,} vertices is left after splitting at rigid subgraphs, "
            f"which is past the limit of {MOST_VERTICES} for counting realizations"
        )
    return None


@kernel
def _pieces(parent: Indices) -> tuple[int, Indices, Indices, int]:
    """The power of 2, the parts' edges in a row, their bounds, and the most vertices in a part."""
    n = parent.shape[1]
    members, sizes = _strong_components(parent)
    edges, bounds = np.empty((6 * n, 2), INDEX), np.zeros(n, INDEX)
    number, named = np.full(n, NONE, INDEX), np.empty(n, INDEX)
    power = largest = parts = m = first = 0
    for size in sizes:
        first += size
        if size == 1:
            power += 1
            continue
        for k in range(size):
            named[k] = members[first - size + k]
            number[named[k]] = k
        count = size
        for end in range(2 * size):
            w = parent[end & 1, named[end >> 1]]
            if number[w] == NONE:
                number[w], named[count] = count, w
                count += 1
            edges[m, 0], edges[m, 1] = end >> 1, number[w]
            m += 1
        for k in range(count):
            number[named[k]] = NONE
            for earlier in range(max(k - 2, size), k):
                edges[m, 0], edges[m, 1] = earlier, k
                m += 1
        parts += 1
        power, largest, bounds[parts] = power - (count - size - 2), max(largest, count), m
    return power, edges[:m], bounds[: parts + 1], largest


@kernel
def _strong_components(parent: Indices) -> tuple[Indices, Indices]:
    """The vertices but the pinned two, component by component, and the size of each (Gabow).

    `open_` holds the vertices that are reached and not yet given out. `starts` cuts it into runs
    that are known to be strongly connected, and an arc back into it merges the runs above.
    """
    n = parent.shape[1]
    members, sizes = np.empty(n, INDEX), np.empty(n, INDEX)
    open_, starts, path = np.empty(n, INDEX), np.empty(n, INDEX), np.empty(n, INDEX)
    place, followed = np.full(n, NONE, INDEX), np.zeros(n, INDEX)  # The place is n once given out.
    place[ROOT] = place[DOUBLED] = n
    given = found = height = runs = 0
    for source in range(n):
        path[0], depth = source, int(place[source] == NONE)
        while depth:
            v = path[depth - 1]
            if place[v] == NONE:
                place[v], open_[height], starts[runs] = height, v, height
                height, runs = height + 1, runs + 1
            if followed[v] < 2:
                w = parent[followed[v], v]
                followed[v] += 1
                if place[w] == NONE:
                    path[depth], depth = w, depth + 1
                while NONE < place[w] < starts[runs - 1]:
                    runs -= 1
                continue
            depth -= 1
            if starts[runs - 1] == place[v]:
                runs -= 1
                sizes[found], found = height - starts[runs], found + 1
                while height > starts[runs]:
                    height -= 1
                    members[given], place[open_[height]] = open_[height], n
                    given += 1
    return members[:given], sizes[:found]
