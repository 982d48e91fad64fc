"""The checkers of an analysis. Where there is a choice, any true answer passes, not only ours.

Ranks and verdicts are found again. Reasons, advice and bases are put to the test.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from ppt.core.adjacency import edge_keys, pieces
from ppt.core.arrays import INDEX, Indices
from ppt.core.errors import LimitError
from ppt.formats.values.numerals import brief
from ppt.laman.components import generic_rigidity, play
from ppt.laman.ground import full_rank, ground
from ppt.results.analysis import Analysis
from ppt.results.checks.bases import check_motions, check_stresses
from ppt.results.checks.claims import Checker, Claims
from ppt.results.checks.drawing import ESTIMATED
from ppt.results.checks.stated import (
    false_claim,
    require_close,
    require_equal,
    stated_rows,
    stated_set,
)
from ppt.rigidity.advice import rank_after
from ppt.rigidity.placement import LEAST_TOLERANCE, Placement, as_placed, is_rational
from ppt.rigidity.prestress import prestress_stable

TOO_LARGE = "the framework is too large for that"

PlacedChecker = Callable[[Claims, Placement, Any], str | None]


def _analysis(claims: Claims) -> Analysis:
    """Of the graph and its pins, without the positions."""
    graph, pinned = claims.graph, claims.graph.fields.get("pinned")
    if not graph.n:
        raise graph.error("the graph has no vertices")
    pins = stated_set(graph, "pinned", [] if pinned is None else pinned)
    return Analysis(graph, generic_rigidity(graph.n, graph.edges, pins), None)


def _placement(claims: Claims) -> Placement | None:
    """With the rank found as the document says it was; or None if that costs too much."""
    graph, generic = claims.graph, claims.once(_analysis).generic
    positions, tolerance = graph.need_positions(), graph.fields.get("tolerance")
    is_number = isinstance(tolerance, float)
    if tolerance is not None and not (is_number and LEAST_TOLERANCE <= tolerance < 1):
        raise false_claim(graph, "tolerance", f"is {brief(tolerance)}, and not between 1e-14 and 1")
    stated = graph.fields.get("exact")
    exact = tolerance is None and (is_rational(positions) if stated is None else stated is True)
    try:
        placed = as_placed(graph.edges, positions, generic, exact, tolerance)
    except LimitError:
        return None
    return placed if exact == (placed.tolerance is None) else None


def _found_again(name: str) -> Checker:
    def checker(claims: Claims, stated: Any) -> None:
        require_equal(claims.graph, name, stated, getattr(claims.once(_analysis), name))

    return checker


def _pinned(claims: Claims, stated: Any) -> None:
    stated_set(claims.graph, "pinned", stated)


def _rigid_components(claims: Claims, stated: Any) -> None:
    graph, name = claims.graph, "rigid_components"
    if not isinstance(stated, list):
        raise graph.error(f"`{name}` must be a list of lists of vertices, not {brief(stated)}")
    rings = claims.once(_analysis).generic.components
    left = {tuple(rings.ring(k).tolist()) for k in range(rings.size)}
    for labels in stated:
        if (members := tuple(stated_set(graph, name, labels).tolist())) not in left:
            fault = f"has [{graph.mention(members)}], which is no maximal rigid set, or a repeat"
            raise false_claim(graph, name, fault)
        left.remove(members)
    if left:
        raise false_claim(graph, name, f"lacks [{graph.mention(min(left))}]")


def _redundant_edges(claims: Claims, stated: Any) -> None:
    graph, redundant = claims.graph, claims.once(_analysis).generic.redundant
    listed = np.zeros_like(redundant)
    listed[_edge_numbers(claims, "redundant_edges", stated)] = True
    for e in np.flatnonzero(listed != redundant)[:1]:
        edge = f"({graph.mention(graph.edges[e])})"
        fault = f"has {edge}, which is in no circuit" if listed[e] else f"lacks {edge}"
        raise false_claim(graph, "redundant_edges", fault)


def _essential_edge(claims: Claims, stated: Any) -> None:
    graph, generic = claims.graph, claims.once(_analysis).generic
    [e] = _edge_numbers(claims, "essential_edge", [stated])
    keys = edge_keys(graph.edges)
    if play(graph.n, graph.edges[keys != keys[e]], generic.pins).rank == generic.rank:
        edge = graph.mention(graph.edges[e])
        raise false_claim(graph, "essential_edge", f"is ({edge}), which can be spared")


def _separator(claims: Claims, stated: Any) -> None:
    graph, pins = claims.graph, claims.once(_analysis).generic.pins
    cut = stated_set(graph, "separator", stated)
    if len(cut) > 2:
        raise false_claim(graph, "separator", "has more than two vertices")
    edges = np.concatenate((graph.edges, ground(pins, 3)))
    rest = edges[~np.isin(edges, cut).any(axis=1)]
    if pieces(graph.n, rest).max() + 1 - len(cut) < 2:
        fault = f"is [{graph.mention(cut)}], without which the graph is still connected"
        raise false_claim(graph, "separator", fault)


def _remove(claims: Claims, stated: Any) -> str | None:
    """What is left is a basis of the edges: at generic positions, or else as placed."""
    graph, generic = claims.graph, claims.once(_analysis).generic
    remove = _edge_numbers(claims, "remove", stated)
    kept = np.delete(graph.edges, remove, axis=0)
    if play(graph.n, kept, generic.pins).rank < len(kept):
        raise false_claim(graph, "remove", "leaves an edge that can be spared")
    if len(kept) == generic.rank:
        return None
    if graph.positions is not None:
        if (placed := claims.once(_placement)) is None:
            return TOO_LARGE
        if len(kept) == placed.rank:
            if (rank := rank_after(placed, remove, kept[:0])) is None:
                return TOO_LARGE
            if rank == placed.rank:
                return None
    raise false_claim(graph, "remove", "takes an edge that cannot be spared")


def _add(claims: Claims, stated: Any) -> None:
    """Each new edge raises the rank of what `remove` leaves, until no edge can."""
    graph, generic = claims.graph, claims.once(_analysis).generic
    add = stated_rows(graph, "add", stated)
    kept = np.delete(graph.edges, _removed(claims), axis=0)
    before = play(graph.n, kept, generic.pins).rank
    after = play(graph.n, np.concatenate((kept, add)), generic.pins).rank
    if after < generic.rank + len(generic.add):
        raise false_claim(graph, "add", "leaves the graph flexible")
    if len(add) > after - before:
        raise false_claim(graph, "add", f"has {len(add):,} edges, where {after - before:,} do")


def _removed(claims: Claims) -> Indices:
    return _edge_numbers(claims, "remove", claims.graph.fields.get("remove") or [])


def _edge_numbers(claims: Claims, name: str, stated: Any) -> Indices:
    """A pair that is listed again means another copy of the edge."""
    graph, unused = claims.graph, defaultdict(list)
    for e, key in enumerate(edge_keys(graph.edges).tolist()):
        unused[key].append(e)
    pairs, numbers = stated_rows(graph, name, stated), []
    for pair, key in zip(pairs, edge_keys(pairs).tolist(), strict=True):
        if not unused[key]:
            fault = f"has ({graph.mention(pair)}), which is no edge, or a repeat"
            raise false_claim(graph, name, fault)
        numbers.append(unused[key].pop())
    return np.array(numbers, INDEX)


def _as_placed(checker: PlacedChecker) -> Checker:
    def with_placement(claims: Claims, stated: Any) -> str | None:
        placed = claims.once(_placement)
        return TOO_LARGE if placed is None else checker(claims, placed, stated)

    return with_placement


def _measured(name: str, measure: Callable[[Placement], bool | int | None]) -> Checker:
    def checker(claims: Claims, placed: Placement, stated: Any) -> str | None:
        if (true := measure(placed)) is None:
            return "it could not be decided"
        require_equal(claims.graph, name, stated, true)
        return None

    return _as_placed(checker)


def _exact(claims: Claims, placed: Placement, stated: Any) -> None:
    if stated is True and claims.graph.irrational:
        raise false_claim(claims.graph, "exact", "is true, but some coordinates are irrational")
    require_equal(claims.graph, "exact", stated, placed.tolerance is None)


def _tolerance(claims: Claims, stated: Any) -> None:
    """It is a choice, and not a claim. The ranks are checked with it."""
    claims.once(_placement)


def _least_singular_value(claims: Claims, placed: Placement, stated: Any) -> str | None:
    if (least := placed.least_singular_value) is None and placed.generic.rank:
        return TOO_LARGE
    require_close(claims.graph, "least_singular_value", stated, least, ESTIMATED, 1e-13)
    return None


def _rigid_when_braced(claims: Claims, placed: Placement, stated: Any) -> str | None:
    graph = claims.graph
    add = stated_rows(graph, "add", graph.fields.get("add") or [])
    if (rank := rank_after(placed, _removed(claims), add)) is None:
        return TOO_LARGE
    works = rank == full_rank(graph.n, placed.generic.pins)
    require_equal(graph, "rigid_when_braced", stated, works)
    return None


_VERDICTS = ("rank", "degrees_of_freedom", "rigid", "redundantly_rigid", "globally_rigid")
_MEASURES: dict[str, Callable[[Placement], bool | int | None]] = {
    "framework_rank": lambda placed: placed.rank,
    "special_position": lambda placed: placed.rank < placed.generic.rank,
    "motion_count": lambda placed: placed.motion_count,
    "stress_count": lambda placed: placed.stress_count,
    "prestress_stable": prestress_stable,
}
FIELDS: dict[str, Checker] = {
    "pinned": _pinned,
    **{name: _found_again(name) for name in _VERDICTS},
    "rigid_components": _rigid_components,
    "redundant_edges": _redundant_edges,
    "essential_edge": _essential_edge,
    "separator": _separator,
    "tolerance": _tolerance,
    "exact": _as_placed(_exact),
    **{name: _measured(name, measure) for name, measure in _MEASURES.items()},
    "least_singular_value": _as_placed(_least_singular_value),
    "motions": _as_placed(check_motions),
    "stresses": _as_placed(check_stresses),
    "remove": _remove,
    "add": _add,
    "rigid_when_braced": _as_placed(_rigid_when_braced),
}
