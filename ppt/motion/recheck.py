"""What frames must show: bars keep their lengths, nothing is mirrored, and nothing draws closer.

Each length is held to a share of itself, against the first frame or its greatest value so far, so
neither a long bar nor a slow drift hides a fault. It may also be off by the rounding of its own two
ends, but never by more than COARSE, and a vertex gains nothing by going out of the linkage's reach.
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ppt.core.arrays import INDEX, NONE, Floats, Indices, as_points
from ppt.core.errors import Fault, named
from ppt.geometry.coordinates import exact_coordinates
from ppt.geometry.rotation import angles
from ppt.plane.darts import find_darts

STRETCH = 1e-9  # The most that a length may be off, as a share of itself.
COARSE = 5e-3  # The most, where its ends' coordinates have no more digits to give.
FLAT = 1e-6  # Radians within which an angle has no side.
STRAIGHT = 2e-8  # Radians within which two bars are in line.
ALL_PAIRS = 200_000_000  # The most distances, over all frames, at which every pair is tested.
SAMPLE_PAIRS = 10_000_000  # How many are tested past that.
BLOCK = 1 << 16  # Distances that are measured at once.


def along_sides(joints: Indices, n: int) -> Indices:
    """Rows (a, v, b) for some joints v of a polygon whose vertices are numbered along it."""
    return np.column_stack(((joints - 1) % n, joints, (joints + 1) % n))


class Footage:
    """The frames of a linkage with these bars. Each test raises a Fault that says where."""

    def __init__(self, frames: Floats, bars: Indices) -> None:
        self.bars, self.first = bars, frames[0]
        # A row for each vertex. Differences must not overflow, and neither must their sum.
        self.z = as_points(frames * (2.0**-64 if np.abs(frames).max(initial=0) > 1e280 else 1)).T
        self.z = np.ascontiguousarray(self.z)
        self.rest = np.abs(self.z[bars[:, 0], 0] - self.z[bars[:, 1], 0])

    @cached_property
    def rounding(self) -> Floats:
        """How far each vertex may be from its true place, in each frame."""
        start = self.z[:, :1]
        travel = np.minimum(np.abs(self.z - start), 2 * self.rest.sum())
        # One that hardly moves may be carried by a body whose far end does.
        travel += travel.max(axis=0) / 8
        return np.asarray(2.0**-51 * np.abs(start) + 2.0**-46 * travel + 2.0**-1073)

    @cached_property
    def angles(self) -> Indices:
        """Rows (a, v, b): the bars va and vb are next to each other in the first frame."""
        rows = angles(exact_coordinates(self.first), self.bars)
        return np.asarray(rows[rows[:, 0] != rows[:, 2]])

    def recheck(self, expansive: bool, most: int | None = None) -> tuple[float, int]:
        """All but the test of pins. What `stretch` and `require_expansive` return."""
        stretch = self.stretch()
        tested = self.require_expansive(most or ALL_PAIRS) if expansive else len(self.z)
        self.require_unmirrored(expansive)
        return stretch, tested

    def is_coarse(self) -> bool:
        """Whether rounding could hide a change in some bar's length."""
        rounding = 2.0**-53 * np.abs(self.z).max(axis=1)
        return bool((rounding[self.bars].sum(axis=1) > STRETCH * self.rest).any())

    def stretch(self) -> float:
        """Require the bars to keep their lengths. The most that one is off, as a share."""
        if not self.rest.all():
            raise Fault(f"the bar ({named(self.bars[self.rest.argmin()])}) has no length")
        worst = 0.0
        for ends, length in self._lengths(self.bars):
            rest = length[:, :1]
            off = np.abs(length - rest)
            if (wrong := ~(off <= self._leeway(ends, rest))).any():
                k, frame = np.argwhere(wrong)[0]
                share = float(length[k, frame]) / float(rest[k, 0]) - 1
                bar = f"the bar ({named(ends[k])})"
                raise Fault(f"{bar} changes its length by {share:.2g} of itself in frame {frame}")
            worst = max(worst, float((off / rest).max()))
        return worst

    def require_unmirrored(self, expansive: bool) -> None:
        """No triangle turns over. If it expands no angle does, for that would close it again."""
        rows = self.angles
        if not expansive and len(rows):
            rows = rows[find_darts(len(self.z), self.bars, rows[:, 0], rows[:, 2]) != NONE]
        for block in self._blocks(rows):
            bend, blur = self.bends(block)
            # A flat triangle buckles by the root of what its sides are off.
            sides = np.sign(bend) * (
                np.abs(np.sin(bend)) > (FLAT + blur) ** (1 if expansive else 0.5)
            )
            if (both := (sides > 0).any(axis=1) & (sides < 0).any(axis=1)).any():
                row = sides[both.argmax()]
                frame = max((row > 0).argmax(), (row < 0).argmax())
                angle = named(block[both.argmax()])
                raise Fault(f"the angle ({angle}) is mirrored in frame {frame}")

    def bends(
        self, rows: Indices, frames: list[int] | slice = slice(None)
    ) -> tuple[Floats, Floats]:
        """How far each path (a, v, b) turns left at v in each frame, and the rounding of that."""
        a, v, b = rows.T
        z, rounding = self.z[:, frames], self.rounding[:, frames]
        one, other = z[v] - z[a], z[b] - z[v]
        bend = (np.angle(other) - np.angle(one) + np.pi) % (2 * np.pi) - np.pi
        blur = sum(
            np.minimum((rounding[v] + rounding[end]) / np.abs(arm), COARSE)
            for end, arm in ((a, one), (b, other))
        )
        return bend, np.asarray(blur)

    def require_expansive(self, most: int) -> int:
        """Require that no distance shrinks. Among how many vertices was every pair tested?

        Where all of them would make more than `most` distances, a sample is taken, and the two
        vertices across each angle.
        """
        n, count = len(self.z), len(self.z.T)
        tested = n
        if count * n * (n - 1) // 2 > most:
            tested = min(n, math.isqrt(2 * SAMPLE_PAIRS // count) + 1)
            self._require_parting(self.angles[:, ::2])
        sample = np.linspace(0, n - 1, tested).round().astype(INDEX)
        rows = max(1, 16 * BLOCK // max(1, tested))
        for first in range(0, tested, rows):
            u, v = np.nonzero(sample[first : first + rows, np.newaxis] < sample)
            self._require_parting(np.column_stack((sample[first + u], sample[v])))
        return tested

    def require_still(self, pins: Indices) -> None:
        """A pin may be off by a share of its shortest bar."""
        shortest = np.full(len(self.z), np.inf)
        np.minimum.at(shortest, self.bars, self.rest[:, np.newaxis])
        leeway = np.where(shortest < np.inf, STRETCH * shortest, 0)[pins, np.newaxis]
        if (moved := np.abs(self.z[pins] - self.z[pins, :1]) > leeway).any():
            k, frame = np.argwhere(moved)[0]
            raise Fault(f"the pin {named([pins[k]])} moves in frame {frame}")

    def require_unfolded(self, closed: bool) -> None:
        """The vertices run along a polygon that ends convex, or a chain that ends straight."""
        n = len(self.z)
        joints = np.arange(n, dtype=INDEX) if closed else np.arange(1, n - 1, dtype=INDEX)
        bend, blur = (part[:, -1] for part in self.bends(along_sides(joints, n)))
        inward = -bend * np.sign(bend.sum()) if closed else np.abs(bend)
        if (bent := inward > STRAIGHT + blur).any():
            shape = "reflex" if closed else "bent"
            raise Fault(f"the last frame is still {shape} at {named(joints[bent])}")

    def _require_parting(self, pairs: Indices) -> None:
        for ends, length in self._lengths(pairs):
            farthest = np.maximum.accumulate(length, axis=1)
            if (length >= (1 - STRETCH) * farthest).all():
                continue
            if (wrong := ~(farthest - length <= self._leeway(ends, farthest, True))).any():
                k, frame = np.argwhere(wrong)[0]
                raise Fault(f"the vertices {named(ends[k])} draw closer in frame {frame}")

    def _leeway(self, ends: Indices, length: Floats, twice: bool = False) -> Floats:
        """`twice` where the length to compare with is rounded too."""
        rounding = self.rounding[ends[:, 0]] + self.rounding[ends[:, 1]]
        if twice:
            rounding = 2 * np.maximum.accumulate(rounding, axis=1)
        return np.asarray(STRETCH * length + np.minimum(rounding, COARSE * length))

    def _lengths(self, pairs: Indices) -> Iterator[tuple[Indices, Floats]]:
        for ends in self._blocks(pairs):
            yield ends, np.abs(self.z[ends[:, 0]] - self.z[ends[:, 1]])

    def _blocks(self, rows: Indices) -> Iterator[Indices]:
        size = max(1, BLOCK // self.z.shape[1])
        return (rows[first : first + size] for first in range(0, len(rows), size))
