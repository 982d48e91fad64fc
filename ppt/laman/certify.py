"""The O(n) check of a red-black hierarchy, whoever made it. It shares no code with the builder.

By Bereg's theorem, a graph that has one is Laman. The rules are in section 2 of the paper.
"""

import numpy as np

from ppt.core.arrays import INDEX, NONE, Flags, Indices
from ppt.core.errors import Fault, named
from ppt.core.jit import kernel, run
from ppt.laman.hierarchy import Hierarchy


def certify(n: int, edges: Indices, hierarchy: Hierarchy) -> None:
    """Raise a Fault, naming the rule and the culprit, unless this certifies the graph."""
    _check_numbers(n, len(edges), hierarchy)
    parent = hierarchy.parent
    children = np.bincount(parent + 1, minlength=len(parent) + 1)[1:].astype(INDEX)
    root = _check_definition(edges, hierarchy, children)
    if children[root] != 2:
        raise Fault(f"root rule: the root must have 2 children, and has {children[root]}")
    _check_leaf_rule(parent, children, root)
    grandparent = _check_cross_edge_rule(edges, hierarchy)
    _check_tree_rule(hierarchy, children, grandparent)


def _check_numbers(n: int, m: int, hierarchy: Hierarchy) -> None:
    parent, leaf, cross = hierarchy
    if len(leaf) != n:
        raise Fault(f'"leaf" has {len(leaf):,} entries for {n:,} vertices')
    if len(cross) != m:
        raise Fault(f'"cross" has {len(cross):,} entries for {m:,} edges')
    for name, nodes, least in (("parent", parent, NONE), ("leaf", leaf, 0), ("cross", cross, 0)):
        for node in (nodes.min(), nodes.max()) if nodes.size else ():
            if not least <= node < len(parent):
                raise Fault(f'"{name}" names node {node}, which does not exist')


def _check_definition(edges: Indices, hierarchy: Hierarchy, children: Indices) -> int:
    """A rooted tree whose leaves are the vertices, and cross edges above their ends."""
    parent, leaf, cross = hierarchy
    roots = np.flatnonzero(parent == NONE)
    if len(roots) != 1:
        raise Fault(f"the parents form no tree: there are {len(roots):,} roots")
    spans = run(_leaf_spans, 4 * len(parent))(parent, int(roots[0]))
    if (astray := _first(spans[:, 1] == 0)) is not None:
        on_cycle = run(_ancestor, len(parent))(parent, astray, len(parent))
        raise Fault(f"the parents form no tree: node {on_cycle} is its own ancestor")
    uses = np.bincount(leaf, minlength=len(parent))
    if (node := _first(uses != (children == 0))) is not None:
        kind = "inner node" if children[node] else "leaf"
        owners = named(np.flatnonzero(leaf == node)) if uses[node] else "no vertex"
        raise Fault(f"the leaves are not the vertices: {kind} {node} stands for {owners}")
    e, side, common = run(_misplaced_end, 3 * len(edges))(edges, cross, spans[leaf, 0], spans)
    if e != NONE:
        fault = "both ends" if common else named([edges[e, side]])
        place = "is above" if common else "is not above"
        raise Fault(f"node {cross[e, side]}, of {_cross_edge(edges, e)}, {place} {fault}")
    return int(roots[0])


def _check_leaf_rule(parent: Indices, children: Indices, root: int) -> None:
    """A node is the only child of its parent if and only if it is a leaf."""
    broken = (children == 1)[parent] != (children == 0)
    broken[root] = False
    if (node := _first(broken)) is not None:
        fault = "an only child, but no leaf" if children[node] else "a leaf, but no only child"
        raise Fault(f"leaf rule: node {node} is {fault}")


def _check_cross_edge_rule(edges: Indices, hierarchy: Hierarchy) -> Indices:
    """The ends of a cross edge have different parents and one grandparent, which is returned."""
    # No end is the root, which is above everything. So each has a parent.
    parents = hierarchy.parent.take(hierarchy.cross)
    if (e := _first(parents[:, 0] == parents[:, 1])) is not None:
        raise Fault(f"cross-edge rule: the ends of {_cross_edge(edges, e)} have one parent")
    above = hierarchy.parent.take(parents)
    if (e := _first(above[:, 0] != above[:, 1])) is not None:
        raise Fault(f"cross-edge rule: the ends of {_cross_edge(edges, e)} share no grandparent")
    return above[:, 0]


def _check_tree_rule(hierarchy: Hierarchy, children: Indices, grandparent: Indices) -> None:
    """Cross edges join the grandchildren of each node in a tree: no cycle, and enough edges."""
    parent = hierarchy.parent
    node = run(_cycle_node, 3 * len(parent))(len(parent), hierarchy.cross)
    if node != NONE:
        above = parent[parent[node]]
        raise Fault(f"tree rule: cross edges form a cycle among the grandchildren of node {above}")
    grandchildren = np.bincount(parent + 1, children, len(parent) + 1)[1:]
    links = np.bincount(grandparent, minlength=len(parent))
    if (apart := _first(links < grandchildren - 1)) is not None:
        raise Fault(f"tree rule: cross edges do not connect the grandchildren of node {apart}")


@kernel
def _leaf_spans(parent: Indices, root: int) -> Indices:
    """Number the leaves so that those below node x run from `spans[x, 0]` up to `spans[x, 1]`.

    This is a plain depth-first search. A node that it never reaches keeps the span (0, 0).
    """
    child, sibling = np.full(len(parent), NONE, INDEX), np.empty(len(parent), INDEX)
    for x in range(len(parent)):
        if x != root:
            sibling[x], child[parent[x]] = child[parent[x]], x
    spans = np.zeros((len(parent), 2), INDEX)
    x, leaves = root, 0
    while x != NONE:
        below = child[x]
        if below != NONE:
            child[x], spans[below, 0] = sibling[below], leaves
            x = below
        else:
            if spans[x, 0] == leaves:
                leaves += 1
            spans[x, 1] = leaves
            x = parent[x]
    return spans


@kernel
def _ancestor(parent: Indices, x: int, generations: int) -> int:
    for _ in range(generations):
        x = parent[x]
    return x


@kernel
def _misplaced_end(
    edges: Indices, cross: Indices, place: Indices, spans: Indices
) -> tuple[int, int, bool]:
    """An edge and side whose node is not above its own vertex, or is above the other one too."""
    for e in range(len(edges)):
        for side in range(2):
            first, last = spans[cross[e, side], 0], spans[cross[e, side], 1]
            if not first <= place[edges[e, side]] < last:
                return e, side, False
            if first <= place[edges[e, 1 - side]] < last:
                return e, side, True
    return NONE, NONE, False


@kernel
def _cycle_node(size: int, cross: Indices) -> int:
    """A node that is left when nodes with one cross edge are plucked off, or NONE in a forest."""
    degree = np.zeros(size, INDEX)
    others = np.zeros(size, INDEX)  # The exclusive or of the neighbours: at degree 1, the last.
    for e in range(len(cross)):
        for side in range(2):
            degree[cross[e, side]] += 1
            others[cross[e, side]] ^= cross[e, 1 - side]
    for x in range(size):
        while degree[x] == 1:
            y = others[x]
            degree[x] = 0
            degree[y] -= 1
            others[y] ^= x
            x = y
    for x in range(size):
        if degree[x]:
            return x
    return NONE


def _first(broken: Flags) -> int | None:
    return int(broken.argmax()) if broken.any() else None


def _cross_edge(edges: Indices, e: int) -> str:
    return f"the cross edge of ({named(edges[e])})"
