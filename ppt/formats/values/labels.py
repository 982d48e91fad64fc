"""Labels as files hold them: integers and strings, and nothing else."""

from collections.abc import Callable, Hashable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ppt.formats.values.numerals import brief, format_integer, spelled_integer
from ppt.formats.values.terms import Terms


class LabelFault(ValueError):
    """The value at `index` cannot be a vertex."""

    def __init__(self, value: object, index: int) -> None:
        hint = "; if these are points, try `ppt triangulate`" if isinstance(value, float) else ""
        super().__init__(
            f"{brief(value)} cannot be a vertex: a label is an integer or a string{hint}"
        )
        self.index = index


def parse_labels(values: list[Any], terms: Terms) -> list[Hashable]:
    """JSON values as labels. 1.0 is 1, and a list is the tuple that networkx wrote it for.

    Among Python's `native` values, whatever else is hashable is a label too.
    """
    if set(map(type, values)) <= {int, str}:
        return values
    return [
        value if terms.verbatim and is_hashable(value) else _label(value, k, terms.native)
        for k, value in enumerate(values)
    ]


def _label(value: Any, index: int, native: bool) -> Hashable:
    if isinstance(value, np.number | np.str_ | np.bool_):
        value = value.item()
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if type(value) in (int, str) or (native and is_hashable(value)):
        return value  # type: ignore[no-any-return]
    if isinstance(value, list | tuple) and value:
        return tuple(part if type(part) is float else _label(part, index, native) for part in value)
    raise LabelFault(value, index)


def is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def own_names(names: Sequence[str], ids: Sequence[str]) -> list[Hashable]:
    """The labels of some nodes: their names if each has one of its own, and otherwise their ids."""
    texts = names if all(names) and len(set(names)) == len(ids) else ids
    return list(map(integers_if_all(texts).__getitem__, texts))


def integers_if_all(texts: Sequence[str]) -> dict[str, Hashable]:
    """The label for each text: an integer, if every one of them spells one."""
    spelled: dict[str, Hashable] = {text: spelled_integer(text) for text in dict.fromkeys(texts)}
    return {text: text for text in spelled} if None in spelled.values() else spelled


def as_text(label: Hashable) -> str:
    return format_integer(label) if type(label) is int else str(label)


def text_labels(vertices: Sequence[Hashable], spell: Callable[[str], str] = str) -> list[str]:
    """A distinct text for each vertex. Of two that print alike, the later one gets a prime."""
    texts = [spell(as_text(label)) for label in vertices]
    taken, seen = set(texts), set()
    for k, text in enumerate(texts):
        if text in seen:
            while texts[k] in taken:
                texts[k] += "'"
            taken.add(texts[k])
        seen.add(text)
    return texts


def json_labels(vertices: Sequence[Hashable]) -> Sequence[Hashable]:
    """The vertices themselves if JSON can hold them; otherwise those that it cannot, as text."""
    if isinstance(vertices, range) or set(map(type, vertices)) in ({int}, {str}):
        return vertices
    labels = [
        int(label) if isinstance(label, Integral) and text == as_text(int(label)) else text
        for label, text in zip(vertices, text_labels(vertices), strict=True)
    ]
    return vertices if labels == vertices else labels
