"""Henneberg steps in reverse: section 6 of Daescu and Kurdia.

Remove a vertex of degree 2, or else one of degree 3, and then join the first pair of its
neighbours that leaves the graph Laman. An oracle says only whether a pair does, so the sequence
does not depend on which oracle is asked.
"""

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.errors import InternalError
from ppt.core.jit import run
from ppt.laman.oracles import Oracle
from ppt.laman.remainder import fill, peel, whole

FILL_WORK, PEEL_WORK = 6, 12  # Microseconds of plain Python for each vertex.

# While so many steps are left, a pair goes first if it leaves the third neighbour with degree 2.
# That peels a tube ring by ring, where otherwise the steps bore into it and each question is about
# half the graph. Below, questions are cheap, and more steps of type II give a clearer drawing.
LARGE = 2_000

Turn = tuple[int, int, int]  # Three neighbours, of which the first two may be joined.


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
            x, y, z = steps[row, 1:].tolist()
            turns = [t for k, t in enumerate(((x, y, z), (y, z, x), (z, x, y))) if ~joined >> k & 1]
            if row >= LARGE:
                turns.sort(key=lambda turn: rest.degree[turn[2]] > 3)
            steps[row, 1:] = _join_first_pair(oracle, turns)
            advance(left - row)
            left = row


def _join_first_pair(oracle: Oracle, turns: list[Turn]) -> Turn:
    for a, b, c in turns:
        # By Laman's lemma some pair will do, so the last one is sure to.
        if oracle.join(a, b, sure=(a, b, c) == turns[-1]):
            return a, b, c
    raise InternalError("no pair of neighbours leaves the graph Laman")
