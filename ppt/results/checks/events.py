"""Whether the events of an unfolding, or of a linkage, agree with its frames."""

import math

import numpy as np

from ppt.core.arrays import INDEX, Flags, Floats, Indices, Points, as_positions
from ppt.core.errors import Fault, named
from ppt.core.graph import Graph
from ppt.formats.values.positions import parse_positions
from ppt.geometry.coordinates import approximate
from ppt.geometry.rotation import angles
from ppt.motion.mechanism import sides_of
from ppt.motion.mobility import is_singular
from ppt.motion.recheck import FLAT, STRAIGHT, Footage, along_sides
from ppt.motion.units import units_of
from ppt.results.checks.stated import stated_rows, stated_vertices
from ppt.results.motion import Event

Pair = tuple[int, int]


def check_incidents(graph: Graph, footage: Footage, events: list[Event]) -> None:
    """Each is `at` a singular placement of the linkage."""
    pins = graph.pins()
    for k, event in enumerate(events):
        if event["kind"] not in ("branch", "stop") or event.get("at") is None:
            raise Fault(f"event {k} is no branch or stop `at` some positions")
        at = approximate(parse_positions(event["at"], graph))
        there = Footage(np.array([footage.first, at]), graph.edges)
        lengths = np.abs(there.z[graph.edges[:, 0], 1] - there.z[graph.edges[:, 1], 1])
        # The way across a singular point is a smooth curve that keeps the lengths less closely.
        leeway = FLAT * there.rest.max(initial=0) + 2 * there.rounding.max()
        moves = np.abs(there.z[pins, 1] - there.z[pins, 0])
        if not np.concatenate((np.abs(lengths - there.rest), moves)).max(initial=0) <= leeway:
            raise Fault(f"at event {k} the bars do not have their lengths, or a pin has moved")
        if not is_singular(units_of(at).z, graph.edges, pins):
            raise Fault(f"at event {k} the linkage has just one way to move")


def check_unfolding_events(graph: Graph, footage: Footage, events: list[Event]) -> None:
    """Replay them. In each frame, the diagonals and the long bars must make a mechanism."""
    closed, count = graph.m == graph.n, footage.z.shape[1]
    since: dict[Pair, int] = {}  # The first frame of each diagonal.
    loose, frame = np.ones(graph.n, np.bool_), 0
    for k, event in enumerate(events):
        while frame < event["frame"]:
            _require_mechanism(footage, frame, since, loose, closed)
            frame += 1
        gone, new = (
            [(u, v) for u, v in np.sort(stated_rows(graph, "events", event.get(key, []))).tolist()]
            for key in ("remove", "add")
        )
        _require_kind(graph, footage, event, gone, new, loose, k)
        for pair in gone:
            if since.pop(pair, None) is None:
                raise Fault(f"event {k} removes ({named(pair)}), which is not there")
        for pair in new:
            if pair in since:
                raise Fault(f"event {k} adds ({named(pair)}), which is there already")
            since[pair] = frame
    if since:
        raise Fault("they leave a mechanism that has still to move")
    if not np.array_equal(footage.z[:, frame:], footage.z[:, [count - 1] * (count - frame)]):
        raise Fault(f"the frames go on after the last one, at frame {frame}")


def _require_kind(
    graph: Graph,
    footage: Footage,
    event: Event,
    gone: list[Pair],
    new: list[Pair],
    loose: Flags,
    k: int,
) -> None:
    """A flip swaps one diagonal at its vertex. A frozen joint stays straight."""
    if event["kind"] == "brace" or (event["kind"] == "start" and event["frame"] == 0):
        return
    if event["kind"] not in ("flip", "freeze"):
        raise Fault(f"event {k} is no flip, freeze or brace, nor the start")
    [v] = stated_vertices(graph, "events", [event.get("vertex")])
    if not loose[v]:
        raise Fault(f"event {k} is at {named([v])}, which is frozen")
    if event["kind"] == "flip":
        if len(gone) != 1 or len(new) != 1 or set(gone[0]) - set(new[0]) != {v}:
            raise Fault(f"event {k} does not swap a diagonal at {named([v])} for the chord there")
        return
    later = list(range(math.ceil(event["frame"]), footage.z.shape[1]))
    bend, blur = footage.bends(along_sides(np.array([v], INDEX), graph.n), later)
    if not (np.abs(bend) <= STRAIGHT + blur).all() or (graph.m < graph.n and v in (0, graph.m)):
        raise Fault(f"the joint {named([v])} does not stay straight from event {k} on")
    loose[v] = False


def _require_mechanism(
    footage: Footage, frame: int, since: dict[Pair, int], loose: Flags, closed: bool
) -> None:
    """Pointed, plane, one edge short of a pseudo-triangulation, and with rigid diagonals."""
    joints = np.flatnonzero(loose).astype(INDEX)
    diagonals = np.array(list(since), INDEX).reshape(-1, 2)
    edges = np.concatenate((joints[sides_of(len(joints), closed)], diagonals))
    different = len(np.unique(np.sort(edges), axis=0))
    if not different == len(edges) == 2 * len(joints) - 4 or not loose[diagonals].all():
        raise Fault(f"in frame {frame} the diagonals do not leave one degree of freedom")
    (u, v), first = diagonals.T, np.array(list(since.values()), INDEX)
    now, then = (np.abs(footage.z[u, when] - footage.z[v, when]) for when in (frame, first))
    rounding = (footage.rounding[u] + footage.rounding[v]).max(axis=1, initial=0)
    if (changed := ~(np.abs(now - then) <= STRAIGHT * then + 2 * rounding)).any():
        raise Fault(f"the diagonal ({named(diagonals[changed.argmax()])}) changes its length")
    blur = FLAT * footage.rest.max() + 4 * footage.rounding[:, frame].max()
    if fault := _clear_fault(footage.z[:, frame], edges, blur):
        raise Fault(f"with the diagonals of frame {frame}, {fault}")


def _clear_fault(z: Points, edges: Indices, blur: float) -> str | None:
    """A vertex that is not pointed, or a crossing, which no move within the blur would mend.

    Points may be in line in a frame, so the exact check would be too strict.
    """
    import shapely

    size = np.abs(z - z[0]).max()
    z, blur = (z - z[0]) / size, blur / size

    def left(a: Indices, b: Indices, c: Indices) -> Floats:
        """How far c lies to the left of the line ab."""
        return np.asarray(((z[b] - z[a]).conj() * (z[c] - z[a])).imag / np.abs(z[b] - z[a]))

    a, v, b = angles(as_positions(z), edges).T
    gaps = np.angle((z[b] - z[v]) / (z[a] - z[v]))
    narrow = (gaps >= 0) & ((gaps < np.pi / 2) | (left(a, b, v) > blur)) & (a != b)
    closed_in = np.bincount(v, gaps * narrow) > 1.5 * np.pi
    closed_in[v[~narrow]] = False
    if closed_in.any():
        return f"the vertex {named([int(closed_in.argmax())])} is not pointed"
    lines = np.asarray(shapely.linestrings(as_positions(z[edges])))
    one, other = edges[shapely.STRtree(lines).query(lines, "crosses")]
    pairs = ((one.T, other.T), (other.T, one.T))
    ends = [left(line[0], line[1], end) for line, across in pairs for end in across]
    if (deep := (np.abs(ends) > blur).all(axis=0)).any():
        return f"the edges ({named(one[deep.argmax()])}) and ({named(other[deep.argmax()])}) cross"
    return None
