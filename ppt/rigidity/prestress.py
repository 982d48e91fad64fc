"""Prestress stability: some self-stress w gives every non-trivial motion q a positive energy,

    E(q) = Σ w(uv) |q(u) − q(v)|².

Such a framework is rigid though it has infinitesimal motions, as a taut string is (Connelly and
Whiteley). Each stress makes a quadratic form on the motions. With one motion or one stress those
forms are multiples of one, and the question is whether that one is definite.

Floats decide it where the answer is clear. Otherwise a framework with an exact rank gets an exact
answer or none, and any other takes an energy within rounding for zero.
"""

from typing import Any

import numpy as np

from ppt.core.arrays import Floats, Positions
from ppt.geometry.coordinates import as_fractions, as_integers
from ppt.rigidity.matrix import entries, free_columns
from ppt.rigidity.placement import Placement

ROUNDING = 1e-9  # An energy this small, of the most that a stress could give, is none.
DOUBT = 1e-5  # If the bases may be wrong by more than this, a small energy proves nothing.
WORK = 1e10
EXACT_JOINTS, EXACT_BITS = 120, 4000  # The most for fractions: joints, and those times digits.


def prestress_stable(placed: Placement) -> bool | None:
    """None if the forms are not multiples of one, or the bases are too large or too uncertain."""
    if not placed.motion_count:
        return True
    if placed.rank == placed.generic.rank:
        return False  # Where the rank is greatest, each infinitesimal motion starts a real one.
    work = placed.stress_count * placed.motion_count**2 * len(placed.edges)
    if work > WORK or placed.motions is None or placed.forces is None:
        return None
    error, margin = _error(placed), 0.0
    if (turning := _turning(placed, placed.motions)) is not None:
        forms = np.array([(turning.T * force.repeat(2)) @ turning for force in placed.forces])
        _, sizes, directions = np.linalg.svd(forms.reshape(len(forms), -1), full_matrices=False)
        if np.count_nonzero(sizes > error) > 1:
            return None
        energies = np.linalg.eigvalsh(sizes[0] * directions[0].reshape(forms.shape[1:]))
        margin = max(energies[0], -energies[-1])  # The stress may have either sign.
    if margin > error:
        return True
    if placed.tolerance is None and (margin >= -error or placed.stress_count > 1):
        return _exactly(placed)  # A form that looks like zero may not be.
    return False if margin < -error or error <= DOUBT else None


def _turning(placed: Placement, motions: Floats) -> Floats | None:
    """(q(u) − q(v)) / √length for each bar, (2m, k), in a basis that makes these orthonormal.

    A force of at most 1 in each bar then gives energies between −1 and 1. None if some motion
    turns no bar, as when one piece drifts away from another.
    """
    u, v = placed.edges.T
    relative = (motions[:, u] - motions[:, v]).reshape(len(motions), -1).T
    if np.linalg.matrix_rank(relative, ROUNDING) < len(motions):
        return None
    scaled = relative / np.sqrt(placed.lengths).repeat(2)[:, None]
    return np.asarray(np.linalg.qr(scaled).Q)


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


def _exactly(placed: Placement) -> bool | None:
    """The same in fractions. The trivial motions stay in, and each form is zero on them."""
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    n, (u, v) = len(placed.points), placed.edges.T
    points = as_fractions(as_integers(placed.positions))
    bits = max(c.numerator.bit_length() + c.denominator.bit_length() for c in points.flat)
    if n > EXACT_JOINTS or n * bits > EXACT_BITS:
        return None

    def matrix(rows: Positions) -> Any:
        return DomainMatrix.from_list(rows.tolist(), QQ).to_sparse()

    values, columns = entries(placed.edges, points[u] - points[v])
    whole, free = np.zeros((len(u), 2 * n), object), free_columns(n, placed.generic.pins)
    whole[np.arange(len(u)).repeat(4), columns] = values
    rigidity, unit = matrix(whole[:, free]), np.eye(2 * n, dtype=object)[:, free].reshape(n, 2, -1)
    relative = (
        matrix((unit[u] - unit[v]).reshape(2 * len(u), -1)) * rigidity.nullspace().transpose()
    )
    forms = [
        relative.transpose() * DomainMatrix.diag([w for w in stress for _ in "xy"], QQ) * relative
        for stress in rigidity.transpose().nullspace().to_list()
    ]
    if not (forms := [form for form in forms if not form.is_zero_matrix]):
        return False
    if DomainMatrix.from_list([form.to_list_flat() for form in forms], QQ).rank() > 1:
        return None
    # Its eigenvalues are real, so Descartes' rule counts the positive and the negative ones.
    signs = np.array([int(c > 0) - int(c < 0) for c in forms[0].charpoly()])
    steps = (signs[1:] * signs[:-1])[: placed.motion_count]
    return bool(abs(steps.sum()) == placed.motion_count)
