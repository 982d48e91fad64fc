"""Clearance and time of `ppt embed`, beside the equal-weight embedding of the same graphs.

    python -m benchmarks.drawing [VERTICES ...]

Times are of the whole process, with the cache of compiled kernels filled. Up to 100 vertices they
leave out the start-up, which is a first run on six vertices in the same process.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

from benchmarks.families import OTHERS, PLANAR, make
from benchmarks.timing import run_ppt, run_python, table
from ppt import as_graph, henneberg_sequence
from ppt.api.topology import any_embedding, choose_embedding
from ppt.core.arrays import Indices
from ppt.embed.dissection import dissect
from ppt.embed.labelling import label_angles
from ppt.embed.triples import as_positions
from ppt.embed.weights import Chart
from ppt.formats.files.document import dumps
from ppt.geometry.check import find_faces
from ppt.geometry.clearance import clearance

SEEDS = {30: 5, 100: 5, 1_000: 3, 10_000: 2, 100_000: 1}
LARGEST = ("planar", "grid")  # The families that are drawn at 100,000 vertices.
YARDSTICK = "import scipy.sparse.linalg, shapely, networkx, typer"
AFTER_START_UP = """
import sys, time
from ppt.cli.app import run
for source in sys.argv[2:]:
    began = time.perf_counter()
    assert run(["embed", source, "-o", sys.argv[1]]) == 0
print(time.perf_counter() - began)
"""
PRISM = Path(__file__).parent.parent / "data" / "prism.json"


class Run(NamedTuple):
    room: float | None  # The clearance times n; None if the coordinates are not float64.
    seconds: float
    peak: int


def embed(edges: Indices, folder: Path) -> Run:
    source, result = folder / "graph.json", folder / "drawing.json"
    source.write_bytes(dumps({"edges": edges}))
    seconds, peak = run_ppt("embed", source, "-o", result)
    document = json.loads(result.read_bytes())
    result.unlink()
    is_float = isinstance(document["positions"][0][0], float)
    room = document["clearance"] * len(document["vertices"])
    return Run(room if is_float else None, seconds, peak)


def after_start_up(edges: Indices, folder: Path) -> Run:
    run = embed(edges, folder)
    files = folder / "drawing.json", PRISM, folder / "graph.json"
    done = subprocess.run([sys.executable, "-c", AFTER_START_UP, *files], capture_output=True)
    return run._replace(seconds=float(done.stdout))


def with_equal_weights(edges: Indices) -> float | None:
    """The same plane embedding and the same big angles, with no search at all."""
    graph = as_graph(edges)
    plane, _ = choose_embedding(graph, any_embedding(graph))
    chart = Chart(dissect(plane, label_angles(plane, henneberg_sequence(graph, "pebble").steps)))
    positions = as_positions(chart.solve(np.ones(chart.size)).points)
    faces = find_faces(graph.n, graph.edges, positions)
    return faces and clearance(positions, faces) * graph.n


def least(rooms: list[float | None]) -> str:
    valid = [room for room in rooms if room is not None]
    return f"{min(valid):.2g}" if len(valid) == len(rooms) else "invalid"


def rows(n: int, folder: Path) -> Iterator[list[str]]:
    middles = []
    for family in LARGEST if n > 10_000 else (*PLANAR, *OTHERS):
        graphs = [make(family, n, seed) for seed in range(SEEDS.get(n, 1))]
        runs = [(embed if n > 100 else after_start_up)(edges, folder) for edges in graphs]
        if family in PLANAR:
            middles.append(median(run.room or 0 for run in runs))
        yield [
            f"`{family}`",
            least([with_equal_weights(edges) for edges in graphs]),
            least([run.room for run in runs]),
            f"{max(run.seconds for run in runs):.2f}",
            f"{max(run.peak for run in runs) / 1e6:,.0f}",
        ]
    yield ["median of the families with a target", "", f"{median(middles):.2g}", "", ""]


def start_up(folder: Path) -> None:
    """An empty cache, so that anything compiled would be compiled afresh."""
    prism = make("prisms", 6)
    os.environ["NUMBA_CACHE_DIR"] = str(folder / "cache")
    pairs = [(embed(prism, folder).seconds, run_python("-c", YARDSTICK)[0]) for _ in range(9)]
    del os.environ["NUMBA_CACHE_DIR"]
    ours, theirs = np.min(pairs, axis=0)
    print(f"Start-up: six vertices take {ours:.2f} s, {ours / theirs:.2f} times `{YARDSTICK}`.\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("vertices", type=int, nargs="*", default=list(SEEDS))
    sizes = parser.parse_args().vertices
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        start_up(folder)
        for family in ("deep", "prisms"):
            embed(make(family, 2_100), folder)  # Fills the cache.
            embed(make(family, 1_000), folder)
        for n in sizes:
            header = [f"{n:,} vertices", "Equal weights", "Least clearance × n", "Most s", "MB"]
            table(header, rows(n, folder))


if __name__ == "__main__":
    main()
