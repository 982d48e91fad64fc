"""The expansive motion of a pointed pseudo-triangulation that has lost a hull edge (Streinu)."""

import numpy as np

from ppt.core import progress
from ppt.core.arrays import Floats, Indices
from ppt.core.errors import Fault, named
from ppt.core.rings import successors
from ppt.geometry.check import Faces
from ppt.laman.components import generic_rigidity
from ppt.motion.linkage import Linkage, Stuck

STRETCH = 1e-9  # The most that a bar may change, as a share of its length.
SAMPLE = 100  # Vertices among which every distance is rechecked.


def is_on_hull(faces: Faces, ends: Indices) -> bool:
    sides = np.column_stack((faces.hull, np.roll(faces.hull, -1)))
    return bool((np.sort(sides) == np.sort(ends)).all(axis=1).any())


def side_of(faces: Faces, u: int, v: int) -> int:
    """The place of u among the inner faces' members, where v comes next."""
    members = faces.inner.members
    return int(np.argmax((members == u) & (members[successors(faces.inner)] == v)))


def big_angles_without(faces: Faces, ends: Indices) -> Indices:
    """Taking out a hull edge adds the corner at each of its ends to the big angle there."""
    u, v = ends
    if not is_on_hull(faces, ends):
        raise Fault(
            f"({named([u, v])}) is an inner edge. Without it the hull stays closed, so the "
            "one motion left must bring some vertices closer as it parts others: it is not "
            f"expansive. Remove an edge of the hull, which runs {named(faces.hull)}"
        )
    if faces.big[u, 1] != v:
        u, v = v, u
    after, side = successors(faces.inner), side_of(faces, u, v)
    big = faces.big.copy()
    big[u, 1] = faces.inner.members[np.argmax(after == side)]
    big[v, 0] = faces.inner.members[after[after[side]]]
    return big


def expand(
    edges: Indices, xy: Floats, big: Indices, ends: Indices, count: int
) -> tuple[Floats, Indices]:
    """The frames, and the hinges that align. One pass finds the end, and another spaces them."""
    exponent = np.frexp(np.abs(xy).max())[1]
    bodies = generic_rigidity(len(xy), edges).components
    linkage = Linkage(np.ldexp(xy, -exponent), bodies, big, ends)
    with progress.task("move", count) as advance:
        pose = linkage.start()
        last = linkage.follow(pose)
        goals, spacing = np.linspace(0, linkage.progress(last), count, retstep=True)
        frames = [linkage.positions(pose)]
        for goal in goals[1:-1]:
            pose = linkage.follow(pose, goal, spacing / 20)
            frames.append(linkage.positions(pose))
            advance(1)
    frames.append(linkage.positions(last))
    if not is_expansive(np.array(frames), edges, big):
        raise Stuck
    if np.frexp(np.abs(frames).max())[1] + exponent > np.finfo(np.float64).maxexp:
        raise Fault("the motion leaves the range of float64")
    return np.ldexp(frames, exponent), linkage.aligned(last, 10).astype(np.int32)


def is_expansive(frames: Floats, bars: Indices, pairs: Indices) -> bool:
    """Whether the bars keep their lengths, and neither these pairs nor any of a sample draw closer.

    Each length may also be off by the rounding of the coordinates.
    """
    sample = np.unique(np.linspace(0, frames.shape[1] - 1, SAMPLE).astype(np.int32))
    pairs = np.concatenate((pairs, sample[np.column_stack(np.triu_indices(len(sample), 1))]))
    rounding = 64 * np.spacing(np.abs(frames).max())

    def lengths(frame: Floats, ends: Indices) -> Floats:
        return np.asarray(np.hypot(*(frame[ends[:, 0]] - frame[ends[:, 1]]).T))

    rest, farthest = lengths(frames[0], bars), lengths(frames[0], pairs)
    for frame in frames[1:]:
        apart = lengths(frame, pairs)
        kept = np.abs(lengths(frame, bars) - rest) <= STRETCH * rest + rounding
        if not (kept.all() and (apart >= (1 - STRETCH) * farthest - rounding).all()):
            return False
        farthest = np.maximum(farthest, apart)
    return True
