"""The red-black hierarchy, rebuilt bottom-up from the groups: section 5 of Daescu and Kurdia.

A node on level i is a tree of the colour of group i, as it stands once that group is deleted.
Putting the groups back, last first, only ever joins trees, so union-find keeps track of them.
"""

from typing import Any, NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, NONE, Indices
from ppt.core.jit import inline, kernel, run
from ppt.laman.decomposition import FIRST_GROUP, colour_of
from ppt.laman.trees import BLACK, RED, Trees


class Hierarchy(NamedTuple):
    """A red-black hierarchy: the certificate that a graph is Laman.

    Attributes:
        parent: the parent of each node, and −1 for the root.
        leaf: the leaf of each vertex; the paper's α.
        cross: the cross edge of each edge, as the nodes above its first end and its second.
    """

    parent: Indices
    leaf: Indices
    cross: Indices

    def to_field(self) -> dict[str, Any]:
        """The value of "hierarchy" in a document."""
        return {name: array.tolist() for name, array in self._asdict().items()}


def build_hierarchy(edges: Indices, trees: Trees, group: Indices) -> Hierarchy:
    """The hierarchy of a decomposition that left no edge. Parents come before their children."""
    n = len(trees.vertex)
    parent, cross = run(_rebuild, 25 * n)(trees.parent, group)
    leaf, cross = run(_as_given, 5 * n)(edges, trees, cross)
    last = len(parent) - 1
    parent = last - parent[::-1]
    parent[0] = NONE
    return Hierarchy(parent, last - leaf, last - cross)


@kernel
def _rebuild(tree: Indices, group: Indices) -> tuple[Indices, Indices]:
    """The parents of the nodes, and the cross edge of each edge of the trees, lower end first.

    Node v is the leaf of vertex v, and node n + v its parent. The root is made last.
    """
    n = tree.shape[1]
    parent = np.empty(3 * n, INDEX)
    cross = np.empty((2, n, 2), INDEX)
    node = _lowest_nodes(tree, group)
    leader = np.empty((2, n), INDEX)
    for v in range(n):
        parent[v] = n + v
        leader[RED, v] = leader[BLACK, v] = v
    start, members = _sort_by_group(group)
    count = 2 * n
    for level in range(len(start) - 2, FIRST_GROUP, -1):
        colour = colour_of(level)
        first, last, fresh = start[level], start[level + 1], count
        # A tree is led by its top vertex, so the lower end of a missing edge leads its own.
        for k in range(first, last):
            v = members[k]
            cross[colour, v, 0] = node[colour, v]
            cross[colour, v, 1] = node[colour, _find(leader, colour, tree[colour, v])]
        for k in range(first, last):
            leader[colour, members[k]] = tree[colour, members[k]]
        # Each tree of cross edges gets one grandparent.
        for k in range(first, last):
            v = members[k]
            top = _find(leader, colour, v)
            if node[colour, top] < fresh:
                node[colour, top] = count
                count += 1
            for side in range(2):
                parent[parent[cross[colour, v, side]]] = node[colour, top]
    parent[count - 1] = NONE
    return parent[:count], cross


@kernel
def _lowest_nodes(tree: Indices, group: Indices) -> Indices:
    """The node of each vertex alone, by colour. Its leaf is on the level of its last edge."""
    n = tree.shape[1]
    level = np.zeros(n, INDEX)
    for colour in range(2):
        for v in range(1, n):
            u = tree[colour, v]
            level[v] = max(level[v], group[colour, v])
            level[u] = max(level[u], group[colour, v])
    node = np.empty((2, n), INDEX)
    for v in range(n):
        colour = colour_of(level[v])
        node[colour, v], node[1 - colour, v] = v, n + v
    return node


@kernel
def _sort_by_group(group: Indices) -> tuple[Indices, Indices]:
    """The lower ends of the edges of group i are `members[start[i]:start[i + 1]]`."""
    n = group.shape[1]
    start = np.zeros(group.max() + 2, INDEX)
    for colour in range(2):
        for v in range(1, n):
            start[group[colour, v]] += 1
    for i in range(1, len(start)):
        start[i] += start[i - 1]
    members = np.empty(2 * n - 2, INDEX)
    for colour in range(2):
        for v in range(1, n):
            start[group[colour, v]] -= 1
            members[start[group[colour, v]]] = v
    return start, members


@inline
def _find(leader: Indices, colour: int, v: int) -> int:
    while leader[colour, v] != v:
        leader[colour, v] = leader[colour, leader[colour, v]]
        v = leader[colour, v]
    return v


@kernel
def _as_given(edges: Indices, trees: Trees, by_tree: Indices) -> tuple[Indices, Indices]:
    """The leaves and the cross edges, in the order of the graph's own vertices and edges."""
    tree = trees.parent
    leaf = np.empty(len(trees.vertex), INDEX)
    for v in range(len(leaf)):
        leaf[trees.vertex[v]] = v
    cross = np.empty((len(edges), 2), INDEX)
    for e in range(len(edges)):
        u, v = leaf[edges[e, 0]], leaf[edges[e, 1]]
        # Red is asked first, since the black twin of the doubled edge is the copy.
        colour = RED if tree[RED, u] == v or tree[RED, v] == u else BLACK
        lower, side = (u, 0) if tree[colour, u] == v else (v, 1)
        cross[e, side], cross[e, 1 - side] = by_tree[colour, lower, 0], by_tree[colour, lower, 1]
    return leaf, cross
