"""Whether a framework moves, in how many ways, and in which direction.

Where the equations are independent, their null space says it all. Where they are not, an
infinitesimal motion may lead nowhere. Then the framework is pushed along it, and must settle on a
true placement that far away.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ppt.core.arrays import INDEX, Floats, Indices, Points
from ppt.core.rings import Rings, owners
from ppt.motion.linkage import Gauge, Linkage, as_rows, solver

SINGULAR = 1e-9  # A singular value below this is zero, in a framework of unit size.
SHAKY = 1e-5  # One below this may be a zero that rounding has hidden.
MOST = 32  # Motions are counted up to here.
PUSHES = (3e-2, 1e-3)  # Radians. The second is for a motion that is over soon.
TRIES = 8
SETTLING = 60
NO_GAUGE = Gauge(np.empty(0, np.intp), np.empty(0))


class Mobility(NamedTuple):
    """How a framework moves.

    Attributes:
        freedom: the dimension of its true motions, up to MOST.
        directions: if the freedom is 1, the tangent there, or else a state a push away. Both ways
            if it can go both ways.
        singular: whether they are such states, because the tangent is in doubt.
    """

    linkage: Linkage
    freedom: int
    directions: tuple[Floats, ...] = ()
    singular: bool = False


def mobility(z: Points, edges: Indices, pins: Indices, noise: float) -> Mobility:
    """Of a framework of about unit size, whose coordinates may be off by the noise."""
    bodies = _plain_bodies(z, edges, pins)
    while True:
        linkage = _linkage(z, bodies, pins, noise)
        rest = np.zeros(linkage.size)
        flexes = _null_space(linkage, rest, max(SINGULAR, 100 * noise))
        independent = len(flexes) == linkage.free.sum() - 2 * len(linkage.arm)
        if independent or not flexes:
            ways = (flexes[0], -flexes[0]) if len(flexes) == 1 else ()
            return Mobility(linkage, len(flexes), ways)
        freedom = 0
        for moved in _pushed(linkage, flexes):
            # A part that is rigid but shaky would make the whole path singular.
            shaky = len(_null_space(linkage, moved, SHAKY)) > 1
            if shaky and len(fewer := _joined(bodies, moved[linkage.turns :])) < len(bodies):
                bodies = fewer
                break
            found = len(_null_space(linkage, moved, max(SINGULAR, 100 * noise)))
            if found <= 1:
                return _one_way_or_two(linkage, flexes, moved)
            if found == len(flexes):
                return Mobility(linkage, found)
            freedom = max(freedom, found)
        else:
            return Mobility(linkage, freedom)


def is_singular(z: Points, edges: Indices, pins: Indices) -> bool:
    """Whether the bodies have, near enough, more than one infinitesimal motion."""
    linkage = _linkage(z, _plain_bodies(z, edges, pins), pins, 0)
    return len(_null_space(linkage, np.zeros(linkage.size), 1e-3)) > 1


def _one_way_or_two(linkage: Linkage, flexes: list[Floats], moved: Floats) -> Mobility:
    if len(flexes) == 1:
        return Mobility(linkage, 1, (flexes[0], -flexes[0]))
    back = _settled(linkage, -moved)
    straight_on = back is not None and np.linalg.norm(back + moved) < np.linalg.norm(moved) / 2
    ways = (moved, back) if straight_on and back is not None else (moved,)
    return Mobility(linkage, 1, ways, singular=True)


def _null_space(linkage: Linkage, state: Floats, zero: float) -> list[Floats]:
    """Up to MOST orthonormal infinitesimal motions.

    Damped least squares take away all of a vector but its part along the singular values below the
    damping.
    """
    matrix = linkage.jacobian(state, NO_GAUGE)
    if not matrix.shape[1]:
        return []
    solve = solver(matrix, zero)
    block = np.random.default_rng(0).standard_normal((matrix.shape[1], min(MOST, matrix.shape[1])))
    for _ in range(3):
        block = np.linalg.qr(block)[0]
        block -= solve(np.asarray(matrix @ block))
    vectors, left, _ = np.linalg.svd(block, full_matrices=False)
    return [linkage.spread(vector) for vector in vectors.T[left > 0.5]]


def _pushed(linkage: Linkage, flexes: list[Floats]) -> Iterator[Floats]:
    """True states near the start, in some of these directions."""
    rng = np.random.default_rng(0)
    for push in PUSHES:
        for k in range(2 if len(flexes) == 1 else TRIES):
            shares = rng.standard_normal(len(flexes)) if len(flexes) > 1 else [(-1) ** k]
            direction = shares @ np.array(flexes)
            guess = push * direction / np.abs(direction[linkage.turns :]).max()
            if (state := _settled(linkage, guess)) is not None:
                yield state


def _settled(linkage: Linkage, state: Floats) -> Floats | None:
    """A true state whose turns are as great as those of this one, by Gauss and Newton."""
    columns = np.arange(linkage.turns, linkage.size)
    radius, damping = float(np.linalg.norm(state[columns])), 1e-2
    for _ in range(SETTLING):
        misfit, size = linkage.misfit(state), float(np.linalg.norm(state[columns]))
        worst = float(np.abs(misfit).max(initial=0))
        if worst <= 1e-16 or not radius / 2 < size < 2 * radius:
            break
        # Damping by the misfit keeps a step short along the directions that are nearly free.
        damping = min(damping, max(worst, 1e-12))
        solve = solver(linkage.jacobian(state, Gauge(columns, state[columns] / size)), damping)
        state = state - linkage.spread(solve(as_rows(misfit, size - radius)))
    return state if worst <= linkage.slop and radius / 2 < size < 2 * radius else None


def _linkage(z: Points, bodies: list[set[int]], pins: Indices, noise: float) -> Linkage:
    """The first body holds the pins. Where there are none, the largest stands still."""
    start = np.cumsum([0, *map(len, bodies)], dtype=INDEX)
    rings = Rings(start, np.array([v for body in bodies for v in sorted(body)], INDEX))
    hinged = np.bincount(owners(rings), np.bincount(rings.members)[rings.members] > 1) > 0
    marked = np.concatenate((pins[:1], rings.members[start[:-1][~hinged]]))
    still: int | None = int(np.diff(start).argmax())
    if len(pins):
        still = 0 if (z[pins] != z[pins[0]]).any() else None
    return Linkage(z, rings, marked, still, max(1e-13, 16 * noise))


def _plain_bodies(z: Points, edges: Indices, pins: Indices) -> list[set[int]]:
    """Sets that are rigid at any place: the pins or a bar, and each vertex with two bars to it.

    So three joints in line on one link make a body, though they flex infinitesimally.
    """
    near: list[set[int]] = [set() for _ in z]
    for u, v in edges.tolist():
        near[u].add(v)
        near[v].add(u)
    bodies: list[set[int]] = []
    holders: list[set[int]] = [set() for _ in z]
    for seed in (pins.tolist(), *edges.tolist(), *([v] for v in range(len(z)))):
        if not seed or set.intersection(*(holders[v] for v in seed)):
            continue
        body, waiting = set(seed), list(seed)
        tied: dict[int, int] = {}
        while waiting:
            for v in near[u := waiting.pop()] - body:
                if z[tied.setdefault(v, u)] != z[u]:
                    body.add(v)
                    waiting.append(v)
        for v in body:
            holders[v].add(len(bodies))
        bodies.append(body)
    return bodies


def _joined(bodies: list[set[int]], turns: Floats) -> list[set[int]]:
    """The bodies, with those as one that share a joint and have turned alike."""
    alike = 1e-3 * np.abs(turns).max()
    joined: list[tuple[set[int], float]] = []
    for body, turn in zip(bodies, turns, strict=True):
        same = [part for part in joined if abs(part[1] - turn) <= alike and part[0] & body]
        if not same:
            joined.append((set(body), turn))
            continue
        same[0][0].update(body, *(part[0] for part in same[1:]))
        joined = [part for part in joined if not any(part is other for other in same[1:])]
    return [body for body, _ in joined]
