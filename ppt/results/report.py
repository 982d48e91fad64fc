"""An analysis as text: the verdict, then a line for each finding. Long lists are cut short."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ppt.core.arrays import Floats, Indices
from ppt.core.graph import Graph, and_more, counted
from ppt.rigidity.placement import Placement

if TYPE_CHECKING:
    from ppt.results.analysis import Analysis

LINES, ITEMS = 8, 9  # The most of a list that is shown, down and across.
WEIGHTS = 40  # The most of a stress.

Finding = tuple[str, str]


def report(analysis: "Analysis") -> str:
    lines = [_generic_verdict(analysis), *_table(_generic_rows(analysis))]
    if (placed := analysis.placed) is not None:
        lines += ["", _placed_verdict(analysis, placed), *_table(_placed_rows(analysis, placed))]
    return "\n".join(lines)


def _table(rows: Iterator[Finding]) -> Iterator[str]:
    return (f"  {name:<22}{value}" for name, value in rows)


def _generic_verdict(analysis: "Analysis") -> str:
    graph, pins, spare = analysis.graph, analysis.generic.pins, len(analysis.generic.remove)
    to_spare = f"{counted(spare, 'edge') if spare else 'no edge'} to spare"
    if analysis.rigid:
        state = "it stands at generic positions" if len(pins) else "generically rigid"
        verdict = f"{state}, with {to_spare}"
    else:
        freedom = counted(analysis.degrees_of_freedom, "degree of freedom", "degrees of freedom")
        verdict = f"{'it does not stand' if len(pins) else 'flexible'}, with {freedom}"
        verdict += f" and yet {to_spare}" if spare else ""
    if len(pins):
        return f"Pinned at {graph.mention(pins, ITEMS)}: {verdict} ({graph.summary()})."
    return f"{'Laman' if analysis.laman else 'Not Laman'}: {verdict} ({graph.summary()})."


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
    yield "redundantly rigid", "yes" if analysis.redundantly_rigid else _not_redundant(analysis)
    yield "globally rigid", "yes" if analysis.globally_rigid else _not_global(analysis)
    yield from _advice_rows(analysis)


def _not_redundant(analysis: "Analysis") -> str:
    graph, essential = analysis.graph, analysis.reasons.essential
    if essential is None:
        return "no: it has no edge to spare" if analysis.rigid else "no: it is flexible"
    copies = " with its copies" if analysis.redundantly_rigid else ""
    return f"no: it cannot spare ({graph.mention(graph.edges[essential])}){copies}"


def _not_global(analysis: "Analysis") -> str:
    cut = analysis.reasons.separator
    if cut is None:
        return _not_redundant(analysis)
    if not len(cut):
        return "no: it is not connected"
    return f"no: it falls apart without {analysis.graph.mention(cut)}"


def _advice_rows(analysis: "Analysis") -> Iterator[Finding]:
    graph, advice = analysis.graph, analysis.advice
    changes = len(advice.remove) + len(advice.add)
    if changes:
        aim = "minimal" if len(analysis.generic.pins) else "rigid" if analysis.laman else "Laman"
        yield f"to be {aim}, remove", _edges(graph, graph.edges[advice.remove])
        yield "and add", _edges(graph, advice.add)
    if advice.obstacle:
        yield "but as placed", f"no bars can make it rigid: {advice.obstacle}"
    elif advice.works is False:
        yield "but as placed", "no bars were found that make it rigid"
    elif changes and analysis.placed is not None:
        yield "then, as placed", "it is rigid" if advice.works else "it is too large to test"
    elif len(analysis.generic.pins) == 1 and not analysis.rigid:
        yield "even then", "it turns about its one pin"


def _edges(graph: Graph, edges: Indices) -> str:
    if not len(edges):
        return "none"
    shown = " ".join(f"({graph.mention(ends)})" for ends in edges[:ITEMS].tolist())
    more = and_more(len(edges) - ITEMS)
    return f"{len(edges):,}: {shown}{more}"


def _placed_verdict(analysis: "Analysis", placed: Placement) -> str:
    if analysis.special_position:
        effect = "generically rigid, yet infinitesimally flexible"
        if analysis.degrees_of_freedom:
            effect = "more infinitesimal motions than is generic"
        effect += ", but prestress stable" if analysis.prestress_stable else ""
        within = "" if placed.tolerance is None else ", to within the tolerance"
        return f"As placed: a special position{within}: {effect}."
    state = f"infinitesimally {'flexible' if placed.motion_count else 'rigid'}"
    if len(analysis.generic.pins):
        state = f"it {'does not stand' if placed.motion_count else 'stands'}, and is {state}"
    near = ", though only just clear of a lower rank" if analysis.nearly_singular else ""
    return f"As placed: {state}{near}."


def _placed_rows(analysis: "Analysis", placed: Placement) -> Iterator[Finding]:
    graph, full = analysis.graph, analysis.rank + analysis.degrees_of_freedom
    how = "exact" if placed.tolerance is None else f"numerical, tolerance {placed.tolerance:g}"
    how += "; some coordinates are irrational" if graph.irrational else ""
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
            yield from _stress_rows(graph, stress)
    if placed.motion_count and placed.stress_count:
        answers = {True: "yes: a stress blocks every motion", False: "no", None: "not decided"}
        yield "prestress stable", answers[analysis.prestress_stable]


def _stress_rows(graph: Graph, stress: Floats) -> Iterator[Finding]:
    loaded = np.flatnonzero(stress)
    weights = [f"({graph.mention(graph.edges[e])}) {stress[e]:+.4g}" for e in loaded[:WEIGHTS]]
    yield "", f"on {counted(len(loaded), 'edge')}:"
    for first in range(0, len(weights), 4):
        yield "", "  " + "   ".join(weights[first : first + 4])
    if len(loaded) > WEIGHTS:
        yield "", f"  and {len(loaded) - WEIGHTS:,} more"
