"""In how many ways can a Laman graph be put together?"""

from numbers import Integral

from ppt.core.errors import InputError, LimitError
from ppt.formats.objects import GraphLike, as_graph
from ppt.laman.realizations import realizations
from ppt.results.verdict import decide


def count_realizations(graph: GraphLike, *, jobs: int = 1) -> int:
    """The number of complex realizations of a Laman graph in the plane: its Laman number.

    A realization places the vertices so that the edges have given, generic, lengths. Those that
    differ by a rotation or a translation count once, and mirror images count apart. No generic
    lengths have more real ones.

    Args:
        graph: a Laman graph. Its positions and pins play no part.
        jobs: the threads that share a hard part of the graph.

    Returns:
        The exact count, which is 1 for a vertex or an edge, and otherwise at least 2^(n − 2).

    Raises:
        NotLamanError: with the reason.
        LimitError: if splitting at rigid subgraphs leaves a part of more than 26 vertices. That
            is known before any counting.
        InputError: if it is no graph, or `jobs` is not a whole number from 1.

    Cost:
        A few verifications for each round of splitting, and then up to about 3^k for a part of k
        vertices, by the recursion of Capco, Gallet, Grasegger, Koutschan, Lubbes and Schicho.

    See also:
        is_laman, is_globally_rigid, henneberg_sequence

    >>> count_realizations([(0, 1), (1, 2), (2, 0)])
    2
    >>> count_realizations([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)])
    24
    """
    if not isinstance(jobs, Integral) or jobs < 1:
        raise InputError(f"the jobs must be a whole number from 1, not {jobs!r}")
    graph = as_graph(graph)
    decide(graph).require()
    try:
        return realizations(graph.n, graph.edges, jobs)
    except LimitError as error:
        raise LimitError(graph.locate(str(error))) from None
