"""Find weights whose drawing float64 can tell apart.

Under equal weights, features shrink exponentially with depth. Two remedies follow each other: a
first guess from the shape of the graph, and then an ascent of the sum of the margins' logarithms.
"""

import numpy as np
from numpy.typing import ArrayLike

from ppt.core import progress
from ppt.core.arrays import INDEX, Flags, Floats
from ppt.embed.dissection import Dissection
from ppt.embed.weights import Chart, Solution

ROOM = 1e-11  # The least margin of a drawing that is open.
FLOOR = 1e-13  # Added to each margin: what has collapsed stays quiet until the front reaches it.
STEPS = 3_000  # At an effort of 1.
STALL = 60  # Steps without a new best, at an effort of 1, after which the rate is cut.
ESCAPES = 8
SHALLOW = 4  # A collapse of fewer steps is left to the ascent.
LEAKS = 4  # How often a walk may be expected to stray from the paths of an escape.
RATES = (0.3, 0.1, 0.04, 0.015, 0.006)  # Long steps open nests soonest, but shake slivers shut.
MOMENTUM, MEMORY = 0.8, 0.9


def open_up(chart: Chart, effort: float) -> Solution:
    """The first drawing that is open, or else the best before the steps ran out."""
    at = chart.solve(first_guess(chart))
    if effort > 0 and not is_open(chart, at):
        at = _ascend(chart, _clear_escapes(chart, at), effort)
    return at


def is_open(chart: Chart, at: Solution) -> bool:
    return bool(_margins(chart, at).min() > ROOM)


def first_guess(chart: Chart) -> Floats:
    """Share a hub's pull among its neighbours, and keep long chains from sagging.

    A chain of k vertices with diagonals to one corner stays clear of it if each pulls with 1/k².
    """
    dissection = chart.dissection
    hull, _, pointed, _, anchors, triangles, is_bar = dissection
    degree = np.bincount(triangles[is_bar], minlength=dissection.n) + 1.0
    weights = 1 / degree[anchors]
    across = slice(2, 3 * pointed, 3)
    chain = np.bincount(anchors[across])[anchors[across]].astype(float)
    weights[across] = np.minimum(weights[across], 1 / chain**2)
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
        apart = np.union1d(dissection.hull, corners[:, margins > FLOOR])
        depth = _depths(dissection, apart)[corners].mean(axis=0)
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


def _depths(dissection: Dissection, ends: ArrayLike) -> Floats:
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
    """Adam's method, whose steps do not depend on the gradient's wildly varying scale."""
    start, (drift, noise) = at.weights, np.zeros((2, chart.size))
    best, best_score, best_step, stalls = at, -np.inf, 0, 0
    with progress.task("open") as advance:
        for step in range(1, 2 + int(STEPS * effort)):
            shapes = chart.triples.measure(at.points, sines=False)
            margins = shapes.margin
            if margins.min() > ROOM:
                return at
            if (score := _score(margins)) > best_score:
                best, best_score, best_step = at, score, step
            elif step > best_step + STALL * effort:
                best_step, stalls = step, stalls + 1
                if stalls == len(RATES):
                    break
            slopes = shapes.slopes() * ((margins > 0) / (np.maximum(margins, 0) + FLOOR))
            gradient = chart.gradient_in_weights(at, chart.triples.gather(slopes))
            # The pull back to the start keeps a weight from vanishing where nothing else watches.
            gradient = np.fmin(np.fmax(gradient + start - at.weights, -1e9), 1e9)
            drift += (1 - MOMENTUM) * (gradient - drift)
            noise += (1 - MEMORY) * (gradient**2 - noise)
            move = RATES[stalls] * drift / (np.sqrt(noise / (1 - MEMORY**step)) + 0.1)
            at = chart.solve(at.weights, move)
            advance(1)
    return best
