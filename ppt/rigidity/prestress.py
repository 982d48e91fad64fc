"""Prestress stability: some self-stress w gives every non-trivial motion q a positive energy,

    E(q) = Σ w(uv) |q(u) − q(v)|².

Such a framework is rigid though it has infinitesimal motions, as a taut string is (Connelly and
Whiteley). Each stress makes a quadratic form on the motions. With one motion or one stress those
forms are multiples of one, and the question is whether that one is definite.
"""

import numpy as np

from ppt.core.arrays import Floats
from ppt.rigidity.placement import Placement

ROUNDING = 1e-9  # An energy this small, of the most that a stress could give, is none.
DOUBT = 1e-5  # If the bases may be wrong by more than this, a small energy proves nothing.
WORK = 1e10


def prestress_stable(placed: Placement) -> bool | None:
    """None if the forms are not multiples of one, or the bases are too large or too uncertain."""
    if not placed.motion_count:
        return True
    if placed.rank == placed.generic.rank and placed.points.any():
        return False  # Where the rank is greatest, each infinitesimal motion starts a real one.
    if not placed.stress_count:
        return False
    work = placed.stress_count * placed.motion_count**2 * len(placed.edges)
    if work > WORK or placed.motions is None or placed.forces is None:
        return None
    turning = _turning(placed, placed.motions)
    if turning is None:
        return False
    forms = np.array([np.tensordot(f[:, None, None] * turning, turning, ((0, 1), (0, 1)))
                      for f in placed.forces])  # fmt: skip
    _, sizes, directions = np.linalg.svd(forms.reshape(len(forms), -1), full_matrices=False)
    error = _error(placed)
    if np.count_nonzero(sizes > error) > 1:
        return None
    energies = np.linalg.eigvalsh(sizes[0] * directions[0].reshape(forms.shape[1:]))
    margin = max(energies[0], -energies[-1])  # The stress may have either sign.
    return None if abs(margin) <= error and error > DOUBT else bool(margin > error)


def _turning(placed: Placement, motions: Floats) -> Floats | None:
    """(q(u) − q(v)) / √length for each bar, (m, 2, k), in a basis that makes these orthonormal.

    A force of at most 1 in each bar then gives energies between −1 and 1. None if some motion
    turns no bar, as when one piece drifts away from another.
    """
    u, v = placed.edges.T
    relative = (motions[:, u] - motions[:, v]).reshape(len(motions), -1).T
    if np.linalg.matrix_rank(relative, ROUNDING) < len(motions):
        return None
    scaled = relative / np.sqrt(placed.lengths).repeat(2)[:, None]
    return np.asarray(np.linalg.qr(scaled).Q.reshape(len(u), 2, -1))


def _error(placed: Placement) -> float:
    """How wrong an energy may be. A kernel is as sharp as the gap in singular values above it."""
    side = placed.spectrum.shorter
    zeros = placed.spectrum.size[side] - placed.rank
    lowest = placed.spectrum.lowest(side, zeros + 1)
    if lowest is None:
        return 1.0
    gap = float(lowest.values[zeros]) if placed.rank else 1.0
    blur = 10 * (float(lowest.values[zeros - 1]) + 2.0**-52)
    return max(blur / max(gap * float(np.sqrt(placed.lengths.min())), blur), ROUNDING)
