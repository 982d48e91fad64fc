"""The table of formats. Recognition, `--format`, `-o`, the help and the manual all follow it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ppt.core.arrays import Indices
from ppt.core.errors import InputError
from ppt.core.graph import Graph
from ppt.core.rings import Rings
from ppt.formats.files import (
    dimacs,
    document,
    dot,
    gml,
    graph6,
    graphml,
    integer_code,
    json_graphs,
    json_points,
    node_link,
    pajek,
    planar_code,
    printouts,
)
from ppt.formats.shapes import geojson, wkt
from ppt.formats.shapes.parts import Geometries
from ppt.formats.tables import edge_list, lists, matrix, points, segments
from ppt.formats.text.head import Head
from ppt.formats.text.source import Source

TABLE = "csv"  # Names no one format, but whichever of those with `rows` the evidence picks.


@dataclass(frozen=True)
class Writer:
    """`encode` takes a graph, its faces and its braces, and keeps what the format can hold."""

    name: str
    extensions: tuple[str, ...]
    encode: Callable[[Graph, Rings | None, Indices], bytes]


@dataclass(frozen=True)
class Format:
    """A format that we read.

    Attributes:
        name, aliases: what `--format` calls it.
        title: what the `read` line calls it.
        sign: how it is recognised, for the manual.
        fits: the test that `sign` describes, or None if the format must be asked for.
        read: gives its graphs, or is None if it holds only points.
        placed: gives its points or shapes, where they are not simply its one graph's.
        writers: those of our outputs that it reads back.
        bare: whether it has no syntax of its own, so that its rows may be points as well.
        rows: whether it is a table of text.
    """

    name: str
    title: str
    sign: str
    fits: Callable[[Head], bool] | None
    read: Callable[[Source], Iterator[Graph]] | None
    placed: Callable[[Source], Graph | Geometries] | None = None
    writers: tuple[Writer, ...] = ()
    aliases: tuple[str, ...] = ()
    bare: bool = False
    rows: bool = False


def _or_json(read: Callable[[Source], Iterator[Graph]]) -> Callable[[Source], Iterator[Graph]]:
    """Rows may also be a JSON list of lists."""
    return lambda source: (json_graphs.read if json_graphs.is_nested(source) else read)(source)


def _by_path_only(source: Source) -> Iterator[Graph]:
    raise source.error("Parquet is read only as a shard of a dataset, by its path, with read_all")


# An input has the first format that it fits, so those with the surest signs come first.
FORMATS = (
    Format(
        "planar_code",
        "planar_code",
        "the header `>>planar_code`",
        planar_code.fits,
        planar_code.read,
    ),
    Format(
        "mtx",
        "Matrix Market",
        "the banner `%%MatrixMarket`",
        matrix.fits_market,
        matrix.read_market,
        aliases=("matrix_market", "matrixmarket"),
    ),
    Format(
        "pyrigi",
        "PyRigi printout",
        "`Graph with vertices`, a `Framework`, or their `repr`",
        printouts.fits_pyrigi,
        printouts.read_pyrigi,
    ),
    Format(
        "mathematica",
        "Mathematica",
        "`{{1, 2}`, `{1 <-> 2`, `{UndirectedEdge[` or `Graph[`",
        printouts.fits_mathematica,
        printouts.read_mathematica,
    ),
    Format(
        "dot",
        "DOT",
        "`graph {` or `digraph {`; or bare chains, `1 -- 2 -- 3`",
        dot.fits,
        dot.read,
        writers=(Writer("dot", (".dot", ".gv"), lambda g, _, braces: dot.dumps(g, braces)),),
        aliases=("graphviz", "gv"),
    ),
    Format(
        "tuples",
        "edge list of tuples",
        "two tuples to a line, which recur or have data",
        lists.fits_tuples,
        lists.read_tuples,
        bare=True,
    ),
    Format(
        "adjlist",
        "adjacency list",
        "`u: v w`; networkx's stamp; or uneven rows, one for each vertex",
        lists.fits,
        _or_json(lists.read),
        aliases=("adjacency_list",),
        bare=True,
        rows=True,
    ),
    Format(
        "json",
        "JSON",
        "an opening bracket",
        json_graphs.fits,
        json_graphs.read,
        json_points.read_placed,
        writers=(
            Writer(
                "node-link",
                (".node-link.json", ".nodelink.json"),
                lambda g, _, braces: node_link.dumps(g, braces),
            ),
            Writer(
                "json", (".json", ".jsonl"), lambda g, _, braces: document.graph_line(g, braces)
            ),
            Writer("geojson", (".geojson",), geojson.dumps),
        ),
        aliases=("jsonl", "node_link", "fold", "python", "geojson", "cgshop"),
    ),
    Format(
        "graphml",
        "GraphML",
        "XML",
        graphml.fits,
        graphml.read,
        writers=(Writer("graphml", (".graphml",), lambda g, _, braces: graphml.dumps(g, braces)),),
    ),
    Format("gml", "GML", "`graph [`", gml.fits, gml.read),
    Format(
        "tsplib",
        "TSPLIB",
        "its keywords",
        points.fits_tsplib,
        None,
        points.placed_tsplib,
        aliases=("tsp",),
    ),
    Format("pajek", "Pajek", "`*Vertices`", pajek.fits, pajek.read, aliases=("net",)),
    Format("dimacs", "DIMACS", "`p edge n m`", dimacs.fits, dimacs.read),
    Format(
        "wkt",
        "WKT",
        "`LINESTRING (`, `POLYGON (` and the like, also in a column",
        wkt.fits,
        wkt.read,
        wkt.read_shapes,
    ),
    Format(
        "triangle",
        "Triangle",
        "the counts of a `.node` or `.poly` file, then numbered points",
        points.fits_triangle,
        points.read_triangle,
        points.placed_triangle,
        aliases=("node", "poly"),
    ),
    Format(
        "segments",
        "segments",
        "a header such as `x1,y1,x2,y2`, or four columns of points that recur",
        segments.fits,
        segments.read,
        segments.read_shapes,
        rows=True,
    ),
    Format(
        "matrix",
        "adjacency matrix",
        "a square of 0 and 1, or one that is symmetric or has a zero diagonal",
        matrix.fits,
        _or_json(matrix.read),
        aliases=("adjacency_matrix",),
        bare=True,
        rows=True,
    ),
    Format(
        "integer_code",
        "integer codes",
        "one integer to a line",
        integer_code.fits,
        integer_code.read,
        aliases=("integer_codes", "integer"),
        bare=True,
    ),
    Format(
        "graph6",
        "graph6",
        "nauty's header or alphabet; also sparse6 and digraph6",
        graph6.fits,
        graph6.read,
        writers=(
            Writer("graph6", (".g6",), lambda g, *_: graph6.dumps(g)),
            Writer("sparse6", (".s6",), lambda g, *_: graph6.dumps_sparse(g)),
        ),
        aliases=("g6", "sparse6", "s6", "digraph6"),
        bare=True,
    ),
    Format(
        "edgelist",
        "edge list",
        "any other table, unless it speaks against that",
        lambda head: True,
        edge_list.read,
        aliases=("edge_list",),
        bare=True,
        rows=True,
    ),
    Format(
        "points",
        "table of points",
        "any other table, where points are wanted",
        lambda head: True,
        None,
        points.read_placed,
        rows=True,
    ),
    Format(
        "parquet",
        "Parquet",
        "a shard of a [dataset](datasets.md), by its path",
        None,
        _by_path_only,
    ),
    Format(
        "faces",
        "faces",
        "only on request: each row goes round a face",
        None,
        _or_json(lists.read_faces),
        aliases=("triangles",),
        bare=True,
    ),
)

BY_NAME = {format.name: format for format in FORMATS}
WRITERS = {writer.name: writer for format in FORMATS for writer in format.writers}
NAMES = sorted([*BY_NAME, TABLE])


def chosen_format(asked: str | None) -> str | None:
    """Our name for the format that the user asked for."""
    if asked is None:
        return None
    spelled = asked.lower().replace("-", "_")
    if spelled in (TABLE, "tsv", "text", "txt"):
        return TABLE
    for format in FORMATS:
        if spelled in (format.name, *format.aliases):
            return format.name
    raise InputError(f"there is no format {asked!r}: choose from {', '.join(NAMES)}")
