"""The infinitesimal rigidity of a framework where it stands: rank, motions and self-stresses."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ppt.core.arrays import Floats, Indices, Positions
from ppt.core.errors import LimitError
from ppt.core.ordering import is_affordable
from ppt.core.rings import owners
from ppt.geometry.coordinates import approximate, in_unit_box
from ppt.laman.components import GenericRigidity
from ppt.rigidity.exact import exact_rank
from ppt.rigidity.matrix import bars, free_columns, sparse_matrix, trivial_motions
from ppt.rigidity.rank import WIDE_MARGIN, significant
from ppt.rigidity.spectrum import Spectrum

WORK = 4e9  # About a minute of factoring.
LEAST_TOLERANCE = 1e-14
NOISE = 1e-13  # An entry of a basis vector that is this small beside the largest is a zero.


@dataclass(frozen=True, eq=False, repr=False)
class Placement:
    """What the rigidity matrix says of a framework. Singular values are those with unit rows.

    Pins have no columns. All but the rank is found on first use, and whatever would cost too much
    for a large framework is None.

    Attributes:
        edges, positions: copies of the framework's.
        rank: of the matrix.
        tolerance: the singular values up to this counted as zero. None if the rank is exact.
        caveat: why the rank is numerical, where an exact one was asked for.
        lengths: of the bars, beside the longest; 1 for a bar that has none.
    """

    edges: Indices
    positions: Positions
    generic: GenericRigidity
    rank: int
    tolerance: float | None
    caveat: str | None
    spectrum: Spectrum
    lengths: Floats

    @cached_property
    def points(self) -> Floats:
        """The positions, fitted to the unit square."""
        return in_unit_box(self.positions)

    @cached_property
    def least_singular_value(self) -> float | None:
        """Of those that generic positions leave above zero: small just when near special."""
        side = self.spectrum.shorter
        zeros = self.spectrum.size[side] - self.generic.rank
        lowest = self.spectrum.lowest(side, zeros + 1) if self.generic.rank else None
        return None if lowest is None else significant(lowest.values[zeros])

    @property
    def motion_count(self) -> int:
        """The dimension of the infinitesimal motions, less the trivial ones unless pinned."""
        trivial = 3 if self.points.any() else 2  # A single point cannot be seen to turn.
        return self.spectrum.size["joints"] - self.rank - (0 if len(self.generic.pins) else trivial)

    @property
    def stress_count(self) -> int:
        """The dimension of the self-stresses."""
        return len(self.edges) - self.rank

    @cached_property
    def motions(self) -> Floats | None:
        """A basis, (motion_count, n, 2). The fastest joint of each has speed 1.

        The pins stand still. Without any, so does the largest rigid component, or in a special
        position one of its bars.
        """
        if not self.motion_count:
            return np.zeros((0, *self.points.shape))
        n, held = len(self.points), self._held()
        spectrum, count = self.spectrum, self.spectrum.size["joints"] - self.rank
        if len(held) > len(self.generic.pins):
            directions = bars(self.edges, self.positions).directions
            spectrum = Spectrum(sparse_matrix(n, self.edges, directions, held))
            count = self.motion_count
        if (kernel := spectrum.kernel("joints", count)) is None:
            return None
        if not len(held):
            kernel = _less_trivial(kernel, self.points, self._still())
        rows = np.zeros((self.motion_count, 2 * n))
        rows[:, free_columns(n, held)] = _echelon(kernel, self.motion_count)
        motions = rows.reshape(self.motion_count, -1, 2)
        return np.asarray(motions / np.linalg.norm(motions, axis=2).max(axis=1)[:, None, None])

    @cached_property
    def forces(self) -> Floats | None:
        """An orthonormal basis of the self-stresses, as forces: each weight times its length."""
        if not self.stress_count:
            return np.zeros((0, len(self.edges)))
        redundant = self.generic.redundant
        if self.rank < self.generic.rank or redundant.all():
            return self.spectrum.kernel("bars", self.stress_count)
        # Only redundant bars can be loaded. Near a special position, rounding would load the rest.
        kernel = Spectrum(self.spectrum.matrix[redundant]).kernel("bars", self.stress_count)
        if kernel is None:
            return None
        forces = np.zeros((self.stress_count, len(self.edges)))
        forces[:, redundant] = kernel
        return forces

    @cached_property
    def stresses(self) -> Floats | None:
        """A basis, (stress_count, m). The largest weight of each is ±1.

        At each joint u but the pins, the weighted sum of p(u) − p(v) over its bars uv is zero.
        """
        if self.forces is None or not self.stress_count:
            return self.forces
        weights = _echelon(self.forces, self.stress_count) / self.lengths
        return np.asarray(weights / np.abs(weights).max(axis=1, keepdims=True))

    def _held(self) -> Indices:
        """The joints that are known to stand still, and that rounding therefore must not move.

        At the generic rank each rigid component is rigid as placed, so one of them is held too:
        that of the pins, or else the largest.
        """
        components, pins = self.generic.components, self.generic.pins
        if self.rank < self.generic.rank or len(pins) == 1:
            return pins
        if not len(pins):
            return pins if _is_speck(self.points[components.ring(0)]) else components.ring(0)
        pins_in = np.bincount(owners(components), np.isin(components.members, pins))
        return components.ring(int(pins_in.argmax()))

    def _still(self) -> Indices:
        still = self.generic.components.ring(0)
        if self.rank < self.generic.rank:  # The component itself may flex.
            still = self.edges[np.isin(self.edges, still).all(axis=1).argmax()]
        return still


def as_placed(
    edges: Indices,
    positions: Positions,
    generic: GenericRigidity,
    exact: bool,
    tolerance: float | None = None,
) -> Placement:
    """Analyse a graph at its positions. Raises LimitError where even the rank costs too much."""
    n = len(positions)
    if n > 150 and not is_affordable(n, edges, WORK):
        raise LimitError("the rigidity matrix would fill in too much to be factored")
    directions, lengths = bars(edges, positions)
    spectrum = Spectrum(sparse_matrix(n, edges, directions, generic.pins))
    tolerance = default_tolerance(positions) if tolerance is None else tolerance
    rank, exact, caveat = _rank(edges, positions, generic, spectrum, exact, tolerance)
    return Placement(
        edges.copy(),
        positions.copy(),
        generic,
        rank,
        None if exact else tolerance,
        caveat,
        spectrum,
        np.where(directions.any(axis=1), lengths, 1),
    )


def is_rational(positions: Positions) -> bool:
    """Whether the coordinates were given exactly. A float is taken to have been rounded."""
    return positions.dtype == object and not any(isinstance(c, float) for c in positions.flat)


def default_tolerance(positions: Positions) -> float:
    """1e-10, or more where the framework lies so far from the origin that rounding bends it more.

    Unit rows make singular values pure numbers, so neither depends on the unit of length.
    """
    points = approximate(positions) / 2
    reach, size = float(np.abs(points).max()), float(np.ptp(points, axis=0).max())
    rounding = 2.0**-48 * (reach / size) if size else 0
    return float(f"{min(max(WIDE_MARGIN, rounding), 1e-3):.0e}")


def _rank(
    edges: Indices,
    positions: Positions,
    generic: GenericRigidity,
    spectrum: Spectrum,
    exact: bool,
    tolerance: float,
) -> tuple[int, bool, str | None]:
    """The rank, whether it is exact, and a caveat. Where one way costs too much, the other does."""

    def exactly() -> int:
        spare = generic.remove.tolist()
        return exact_rank(edges, positions, generic.rank, spare, generic.pins)

    def numerically() -> int | None:
        if not generic.rank:
            return 0
        size = spectrum.size[spectrum.shorter]
        nullity = spectrum.nullity(spectrum.shorter, size - generic.rank, tolerance)
        return None if nullity is None else size - nullity

    if not exact:
        rank = numerically()
        return (exactly(), True, None) if rank is None else (rank, False, None)
    try:
        return exactly(), True, None
    except LimitError as limit:
        if (rank := numerically()) is None:
            raise
        return rank, False, f"{limit}: the rank as placed is a numerical one"


def _is_speck(points: Floats) -> bool:
    """Whether some joints in the unit square are too close together to tell a rotation by."""
    return bool(np.ptp(points, axis=0).max() < 1e-4)


def _less_trivial(velocities: Floats, points: Floats, still: Indices) -> Floats:
    """Take from each row the trivial motion that best fits it on the joints to be held still."""
    if _is_speck(points[still]):
        still = np.arange(len(points), dtype=still.dtype)
    trivial = trivial_motions(points - points[still].mean(axis=0)).T
    held = np.concatenate([2 * still, 2 * still + 1])
    fit = np.linalg.lstsq(trivial[held], velocities[:, held].T)[0]
    return np.asarray(velocities - (trivial @ fit).T)


def _echelon(vectors: Floats, rank: int) -> Floats:
    """A basis of the rows' span in which each vector is 1 at a place where all others are 0.

    An orthogonal basis would blend everything. Here a self-stress keeps to one circuit, and
    mechanisms that have nothing to do with each other come apart.
    """
    from scipy.linalg import qr, solve_triangular

    upper, pivots = qr(vectors, mode="r", pivoting=True)
    reduced = solve_triangular(upper[:rank, :rank], upper[:rank])
    basis: Floats = reduced[np.argsort(pivots[:rank])][:, np.argsort(pivots)]
    basis[np.abs(basis) < NOISE] = 0
    return basis
