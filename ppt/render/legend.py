"""The text under a picture: samples of its marks with their meanings, and then remarks."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX
from ppt.render.figure import Arrows, Dots, Figure, Key, Layer, Lines
from ppt.render.marks import RING, supports
from ppt.render.text import text_width

CAPTION_SIZE, LEADING = 7.5, 10.5
SAMPLE, GAP = 15.0, 9.0  # The length of a sample, and the space between two entries.
PEN = 0.9


class Caption(NamedTuple):
    """A line of text, by its left end or else its centre, level with the middle of its letters."""

    text: str
    x: float
    y: float
    centred: bool = False


def key_width(key: Key) -> float:
    return SAMPLE + 4 + CAPTION_SIZE * text_width(key.text)


def legend(
    keys: Sequence[Key], remarks: Sequence[str], left: float, top: float, width: float
) -> tuple[Figure, list[Caption]]:
    """The samples and the text, in as many lines as this width needs."""
    starts, captions = [], []
    x, y = math.inf, top - LEADING / 2
    for key in keys:
        if x + key_width(key) > left + width:
            x, y = left, y + LEADING
        starts.append((x, y))
        lines = list(wrapped(key.text, width - SAMPLE - 4))
        captions += [Caption(text, x + SAMPLE + 4, y + k * LEADING) for k, text in enumerate(lines)]
        x, y = x + key_width(key) + GAP, y + (len(lines) - 1) * LEADING
    lines = [line for remark in remarks for line in wrapped(remark, width)]
    captions += [Caption(text, left, y + (k + 1) * LEADING) for k, text in enumerate(lines)]
    return samples(keys, starts), captions


def wrapped(text: str, width: float) -> Iterator[str]:
    line, *words = text.split()
    for word in words:
        if CAPTION_SIZE * text_width(f"{line} {word}") > width:
            yield line
            line = word
        else:
            line = f"{line} {word}"
    yield line


def samples(keys: Sequence[Key], starts: Sequence[tuple[float, float]]) -> Figure:
    """A figure with a sample of each key, from these points rightwards."""
    count = len(keys)
    middles = np.reshape(starts, (count, 2)) + np.array([SAMPLE / 2, 0])
    figure = Figure(
        "Legend", middles, 2, [None] * count, np.full(count, 99.0), np.zeros(count), PEN
    )
    figure.layers = [_sample(figure, k, key) for k, key in enumerate(keys)]
    return figure


def _sample(figure: Figure, k: int, key: Key) -> Layer:
    middle = figure.points[k]
    if key.sample == "dot":
        return Dots("key", np.array([k], INDEX), key.role, RING)
    if key.sample == "pin":
        apex = figure.add_points(middle[None] - [0, 3])
        return supports(figure, "key", apex, np.array([math.pi / 2]), 0.8)
    reach = SAMPLE / 2 - (3 if key.role.startswith("body") else 1)  # A band's ends are wide.
    ends = figure.add_points(middle + np.array([[[-reach, 0], [reach, 0]]]))
    if key.sample == "arrow":
        return Arrows("key", ends, key.role)
    return Lines("key", ends, key.role, np.array([2.6]) if key.sample == "heavy line" else None)
