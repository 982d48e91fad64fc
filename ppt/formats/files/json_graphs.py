"""Which graph a JSON value holds: a document, rows, adjacency lists, node-link, FOLD and more."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ppt.core.errors import warn
from ppt.core.graph import Graph
from ppt.formats.files import graph6, node_link
from ppt.formats.files.document import edge_ends, ends_of, parse_document, vertex_labels
from ppt.formats.files.json_dialects import in_our_words, is_points_only
from ppt.formats.shapes import geojson
from ppt.formats.shapes.parts import joined
from ppt.formats.tables import frames, nested
from ppt.formats.text import json_text
from ppt.formats.text.head import Head
from ppt.formats.text.source import Source
from ppt.formats.values.assemble import Origin, assemble
from ppt.formats.values.numerals import brief, spelled_integer
from ppt.formats.values.positions import with_positions
from ppt.formats.values.terms import glancing

_FOLD_KEYS = {"edges_vertices", "vertices_coords", "faces_vertices", "vertices_vertices"}
_DOCUMENT_KEYS = {"edges", "vertices", "positions", "format"}


def fits(head: Head) -> bool:
    return head.first.startswith((b"{", b"[", b"(")) and not graph6.starts_as_graph6(head.first)


def is_nested(source: Source) -> bool:
    return b"".join(source.head()[:1]).startswith((b"[", b"{"))


def read(source: Source) -> Iterator[Graph]:
    values = json_text.values(source)
    refusals = 0
    for k, (line, value) in enumerate(values):
        origin = Origin(source.place(line), terms=source.terms)
        if k == 0 and line is not None and (_is_edge(value) or is_record(value)):
            yield _record_lines(chain([(line, value)], values), source)
        elif isinstance(value, dict) and value.keys() == {"index", "error"}:
            refusals += 1
        elif isinstance(value, list) and value and all(map(_is_whole_graph, value)):
            for place, item in enumerate(value, 1):
                yield parse_graph(item, origin.within(f"graph {place}"))
        else:
            yield parse_graph(value, origin)
    if refusals:
        warn(f'{source.name}: lines with an "error" in place of a graph were skipped: {refusals:,}')


def glance(start: bytes, source: Source) -> None:
    """Count the vertices in the start of a long text. They may be listed before any edge is."""
    value = json_text.opening_value(start, source)
    for key in ("vertices", "nodes", "vertices_coords") if isinstance(value, dict) else ():
        if isinstance(value.get(key), list | dict | np.ndarray):
            source.terms.require(source.name, vertices=len(value[key]))
    parse_graph(value, source.origin())


def parse_graph(value: Any, origin: Origin) -> Graph:
    if origin.terms.columns and (sheet := frames.from_json(value, origin.terms.columns)):
        return frames.sheet_graph(sheet, origin)
    if origin.terms.columns and isinstance(value, Mapping):
        raise origin.error("this JSON is no table, and has no columns to choose from")
    if isinstance(value, Mapping) and "format" in value and "edges" in value:
        return parse_document(value, origin)
    if geojson.is_geojson(value):
        return joined(geojson.parse(value, origin))
    if sheet := frames.from_json(value):
        return frames.sheet_graph(sheet, origin)
    if isinstance(value, list | np.ndarray):
        return nested.parse(value, origin)
    if not isinstance(value, Mapping):
        raise origin.error(f"{brief(value)} is not a graph")
    if "format" not in value:
        value = in_our_words(value, origin)
        if "nodes" in value or ("links" in value and "edges" not in value):
            origin.terms.found["format"] = "node-link JSON"
            return node_link.parse(value, origin)
        if _FOLD_KEYS & value.keys():
            origin.terms.found["format"] = "FOLD"
            return _fold(value, origin)
    if is_points_only(value):
        raise origin.no_edges()
    if _DOCUMENT_KEYS & value.keys():
        return parse_document(value, origin)
    graph = _adjacency(value, origin)
    if origin.terms.format != "adjlist" and frames.could_be_columns(value):
        origin.doubt(
            "the object was read as each vertex's neighbours (--format adjlist), and may be the "
            f"columns of a table (--columns {','.join(map(str, list(value)[:2]))})"
        )
    return graph


def is_record(value: Any) -> bool:
    """A row of a table or a feature, of which JSON Lines has one to a line."""
    if geojson.is_geojson(value):
        return "features" not in value
    return isinstance(value, dict) and "error" not in value and bool(frames.from_json([value]))


def _is_edge(value: Any) -> bool:
    ends = ends_of(value)
    return ends is not None and not any(isinstance(end, list | dict) for end in ends)


def _is_whole_graph(value: Any) -> bool:
    return (
        isinstance(value, dict) and ("edges" in value or "nodes" in value) and not _is_edge(value)
    )


def _record_lines(lines: Iterable[tuple[Any, Any]], source: Source) -> Graph:
    numbers, records = list[int](), list[Any]()

    def graph(origin: Origin) -> Graph:
        features = geojson.is_geojson(records[0])
        return parse_graph({"features": records} if features else records, origin)

    due = source.terms.most_vertices
    for number, record in lines:
        numbers.append(number)
        records.append(record)
        if due and len(records) == due:
            due *= 2
            with glancing(source.terms) as terms:
                graph(Origin(source.name, terms=terms))
    return graph(source.origin(numbers.__getitem__))


def _adjacency(lists: Mapping[Any, Any], origin: Origin) -> Graph:
    """{u: [v, ...]} or {u: {v: attributes}}. A key matches the integer that it spells."""
    lists = {
        u: near.tolist() if isinstance(near, np.ndarray) else near for u, near in lists.items()
    }
    for key, near in lists.items():
        if not _is_neighbourhood(near):
            raise origin.error(
                f'there are no "edges", and this is no adjacency object: {brief(key)} holds '
                f"{brief(near)}, not a list of neighbours"
            )
    listed = [near for near in lists.values() if isinstance(near, list)]
    named = set(vertex_labels(list(chain.from_iterable(listed)), origin))
    keys = list(chain(lists, *(near for near in lists.values() if isinstance(near, dict))))
    label = _key_labels(keys, named)
    pairs = [
        [label[u], label[v] if isinstance(near, dict) else v]
        for u, near in lists.items()
        for v in near
    ]
    origin = origin.placing(lambda k: f"the neighbours of {brief(pairs[k][0])}")
    ends = edge_ends(pairs, origin)
    vertices: list[Any] = list(dict.fromkeys(chain(map(label.get, lists), ends)))
    if all(type(vertex) is int for vertex in vertices):
        vertices.sort()
    return assemble(ends, vertices, origin)


def _is_neighbourhood(near: Any) -> bool:
    if isinstance(near, dict):
        return not any(isinstance(attributes, list) for attributes in near.values())
    return isinstance(near, list) and not any(isinstance(v, list | dict) for v in near)


def _key_labels(keys: list[Any], named: set[Hashable]) -> dict[Any, Hashable]:
    """Keys are always strings in JSON, so the labels in the lists say which were integers."""
    spelled = {key: spelled_integer(key) if isinstance(key, str) else key for key in keys}
    integers = any(type(v) is int for v in named) if named else None not in spelled.values()
    return {
        key: number if integers and number is not None and key not in named else key
        for key, number in spelled.items()
    }


def _fold(fold: Mapping[str, Any], origin: Origin) -> Graph:
    """The key frame of a FOLD file. Its vertices are numbered from 0."""
    if "edges_vertices" in fold:
        ends = edge_ends(fold["edges_vertices"], origin)
    else:
        ends = edge_ends(_fold_sides(fold, origin), origin)
    points = fold.get("vertices_coords")
    listed = points if points is not None else fold.get("vertices_vertices")
    vertices = np.arange(len(listed)) if isinstance(listed, list | np.ndarray) else None
    graph = assemble(ends, vertices, origin)
    if "pinned" in fold:
        graph = replace(graph, fields={"pinned": fold["pinned"]})
    return with_positions(graph, points)


def _fold_sides(fold: Mapping[str, Any], origin: Origin) -> list[list[Any]]:
    key = "vertices_vertices" if "vertices_vertices" in fold else "faces_vertices"
    rings = fold.get(key)
    if not isinstance(rings, list) or not all(isinstance(ring, list) for ring in rings):
        raise origin.error('the FOLD file has no "edges_vertices", and nothing that implies them')
    if key == "faces_vertices":
        return nested.sides(rings, origin)
    return [[u, v] for u, ring in enumerate(rings) for v in vertex_labels(ring, origin)]
