"""One checker for each field of our documents. A field is verified, or is named as not verified."""

from typing import Any

from ppt.core import progress
from ppt.core.graph import Graph
from ppt.results.checks import analysis, drawing, motion, near, origin, verdict
from ppt.results.checks.claims import Checker, Claims, Genre
from ppt.results.drawing import Rank


def _out_of_place(claims: Claims, stated: Any) -> str:
    return "it has no meaning in this kind of document"


def _by_genre(**checkers: Checker) -> Checker:
    """For a field that says one thing of a drawing, and another in other documents."""
    return lambda claims, stated: checkers.get(claims.genre, checkers["drawing"])(claims, stated)


# In the order in which they run. Whatever is not here or the graph's own is someone else's field.
CHECKERS: dict[str, Checker] = {
    "added": drawing.positions,
    "non_pointed": drawing.positions,
    "hull": drawing.hull,
    "faces": drawing.faces,
    "checks": drawing.checks,
    "clearance": drawing.clearance,
    "grid": drawing.grid,
    "near": near.near,
    "hull_size": drawing.hull_size,
    **analysis.FIELDS,
    "tolerance": _by_genre(drawing=_out_of_place, analysis=analysis.FIELDS["tolerance"]),
    "least_singular_value": _by_genre(
        drawing=drawing.least_singular_value, analysis=analysis.FIELDS["least_singular_value"]
    ),
    **motion.FIELDS,
    "pinned": _by_genre(drawing=analysis.FIELDS["pinned"], motion=motion.FIELDS["pinned"]),
    "henneberg": verdict.henneberg,
    "hierarchy": verdict.hierarchy,
    "witness": verdict.witness,
    "laman": verdict.laman,
    "reason": verdict.reason,
    "flip": origin.flip,
    "walk": origin.walk,
    "merged": origin.merged,
    "perturbed": origin.perturbed,
    "index": origin.index,
}
_OF_AN_ANALYSIS = analysis.FIELDS.keys() - {"pinned", "least_singular_value", "tolerance", "exact"}


class Checked(list[str]):
    """The parts of a document that passed their check, such as "positions" and "henneberg".

    Attributes:
        verified: every field that was verified in full.
        not_verified: each other field of ours, and what is left open about it.
    """

    def __init__(self) -> None:
        self.verified: list[str] = []
        self.not_verified: dict[str, str] = {}


def check_fields(graph: Graph, rank: Rank = "auto", index: int | None = None) -> Checked:
    """Run the checker of each field that a document has. A null field claims nothing."""
    stated = {name: value for name, value in graph.fields.items() if value is not None}
    claims, checked = Claims(graph, _genre(stated), rank, index), Checked()
    if claims.genre == "drawing" and (graph.positions is not None or graph.positions_fault):
        drawing.positions(claims, graph.positions)
        checked.append("positions")
        checked.verified.append("positions")
    for name, checker in CHECKERS.items():
        if name in stated:
            if (remark := checker(claims, stated[name])) is None:
                checked.verified.append(name)
            else:
                checked.not_verified[name] = remark
    checked += ["analysis"] * (claims.genre == "analysis")
    checked += [part for part in ("frames", "henneberg", "hierarchy", "witness") if part in stated]
    if not checked and "laman" in stated:
        checked.append("laman")
    return checked


def report_open(not_verified: dict[str, str]) -> None:
    for name, remark in not_verified.items():
        progress.stage("open", f"`{name}` is not verified: {remark}")


def _genre(stated: dict[str, Any]) -> Genre:
    if "frames" in stated:
        return "motion"
    if any(name in stated for name in _OF_AN_ANALYSIS):
        return "analysis"
    return "verdict" if stated.get("laman") is False or "witness" in stated else "drawing"
