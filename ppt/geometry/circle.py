"""The least circle around some points, which gives a drawing its diameter."""

import math

import numpy as np

from ppt.core.arrays import Floats, Integers
from ppt.core.jit import kernel, run


def enclosing_radius(xy: Floats) -> float:
    """Of points whose coordinates are about 1 or less.

    >>> enclosing_radius(np.array([[0, 0], [1, 0], [0.5, 0.25]]))
    0.5
    """
    return math.sqrt(run(_grow, 4 * len(xy) + 100)(np.ascontiguousarray(xy)))


@kernel
def _grow(xy: Floats) -> float:
    """The square of the radius. Elzinga and Hearn grow the circle to take in the farthest point.

    It rests on the three points in `held`, which need not differ.
    """
    held = np.zeros(3, np.int64)
    last, square, x, y = -1.0, 0.0, xy[0, 0], xy[0, 1]
    while square > last:
        far, farthest = 0, 0.0
        for v in range(len(xy)):
            apart = _square(xy, v, x, y)
            if apart > farthest:
                far, farthest = v, apart
        last = square
        if farthest > square * (1 + 2e-14):
            square, x, y = _take_in(xy, held, far)
    return last


@kernel
def _take_in(xy: Floats, held: Integers, far: int) -> tuple[float, float, float]:
    """The least circle around the held points and a far one, on which it then rests."""
    best, one, other = (math.inf, 0.0, 0.0), 0, 0
    for i in range(3):
        for j in range(i, 3):
            x, y = _centre(xy, far, held[i], held[j])
            reach = _square(xy, far, x, y)
            for v in held:
                reach = max(reach, _square(xy, v, x, y))
            if reach < best[0]:
                best, one, other = (reach, x, y), held[i], held[j]
    held[0], held[1], held[2] = far, one, other
    return best


@kernel
def _square(xy: Floats, v: int, x: float, y: float) -> float:
    dx, dy = float(xy[v, 0] - x), float(xy[v, 1] - y)
    return dx * dx + dy * dy


@kernel
def _centre(xy: Floats, a: int, b: int, c: int) -> tuple[float, float]:
    """Of the circle through three points; or, if they are in line, of the least through two."""
    x, y = float(xy[a, 0]), float(xy[a, 1])
    ux, uy, vx, vy = (
        float(xy[b, 0]) - x,
        float(xy[b, 1]) - y,
        float(xy[c, 0]) - x,
        float(xy[c, 1]) - y,
    )
    area, uu, vv = ux * vy - uy * vx, ux * ux + uy * uy, vx * vx + vy * vy
    if abs(area) < 1e-100:
        return x + ux / 2, y + uy / 2
    return x + (uu * vy - vv * uy) / (2 * area), y + (vv * ux - uu * vx) / (2 * area)
