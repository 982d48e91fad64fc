"""Flips: removing an inner edge leaves a pseudo-quadrilateral with exactly one other diagonal."""

import numpy as np

from ppt.core import progress
from ppt.core.arrays import INDEX, NONE, Flags, Indices, Positions
from ppt.core.jit import expect, inline, kernel
from ppt.geometry.predicates import orientation, run_on, turn
from ppt.plane.darts import Darts, along, put_in, take_out

FLIP_WORK = 40  # Microseconds of plain Python.
STRIDE = 1 << 16  # Steps of a walk between reports of progress.


def hull_edges(xy: Positions, darts: Darts) -> Flags:
    """Which edges are on the hull. A flip keeps its edge's number, so this never changes."""
    on_hull = np.zeros(len(darts.tail) // 2, np.bool_)
    if len(on_hull):
        leaving = np.flatnonzero(darts.tail == np.argmin(xy[:, 0])).astype(INDEX)
        run_on(xy, _mark_hull, len(xy))(xy, darts, leaving, on_hull)
    return on_hull


def fixed_edges(xy: Positions, darts: Darts, kept: int) -> Flags:
    """Which edges are never flipped: those on the hull, and the first `kept`."""
    fixed = hull_edges(xy, darts)
    fixed[:kept] = True
    return fixed


@kernel
def _mark_hull(xy: Positions, darts: Darts, leaving: Indices, on_hull: Flags) -> None:
    """Some darts are `leaving` a vertex of the hull, whose big angle is in the outer face."""
    tail, after, _ = darts
    for first in leaving:
        if orientation(xy, tail[after[first] ^ 1], tail[first], tail[first ^ 1]) <= 0:
            dart = int(first)
            while not on_hull[dart // 2]:
                on_hull[dart // 2] = True
                dart = along(darts, dart)


def flip_edges(xy: Positions, darts: Darts, fixed: Flags, chosen: Indices) -> int | None:
    """Flip these edges in turn, passing over the fixed ones, and count the flips.

    None if one meets three points in line.
    """
    flips = run_on(xy, _flip_edges, FLIP_WORK * len(chosen))(xy, darts, fixed, chosen)
    return None if flips == NONE else flips


def walk(
    xy: Positions, darts: Darts, steps: int, rng: np.random.Generator, kept: int = 0
) -> int | None:
    """A lazy random walk: each step draws one of all the edges, and rests if it is fixed.

    The flip graph is connected and regular, and the rests make the walk aperiodic, so it tends to
    the uniform distribution. The result is as for `flip_edges`.
    """
    fixed = fixed_edges(xy, darts, kept)
    if fixed.all():
        return 0
    if xy.dtype != object:
        expect(FLIP_WORK * steps)
    total = 0
    with progress.task("flip", steps) as advance:
        for done in range(0, steps, STRIDE):
            chosen = rng.integers(len(fixed), size=min(STRIDE, steps - done), dtype=INDEX)
            if (flips := flip_edges(xy, darts, fixed, chosen)) is None:
                return None
            total += flips
            advance(len(chosen))
    return total


@kernel
def _flip_edges(xy: Positions, darts: Darts, fixed: Flags, chosen: Indices) -> int:
    tail, _, before = darts
    flips = 0
    for k in range(len(chosen)):
        edge = int(chosen[k])
        if not fixed[edge]:
            one, other = find_diagonal(xy, tail, before, edge)
            if one == NONE:
                return NONE
            move_edge(darts, edge, one, other)
            flips += 1
    return flips


@inline
def find_diagonal(xy: Positions, tail: Indices, before: Indices, edge: int) -> tuple[int, int]:
    """Two darts whose tails the other diagonal joins, or NONE if three points are in line.

    That diagonal is the common tangent of the two faces beside the edge. A pseudo-triangle has one
    tangent of each slope: along its boundary, the tangent turns clockwise through π, and only the
    sense in which the darts run along it changes, at each corner. So turn parallel tangents of the
    two faces together, starting from the edge. They touch at p and q, and swap sides exactly once.

           p ----------->       p . . . . . . q  ->       q ----------->
        q ----------->                                       p ----------->
             before             the common tangent            after
    """
    one, sense = _advance(xy, tail, before, 2 * edge, 1)
    other, other_sense = _advance(xy, tail, before, 2 * edge + 1, -1)
    while True:
        p, ahead, q, other_ahead = tail[one], tail[one ^ 1], tail[other], tail[other ^ 1]
        # Along a second edge that the faces share, the tangents meet but do not swap.
        shared = one == other ^ 1
        first = shared or sense * other_sense * turn(xy, p, ahead, q, other_ahead) < 0
        if not shared:
            if first:
                side = sense * orientation(xy, p, ahead, q)
            else:
                side = -other_sense * orientation(xy, q, other_ahead, p)
            if side >= 0:
                return (one, other) if side else (NONE, NONE)
        if first:
            one, sense = _advance(xy, tail, before, one, sense)
        if shared or not first:
            other, other_sense = _advance(xy, tail, before, other, other_sense)


@inline
def _advance(
    xy: Positions, tail: Indices, before: Indices, dart: int, sense: int
) -> tuple[int, int]:
    """The next dart of the face, and whether it runs with the tangent (1) or against it (−1)."""
    onward = int(before[dart ^ 1])
    return onward, -sense * orientation(xy, tail[dart], tail[onward], tail[onward ^ 1])


@kernel
def move_edge(darts: Darts, edge: int, one: int, other: int) -> None:
    """Take an edge out, and put it into the angles from which two darts of its faces leave."""
    one = along(darts, one ^ 1) if one // 2 == edge else one
    other = along(darts, other ^ 1) if other // 2 == edge else other
    take_out(darts, 2 * edge)
    take_out(darts, 2 * edge + 1)
    put_in(darts, 2 * edge, one)
    put_in(darts, 2 * edge + 1, other)
