"""Marks that are made of simpler shapes: the support under a pin, arrows, and hollow lines."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ppt.core.arrays import Floats, Indices, as_positions
from ppt.render.figure import Areas, Arrows, Figure, Key, Layer, Lines, bearing, even_rings
from ppt.render.paints import CORE, Paint, Palette

RING = 1.6  # The mark of a vertex that is not pointed, beside an ordinary dot.
# A triangle on a line of ground, from its apex and pointing along x, in pens.
SUPPORT = np.array([8 + 4.4j, 8 + 7j, 8 - 7j, 8 - 4.4j])
SIDES = np.radians([90, 180, 0, 270])  # Below, left, right, above.
CLEAR = math.radians(40)


def add_pins(figure: Figure, pins: Indices, edges: Indices) -> None:
    """Stand each pin on a support: below it, unless a bar is in the way there."""
    if not len(pins):
        return
    tail, head = np.vstack([edges, edges[:, ::-1]]).T
    bars = bearing(figure.nodes[head] - figure.nodes[tail])
    gaps = np.full((len(figure.nodes), len(SIDES)), CLEAR)
    np.minimum.at(gaps, tail, np.abs((bars[:, None] - SIDES + math.pi) % math.tau - math.pi))
    figure.layers.append(supports(figure, "pins", pins, SIDES[gaps[pins].argmax(axis=1)]))
    figure.keys.append(Key("pin", "pin", "pin"))


def supports(figure: Figure, name: str, pins: Indices, towards: Floats, size: float = 1) -> Areas:
    feet = size * figure.pen * np.exp(1j * towards)[:, None] * SUPPORT
    corners = figure.add_points(figure.points[pins, None] + as_positions(feet))
    return Areas(name, even_rings(np.column_stack([pins, corners])), ["pin"] * len(pins))


def spelt_out(figure: Figure, palette: Palette) -> tuple[Figure, Palette]:
    """For a format that has no arrows and no hollow lines: the figure without, and its paints."""
    plain, paints = replace(figure), dict(palette)
    plain.layers = [part for layer in figure.layers for part in _parts(layer, plain, paints)]
    return plain, paints


def _parts(layer: Layer, figure: Figure, paints: dict[str, Paint]) -> Iterator[Layer]:
    if isinstance(layer, Arrows):
        head = f"{layer.role} head"
        paints[head] = Paint(fill=paints[layer.role].line)
        corners = figure.add_points(_arrowheads(figure, layer))
        yield Lines(layer.name, np.column_stack([layer.ends[:, 0], corners[:, 2]]), layer.role)
        name = "arrowheads" if layer.name == "motions" else layer.name
        yield Areas(name, even_rings(corners), [head] * len(corners))
        return
    yield layer
    if isinstance(layer, Lines) and paints[layer.role].hollow:
        paints["core"] = Paint("White", CORE * paints[layer.role].width)
        yield layer._replace(name="cores", role="core")


def _arrowheads(figure: Figure, arrows: Arrows) -> Floats:
    """The tip, a barb, the notch and the other barb of each."""
    tails, tips = figure.points[arrows.ends.T]
    length = np.hypot(*(tips - tails).T)[:, None]
    head = (tips - tails) / length * np.minimum(5.5 * figure.pen, 0.6 * length)
    barb = 0.42 * head[:, ::-1] * [-1, 1]
    return np.stack([tips, tips - head + barb, tips - 0.75 * head, tips - head - barb], axis=1)
