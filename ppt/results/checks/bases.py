"""The checkers of an analysis's motions and stresses: any basis passes, at any scale."""

from typing import Any

import numpy as np

from ppt.core.arrays import Floats
from ppt.core.graph import Graph, counted
from ppt.results.checks.claims import Claims
from ppt.results.checks.stated import false_claim
from ppt.rigidity.matrix import free_columns, trivial_motions
from ppt.rigidity.placement import Placement

ROUNDING = 1e-8  # What a unit vector may miss the kernel by, beyond the tolerance.
APART = 1e-9  # Unit vectors that come nearer than this to a dependence have one.


def check_motions(claims: Claims, placed: Placement, stated: Any) -> None:
    graph, pins = claims.graph, placed.generic.pins
    motions = _vectors(graph, "motions", stated, (placed.motion_count, graph.n, 2))
    if motions[:, pins].any():
        raise false_claim(graph, "motions", "move a pinned vertex")
    rows = motions.reshape(len(motions), 2 * graph.n)[:, free_columns(graph.n, pins)]
    if not len(pins):
        rows = np.vstack((rows, trivial_motions(placed.points)[: 3 if placed.points.any() else 2]))
    span = _span(graph, "motions", rows)
    if (e := _worst(placed, np.asarray(placed.spectrum.matrix @ span.T))) is not None:
        raise false_claim(graph, "motions", f"stretch the bar ({graph.mention(graph.edges[e])})")


def check_stresses(claims: Claims, placed: Placement, stated: Any) -> None:
    graph = claims.graph
    weights = _vectors(graph, "stresses", stated, (placed.stress_count, graph.m))
    span = _span(graph, "stresses", _at_most_one(weights) * placed.lengths)
    if (k := _worst(placed, np.asarray(span @ placed.spectrum.matrix).T)) is not None:
        joint = free_columns(graph.n, placed.generic.pins)[k] // 2
        raise false_claim(graph, "stresses", f"do not balance at {graph.mention([joint])}")


def _vectors(graph: Graph, name: str, stated: Any, shape: tuple[int, ...]) -> Floats:
    if isinstance(stated, list) and len(stated) != shape[0]:
        fault = f"has {counted(len(stated), 'vector')}, and a basis has {shape[0]:,}"
        raise false_claim(graph, name, fault)
    try:
        vectors = np.array(stated) if shape[0] or stated != [] else np.zeros(shape)
    except ValueError:  # Rows of different lengths.
        vectors = np.array(None)
    if vectors.shape != shape or vectors.dtype.kind not in "if" or not np.isfinite(vectors).all():
        raise graph.error(f"`{name}` must be finite numbers, in lists of the shape {shape}")
    return vectors.astype(np.float64)


def _at_most_one(rows: Floats) -> Floats:
    largest = np.abs(rows).max(axis=1, keepdims=True, initial=0)
    return np.asarray(rows / np.where(largest, largest, 1))


def _span(graph: Graph, name: str, rows: Floats) -> Floats:
    """An orthonormal basis, so that nothing false can hide in the difference of two like rows."""
    if not len(rows):
        return rows
    _, values, span = np.linalg.svd(_at_most_one(rows), full_matrices=False)
    if values[-1] <= APART * values[0]:
        raise false_claim(graph, name, "are no basis: one is trivial, or follows from the others")
    return np.asarray(span)


def _worst(placed: Placement, residuals: Floats) -> int | None:
    """The row that is furthest from zero, unless each column is near enough."""
    allowed = ROUNDING + 1.1 * (placed.tolerance or 0)
    if np.linalg.norm(residuals, axis=0).max(initial=0) <= allowed:
        return None
    return int(np.abs(residuals).max(axis=1).argmax())
