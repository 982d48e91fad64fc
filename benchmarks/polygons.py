"""Families of simple polygons with about n vertices, for the benchmarks and the tests."""

from collections.abc import Callable

import numpy as np

from ppt.core.arrays import Floats


def spiral(n: int, seed: int = 0) -> Floats:
    """A strip wound up, with 12 or more vertices to a turn."""
    half = n // 2
    angle = np.arange(half) * 2 * np.pi / (12 + seed % 5 + half // 25)
    inner = (1 + angle / np.pi) * np.exp(1j * angle)
    z = np.concatenate((inner + np.exp(1j * angle), inner[::-1]))
    return np.column_stack((z.real, z.imag))


def comb(n: int, seed: int = 0) -> Floats:
    """Equal teeth on a grid, so that many points are in line and many events fall together."""
    teeth, height = max(2, n // 4), 4 + seed % 7
    x = np.repeat(np.arange(2 * teeth), 2)
    y = np.tile([1, height, height, 1], teeth)
    y[0] = y[-1] = 0
    return np.column_stack((x, y)).astype(np.float64)


def star(n: int, seed: int = 0) -> Floats:
    """A regular star for the seed 0, and otherwise one with random spikes."""
    half = max(3, n // 2)
    radius = np.tile([1, 0.3], half)
    if seed:
        radius = radius * np.random.default_rng(seed).uniform(0.5, 1, 2 * half)
    z = radius * np.exp(1j * np.pi * np.arange(2 * half) / half)
    return np.column_stack((z.real, z.imag))


def rectilinear(n: int, seed: int = 0) -> Floats:
    """The outline of a random tree of grid cells, with some straight joints left in."""
    rng = np.random.default_rng(seed)
    ring, seen = [0, 1, 1 + 1j, 1j], {0, 1, 1 + 1j, 1j}
    while True:
        z = np.array(ring)
        corner = (z - np.roll(z, 1)) != (np.roll(z, -1) - z)
        kept = z[corner | ((z.real + 3 * z.imag) % 7 == 0)]
        if len(kept) >= n:
            return np.column_stack((kept.real, kept.imag))
        k = int(rng.integers(len(ring)))
        out = (ring[k] - ring[k - 1]) * -1j
        if seen.isdisjoint(fresh := [ring[k - 1] + out, ring[k] + out]):
            ring[k:k] = fresh
            seen.update(fresh)


def tour(n: int, seed: int = 0) -> Floats:
    """Random points in random order, with one crossing after another undone."""
    z = np.random.default_rng(seed).random((n, 2)) @ np.array([1, 1j])
    untangled = False
    while not untangled:
        untangled = True
        for k in range(n - 2):
            a, b, c, d = z[k], z[k + 1], z[k + 2 :], np.roll(z, -1)[k + 2 :]
            crossing = (_left(a, b, c) * _left(a, b, d) < 0) & (_left(c, d, a) * _left(c, d, b) < 0)
            crossing[-1] &= k > 0
            if crossing.any():
                last = k + 2 + int(crossing.argmax())
                z[k + 1 : last + 1], untangled = z[last:k:-1].copy(), False
    return np.column_stack((z.real, z.imag))


def _left(a: Floats, b: Floats, c: Floats) -> Floats:
    return np.asarray((np.conj(b - a) * (c - a)).imag)


POLYGONS: dict[str, Callable[[int, int], Floats]] = {
    "spiral": spiral,
    "comb": comb,
    "star": star,
    "rectilinear": rectilinear,
    "tour": tour,
}
