"""Which bars to remove and which to add, so that a framework is rigid where it stands.

The pebble game's advice holds at almost all positions, but a truss is seldom at one of those: its
joints lie in rows, and a brace along a row holds nothing. Here a bar goes only if a self-stress
loads it, and one is added only if a motion stretches it. The outcome is then tested.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, Flags, Floats, Indices
from ppt.core.errors import LimitError
from ppt.core.ordering import is_affordable
from ppt.laman.components import generic_rigidity
from ppt.laman.ground import full_rank
from ppt.rigidity.candidates import candidates, in_line, is_clear
from ppt.rigidity.exact import first_independent
from ppt.rigidity.fronts import Preference, well_independent
from ppt.rigidity.matrix import bars
from ppt.rigidity.placement import Placement, as_placed

WEAK = 0.02  # A bar that does less than this share of what the best one would is passed over.
SHORT = 1e-9  # Of the longest bar. Shorter ones are weighed alike.
ELIMINATION = 2e9  # Operations. The new pairs may fill in a matrix that the bars do not.
TRIES = 24  # Braces looked at, for each one that is chosen, to find one that crosses nothing.


class Advice(NamedTuple):
    """As few changes as leave a framework minimally rigid.

    Attributes:
        remove: edge numbers, sorted.
        add: pairs of vertices, sorted.
        works: whether the outcome is infinitesimally rigid as placed. None if that is not known.
        obstacle: why no advice could work, if none could.
    """

    remove: Indices
    add: Indices
    works: bool | None = None
    obstacle: str | None = None


def advise(placed: Placement) -> Advice:
    """Advice that works as placed, or failing that the generic advice."""
    generic = placed.generic
    full, most = full_rank(len(placed.points), generic.pins), generic.rank + len(generic.add)
    obstacle = _obstacle(placed) if placed.rank < full else None
    if placed.rank == most == len(placed.edges):
        return Advice(generic.remove, generic.add, most == full, obstacle)
    # About one pin it will turn, but it can still be made to turn as a whole.
    for remove, add in _proposals(placed, most) if obstacle is None or most < full else ():
        if rank_after(placed, remove, add) == most:
            return Advice(remove, add, most == full, obstacle)
    rank = 0 if obstacle else rank_after(placed, generic.remove, generic.add)
    return Advice(generic.remove, generic.add, None if rank is None else rank == full, obstacle)


def rank_after(placed: Placement, remove: Indices, add: Indices) -> int | None:
    """The rank once the advice is followed, found in the same way. None if it costs too much."""
    edges = np.concatenate((np.delete(placed.edges, remove, axis=0), add))
    generic = generic_rigidity(len(placed.points), edges, placed.generic.pins)
    try:
        exact = placed.tolerance is None
        return as_placed(edges, placed.positions, generic, exact, placed.tolerance).rank
    except LimitError:
        return None


def _obstacle(placed: Placement) -> str | None:
    """But for these, bars between all pairs of joints would make it rigid."""
    pins = placed.positions[placed.generic.pins]
    if len(pins) and (pins == pins[0]).all():
        return "it can turn about the one place where it is pinned"
    if not placed.points.any():
        return "all the joints lie in one place"
    if len(placed.points) > 2 and in_line(placed.positions, placed.tolerance):
        return "all the joints lie in one line"
    return None


def _proposals(placed: Placement, most: int) -> Iterator[tuple[Indices, Indices]]:
    """The bases tell which bars matter most. Elimination needs no bases, which may be too large."""
    edges, missing = placed.edges, most - placed.rank
    pairs = candidates(edges, placed.positions) if missing else edges[:0]
    remove = _by_stresses(placed)
    add = _by_motions(placed, pairs, missing) if missing and remove is not None else pairs
    if remove is not None and add is not None:
        yield remove, add
    if not is_affordable(len(placed.points), np.concatenate((edges, pairs)), ELIMINATION):
        return
    remove, add = _by_elimination(placed, pairs)
    if len(edges) - len(remove) == placed.rank and len(add) == missing:
        yield remove, add


def _by_stresses(placed: Placement) -> Indices | None:
    """Length counts for far more than force, so that a diagonal goes rather than a side."""
    if placed.forces is None:
        return None
    return _pivots(placed.forces.T, np.maximum(placed.lengths, SHORT) ** 8, placed.stress_count)


def _by_motions(placed: Placement, pairs: Indices, count: int) -> Indices | None:
    """Short bars that the motions stretch most come first."""
    if placed.motions is None:
        return None
    directions, lengths = bars(pairs, placed.positions)
    velocities = placed.motions.transpose(1, 2, 0)
    stretch = np.einsum("ea,eak->ek", directions, velocities[pairs[:, 0]] - velocities[pairs[:, 1]])
    clear = partial(_is_clear, placed.points, placed.edges, pairs)
    chosen = _pivots(stretch, _shortness(lengths), count, clear)
    return None if chosen is None else _in_order(pairs[chosen])


def _is_clear(points: Floats, edges: Indices, pairs: Indices, k: int, chosen: list[int]) -> bool:
    return is_clear(points, pairs[k], edges) and is_clear(points, pairs[k], pairs[chosen])


def _pivots(
    rows: Floats,
    weight: Floats,
    count: int,
    suits: Callable[[int, list[int]], bool] = lambda row, chosen: True,
) -> Indices | None:
    """The numbers of `count` independent rows, or None if there are not so many.

    Each adds most to the span of those before it, by weight, among the best few that it `suits`.
    """
    chosen: list[int] = []
    span = np.zeros((count, rows.shape[1]))
    squares = np.square(rows).sum(axis=1)  # Of each row's distance from the span.
    noise = 1e-13 * squares.max(initial=0)
    unsuited: Flags = np.zeros(len(rows), np.bool_)
    for step in range(count):
        if (largest := squares.max(initial=0)) <= noise:
            return None
        score = np.where(squares > max(WEAK**2 * largest, noise), squares * weight**2, 0)
        score = np.round(score / score.max(), 9)  # So that rounding breaks no ties.
        for _ in range(TRIES):
            best = int(np.argmax(score * ~unsuited))
            if score[best] and not unsuited[best] and suits(best, chosen):
                break
            unsuited[best] |= bool(score[best])
        else:
            best = int(np.argmax(score))
        fresh = rows[best] - (span @ rows[best]) @ span
        fresh -= (span @ fresh) @ span
        span[step] = fresh / np.linalg.norm(fresh)
        squares -= np.square(rows @ span[step])
        chosen.append(best)
    return np.array(sorted(chosen), INDEX)


def _by_elimination(placed: Placement, pairs: Indices) -> tuple[Indices, Indices]:
    """A basis of the bars, and then of the pairs too. Short ones are preferred."""
    m, order = len(placed.edges), np.argsort(placed.lengths, kind="stable").astype(INDEX)
    rows = np.concatenate((placed.edges[order], pairs))
    if placed.tolerance is None:
        kept = first_independent(rows, placed.positions, placed.generic.pins)
    else:
        directions, lengths = bars(rows, placed.positions)
        preference = Preference(np.arange(len(rows)) >= m, _shortness(lengths))
        kept = well_independent(rows, directions, _free(placed), preference, 10 * placed.tolerance)
    return np.sort(np.delete(order, kept[kept < m])), _in_order(rows[kept[kept >= m]])


def _free(placed: Placement) -> Flags:
    """The columns to use. Stopping the trivial motions leaves no column of mere rounding."""
    points, pins = placed.points, placed.generic.pins
    free = np.ones(points.shape, np.bool_)
    free[pins] = False
    if len(pins) < 2:
        hinge = pins[0] if len(pins) else 0
        offsets = np.abs(points - points[hinge])
        far, along = divmod(int(offsets.argmax()), 2)
        free[hinge] = free[far, 1 - along] = False
    return free


def _shortness(lengths: Floats) -> Floats:
    return np.asarray(np.maximum(lengths, SHORT) ** -2)


def _in_order(pairs: Indices) -> Indices:
    return np.unique(np.sort(pairs, axis=1), axis=0)
