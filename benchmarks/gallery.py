"""Redraw the manual's pictures: `python -m benchmarks.gallery [NAME ...]`.

The one other file in their folder is the plot of timings that `benchmarks.recognition` makes.
"""

import sys
from collections.abc import Callable
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import networkx as nx

import ppt
from benchmarks.families import PLANAR, make

ROOT = Path(__file__).parent.parent
FOLDER, DATA = ROOT / "docs" / "pictures", ROOT / "data"


def embedded(family: str, n: int) -> ppt.Drawing:
    return ppt.embed_graph(make(family, n))


def six_vertices() -> list[ppt.Drawing]:
    """Every planar Laman graph on six vertices."""
    graphs = [graph for graph in nx.graph_atlas_g() if len(graph) == 6]
    return [ppt.embed_graph(g) for g in graphs if ppt.is_laman(g) and nx.is_planar(g)]


def truss() -> list[Any]:
    """As it is given, near that, and as the embedder would have it."""
    given = ppt.read(DATA / "truss.json")
    return [given, ppt.embed_graph(given, near=True), ppt.embed_graph(given)]


def any_planar() -> list[ppt.Drawing]:
    graphs = [nx.balanced_tree(2, 2), nx.wheel_graph(7), nx.grid_2d_graph(3, 3)]
    return [ppt.embed_graph(graph, any_planar=True) for graph in graphs]


def special() -> ppt.Analysis:
    """The prism with parallel rungs."""
    at = {"a": (0, 0), "b": (8, 0), "c": (4, 2), "x": (0, 7), "y": (8, 7), "z": (4, 5)}
    edges = [*combinations("abc", 2), *combinations("xyz", 2), *zip("abc", "xyz", strict=True)]
    return ppt.analyze({"edges": edges, "positions": at})


def expansive() -> ppt.Motion:
    drawing = ppt.triangulate(ppt.read_points(DATA / "points.csv"), flips=500, seed=2)
    return ppt.move(drawing, "a", "g")


def widest_grid() -> ppt.Drawing:
    drawings = [ppt.embed_graph(graph, grid=True) for graph in ppt.read_all(DATA / "planar8.g6")]
    return max(drawings, key=lambda drawing: max(drawing.notes["grid"].values()))


def record() -> ppt.Drawing:
    """The Laman graph on eight vertices that has most realizations."""
    return ppt.embed_graph(max(ppt.read_all(DATA / "laman8.g6"), key=ppt.count_realizations))


def roof() -> ppt.Drawing:
    given = ppt.read(DATA / "members.csv", positions=DATA / "joints.csv")
    return ppt.embed_graph(given, any_planar=True, near=True)


def prism() -> ppt.Drawing:
    return ppt.embed_graph(ppt.read(DATA / "prism.json"))


def unfolding() -> ppt.Motion:
    return ppt.unfold(ppt.read_points(DATA / "spiral.csv"), frames=30)


# What each picture shows, and how.
PICTURES: dict[str, tuple[Callable[[], Any], dict[str, Any]]] = {
    "graph": (lambda: ppt.embed_graph(ppt.read(DATA / "graph.json")), {}),
    "six-vertices": (six_vertices, {"labels": False}),
    "truss": (truss, {"width": "18cm", "labels": False}),
    "any-planar": (any_planar, {"width": "14cm", "labels": False}),
    **{f"{name}-30": (partial(embedded, name, 30), {"labels": False}) for name in PLANAR},
    "planar-100": (partial(embedded, "planar", 100), {"labels": False}),
    **{style: (prism, {"style": style, "width": "4.5cm"}) for style in ("colour", "mono", "plain")},
    "hierarchy": (lambda: ppt.verify(ppt.read(DATA / "prism.json")), {}),
    "linkage": (lambda: ppt.analyze(ppt.read(DATA / "linkage.json")), {}),
    "special": (special, {}),
    "grid": (widest_grid, {}),
    "record": (record, {}),
    "roof": (roof, {"style": "mono", "width": "8.5cm"}),
    "motion": (expansive, {}),
    "four-bar": (lambda: ppt.move(ppt.read(DATA / "four_bar.json")), {}),
    "stages": (unfolding, {"diagonals": True}),
    "unfolding": (unfolding, {"animate": True, "labels": False, "legend": False}),
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - PICTURES.keys():
        sys.exit(f"there is no picture {min(unknown)!r}: choose from {', '.join(PICTURES)}")
    for name in sys.argv[1:] or PICTURES:
        result, look = PICTURES[name]
        ppt.write(result(), path := FOLDER / f"{name}.svg", **look)
        print(f"{path.name:<20}{path.stat().st_size / 1000:6.1f} kB")
