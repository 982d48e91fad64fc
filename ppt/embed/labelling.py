"""Decide which angles will be big, along the Henneberg sequence (Haas et al.).

The labelling is a combinatorial pseudo-triangulation: each vertex has one big angle, each inner
face three small ones, and the outer face none. An angle is named by its dart, as in `darts`.

The sequence is first undone on the plane graph, where the edge that a type II step removed takes
the place of the path through its vertex. Then it is replayed, and each step chooses anew only the
big angles at the new vertex and beside its edges.

Invariant: after each step of the replay, the graph so far is so labelled.
"""

import numpy as np

from ppt.core.arrays import INDEX, NONE, Flags, Indices
from ppt.core.errors import InternalError
from ppt.core.jit import kernel, run
from ppt.plane.darts import Darts, PlaneGraph, along, put_back, put_in, take_out


def label_angles(plane: PlaneGraph, steps: Indices) -> Indices:
    """The big angle of each vertex. `steps` are the rows (v, a, b, c) of a Henneberg sequence."""
    is_outer = plane.face == plane.face[plane.outer]
    big = np.full(plane.n, NONE, INDEX)
    if not run(_label, 100 * plane.n)(plane.darts(), is_outer, steps, big):
        raise InternalError("no labelling of the angles fits a Henneberg step")
    return big


@kernel
def _label(darts: Darts, is_outer: Flags, steps: Indices, big: Indices) -> bool:
    handle = np.empty(len(big), INDEX)  # A dart that each vertex still has.
    for dart in range(len(darts.tail)):
        handle[darts.tail[dart]] = dart
    # Undo the steps, down to the first triangle.
    new, outside = np.empty(len(steps), INDEX), np.empty(len(steps), INDEX)
    for k in range(len(steps) - 1, 0, -1):
        new[k] = _splitting_dart(darts, handle[steps[k, 0]], steps[k, 3])
        outside[k] = _merge_faces(darts, is_outer, new[k])
        _remove(darts, handle, new[k])
    # The triangle's big angles are its outer ones.
    for v in steps[0, :3]:
        big[v] = handle[v] if is_outer[handle[v]] else darts.after[handle[v]]
    # Replay the steps.
    for k in range(1, len(steps)):
        _restore(darts, big, new[k])
        if not _relabel(darts, big, new[k], _surplus(darts, big, new[k], outside[k])):
            return False
    return True


@kernel
def _splitting_dart(darts: Darts, dart: int, third: int) -> int:
    """A dart of a step's vertex that has on its two sides the halves of the face that it split."""
    while third != NONE and darts.tail[dart ^ 1] != third:
        dart = darts.after[dart]
    return dart


@kernel
def _merge_faces(darts: Darts, is_outer: Flags, new: int) -> int:
    """Let the outer face take in the other half, if it is one half. Return its angle, or NONE."""
    left, right = new, darts.before[new]
    if not (is_outer[left] or is_outer[right]):
        return NONE
    outside, dart = (left, right) if is_outer[left] else (right, left)
    while not is_outer[dart]:
        is_outer[dart] = True
        dart = along(darts, dart)
    return outside


@kernel
def _remove(darts: Darts, handle: Indices, new: int) -> None:
    """Undo a step. In one of type II, the edge after `new` stretches over the edge before it."""
    tail, after, before = darts
    one, other = after[new], before[new]
    if one != other:
        put_in(darts, one, other ^ 1)
    for dart in (other ^ 1, new ^ 1):
        take_out(darts, dart)
        handle[tail[dart]] = after[dart]


@kernel
def _restore(darts: Darts, big: Indices, new: int) -> None:
    """The reverse of `_remove`."""
    tail, after, before = darts
    one, other = after[new], before[new]
    put_back(darts, new ^ 1)
    put_back(darts, other ^ 1)
    if one != other:
        if big[tail[one]] == one:
            big[tail[one]] = other ^ 1
        take_out(darts, one)
        tail[one], before[one], after[one] = tail[new], new, other


@kernel
def _surplus(darts: Darts, big: Indices, new: int, outside: int) -> tuple[int, int, int]:
    """The small angles too many in the faces around a new vertex, while it has no big angle.

    They come counter-clockwise from `new`, and add up to one. So it is enough to count one half of
    the split face: the inner one, or the shorter, which makes O(n log n) over all steps.
    """
    left, right = new, darts.before[new]
    on_left, on_right, small_left, small_right = left, right, 0, 0
    while True:
        small_left += int(big[darts.tail[on_left]] != on_left)
        small_right += int(big[darts.tail[on_right]] != on_right)
        on_left, on_right = along(darts, on_left), along(darts, on_right)
        if on_left == left and left != outside:
            surplus = small_left - 3
            break
        if on_right == right and right != outside:
            surplus = 3 - small_right + int(darts.after[left] == right)
            break
    if darts.after[left] == right:
        return surplus, 1 - surplus, 0
    return surplus, 1, -surplus


@kernel
def _relabel(darts: Darts, big: Indices, new: int, surplus: tuple[int, int, int]) -> bool:
    """Give the new vertex a big angle, and move its neighbours' across its edges, to even out."""
    tail, after, before = darts
    own = (new, after[new], before[new])
    degree = 2 if own[1] == own[2] else 3
    for moves in (0, 1, 2, 4, 3, 5, 6, 7):  # A bit for each neighbour, the fewest first.
        left = np.array(surplus)
        for k in range(degree):
            back = own[k] ^ 1  # Its angle lies in face k − 1, and the angle before in face k.
            shift = int(big[tail[back]] == back) - int(big[tail[back]] == before[back])
            left[k] -= shift * (moves >> k & 1)
            left[(k - 1) % degree] += shift * (moves >> k & 1)
        if left.min() == 0:
            big[tail[new]] = own[left.argmax()]
            for k in range(degree):
                back = own[k] ^ 1
                if moves >> k & 1:
                    big[tail[back]] = before[back] if big[tail[back]] == back else back
            return True
    return False
