"""What the three motions share on their way in and out: limits, rounding and the recheck."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ppt.core.arrays import Floats, Indices, Points
from ppt.core.errors import Fault, InputError, LimitError, warn
from ppt.core.graph import Graph
from ppt.motion.linkage import Stuck
from ppt.motion.recheck import Footage
from ppt.motion.units import Units

FRAMES = 60
FRAME_POINTS = 20_000_000  # The most that frames times vertices may be.
OWN_PAIRS = 30_000_000  # Distances past which the recheck would take longer than the motion.
ROUNDED = 5e-9  # The share of a bar's length that may be lost to the rounding of coordinates.


def require_frames(graph: Graph, frames: int) -> None:
    if isinstance(frames, bool) or not isinstance(frames, int | np.integer) or frames < 2:
        raise InputError(f"a motion needs at least 2 frames, not {frames!r}")
    if int(frames) * graph.n > FRAME_POINTS:
        cause = f"{frames:,} frames of {graph.n:,} vertices are past the limit of {FRAME_POINTS:,}"
        raise LimitError(graph.locate(f"{cause} positions"))


@contextmanager
def following(graph: Graph, what: str) -> Iterator[None]:
    """Turn what stops a motion into an InputError."""
    try:
        yield
    except Fault as fault:
        raise InputError(graph.tell(fault)) from None
    except Stuck:
        raise graph.error(
            f"the {what} is too nearly flat to follow its motion in float64"
        ) from None


def rechecked(frames: Floats, bars: Indices, expansive: bool) -> Footage:
    """Frames that fail the recheck were followed too coarsely."""
    footage = Footage(frames, bars)
    try:
        footage.recheck(expansive, OWN_PAIRS)
    except Fault:
        raise Stuck from None
    return footage


def warn_of_rounding(graph: Graph, footage: Footage) -> None:
    if (stretch := footage.stretch()) > ROUNDED:
        cause = "some bars are so short beside the whole that float64 keeps their lengths only to"
        warn(graph.locate(f"{cause} {stretch:.0e}"))


def roomy(graph: Graph, units: Units, frames: Points) -> tuple[Units, dict[str, Any]]:
    """Units in which the frames keep the bars' lengths, and the notes that tell of a change.

    Far from the origin, as on a map, floats may be too sparse. Then the first vertex moves there.
    """
    try:
        if Footage(units.restored(frames), graph.edges).stretch() <= ROUNDED:
            return units, {}
    except Fault:
        pass
    if units.noise < 2.0**-50:
        return units, {}
    x, y = units.xy[0].tolist()
    cause = "so far out, floats are too sparse to keep the lengths"
    warn(graph.locate(f"moved ({x!r}, {y!r}) to the origin, with all else: {cause}"))
    return units._replace(xy=units.xy - units.xy[0]), {"offset": [x, y]}
