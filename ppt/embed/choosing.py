"""Try other big angles and other outer faces, and keep those that are drawn best.

Each trial is a whole drawing at an effort of 1. Up to half of them go to outer faces. The others
vary the big angles of the best so far, by a least-cost assignment at random costs. The
winner is drawn again at the full effort.
"""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from ppt.core import progress
from ppt.core.arrays import NONE, Indices, as_positions
from ppt.embed.assignment import assign_angles
from ppt.embed.dissection import dissect
from ppt.embed.placing import Search, search
from ppt.embed.spreading import ANGLES
from ppt.embed.weights import Chart
from ppt.geometry.check import find_faces
from ppt.geometry.clearance import clearance
from ppt.plane.darts import PlaneGraph
from ppt.plane.nesting import outer_darts, unnest

# What must stay as it is: nothing, the faces, or the faces and which of them is the outer one.
Kept = Literal["nothing", "faces", "hull"]

TRIALS = 4  # For each unit of effort above 1; fewer where that would be more than WORK.
WORK = 20_000  # Trials times vertices.
MOST_TRIALS = 200
LOYALTY = 0.5  # Up to so much is taken off the cost, from 0 to 1, of an angle that is big already.


class Trial(NamedTuple):
    plane: PlaneGraph
    big: Indices
    found: Search
    clearance: float  # 0 if floats do not hold the drawing.
    sine: float  # The least of the inner big angles'.


def best_search(plane: PlaneGraph, big: Indices, effort: float, kept: Kept) -> Search:
    """The search with the given outer face and big angles, unless an effort above 1 finds a better.

    Its clearance is then at least that at an effort of 1.
    """
    if effort <= 1:
        return search(Chart(dissect(plane, big)), effort)
    first = best = _draw(plane, big, 1)

    def merit(trial: Trial) -> float:
        """Clearance counts for less if it is bought with flatter big angles."""
        return trial.clearance * math.pow(trial.sine / max(trial.sine, first.sine, 1e-300), ANGLES)

    trials = min(int((effort - 1) * min(TRIALS, WORK / plane.n)), MOST_TRIALS)
    trials *= len(plane.hull) < plane.n
    others, rng = _turned(plane, trials // 2, kept), np.random.default_rng(0)
    seen = {big.tobytes()}
    with progress.task("choose", trials) as advance:
        for _ in range(trials):
            other, costs = next(others, best.plane), LOYALTY + rng.random(len(plane.tail))
            if other is best.plane:
                costs[best.big[best.big != NONE]] -= LOYALTY * rng.random()
            angles = assign_angles(other, costs)
            if angles.tobytes() not in seen:
                seen.add(angles.tobytes())
                best = max(best, _draw(other, angles, 1), key=merit)
            advance(1)
    return max(_draw(best.plane, best.big, effort), best, key=merit).found


def _turned(plane: PlaneGraph, count: int, kept: Kept) -> Iterator[PlaneGraph]:
    """With other faces outside, the most promising first."""
    darts = outer_darts(plane, count + 1) if count and kept != "hull" else []
    planes = (plane.with_outer(d) for d in darts if plane.face[d] != plane.face[plane.outer])
    if kept == "nothing":
        planes = (each for other in planes for each in (other, unnest(other)))
    return islice(planes, count)


def _draw(plane: PlaneGraph, big: Indices, effort: float) -> Trial:
    found = search(Chart(dissect(plane, big)), effort)
    triples, points = found.chart.triples, found.best.points
    with np.errstate(all="ignore"):
        margins, positions = triples.measure(points).margin, as_positions(points)
    faces = margins.min() > 0 and find_faces(plane.n, plane.edges, positions, pointed=False)
    if not faces:
        return Trial(plane, big, found, 0, 0)
    sine = margins[triples.triangles : -triples.hull].min(initial=1)
    return Trial(plane, big, found, clearance(positions, faces), float(sine))
