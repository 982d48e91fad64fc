"""An analysis as text: the verdict, then a line for each finding. Long lists are cut short."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ppt.core.arrays import Indices
from ppt.core.graph import Graph, counted
from ppt.rigidity.placement import Placement

if TYPE_CHECKING:
    from ppt.results.analysis import Analysis

LINES, ITEMS = 8, 9  # The most of a list that is shown, down and across.
NEAR = 1e-5  # A least singular value below this is worth a remark.

Finding = tuple[str, str]


def report(analysis: "Analysis") -> str:
    lines = [_generic_verdict(analysis), *_table(_generic_rows(analysis))]
    if (placed := analysis.placed) is not None:
        lines += ["", _placed_verdict(analysis, placed), *_table(_placed_rows(analysis, placed))]
    return "\n".join(lines)


def _table(rows: Iterator[Finding]) -> Iterator[str]:
    return (f"  {name:<22}{value}" for name, value in rows)


def _generic_verdict(analysis: "Analysis") -> str:
    graph, spare = analysis.graph, len(analysis.generic.remove)
    if analysis.laman:
        verdict = "Laman: generically rigid, with no edge to spare"
    elif analysis.degrees_of_freedom:
        freedom = counted(analysis.degrees_of_freedom, "degree of freedom", "degrees of freedom")
        verdict = f"Not Laman: flexible, with {freedom}"
        verdict += f" and yet {counted(spare, 'edge')} to spare" if spare else ""
    else:
        verdict = f"Not Laman: generically rigid, with {counted(spare, 'edge')} to spare"
    return f"{verdict} ({graph.summary()})."


def _generic_rows(analysis: "Analysis") -> Iterator[Finding]:
    graph, generic = analysis.graph, analysis.generic
    yield "generic rank", f"{generic.rank:,} of {generic.rank + analysis.degrees_of_freedom:,}"
    yield "degrees of freedom", f"{analysis.degrees_of_freedom:,}"
    components = generic.components
    yield "rigid components", f"{components.size:,}"
    if components.size > 1:
        for k in range(min(components.size, LINES)):
            yield "", "{" + graph.mention(components.ring(k).tolist(), ITEMS) + "}"
        if components.size > LINES:
            largest = counted(len(components.ring(LINES)), "vertex", "vertices")
            yield "", f"and {components.size - LINES:,} more, of at most {largest}"
    yield "redundant edges", _edges(graph, graph.edges[generic.redundant])
    if not analysis.laman:
        yield "to be Laman, remove", _edges(graph, graph.edges[generic.remove])
        yield "and add", _edges(graph, generic.add)


def _edges(graph: Graph, edges: Indices) -> str:
    if not len(edges):
        return "none"
    shown = " ".join(f"({graph.mention(ends)})" for ends in edges[:ITEMS].tolist())
    more = f" and {len(edges) - ITEMS:,} more" if len(edges) > ITEMS else ""
    return f"{len(edges):,}: {shown}{more}"


def _placed_verdict(analysis: "Analysis", placed: Placement) -> str:
    if analysis.special_position:
        effect = "generically rigid, yet infinitesimally flexible"
        if analysis.degrees_of_freedom:
            effect = "more infinitesimal motions than is generic"
        within = "" if placed.tolerance is None else ", to within the tolerance"
        return f"As placed: a special position{within}: {effect}."
    state = "flexible" if placed.motion_count else "rigid"
    least = placed.least_singular_value
    near = ", though only just clear of a lower rank" if least is not None and least < NEAR else ""
    return f"As placed: infinitesimally {state}{near}."


def _placed_rows(analysis: "Analysis", placed: Placement) -> Iterator[Finding]:
    graph, full = analysis.graph, analysis.rank + analysis.degrees_of_freedom
    how = "exact" if placed.tolerance is None else f"numerical, tolerance {placed.tolerance:g}"
    yield "rank", f"{placed.rank:,} of {full:,} ({how})"
    if placed.least_singular_value is not None:
        yield "least singular value", f"{placed.least_singular_value:g} (with unit rows)"
    yield "motions", f"{placed.motion_count:,}"
    if placed.motion_count <= LINES and placed.motions is not None:
        for motion in placed.motions:
            yield "", f"moves {graph.mention(np.flatnonzero(motion.any(axis=1)).tolist(), ITEMS)}"
    yield "self-stresses", f"{placed.stress_count:,}"
    if placed.stress_count <= LINES and placed.stresses is not None:
        for stress in placed.stresses:
            yield "", f"on {_edges(graph, graph.edges[stress != 0])}"
