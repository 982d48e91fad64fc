"""The checkers of a motion's fields."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np

from ppt.core import progress
from ppt.core.arrays import NONE
from ppt.core.errors import CheckError, Fault
from ppt.core.graph import Graph
from ppt.formats.values.numerals import brief
from ppt.geometry.check import find_faces
from ppt.geometry.coordinates import approximate, as_floats
from ppt.geometry.faults import plane_fault
from ppt.motion.expansive import ALIGNED, is_on_hull
from ppt.motion.mechanism import sides_of
from ppt.motion.recheck import STRAIGHT, STRETCH, Footage
from ppt.plane.darts import find_darts
from ppt.results.checks.claims import Checker, Claims
from ppt.results.checks.events import check_incidents, check_unfolding_events
from ppt.results.checks.stated import false_claim, stated_rows, stated_set
from ppt.results.motion import is_row, stated_events, stated_frames


@contextmanager
def _judging(graph: Graph, name: str) -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):  # What is not finite fails its test.
            yield
    except Fault as fault:
        raise CheckError(graph.tell(f"`{name}` is false: {fault}")) from None


def _footage(claims: Claims) -> Footage:
    graph = claims.graph
    exact = stated_frames(graph)
    floats = approximate(exact)
    if not np.array_equal(floats[0], approximate(graph.need_positions())):
        raise CheckError(graph.locate("the first frame is not `positions`"))
    footage = Footage(floats, graph.edges)
    rounded = as_floats(exact) is None or as_floats(graph.need_positions()) is None
    if rounded and footage.is_coarse():
        raise graph.error("frames are checked in float64, which is too coarse for these numbers")
    return footage


def frames(claims: Claims, stated: Any) -> str | None:
    graph, footage = claims.graph, claims.once(_footage)
    expands = graph.fields.get("expansive") is not False
    with _judging(graph, "frames"):
        stretch, tested = footage.recheck(expands)
    kept = "an expansive motion, in which bars" if expands else "the bars"
    progress.stage("frames", f"{kept} keep their lengths")
    remarks = []
    if stretch > STRETCH:
        remarks.append(f"lengths hold only to {stretch:.0e}, which is the coordinates' rounding")
    if tested < graph.n:
        remarks.append(
            f"there are too many pairs to test that none draws closer, so only those across an "
            f"angle were, and those among {tested:,} of the {graph.n:,} vertices"
        )
    return "; ".join(remarks) or None


def expansive(claims: Claims, stated: Any) -> None:
    """If it is true, `frames` has tested that. False promises nothing."""
    if not isinstance(stated, bool):
        raise claims.graph.error(f"`expansive` must be true or false, not {brief(stated)}")


def pinned(claims: Claims, stated: Any) -> None:
    with _judging(claims.graph, "pinned"):
        claims.once(_footage).require_still(stated_set(claims.graph, "pinned", stated))


def removed(claims: Claims, stated: Any) -> None:
    """Put back, it must be a hull edge of a pointed pseudo-triangulation."""
    graph = claims.graph
    edge = stated_rows(graph, "removed", [stated])
    faces = find_faces(graph.n, np.concatenate((graph.edges, edge)), graph.need_positions())
    if faces is None or not is_on_hull(faces, edge[0]):
        fault = f"is false: ({graph.mention(edge[0])}) is not the hull edge that the bars lack"
        raise false_claim(graph, "removed", f"{fault} to be a pointed pseudo-triangulation")


def aligned(claims: Claims, stated: Any) -> None:
    graph, footage = claims.graph, claims.once(_footage)
    rows = stated_rows(graph, "aligned", stated, 3)
    for row, (bend, blur) in zip(rows, np.stack(footage.bends(rows), 1)[..., -1], strict=True):
        if not graph.m or NONE in find_darts(graph.n, graph.edges, row[[1, 1]], row[::2]):
            raise false_claim(graph, "aligned", f"has [{graph.mention(row)}], which is no two bars")
        if not abs(bend) <= STRAIGHT + blur:
            fault = f"has [{graph.mention(row)}], which ends {abs(bend):.2g} radians out of line"
            raise false_claim(graph, "aligned", fault)
    # An angle that was all but flat from the start need not be listed.
    bend, blur = footage.bends(footage.angles, [0, -1])
    flat = np.abs(bend[:, 1]) + blur[:, 1] <= 2 * np.minimum(ALIGNED, np.abs(bend[:, 0]) / 1000)
    if len(missing := np.setdiff1d(footage.angles[flat, 1], rows[:, 1])):
        raise false_claim(graph, "aligned", f"lacks the flat angle at {graph.mention(missing[:1])}")


def unfolded(claims: Claims, stated: Any) -> None:
    graph, closed = claims.graph, stated == "convex"
    if stated not in ("convex", "straight"):
        raise graph.error(f'`unfolded` must be "convex" or "straight", not {brief(stated)}')
    with _judging(graph, "unfolded"):
        sides = np.sort(sides_of(graph.n, closed)).tolist()
        if graph.n < 2 + closed or sorted(sides) != sorted(np.sort(graph.edges).tolist()):
            what = "polygon" if closed else "chain"
            raise Fault(f"the edges are not the sides of a {what} along the vertices")
        if graph.fields.get("expansive") is False:
            raise Fault("an unfolding is expansive")
        # What starts simple and expands stays simple.
        if fault := plane_fault(graph.edges, graph.need_positions()):
            raise Fault(fault)
        claims.once(_footage).require_unfolded(closed)


def events(claims: Claims, stated: Any) -> str | None:
    graph, footage = claims.graph, claims.once(_footage)
    listed = stated_events(graph)
    times = [0, *(event["frame"] for event in listed), footage.z.shape[1] - 1]
    with _judging(graph, "events"):
        if not all(early <= late for early, late in pairwise(times)):
            raise Fault("they are not in order between the first frame and the last")
        if graph.fields.get("unfolded") is not None:
            check_unfolding_events(graph, footage, listed)
        else:
            check_incidents(graph, footage, listed)
    return "they agree with the frames, which do not show just when each falls" if listed else None


def offset(claims: Claims, stated: Any) -> str:
    if not (is_row(stated, 2) and all(type(x) in (int, float) for x in stated)):
        raise claims.graph.error(f"`offset` must be a pair of numbers, not {brief(stated)}")
    return "only the input shows where the points were"


def _of_a_motion(checker: Checker) -> Checker:
    def check(claims: Claims, stated: Any) -> str | None:
        if claims.genre != "motion":
            return "there are no `frames` to show it"
        return checker(claims, stated)

    return check


FIELDS: dict[str, Checker] = {
    checker.__name__: _of_a_motion(checker)
    for checker in (expansive, frames, pinned, removed, aligned, unfolded, events, offset)
}
