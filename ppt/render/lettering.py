"""Where the text of a still picture goes: labels beside their nodes, and the caption below."""

import math
import textwrap
import unicodedata
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import Floats
from ppt.render.figure import Angles, Figure, Key, Lines, heading

ALWAYS = 30  # So few labels are all shown, even if some must cross a line.
NEVER = 300  # So many are not tried unless asked for.
LONGEST = 40  # Characters.
SIZES = (9.0, 8.0, 7.0, 6.0, 5.0, 4.5)
TURNS = np.radians([0, 25, -25, 50, -50, 80, -80, 110, -110, 145, -145, 180])
CAPTION_SIZE, LEADING, SWATCH = 8.0, 11.0, 18.0
MARGIN = 5.0


class Label(NamedTuple):
    """Text, and the point on which it is centred."""

    text: str
    x: float
    y: float


class Lettering(NamedTuple):
    """All the text of a figure, and the box (left, top, width, height) around everything.

    Attributes:
        size: of the labels' font.
        caption: each line with its left end, level with the middle of its text.
    """

    labels: list[Label]
    size: float
    caption: list[tuple[Key, float, float]]
    box: tuple[int, int, int, int]


class _Choice(NamedTuple):
    centres: Floats
    halves: Floats
    clashes: Floats


def letter(figure: Figure, labels: bool | None) -> Lettering:
    """Show all the labels, or none, or with None those that have room."""
    shown, size = _labels(figure, labels)
    reach = 8 * figure.pen
    corners = [figure.points.min(axis=0) - reach, figure.points.max(axis=0) + reach]
    for text, x, y in shown:
        half = np.array([_width(text), 1]) * size / 2
        corners += [np.array([x, y]) - half, np.array([x, y]) + half]
    (left, top), (right, bottom) = np.min(corners, axis=0), np.max(corners, axis=0)

    caption = []
    for key in _wrapped(figure.caption, max(right - left, 250)):
        bottom += LEADING
        caption.append((key, round(left, 1), round(bottom - 2, 1)))
        right = max(right, left + SWATCH * bool(key.colour) + CAPTION_SIZE * 0.52 * len(key.text))
    left, top = math.floor(left - MARGIN), math.floor(top - MARGIN)
    box = left, top, math.ceil(right + MARGIN) - left, math.ceil(bottom + MARGIN) - top
    return Lettering(shown, size, caption, box)


def _wrapped(caption: list[Key], width: float) -> list[Key]:
    columns = int(width / (0.52 * CAPTION_SIZE))
    return [
        key._replace(text=line)
        for key in caption
        for line in ([key.text] if key.colour else textwrap.wrap(key.text, columns))
    ]


def _labels(figure: Figure, wanted: bool | None) -> tuple[list[Label], float]:
    named = [k for k, name in enumerate(figure.names) if name]
    if wanted is False or not named or (wanted is None and len(named) > NEVER):
        return [], 0
    texts = [_shortened(figure.names[k] or "") for k in named]
    if len(named) > NEVER:
        size = round(10 * figure.pen, 2)
        centres = _candidates(figure, named, texts, size)[0][:, 0]
        return [Label(t, x, y) for t, (x, y) in zip(texts, centres.tolist(), strict=True)], size

    # The largest size at which all have room, or else at which most have.
    best, size = None, 0.0
    for trial in [s for s in SIZES if s <= max(9 * figure.pen, 5)][:4]:
        choice = _choose(figure, named, texts, trial)
        if best is None or choice.clashes.sum() < best.clashes.sum():
            best, size = choice, trial
        if not choice.clashes.any():
            break
    assert best is not None
    keep = (best.clashes == 0) | bool(wanted or len(named) <= ALWAYS)
    if keep.mean() < 0.75:
        return [], 0
    return [Label(texts[k], *best.centres[k].tolist()) for k in np.flatnonzero(keep)], size


def _candidates(
    figure: Figure, named: list[int], texts: list[str], size: float
) -> tuple[Floats, Floats]:
    """The centres that each label might take, best first, and half its width and height."""
    halves = size / 2 * np.array([(_width(text), 0.8) for text in texts])
    dot = figure.dot_radius
    marks = [layer.radius for layer in figure.layers if isinstance(layer, Angles)]
    gaps = np.column_stack([np.max([dot, *marks], axis=0), dot])[named] + 0.15 * size
    towards = heading(figure.away[named, None] + TURNS)
    # The box rests against the tangent of a circle around the node.
    depth = (np.abs(towards) * halves[:, None]).sum(axis=2)
    with np.errstate(divide="ignore"):
        depth = (depth + (halves[:, None] / np.abs(towards)).min(axis=2)) / 2
    offsets = [towards * (gap[:, None] + depth)[..., None] for gap in gaps.T]
    return figure.nodes[named, None] + np.concatenate(offsets, axis=1), halves


def _choose(figure: Figure, named: list[int], texts: list[str], size: float) -> _Choice:
    """Give each label its first place that clashes least, the most crowded node first."""
    centres, halves = _candidates(figure, named, texts, size)
    clashes = _clashes(figure, named, centres, halves[:, None])
    chosen, cost = np.full((len(named), 2), np.inf), np.zeros(len(named))
    for k in np.argsort((clashes == 0).sum(axis=1), kind="stable"):
        overlaps = np.abs(centres[k, :, None] - chosen) < halves[k] + halves + 0.1 * size
        total = clashes[k] + 4 * overlaps.all(axis=2).sum(axis=1)
        chosen[k], cost[k] = centres[k, total.argmin()], total.min()
    return _Choice(chosen, halves, cost)


def _clashes(figure: Figure, named: list[int], centres: Floats, halves: Floats) -> Floats:
    """For each place: the lines that it crosses, and more if it would seem another node's label."""
    import shapely

    low, high = (centres - halves).reshape(-1, 2), (centres + halves).reshape(-1, 2)
    boxes = np.asarray(shapely.box(*low.T, *high.T))
    lines = [
        layer.ends
        for layer in figure.layers
        if isinstance(layer, Lines) and layer.ends.shape[1] == 2
    ]
    segments = np.asarray(shapely.linestrings(figure.points[np.vstack(lines)]))
    crossed = np.bincount(shapely.STRtree(segments).query(boxes, "intersects")[0], None, len(boxes))
    nearest = shapely.STRtree(np.asarray(shapely.points(figure.nodes))).nearest(boxes)
    astray = nearest.reshape(len(named), -1) != np.array(named)[:, None]
    clashes: Floats = np.minimum(crossed.reshape(astray.shape), 3) + 2.0 * astray
    return clashes


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST else text[: LONGEST - 1] + "…"


def _width(text: str) -> float:
    """A guess in ems that holds for the usual sans-serif fonts."""
    return sum(
        1.0 if c in "mwMW@%" or unicodedata.east_asian_width(c) in "WF" else 0.6 + 0.1 * c.isupper()
        for c in text
    )
