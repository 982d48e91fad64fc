"""Formats that we know and do not read. Many could pass for a table, and so be misread."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ppt.formats.text.head import Head
from ppt.formats.text.source import Source

_CSV = "save its table as CSV"
_UNPACK = "unpack it first; only gzip is read directly"
_CONVERT = "convert it to an edge list or GraphML"
_PICTURE = "give the file that it was drawn from"


def _through(library: str, reader: str) -> str:
    return f"open it with {library}'s {reader}, and write GraphML"


class Foreign(NamedTuple):
    """`sign` is a pattern for the start of the file, or a test of its head."""

    title: str
    sign: bytes | Callable[[Head], bool]
    advice: str


def _is_lgl(head: Head) -> bool:
    """A line "# u" and then u's neighbours. They look like comments, but name what rows name."""
    sections = [part.split(b"\n") for part in (b"\n" + head.raw).split(b"\n# ")]
    if (
        sections[0] != [b""]
        or not sections[1:]
        or any(len(s[0].split()) != 1 for s in sections[1:])
    ):
        return False
    near = {s[0]: {row.split()[0] for row in s[1:] if row.strip()} for s in sections[1:]}
    named = any(near.keys() & listed for listed in near.values())
    return head.source.suffix == ".lgl" or (named and not any(u in near[u] for u in near))


def _is_tgf(head: Head) -> bool:
    """The nodes, a line "#", and then edges between them."""
    above, _, below = head.source.opening(1).partition(b"\n#\n")
    if not below or b"#" in above:
        return head.source.suffix == ".tgf"
    ids = [row.split()[0] for row in above.split(b"\n") if row.strip()]
    ends = {end for row in below[:1000].split(b"\n")[:-1] for end in row.split()[:2]}
    return len(set(ids)) == len(ids) and bool(ends) and ends <= set(ids)


BINARY = (
    Foreign(
        "an Excel workbook (.xlsx)",
        rb"PK\x03\x04.*(?:\[Content_Types\]|xl/|docProps/|_rels/)",
        _CSV,
    ),
    Foreign("an OpenDocument spreadsheet", rb"PK\x03\x04.*opendocument", _CSV),
    Foreign(
        "a numpy or scipy archive (.npz)",
        rb"PK\x03\x04.*\.npy",
        "load it in Python, and call ppt.as_graph",
    ),
    Foreign("a zip archive or a spreadsheet", rb"PK\x03\x04", f"unpack it, or {_CSV}"),
    Foreign("an Excel workbook (.xls)", rb"\xd0\xcf\x11\xe0", _CSV),
    Foreign("bzip2 data", rb"BZh[1-9]1AY", _UNPACK),
    Foreign("xz data", rb"\xfd7zXZ", _UNPACK),
    Foreign("zstd data", rb"\x28\xb5\x2f\xfd", _UNPACK),
    Foreign("gzip inside gzip", rb"\x1f\x8b", "unpack it first"),
    Foreign("a numpy array file", rb"\x93NUMPY", "write it with numpy.savetxt"),
    Foreign("Parquet", rb"PAR1\x15", "it is read only as a shard of a dataset, by its path"),
    Foreign("Feather", rb"ARROW1\x00|FEA1\x00", _CSV),
    Foreign("ORC", rb"ORC.*\x00.*\x00", _CSV),
    Foreign("HDF5", rb"\x89HDF", _CONVERT),
    Foreign("a Stata table", rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\x00", _CSV),
    Foreign("an SQLite database or a GeoPackage", rb"SQLite format", f"{_CSV}, or as GeoJSON"),
    Foreign("a MATLAB file", rb"MATLAB \d\.\d MAT", "write the matrix with writematrix"),
    Foreign("a shapefile", rb"\x00\x00\x27\x0a", "convert it to GeoJSON with ogr2ogr"),
    Foreign("a pickle", rb"\x80[\x02-\x05]|ccopy_reg\n", f"it is never opened, so {_CONVERT}"),
    Foreign(
        "WKB",
        rb"\x01[\x01-\x07]\x00\x00[\x00\x20\x80]|\x00[\x00\x20\x80]\x00\x00[\x01-\x07]"
        rb"|(?![01]+\b)0(?:10[1-7]0000|00000000[1-7])[0-9A-F]{32}",
        "write it as WKT",
    ),
    Foreign("a PDF file", rb"%PDF-", _PICTURE),
    Foreign("a PNG picture", rb"\x89PNG", _PICTURE),
)
_XML = rb"(?:<\?.*?>\s*|<!.*?>\s*)*+<(?:\w+:)?"
TEXT = (
    Foreign(
        "UCINET DL",
        rb"(?i)dl[\s,]+(?:n[rcm]?\s*=|n\s+\d+\s+(?:format|data)|format\s*=)",
        "export it from UCINET as Pajek",
    ),
    Foreign("LEDA", rb"LEDA\.GRAPH", _through("networkx", "read_leda")),
    Foreign("LGL", _is_lgl, _through("igraph", "Read_Lgl")),
    Foreign("TGF", _is_tgf, "save it from yEd as GraphML"),
    Foreign(
        "nauty's list of edges",
        rb"Graph \d+, order \d+\.\n\d+ \d+(?: 1)?\n",
        "give the graph6 itself",
    ),
    Foreign("a Hamiltonian cycle problem of TSPLIB", rb".*\nTYPE *: *HCP", _CONVERT),
    Foreign("GEXF", _XML + rb"gexf\b", _through("networkx", "read_gexf")),
    Foreign("GDF", rb"nodedef>", "export it from Gephi as GraphML"),
    Foreign("Tulip", rb"\(tlp\b", "export it from Tulip as GML"),
    Foreign(
        "Harwell-Boeing",
        rb"[^\n]*\n[\d ]+\n[RCPI][SUHZR][AE] +\d",
        "write it with scipy.io.mmwrite",
    ),
    Foreign("a DIMACS formula", rb"(?:c\b[^\n]*\n)*p cnf\b", "it holds clauses, and no graph"),
    Foreign(
        "dreadnaut's input",
        rb"(?:![^\n]*\n)?(?:\$=\d\s+)?n=\d+\s+(?:\$=\d\s+)?g\b|;n\d+g",
        "convert it with nauty's dretog",
    ),
    Foreign(
        "plantri's ASCII code", rb"\d+ [a-z]+(?:,[a-z]+){3,}(?:\n|$)", "run plantri without -a"
    ),
    Foreign(
        "a mesh (OFF, PLY or OBJ)",
        rb"OFF\s+\d+ +\d+ +\d|ply\nformat|(?:\w+ [^\n]*\n){0,3}(?:v(?: +[-+.\de]+){3}\n){3}",
        "list its faces alone, and give --format faces",
    ),
    Foreign("DXF", rb"(?:999\n[^\n]*\n)*0\nSECTION", "convert it to GeoJSON with ogr2ogr"),
    Foreign("KML", _XML + rb"kml\b", "convert it to GeoJSON with ogr2ogr"),
    Foreign("SVG", _XML + rb"(?:svg|g|path|polyline|circle)\b", _PICTURE),
    Foreign("HTML", _XML + rb"(?:html|table|div|meta)\b", _CSV),
    Foreign("a table in XML, as pandas writes it", _XML + rb"data>\s*<row\b", _CSV),
    Foreign("LaTeX", rb"\\(?:documentclass|begin\{)", _CONVERT),
    Foreign("a Markdown table", rb"[^\n]*\|[^\n]*\n\|? ?:?--+:? ?\|", _CSV),
    Foreign("a Markdown code block", rb"```[a-z0-9]{0,10}\n", "remove the lines of ```"),
    Foreign("YAML", rb"(?:---\n)?(?:\w+:[^\n]*\n)*\w+:\n- ", "write it as JSON"),
    Foreign(
        "networkx's network text",
        rb"\xe2\x95[\x99\x9f]\xe2\x94\x80|\+-- ",
        "write it with write_adjlist",
    ),
    Foreign(
        "networkx's summary of a graph",
        rb"(?:Multi)?(?:Di)?Graph (?:named [^\n]*)?with \d+ nodes",
        "print G.edges",
    ),
    Foreign(
        "igraph's summary of a graph", rb"IGRAPH [\w ]*[UD][-N]", "write it with write_graphml"
    ),
    Foreign(
        "scipy's printout of a matrix",
        rb"<[^\n]* sparse (?:array|matrix) of",
        "write it with scipy.io.mmwrite",
    ),
)


def refuse_binary(source: Source) -> None:
    """Judged on the bytes as they are, before any of them are decoded."""
    for known in BINARY:
        if isinstance(known.sign, bytes) and re.match(known.sign, source.start, re.DOTALL):
            raise source.error(f"this is {known.title}: {known.advice}")
    if source.start.count(0) > 2 and not source.wide_encoding:
        raise source.error(
            "this is binary data of no known format; for planar_code without its header, "
            "give the format as planar_code"
        )


def refuse_text(head: Head) -> None:
    for title, sign, advice in TEXT:
        if sign(head) if callable(sign) else re.match(sign, head.text + b"\n", re.DOTALL):
            raise head.source.error(f"this is {title}, which ppt does not read: {advice}")
