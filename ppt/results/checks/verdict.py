"""The checkers of a verdict: a yes by its hierarchy or its steps, and a no by counting edges."""

from typing import Any

from ppt.core import progress
from ppt.core.graph import counted
from ppt.formats.values.numerals import brief
from ppt.results.checks.claims import Claims
from ppt.results.checks.henneberg import check_henneberg
from ppt.results.checks.hierarchy import check_hierarchy, read_hierarchy
from ppt.results.checks.stated import false_claim, require_equal, stated_set
from ppt.results.verdict import by_counting, decide, overbraced, spanned_edges


def henneberg(claims: Claims, stated: Any) -> str | None:
    check_henneberg(claims.graph)
    progress.stage("henneberg", "the steps build this graph")
    method = stated.get("method")  # Both of ours give the same steps.
    return None if method in (None, "rbh", "pebble") else f"the method {brief(method)} is not ours"


def hierarchy(claims: Claims, stated: Any) -> None:
    check_hierarchy(claims.graph, read_hierarchy(claims.graph))
    progress.stage("hierarchy", "a red-black hierarchy of this graph")


def witness(claims: Claims, stated: Any) -> None:
    """k ≥ 2 vertices that span more than 2k − 3 edges."""
    graph = claims.graph
    vertices = stated_set(graph, "witness", stated)
    k, spanned = len(vertices), spanned_edges(graph, vertices)
    span = f"{counted(k, 'vertex', 'vertices')} that span {counted(spanned, 'edge')}"
    if k < 2 or spanned <= 2 * k - 3:
        raise false_claim(graph, "witness", f"is {span}, which a Laman graph may have")
    progress.stage("witness", f"{span}, more than {2 * k - 3:,}")


def laman(claims: Claims, stated: Any) -> None:
    """A witness has been counted by now, and settles it without our own verifier."""
    graph = claims.graph
    if graph.fields.get("witness") is not None:
        return require_equal(graph, "laman", stated, False)
    verdict = decide(graph)
    require_equal(graph, "laman", stated, verdict.laman)
    if "witness" in graph.fields and verdict.witness is not None:
        raise false_claim(graph, "witness", "is null, though the edges are not too few")
    return None


def reason(claims: Claims, stated: Any) -> str | None:
    graph, listed = claims.graph, claims.graph.fields.get("witness")
    verdicts = [by_counting(graph)]
    if listed is not None:
        verdicts.append(overbraced(graph, stated_set(graph, "witness", listed)))
    is_ours = any(verdict is not None and verdict.reason == stated for verdict in verdicts)
    return None if is_ours else "it is not in our words"
