"""Write a dataset. Workers make batches of records; only this process touches the disk."""

import math
import os
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, get_args

from ppt.core import parallel, progress
from ppt.core.errors import InputError
from ppt.core.graph import counted
from ppt.datasets import cluster, manifest, parquet, probe
from ppt.datasets.folder import claimed, named_folder
from ppt.datasets.manifest import FileFormat, Manifest, Shard
from ppt.datasets.recipe import Model, Recipe, Region, make_recipe, whole_number
from ppt.datasets.records import make_record
from ppt.formats.files.document import dumps
from ppt.formats.output import atomic

SHARD_VERTICES = 50_000  # A few megabytes, and at most a minute of one core lost to a kill.
USUAL_SHARDS = 10_000  # Past so many, shards are made larger.
BATCH_VERTICES = {"graph": 250, "points": 2_500}  # About a quarter of a second.


class Batch(NamedTuple):
    """One task: all that a worker needs to make a run of a shard's records."""

    recipe: Recipe
    indices: range
    file_format: FileFormat
    versions: dict[str, str]

    def __str__(self) -> str:
        return f"records {self.indices[0]} to {self.indices[-1]}"


def write_dataset(
    folder: str | os.PathLike[str],
    count: int,
    vertices: int | tuple[int, int],
    model: Model = "graph",
    seed: int = 0,
    *,
    type_two: float | None = None,
    effort: float | None = None,
    distribution: Region | None = None,
    flips: int | None = None,
    non_pointed: int = 0,
    format: FileFormat = "jsonl",
    shard_size: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Write the records of `generate` as shards and a manifest; or finish or extend such a dataset.

    Args:
        folder: new or empty, or else holding records of this very dataset.
        count: how many records it is to have in all.
        vertices: n, or (low, high) for an n drawn uniformly from low to high inclusive.
        model: "graph" embeds a random planar graph; "points" triangulates random points.
        seed: record k depends only on the seed, the options down to `non_pointed`, and k.
        type_two: for "graph", the probability that a Henneberg step is of type II.
        effort: for "graph", as in `embed_graph`.
        distribution: for "points", one of "square" (the default), "disc" and "gaussian".
        flips: for "points", the steps of the lazy walk.
        non_pointed: how many vertices of each record have no big angle.
        format: "jsonl" or "parquet".
        shard_size: the records in a file. By default it is that of the shards that are there
            already, or else follows from `count` and `vertices`.
        jobs: the local processes; by default one for each core. A script that uses more than one
            must make this call under `if __name__ == "__main__":`.
        scheduler: the address of a Dask scheduler, whose workers then make the records.

    Returns:
        None, once every shard is written. The bytes do not depend on `jobs` or `scheduler`.

    Raises:
        InputError: for a bad option, a folder that holds anything else, or a cluster that cannot
            do the work. The folder is then left as it was, or can be resumed.
        InternalError: if a record fails its checks, or a local process dies.
        OSError: if a shard cannot be written.

    Cost:
        That of `generate` for the records that are missing, and a checksum of those that are not.
        Memory does not grow with the count.

    See also:
        generate, read_all, check_dataset

    >>> from ppt import read_all
    >>> write_dataset("growing", 2, 8, "points", jobs=1)
    >>> write_dataset("growing", 3, 8, "points", jobs=1)
    >>> [graph.fields["index"] for graph in read_all("growing")]
    [0, 1, 2]
    """
    recipe = make_recipe(model, vertices, seed, type_two, effort, distribution, flips, non_pointed)
    plan = _plan(recipe, whole_number("the count", count, 1), shard_size, format)
    if jobs is not None and scheduler is not None:
        raise InputError("jobs are local processes, so they cannot go with a scheduler")
    jobs = parallel.cores() if jobs is None else whole_number("the jobs", jobs, 1)
    jobs = min(jobs, -(-plan.count // _batch_size(plan)))
    _write(named_folder(folder), plan, shard_size is None, jobs, scheduler)


def _write(
    folder: Path, plan: Manifest, any_shard_size: bool, jobs: int, scheduler: str | None
) -> None:
    """A cluster is probed before the folder is touched."""
    with ExitStack() as stack:
        spread: Callable[..., Generator[Any, None, None]]
        if scheduler is None:
            parallel.require_main_guard(jobs)
            spread = partial(parallel.ordered_map, jobs=jobs)
        else:
            spread = stack.enter_context(cluster.connect(scheduler, plan.versions)).map
        _fill(folder, stack.enter_context(claimed(folder, plan, any_shard_size)), spread)


def _plan(recipe: Recipe, count: int, shard_size: int | None, format: FileFormat) -> Manifest:
    if format not in get_args(FileFormat):
        raise InputError(f"there is no format {format!r} for a dataset: choose jsonl or parquet")
    if format == "parquet":
        parquet.require_pyarrow()
    if shard_size is None:
        usual = min(max(count // 10, 100), max(SHARD_VERTICES // recipe.vertices[1], 1))
        digits = max(math.floor(math.log10(usual)), math.ceil(math.log10(count / USUAL_SHARDS)))
        shard_size = 10**digits
    plan = Manifest(
        recipe,
        count,
        whole_number("the shard size", shard_size, 1),
        format,
        manifest.versions(format),
    )
    if plan.shard_count > manifest.MOST_SHARDS:
        raise InputError(f"{plan.shard_count:,} shards are too many: choose a larger shard size")
    return plan


def _batch_size(plan: Manifest) -> int:
    """Larger for a large dataset, so that one client can keep a cluster busy."""
    usual = max(BATCH_VERTICES[plan.recipe.model] // plan.recipe.vertices[1], 1)
    return min(usual * (20 if plan.count >= 20_000 * usual else 1), plan.shard_size)


def _runs(plan: Manifest, shard: int) -> list[range]:
    indices, size = plan.indices(shard), _batch_size(plan)
    return [indices[k : k + size] for k in range(0, len(indices), size)]


def make_batch(batch: Batch) -> Any:
    """The function that every worker runs, here or on a cluster: JSON Lines, or an Arrow table."""
    from threadpoolctl import threadpool_limits

    probe.require_versions("a worker", manifest.versions(batch.file_format), batch.versions)
    with threadpool_limits(1):
        documents = [make_record(batch.recipe, k).to_document() for k in batch.indices]
    if batch.file_format == "parquet":
        return parquet.encode(documents)
    return b"".join(map(dumps, documents))


def _fill(
    folder: Path, dataset: Manifest, spread: Callable[..., Generator[Any, None, None]]
) -> None:
    missing = [shard for shard in range(dataset.shard_count) if shard not in dataset.shards]
    if dataset.shards:
        progress.stage("resume", f"{dataset.finished_records:,} records are there already")
    # A new folder says at once whose it is. A finished dataset stays so until it has grown.
    is_new = not (folder / manifest.NAME).exists()
    if is_new or (not missing and manifest.load(folder) != dataset):
        dataset.save(folder)
    batches = (
        Batch(dataset.recipe, run, dataset.file_format, dataset.versions)
        for shard in missing
        for run in _runs(dataset, shard)
    )
    with (
        closing(spread(make_batch, batches)) as made,
        progress.task("generate", dataset.count) as advance,
    ):
        advance(dataset.finished_records)
        for shard in missing:
            path = folder / dataset.file(shard)
            _write_shard(path, dataset, _advancing(made, _runs(dataset, shard), advance))
            count = len(dataset.indices(shard))
            dataset.shards[shard] = Shard(path.name, count, manifest.checksum(path))
            dataset.save(folder)
    shards = counted(dataset.shard_count, "shard")
    progress.stage(
        "generate", f"{counted(dataset.count, 'checked record')} in {shards}, in {folder}"
    )


def _advancing(made: Iterator[Any], runs: list[range], advance: progress.Advance) -> Iterator[Any]:
    for run in runs:
        yield next(made)
        advance(len(run))


def _write_shard(path: Path, dataset: Manifest, parts: Iterable[Any]) -> None:
    with atomic(path) as file:
        if dataset.file_format == "parquet":
            parquet.write(file, parts, dataset.recipe.vertices[1])
        else:
            file.writelines(parts)
