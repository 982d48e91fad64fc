"""The split components of a 2-connected plane graph: all that its other embeddings can move.

Direct every edge upwards, from one end of an outer edge to the other, and list the edges twice:
leftmost first and rightmost first, but never an edge before one that leads to it. A subgraph that
hangs between two vertices is then a run of edges in both lists, and each such run is one. So the
SPQR tree is the tree of the common intervals of two orders, which one stack finds in O(n).
"""

from dataclasses import dataclass, field
from enum import Enum, auto

from ppt.core.arrays import NONE
from ppt.plane.darts import PlaneGraph


class Kind(Enum):
    EDGE = auto()
    SERIES = auto()
    PARALLEL = auto()  # Its parts can be put in any order.
    PRIME = auto()  # Its parts form a 3-connected pattern, which can only be mirrored.


@dataclass(slots=True, eq=False)
class Component:
    kind: Kind
    first: int  # Its first and its last upward dart, leftmost first.
    last: int
    size: int  # The number of its edges.
    from_right: int  # Its place when the rightmost come first.
    parts: list["Component"] = field(default_factory=list)  # Leftmost first.


def split_components(plane: PlaneGraph) -> list[Component]:
    """Every component, each after its parts. The last is the whole graph."""
    upward = _upward_darts(plane)
    darts = _leftmost_first(plane, upward)
    mirrored = _leftmost_first(plane, [fan[::-1] for fan in upward])
    from_right = {dart: place for place, dart in enumerate(mirrored)}
    places = [from_right[dart] for dart in darts]
    below, above = _nearest_earlier(places)

    stack: list[Component] = []
    # Where an interval may yet begin: the height of the stack, the edge, and the places since.
    openings: list[tuple[int, int, int, int]] = []
    for end, (dart, place) in enumerate(zip(darts, places, strict=True)):
        stack.append(Component(Kind.EDGE, dart, dart, 1, place))
        low = high = place
        while openings:
            height, start, least, most = openings.pop()
            low, high = min(low, least), max(high, most)
            if low < below[start] or high > above[start]:
                continue  # An earlier edge falls among these places, and always will.
            if high - low > end - start:
                openings.append((height, start, low, high))
                break
            stack[height:] = [_combine(stack[height:])]
        size, low = stack[-1].size, stack[-1].from_right
        openings.append((len(stack) - 1, end + 1 - size, low, low + size - 1))

    for component in stack:  # Breadth first, from the whole graph.
        stack += component.parts
    return stack[::-1]


def _combine(parts: list[Component]) -> Component:
    head, tail = parts[0], parts[-1]
    kind = Kind.SERIES if head.from_right < tail.from_right else Kind.PARALLEL
    kind = kind if len(parts) == 2 else Kind.PRIME
    size, from_right = sum(p.size for p in parts), min(p.from_right for p in parts)
    if kind is head.kind and kind is not Kind.PRIME:
        parts = head.parts
        parts.append(tail)
    return Component(kind, head.first, tail.last, size, from_right, parts)


def _nearest_earlier(places: list[int]) -> tuple[list[int], list[int]]:
    """For each entry of a permutation, the nearest earlier values below it and above it."""
    down, up = list(range(-1, len(places) + 1)), list(range(1, len(places) + 3))
    for place in reversed(places):
        up[down[place]], down[up[place]] = up[place], down[place]
    return [down[place] for place in places], [up[place] for place in places]


def _leftmost_first(plane: PlaneGraph, upward: list[list[int]]) -> list[int]:
    tail = plane.tail.tolist()
    waiting = [0] * plane.n
    for fan in upward:
        for dart in fan:
            waiting[tail[dart ^ 1]] += 1
    order, stack = [], list(upward[tail[plane.outer]])
    while stack:
        order.append(stack.pop())
        head = tail[order[-1] ^ 1]
        waiting[head] -= 1
        if not waiting[head]:
            stack += upward[head]
    return order


def _upward_darts(plane: PlaneGraph) -> list[list[int]]:
    """The darts that rise from each vertex, from right to left."""
    tail, after, level = plane.tail.tolist(), plane.after.tolist(), _st_numbering(plane)
    rises = [level[tail[dart]] < level[tail[dart ^ 1]] for dart in range(len(tail))]
    upward: list[list[int]] = [[] for _ in range(plane.n)]
    for previous, dart in enumerate(after):
        if previous == plane.outer or not rises[previous]:
            while rises[dart]:
                upward[tail[dart]].append(dart)
                if dart == plane.outer:
                    break
                dart = after[dart]
    return upward


def _st_numbering(plane: PlaneGraph) -> list[int]:
    """Levels at which each vertex but the outer dart's ends has a lower and a higher neighbour.

    This is Tarjan's method: in preorder, a vertex goes beside its parent, on the side of the
    earliest vertex that its subtree leads back to.
    """
    preorder, parent, low = _depth_first(plane)
    source, sink = preorder[:2]
    above, below = [NONE] * plane.n, [NONE] * plane.n
    above[source], below[sink] = sink, source
    is_lower = [True] * plane.n  # Than the child whose subtree is being placed.
    for v in preorder[2:]:
        p = parent[v]
        downwards = is_lower[preorder[low[v]]]
        below[v], above[v] = (below[p], p) if downwards else (p, above[p])
        above[below[v]] = below[above[v]] = v
        is_lower[p] = not downwards
    level, v = [0] * plane.n, source
    for k in range(plane.n):
        level[v], v = k, above[v]
    return level


def _depth_first(plane: PlaneGraph) -> tuple[list[int], list[int], list[int]]:
    """The preorder of a search that begins along the outer dart, the parents and the lowpoints."""
    tail, after = plane.tail.tolist(), plane.after.tolist()
    number, parent, low = [NONE] * plane.n, [NONE] * plane.n, [0] * plane.n
    preorder, stack = [tail[plane.outer]], [plane.outer]
    number[preorder[0]] = 0
    while stack:
        entry = stack.pop()
        u, v = tail[entry], tail[entry ^ 1]
        if number[v] != NONE:
            low[u] = min(low[u], number[v])
            continue
        number[v] = low[v] = len(preorder)
        parent[v] = u
        preorder.append(v)
        dart = after[entry ^ 1]
        while dart != entry ^ 1:
            stack.append(dart)
            dart = after[dart]
    for v in preorder[:0:-1]:
        low[parent[v]] = min(low[parent[v]], low[v])
    return preorder, parent, low
