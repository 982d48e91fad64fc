"""The darts that a sweep line cuts, from the bottom to the top, in a treap.

`child[d]` holds the subtrees below and above the dart d, and its last row is room to work in. A
tree goes by its root, and the empty one is NONE. A dart's priority is a hash of its number, so
each operation takes O(log n) expected time.
"""

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices, Positions
from ppt.core.jit import kernel
from ppt.geometry.predicates import orientation

BELOW, ABOVE = 0, 1


@kernel
def new_status(darts: int) -> Indices:
    """`child`, for darts with numbers below this one, each still a tree of its own."""
    return np.full((darts + 1, 2), NONE, INDEX)


@kernel
def split(xy: Positions, tail: Indices, child: Indices, tree: int, v: int) -> tuple[int, int]:
    """The rightward darts that pass strictly below the vertex v, and the rest."""
    head = len(child) - 1
    lower, upper = head, head
    while tree != NONE:
        if orientation(xy, tail[tree], tail[tree ^ 1], v) > 0:
            child[lower, ABOVE] = tree
            lower, tree = tree, child[tree, ABOVE]
        else:
            child[upper, BELOW] = tree
            upper, tree = tree, child[tree, BELOW]
    child[lower, ABOVE] = child[upper, BELOW] = NONE
    return child[head, ABOVE], child[head, BELOW]


@kernel
def stack(child: Indices, lower: int, upper: int) -> int:
    """One tree of two, where all of the first lies below all of the second."""
    head = len(child) - 1
    parent, side = head, BELOW
    while lower != NONE and upper != NONE:
        if _priority(lower) > _priority(upper):
            child[parent, side] = lower
            parent, side, lower = lower, ABOVE, child[lower, ABOVE]
        else:
            child[parent, side] = upper
            parent, side, upper = upper, BELOW, child[upper, BELOW]
    child[parent, side] = upper if lower == NONE else lower
    return int(child[head, BELOW])


@kernel
def outermost(child: Indices, tree: int, side: int) -> int:
    """The lowest dart or the highest, or NONE."""
    while tree != NONE and child[tree, side] != NONE:
        tree = child[tree, side]
    return tree


@kernel
def without_lowest(child: Indices, tree: int) -> int:
    head = len(child) - 1
    parent, child[head, BELOW] = head, tree
    while child[tree, BELOW] != NONE:
        parent, tree = tree, child[tree, BELOW]
    child[parent, BELOW] = child[tree, ABOVE]
    return int(child[head, BELOW])


@kernel
def _priority(dart: int) -> int:
    mixed = (int(dart) + 1) * 0x5BD1E995 & 0x7FFFFFFF
    mixed = (mixed ^ mixed >> 15) * 0x2C1B3C6D & 0x7FFFFFFF
    return (mixed ^ mixed >> 13) * 0x297A2D39 & 0x7FFFFFFF
