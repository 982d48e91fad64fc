"""The figure of a framework: plain, as a pseudo-triangulation, or in motion."""

import math
from collections.abc import Sequence

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices
from ppt.core.errors import warn
from ppt.core.graph import Graph
from ppt.core.rings import Rings, owners, successors
from ppt.geometry.check import Faces
from ppt.render.figure import (
    BLUE,
    GREY,
    INK,
    Angles,
    Areas,
    Dots,
    Figure,
    Key,
    Lines,
    bearing,
    legible,
)
from ppt.render.layout import lay_out
from ppt.render.page import Medium, fewest_digits, page_size, to_page

TINTS = ("#d5e5f6", "#dcefd5", "#fbf1c7", "#e6ddf3", "#d2eeec", "#f8dfe4")
CAREFUL = 2_000  # Up to this many vertices, marks keep clear of edges and not just of vertices.
TRAILS = 300  # Up to this many vertices, a motion shows the path of each.


def plain_figure(graph: Graph) -> Figure:
    positions = lay_out(graph.n, graph.edges) if graph.positions is None else graph.positions
    kind = "Graph" if graph.positions is None else "Framework"
    figure = bare_figure(graph, to_page(positions, page_size(graph.n)), kind)
    figure.layers += bars_and_joints(graph, figure)
    if graph.positions is None:
        figure.caption.append(Key("The positions are arbitrary."))
    return figure


def pseudo_triangulation_figure(graph: Graph, faces: Faces, medium: Medium) -> Figure:
    on_page = to_page(graph.need_positions(), page_size(graph.n))
    points, decimals, faithful = fewest_digits(graph, faces, on_page, medium)
    figure = bare_figure(graph, points, "Pointed pseudo-triangulation")
    figure.decimals = decimals
    if graph.n > 2:
        tints = [TINTS[k] for k in colour_apart(faces.inner.size, _adjacent(faces.inner), 6)]
        angles = _big_angles(figure, graph.edges, faces)
        figure.layers += [Areas("faces", faces.inner, tints), angles]
    figure.layers += bars_and_joints(graph, figure)
    if not faithful:
        cause = f"the drawing's finest features need more digits than {medium.name} holds"
        warn(graph.locate(f"the picture is an approximation: {cause}"))
        figure.caption.append(Key(f"An approximation: {cause}."))
    return figure


def motion_figure(graph: Graph, frames: Floats) -> Figure:
    """The first frame in ink and the last in grey, with the paths between them."""
    frames = to_page(frames.reshape(-1, 2), page_size(graph.n)).reshape(frames.shape)
    figure = bare_figure(graph, frames[0], "Expansive motion")
    figure.frames = frames
    stops = np.unique(np.linspace(0, len(frames) - 1, 24 if graph.n <= TRAILS else 2).round())
    path = figure.add_points(frames[stops.astype(int)])
    figure.layers.append(Lines("last-frame", path[-1][graph.edges], GREY, 0.7 * figure.pen))
    figure.caption.append(Key("last frame", GREY))
    if graph.n <= TRAILS:
        steps = np.column_stack([path[:-1].ravel(), path[1:].ravel()])
        figure.layers.append(Lines("paths", steps, BLUE, 0.6 * figure.pen))
        figure.caption.append(Key("path of a joint", BLUE))
    figure.layers += bars_and_joints(graph, figure)
    return figure


def bare_figure(graph: Graph, points: Floats, kind: str) -> Figure:
    """The vertices at these points of the page, with nothing drawn yet."""
    return Figure(
        title=f"{kind}: {graph.summary()}",
        points=points,
        decimals=2 if graph.n <= 1_000 else 4,
        names=[legible(label) for label in graph.vertices],
        room=_room(points),
        away=_widest_gaps(points, graph.edges),
        pen=_pen(points, graph.edges),
    )


def _pen(points: Floats, edges: Indices) -> float:
    """Lines thin as they grow many or long, so that they ink at most a third of the picture."""
    length = np.hypot(*(points[edges[:, 0]] - points[edges[:, 1]]).T).sum()
    area = np.prod(np.ptp(points, axis=0) + 10)
    return float(f"{min(1.1, 3.4 / len(points) ** 0.36, area / (3 * length + 1)):.2g}")


def bars_and_joints(graph: Graph, figure: Figure) -> tuple[Lines, Dots]:
    joints = Dots("vertices", np.arange(graph.n, dtype=INDEX), INK)
    return Lines("edges", graph.edges, INK, figure.pen), joints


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
    at = figure.nodes
    end, start = (bearing(at[side] - at) for side in faces.big.T)  # The page is a mirror image.
    sweep = np.maximum((end - start) % math.tau, math.pi)
    angles = Angles(start, sweep, np.minimum(0.45 * figure.room, 7 * figure.pen))
    return _clear_of_edges(angles, at, edges) if len(at) <= CAREFUL else angles


def _clear_of_edges(angles: Angles, at: Floats, edges: Indices) -> Angles:
    """Shrink each sector that would reach over an edge, though never out of sight."""
    import shapely

    bars = shapely.STRtree(np.asarray(shapely.linestrings(at[edges])))
    v, e = bars.query(np.asarray(shapely.points(at)), "dwithin", distance=angles.radius / 0.8)
    tail, along = at[edges[e, 0]] - at[v], at[edges[e, 1]] - at[edges[e, 0]]
    share = -(tail * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-30)
    nearest = tail + share.clip(0, 1)[:, None] * along
    facing = (bearing(nearest) - angles.start[v]) % math.tau < angles.sweep[v]
    hit = facing & (edges[e] != v[:, None]).all(axis=1)
    radius = angles.radius.copy()
    np.minimum.at(radius, v[hit], 0.8 * np.hypot(*nearest[hit].T))
    return angles._replace(radius=np.maximum(radius, 0.55 * angles.radius))


def _room(points: Floats) -> Floats:
    import shapely

    # Merging the points that fall together keeps the search quick in a collapsed drawing.
    distinct, which = np.unique(points.round(9) @ [1, 1j], return_inverse=True)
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
