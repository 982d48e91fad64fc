"""Among a graph's plane embeddings, find one with a large outer face and shallow nesting.

The depth of a face is the fewest edges crossed on the way to it from the outer face. Each level of
depth takes room from what lies within, so the drawing's clearance depends on it.
"""

import heapq
from collections import defaultdict
from collections.abc import Container
from itertools import accumulate, pairwise

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import kernel, run
from ppt.plane.darts import PlaneGraph
from ppt.plane.splits import Component, Kind, split_components

LARGEST_FACES_TRIED = 4

# A component, and the depths of the faces on its left and on its right.
Berth = tuple[Component, int, int]


def shallow_embedding(plane: PlaneGraph) -> PlaneGraph:
    """The first pass uncovers the large faces, and the second arranges all around the best."""
    return unnest(choose_outer_face(unnest(plane)))


def choose_outer_face(plane: PlaneGraph) -> PlaneGraph:
    """Of the largest faces and a central one, take that from which the vertices lie least deep."""
    start, darts = plane.faces
    across = plane.face[darts ^ 1]

    def depths(face: int) -> Indices:
        return run(_depths, 2 * len(darts))(start, across, face)

    def burden(face: int) -> int:
        depth = np.full(plane.n, len(darts), INDEX)
        np.minimum.at(depth, plane.tail, depths(face)[plane.face])
        return int(depth.sum(dtype=np.int64))

    sizes = np.diff(start)
    one_end = depths(int(depths(0).argmax()))
    other_end = depths(int(one_end.argmax()))
    central = np.lexsort((-sizes, np.maximum(one_end, other_end)))[0]
    largest = np.argsort(-sizes, kind="stable")[:LARGEST_FACES_TRIED]
    ring = plane.faces.ring(min([*largest.tolist(), int(central)], key=burden))
    return plane.with_outer(ring[len(ring) // 2])  # Away from where the last pass began.


@kernel
def _depths(start: Indices, across: Indices, outer: int) -> Indices:
    depth, queue = np.full(len(start) - 1, NONE, INDEX), np.empty(len(start) - 1, INDEX)
    depth[outer], queue[0], length = 0, outer, 1
    for k in range(len(queue)):
        for face in across[start[queue[k]] : start[queue[k] + 1]]:
            if depth[face] == NONE:
                depth[face], queue[length] = depth[queue[k]] + 1, face
                length += 1
    return depth


def unnest(plane: PlaneGraph, scaffold: Container[int] = ()) -> PlaneGraph:
    """Reorder and mirror the split components, from the outside in, the large towards the outside.

    The edges in `scaffold` add no depth.
    """
    components = split_components(plane)
    layout = _Layout(plane, components, scaffold)
    order, stack = [], [(components[-1], 0, 0)]
    while stack:
        component, left, right = stack.pop()
        if component.kind is Kind.EDGE:
            order.append(component.first)
        else:
            stack += layout.arrange(component, left, right)[::-1]
    # Counter-clockwise around a vertex: the rising darts from the right, the others from the left.
    rising = np.array(order, INDEX)
    darts = np.r_[rising[::-1], rising ^ 1]
    darts = darts[np.argsort(plane.tail[darts], kind="stable")]
    return PlaneGraph.from_order(plane.n, plane.edges, darts).with_outer(order[0])


class _Layout:
    """How thick each component is, and how deep the faces within the prime ones lie."""

    def __init__(self, plane: PlaneGraph, components: list[Component], scaffold: Container[int]):
        self.face: list[int] = plane.face.tolist()
        self.thickness: dict[Component, int] = {}
        self.distances: dict[Component, tuple[dict[int, int], dict[int, int]]] = {}
        for component in components:
            parts = (self.thickness[part] for part in component.parts)
            if component.kind is Kind.EDGE:
                thickness = int(component.first // 2 not in scaffold)
            elif component.kind is Kind.PRIME:
                thickness = self._survey(component)
            else:
                thickness = min(parts) if component.kind is Kind.SERIES else sum(parts)
            self.thickness[component] = thickness

    def arrange(self, component: Component, left: int, right: int) -> list[Berth]:
        """Place a component's parts, leftmost first, between faces of the given depths."""
        if component.kind is Kind.SERIES:
            return [(part, left, right) for part in component.parts]
        if component.kind is Kind.PARALLEL:
            return self._reorder(component, left, right)
        mirrored = [(part, b, a) for part, a, b in self._as_it_lies(component, right, left)]
        mirrored.sort(key=lambda berth: berth[0].from_right)
        return min(
            self._as_it_lies(component, left, right),
            mirrored,
            key=lambda berths: sum(part.size * min(a, b) for part, a, b in berths),
        )

    def _reorder(self, component: Component, left: int, right: int) -> list[Berth]:
        sides: tuple[list[Component], list[Component]] = [], []
        reached = [left, right]
        for part in sorted(component.parts, key=lambda part: -part.size):
            side = reached[1] < reached[0]
            sides[side].append(part)
            reached[side] += self.thickness[part]
        parts = sides[0] + sides[1][::-1]
        crossed = [0, *accumulate(self.thickness[part] for part in parts)]
        depths = [min(left + k, right + crossed[-1] - k) for k in crossed]
        return [(part, *pair) for part, pair in zip(parts, pairwise(depths), strict=True)]

    def _as_it_lies(self, component: Component, left: int, right: int) -> list[Berth]:
        from_left, from_right = self.distances[component]
        depth = {face: min(left + k, right + from_right[face]) for face, k in from_left.items()}
        sides = map(self._sides, component.parts)
        return [(p, depth[f], depth[g]) for p, (f, g) in zip(component.parts, sides, strict=True)]

    def _sides(self, component: Component) -> tuple[int, int]:
        return self.face[component.first], self.face[component.last ^ 1]

    def _survey(self, component: Component) -> int:
        """Find how far each face of a prime component is from either side; return its thickness."""
        across = defaultdict(list)
        for part in component.parts:
            f, g = self._sides(part)
            across[f].append((self.thickness[part], g))
            across[g].append((self.thickness[part], f))
        left, right = self._sides(component)
        self.distances[component] = _distances(across, left), _distances(across, right)
        return self.distances[component][0][right]


def _distances(across: dict[int, list[tuple[int, int]]], source: int) -> dict[int, int]:
    distance: dict[int, int] = {}
    heap = [(0, source)]
    while heap:
        reached, face = heapq.heappop(heap)
        if face not in distance:
            distance[face] = reached
            for thickness, other in across[face]:
                if other not in distance:
                    heapq.heappush(heap, (reached + thickness, other))
    return distance
