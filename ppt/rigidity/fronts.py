"""A basis among the rows of a large rigidity matrix, in floats.

Exact elimination cannot see that a rounded row is all but dependent. This is the same multifrontal
method on dense fronts, with the largest entry as the pivot and a tolerance for zero. A row only
ever loses multiples of pivot rows, so the edges of the pivots are a basis.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, Flags, Floats, Indices
from ppt.core.ordering import elimination_order


class _Rows(NamedTuple):
    """Rows that are zero but at these joints, which rise. `values` is (edges, joints, 2)."""

    edges: Indices
    joints: Indices
    values: Floats


class Preference(NamedTuple):
    """Of each edge: whether it is a last resort, and by what its entries count as pivots."""

    reserve: Flags
    weight: Floats


def well_independent(
    edges: Indices, directions: Floats, free: Flags, preference: Preference, tolerance: float
) -> Indices:
    """The numbers of independent edges that span the rest, with as few of the reserve as can be.

    `free` says, (n, 2), which columns the matrix has.
    """
    n = len(free)
    place = elimination_order(n, edges)
    free, ends = free[np.argsort(place)], np.sort(place[edges], axis=1)
    values = np.stack((directions, -directions), axis=1) * free[ends]
    waiting: defaultdict[int, list[_Rows]] = defaultdict(list)
    for e, joint in enumerate(ends[:, 0].tolist()):
        waiting[joint].append(_Rows(np.array([e], INDEX), ends[e], values[e : e + 1]))
    pivots: list[int] = []
    with progress.task("advice", n) as advance:
        for joint in range(n):
            if joint in waiting:
                front = _merge(waiting.pop(joint))
                taken = _eliminate(front, preference, tolerance)
                pivots += front.edges[taken].tolist()
                if len(front.joints) > 1:
                    waiting[int(front.joints[1])].append(_remainder(front, taken, preference))
            advance(1)
    return np.array(sorted(pivots), INDEX)


def _merge(parts: list[_Rows]) -> _Rows:
    edges = np.concatenate([part.edges for part in parts])
    joints = np.unique(np.concatenate([part.joints for part in parts]))
    values, first = np.zeros((len(edges), len(joints), 2)), 0
    for part in parts:
        values[first : first + len(part.edges), joints.searchsorted(part.joints)] = part.values
        first += len(part.edges)
    return _Rows(edges, joints, values)


def _eliminate(front: _Rows, preference: Preference, tolerance: float) -> list[int]:
    """Clear the two columns of the first joint, in place. Returns the places of the pivots."""
    edges, _, values = front
    taken = []
    for _ in range(2):
        size = np.abs(values[:, 0])
        score = np.where(size > tolerance, size * preference.weight[edges, None], 0)
        if score[~preference.reserve[edges]].any():
            score[preference.reserve[edges]] = 0
        if not score.any():
            break
        row, axis = divmod(int(score.argmax()), 2)
        factors = np.where(size[:, axis] > tolerance, values[:, 0, axis], 0) / values[row, 0, axis]
        touched = np.flatnonzero(factors)
        values[touched] -= factors[touched, None, None] * values[row]
        taken.append(row)
    return taken


def _remainder(front: _Rows, taken: list[int], preference: Preference) -> _Rows:
    """The other rows. Where there are far more than columns, some that span the rest will do."""
    from scipy.linalg import qr

    edges, columns = front.edges, 2 * len(front.joints) - 2
    left, kept = np.delete(np.arange(len(edges)), taken), []
    for rows in (left[preference.reserve[edges[left]] == kind] for kind in (False, True)):
        if len(rows) > 1.5 * columns:
            flat = front.values[rows, 1:].reshape(len(rows), -1)
            _, order = qr(flat.T * preference.weight[edges[rows]], mode="r", pivoting=True)
            kept.append(rows[order[:columns]])
        else:
            kept.append(rows)
    left = np.concatenate(kept)
    return _Rows(edges[left], front.joints[1:], front.values[left, 1:])
