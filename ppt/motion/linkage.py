"""Following a linkage of rigid bodies with one degree of freedom, by predictor and corrector.

Points are complex numbers. The unknowns are how far each joint has shifted and each body has
turned, so a body keeps its shape however thin it is, and a tiny motion keeps all its digits.
Each joint j of a body whose first joint is a gives one equation:

    shift[j] − shift[a] = (exp(i turn) − 1) (z[j] − z[a])

In an expansive motion, the edges at every hinge fan out, and its big angle closes towards π.
The sum of these openings measures progress, and the motion ends when one of them reaches π.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import Floats, Indices
from ppt.core.rings import Rings, owners

if TYPE_CHECKING:
    from scipy.sparse.linalg import SuperLU

Plane = NDArray[np.complex128]
Places = NDArray[np.intp]

LONGEST_TURN = 0.05  # Radians of any body in one step.
ALIGNED = 1e-9  # Radians short of π at which the motion stops, still pointed.
ROUNDING = 2.0**-48
CORRECTIONS = 30
RETREATS = 60
STEPS = 2000


class Stuck(ArithmeticError):
    """Floats are too coarse to follow this linkage."""


class Pose(NamedTuple):
    """A solution, and the tangent and the factored Jacobian there.

    Attributes:
        state: the joints' shifts in x, then those in y, then the bodies' turns.
        tangent: the change of the state for each unit of progress.
        stride: how long a step from here is likely to succeed.
    """

    state: Floats
    tangent: Floats
    factors: "SuperLU[np.float64]"
    stride: float


class Linkage:
    """The rigid `bodies` of a pointed graph at `xy`, to be moved so that the `ends` part.

    The big angle of v turns counter-clockwise from `big[v, 0]` to `big[v, 1]`.
    """

    def __init__(self, xy: Floats, bodies: Rings, big: Indices, ends: Indices) -> None:
        self.z = xy[:, 0] + 1j * xy[:, 1]
        self.ends = ends
        member, owner = bodies.members, owners(bodies)
        self.body_of = np.empty(len(xy), np.intp)
        self.body_of[member] = owner
        shared = np.bincount(member) > 1
        self.hinges = np.flatnonzero(shared)
        shared[ends] = True
        self.joints, self.place = np.flatnonzero(shared), np.cumsum(shared) - 1
        self.turns = 2 * len(self.joints)  # Where the turns begin in a state.

        joint, body = member[shared[member]], owner[shared[member]]
        first = np.diff(body, prepend=-1) > 0
        self.anchor = joint[first]
        self.joint, self.body = joint[~first], body[~first]
        self.arm = self.z[self.joint] - self.z[self.anchor[self.body]]

        # The largest body stands still.
        still = int(np.diff(bodies.start).argmax())
        pin = self.place[self.anchor[still]]
        pinned = [pin, pin + len(self.joints), self.turns + still]
        self.free = np.delete(np.arange(self.turns + bodies.size), pinned)

        sides = big[self.hinges].T
        self.leading, self.trailing = (
            self.turns + _common_body(bodies, self.hinges, side) for side in sides
        )
        first_edge, second_edge = self.z[sides] - self.z[self.hinges]
        self.slack = np.maximum(np.angle(-second_edge / first_edge), ROUNDING)
        self.margin = np.minimum(ALIGNED, self.slack / 1000)

    def start(self) -> Pose:
        state = np.zeros(len(self.free) + 3)
        u, v = self.place[self.ends]
        gap = self.z[self.ends[0]] - self.z[self.ends[1]]
        columns = np.array([u, v, u + len(self.joints), v + len(self.joints)])
        # With the ends tied, this is a pointed pseudo-triangulation again, and so it is rigid.
        weights = np.array([gap.real, -gap.real, gap.imag, -gap.imag])
        return self._pose(state, columns, weights, np.inf)

    def openings(self, state: Floats) -> Floats:
        return state[self.leading] - state[self.trailing]

    def progress(self, pose: Pose) -> float:
        return float(self.openings(pose.state).sum())

    def aligned(self, pose: Pose, tolerance: float = 1.0) -> Places:
        """The hinges whose big angle has closed to π, within so many margins."""
        slack = self.slack - self.openings(pose.state)
        return self.hinges[np.flatnonzero(slack <= tolerance * self.margin)]

    def follow(self, pose: Pose, goal: float = np.inf, tolerance: float = 0.0) -> Pose:
        """Go on until progress is near the goal, or edges align."""
        for _ in range(STEPS):
            remaining = goal - self.progress(pose)
            if remaining <= tolerance or len(self.aligned(pose)):
                return pose
            pose = self._step(pose, remaining)
        raise Stuck

    def positions(self, pose: Pose) -> Floats:
        shift = self._shifts(pose.state)
        anchor, turn = self.anchor[self.body_of], pose.state[self.turns + self.body_of]
        z = self.z + (shift[self.place[anchor]] + np.expm1(1j * turn) * (self.z - self.z[anchor]))
        return np.column_stack((z.real, z.imag))

    def _step(self, pose: Pose, longest: float) -> Pose:
        """Predict along the tangent and correct; retreat if that fails or passes an alignment."""
        slack = self.slack - self.openings(pose.state)
        room = slack - self.margin / 2
        fastest = np.abs(pose.tangent[self.turns :]).max()
        stride = min(pose.stride, LONGEST_TURN / fastest)
        step = min(stride, longest, 1 / (self.openings(pose.tangent) / room).max())
        for _ in range(RETREATS):
            state = self._correct(pose, pose.state + step * pose.tangent, step * fastest)
            if state is None:
                stride = step = step / 4
                continue
            opened = self.openings(state - pose.state)
            if (opened < slack).all():
                # The hinge that opens fastest is the best parameter for the next step.
                driver = opened.argmax()
                columns = np.array([self.leading[driver], self.trailing[driver]])
                return self._pose(state, columns, np.array([1.0, -1.0]), 2 * stride)
            step /= (opened / room).max()
        raise Stuck

    def _correct(self, pose: Pose, guess: Floats, turned: float) -> Floats | None:
        """Newton's method with the pose's factors. None if it strays, perhaps to another branch."""
        state = guess.copy()
        for _ in range(CORRECTIONS):
            shift = self._shifts(state)
            swing = np.expm1(1j * state[self.turns + self.body]) * self.arm
            misfit = (
                shift[self.place[self.joint]] - shift[self.place[self.anchor[self.body]]] - swing
            )
            if np.abs(misfit).max() <= ROUNDING * np.abs(shift).max():
                return state
            state[self.free] -= pose.factors.solve(np.concatenate((misfit.real, misfit.imag, [0])))
            if not np.abs(state - guess)[self.turns :].max() <= turned / 4:
                break
        return None

    def _pose(self, state: Floats, columns: Places, weights: Floats, stride: float) -> Pose:
        """Factor the Jacobian, with one more row that holds a parameter of the motion fixed."""
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        count, joints = len(self.joint), len(self.joints)
        row, ones = np.arange(count), np.ones(count)
        joint, anchor = self.place[self.joint], self.place[self.anchor[self.body]]
        turn = self.turns + self.body
        sway = -1j * np.exp(1j * state[turn]) * self.arm
        entries = (
            (ones, row, joint),
            (-ones, row, anchor),
            (sway.real, row, turn),
            (ones, row + count, joint + joints),
            (-ones, row + count, anchor + joints),
            (sway.imag, row + count, turn),
            (weights, np.full(len(columns), 2 * count), columns),
        )
        values, rows, places = (np.concatenate(part) for part in zip(*entries, strict=True))
        jacobian = csc_array((values, (rows, places)), shape=(2 * count + 1, len(state)))
        try:
            factors = splu(jacobian[:, self.free])
        except RuntimeError:  # A pivot is exactly zero.
            raise Stuck from None
        tangent = np.zeros_like(state)
        tangent[self.free] = factors.solve(np.append(np.zeros(2 * count), 1.0))
        progress = self.openings(tangent).sum()
        if not 0 < progress < np.inf:
            raise Stuck
        return Pose(state, tangent / progress, factors, stride)

    def _shifts(self, state: Floats) -> Plane:
        return state[: len(self.joints)] + 1j * state[len(self.joints) : self.turns]


def _common_body(bodies: Rings, one: Places, other: Indices) -> Places:
    """The body of each edge, sought among those of the end that has fewer."""
    from scipy.sparse import csr_array

    belongs = csr_array((np.ones(len(bodies.members)), (bodies.members, owners(bodies))))
    counts = np.diff(belongs.indptr)
    few, many = np.where(counts[one] <= counts[other], (one, other), (other, one))
    edge, body = belongs[few].nonzero()
    return np.asarray(body[belongs[many[edge], body] > 0], np.intp)
