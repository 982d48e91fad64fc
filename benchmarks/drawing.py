"""Clearance and time of `ppt embed`, beside equal weights and networkx's `planar_layout`.

    python -m benchmarks.drawing [start] [stream] [clearance] [effort] [large] [--large VERTICES]

It needs nauty's `geng`. Compiled kernels are in the cache, except under `start`.
"""

import argparse
import json
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, median
from unittest import mock

import numpy as np

from benchmarks.families import OTHERS, PLANAR, make
from benchmarks.timing import run_ppt, run_python, table
from ppt import as_graph, embed_graph, henneberg_sequence
from ppt.api.topology import any_embedding, choose_embedding
from ppt.core.arrays import Indices, as_positions
from ppt.embed.dissection import dissect
from ppt.embed.labelling import label_angles
from ppt.embed.weights import Chart
from ppt.formats.files.document import dumps
from ppt.geometry.check import find_faces
from ppt.geometry.clearance import clearance

SEEDS = {30: 5, 100: 5, 1_000: 3, 10_000: 1}
LARGE = {"planar": "1; 0.05", "deep": "3", "grid": "3; 0.4"}  # With their targets.
STRIDE = 3  # The stream has one in so many of the planar Laman graphs on 10 vertices.
ROUNDS = 3  # Of the stream, whose ratio varies with the load on the machine.
YARDSTICK = "import scipy.sparse.linalg, shapely, networkx, typer"
PEER = """
import json, sys, networkx as nx
with open(sys.argv[1], "rb") as lines, open(sys.argv[2], "w") as out:
    for line in lines:
        is_json, line = line.startswith(b"{"), line.strip()
        graph = nx.Graph(json.loads(line)["edges"]) if is_json else nx.from_graph6_bytes(line)
        positions = [point.tolist() for point in nx.planar_layout(graph).values()]
        print(json.dumps({"edges": list(graph.edges), "positions": positions}), file=out)
"""

Rows = Iterator[list[str]]


def saved(edges: Indices, folder: Path) -> Path:
    (folder / "graph.json").write_bytes(dumps({"edges": edges}))
    return folder / "graph.json"


def start(folder: Path) -> Rows:
    """Each run has an empty cache of its own."""

    def cold(family: str, n: int) -> float:
        with mock.patch.dict(os.environ, NUMBA_CACHE_DIR=tempfile.mkdtemp(dir=folder)):
            return run_ppt("embed", saved(make(family, n), folder), "-o", folder / "out.json")[0]

    ours, theirs = np.min(
        [(cold("prisms", 6), run_python("-c", YARDSTICK)[0]) for _ in range(5)], 0
    )
    yield ["6", f"{ours:.2f}, which is {ours / theirs:.2f} times `{YARDSTICK}`", ""]
    for n in (100, 1_000):
        yield [f"{n:,}", f"{cold('planar', n):.2f}", f"{cold('grid', n):.2f}"]


def stream(folder: Path) -> Rows:
    every, planar, out = folder / "all.g6", folder / "planar.g6", folder / "out.jsonl"
    subprocess.run([shutil.which("nauty-geng") or "geng", "-q", "10", "17:17", every], check=True)
    run_ppt("filter", every, "--planar", "-o", planar)
    lines = planar.read_bytes().splitlines(keepends=True)[::STRIDE]
    planar.write_bytes(b"".join(lines))
    for _ in range(ROUNDS):
        ours = run_ppt("embed", planar, "-o", out)[0]
        theirs = run_python("-c", PEER, planar, out)[0]
        rates = (f"{len(lines) / seconds:,.0f}" for seconds in (ours, theirs))
        yield [f"{len(lines):,}", *rates, f"{ours / theirs:.1f} (3)"]


def large(folder: Path, n: int) -> Rows:
    out = folder / "out.json"
    for family, target in LARGE.items():
        source = saved(make(family, n), folder)
        ours, peak = run_ppt("embed", source, "-o", out)
        document = json.loads(out.read_bytes())
        is_float = isinstance(document["positions"][0][0], float)
        room = f"{document['clearance'] * n:.2g}" if is_float else "not float64"
        theirs, _ = run_python("-c", PEER, source, out)
        seconds = f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.2f}"
        yield [f"`{family}`", *seconds, room, target, f"{peak / 1e6:,.0f}"]


def with_equal_weights(edges: Indices) -> float | None:
    """The same plane embedding and the same big angles, with no search at all."""
    graph = as_graph(edges)
    plane, _ = choose_embedding(graph, any_embedding(graph))
    chart = Chart(dissect(plane, label_angles(plane, henneberg_sequence(graph, "pebble").steps)))
    positions = as_positions(chart.solve(np.ones(chart.size)).points)
    faces = find_faces(graph.n, graph.edges, positions)
    return faces and clearance(positions, faces) * graph.n


def drawn(edges: Indices, effort: float = 1) -> tuple[float | None, float]:
    """The clearance times n, or None if the coordinates are not float64; and the seconds."""
    began = time.process_time()
    drawing = embed_graph(edges, effort=effort)
    seconds, is_float = time.process_time() - began, drawing.positions.dtype != object
    return (drawing.clearance or 0) * drawing.graph.n if is_float else None, seconds


def least(rooms: list[float | None]) -> str:
    valid = [room for room in rooms if room is not None]
    return f"{min(valid):.2g}" if len(valid) == len(rooms) else "invalid"


def clearances() -> Rows:
    """The least clearance × n over the seeds, that of equal weights, and the most seconds."""
    middles: dict[int, list[float]] = {n: [] for n in SEEDS}
    for family in (*PLANAR, *OTHERS):
        row = [f"`{family}`"]
        for n, seeds in SEEDS.items():
            graphs = [make(family, n, seed) for seed in range(seeds)]
            rooms, seconds = map(list, zip(*map(drawn, graphs), strict=True))
            equal = least([with_equal_weights(edges) for edges in graphs])
            row.append(f"**{least(rooms)}** ({equal}), {max(seconds):.2g} s")
            middles[n] += [median(room or 0 for room in rooms)] * (family in PLANAR)
        yield row
    yield ["median of the first seven", *(f"{median(rooms):.2g}" for rooms in middles.values())]


def efforts() -> Rows:
    for family in ("planar", "deep", "splits", "sweep"):
        graphs = [make(family, 100, seed) for seed in range(SEEDS[100])]
        rooms = [geometric_mean(drawn(g, effort)[0] or 0 for g in graphs) for effort in (1, 2, 8)]
        yield [f"`{family}`", *(f"{room:.2f}" for room in rooms)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--large", type=int, default=100_000)
    options = parser.parse_args()
    run_ppt("compile")
    with tempfile.TemporaryDirectory() as name, mock.patch.dict(os.environ):
        folder, size = Path(name), f"{options.large:,} vertices"
        against = "networkx, s", "Ratio", "Clearance × n", "Targets", "MB"
        parts = {
            "start": (["Vertices, empty cache", "`planar`, s", "`grid`, s"], start(folder)),
            "stream": (["Graphs", "A second", "networkx", "Ratio (target)"], stream(folder)),
            "large": ([size, "`ppt embed`, s", *against], large(folder, options.large)),
            "clearance": (["Clearance × n", *(f"{n:,}" for n in SEEDS)], clearances()),
            "effort": (["Clearance × n at 100", "Effort 1", "2", "8"], efforts()),
        }
        for part in options.parts or parts:
            if part in ("clearance", "effort"):  # These run in this process, with no start-up.
                os.environ["PPT_JIT"] = "always"
                drawn(make("deep", 3_000), 2)
            table(*parts[part])
            os.environ.pop("PPT_JIT", None)


if __name__ == "__main__":
    main()
