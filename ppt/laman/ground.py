"""The ground, as edges that hold the pinned vertices together."""

import numpy as np

from ppt.core.arrays import INDEX, Indices

NO_PINS = np.empty(0, INDEX)


def ground(pins: Indices, anchors: int = 2) -> Indices:
    """Each pin joined to the first `anchors` pins.

    With two this is a Laman graph, and as rigid as the complete graph on the pins. With three it
    also has the same separators of up to two vertices.
    """
    fans = [
        np.column_stack((np.full_like(pins[k + 1 :], pin), pins[k + 1 :]))
        for k, pin in enumerate(pins[:anchors])
    ]
    return np.concatenate([np.empty((0, 2), INDEX), *fans])


def full_rank(n: int, pins: Indices) -> int:
    """The rank at which no joint can move against the ground, or without pins against the rest."""
    return 2 * (n - len(pins)) if len(pins) else max(2 * n - 3, 0)
