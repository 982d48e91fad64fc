"""The one place where input is opened, inflated and decoded. Readers see UTF-8 and \\n."""

import codecs
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import PurePath
from typing import IO, Any

from ppt.core import limits
from ppt.core.errors import InputError, LimitError
from ppt.formats.values.assemble import Origin
from ppt.formats.values.terms import Terms

Readable = str | os.PathLike[str] | IO[Any]
Chunks = Iterator[bytes]

CHUNK = 1 << 20
HEAD_LINES = 24
GLANCE_BYTES = 16  # For each vertex of the caller's limit, before a glance is worth its time.
PLANAR_CODE = b">>planar_code"
COMMENT_MARKS = ("#", "%", "//")

_COMMENT_BYTES = tuple(mark.encode() for mark in COMMENT_MARKS)
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\f")) + b"\x7f"
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5\xce-\xd1][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Source:
    """An input that is read once, from start to end, after a look at its head.

    Attributes:
        name: what messages call it.
        suffix: the extension of its file, in lower case and under any ".gz".
        start: its first bytes, inflated but not decoded.
        wide_encoding: UTF-16 or UTF-32, if it is in one of them.
        legacy: whether `text` had to fall back on Windows-1252.
        terms: what the caller has settled.
        glance: is shown the start of one graph's text as that grows long, and may refuse it.
    """

    def __init__(self, name: str, chunks: Chunks, terms: Terms | None = None) -> None:
        self.name = name
        self.terms = terms or Terms()
        self.glance: Callable[[bytes], None] | None = None
        self.suffix = PurePath(name.lower().removesuffix(".gz")).suffix
        self.legacy = False
        self._marks = () if self.terms.comments is False else _COMMENT_BYTES
        start, chunks = _peek(chunks, 2)
        if start.startswith(b"\x1f\x8b"):
            chunks = self._inflate(chunks)
        start, chunks = _peek(chunks, len(PLANAR_CODE))
        self.start = start[:1024]
        binary = self.terms.format == "planar_code" or start.startswith(PLANAR_CODE)
        self.wide_encoding = None if binary else _wide_encoding(start)
        if not binary:
            chunks = _unix_line_ends(self._utf8(chunks))
        self._chunks = chunks

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.place(line)}: {cause}")

    def place(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, line {line}"

    def origin(self, line_of: Callable[[int], int] | None = None) -> Origin:
        """The whole input as the origin of a graph whose k-th edge is on the line `line_of(k)`."""
        origin = Origin(self.name, terms=self.terms)
        return origin.placing(lambda k: f"line {line_of(k)}") if line_of else origin

    def doubt(self, cause: str, line: int | None = None) -> None:
        self.terms.doubt(f"{self.place(line)}: {cause}")

    def opening(self, size: int) -> bytes:
        """At least `size` bytes if there are as many, which stay to be read."""
        start, self._chunks = _peek(self._chunks, size)
        return start

    def head(self) -> list[bytes]:
        """The first lines that are neither blank nor comments. The last may be cut short."""
        seen, lines = b"", list[bytes]()
        for chunk in self._chunks:
            seen += chunk
            stripped = map(bytes.strip, seen[:CHUNK].split(b"\n", 10_000))
            lines = [line for line in stripped if line and not line.startswith(self._marks)]
            if len(lines) > HEAD_LINES or len(seen) >= CHUNK:
                break
        self._chunks = chain([seen], self._chunks)
        return lines[:HEAD_LINES]

    def chunks(self) -> Chunks:
        return self._chunks

    def blocks(self) -> Chunks:
        """Runs of whole lines. Only the last may lack its line end."""
        held: list[bytes] = []
        size = 0
        for chunk in self._chunks:
            cut = chunk.rfind(b"\n") + 1
            if cut:
                yield b"".join([*held, chunk[:cut]])
                held, size = [], 0
            held.append(chunk[cut:])
            size += len(chunk) - cut
            self._watch(held, size)
        if size:
            yield b"".join(held)

    def lines(self) -> Iterator[tuple[int, bytes]]:
        """Each line that is neither blank nor a comment, stripped, with its number."""
        lines = chain.from_iterable(map(bytes.splitlines, self.blocks()))
        for number, line in enumerate(map(bytes.strip, lines), 1):
            if line and not line.startswith(self._marks):
                yield number, line

    def content(self, rest: Chunks | None = None) -> bytes:
        """All that is left of the input, or of a reading of it that has begun."""
        held, size = [], 0
        for chunk in self._chunks if rest is None else rest:
            held.append(chunk)
            size += len(chunk)
            self._watch(held, size)
        return b"".join(held)

    def _watch(self, held: list[bytes], size: int) -> None:
        """One graph's text has grown by the last of these pieces. A glance is due if it doubled."""
        doubled = size.bit_length() > (size - len(held[-1])).bit_length()
        if self.glance and doubled and size > GLANCE_BYTES * (self.terms.most_vertices or 0):
            self.glance(b"".join(held))
        if size > limits.GRAPH_BYTES:
            limit = f"{limits.GRAPH_BYTES:,} bytes"
            raise LimitError(f"{self.name}: the text of one graph is past the limit of {limit}")

    def text(self) -> str:
        """All of a text that people may have typed, or saved from a spreadsheet."""
        data = self.content().removesuffix(b"\x1a")  # DOS ended a file with Ctrl-Z.
        if len(data.translate(None, _CONTROL_BYTES)) < len(data):
            at = min(data.find(byte) for byte in _CONTROL_BYTES if byte in data)
            cause = f"the control byte 0x{data[at]:02x} is not text"
            raise self.error(cause, 1 + data.count(b"\n", 0, at))
        try:
            return self.decode(data).replace("\ufeff", "")
        except InputError:
            if _UTF8_LETTER.search(data) or re.search(rb"[\x81\x8d\x8f\x90\x9d]", data):
                raise  # Damaged UTF-8, or bytes that Windows-1252 lacks.
        self.doubt("the text is not UTF-8, and was read as Windows-1252; save it as UTF-8")
        self.legacy = True
        return data.decode("cp1252")

    def decode(self, data: bytes, first_line: int = 1) -> str:
        try:
            return data.decode()
        except UnicodeDecodeError as fault:
            line = first_line + data.count(b"\n", 0, fault.start)
            cause = f"the byte 0x{data[fault.start]:02x} is not UTF-8"
            raise self.error(f"{cause}: save the file as UTF-8, or mend it", line) from None

    def _inflate(self, chunks: Chunks) -> Chunks:
        """Each chunk is inflated at once, so a bomb is found before any of it is worked on."""
        member, allowance = zlib.decompressobj(wbits=31), limits.GZIP_FREE_BYTES
        step = 1 << 17
        for data in (chunk[k : k + step] for chunk in chunks for k in range(0, len(chunk), step)):
            allowance = min(allowance, limits.GZIP_FREE_BYTES) + limits.GZIP_RATIO * len(data)
            parts = []
            while data := data.lstrip(b"\0") if member.eof else data:
                if member.eof:
                    member = zlib.decompressobj(wbits=31)
                try:
                    parts.append(member.decompress(data, allowance))
                except zlib.error as fault:
                    raise self.error(f"the gzip data is damaged ({fault})") from None
                allowance -= len(parts[-1])
                if not allowance:
                    raise LimitError(
                        f"{self.name}: the gzip data inflates past the limit of "
                        f"{limits.GZIP_RATIO} times its size; unpack it first if you trust it"
                    )
                data = member.unused_data
            whole = b"".join(parts)
            yield from (whole[k : k + CHUNK] for k in range(0, len(whole), CHUNK))
        if not member.eof:
            raise self.error("the gzip data is cut off")

    def _utf8(self, chunks: Chunks) -> Chunks:
        encoding = self.wide_encoding
        if encoding is None:
            yield next(chunks, b"").removeprefix(codecs.BOM_UTF8)
            yield from chunks
            return
        try:
            for text in codecs.iterdecode(chunks, encoding):
                yield text.encode()
        except UnicodeError:
            raise self.error(f"the text starts as {encoding.upper()}, but is damaged") from None


@contextmanager
def open_source(source: Readable, terms: Terms | None = None) -> Iterator[Source]:
    """Open a path or "-", or take an open file."""
    with ExitStack() as stack:
        file: IO[Any]
        if source == "-":
            name, file = "standard input", getattr(sys.stdin, "buffer", sys.stdin)
        elif isinstance(source, str | os.PathLike):
            name = os.fspath(source)
            try:
                file = stack.enter_context(open(source, "rb"))
            except (OSError, ValueError) as fault:
                raise InputError(f"{name}: {getattr(fault, 'strerror', fault)}") from None
        elif hasattr(source, "read"):
            name, file = str(getattr(source, "name", "the input")), source
        else:
            raise InputError(f"expected a path or an open file, not {type(source).__name__}")
        yield Source(name, _read_chunks(file, name), terms)


def _read_chunks(file: IO[Any], name: str) -> Chunks:
    read = getattr(file, "read1", file.read)  # read1 does not wait for a pipe to fill the chunk.
    try:
        while chunk := read(CHUNK):
            yield chunk.encode(errors="surrogatepass") if isinstance(chunk, str) else chunk
    except (OSError, EOFError, UnicodeError) as fault:
        raise InputError(f"{name}: {fault}") from None


def _peek(chunks: Chunks, size: int) -> tuple[bytes, Chunks]:
    """At least `size` bytes if there are as many, and all the chunks again, those bytes first."""
    start = b""
    for chunk in chunks:
        start += chunk
        if len(start) >= size:
            break
    return start, chain([start], chunks)


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, by its byte-order mark, or else by the zero bytes of ASCII characters."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    zeros = "".join("x" if byte else "0" for byte in start[:4])
    unmarked = {"x0x0": "utf-16-le", "0x0x": "utf-16-be", "x000": "utf-32-le", "000x": "utf-32-be"}
    return unmarked.get(zeros)


def _unix_line_ends(chunks: Chunks) -> Chunks:
    after_return = False
    for chunk in filter(None, chunks):
        whole = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        yield whole.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in whole else whole
