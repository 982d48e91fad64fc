"""An adjacency matrix as a graph: any entry but zero is an edge, on either side of the diagonal."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ppt.core.arrays import INDEX
from ppt.core.graph import Graph
from ppt.formats.values.assemble import Origin, simple_graph
from ppt.formats.values.numerals import brief


def looks_like_matrix(corner: NDArray[Any]) -> bool:
    """Whether a square of numbers is more likely a matrix than rows of something else."""
    hollow, symmetric = not corner.diagonal().any(), np.array_equal(corner, corner.T)
    if len(corner) > 3 and (hollow or symmetric):
        return True
    return bool(np.isin(corner, (0, 1)).all()) or (hollow and symmetric)


def matrix_graph(
    matrix: Any,
    origin: Origin,
    rows: Sequence[Hashable] | None = None,
    columns: Sequence[Hashable] | None = None,
) -> Graph:
    """The graph of a numpy or scipy matrix, with the labels of its rows and of its columns."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise origin.error(f"an adjacency matrix is square, and this has the shape {matrix.shape}")
    origin.terms.require(origin.source, vertices=matrix.shape[0])
    entries = matrix if isinstance(matrix, np.ndarray) else matrix.tocoo().data
    if entries.dtype.kind not in "biufc" or np.isnan(entries).any():
        raise origin.error("an entry of the adjacency matrix is not a number")
    arcs = np.column_stack(matrix.nonzero())
    return arcs_graph(arcs, matrix.shape[0], origin, rows, columns)


def arcs_graph(
    arcs: NDArray[Any],
    n: int,
    origin: Origin,
    rows: Sequence[Hashable] | None = None,
    columns: Sequence[Hashable] | None = None,
) -> Graph:
    """The graph of the rows and columns of a matrix's entries."""
    labels, arcs = rows or columns or range(n), arcs.astype(np.int64)
    if rows and columns and rows != columns:
        number = {label: k for k, label in enumerate(rows)}
        if stray := [label for label in columns if label not in number]:
            raise origin.error(f"the matrix has a column {brief(stray[0])}, but no such row")
        if len(set(columns)) < n:
            raise origin.error("two columns of the matrix have the same name")
        arcs[:, 1] = np.array([number[label] for label in columns])[arcs[:, 1]]
    if len(loops := arcs[arcs[:, 0] == arcs[:, 1]]):
        label = brief(labels[loops[0, 0]])
        raise origin.error(f"a loop at vertex {label}: an adjacency matrix has a diagonal of zeros")
    edges = np.column_stack(np.divmod(np.unique(arcs.min(axis=1) * n + arcs.max(axis=1)), n or 1))
    return simple_graph(labels, edges.astype(INDEX), origin)
