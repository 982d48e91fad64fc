"""Find weights whose drawing float64 can tell apart.

Under equal weights, features shrink exponentially with depth. Three remedies follow each other: a
first guess from the shape of the graph, strong paths out of deep nests, and an ascent of the sum of
the margins' logarithms. The same ascent loosens a large drawing further.
"""

import numpy as np
from numpy.typing import ArrayLike

from ppt.core import progress
from ppt.core.arrays import INDEX, Flags, Floats, Indices
from ppt.embed.ascent import FLOOR, ROOM, Ascent, Pace
from ppt.embed.dissection import Dissection
from ppt.embed.weights import Chart, Solution

STEPS = 3_000  # At an effort of 1.
STALL = 60  # Steps without a new best, at an effort of 1, after which the rate is cut.
ESCAPES = 8
SHALLOW = 4  # A collapse of fewer steps is left to the ascent.
LEAKS = 4  # How often a walk may be expected to stray from the paths of an escape.
RATES = (0.4, 0.15, 0.05, 0.02, 0.006)  # Long steps open nests soonest, but shake slivers shut.
OPENING = Pace(rate=RATES[0], momentum=0.6, blame=1.3)

# These two are margins times the number of vertices.
LOOSE = 0.1  # The least in a drawing that needs no loosening.
ROOMY = 1.5  # What loosening strives for.
LOOSENING = Pace(rate=0.4, momentum=0.5, blame=1.5)


def open_up(chart: Chart, effort: float) -> Solution:
    """The first drawing that is open, or else the best before the steps ran out."""
    at = chart.solve(first_guess(chart))
    if effort > 0 and not is_open(chart, at):
        at = _ascend(chart, _clear_escapes(chart, at), effort)
    return at


def is_open(chart: Chart, at: Solution, times: float = 1) -> bool:
    """Whether each margin is so many times what float64 needs."""
    return bool(_margins(chart, at).min() > times * ROOM)


def first_guess(chart: Chart) -> Floats:
    """Share a hub's pull among its neighbours, and keep long chains from sagging.

    A chain of k vertices with diagonals to one corner stays clear of it if each pulls with 1/k².
    """
    dissection = chart.dissection
    hull, _, pointed, _, anchors, triangles, is_bar = dissection
    degree = np.bincount(triangles[is_bar], minlength=dissection.n) + 1.0
    weights = 1 / degree[anchors]
    across = slice(2, 3 * pointed, 3)
    chain = np.bincount(anchors[across])[anchors[across]]
    weights[across] = np.minimum(weights[across], 1 / (chain * chain))
    return np.concatenate((weights, np.ones(len(hull))))


def _margins(chart: Chart, at: Solution) -> Floats:
    return chart.triples.measure(at.points, sines=False).margin


def _score(margins: Floats) -> float:
    return float(np.log(np.maximum(margins, 0) + FLOOR).sum())


def _clear_escapes(chart: Chart, at: Solution) -> Solution:
    """Strengthen three disjoint paths to the hull, from the triple that is deepest in a collapse.

    By the matrix-tree theorem, a triple's area grows with the chance that random walks along the
    weights lead from its corners to the hull without meeting. On a path of length d whose steps are
    d times as likely as the others, that chance does not shrink exponentially.
    """
    dissection, corners = chart.dissection, chart.triples.corners
    pulled, weights, margins = dissection.pulled, at.weights.copy(), _margins(chart, at)
    boost = np.zeros(len(pulled))
    for _ in range(ESCAPES):
        is_apart = np.bincount(corners[:, margins > FLOOR].ravel(), minlength=dissection.n) > 0
        is_apart[dissection.hull] = True
        depth = _depths(dissection, np.flatnonzero(is_apart).astype(INDEX))[corners].mean(axis=0)
        if depth.max() < SHALLOW:
            break
        paths = _escape(dissection, corners[:, depth.argmax()])
        boost = np.maximum(boost, paths * (paths.sum() / LEAKS))
        on_path = np.flatnonzero(np.bincount(pulled, boost)[pulled])
        weights[on_path] = np.maximum(boost[on_path], 1)
        trial = chart.solve(weights)
        if not _score(wider := _margins(chart, trial)) > _score(margins):
            break
        at, margins = trial, wider
    return at


def _depths(dissection: Dissection, ends: Indices) -> Floats:
    """The fewest steps from anchor to anchor that lead each vertex to one of the ends."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    arcs = dissection.anchors, dissection.pulled
    inwards = csr_array((np.ones(len(arcs[0])), arcs), shape=(dissection.n, dissection.n))
    return dijkstra(inwards, indices=ends, min_only=True, unweighted=True)


def _escape(dissection: Dissection, triple: ArrayLike) -> Flags:
    """Which anchors lie on three disjoint paths from a triple to the hull."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    hull, anchors = dissection.hull, dissection.anchors
    n = dissection.n  # Flow enters vertex v at v, and leaves it at n + v.
    source, sink, pulled = 2 * n, 2 * n + 1, dissection.pulled + n
    tails = np.r_[np.arange(n), pulled, hull + n, [source] * 3].astype(INDEX)
    heads = np.r_[np.arange(n) + n, anchors, [sink] * len(hull), triple].astype(INDEX)
    network = csr_array((np.ones(len(tails), INDEX), (tails, heads)), shape=(sink + 1, sink + 1))
    flow = maximum_flow(network, source, sink).flow.tocsr()
    return np.asarray(flow[pulled, anchors]).ravel() > 0


def _ascend(chart: Chart, at: Solution, effort: float) -> Solution:
    """Climb until the drawing is open. Each stall shortens the steps."""
    ascent, best_score, best_step, stalls = Ascent(chart, at, 10 * ROOM), -np.inf, 0, 0
    with progress.task("open") as advance:
        for step in range(int(STEPS * effort) + 1):
            if ascent.margins.min() > ROOM:
                return ascent.at
            if (score := _score(np.minimum(ascent.margins, ROOM))) > best_score:
                at, best_score, best_step = ascent.at, score, step
            elif step > best_step + STALL * effort:
                best_step, stalls = step, stalls + 1
                if stalls == len(RATES):
                    break
            ascent.step(OPENING._replace(rate=RATES[stalls]))
            advance(1)
    return at


def loosen(chart: Chart, at: Solution, steps: int) -> Solution:
    """Climb on from an open drawing, or from equal weights, which are hard to beat on a lattice.

    The steps grow shorter, since the least margins are those that the last step shook.
    """
    n, equal = len(at.points), chart.solve(np.ones(chart.size))
    at = min(at, equal, key=lambda start: _tightness(_margins(chart, start)))
    ascent = Ascent(chart, at, ROOMY / n)
    if ascent.margins.min() > LOOSE / n:
        return at
    least = _tightness(ascent.margins)
    with progress.task("loosen", steps) as advance:
        for rate in np.geomspace(LOOSENING.rate, LOOSENING.rate / 4, steps).tolist():
            ascent.step(LOOSENING._replace(rate=rate))
            if (tightness := _tightness(ascent.margins)) < least:
                at, least = ascent.at, tightness
            advance(1)
    return at


def _tightness(margins: Floats) -> float:
    return float((1 / margins).sum()) if margins.min() > 0 else np.inf
