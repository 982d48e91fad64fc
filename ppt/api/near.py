"""A drawing near the input's positions, in their units, and the record of how far it moved."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np

from ppt.core import progress
from ppt.core.arrays import Floats, Indices, Positions, as_points, as_positions
from ppt.core.errors import InternalError, warn
from ppt.core.graph import Graph
from ppt.embed.assignment import assign_angles
from ppt.embed.dissection import dissect
from ppt.embed.nearest import approach, shortfalls
from ppt.embed.placing import place
from ppt.embed.weights import Chart
from ppt.formats.values.positions import positions_field
from ppt.geometry.check import find_faces
from ppt.geometry.clearance import clearance
from ppt.geometry.coordinates import as_fractions
from ppt.geometry.displacement import Frame, displacement
from ppt.plane.darts import PlaneGraph
from ppt.rigidity.rank import significant

LEGIBLE = 0.55  # The clearance that is kept, times the number of vertices.
LEAST_KEPT, MOST_KEPT = 0.4, 0.7  # Yet within these shares of what a free drawing has.
CRAMPED = 1e-11  # A drawing with less clearance cannot be moved in floats.
UNMOVED = 1e-2  # A vertex that ends within this share of the clearance from its place stays there.
DECIMALS = 1e-4  # The last decimal that is written, as a share of the clearance.
COARSEST_GRID = 200  # Steps across the drawing, unless it lies on a coarser grid already.


def require_shape(graph: Graph) -> None:
    if graph.positions is None:
        cause = graph.positions_fault or "there are no positions"
        raise graph.error(f"--near (near=True) needs positions to stay near: {cause}")
    if graph.n > 1 and (graph.positions == graph.positions[0]).all():
        raise graph.error("all the vertices are in one place, so there is no shape to stay near")


def near_positions(graph: Graph, plane: PlaneGraph, effort: float, exact: bool) -> Positions:
    """The given positions, if they draw this plane graph as a pseudo-triangulation already."""
    given, effort = graph.need_positions(), max(effort, 1)
    faces = find_faces(graph.n, plane.edges, given, pointed=False)
    if faces is not None and set(faces.hull) == set(plane.hull):
        return given
    frame = Frame.around(given)
    model = frame.into(given)
    big = assign_angles(plane, shortfalls(plane, as_points(model)))
    start, _ = place(Chart(dissect(plane, big)), effort, False, model)
    free = _clearance(plane.edges, start)
    if free < CRAMPED or start.dtype == object:
        warn(graph.locate("the drawing is too cramped to move, so it is only turned and scaled"))
        return frame.out_of((as_fractions(start) + as_fractions(2 * model.mean(axis=0))) / 2)
    height = min(max(LEGIBLE / graph.n, LEAST_KEPT * free), MOST_KEPT * free)
    with np.errstate(all="ignore"):  # A trial step may fold a triple, and is then halved.
        points = approach(plane, big, as_points(start), as_points(model), height, effort)
    return _in_units(graph, plane.edges, frame, as_positions(points), exact)


def near_grid(edges: Indices, positions: Positions) -> tuple[Positions, Fraction, Positions]:
    """Integers from 0, the step of their grid and its origin. Both axes have the one step.

    It is the coarsest of 1, 2 and 5 times a power of ten that keeps half of the clearance.
    """
    exact = as_fractions(positions)
    origin, unit = Frame.around(exact)
    least = _clearance(edges, exact) / 2
    for step in _round_numbers(unit):
        steps = (exact - origin) / step
        points = (2 * steps + 1) // 2
        is_fine = unit >= COARSEST_GRID * step or (points == steps).all()
        if is_fine and _clearance(edges, points) >= least and _is_drawing(edges, points):
            return points, step, origin
    raise InternalError("no grid is fine enough")


def near_field(
    given: Positions, positions: Positions, grid: tuple[Fraction, Positions] | None = None
) -> dict[str, Any]:
    """The value of "near". On a grid, a point stands for its origin plus that many steps."""
    field: dict[str, Any] = {}
    if grid is not None:
        step, origin = grid
        positions = positions * step + origin
        corner, (field["step"], _) = positions_field(np.array([origin, [step, step]], object))
        field["origin"] = corner
    rms, most = map(significant, displacement(given, positions))
    moved = f"moved by {rms:.2g} of the diameter (root mean square), and at most by {most:.2g}"
    progress.stage("near", moved if most else "no vertex moved")
    return {"rms": rms, "most": most, **field, "from": positions_field(given)}


def _in_units(graph: Graph, edges: Indices, frame: Frame, points: Floats, exact: bool) -> Positions:
    """With as few decimals as will do, and as floats unless those are too coarse."""
    given, gap = graph.need_positions(), Fraction(_clearance(edges, points))
    moves = np.hypot(*(points - frame.into(given)).T)
    unrounded = frame.out_of(points)
    for spare in (1, 1e-3, 1e-6):
        step = _power_of_ten(frame.unit * gap * Fraction(DECIMALS * spare))
        rounded = (2 * unrounded / step + 1) // 2 * step
        is_unmoved = moves < UNMOVED * spare * float(gap)
        rounded[is_unmoved] = as_fractions(given[is_unmoved])
        floats = None if exact else _floats_within(rounded, step)
        if _is_drawing(edges, positions := rounded if floats is None else floats):
            break
    else:
        positions = unrounded
    if positions.dtype == object and not exact:
        warn(graph.locate("float64 is too coarse in these units, so the coordinates are exact"))
    return np.asarray(positions)


def _floats_within(exact: Positions, step: Fraction) -> Floats | None:
    try:
        floats = exact.astype(np.float64)
    except OverflowError:
        return None
    return floats if np.abs(as_fractions(floats) - exact).max() <= step else None


def _is_drawing(edges: Indices, positions: Positions) -> bool:
    return find_faces(len(positions), edges, positions, pointed=False) is not None


def _clearance(edges: Indices, positions: Positions) -> float:
    """0 for what is no pseudo-triangulation."""
    faces = find_faces(len(positions), edges, positions, pointed=False)
    return 0.0 if faces is None else clearance(positions, faces)


def _power_of_ten(size: Fraction) -> Fraction:
    """The greatest that is not above a size, but for rounding."""
    return Fraction(10) ** math.floor(math.log10(size.numerator) - math.log10(size.denominator))


def _round_numbers(size: Fraction) -> Iterator[Fraction]:
    """5, 2, 1, 0.5, ... from about a size down. After 20 decades, the digits double each time."""
    top = _power_of_ten(size)
    yield from (top * digit / 10**decade for decade in range(20) for digit in (5, 2, 1))
    yield from (top / 10 ** (20 << doublings) for doublings in count())
