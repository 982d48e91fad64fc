"""The checker of `near`: how far a drawing lies from the positions that it was to stay near."""

from typing import Any

import numpy as np

from ppt.core.graph import Graph
from ppt.formats.values.positions import parse_positions
from ppt.geometry.coordinates import as_fractions
from ppt.geometry.displacement import displacement
from ppt.results.checks.claims import Claims
from ppt.results.checks.drawing import ROUNDED, drawn
from ppt.results.checks.stated import false_claim, require_close, stated_members


def near(claims: Claims, stated: Any) -> None:
    """`rms` and `most` are the moves from the points in `from`."""
    graph, positions = claims.graph, claims.once(drawn).positions
    *figures, points = stated_members(graph, "near", stated, "rms", "most", "from")
    given = parse_positions(points, graph)
    if "step" in stated or "origin" in stated:
        step, origin = stated_members(graph, "near", stated, "step", "origin")
        pair = Graph(("step", "origin"), graph.edges[:0], source=graph.source)
        (step, _), origin = as_fractions(parse_positions([[step, step], origin], pair))
        if step <= 0:
            raise false_claim(graph, "near", "has a step that is not positive")
        positions = as_fractions(positions) * step + origin
    try:
        with np.errstate(over="raise"):
            measured = displacement(given, positions)
    except ArithmeticError:
        raise false_claim(graph, "near", "has points that are nowhere near") from None
    for name, figure, true in zip(("rms", "most"), figures, measured, strict=True):
        require_close(graph, f"near.{name}", figure, true, ROUNDED)
