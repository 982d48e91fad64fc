"""The motion of any framework that has one degree of freedom, or the reason why there is none."""

from ppt.api.filming import following, rechecked, require_frames, roomy, warn_of_rounding
from ppt.core import progress
from ppt.core.arrays import Indices
from ppt.core.errors import LimitError, Rejection, warn
from ppt.core.graph import Graph, counted
from ppt.core.limits import require_size
from ppt.geometry.coordinates import approximate
from ppt.laman.components import generic_rigidity
from ppt.motion.circuit import Endless, Incident, circuit
from ppt.motion.mobility import MOST, mobility
from ppt.motion.units import units_of
from ppt.results.motion import Motion
from ppt.rigidity.placement import as_placed
from ppt.rigidity.prestress import prestress_stable

LINKAGE_VERTICES = 2_000
NEARLY = 1e-3  # A rigid framework with a singular value below this may be a rounded mechanism.


def move_linkage(graph: Graph, pins: Indices, count: int) -> Motion:
    require_size(graph, LINKAGE_VERTICES, "moving a linkage")
    require_frames(graph, count)
    if graph.positions is None and not graph.positions_fault:
        raise graph.error("a linkage needs positions. A Laman graph moves with `--remove U V`")
    if not graph.m:
        raise graph.error("a linkage needs at least one bar")
    units = units_of(approximate(graph.need_positions()))
    if (short := units.z[graph.edges[:, 0]] == units.z[graph.edges[:, 1]]).any():
        raise graph.error(f"the bar ({graph.mention(graph.edges[short.argmax()])}) has no length")
    with following(graph, "linkage"):
        start = mobility(units.z, graph.edges, pins, units.noise)
        try:
            found = circuit(start, count) if start.freedom == 1 else None
        except Endless as endless:
            raise LimitError(graph.locate(str(endless))) from None
        if found is None:
            raise Rejection(graph.locate(_why_not(graph, pins, start.freedom)))
        frames, incidents = found
        frames[:, pins] = units.z[pins]
        units, notes = roomy(graph, units, frames)
        path = units.restored(frames)
        warn_of_rounding(graph, rechecked(path, graph.edges, False))
        events = [
            {"kind": kind, "frame": frame, "at": units.restored(at).tolist()}
            for kind, frame, at in incidents
        ]
    _report(graph, count, incidents)
    pinned = graph.labels(pins)
    return Motion(
        graph.placed(path[0]), path, pinned=pinned, expansive=False, events=events, notes=notes
    )


def _why_not(graph: Graph, pins: Indices, freedom: int) -> str:
    subject = f"pinned at {graph.mention(pins)}, the framework" if len(pins) else "the framework"
    if freedom > 1:
        degrees = f"{freedom}{' or more' * (freedom == MOST)} degrees of freedom"
        turning = ", one of which turns it about the pin" * (len(pins) == 1)
        return f"{subject} has {degrees}{turning}, and a motion needs just one: add pins or bars"
    generic = generic_rigidity(graph.n, graph.edges, pins)
    placed = as_placed(graph.edges, graph.need_positions(), generic, False)
    if placed.motion_count:
        flexes = counted(placed.motion_count, "infinitesimal motion")
        why = "a stress holds it still" if prestress_stable(placed) else "no push finds a true one"
        return f"{subject} flexes only infinitesimally: it has {flexes}, but {why}"
    least = placed.least_singular_value
    if least is not None and least < NEARLY:
        hint = f"though only just (singular value {least:.0e}). If it should move, give more digits"
        return f"{subject} is rigid, {hint}"
    if not len(pins) and graph.m == 2 * graph.n - 3:
        return f"{subject} is rigid. A pointed pseudo-triangulation moves with `--remove U V`"
    return f"{subject} is rigid: it has no degree of freedom"


def _report(graph: Graph, count: int, incidents: list[Incident]) -> None:
    def frames_of(kind: str) -> str:
        frames = [f"{incident.frame:.0f}" for incident in incidents if incident.kind == kind]
        shown = ", ".join(frames[:8]) + ", …" * (len(frames) > 8)
        return shown and f"frame{'s' * (len(frames) > 1)} {shown}"

    stops, branches = frames_of("stop"), frames_of("branch")
    course = "to where it can go no further, and back" if stops else "round its whole cycle"
    progress.stage("move", f"{count:,} frames, {course}")
    if branches:
        progress.stage("branch", f"it goes straight on at a branch point, near {branches}")
    if stops:
        warn(graph.locate(f"it stops at a singular point with no way straight on, in {stops}"))
