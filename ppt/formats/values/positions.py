"""Positions to and from plain values, with no rounding either way."""

import math
import re
import sys
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np

from ppt.core.arrays import INDEX, Positions
from ppt.core.errors import LimitError, warn
from ppt.core.graph import Graph
from ppt.formats.values.assemble import Origin
from ppt.formats.values.expressions import Approximation, evaluate
from ppt.formats.values.labels import as_text
from ppt.formats.values.numerals import FLOAT_INTEGERS, brief, format_integer, parse_integer

BARE = {"bare": True}

Number = int | float | Fraction

_RATIONAL = re.compile(r"\s*([+-]?[0-9]+)(?:\s*/\s*([0-9]+)|\.([0-9]*))?\s*")
_NAMED = re.compile(r"sqrt|sin|cos|tan|pi|[√π]", re.IGNORECASE)
_DECIMAL = re.compile(r"\s*[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?\s*")


class PositionsFault(ValueError):
    """Why some positions cannot be used."""


def point_set(labels: Sequence[Hashable], origin: Origin) -> Graph:
    """Vertices with as yet no positions. They are `bare`: the input says nothing of edges."""
    origin.terms.require(origin.source, vertices=len(labels))
    return Graph(labels, np.empty((0, 2), INDEX), fields=dict(BARE), source=origin.source)


def with_positions(graph: Graph, value: Any) -> Graph:
    """The graph at these positions; or, with a warning, marked with why they cannot be used."""
    if value is None:
        return graph
    try:
        return _placed(graph, value)
    except PositionsFault as fault:
        cause = f"the positions cannot be used: {fault}"
        warn(graph.locate(cause))
        return replace(graph, positions_fault=cause)


def at_positions(graph: Graph, value: Any) -> Graph:
    """The graph at points that run parallel to its vertices or are keyed by them, or an error.

    The array is float64 if that holds every coordinate and one of them is a float. Otherwise it
    holds objects, each the integer, fraction or float that was given.
    """
    try:
        return _placed(graph, value)
    except PositionsFault as fault:
        raise graph.error(f"the positions cannot be used: {fault}") from None


def parse_positions(value: Any, graph: Graph) -> Positions:
    return at_positions(graph, value).need_positions()


def at_numbers(graph: Graph, numbers: Sequence[Number]) -> Graph:
    """The graph at x, y, x, y, ... One irrational number makes floats of them all."""
    irrational = Approximation in set(map(type, numbers))
    try:
        positions = pack_positions(list(map(float, numbers)) if irrational else numbers)
    except OverflowError:
        raise graph.error("beside irrational coordinates, all must fit in a float") from None
    return replace(graph, positions=positions, positions_fault=None, irrational=irrational)


def node_positions(nodes: Sequence[Mapping[str, Any]]) -> list[Any] | None:
    """The points in the nodes' attributes, as `pos` or as `x` and `y`, if any node has one."""
    points = [node["pos"] if "pos" in node else _named_axes(node) for node in nodes]
    return points if any(point is not None for point in points) else None


def _named_axes(values: Mapping[str, Any]) -> list[Any] | None:
    if "x" not in values or "y" not in values:
        return None
    return [values["x"], values["y"], *([values["z"]] if "z" in values else [])]


def _placed(graph: Graph, value: Any) -> Graph:
    if isinstance(value, Mapping):
        value = _in_vertex_order(value, graph.vertices)
    if not isinstance(value, list | tuple | np.ndarray):
        raise PositionsFault(f"{brief(value)} is not a list of points")
    if len(value) != graph.n:
        raise PositionsFault(f"there are {len(value):,} points for {graph.n:,} vertices")
    plain = _plain_positions(value)
    if plain is not None:
        return replace(graph, positions=plain, positions_fault=None, irrational=False)
    numbers: list[Number] = []
    for label, point in zip(graph.vertices, value, strict=True):
        try:
            numbers += plane_point(point)
        except PositionsFault as fault:
            raise PositionsFault(f"vertex {brief(label)} {fault}") from None
        except LimitError as error:
            raise LimitError(graph.locate(f"vertex {brief(label)}: {error}")) from None
    return at_numbers(graph, numbers)


def _in_vertex_order(points: Mapping[Any, Any], vertices: Sequence[Hashable]) -> list[Any]:
    keys = [label if label in points else as_text(label) for label in vertices]
    known = set(keys)
    for key in points:
        if key not in known:
            raise PositionsFault(f"{brief(key)} has a position, but is not a vertex")
    return [points.get(key) for key in keys]


def _plain_positions(points: Any) -> Positions | None:
    """The usual case, pairs of finite floats or an array of integers, without a loop in Python."""
    if not isinstance(points, np.ndarray):
        if not set(map(type, points)) <= {list, tuple} or set(map(len, points)) != {2}:
            return None
        flat = list(chain.from_iterable(points))
        if set(map(type, flat)) != {float}:
            return None
        points = np.array(flat).reshape(-1, 2)
    if points.shape[1:] != (2,):
        return None
    if points.dtype.kind in "iu":
        return np.asarray(points, object)
    return points if points.dtype == np.float64 and np.isfinite(points).all() else None


def plane_point(point: Any) -> tuple[Number, Number]:
    """The coordinates of a point in any form. A third one is allowed if it is zero."""
    if isinstance(point, Mapping):
        point = _named_axes(point) or point
    if point is None:
        raise PositionsFault("has no position")
    if isinstance(point, np.ndarray):
        point = point.tolist()
    elif is_a(point, "sympy", "MatrixBase") or is_a(point, "sympy", "Point"):
        point = list(point)
    if not isinstance(point, list | tuple):
        raise PositionsFault(f"is at {brief(point)}, which is not a pair of coordinates")
    if len(point) != 2 and (len(point) != 3 or _coordinate(point[2]) != 0):
        raise PositionsFault(f"has {len(point)} coordinates, and the plane has 2")
    return _coordinate(point[0]), _coordinate(point[1])


def _coordinate(value: Any) -> Number:
    number: Number | None = None
    if isinstance(value, str):
        number = parse_rational(value)
        number = evaluate(value) if number is None else number
    elif isinstance(value, Approximation):
        number = value
    elif isinstance(value, Decimal):
        number = evaluate(str(value))
    elif isinstance(value, Integral):
        number = None if isinstance(value, bool) else int(value)
    elif isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, Real) and math.isfinite(value):
        number = float(value)
    elif is_a(value, "sympy", "Expr") and value.is_number:
        near = value.evalf(40)
        if near.is_real and math.isfinite(near):
            # Terms that cancel leave a tiny number with no significant digit.
            number = Approximation(near if near.is_comparable else 0)
    if number is None:
        raise PositionsFault(f'has the coordinate {brief(value)}, not a finite number or "p/q"')
    return number


def is_a(value: object, module: str, name: str) -> bool:
    """Nobody holds an instance from a library that is not imported, so there is no need to."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def parse_rational(text: str) -> int | Fraction | None:
    """The exact value of "p", "p/q" or a decimal such as "0.1"."""
    match = _RATIONAL.fullmatch(text)
    if not match:
        return None
    whole, below, decimals = match.groups("")
    numerator = parse_integer(whole + decimals)
    denominator = parse_integer(below) if below else 10 ** len(decimals)
    if denominator <= 1:
        return numerator if denominator else None
    return Fraction(numerator, denominator)


def parse_number(text: str) -> Number | str:
    """A coordinate in a text file: "p" and "p/q" are exact, and a decimal is the nearest float.

    Arithmetic must name a function or pi, since "3-4" in a cell is more likely damage. What is no
    finite number comes back as it is, to be named in a message.
    """
    if _NAMED.search(text):
        worked_out = evaluate(text)
        return text if worked_out is None else worked_out
    if "/" in text or text.strip().lstrip("+-").isdigit():
        exact = parse_rational(text)
        return text if exact is None else exact
    return value if _DECIMAL.fullmatch(text) and math.isfinite(value := float(text)) else text


def pack_positions(numbers: Sequence[Number]) -> Positions:
    """x, y, x, y, ... as an array: float64 if some are floats and float64 holds the others."""
    inexact = any(type(x) is float for x in numbers) and all(
        type(x) is float or (type(x) is int and abs(x) <= FLOAT_INTEGERS) for x in numbers
    )
    return np.array(numbers, np.float64 if inexact else object).reshape(-1, 2)


def positions_field(positions: Positions) -> list[list[int | float | str]]:
    """The value of "positions". What a JSON reader might round is written as a string."""
    points: list[list[Any]] = positions.tolist()
    if positions.dtype != object:
        return points
    return [[_written(x), _written(y)] for x, y in points]


def _written(number: Number) -> int | float | str:
    if isinstance(number, float):
        return number
    p, q = int(number.numerator), int(number.denominator)
    if q != 1:
        return f"{format_integer(p)}/{format_integer(q)}"
    return p if abs(p) <= FLOAT_INTEGERS else format_integer(p)
