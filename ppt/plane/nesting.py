"""Among a graph's plane embeddings, find one with a large outer face and shallow nesting.

The depth of a face is the fewest edges crossed on the way to it from the outer face. Each level of
depth takes room from what lies within, so the drawing's clearance depends on it.

Component c has the *flanks* 2c and 2c + 1: the faces on its left and on its right.
"""

from collections.abc import Sequence

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices, Integers
from ppt.core.heap import pop, push
from ppt.core.jit import kernel, run
from ppt.plane.darts import PlaneGraph
from ppt.plane.splits import EDGE, PARALLEL, PRIME, SERIES, Splits, embedding_of, split_tree

LARGEST_FACES_TRIED = 4
KEY = 2**32  # A heap's key is a priority times this, plus an item.


def shallow_embedding(plane: PlaneGraph) -> PlaneGraph:
    """The first pass uncovers the large faces, and the second arranges all around the best."""
    return unnest(choose_outer_face(unnest(plane)))


def choose_outer_face(plane: PlaneGraph) -> PlaneGraph:
    return plane.with_outer(outer_darts(plane, LARGEST_FACES_TRIED)[0])


def outer_darts(plane: PlaneGraph, largest: int) -> list[int]:
    """A dart of each of the largest faces and of a central one; the least deep vertices first."""
    (start, darts), tail, face = plane.faces, plane.tail, plane.face
    faces = np.empty(min(largest, len(start) - 1) + 1, INDEX)
    faces[:-1] = (start[:-1] - start[1:]).argsort(kind="stable")[:largest]
    work = (4 + largest) * len(darts)
    burdens = run(_burdens, work)(plane.n, start, darts, tail, face, faces)
    ranked = dict.fromkeys(faces[burdens.argsort(kind="stable")].tolist())
    # The middle of a face is away from where the last pass began.
    return [int(darts[(start[f] + start[f + 1]) // 2]) for f in ranked]


@kernel
def _burdens(
    n: int, start: Indices, darts: Indices, tail: Indices, face: Indices, faces: Indices
) -> Integers:
    """The sum of the vertices' depths below each of the faces, whose last becomes a central one."""
    _, far, _ = _depths(n, start, darts, tail, face, 0)
    one_end, far, _ = _depths(n, start, darts, tail, face, far)
    other_end, _, _ = _depths(n, start, darts, tail, face, far)
    least = KEY * len(darts)
    for f in range(len(start) - 1):
        key = KEY * int(max(one_end[f], other_end[f])) - int(start[f + 1] - start[f])
        if key < least:
            least, faces[-1] = key, f
    burdens = np.empty(len(faces), np.int64)
    for k in range(len(faces)):
        burdens[k] = _depths(n, start, darts, tail, face, faces[k])[2]
    return burdens


@kernel
def _depths(
    n: int, start: Indices, darts: Indices, tail: Indices, face: Indices, outer: int
) -> tuple[Indices, int, int]:
    """The faces' depths, the first deepest face, and the sum of the vertices' least depths."""
    depth, queue = np.full(len(start) - 1, NONE, INDEX), np.empty(len(start) - 1, INDEX)
    is_counted, burden, far = np.full(n, 0, INDEX), 0, outer
    depth[outer], queue[0], length = 0, outer, 1
    for k in range(len(queue)):
        f = queue[k]
        far = f if depth[f] > depth[far] or f < far else far
        for at in range(start[f], start[f + 1]):
            v, across = tail[darts[at]], face[darts[at] ^ 1]
            if not is_counted[v]:
                is_counted[v], burden = 1, burden + int(depth[f])
            if depth[across] == NONE:
                depth[across], queue[length], length = depth[f] + 1, across, length + 1
    return depth, far, burden


def unnest(plane: PlaneGraph, scaffold: Sequence[int] = ()) -> PlaneGraph:
    """Reorder and mirror the split components, from the outside in, the large towards the outside.

    The edges in `scaffold` add no depth.
    """
    splits, m = split_tree(plane), len(plane.edges)
    is_scaffold, heap = np.zeros(m, INDEX), np.zeros(2 * m + 2, np.int64)
    if scaffold:
        is_scaffold[scaffold] = 1
    thickness, distance = run(_survey, 40 * m)(splits, plane.face, is_scaffold, heap)
    return embedding_of(plane, run(_arrange, 15 * m)(splits, thickness, distance, heap))


@kernel
def _survey(
    splits: Splits, face: Indices, is_scaffold: Indices, heap: Integers
) -> tuple[Indices, Indices]:
    """The fewest edges that lead across each component, and distances within the prime ones.

    A flank of a part of a prime component is `distance[2 * flank]` from that component's left
    flank, and `distance[2 * flank + 1]` from its right one.
    """
    darts, start, kind, from_left, _, size = splits
    count = len(kind)
    thickness, distance = np.empty(count, INDEX), np.full(4 * count, NONE, INDEX)
    faces, latest = np.empty(2 * count, INDEX), np.full(len(face), NONE, INDEX)
    fellow = np.empty(2 * count, INDEX)  # Chains the flanks of one prime that are the same face.
    for c in range(count - 1, -1, -1):
        first, last = darts[from_left[c]], darts[from_left[c] + size[c] - 1]
        faces[2 * c], faces[2 * c + 1] = face[first], face[last ^ 1]
        if kind[c] == EDGE:
            thickness[c] = 1 - is_scaffold[first // 2]
        elif kind[c] == PRIME:
            for flank in range(2 * start[c], 2 * start[c + 1]):
                fellow[flank], latest[faces[flank]] = latest[faces[flank]], flank
            for side in range(2):
                push(heap, int(latest[faces[2 * c + side]]))
                _dijkstra(faces, latest, fellow, thickness, heap, distance[side:])
            thickness[c] = distance[2 * latest[faces[2 * c + 1]]]
            for flank in range(2 * start[c], 2 * start[c + 1]):
                latest[faces[flank]] = NONE
        else:
            thickness[c] = thickness[start[c]]
            for part in range(start[c] + 1, start[c + 1]):
                so_far, more = thickness[c], thickness[part]
                thickness[c] = min(so_far, more) if kind[c] == SERIES else so_far + more
    return thickness, distance


@kernel
def _dijkstra(
    faces: Indices,
    latest: Indices,
    fellow: Indices,
    thickness: Indices,
    heap: Integers,
    distance: Indices,
) -> None:
    """From the flank that is on the heap, through the faces of one prime component."""
    while heap[0]:
        key = pop(heap)
        reached, flank = key // KEY, latest[faces[key % KEY]]
        while flank != NONE and distance[2 * flank] == NONE:
            distance[2 * flank] = reached
            if distance[2 * (flank ^ 1)] == NONE:
                push(heap, (reached + int(thickness[flank // 2])) * KEY + int(flank ^ 1))
            flank = fellow[flank]


@kernel
def _arrange(splits: Splits, thickness: Indices, distance: Indices, heap: Integers) -> Indices:
    """The upward darts in their new order.

    Invariant: by its turn, a component has its `place` in that order and the depths of its flanks.
    """
    darts, start, kind, from_left, from_right, size = splits
    order = np.empty(len(darts), INDEX)
    place, depth = np.full(len(kind), 0, INDEX), np.full(2 * len(kind), 0, INDEX)
    for c in range(len(kind)):
        left, right = depth[2 * c], depth[2 * c + 1]
        if kind[c] == EDGE:
            order[place[c]] = darts[from_left[c]]
        elif kind[c] == PARALLEL:
            for part in range(start[c], start[c + 1]):
                push(heap, part - KEY * int(size[part]))
            _reorder(c, size, thickness, heap, place, depth)
        else:
            flip = int(kind[c] == PRIME and _is_better_mirrored(splits, c, distance, left, right))
            along = from_right if flip else from_left
            for part in range(start[c], start[c + 1]):
                place[part] = place[c] + along[part] - along[c]
                depth[2 * part], depth[2 * part + 1] = left, right
                for flank in range(2 * part, 2 * part + 2 * int(kind[c] == PRIME)):
                    to_left, to_right = distance[2 * flank + flip], distance[2 * flank + 1 - flip]
                    depth[flank ^ flip] = min(left + to_left, right + to_right)
    return order


@kernel
def _reorder(
    c: int, size: Indices, thickness: Indices, heap: Integers, place: Indices, depth: Indices
) -> None:
    """Lay the heap's parts from both sides inwards, the largest first, on the less deep side."""
    left, right, between = depth[2 * c], depth[2 * c + 1], thickness[c]
    begin, end = place[c], place[c] + size[c]
    while heap[0]:
        part = pop(heap) % KEY
        own = thickness[part]
        if left <= right:
            place[part], begin = begin, begin + size[part]
            depth[2 * part], depth[2 * part + 1] = left, min(left + own, right + between - own)
            left += own
        else:
            place[part] = end = end - size[part]
            depth[2 * part], depth[2 * part + 1] = min(right + own, left + between - own), right
            right += own
        between -= own


@kernel
def _is_better_mirrored(splits: Splits, c: int, distance: Indices, left: int, right: int) -> bool:
    """Whether the edges of a prime component would lie less deep, all in all."""
    gain = 0
    for part in range(splits.start[c], splits.start[c + 1]):
        to_left = min(distance[4 * part], distance[4 * part + 2])
        to_right = min(distance[4 * part + 1], distance[4 * part + 3])
        now, mirrored = min(left + to_left, right + to_right), min(right + to_left, left + to_right)
        gain += int(splits.size[part]) * int(now - mirrored)
    return gain > 0
