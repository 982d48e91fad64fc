"""Integer coordinates, on as small a square grid as a search can find.

Rounding alone needs a grid of about 1 / clearance. Below that, a local search mends the few triples
that rounding folds over. The result bounds the least grid from above; it need not be the least.
"""

import math

import numpy as np

from ppt.core import progress
from ppt.core.arrays import Floats, Integers, Positions
from ppt.core.jit import kernel, run
from ppt.embed.triples import Triples
from ppt.geometry.coordinates import as_fractions

LARGEST_MENDED = 2**30  # So that areas fit 64 bits.
REACH = 2  # How far a vertex may move at a time.
MOVES_PER_VERTEX, MOST_MOVES = 200, 200_000  # In one search, at an effort of 1.


def grid_positions(triples: Triples, positions: Positions, effort: float) -> Positions:
    """Python integers from 0 up, that make the same pseudo-triangulation as the positions."""
    unit = as_fractions(positions)
    unit = (unit - unit.min(axis=0)) / np.ptp(unit, axis=0)
    nearly = unit.astype(np.float64)

    def attempt(size: int) -> Positions | None:
        if size > LARGEST_MENDED:
            points = (2 * size * unit + 1) // 2
        else:
            points = np.rint(nearly * size).astype(np.int64)
            moves = int(effort * min(MOVES_PER_VERTEX * triples.n, MOST_MOVES))
            if not _mended(triples, points, size, moves):
                return None
        return points if triples.hold(points) else None

    with progress.task("grid") as advance:
        low, high = 0, 2
        while (best := attempt(high)) is None:
            low, high = high, high * high
        while high - low > max(1, high // 200):
            size = max(low + 1, math.isqrt(max(low, 1) * high))
            if (points := attempt(size)) is None:
                low = size
            else:
                best, high = points, size
            advance(1)
    integers: Positions = (best - best.min(axis=0)).astype(object)
    return integers


def _mended(triples: Triples, points: Integers, size: int, moves: int) -> bool:
    corners = np.ascontiguousarray(triples.corners.T)
    order = np.argsort(corners.ravel(), kind="stable")
    start = np.searchsorted(corners.ravel()[order], np.arange(triples.n + 1))
    return run(_mend, 2_000 * moves)(corners, start, order // 3, points, size, moves)


@kernel
def _mend(
    corners: Integers, start: Integers, around: Integers, points: Integers, size: int, moves: int
) -> bool:
    """Morris's breakout method: a folded triple that no move helps counts for more next time.

    `around[start[v]:start[v + 1]]` are the triples that have v as a corner.
    """
    blame = np.ones(len(corners))
    queue, is_queued = np.arange(len(corners)), np.ones(len(corners), np.bool_)
    front, waiting = 0, len(corners)
    while waiting:
        t = queue[front]
        front, waiting, is_queued[t] = (front + 1) % len(queue), waiting - 1, False
        if not _fold(points, corners[t]):
            continue
        if not moves:
            return False
        moves -= 1
        gain, mover, x, y = 0.0, corners[t, 0], points[corners[t, 0], 0], points[corners[t, 0], 1]
        for v in corners[t]:
            best = _best_move(corners, around[start[v] : start[v + 1]], blame, points, v, size)
            if best[0] > gain:
                (gain, x, y), mover = best, v
        points[mover, 0], points[mover, 1] = x, y
        blame[t] += gain == 0
        for other in around[start[mover] : start[mover + 1]]:
            if not is_queued[other] and _fold(points, corners[other]):
                queue[(front + waiting) % len(queue)], is_queued[other] = other, True
                waiting += 1
    return True


@kernel
def _best_move(
    corners: Integers, own: Integers, blame: Floats, points: Integers, v: int, size: int
) -> tuple[float, int, int]:
    """The most that moving v can gain, and where to."""
    home_x, home_y = points[v, 0], points[v, 1]
    now = _cost(corners, own, blame, points, math.inf)
    least, best_x, best_y = now, home_x, home_y
    for x in range(max(home_x - REACH, 0), min(home_x + REACH, size) + 1):
        for y in range(max(home_y - REACH, 0), min(home_y + REACH, size) + 1):
            points[v, 0], points[v, 1] = x, y
            cost = _cost(corners, own, blame, points, least)
            if cost < least:
                least, best_x, best_y = cost, x, y
    points[v, 0], points[v, 1] = home_x, home_y
    return now - least, best_x, best_y


@kernel
def _cost(corners: Integers, own: Integers, blame: Floats, points: Integers, cap: float) -> float:
    cost = 0.0
    for t in own:
        cost += blame[t] * _fold(points, corners[t])
        if cost >= cap:
            break
    return cost


@kernel
def _fold(points: Integers, triple: Integers) -> float:
    """0 for a triple that turns counter-clockwise; else 1, and more the further it is from that."""
    a, b, c = triple[0], triple[1], triple[2]
    bx, by = points[b, 0] - points[a, 0], points[b, 1] - points[a, 1]
    cx, cy = points[c, 0] - points[a, 0], points[c, 1] - points[a, 1]
    area = bx * cy - by * cx
    return 0.0 if area > 0 else float(1 - area / max(abs(bx), abs(by), abs(cx), abs(cy), 1))
