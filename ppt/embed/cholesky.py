"""Factor and solve a sparse positive definite matrix of 2 × 2 blocks.

Row `at` of `blocks` belongs to entry `at` of the pattern's `later`. It holds a block on or below
the diagonal, by rows: xx, xy, yx, yy. On the diagonal, xy is not read.
"""

import math

from ppt.core.arrays import Floats, Indices
from ppt.core.jit import kernel
from ppt.embed.fill import Pattern

SHIFT = 1e-14  # Each diagonal entry grows by this share, which is about the error of its pivot.
LEAST = 1e-300


@kernel
def factor(pattern: Pattern, blocks: Floats, row: Floats, end: Indices) -> None:
    """Overwrite A with L, where A = L Lᵀ, a row of blocks at a time. `row` is zeros to work in.

    Invariant: column w holds L before `end[w]`, which is the entry of the row at hand, and A after.
    """
    start, later, earlier_start, earlier = pattern
    for v in range(len(end)):
        own = start[v]
        xx, yx, yy = blocks[own, 0], blocks[own, 2], blocks[own, 3]
        for k in range(earlier_start[v], earlier_start[v + 1]):
            w = earlier[k]
            top, at, r = start[w], end[w], 4 * w
            # Divide the block by the transpose of w's diagonal one.
            p, q, s = blocks[top, 0], blocks[top, 2], blocks[top, 3]
            a, c = (blocks[at, 0] - row[r]) / p, (blocks[at, 2] - row[r + 2]) / p
            b, d = (
                (blocks[at, 1] - row[r + 1] - a * q) / s,
                (blocks[at, 3] - row[r + 3] - c * q) / s,
            )
            blocks[at, 0], blocks[at, 1], blocks[at, 2], blocks[at, 3] = a, b, c, d
            row[r] = row[r + 1] = row[r + 2] = row[r + 3] = 0.0
            # Gather what it takes from the blocks to its right.
            for other in range(top + 1, at):
                e, f, g, h = blocks[other, 0], blocks[other, 1], blocks[other, 2], blocks[other, 3]
                r = 4 * later[other]
                row[r] += a * e + b * f
                row[r + 1] += a * g + b * h
                row[r + 2] += c * e + d * f
                row[r + 3] += c * g + d * h
            xx, yx, yy = xx - (a * a + b * b), yx - (c * a + d * b), yy - (c * c + d * d)
            end[w] = at + 1
        p = _root(xx, blocks[own, 0])
        q = yx / p
        blocks[own, 0], blocks[own, 2], blocks[own, 3] = p, q, _root(yy - q * q, blocks[own, 3])
        end[v] = own + 1


@kernel
def _root(pivot: float, entry: float) -> float:
    """A pivot that rounding has wiped out gives way to its entry, which holds the unknown still."""
    pivot += SHIFT * entry
    return math.sqrt(pivot if pivot > LEAST else entry if entry > LEAST else 1.0)


@kernel
def substitute(pattern: Pattern, blocks: Floats, values: Floats) -> None:
    """Overwrite b with x, where L Lᵀ x = b."""
    start, later, _, _ = pattern
    for v in range(len(values)):
        own = start[v]
        x = values[v, 0] / blocks[own, 0]
        y = (values[v, 1] - blocks[own, 2] * x) / blocks[own, 3]
        values[v, 0], values[v, 1] = x, y
        for at in range(own + 1, start[v + 1]):
            values[later[at], 0] -= blocks[at, 0] * x + blocks[at, 1] * y
            values[later[at], 1] -= blocks[at, 2] * x + blocks[at, 3] * y
    for v in range(len(values) - 1, -1, -1):
        own, x, y = start[v], values[v, 0], values[v, 1]
        for at in range(own + 1, start[v + 1]):
            p, q = values[later[at], 0], values[later[at], 1]
            x -= blocks[at, 0] * p + blocks[at, 2] * q
            y -= blocks[at, 1] * p + blocks[at, 3] * q
        y /= blocks[own, 3]
        values[v, 0], values[v, 1] = (x - blocks[own, 2] * y) / blocks[own, 0], y
