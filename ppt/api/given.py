"""The points and the edges that a pseudo-triangulation is to hold, and moving them out of line."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ppt.api.outlines import Notes, merged, polygon_of, require_plane
from ppt.core.arrays import Flags, Indices, Positions
from ppt.core.errors import CheckError, InputError, warn
from ppt.core.graph import Graph
from ppt.formats.objects import as_framework, as_point_set
from ppt.formats.values.positions import positions_field
from ppt.geometry.completion import completion
from ppt.geometry.coordinates import exact_coordinates, first_occurrences
from ppt.geometry.faults import blunt_vertices, not_pointed, plane_fault
from ppt.geometry.perturbation import SHARE, mix, shake
from ppt.geometry.sweep import sweep

SHAKES = 20  # One shake in thousands leaves three points in line.
STRICT = ", and strict forbids moving them"


def given(points: Any, seed: int, strict: bool, keep_edges: bool) -> tuple[Graph, Notes]:
    """Distinct points, with the edges to keep. Those are plane, and pointed or straight."""
    if seed < 0:
        raise InputError(f"the seed cannot be {seed}")
    source = as_framework(points) if keep_edges else as_point_set(points)
    if source.n == 0:
        raise source.error("there are no points")
    if source.irrational:
        warn(source.locate("irrational coordinates are replaced by their nearest floats"))
    graph = Graph(source.vertices, source.edges, source.need_positions(), source=source.source)
    notes: Notes = {}
    if keep_edges and source.fields.get("bare") is True and not graph.m and graph.n > 2:
        graph, notes = polygon_of(graph, True, strict)
        require_plane(graph, "taken in their order, the points are no simple polygon")
    elif graph.m:
        _require_completable(graph)
    else:
        first = first_occurrences(exact_coordinates(graph.need_positions()))
        graph, notes = merged(graph, first, strict)
    return graph, notes


def _require_completable(graph: Graph) -> None:
    verdict = "no pointed pseudo-triangulation holds these edges"
    require_plane(graph, verdict)
    blunt = blunt_vertices(graph.edges, exact_coordinates(graph.need_positions()))
    # A straight joint becomes pointed whichever way it is moved out of line.
    if len(blunt := blunt[np.bincount(graph.edges.ravel())[blunt] > 2]):
        raise CheckError(graph.tell(f"{verdict}: {not_pointed(blunt)}"))


def first_edges(xy: Positions, kept: Indices) -> Indices | None:
    """A pointed pseudo-triangulation that starts with the kept edges. None for points in line."""
    if not len(kept):
        return sweep(xy)
    added = None if len(blunt_vertices(kept, xy)) else completion(xy, kept)
    return None if added is None else np.concatenate((kept, added))


def shakes(graph: Graph, seed: int, moved: Flags | None = None) -> Iterator[Positions]:
    """All or some points, moved out of line so little that the edges stay plane and pointed."""
    positions, share = graph.need_positions(), SHARE
    for attempt in range(1, SHAKES + 2):
        # Among very many points, floats may leave some three in line every time.
        shaken = shake(positions, np.random.default_rng([seed, attempt]), share, attempt >= SHAKES)
        if graph.m:
            xy = exact_coordinates(shaken if moved is None else mix(positions, shaken, moved))
            if plane_fault(graph.edges, xy) or len(blunt_vertices(graph.edges, xy)):
                share = max(share * 2.0 ** (-4 * attempt), 2.0**-1074)
                continue
        yield shaken


def moved_out_of_line(
    graph: Graph, shaken: Positions, moved: Flags, seed: int, notes: Notes
) -> Graph:
    """The graph with some points at their shaken places, of which a warning and `notes` tell."""
    if not moved.any():
        return graph
    positions, which = graph.need_positions(), np.flatnonzero(moved)
    amount = "by less than a millionth of the way to the nearest point"
    warn(graph.locate(f"moved {len(which):,} points in line {amount}: {graph.mention(which, 6)}"))
    notes["perturbed"] = {
        "vertices": graph.labels(which),
        "from": positions_field(positions[which]),
        "seed": seed,
    }
    return graph.placed(mix(positions, shaken, moved))
