"""The largest input that ppt takes. Anything past these is refused before memory is spent on it."""

from ppt.core.errors import LimitError
from ppt.core.graph import Graph

VERTICES = 20_000_000
EDGES = 100_000_000
EMBED_VERTICES = 1_000_000
ASSIGN_VERTICES = 250_000  # Where a flow chooses the big angles, which is not linear.

GRAPH_BYTES = 4 << 30  # Of one graph's text. A stream of graphs may be endless.
DIGITS = 1_000_000  # Of one integer.
NESTING = 500  # Of XML and GML. For JSON it is Python's recursion limit.

# Graphs compress by a factor of 3 to 30, and a gzip bomb by 1,000.
GZIP_FREE_BYTES = 32 << 20
GZIP_RATIO = 100


def require_size(graph: Graph, limit: int, doing: str) -> None:
    """Refuse a graph of more than `limit` vertices. `doing` names the job, such as "embed"."""
    if graph.n > limit:
        cause = f"{graph.n:,} vertices are past the limit of {limit:,} for {doing}"
        raise LimitError(graph.locate(cause))


def require_counts(source: str, vertices: int = 0, edges: int = 0) -> None:
    """Refuse counts that no graph may have, as soon as a file states them."""
    for count, limit, things in ((vertices, VERTICES, "vertices"), (edges, EDGES, "edges")):
        if count > limit:
            cause = f"{count:,} {things} are past the limit of {limit:,}"
            raise LimitError(f"{source}: {cause}" if source else cause)
