"""The figure of an analysis: components as bands, a stress on the bars, and motions as arrows."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import INDEX, NONE, Floats
from ppt.core.graph import Graph
from ppt.core.rings import Rings
from ppt.render.figure import Arrows, Figure, Key, Lines
from ppt.render.framework import ARBITRARY, bare_figure, colour_apart, joints
from ppt.render.marks import add_pins
from ppt.render.page import Span, to_page
from ppt.render.paints import BODIES, MOTIONS
from ppt.render.scene import Scene
from ppt.results.analysis import Analysis
from ppt.rigidity.placement import Placement

MOST_BRACES = 6  # More would bury the graph.
MOST_STRESSED = 2_000  # Bars. Among more, only a special position's stress is worth finding.
LIGHTEST, HEAVIEST = 1.3, 3.5  # The widths, in pens, for a weight near 0 and for one of 1.


def analysis_figure(scene: Scene, analysis: Analysis, span: Span) -> Figure:
    graph = analysis.graph
    figure = bare_figure(graph, to_page(scene.positions, span), "Rigidity", graph.edges)
    figure.remarks += _summary(analysis)
    _add_components(figure, graph, analysis.generic.components)
    add_pins(figure, analysis.generic.pins, graph.edges)
    _add_braces(figure, analysis)
    _add_bars(figure, analysis)
    if scene.placement is not None:
        _add_motions(figure, scene.placement, min(36, 0.2 * span.width))
    figure.layers.append(joints(figure))
    return figure


def _summary(analysis: Analysis) -> list[str]:
    text = f"Generic rank {analysis.rank:,} of {analysis.rank + analysis.degrees_of_freedom:,}"
    if analysis.graph.positions is None:
        return [f"{text}.", ARBITRARY]
    if analysis.placed is None:
        return [f"{text}."]
    how = " (numerically)" if analysis.graph.irrational else ""
    special = ": a special position" if analysis.special_position else ""
    remarks = [f"{text}; {analysis.placed.rank:,} as placed{how}{special}."]
    if analysis.nearly_singular:
        least = analysis.least_singular_value
        remarks.append(f"Nearly singular: the least singular value is {least:.2g}.")
    return remarks


def _add_components(figure: Figure, graph: Graph, components: Rings) -> None:
    """A component of a single edge gets no band, so that the bodies stand out from the links."""
    count = int(np.count_nonzero(np.diff(components.start) > 2))  # They come largest first.
    bodies_at: list[set[int]] = [set() for _ in range(graph.n)]
    for k in range(count):
        for v in components.ring(k).tolist():
            bodies_at[v].add(k)
    hinged = [pair for bodies in bodies_at for pair in pairwise(sorted(bodies))]
    colours = np.array([*colour_apart(count, np.array(hinged, INDEX), len(BODIES)), NONE])
    body = [min(bodies_at[u] & bodies_at[v], default=NONE) for u, v in graph.edges.tolist()]
    bands = [(BODIES[k], graph.edges[colours[body] == k]) for k in np.unique(colours[:-1])]
    drawn = [Lines("rigid-components", edges, role) for role, edges in bands if len(edges)]
    figure.layers += drawn
    if drawn:
        figure.keys.append(Key("rigid component", drawn[0].role))


def _add_bars(figure: Figure, analysis: Analysis) -> None:
    """A bar's layer says why it can be stressed, and its paint shows the stress that is drawn."""
    edges, redundant = analysis.graph.edges, analysis.generic.redundant
    stress, stressed = _shown_stress(figure, analysis)
    widths = LIGHTEST + (HEAVIEST - LIGHTEST) * np.abs(stress)
    figure.layers.append(Lines("edges", edges[~redundant & ~stressed], "edge"))
    for name, chosen, key in (
        ("redundant-edges", redundant, Key("redundant edge", "redundant")),
        ("stressed-edges", stressed, Key("stressed in this position only", "stressed")),
    ):
        if (idle := chosen & (stress == 0)).any():
            figure.layers.append(Lines(name, edges[idle], key.role))
            figure.keys.append(key)
        for role, signed in (("tension", stress > 0), ("compression", stress < 0)):
            if (loaded := chosen & signed).any():
                figure.layers.append(Lines(name, edges[loaded], role, widths[loaded].round(2)))
                figure.keys.append(Key(role, role, "heavy line"))


def _shown_stress(figure: Figure, analysis: Analysis) -> tuple[Floats, NDArray[np.bool_]]:
    """One stress of the basis, or zeros; and the bars that only a special position stresses."""
    redundant, special = analysis.generic.redundant, analysis.special_position
    stresses = analysis.stresses if special or len(redundant) <= MOST_STRESSED else None
    if stresses is None or not len(stresses):
        return np.zeros(len(redundant)), np.zeros_like(redundant)
    possible = redundant | stresses.any(axis=0)
    # The one that loads most of the bars that only this position does, and then most of all bars.
    k = int(((stresses != 0) @ np.where(redundant, 1, len(redundant) * possible)).argmax())
    which = "the self-stress" if len(stresses) == 1 else f"self-stress {k + 1} of {len(stresses):,}"
    stress = stresses[k]
    where = "" if stress[~redundant].any() else ", which lies on redundant edges"
    figure.remarks.append(f"Widths show the size of {which}{where}.")
    return stress, possible & ~redundant


def _add_braces(figure: Figure, analysis: Analysis) -> None:
    """They bow a little, or one that runs along a line of bars would be hidden."""
    freedom = max(
        analysis.degrees_of_freedom, analysis.placed.motion_count if analysis.placed else 0
    )
    if 0 < freedom <= MOST_BRACES and len(braces := analysis.advice.add):
        first, second = figure.nodes[braces.T]
        controls = (first + second) / 2 + 0.15 * (first - second)[:, ::-1] * [1, -1]
        ends = np.column_stack([braces, figure.add_points(controls)])
        figure.layers.append(Lines("edges-to-add", ends, "brace"))
        outcome = "" if analysis.rigid_when_braced is False else ", to make it rigid"
        figure.keys.append(Key(f"edge to add{outcome}", "brace"))


def _add_motions(figure: Figure, placed: Placement, longest: float) -> None:
    if placed.motions is None:
        figure.remarks.append(f"Its {placed.motion_count:,} motions are too many to find.")
        return
    longest = min(0.9 * float(np.median(figure.room)) + 6 * figure.pen, longest)
    for k, (motion, role) in enumerate(zip(placed.motions, MOTIONS, strict=False)):
        vectors = longest * motion * [1, -1]
        tails = np.flatnonzero(np.hypot(*vectors.T) > 2 * figure.pen).astype(INDEX)
        tips = figure.add_points(figure.nodes[tails] + vectors[tails])
        figure.layers.append(Arrows("motions", np.column_stack([tails, tips]), role))
        figure.keys.append(Key(role if k else "infinitesimal motion", role, "arrow"))
    if placed.motion_count > len(MOTIONS):
        figure.remarks.append(f"Arrows show {len(MOTIONS)} of {placed.motion_count:,} motions.")
