"""Families of Laman graphs, each hard in its own way. All but `general` are planar."""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ppt.core.arrays import INDEX, Indices
from ppt.plane.random_graph import random_planar_laman


def _pairs(*ends: tuple[ArrayLike, ArrayLike]) -> Indices:
    blocks = [np.stack(np.broadcast_arrays(u, v), -1).reshape(-1, 2) for u, v in ends]
    return np.concatenate(blocks).astype(INDEX)


def planar(n: int, rng: Generator) -> Indices:
    """Henneberg steps in random faces, three in five of them of type II."""
    return random_planar_laman(n, rng, 0.6)


def deep(n: int, rng: Generator) -> Indices:
    """The same, but always in one of the three newest faces: linear nesting."""
    return random_planar_laman(n, rng, 0.6, recent=3)


def sweep(n: int, rng: Generator) -> Indices:
    """The pseudo-triangulation that a sweep gives on uniform points of a square."""
    points = np.sort(rng.random(n) + 1j * rng.random(n)).tolist()
    tangents = []
    for mirrored in (points, [z.conjugate() for z in points]):
        hull, touched = [0, 1], []
        for v, z in enumerate(mirrored[2:], 2):
            while hull[1:] and ((mirrored[hull[-1]] - z) / (mirrored[hull[-2]] - z)).imag < 0:
                hull.pop()
            touched.append(hull[-1])
            hull.append(v)
        tangents.append(np.array(touched, INDEX))
    return _pairs((0, 1), (np.array(tangents), np.arange(2, n)))


def grid(n: int, rng: Generator) -> Indices:
    """The nearest square lattice, with a diagonal in each cell of one row and one column."""
    side = round(math.sqrt(n))
    at = np.arange(side * side).reshape(side, side)
    bars = (at[:, :-1], at[:, 1:]), (at[:-1], at[1:])
    return _pairs(*bars, (at[0, :-1], at[1, 1:]), (at[1:-1, 0], at[2:, 1]))


def book(n: int, rng: Generator) -> Indices:
    """Two adjacent hubs, and every other vertex joined to both."""
    return _pairs((0, np.arange(1, n)), (1, np.arange(2, n)))


def prisms(n: int, rng: Generator) -> Indices:
    """A tower of triangular prisms, with no vertex of degree 2."""
    at = np.arange(n - n % 3).reshape(-1, 3)
    return _pairs((at, np.roll(at, 1, axis=1)), (at[:-1], at[1:]))


def strip(n: int, rng: Generator) -> Indices:
    """The square of a path: a Warren truss."""
    at = np.arange(n)
    return _pairs((at[:-1], at[1:]), (at[:-2], at[2:]))


def general(n: int, rng: Generator) -> Indices:
    """Henneberg steps anywhere, three in five of them of type II."""
    left, right = [0, 0, 1], [1, 2, 2]
    for v, (kind, first, second) in enumerate(rng.random((n - 3, 3)).tolist(), 3):
        if kind < 0.6:
            split = int(first * len(left))
            a, b = left[split], right[split]  # a < b
            c = int(second * (v - 2))
            c += c >= a
            c += c >= b
            right[split] = v
            left += [b, c]
        else:
            a = int(first * v)
            left += [a, (a + 1 + int(second * (v - 1))) % v]
        right += [v, v]
    return _pairs((left, right))


def fan(n: int, rng: Generator) -> Indices:
    """A path, and one hub joined to all of it."""
    return _pairs((0, np.arange(1, n)), (np.arange(1, n - 1), np.arange(2, n)))


def two_tree(n: int, rng: Generator) -> Indices:
    """Each new vertex is joined to both ends of a random edge."""
    edges = [(0, 1)]
    for v in range(2, n):
        edges += [(u, v) for u in edges[rng.integers(len(edges))]]
    return np.array(edges, INDEX)


def necklace(n: int, rng: Generator) -> Indices:
    """Prisms in a row, each glued to the last along a rung: 3-connected beads that can flip."""
    a = np.arange(0, n - 5, 4)
    joins = (0, 2), (0, 4), (2, 4), (1, 3), (1, 5), (3, 5), (2, 3), (4, 5)
    return _pairs((0, 1), *((a + u, a + v) for u, v in joins))


def splits(n: int, rng: Generator) -> Indices:
    """Henneberg steps in random faces, all of type II, which leaves few separation pairs."""
    return random_planar_laman(n, rng, 1.0)


Family = Callable[[int, Generator], Indices]
PLANAR = ("planar", "deep", "sweep", "grid", "book", "prisms", "strip")
FAMILIES: dict[str, Family] = {
    family.__name__: family for family in (planar, deep, sweep, grid, book, prisms, strip, general)
}
# Planar graphs on which no target is stated, to show that the methods are general.
OTHERS: dict[str, Family] = {
    family.__name__: family for family in (fan, two_tree, necklace, splits)
}


def make(family: str, n: int, seed: int = 0) -> Indices:
    """The edges, in a random order and on renumbered vertices, so that nothing shows the recipe."""
    rng = np.random.default_rng(seed)
    edges = (FAMILIES | OTHERS)[family](n, rng)
    names = rng.permutation(int(edges.max()) + 1).astype(INDEX)
    return names[edges[rng.permutation(len(edges))]]
