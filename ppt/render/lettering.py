"""Where the labels go, in every format. Each is nearer its own node than any other.

A label that has no such place at the common size is made smaller until it has one. A still picture
may leave that one out, and the HTML page shows it once zooming has made it legible.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices
from ppt.render.figure import Figure, heading
from ppt.render.surroundings import Surroundings, resting
from ppt.render.text import HEIGHT, shortened, text_width

ALWAYS = 30  # So few labels are all shown, even if some must cross a line.
NEVER = 300  # So many are not fitted in among the lines, nor shown unless asked for.
SIZES = (9.0, 8.0, 7.0, 6.0, 5.0, 4.5, 4.0, 3.5, 3.0)
LEGIBLE = 4.5
HOMELESS = 3.0  # The cost of having no place at the common size. Crossing one line costs 1.


class Label(NamedTuple):
    """The name of a node, centred at an offset from it, in a font of this size."""

    node: int
    text: str
    dx: float
    dy: float
    size: float


class Lettering(NamedTuple):
    """Labels, those of them that a still picture shows, and the size that most of them have."""

    labels: list[Label]
    shown: list[Label]
    size: float


class _Places(NamedTuple):
    """For each label: its offset, its size, and what its place costs, which is inf for none."""

    offsets: Floats
    sizes: Floats
    costs: Floats


def letter(
    figure: Figure, wanted: bool | None, spell: Callable[[str], str], largest: float
) -> Lettering:
    """Place every label, to show all, or none, or with None those that have room."""
    named = np.array([k for k, name in enumerate(figure.names) if name], INDEX)
    if not len(named):
        return Lettering([], [], largest)
    texts = [shortened(spell(figure.names[k] or "")) for k in named]
    halves = np.array([(text_width(text), HEIGHT) for text in texts]) / 2
    size = min(round(10 * figure.pen, 2), largest)
    places = _tucked(figure, named, halves, size)
    if len(named) <= NEVER:
        tucked, (places, size) = places, _fitted_in(figure, named, halves, largest)
        left = np.isinf(places.costs)
        places.offsets[left] = tucked.offsets[left]
        places.sizes[left] = tucked.sizes[left]
    rows = zip(named.tolist(), texts, places.offsets.tolist(), places.sizes.tolist(), strict=True)
    labels = [Label(node, text, dx, dy, size) for node, text, (dx, dy), size in rows]
    keep = (places.costs < 1) & (places.sizes >= LEGIBLE)
    if wanted or (wanted is None and len(named) <= ALWAYS):
        return Lettering(labels, labels, size)
    if wanted is False or keep.mean() < 0.75:
        return Lettering(labels, [], size)
    return Lettering(labels, [labels[k] for k in np.flatnonzero(keep)], size)


def _strain(size: float) -> float:
    """The cost of a small font, for each label. Journals ask for at least six points."""
    return 0.04 * (SIZES[0] - size + 4 * max(6 - size, 0))


def _tucked(figure: Figure, named: Indices, halves: Floats, size: float) -> _Places:
    """Each label so small that all of it is within half the way to the nearest other node."""
    towards = heading(figure.away[named])
    reach = 0.75 + resting(towards, halves)
    sizes = np.minimum(0.5 * figure.room[named] / (reach + np.hypot(*halves.T)), size)
    return _Places(towards * (sizes * reach)[:, None], sizes, np.full(len(named), np.inf))


def _fitted_in(
    figure: Figure, named: Indices, halves: Floats, largest: float
) -> tuple[_Places, float]:
    """Choose the common size, and then fit in smaller whatever has no place at that."""
    most = min(max(10 * figure.pen, 6), largest)
    sizes = [size for size in SIZES if size <= most] or [most]
    fill, count = partial(_fill, Surroundings(figure), named, halves), len(named)
    empty = _Places(np.full((count, 2), np.inf), np.zeros(count), np.full(count, np.inf))
    trials = []
    for size in [size for size in sizes if size >= LEGIBLE] or sizes[:1]:
        places = fill(empty, size)
        trials.append((np.minimum(places.costs, HOMELESS).mean() + _strain(size), size, places))
        if min(fault for fault, _, _ in trials) < _strain(size - 0.5):
            break  # No smaller size could do better.
    _, common, places = min(trials, key=lambda trial: trial[0])
    for size in sizes[sizes.index(common) + 1 :]:
        if np.isinf(places.costs).any():
            places = fill(places, size)
    return places, common


def _fill(
    surroundings: Surroundings, named: Indices, halves: Floats, before: _Places, size: float
) -> _Places:
    """Give each label that has no place its cheapest free one, the most crowded first."""
    offsets, sizes, costs = (array.copy() for array in before)
    waiting, at = np.flatnonzero(np.isinf(costs)), surroundings.figure.nodes[named]
    choices, prices = surroundings.places(named[waiting], size * halves[waiting], size)
    for i in np.argsort((prices < 1).sum(axis=1), kind="stable"):
        k = waiting[i]
        apart = np.abs((at[k] + choices[i])[:, None] - (at + offsets))
        needed = size * (halves[k] + [0.3, 0.1]) + sizes[:, None] * halves
        price = np.where((apart < needed).all(axis=2).any(axis=1), np.inf, prices[i])
        if np.isfinite(price.min()):
            offsets[k], sizes[k], costs[k] = choices[i, price.argmin()], size, price.min()
    return _Places(offsets, sizes, costs)
