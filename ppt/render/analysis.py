"""The figure of an analysis: components as bands, redundant edges in red, motions as arrows."""

from itertools import pairwise

import numpy as np

from ppt.core.arrays import INDEX, NONE, Floats, Indices
from ppt.core.graph import Graph
from ppt.core.rings import Rings
from ppt.render.figure import BLUE, GREEN, GREY, INK, PURPLE, RED, Areas, Figure, Key, Lines
from ppt.render.framework import bare_figure, bars_and_joints, colour_apart
from ppt.render.layout import REFINED, lay_out
from ppt.render.page import page_size, to_page
from ppt.results.analysis import Analysis
from ppt.rigidity.placement import Placement, as_placed

BANDS = ("#fbdf9f", "#b9e2b0", "#dcc6f0", "#b5d4f2", "#a9e3df", "#f8c6d4")
ARROWS = (BLUE, GREEN, "#d97400")
MOST_BRACES = 6  # More would bury the graph.


def analysis_figure(analysis: Analysis) -> Figure:
    graph, placed = analysis.graph, analysis.placed
    if graph.positions is None:
        graph = graph.placed(lay_out(graph.n, graph.edges))
        if analysis.degrees_of_freedom and graph.n <= REFINED:
            placed = as_placed(graph.edges, graph.need_positions(), analysis.generic, exact=False)
    points = to_page(graph.need_positions(), max(page_size(graph.n), 220))
    figure = bare_figure(graph, points, "Rigidity")
    _add_components(figure, graph, analysis.generic.components)
    _add_braces(figure, analysis.generic.add)
    _add_bars(figure, analysis)
    if placed is not None:
        _add_motions(figure, placed)
    figure.layers.append(bars_and_joints(graph, figure)[1])
    figure.caption.append(Key(_summary(analysis)))
    return figure


def _summary(analysis: Analysis) -> str:
    text = f"Generic rank {analysis.rank:,} of {analysis.rank + analysis.degrees_of_freedom:,}"
    if analysis.graph.positions is None:
        return f"{text}. The positions are arbitrary."
    if analysis.placed is None:
        return f"{text}."
    special = ": a special position" if analysis.special_position else ""
    return f"{text}; {analysis.placed.rank:,} as placed{special}."


def _add_components(figure: Figure, graph: Graph, components: Rings) -> None:
    """A component of a single edge gets no band, so that the bodies stand out from the links."""
    count = int(np.count_nonzero(np.diff(components.start) > 2))  # They come largest first.
    bodies_at: list[set[int]] = [set() for _ in range(graph.n)]
    for k in range(count):
        for v in components.ring(k).tolist():
            bodies_at[v].add(k)
    hinged = [pair for bodies in bodies_at for pair in pairwise(sorted(bodies))]
    colours = np.array([*colour_apart(count, np.array(hinged, INDEX), len(BANDS)), NONE])
    body = [min(bodies_at[u] & bodies_at[v], default=NONE) for u, v in graph.edges.tolist()]
    for k in np.unique(colours[:-1]):
        edges = graph.edges[colours[body] == k]
        figure.layers.append(Lines("rigid-components", edges, BANDS[k], 6.5 * figure.pen))
    if count:
        text = "rigid component" if count == 1 else "rigid components, in several colours"
        figure.caption.append(Key(text, BANDS[colours[0]], 6))


def _add_bars(figure: Figure, analysis: Analysis) -> None:
    edges, redundant = analysis.graph.edges, analysis.generic.redundant
    stressed = np.zeros_like(redundant)
    if analysis.special_position and analysis.stresses is not None:
        stressed = analysis.stresses.any(axis=0) & ~redundant
    figure.layers.append(Lines("edges", edges[~redundant & ~stressed], INK, figure.pen))
    for name, chosen, colour, text in (
        ("redundant-edges", redundant, RED, "redundant edge"),
        ("stressed-edges", stressed, PURPLE, "stressed in this position only"),
    ):
        if chosen.any():
            figure.layers.append(Lines(name, edges[chosen], colour, 1.3 * figure.pen))
            figure.caption.append(Key(text, colour))


def _add_braces(figure: Figure, braces: Indices) -> None:
    """They bow a little, or one that runs along a line of bars would be hidden."""
    if 0 < len(braces) <= MOST_BRACES:
        first, second = figure.nodes[braces.T]
        controls = (first + second) / 2 + 0.15 * (first - second)[:, ::-1] * [1, -1]
        ends = np.column_stack([braces, figure.add_points(controls)])
        figure.layers.append(Lines("edges-to-add", ends, GREY, 0.8 * figure.pen, dashed=True))
        figure.caption.append(Key("edge to add, to make it rigid", GREY, 0.8, dashed=True))


def _add_motions(figure: Figure, placed: Placement) -> None:
    if placed.motions is None:
        figure.caption.append(Key(f"Its {placed.motion_count:,} motions are too many to find."))
        return
    longest = min(0.9 * float(np.median(figure.room)) + 6 * figure.pen, 36)
    for k, (motion, colour) in enumerate(zip(placed.motions, ARROWS, strict=False)):
        _add_arrows(figure, longest * motion * [1, -1], colour)
        which = f" {k + 1} of {placed.motion_count:,}" if placed.motion_count > 1 else ""
        figure.caption.append(Key(f"infinitesimal motion{which}", colour, 1.3))


def _add_arrows(figure: Figure, vectors: Floats, colour: str) -> None:
    length = np.hypot(*vectors.T)
    tails: Indices = np.flatnonzero(length > 2 * figure.pen).astype(INDEX)
    length = length[tails, None]
    tips = figure.nodes[tails] + vectors[tails]
    head = vectors[tails] / length * np.minimum(5.5 * figure.pen, 0.6 * length)
    barb = 0.42 * head[:, ::-1] * [-1, 1]
    corners = np.stack([tips, tips - head + barb, tips - 0.75 * head, tips - head - barb], axis=1)
    heads = figure.add_points(corners)
    rings = Rings(np.arange(0, heads.size + 1, 4, dtype=INDEX), heads.ravel())
    figure.layers += [
        Lines("motions", np.column_stack([tails, heads[:, 2]]), colour, 1.2 * figure.pen),
        Areas("arrowheads", rings, [colour] * len(tails)),
    ]
