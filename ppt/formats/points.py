"""Read a point set from a file in any format that has coordinates."""

from ppt.core.graph import Graph
from ppt.formats.reading import Asked, read_placed, terms_of
from ppt.formats.shapes.parts import points_of
from ppt.formats.text.source import Readable
from ppt.formats.values.terms import FirstRow


def read_points(
    source: Readable,
    format: str | None = None,
    *,
    columns: Asked = None,
    first_row: FirstRow | None = None,
    comments: bool | None = None,
    guess: bool = True,
) -> Graph:
    """The points of a file: a table, JSON, WKT, TSPLIB, Triangle's, or a graph with positions.

    Args:
        source: a path, "-" (standard input) or an open file.
        format: a name from docs/formats.md. By default it is recognised from the content.
        columns: those of a table that hold x and y, or a label, x and y; by name or by number
            from 1.
        first_row: "data", "header" or "counts", for a table that leaves this open.
        comments: whether "#", "%" and "//" start comments in a table. By default they do.
        guess: if False, an input with two plausible readings is an error, and not a warning.

    Returns:
        A graph with positions and no edges. The points are numbered from 0, unless the file
        names them. Integers and fractions stay exact.

    Raises:
        InputError: if the file is missing or damaged, or holds no points in the plane.
        LimitError: if it is past a stated limit.

    Cost:
        About linear in the size of the file, which is held in memory.

    See also:
        `triangulate`, and `read` for a graph.

    >>> import io
    >>> read_points(io.StringIO("x,y\\n0.5,1\\n2,3")).positions.tolist()
    [[0.5, 1.0], [2.0, 3.0]]
    """
    return points_of(read_placed(source, terms_of(format, columns, first_row, comments, guess)))
