"""Recheck a dataset: its manifest, each shard's checksum and count, and every record."""

import os
from pathlib import Path

from ppt.core import progress
from ppt.core.errors import CheckError, InputError, LimitError
from ppt.core.graph import Graph
from ppt.datasets import manifest
from ppt.datasets.folder import strays
from ppt.datasets.manifest import Manifest
from ppt.datasets.reading import read_shard
from ppt.datasets.recipe import Recipe
from ppt.formats.values.numerals import brief
from ppt.results.checks.table import Checked, check_fields, report_open

_REQUIRED = ("index", "hull", "faces", "checks", "clearance", "hull_size")


def check_dataset(folder: str | os.PathLike[str]) -> int:
    """Recheck a dataset: its manifest, each shard's checksum and count, and every record.

    Args:
        folder: as `write_dataset` made it.

    Returns:
        The number of records.

    Raises:
        CheckError: with the first fault, such as a missing shard or a false field of a record.
        InputError: if the folder holds no dataset, or a shard cannot be read.

    Cost:
        That of `check` for each record, in constant memory.

    See also:
        check, write_dataset, read_all

    >>> import ppt
    >>> _ = ppt.write_dataset("small", 3, 8, jobs=1)
    >>> check_dataset("small")
    3
    """
    folder = Path(folder)
    dataset = manifest.load(folder)
    _check_files(folder, dataset)
    progress.stage("shards", f"{dataset.shard_count:,}, each with its checksum")
    left_open: dict[str, str] = {}
    with progress.task("check", dataset.count) as advance, progress.silence():
        for number, shard in sorted(dataset.shards.items()):
            indices, found = dataset.indices(number), 0
            for found, graph in enumerate(read_shard(folder / shard.file), 1):
                checked = _check_record(graph, indices.start + found - 1, dataset.recipe)
                left_open |= checked.not_verified
                advance(1)
            if found != shard.count:
                path = folder / shard.file
                raise CheckError(f"{path}: the shard has {found:,} records, not {shard.count:,}")
    progress.stage("records", f"{dataset.count:,}, each checked exactly and at full rank")
    report_open(left_open)
    return dataset.count


def _check_files(folder: Path, dataset: Manifest) -> None:
    if fault := dataset.unfinished(folder):
        raise CheckError(fault)
    for shard in dataset.shards.values():
        if fault := manifest.damage(folder, shard):
            raise CheckError(fault)
    # A reader that takes every shard by its extension would take these too.
    if extra := strays(folder, dataset):
        raise CheckError(f"{extra[0]}: the shard is not in {manifest.NAME}")


def _check_record(graph: Graph, index: int, recipe: Recipe) -> Checked:
    """The record is one that the recipe makes, and each of its fields passes its checker."""

    def require(holds: object, fault: str) -> None:
        if not holds:
            raise CheckError(graph.locate(fault))

    fields, (low, high) = graph.fields, recipe.vertices
    require(fields.get("index") == index, f"the index is {brief(fields.get('index'))}, not {index}")
    require(low <= graph.n <= high, f"{graph.n:,} vertices are outside the range {low}:{high}")
    require(graph.positions is not None, graph.positions_fault or "the record has no positions")
    wanted = max(0, 2 * graph.n - 3) + (recipe.non_pointed or 0)
    require(graph.m == wanted, f"the record has {graph.m:,} edges, not {wanted:,}")
    require(not fields.get("added"), "the record has braces")
    required = [*_REQUIRED, *["henneberg"] * (recipe.model == "graph" and not recipe.non_pointed)]
    for part in required + ["least_singular_value"] * (graph.n > 1):
        require(fields.get(part) is not None, f'the record has no "{part}"')
    try:
        checked = check_fields(graph, index=index)
    except LimitError:
        raise
    except InputError as malformed:  # The dataset is what is asked about, and it is not sound.
        raise CheckError(str(malformed)) from None
    require("positions" in checked, "the record is not a drawing")
    return checked
