"""Henneberg steps in reverse: section 6 of Daescu and Kurdia.

Remove a vertex of degree 2, or else one of degree 3, and then join the first pair of its
neighbours that leaves the graph Laman. An oracle says only whether a pair does, so the sequence
does not depend on which oracle is asked.
"""

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import run
from ppt.laman.oracles import Oracle
from ppt.laman.remainder import fill, peel, whole

FILL_WORK, PEEL_WORK = 6, 12  # Microseconds of plain Python for each vertex.


def take_apart(n: int, edges: Indices, kind: type[Oracle]) -> Indices:
    """The steps of a Laman graph, as rows (v, a, b, c) in building order."""
    steps = np.full((max(n - 2, 0), 4), NONE, INDEX)
    rest, left, oracle = whole(n, edges), len(steps), None
    run(fill, FILL_WORK * n)(rest, edges)
    peel_on = run(peel, PEEL_WORK * n)
    with progress.task("henneberg", left) as advance:
        while True:
            row, joined = peel_on(rest, steps, left)
            if row == NONE:
                return steps
            oracle = oracle or kind(edges, rest)  # Many graphs never need one.
            oracle.remove(steps[row:left])
            steps[row, 1:] = _join_first_pair(oracle, joined, *steps[row, 1:].tolist())
            advance(left - row)
            left = row


def _join_first_pair(oracle: Oracle, joined: int, x: int, y: int, z: int) -> tuple[int, int, int]:
    """Join two of the three, and return them with that pair first."""
    turns = (x, y, z), (y, z, x), (z, x, y)
    *doubtful, last = (turn for k, turn in enumerate(turns) if not joined >> k & 1)
    for a, b, c in doubtful:
        if oracle.join(a, b, sure=False):
            return a, b, c
    oracle.join(last[0], last[1], sure=True)  # By Laman's lemma some pair will do.
    return last
