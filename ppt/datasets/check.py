"""Recheck a dataset: its manifest, each shard's checksum and count, and every record."""

import math
import os
from pathlib import Path

from ppt.core import progress
from ppt.core.errors import CheckError
from ppt.core.graph import Graph
from ppt.datasets import manifest
from ppt.datasets.manifest import Manifest
from ppt.datasets.reading import read_shard
from ppt.datasets.recipe import Recipe
from ppt.formats.values.numerals import brief
from ppt.results.checks.henneberg import check_henneberg
from ppt.results.checks.positions import check_stated_faces
from ppt.results.drawing import checked_drawing

FIGURE_TOLERANCE = 0.02  # Figures are rounded, and the singular value is an estimate.


def check_dataset(folder: str | os.PathLike[str]) -> int:
    """The number of records, if all is well; otherwise CheckError names the first fault."""
    folder = Path(folder)
    dataset = manifest.load(folder)
    _check_files(folder, dataset)
    progress.stage("shards", f"{dataset.shard_count:,}, each with its checksum")
    with progress.task("check", dataset.count) as advance, progress.listening(progress.Listener()):
        for number, shard in sorted(dataset.shards.items()):
            indices, found = dataset.indices(number), 0
            for found, graph in enumerate(read_shard(folder / shard.file), 1):
                _check_record(graph, indices.start + found - 1, dataset.recipe)
                advance(1)
            if found != shard.count:
                path = folder / shard.file
                raise CheckError(f"{path}: the shard has {found:,} records, not {shard.count:,}")
    progress.stage("records", f"{dataset.count:,}, each checked exactly and at full rank")
    return dataset.count


def _check_files(folder: Path, dataset: Manifest) -> None:
    if fault := dataset.unfinished(folder):
        raise CheckError(fault)
    for shard in dataset.shards.values():
        if fault := manifest.damage(folder, shard):
            raise CheckError(fault)
    # A reader that takes every shard by its extension would take these too.
    listed = {folder / shard.file for shard in dataset.shards.values()}
    if strays := sorted(set(folder.glob(f"*.{dataset.file_format}")) - listed):
        raise CheckError(f"{strays[0]}: the shard is not in {manifest.NAME}")


def _check_record(graph: Graph, index: int, recipe: Recipe) -> None:
    def require(holds: object, fault: str) -> None:
        if not holds:
            raise CheckError(graph.locate(fault))

    fields, (low, high) = graph.fields, recipe.vertices
    require(fields.get("index") == index, f"the index is {brief(fields.get('index'))}, not {index}")
    require(low <= graph.n <= high, f"{graph.n:,} vertices are outside the range {low}:{high}")
    require(graph.positions is not None, graph.positions_fault or "the record has no positions")
    for part in ("hull", "faces", "checks", *(["henneberg"] if recipe.model == "graph" else [])):
        require(part in fields, f'the record has no "{part}"')
    drawing = checked_drawing(graph)
    check_stated_faces(graph, drawing.topology)
    if "henneberg" in fields:
        check_henneberg(graph)
    for name, value in (
        ("hull_size", len(drawing.topology.hull)),
        ("clearance", drawing.clearance),
        ("least_singular_value", drawing.least_singular_value),
    ):
        stated = fields.get(name)
        require(_agree(stated, value), f'"{name}" is {brief(stated)}, but measures {value}')


def _agree(stated: object, measured: float | None) -> bool:
    if isinstance(stated, float) and isinstance(measured, float):
        return math.isclose(stated, measured, rel_tol=FIGURE_TOLERANCE, abs_tol=1e-13)
    return stated == measured
