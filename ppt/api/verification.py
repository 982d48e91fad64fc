"""Is a graph Laman, and how is it built?"""

from ppt.core.jit import expect
from ppt.formats.objects import GraphLike, as_graph
from ppt.laman.decomposition import WORK, decomposes
from ppt.results.henneberg import HennebergSequence, Method, derive
from ppt.results.verdict import Verdict, Verifier, by_counting, decide


def is_laman(graph: GraphLike) -> bool:
    """Whether the graph has 2n − 3 edges, and no k ≥ 2 vertices span more than 2k − 3.

    Args:
        graph: any graph with at least one vertex. One vertex alone is Laman, by convention.

    Returns:
        The bare answer. `verify` gives the reason too.

    Raises:
        InputError: if it is no graph, is empty, or has a loop.

    Cost:
        O(n^1.5) at worst, and in practice a few traversals of the graph.

    See also:
        verify, is_rigid, analyze

    >>> is_laman([(0, 1), (1, 2), (2, 0)])
    True
    >>> is_laman([(0, 1), (1, 2), (2, 3), (3, 0)])
    False
    """
    graph = as_graph(graph)
    verdict = by_counting(graph)
    if verdict is not None:
        return verdict.laman
    expect(WORK * graph.n)
    return decomposes(graph.n, graph.edges)


def verify(graph: GraphLike, method: Verifier = "rbh") -> Verdict:
    """Decide whether a graph is Laman, with a reason that can be checked.

    Args:
        graph: any graph with at least one vertex.
        method: "rbh" finds two spanning trees and decomposes them, in O(n^1.5 + n log n) (Daescu
            and Kurdia, "Towards an optimal algorithm for recognizing Laman graphs"). "pebble"
            plays the pebble game of Jacobs and Hendrickson, in O(n²).

    Returns:
        A Verdict, which is true for a yes. A yes has a `hierarchy`, and a no has a `reason`, and
        a `witness` unless the edges are too few.

    Raises:
        InputError: if it is no graph, is empty or has a loop, or the method is unknown.

    Cost:
        That of the method. The hierarchy takes about as long again, on first use.

    See also:
        is_laman, check, henneberg_sequence

    >>> verify([("a", "b"), ("b", "c"), ("c", "a")]).hierarchy.cross.shape
    (3, 2)
    >>> verify([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 4)]).witness
    [0, 1, 2, 3]
    """
    return decide(as_graph(graph), method)


def henneberg_sequence(graph: GraphLike, method: Method = "auto") -> HennebergSequence:
    """The steps that build a Laman graph from one edge.

    Args:
        graph: a Laman graph.
        method: the oracle that says which edge a step of type II removes. "rbh" recomputes the
            trees and the decomposition, which is the paper's O(n^2.5) route. "pebble" keeps a
            pebble game from step to step, in O(n²). "auto" is "rbh" up to 2,000 vertices. The
            sequence is the same with each.

    Returns:
        A HennebergSequence. Its `to_field()` gives the steps in the graph's labels.

    Raises:
        NotLamanError: with the reason.
        InputError: if it is no graph, or the method is unknown.

    Cost:
        That of the method at worst, and far less on most graphs.

    See also:
        verify, check, embed_graph

    >>> henneberg_sequence([("a", "b"), ("b", "c"), ("c", "a")]).to_field()
    {'method': 'rbh', 'base': ['a', 'c'], 'steps': [{'add': 'b', 'to': ['a', 'c']}]}
    """
    return derive(decide(as_graph(graph)), method)
