"""The values of a document's fields, as vertex numbers and figures, whoever wrote them."""

import math
from typing import Any

import numpy as np

from ppt.core.arrays import INDEX, Indices
from ppt.core.errors import CheckError
from ppt.core.graph import Graph, as_label
from ppt.formats.values.numerals import brief


def false_claim(graph: Graph, name: str, fault: str) -> CheckError:
    """The error that says "`name` fault"."""
    return CheckError(graph.locate(f"`{name}` {fault}"))


def vertex_number(graph: Graph, label: Any) -> int | None:
    """None for what is no vertex. As in the edges, 1.0 is the vertex 1, and true is not."""
    try:
        number = graph.number[as_label(label)]
    except (KeyError, TypeError):
        return None
    mistaken = isinstance(label, bool) and type(graph.vertices[number]) is int
    return None if mistaken else number


def stated_vertices(graph: Graph, name: str, labels: Any) -> list[int]:
    """A list of labels in the field `name`, as numbers."""
    if not isinstance(labels, list | tuple):
        raise graph.error(f"`{name}` holds {brief(labels)} where a list of vertices belongs")
    numbers = []
    for label in labels:
        if (number := vertex_number(graph, label)) is None:
            raise false_claim(graph, name, f"names {brief(label)}, which is no vertex")
        numbers.append(number)
    return numbers


def stated_set(graph: Graph, name: str, labels: Any) -> Indices:
    """A list of different labels, as sorted numbers."""
    numbers = np.sort(np.array(stated_vertices(graph, name, labels), INDEX))
    if len(twice := numbers[1:][numbers[1:] == numbers[:-1]]):
        raise false_claim(graph, name, f"names {graph.mention(twice[:1])} twice")
    return numbers


def stated_rows(graph: Graph, name: str, rows: Any, width: int = 2) -> Indices:
    """A list of pairs, or of longer rows, each of different vertices."""
    if not isinstance(rows, list | tuple):
        raise graph.error(f"`{name}` must be a list of lists of vertices, not {brief(rows)}")
    numbers = [stated_vertices(graph, name, row) for row in rows]
    for row in numbers:
        if len(row) != width or len(set(row)) != width:
            fault = f"has [{graph.mention(row)}] where {width} different vertices belong"
            raise false_claim(graph, name, fault)
    return np.array(numbers, INDEX).reshape(-1, width)


def stated_members(graph: Graph, name: str, stated: Any, *keys: str) -> list[Any]:
    """The values of an object that must have these keys."""
    if not isinstance(stated, dict) or not set(keys) <= set(stated):
        raise graph.error(f"`{name}` must have {' and '.join(keys)}, and is {brief(stated)}")
    return [stated[key] for key in keys]


def require_equal(graph: Graph, name: str, stated: Any, true: bool | int | None) -> None:
    """A flag or a count. Neither passes for the other."""
    if isinstance(stated, bool) != isinstance(true, bool) or stated != true:
        raise false_claim(graph, name, f"is {brief(stated)}, but should be {true}")


def require_close(
    graph: Graph, name: str, stated: Any, true: float | None, share: float, noise: float = 0.0
) -> None:
    """A rounded figure, which may be off by a share of itself, or by the noise."""
    is_number = isinstance(stated, float) or (type(stated) is int and stated.bit_length() < 1000)
    if (
        true is None
        or not is_number
        or not math.isclose(stated, true, rel_tol=share, abs_tol=noise)
    ):
        raise false_claim(graph, name, f"is {brief(stated)}, but measures {true}")
