"""The figure of a framework: plain, or as a pseudo-triangulation."""

import math
from collections.abc import Sequence

import numpy as np

from ppt.core.arrays import INDEX, NONE, Floats, Indices, as_points
from ppt.core.graph import Graph
from ppt.core.rings import Rings, owners, successors
from ppt.geometry.check import Faces
from ppt.render.figure import Angles, Areas, Dots, Figure, Key, Lines, bearing
from ppt.render.marks import RING, add_pins
from ppt.render.page import Medium, Span, fewest_digits, page_size, to_page
from ppt.render.paints import FACES
from ppt.render.scene import Scene
from ppt.render.text import legible

ARBITRARY = "The positions are arbitrary."
CAREFUL = 2_000  # Up to this many vertices, marks keep clear of edges and not just of vertices.


def plain_figure(scene: Scene, span: Span) -> Figure:
    graph = scene.graph
    kind = "Graph" if graph.positions is None else "Framework"
    figure = bare_figure(graph, to_page(scene.positions, span), kind, scene.all_edges)
    _add_framework(figure, scene)
    if graph.positions is None:
        figure.remarks.append(ARBITRARY)
    return figure


def pseudo_triangulation_figure(scene: Scene, faces: Faces, span: Span, medium: Medium) -> Figure:
    graph, edges, non_pointed = scene.graph, scene.all_edges, faces.non_pointed
    on_page = to_page(scene.positions, span)
    points, decimals, faithful = fewest_digits(edges, faces, on_page, medium)
    kind = "Pseudo-triangulation" if len(non_pointed) else "Pointed pseudo-triangulation"
    figure = bare_figure(graph, points, kind, edges)
    figure.decimals = decimals
    if graph.n > 2:
        tints = colour_apart(faces.inner.size, _adjacent(faces.inner), len(FACES))
        figure.layers.append(Areas("faces", faces.inner, [FACES[k] for k in tints]))
        figure.layers.append(_big_angles(figure, edges, faces))
    _add_framework(figure, scene)
    if len(non_pointed):
        figure.layers.append(Dots("non-pointed", non_pointed, "non-pointed", RING))
        figure.keys.append(Key("not pointed", "non-pointed", "dot"))
    if not faithful:
        cause = f"the drawing's finest features need more digits than {medium.name} holds"
        figure.doubt = graph.locate(f"the picture is an approximation: {cause}")
        figure.remarks.append(f"An approximation: {cause}.")
    return figure


def _add_framework(figure: Figure, scene: Scene) -> None:
    add_pins(figure, scene.pins, scene.all_edges)
    if len(scene.braces):
        figure.layers.append(Lines("added-edges", scene.braces, "brace"))
        figure.keys.append(Key("added edge", "brace"))
    figure.layers += [Lines("edges", scene.graph.edges, "edge"), joints(figure)]


def bare_figure(graph: Graph, points: Floats, kind: str, edges: Indices) -> Figure:
    """The vertices at these points of the page, where these edges will be. Nothing is drawn yet."""
    return Figure(
        title=f"{kind}: {graph.summary()}",
        points=points,
        decimals=2 if graph.n <= 1_000 else 4,
        names=[legible(label) for label in graph.vertices],
        room=_room(points),
        away=_widest_gaps(points, edges),
        pen=pen_for(points, edges),
    )


def pen_for(points: Floats, edges: Indices, side: float | None = None) -> float:
    """Lines thin as they grow many or long, so that they ink at most a third of the picture.

    They thin too if the picture's longer `side` is less than usual, though not as fast.
    """
    n, extent = len(points), np.ptp(points, axis=0)
    length = np.hypot(*(points[edges[:, 0]] - points[edges[:, 1]]).T).sum()
    usual = min(1.1, 3.4 / n**0.36) * math.sqrt((side or extent.max() or 200) / page_size(n))
    return float(f"{min(1.1, usual, np.prod(extent + 10) / (3 * length + 1)):.2g}")


def joints(figure: Figure) -> Dots:
    return Dots("vertices", np.arange(len(figure.names), dtype=INDEX), "vertex")


def colour_apart(count: int, touching: Indices, colours: int) -> Sequence[int]:
    """Colours that differ for things that touch, as far as a greedy choice manages."""
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for a, b in touching.tolist():
        neighbours[a].append(b)
        neighbours[b].append(a)
    colour = [-1] * count
    for turn, k in enumerate(sorted(range(count), key=lambda k: -len(neighbours[k]))):
        taken = {colour[other] for other in neighbours[k]}
        choices = ((turn + shift) % colours for shift in range(colours))
        colour[k] = next((c for c in choices if c not in taken), turn % colours)
    return colour


def _adjacent(faces: Rings) -> Indices:
    """The pairs of faces that share an edge."""
    owner, after = owners(faces), faces.members[successors(faces)]
    sides = np.sort(np.column_stack([faces.members, after]), axis=1)
    order = np.lexsort(sides.T)
    twins = np.flatnonzero((sides[order[1:]] == sides[order[:-1]]).all(axis=1))
    return np.column_stack([owner[order[twins]], owner[order[twins + 1]]])


def _big_angles(figure: Figure, edges: Indices, faces: Faces) -> Angles:
    at, pointed = figure.nodes, np.flatnonzero(faces.big[:, 0] != NONE).astype(INDEX)
    # The page is a mirror image.
    end, start = (bearing(at[side] - at[pointed]) for side in faces.big[pointed].T)
    sweep = np.maximum((end - start) % math.tau, math.pi)
    most = min(7 * figure.pen, 0.055 * np.ptp(at, axis=0).max())
    radius = np.minimum(0.45 * figure.room[pointed], most)
    angles = Angles("big-angles", pointed, "angle", start, sweep, radius)
    return _clear_of_edges(angles, at, edges) if len(at) <= CAREFUL else angles


def _clear_of_edges(angles: Angles, at: Floats, edges: Indices) -> Angles:
    """Shrink each sector that would reach over an edge, though never out of sight."""
    import shapely

    bars = shapely.STRtree(np.asarray(shapely.linestrings(at[edges])))
    centres = np.asarray(shapely.points(at[angles.nodes]))
    k, e = bars.query(centres, "dwithin", distance=angles.radius / 0.8)
    v = angles.nodes[k]
    tail, along = at[edges[e, 0]] - at[v], at[edges[e, 1]] - at[edges[e, 0]]
    share = -(tail * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-30)
    nearest = tail + share.clip(0, 1)[:, None] * along
    facing = (bearing(nearest) - angles.start[k]) % math.tau < angles.sweep[k]
    hit = facing & (edges[e] != v[:, None]).all(axis=1)
    radius = angles.radius.copy()
    np.minimum.at(radius, k[hit], 0.8 * np.hypot(*nearest[hit].T))
    return angles._replace(radius=np.maximum(radius, 0.55 * angles.radius))


def _room(points: Floats) -> Floats:
    import shapely

    # Merging the points that fall together keeps the search quick in a collapsed drawing.
    distinct, which = np.unique(as_points(points.round(9)), return_inverse=True)
    spots = np.asarray(shapely.points(distinct.real, distinct.imag))
    (found, _), distance = shapely.STRtree(spots).query_nearest(
        spots, exclusive=True, all_matches=False, return_distance=True
    )
    nearest = np.full(len(spots), 100.0)
    nearest[found] = distance
    return nearest[which]


def _widest_gaps(points: Floats, edges: Indices) -> Floats:
    """The bisector of the widest angle between the edges at each vertex."""
    away = np.full(len(points), -math.pi / 2)
    if len(edges):
        tail, head = np.vstack([edges, edges[:, ::-1]]).T
        angle = bearing(points[head] - points[tail])
        order = np.lexsort((angle, tail))
        tail, angle = tail[order], angle[order]
        first = np.flatnonzero(np.diff(tail, prepend=-1))
        last = np.append(first[1:], len(tail)) - 1
        gap = np.roll(angle, -1) - angle
        gap[last] = angle[first] + math.tau - angle[last]
        widest = np.lexsort((gap, tail))[last]
        away[tail[widest]] = angle[widest] + gap[widest] / 2
    return away
