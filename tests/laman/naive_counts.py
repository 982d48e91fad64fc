"""Two slow counts of realizations: from the equations, and from the formula as it is printed."""

import random
from itertools import combinations

import networkx as nx


def by_equations(n, edges):
    """The solutions of Δx · Δy = λ on each edge, modulo a prime, from a Gröbner basis."""
    from sympy import GF
    from sympy.polys.groebnertools import groebner
    from sympy.polys.rings import ring

    polynomials, *unknowns = ring([f"z{k}" for k in range(2 * n - 4)], GF(32003), "grevlex")
    (a, b), *rest = edges
    at = {a: (polynomials(0),) * 2, b: (polynomials(1),) * 2}
    at |= zip(set(range(n)) - {a, b}, zip(unknowns[::2], unknowns[1::2], strict=True), strict=True)
    lengths = random.Random(0).sample(range(2, 32003), len(rest))
    equations = [(at[u][0] - at[v][0]) * (at[u][1] - at[v][1]) - lengths.pop() for u, v in rest]
    leading = [polynomial.LM for polynomial in groebner(equations, polynomials)]
    below, waiting = set(), [(0,) * len(unknowns)]
    while waiting:
        power = waiting.pop()
        if power not in below and not any(all(map(int.__ge__, power, top)) for top in leading):
            below.add(power)
            waiting += [(*power[:k], p + 1, *power[k + 1 :]) for k, p in enumerate(power)]
    return len(below)


def by_formula(edges):
    """The recursion on bigraphs, over every subset, with no reductions and no memory."""
    graph = dict(enumerate(edges))
    return _number(graph, graph)


def _number(g, h):
    if not g:
        return 1
    if any(u == v for u, v in (*g.values(), *h.values())) or _rank(g) + _rank(h) != len(g) + 1:
        return 0
    e, *others = g
    total = 0
    for size in range(len(g)):
        for m in map(set, combinations(others, size)):
            n = set(others) - m
            first = _contracted(g, m | {e}), {k: h[k] for k in n}
            second = {k: g[k] for k in m}, _contracted(h, n | {e})
            if not any(u == v for u, v in (*first[0].values(), *second[1].values())):
                total += _number(*first) * _number(*second)
    return total


def _joined(edges):
    sets = nx.utils.UnionFind()
    for u, v in edges:
        sets.union(u, v)
    return sets


def _rank(graph):
    return sum(len(part) - 1 for part in _joined(graph.values()).to_sets())


def _contracted(graph, gone):
    sets = _joined(graph[k] for k in gone)
    return {k: (sets[u], sets[v]) for k, (u, v) in graph.items() if k not in gone}
