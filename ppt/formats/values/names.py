"""What people call the columns of a table, and the keys of a record."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ppt.formats.values.assemble import Origin
from ppt.formats.values.numerals import brief

Columns = tuple[int, ...]

INDEX_NAME = re.compile(r"|unnamed.*|index|idx|id|no|nr|num|number|row", re.IGNORECASE)
LABEL_NAME = re.compile(r"name|label|vertex|node|point|city", re.IGNORECASE)
JOINT_NAME = re.compile(r"joint|node|vertex|point|name|label", re.IGNORECASE)  # Within a name.

_VERTEX_WORDS = re.compile(r"node|vertex|vert|joint|point|index|name|label|id(?!e)|[\W_]")
_END_NAMES = (
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt")),
    *(("source", "destination"), ("origin", "destination"), ("start", "end"), ("tail", "head")),
    *(("u", "v"), ("i", "j"), ("v1", "v2"), ("n1", "n2"), ("end1", "end2")),
)
_NUMBERED_ENDS = (("1", "2"), ("a", "b"), ("0", "1"))  # Only beside a word, as in "node 1".

_AXIS_WORDS = re.compile(r"[(\[].*|coord(inate)?s?|pos(ition)?|points?|[\W_]")
_AXIS_NAMES = (
    *(("x", "y"), ("lon", "lat"), ("lng", "lat"), ("long", "lat")),
    *(("longitude", "latitude"), ("easting", "northing"), ("east", "north")),
)


def chosen_columns(names: Sequence[str], sizes: Sequence[int], origin: Origin) -> Columns | None:
    """The columns that the caller asked for, by their numbers from 1 or by their names."""
    asked = origin.terms.columns
    if not asked:
        return None
    if len(asked) not in sizes or len(set(asked)) < len(asked):
        wanted = " or ".join(map(str, sizes))
        raise origin.error(f"--columns must name {wanted} different columns here")
    places = {name: k for k, name in enumerate(names) if name}
    places |= {str(k + 1): k for k in range(len(names))}
    for name in asked:
        if name not in places:
            known = f": {brief(list(names))}" if any(names) else ", with no header"
            raise origin.error(f"there is no column {brief(name)} among the {len(names)}{known}")
    return tuple(places[name] for name in asked)


def named_ends(names: Sequence[str]) -> Columns | None:
    """The columns that a header names as the two ends of an edge."""
    return _named_ends(tuple(names))


@lru_cache(maxsize=64)  # Each record of a file has the same keys.
def _named_ends(names: tuple[str, ...]) -> Columns | None:
    stems = [_VERTEX_WORDS.sub("", name.lower()) for name in names]
    worded = [
        stem if len(name) > 2 and any(map(str.isalpha, name)) else ""
        for name, stem in zip(names, stems, strict=True)
    ]
    return _first_found(_END_NAMES, stems) or _first_found(_NUMBERED_ENDS, worded)


def named_axes(names: Sequence[str]) -> Columns | None:
    """The columns that a header names as x and y."""
    return _first_found(_AXIS_NAMES, _axis_stems(names))


def named_segment(names: Sequence[str]) -> Columns | None:
    """The columns that a header names as x and y of one end, and x and y of the other."""
    stems = _axis_stems(names)
    if sum("x" in stem or "lon" in stem for stem in stems) < 2:
        return None
    spellings = [
        [form.format(axis=axis, end=end) for end in ends for axis in axes]
        for ends in (*_NUMBERED_ENDS, *_END_NAMES, ("s", "e"))
        for axes in _AXIS_NAMES[:2]
        for form in ("{axis}{end}", "{end}{axis}")
    ]
    return _first_found(spellings, stems)


def named_heights(names: Sequence[str]) -> list[int]:
    """The columns that a header names as z, of a point or of a segment's end."""
    pattern = re.compile(r"z([012abijse]|start|end)?|(start|end|from|to)z")
    return [k for k, stem in enumerate(_axis_stems(names)) if pattern.fullmatch(stem)]


def _axis_stems(names: Sequence[str]) -> list[str]:
    return [_AXIS_WORDS.sub("", name.lower()) for name in names]


def _first_found(choices: Sequence[Sequence[str]], stems: list[str]) -> Columns | None:
    present = set(stems)
    found = next((wanted for wanted in choices if present.issuperset(wanted)), None)
    return None if found is None else tuple(map(stems.index, found))
