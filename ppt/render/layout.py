"""Positions for the picture of a graph that came without any. They prove nothing."""

import numpy as np

from ppt.core.arrays import Floats, Indices

PIVOTS = 40
REFINED = 400  # Up to this many vertices, every distance is fitted.


def lay_out(n: int, edges: Indices) -> Floats:
    """Place the vertices so that their distances are near those in the graph.

    The pivot MDS of Brandes and Pich gives the shape, and Kamada and Kawai's springs refine it.
    A little noise parts twins, and keeps the framework out of special positions.
    """
    noise = np.random.default_rng(0).uniform(-1, 1, (n, 2))
    if n <= 2:
        return np.column_stack([np.arange(n), np.zeros(n)])
    distances = _distances_from_pivots(n, edges, n if n <= REFINED else PIVOTS)
    squares = distances[:PIVOTS].T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes, weights, _ = np.linalg.svd(squares, full_matrices=False)
    points: Floats = axes[:, :2] * np.sqrt(weights[:2])
    points *= distances.max() / np.ptp(points, axis=0).max()
    if n > REFINED:
        return points + 0.3 * noise
    pivots = distances.argmin(axis=1)
    return _springs(points + 0.3 * noise, distances[np.argsort(pivots)]) + 0.04 * noise


def _distances_from_pivots(n: int, edges: Indices, count: int) -> Floats:
    """Each pivot is the farthest from those before. Separate parts are set side by side."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    links = csr_array((np.ones(len(edges)), tuple(edges.T)), shape=(n, n))
    rows, nearest = [], np.full(n, np.inf)
    for _ in range(count):
        rows.append(dijkstra(links, False, [int(nearest.argmax())], unweighted=True)[0])
        nearest = np.minimum(nearest, rows[-1])
    distances = np.array(rows)
    joined = np.isfinite(distances)
    return np.where(joined, distances, distances[joined].max() / 2 + 2)


def _springs(points: Floats, distances: Floats) -> Floats:
    import networkx as nx

    lengths = {v: dict(enumerate(row)) for v, row in enumerate(distances.tolist())}
    nodes = nx.empty_graph(len(points))
    placed = nx.kamada_kawai_layout(
        nodes, lengths, dict(enumerate(points)), scale=distances.max() / 2
    )
    return np.array(list(placed.values()))
