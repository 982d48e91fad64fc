"""The equations of a linkage of rigid bodies.

Points are complex numbers. The unknowns are how far each joint has shifted and each body has
turned, so a body keeps its shape however thin it is, and a tiny motion keeps all its digits.
Each joint j of a body whose first joint is a gives one equation:

    shift[j] − shift[a] = (exp(i turn) − 1) (z[j] − z[a])

A *state* holds the joints' shifts in x, then those in y, then the bodies' turns.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import INDEX, Floats, Indices, Points
from ppt.core.rings import Rings, owners

if TYPE_CHECKING:
    from scipy.sparse import csc_array

Places = NDArray[np.intp]
Inverse = Callable[[Floats], Floats]

DAMPING = 1e-10  # Least squares take a smaller singular value for zero.


class Stuck(ArithmeticError):
    """Floats are too coarse to follow this linkage."""


class Gauge(NamedTuple):
    """A parameter of the motion: the sum of some entries of the state, with these weights."""

    columns: Places
    weights: Floats

    def of(self, state: Floats) -> float:
        return float((state[self.columns] * self.weights).sum())


class Linkage:
    """The rigid `bodies` at the points `z`. Each has a hinge, or one of the `marked` vertices.

    The body `still` does not move. If it is None, only the first marked vertex is held.
    `slop` is the misfit to put up with where Newton's method gets no further.
    """

    def __init__(
        self, z: Points, bodies: Rings, marked: Indices, still: int | None, slop: float = 0.0
    ) -> None:
        self.z, self.slop = z, slop
        member, owner = bodies.members, owners(bodies)
        self.body_of = np.empty(len(z), np.intp)
        self.body_of[member] = owner
        shared = np.bincount(member) > 1
        self.hinges = np.flatnonzero(shared)
        shared[marked] = True
        self.place, self.joints = np.cumsum(shared) - 1, int(shared.sum())
        self.turns = 2 * self.joints  # Where the turns begin in a state.
        self.size = self.turns + bodies.size

        joint, body = member[shared[member]], owner[shared[member]]
        first = np.concatenate(([True], body[1:] != body[:-1]))
        self.anchor, joint, body = joint[first], joint[~first], body[~first]
        self.arm = z[joint] - z[self.anchor[body]]
        # The entries of the state in each equation.
        self.far, self.near = self.place[joint], self.place[self.anchor[body]]
        self.turn = self.turns + body

        pin = self.place[marked[0] if still is None else self.anchor[still]]
        self.free = np.ones(self.size, np.bool_)
        self.free[[pin, pin + self.joints]] = False
        self.free[self.turns :] = np.diff(bodies.start) > 1
        if still is not None:
            self.free[self.turns + still] = False

    def shifts(self, state: Floats) -> Points:
        return state[: self.joints] + 1j * state[self.joints : self.turns]

    def points(self, state: Floats) -> Points:
        anchor, turn = self.anchor[self.body_of], state[self.turns + self.body_of]
        swing = np.expm1(1j * turn) * (self.z - self.z[anchor])
        return np.asarray(self.z + (self.shifts(state)[self.place[anchor]] + swing))

    def misfit(self, state: Floats) -> Points:
        shift = self.shifts(state)
        swing = np.expm1(1j * state[self.turn]) * self.arm
        return np.asarray(shift[self.far] - shift[self.near] - swing)

    def bending(self, state: Floats, one: Floats, other: Floats) -> Points:
        """The second derivative of the misfit, in two directions."""
        arm = np.exp(1j * state[self.turn]) * self.arm
        return np.asarray(arm * one[self.turn] * other[self.turn])

    def jacobian(self, state: Floats, gauge: Gauge) -> "csc_array[np.float64]":
        """Rows for the misfits in x, in y, and for the gauge. Columns for the free unknowns."""
        from scipy.sparse import csc_array

        count = len(self.arm)
        row, ones = np.arange(count), np.ones(count)
        sway = -1j * np.exp(1j * state[self.turn]) * self.arm
        entries = (
            (ones, row, self.far),
            (-ones, row, self.near),
            (sway.real, row, self.turn),
            (ones, row + count, self.far + self.joints),
            (-ones, row + count, self.near + self.joints),
            (sway.imag, row + count, self.turn),
            (gauge.weights, np.full(len(gauge.columns), 2 * count), gauge.columns),
        )
        values, rows, columns = (np.concatenate(part) for part in zip(*entries, strict=True))
        # Sorting by hand takes a fifth of the time that scipy spends on so small a matrix.
        order = np.flatnonzero(self.free[columns])
        order = order[np.argsort(columns[order], kind="stable")]
        start = np.zeros(self.free.sum() + 1, INDEX)
        start[1:] = np.bincount(columns, minlength=self.size)[self.free].cumsum()
        shape = (2 * count + 1, len(start) - 1)
        return csc_array((values[order], rows[order].astype(INDEX), start), shape=shape)

    def spread(self, unknowns: Floats) -> Floats:
        """Values of the free unknowns, as a state."""
        state = np.zeros(self.size)
        state[self.free] = unknowns
        return state


def as_rows(misfit: Points, gauged: float = 0.0) -> Floats:
    """A right-hand side for the Jacobian."""
    return np.concatenate((misfit.real, misfit.imag, [gauged]))


def solver(matrix: "csc_array[np.float64]", damping: float | None = None) -> Inverse:
    """By its LU factors if it is square. Otherwise, or with damping, by least squares."""
    from scipy.sparse import block_array, eye_array
    from scipy.sparse.linalg import splu

    rows, columns = matrix.shape
    try:
        if rows == columns and damping is None:
            return splu(matrix).solve
        small = damping or DAMPING
        above, below = small * eye_array(rows), -small * eye_array(columns)
        blocks: list[list[Any]] = [[above, matrix], [matrix.T, below]]
        factors = splu(block_array(blocks, format="csc"))
    except RuntimeError:  # A pivot is exactly zero.
        raise Stuck from None
    return lambda right: factors.solve(
        np.concatenate((right, np.zeros((columns, *right.shape[1:]))))
    )[rows:]
