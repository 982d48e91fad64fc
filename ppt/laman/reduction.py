"""Henneberg steps in reverse: section 6 of Daescu and Kurdia.

Remove a vertex of degree 2, or else one of degree 3, and then join the first pair of its
neighbours that leaves the graph Laman. An oracle says only whether a pair does, so the sequence
does not depend on which oracle is asked.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.errors import InternalError
from ppt.core.jit import run
from ppt.laman.decomposition import decomposes
from ppt.laman.oracles import Oracle
from ppt.laman.remainder import Remainder, compact, fill, peel, whole

FILL_WORK, PEEL_WORK = 8, 12  # Microseconds of plain Python for each vertex.

# While so many steps are left, a pair goes first if it leaves the third neighbour with degree 2.
# That peels a tube ring by ring, where otherwise the steps bore into it and each question is about
# half the graph. Below, questions are cheap, and more steps of type II give a clearer drawing.
LARGE = 2_000

Turn = tuple[int, int, int]  # Three neighbours, of which the first two may be joined.


class _Choice(NamedTuple):
    """A step of type II whose vertex is known, and the turns to try. The row is NONE at the end."""

    row: int
    turns: list[Turn]


_Peel = Callable[[Remainder, Indices, int], tuple[int, int]]


def take_apart(n: int, edges: Indices, kind: type[Oracle]) -> Indices:
    """The steps of a Laman graph, as rows (v, a, b, c) in building order."""
    steps = np.full((max(n - 2, 0), 4), NONE, INDEX)
    rest, left, oracle = whole(n, edges), len(steps), None
    run(fill, FILL_WORK * n)(rest, edges)
    peel_on = run(peel, PEEL_WORK * n)
    streak, patience = 0, kind.patience
    with progress.task("henneberg", left) as advance:
        row, turns = _next_choice(peel_on, rest, steps, left)
        while row != NONE:
            advance(left - row)
            if streak >= patience and row > LARGE:
                left, oracle, streak = row, None, 0
                rest, (row, turns) = _leap(peel_on, rest, steps, _Choice(row, turns), patience)
                patience *= 2  # So there are O(log n) leaps, even if they all fall short.
                continue
            if oracle is None:  # Many graphs never need one.
                oracle, left = kind(rest), row + 1
            oracle.remove(steps[row:left])
            steps[row, 1:] = turn = _join_first_pair(oracle, turns)
            left, streak = row, streak + 1 if turn == turns[0] else 0
            row, turns = _next_choice(peel_on, rest, steps, left)
    return steps


def _next_choice(peel_on: _Peel, rest: Remainder, steps: Indices, left: int) -> _Choice:
    row, joined = peel_on(rest, steps, left)
    if row == NONE:
        return _Choice(NONE, [])
    x, y, z = steps[row, 1:].tolist()
    turns = [turn for k, turn in enumerate(((x, y, z), (y, z, x), (z, x, y))) if ~joined >> k & 1]
    if row >= LARGE:
        turns.sort(key=lambda turn: rest.degree[turn[2]] > 3)
    return _Choice(row, turns)


def _join_first_pair(oracle: Oracle, turns: list[Turn]) -> Turn:
    for a, b, c in turns:
        # By Laman's lemma some pair will do, so the last one is sure to.
        if oracle.join(a, b, sure=(a, b, c) == turns[-1]):
            return a, b, c
    raise InternalError("no pair of neighbours leaves the graph Laman")


def _leap(
    peel_on: _Peel, rest: Remainder, steps: Indices, choice: _Choice, least: float
) -> tuple[Remainder, _Choice]:
    """Go on without the oracle while the first pair is right, to within about `least` steps."""
    stake = choice.row // 2
    while choice.row > LARGE and stake > least:
        if guessed := _guess(peel_on, rest, steps, choice, choice.row - stake):
            rest, choice = guessed
            stake = min(stake, choice.row // 2)
        else:
            stake //= 2
    return rest, choice


def _guess(
    peel_on: _Peel, rest: Remainder, steps: Indices, choice: _Choice, goal: int
) -> tuple[Remainder, _Choice] | None:
    """Join the first pair at each step down to the row `goal`, if that is right each time.

    Henneberg steps keep a graph Laman. So if the last graph is, then all before it were.
    """
    rest, (row, turns) = Remainder(*map(np.copy, rest)), choice
    while row > goal and turns and len(set(turns[0])) == 3:
        steps[row, 1:] = turns[0]
        row, turns = _next_choice(peel_on, rest, steps, row)
    if row == NONE or (row <= goal and decomposes(row + 3, compact(rest)[1])):
        return rest, _Choice(row, turns)
    steps[row : choice.row] = NONE
    return None
