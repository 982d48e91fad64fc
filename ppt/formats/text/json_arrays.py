"""Long JSON arrays of numbers or of pairs of numbers, read straight into numpy.

Whatever is unusual about an array, valid or not, leaves it to the general JSON reader.
"""

import re
from typing import Any

import numpy as np
import orjson
from numpy.typing import NDArray

from ppt.core.jit import kernel, run
from ppt.formats.values.numerals import FLOAT_INTEGERS

LARGE = 4 << 20  # Characters of text from which this is worth loading the compiler for.

CLOSE, MINUS, ZERO, NINE, SPACE, NEWLINE, TAB = b"]-09 \n\t"
_START = re.compile(r"\[\s*(\[)?\s*[-0-9]")

Bytes = NDArray[np.uint8]


def numeric_array(text: str, at: int) -> tuple[NDArray[Any], int] | None:
    """The array that starts at `at`, and where it ends."""
    if not (start := _START.match(text, at)):
        return None
    # An array of numbers ends before the next key or string.
    stop = text.find('"', at)
    stop = text.rfind("]", at, len(text) if stop < 0 else stop) + 1
    if stop - at < LARGE // 4:
        return None
    data = text[at:stop].encode("ascii", "replace")
    found = _integers(data, b"[0,0]," if start[1] else b"0,") or _float_pairs(data)
    return (found[0], at + found[1]) if found else None


def integer_pairs(lines: str, separator: str) -> NDArray[np.int64] | None:
    """Lines of two integers each, scanned as an array whose items end in a control byte."""
    marks = bytes.maketrans(f"{separator}\n".encode(), b",\x1e")
    data = b"".join((b"[", lines.encode("ascii", "replace").rstrip().translate(marks), b"]"))
    found = _integers(data, b"0,0\x1e")
    return found[0] if found and found[1] == len(data) else None


def _integers(data: bytes, form: bytes) -> tuple[NDArray[np.int64], int] | None:
    if b"." in data[:200]:
        return None
    values = np.empty(len(data) // 2, np.int64)  # Only the pages that are written take memory.
    item = np.frombuffer(form, np.uint8)
    count, end = run(_scan_integers, work=len(data))(np.frombuffer(data, np.uint8), item, values)
    if not count:
        return None
    return (values[:count].reshape(-1, 2) if form.count(b"0") == 2 else values[:count]), int(end)


@kernel
def _scan_integers(text: Bytes, item: Bytes, values: NDArray[np.int64]) -> tuple[int, int]:
    """Read an array whose items all have the form `item`, in which 0 stands for an integer.

    Returns the number of integers and the place after the array, or zeros if it is anything else.
    The text ends in a bracket, which stops every run of digits.
    """
    at, count, expected = 1, 0, 0
    while at < len(text):
        byte = text[at]
        if byte <= SPACE and byte in (SPACE, NEWLINE, TAB):
            at += 1
            continue
        if item[expected] == ZERO:
            start = at = at + 1 if byte == MINUS else at
            value = 0
            while ZERO <= text[at] <= NINE:
                value = 10 * value + (int(text[at]) - ZERO)
                at += 1
            if not 0 < at - start <= 18 or (text[start] == ZERO and at - start > 1):
                break
            values[count] = -value if byte == MINUS else value
            count += 1
        elif byte == item[expected]:
            at += 1
        elif byte == CLOSE and expected == len(item) - 1:
            return count, at + 1
        else:
            break
        expected = expected + 1 if expected + 1 < len(item) else 0
    return 0, 0


def _float_pairs(data: bytes) -> tuple[NDArray[np.float64], int] | None:
    """Pairs of numbers, some of them floats, and none an integer that float64 might round."""
    marks = data.translate(None, b"0123456789+-.eE \t\n")
    if marks != b"[" + b"[,]," * (len(marks) // 4 - 1) + b"[,]]" or b"." not in data:
        return None
    # With its inner brackets blanked, the array is flat; it is read in slices that stay in cache.
    flat, parts, at = data.translate(bytes.maketrans(b"[]", b"  ")), [], 0
    try:
        while at < len(flat):
            stop = flat.find(b",", at + (1 << 18))
            stop = len(flat) if stop < 0 else stop
            parts.append(np.array(orjson.loads(b"[" + flat[at:stop] + b"]"), np.float64))
            at = stop + 1
    except orjson.JSONDecodeError:
        return None
    values = np.concatenate(parts)
    if len(values) != len(marks) // 4 * 2 or np.abs(values).max() >= FLOAT_INTEGERS:
        return None
    return values.reshape(-1, 2), len(data)
