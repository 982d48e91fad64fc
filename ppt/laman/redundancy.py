"""Rigid, redundantly rigid and globally rigid graphs, and what stands in the way of each.

On four or more vertices, a graph is globally rigid just when it is 3-connected and stays rigid
without any one edge (Jackson and Jordán). On fewer it must be complete, which is to be rigid.
"""

from typing import NamedTuple

import numpy as np

from ppt.core.adjacency import edge_keys
from ppt.core.arrays import INDEX, Indices
from ppt.laman.components import GenericRigidity, play
from ppt.laman.connectivity import separator
from ppt.laman.ground import full_rank, ground


class Reasons(NamedTuple):
    """The verdicts beyond rigidity, each with its reason for a no.

    Attributes:
        essential: the number of an edge without which, and without its copies, a rigid graph is
            flexible. It has no copies, if any such edge has none.
        separator: as few vertices as disconnect the graph with its ground, if two or fewer do.
    """

    redundantly_rigid: bool
    globally_rigid: bool
    essential: int | None
    separator: Indices | None


def reasons(n: int, edges: Indices, generic: GenericRigidity) -> Reasons:
    pins = generic.pins
    cut = _separator(n, edges, pins)
    if generic.rank < full_rank(n, pins):
        return Reasons(False, False, None, cut)
    essential = np.flatnonzero(~generic.redundant).astype(INDEX)
    redundantly = bool(len(edges)) and not len(essential)
    if redundantly and len(single := distinct(edges)) < len(edges):
        essential = single[~play(n, edges[single], pins).redundant]
    globally = n < 4 or (cut is None and not len(essential))
    return Reasons(redundantly, globally, int(essential[0]) if len(essential) else None, cut)


def rigid(n: int, edges: Indices, pins: Indices) -> bool:
    full = full_rank(n, pins)
    return len(edges) >= full and play(n, edges, pins).rank == full


def redundantly_rigid(n: int, edges: Indices, pins: Indices) -> bool:
    """A graph with no edge has none to spare."""
    return len(edges) > full_rank(n, pins) and _spares_each_edge(n, edges, pins)


def globally_rigid(n: int, edges: Indices, pins: Indices) -> bool:
    """A second copy of an edge says nothing new about its length, and does not count.

    The ground's own edges need no test. If they alone could not be spared, the ground would be a
    body hinged to others at three or more joints each, and the ranks of such bodies add up to 2n.
    """
    if n < 4:
        return rigid(n, edges, pins)
    edges = edges[distinct(edges)]
    return _separator(n, edges, pins) is None and _spares_each_edge(n, edges, pins)


def distinct(edges: Indices) -> Indices:
    """The numbers of the edges that repeat no earlier one."""
    _, first = np.unique(edge_keys(edges), return_index=True)
    return np.sort(first).astype(INDEX)


def _spares_each_edge(n: int, edges: Indices, pins: Indices) -> bool:
    played = play(n, edges, pins)
    return played.rank == full_rank(n, pins) and bool(played.redundant.all())


def _separator(n: int, edges: Indices, pins: Indices) -> Indices | None:
    return separator(n, np.concatenate((edges, ground(pins, 3))))
