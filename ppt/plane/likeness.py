"""The embedding that agrees with a drawing whose edges cross, as far as signed areas can tell.

Of two paths that rise between the same vertices, the one on the right sweeps the greater area. That
orders the parts of a parallel component, and says which way round a prime one lies. If the drawing
is plane and the outer dart is on its outline, the result is its very embedding.
"""

from itertools import pairwise

import numpy as np

from ppt.core.arrays import Floats
from ppt.plane.darts import PlaneGraph
from ppt.plane.splits import EDGE, PARALLEL, embedding_of, split_tree


def face_areas(plane: PlaneGraph, swept: Floats) -> Floats:
    """From the area that each dart sweeps."""
    return np.asarray(np.bincount(plane.face, swept, plane.faces.size), np.float64)


def rearranged(plane: PlaneGraph, swept: Floats) -> PlaneGraph:
    """Reorder and mirror the split components of a 2-connected graph, from the inside out."""
    splits = split_tree(plane)
    first, last = splits.darts[splits.from_left], splits.darts[splits.from_left + splits.size - 1]
    on_left, on_right = plane.face[first].tolist(), plane.face[last ^ 1].tolist()
    parts = [list(range(*run)) for run in pairwise(splits.start.tolist())]
    middle = swept[first].tolist()  # The mean of what a component's two outermost paths sweep.
    for c, kind in reversed(list(enumerate(splits.kind.tolist()))):
        if kind == PARALLEL:
            parts[c].sort(key=middle.__getitem__)
            middle[c] = (middle[parts[c][0]] + middle[parts[c][-1]]) / 2
        elif kind != EDGE:
            left = sum(middle[part] for part in parts[c] if on_left[part] == on_left[c])
            right = sum(middle[part] for part in parts[c] if on_right[part] == on_right[c])
            middle[c] = (left + right) / 2
            if left > right:
                parts[c].sort(key=splits.from_right.item)

    edges, stack = [], [0]
    while stack:
        if not parts[c := stack.pop()]:
            edges.append(c)
        stack += parts[c][::-1]
    return embedding_of(plane, first[edges])
