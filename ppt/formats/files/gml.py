"""GML. networkx's reader refuses a repeated edge and a node without a label, so this is ours."""

import html
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ppt.core import limits
from ppt.core.errors import LimitError
from ppt.core.graph import Graph
from ppt.formats.text.head import Head
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import assemble
from ppt.formats.values.labels import own_names
from ppt.formats.values.numerals import brief
from ppt.formats.values.positions import node_positions, parse_number, with_positions

_ENTRY = re.compile(
    r"""(?:\s|\#.*)*+
    (?: (?P<close>\]) | (?P<end>\Z)
      | (?P<key>[A-Za-z_]\w*+) \s*+ (?: (?P<open>\[) | "(?P<text>[^"]*)" | (?P<bare>[^\s\[\]"]+) )
      | (?P<stray>\S+) )""",
    re.VERBOSE,
)


class _List(NamedTuple):
    """What stands between brackets: the values of each key, which may repeat."""

    line: int
    values: dict[str, list[Any]]

    def texts(self, key: str) -> list[str]:
        return [value for value in self.values.get(key, ()) if isinstance(value, str)]

    def lists(self, key: str) -> list["_List"]:
        return [value for value in self.values.get(key, ()) if isinstance(value, _List)]


def fits(head: Head) -> bool:
    return re.search(rb'(?:^|\n|["0-9]\s)\s*graph\s*\[', head.text) is not None


def read(source: Source) -> Iterator[Graph]:
    for graph in _parse(source.text(), source).lists("graph"):
        yield _graph(graph, source)


def _parse(text: str, source: Source) -> _List:
    path, line, counted = [_List(1, {})], 1, 0
    for entry in _ENTRY.finditer(text):
        kind = str(entry.lastgroup)
        line, counted = line + text.count("\n", counted, entry.start(kind)), entry.start(kind)
        if kind == "open":
            if len(path) > limits.NESTING:
                raise LimitError(f"{source.place(line)}: the GML is nested too deeply")
            path.append(_List(line, {}))
            path[-2].values.setdefault(entry["key"], []).append(path[-1])
            if entry["key"] == "node":
                source.terms.require_so_far(source.name, len(path[-2].values["node"]))
        elif kind in ("text", "bare"):
            path[-1].values.setdefault(entry["key"], []).append(entry[kind])
        elif kind == "close" and len(path) > 1:
            path.pop()
        elif kind != "end":
            raise source.error(f"this is not GML: {brief(entry[kind])} is out of place", line)
    if len(path) > 1:
        raise source.error("the GML is cut off: this bracket is never closed", path[-1].line)
    return path[0]


def _graph(graph: _List, source: Source) -> Graph:
    def one(item: _List, key: str) -> str:
        if len(found := item.texts(key)) != 1:
            raise source.error(f"one {key} is needed here, and there are {len(found)}", item.line)
        return found[0]

    nodes, edges = graph.lists("node"), graph.lists("edge")
    ids = [one(node, "id") for node in nodes]
    label = dict(zip(ids, own_names(_names(nodes, source), ids), strict=True))
    ends = [one(edge, key) for edge in edges for key in ("source", "target")]
    origin = source.origin(lambda k: edges[k].line)
    for k, end in enumerate(ends):
        if end not in label:
            raise origin.error(f"no node has the id {brief(end)}", k // 2)
    built = assemble(
        [label[end] for end in ends],
        [label[name] for name in ids],
        origin,
        multigraph=graph.texts("multigraph") == ["1"],
        directed=graph.texts("directed") == ["1"],
    )
    return with_positions(built, node_positions([_place(node) for node in nodes]))


def _names(nodes: list[_List], source: Source) -> list[str]:
    try:
        return [html.unescape("".join(node.texts("label"))) for node in nodes]
    except ValueError:
        raise source.error("a label holds a character reference that is too long") from None


def _place(node: _List) -> dict[str, Any]:
    """networkx writes a point as a repeated `pos`, and editors as x and y under `graphics`."""
    if node.texts("pos"):
        return {"pos": list(map(parse_number, node.texts("pos")))}
    holder = node if node.texts("x") else next(iter(node.lists("graphics")), node)
    return {axis: parse_number(text) for axis in "xyz" for text in holder.texts(axis)}
