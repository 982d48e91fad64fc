"""The check of a Henneberg sequence, whoever wrote it: take its steps and compare the edges."""

from typing import Any

from ppt.core.errors import CheckError
from ppt.core.graph import Graph
from ppt.results.checks.stated import vertex_number

Edge = tuple[int, int]


def check_henneberg(graph: Graph) -> None:
    """Raise CheckError, naming the step, unless the document's "henneberg" builds the graph."""
    field = graph.fields.get("henneberg")
    if not isinstance(field, dict) or not isinstance(field.get("steps"), list):
        raise graph.error('"henneberg" must be an object with the lists "base" and "steps"')
    base = _vertices(graph, field.get("base"), '"base"')
    if len(base) != min(graph.n, 2) or len(set(base)) != len(base):
        raise _wrong(graph, '"base" must be the two ends of an edge, or the only vertex')
    placed = set(base)
    edges = {_edge(*base)} if len(base) == 2 else set()
    for k, step in enumerate(field["steps"]):
        _take_step(graph, step, f'"steps"[{k}]', placed, edges)
    if missing := set(range(graph.n)) - placed:
        raise _wrong(graph, f"no step adds {graph.mention(sorted(missing))}")
    for u, v in graph.edges.tolist():
        if _edge(u, v) not in edges:
            raise _wrong(graph, f"the steps do not build the edge ({graph.mention((u, v))})")
        edges.remove(_edge(u, v))
    if edges:
        raise _wrong(graph, f"the graph lacks the edge ({graph.mention(min(edges))})")


def _take_step(graph: Graph, step: Any, place: str, placed: set[int], edges: set[Edge]) -> None:
    if not isinstance(step, dict) or "add" not in step:
        raise graph.error(f'{place} in "henneberg" must be an object with "add" and "to"')
    (v,) = _vertices(graph, [step["add"]], f'"add" of {place}')
    joined = _vertices(graph, step.get("to"), f'"to" of {place}')
    removed = step.get("remove")
    removed = [] if removed is None else _vertices(graph, removed, f'"remove" of {place}')
    if v in placed:
        raise _wrong(graph, f"{place} adds {graph.mention([v])} a second time")
    if early := [w for w in joined if w not in placed]:
        raise _wrong(graph, f"{place} uses {graph.mention(early)} before it is added")
    degree, kind = (3, "II") if removed else (2, "I")
    if len(joined) != degree or len(set(joined)) != degree:
        raise _wrong(graph, f"{place} is of type {kind}, and needs {degree} different neighbours")
    if removed:
        if len(removed) != 2 or _edge(*removed) not in edges:
            raise _wrong(graph, f"{place} removes ({graph.mention(removed)}), which is no edge")
        if not set(removed) < set(joined):
            raise _wrong(graph, f"{place} must join both ends of the edge that it removes")
        edges.remove(_edge(*removed))
    edges.update(_edge(v, w) for w in joined)
    placed.add(v)


def _vertices(graph: Graph, labels: Any, place: str) -> list[int]:
    if not isinstance(labels, list):
        raise graph.error(f'{place} in "henneberg" must be a list of vertices')
    numbers = []
    for label in labels:
        if (number := vertex_number(graph, label)) is None:
            raise _wrong(graph, f"{place} names {label!r:.60}, which is no vertex")
        numbers.append(number)
    return numbers


def _edge(u: int, v: int) -> Edge:
    return (u, v) if u < v else (v, u)


def _wrong(graph: Graph, fault: str) -> CheckError:
    return CheckError(graph.locate(f"the Henneberg sequence is wrong: {fault}"))
