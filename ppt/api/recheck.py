"""Recheck what a document claims, whoever wrote it."""

import io

from ppt.core import progress
from ppt.core.graph import Graph
from ppt.formats import read
from ppt.formats.files.document import dumps
from ppt.formats.objects import GraphLike, as_graph
from ppt.results.checks.table import Checked, check_fields, report_open
from ppt.results.drawing import Rank
from ppt.results.verdict import Verdict


def check(document: GraphLike, rank: Rank = "auto") -> Checked:
    """Recheck a drawing, a motion, an analysis, or the reason for a yes or a no, field by field.

    Args:
        document: a dictionary, a graph that was read from a document, or one of our results.
        rank: "exact" proves the rank with sympy, even where scipy leaves no doubt.

    Returns:
        A list of the parts that it holds, from "positions", "frames", "analysis", "henneberg",
        "hierarchy", "witness" and "laman". Its `verified` lists every field that was verified,
        and its `not_verified` maps each other field of ours to what is left open.

    Raises:
        CheckError: with the first claim that is false.
        InputError: if a field is malformed, or the document claims nothing.

    Cost:
        O(n log n) and a sparse factorisation for a drawing, and O(n) for a certificate or witness.

    See also:
        check_dataset, analyze

    >>> triangle = {"edges": [[0, 1], [1, 2], [0, 2]], "positions": [[0, 0], [1, 0], ["1/2", 1]]}
    >>> check(triangle)
    ['positions']
    >>> check(triangle | {"hull_size": 3, "index": 7}).not_verified
    {'index': 'only its dataset or stream shows its place'}
    """
    graph = _as_written(document)
    checked = check_fields(graph, rank)
    if not checked and graph.n != 1:  # The certificate of one vertex is that vertex.
        raise graph.error(
            "nothing to check: there is no `positions`, `henneberg`, `hierarchy` or `witness`"
        )
    if checked.verified:
        progress.stage("verified", ", ".join(checked.verified))
    report_open(checked.not_verified)
    return checked


def _as_written(document: GraphLike) -> Graph:
    """One of our results is checked as its file would be."""
    if isinstance(document, Verdict) and not document:
        return read(io.BytesIO(dumps(document.to_witness())))
    if hasattr(document, "to_document"):
        return read(io.BytesIO(dumps(document.to_document())))
    return as_graph(document)
