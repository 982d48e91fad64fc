"""The checkers of a drawing's fields. Each compares with the drawing as it is measured afresh."""

from contextlib import suppress
from typing import Any

import numpy as np

from ppt.core.errors import CheckError, LimitError
from ppt.core.graph import Graph
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import positions_field
from ppt.geometry.coordinates import as_fractions
from ppt.results.checks.claims import Claims
from ppt.results.checks.positions import stated_braces
from ppt.results.checks.stated import (
    false_claim,
    require_close,
    require_equal,
    stated_set,
    stated_vertices,
)
from ppt.results.drawing import Drawing, checked_drawing, require_full_rank

ROUNDED = 0.01  # The clearance has three digits.
ESTIMATED = 0.02  # So has the singular value, which is an estimate.
RANK_ANYWAY = 200  # The most vertices at which a drawing that has failed still gets its rank.


def drawn(claims: Claims) -> Drawing:
    graph = claims.graph
    try:
        return checked_drawing(graph, braces=stated_braces(graph), rank=claims.rank)
    except CheckError as fault:
        # A truss or a linkage is seldom pointed, and its owner still wants to know the rank.
        if graph.m == 2 * graph.n - 3 and graph.n <= RANK_ANYWAY:
            try:
                with suppress(LimitError):
                    require_full_rank(graph, claims.rank)
            except CheckError as short:
                raise CheckError(f"{fault}; {graph.unlocated(str(short))}") from None
        raise


def positions(claims: Claims, stated: Any) -> None:
    """Every vertex is pointed but those that `non_pointed` names."""
    graph, found = claims.graph, claims.once(drawn).topology.non_pointed
    named = graph.fields.get("non_pointed")
    listed = stated_set(graph, "non_pointed", [] if named is None else named)
    if len(missing := np.setdiff1d(found, listed)):
        raise false_claim(graph, "non_pointed", f"lacks {graph.mention(missing)}")
    if len(pointed := np.setdiff1d(listed, found)):
        raise false_claim(graph, "non_pointed", f"has the pointed {graph.mention(pointed)}")


def hull(claims: Claims, stated: Any) -> None:
    _compare(claims.graph, "hull", [stated], [claims.once(drawn).topology.hull.tolist()])


def faces(claims: Claims, stated: Any) -> None:
    if not isinstance(stated, list):
        raise claims.graph.error("`faces` must be a list of lists of vertices")
    start, members = (part.tolist() for part in claims.once(drawn).topology.inner)
    rings = [members[start[k] : start[k + 1]] for k in range(len(start) - 1)]
    _compare(claims.graph, "faces", stated, rings)


def checks(claims: Claims, stated: Any) -> str | None:
    """Null says that a check was not run, which claims nothing."""
    graph, found = claims.graph, claims.once(drawn).checks
    if not isinstance(stated, dict):
        raise graph.error(f"`checks` must be an object, not {brief(stated)}")
    unknown = []
    for name, value in stated.items():
        if value is None or (name == "rank_method" and value in ("scipy", "sympy")):
            continue  # Either method finds the same rank.
        if found.get(name) is not None:
            require_equal(graph, f"checks.{name}", value, found[name])
        else:
            unknown.append(brief(name))
    return f"{', '.join(unknown)} cannot be run on it here" if unknown else None


def clearance(claims: Claims, stated: Any) -> None:
    require_close(claims.graph, "clearance", stated, claims.once(drawn).clearance, ROUNDED)


def least_singular_value(claims: Claims, stated: Any) -> None:
    measured = claims.once(drawn).least_singular_value
    require_close(claims.graph, "least_singular_value", stated, measured, ESTIMATED, 1e-13)


def hull_size(claims: Claims, stated: Any) -> None:
    require_equal(claims.graph, "hull_size", stated, len(claims.once(drawn).topology.hull))


def grid(claims: Claims, stated: Any) -> None:
    graph, points = claims.graph, as_fractions(claims.once(drawn).positions)
    if any(x < 0 or x.denominator != 1 for x in points.flat):
        raise false_claim(
            graph, "grid", "is stated, but the positions are not whole numbers from 0"
        )
    [(width, height)] = positions_field(points.max(axis=0, keepdims=True))
    if stated != {"width": width, "height": height} or bool in map(type, stated.values()):
        size = f"{brief(width)} by {brief(height)}"
        raise false_claim(graph, "grid", f"is {brief(stated)}, but the positions take {size}")


def _compare(graph: Graph, name: str, stated: list[Any], rings: list[list[int]]) -> None:
    def fail(verb: str, ring: tuple[int, ...], remark: str = "") -> CheckError:
        return false_claim(
            graph, name, f"is not as drawn: it {verb} [{graph.mention(ring)}]{remark}"
        )

    unmet = dict.fromkeys(map(_from_least, rings), True)
    for labels in stated:
        ring = _from_least(stated_vertices(graph, name, labels))
        if ring not in unmet:
            backwards = _from_least(list(ring[::-1])) in unmet
            what = "the hull" if name == "hull" else "a face"
            raise fail("has", ring, " clockwise" if backwards else f", which is not {what}")
        if not unmet[ring]:
            raise fail("has", ring, " twice")
        unmet[ring] = False
    for ring, missing in unmet.items():
        if missing:
            raise fail("lacks", ring)


def _from_least(ring: list[int]) -> tuple[int, ...]:
    least = ring.index(min(ring)) if ring else 0
    return (*ring[least:], *ring[:least])
