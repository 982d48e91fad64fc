"""Which format an input is in, by its first lines."""

import re

from ppt.formats.files import graph6
from ppt.formats.text.source import PLANAR_CODE, Source

_NAUTY_SUFFIXES = (".g6", ".s6", ".d6", ".graph6", ".sparse6")
_NAUTY_START = re.compile(rb">>(graph6|sparse6|digraph6)|[:&][?-~]")
_SEPARATED = re.compile(rb"[\s,;]|[0-9]\||\|[0-9]")
_PIPED_WORDS = re.compile(rb"\w+\|\w+")
_GML = re.compile(rb"(?:^|\n)\s*graph\s*\[")
_TSPLIB_KEY = re.compile(rb"(?:NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE)\s*:")
_TSPLIB_PROOF = re.compile(rb"DIMENSION\s*:|[A-Z_]+_SECTION")

_SAVE_AS_CSV = "save its table as CSV"
_UNPACK = "unpack it first; only gzip is read directly"
_CONVERT = "convert it to an edge list or GraphML"
_OTHER_BINARIES = {
    b"PK\x03\x04": f"a zip archive or a spreadsheet: unpack it, or {_SAVE_AS_CSV}",
    b"\xd0\xcf\x11\xe0": f"an Excel workbook: {_SAVE_AS_CSV}",
    b"BZh91AY": f"bzip2 data: {_UNPACK}",
    b"\xfd7zXZ": f"xz data: {_UNPACK}",
    b"\x28\xb5\x2f\xfd": f"zstd data: {_UNPACK}",
    b"\x1f\x8b": "gzip inside gzip: unpack it first",
    b"\x93NUMPY": "a numpy array file: write it with numpy.savetxt",
    b"PAR1\x15": "Parquet, which is read only as a shard of a dataset, by its path",
    b"\x80\x04\x95": f"a pickle, which is never opened: {_CONVERT}",
    b"\x80\x05\x95": f"a pickle, which is never opened: {_CONVERT}",
    b"%PDF-": "a PDF file",
    b"\x89PNG": "a PNG picture",
    b"%%MatrixMarket": f"a Matrix Market file: {_CONVERT}",
}
# Each of these could pass for a table, and so be misread.
_OTHER_TEXTS = {
    rb"(?i)(strict\s+)?(di)?graph\b[^\n\[]*\s*\{[ \t]*(\n|[\w\"]+\s*-)": "Graphviz DOT",
    rb"(?im)^\*(vertices|network)\b": "Pajek",
    rb"(?m)^p\s+(edge|col|sp|tw)\s+\d+\s+\d+$": "DIMACS",
}


def recognise(source: Source) -> str:
    """The name of the format. What is nothing else is taken for a table."""
    if source.start.startswith(PLANAR_CODE):
        return "planar_code"
    _refuse_binary(source)
    lines = source.head()
    if not lines:
        raise source.error("the input is empty")
    first, text = lines[0], b"\n".join(line[:1000] for line in lines)
    if first.startswith((b"{", b"[", b"(")) and not graph6.starts_as_graph6(first):
        return "json"
    if re.fullmatch(rb"```[a-z0-9]{0,10}", first):
        raise source.error("the text is in a Markdown code block: remove the lines of ```")
    if first.startswith(b"<") and re.match(rb"<[?!a-zA-Z]", first):
        return "graphml"
    if _GML.search(text):
        return "gml"
    if (_TSPLIB_KEY.match(first) and _TSPLIB_PROOF.search(text)) or first == b"NODE_COORD_SECTION":
        return "tsplib"
    for pattern, name in _OTHER_TEXTS.items():
        if re.search(pattern, text):
            raise source.error(f"this is {name}, which ppt does not read: {_CONVERT}")
    if 2 * sum(map(bytes.isdigit, lines)) > len(lines):
        return "integer_code"
    return "graph6" if _is_nauty(lines, source.suffix) else "csv"


def _refuse_binary(source: Source) -> None:
    for magic, what in _OTHER_BINARIES.items():
        if source.start.startswith(magic):
            raise source.error(f"this is {what}")
    if source.start.count(0) > 2 and not source.wide_encoding:
        raise source.error(
            "this is binary data of no known format; for planar_code without its header, "
            "give the format as planar_code"
        )


def _is_nauty(lines: list[bytes], suffix: str) -> bool:
    """A damaged line of graph6 must stay graph6, even if the bad byte is a separator."""
    if _NAUTY_START.match(lines[0]):
        return True
    sound = sum(map(graph6.is_graph6, lines))
    separated = [line for line in lines if _SEPARATED.search(line)]
    if not sound and sum(bool(_PIPED_WORDS.fullmatch(line)) for line in lines) >= 2:
        return False
    if len(separated) == 1 and (suffix in _NAUTY_SUFFIXES or _is_nearly_graph6(separated[0])):
        return True
    if not separated and (sound or suffix not in (".csv", ".tsv")):
        return any(re.match(rb"[?-~]", line) for line in lines) or suffix in _NAUTY_SUFFIXES
    return sound > len(separated)


def _is_nearly_graph6(line: bytes) -> bool:
    """Whether one byte was replaced or put in."""
    mended = (re.sub(rb"[^?-~]", fill, line, count=1) for fill in (b"?", b""))
    return len(line) > 3 and any(map(graph6.is_graph6, mended))
