"""The folder of a run: whose it is, and what an earlier run left in it."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ppt.core.errors import InputError, warn
from ppt.datasets import manifest
from ppt.datasets.manifest import Manifest, difference
from ppt.formats.output import PARTIAL_SUFFIX, is_standard_output

_PARTIAL = re.compile(rf"\.(manifest\.json|part-[0-9]+\.\w+)\.\w+{re.escape(PARTIAL_SUFFIX)}")
# What file systems and their browsers leave in any folder. macOS pairs each file x with a ._x.
_SYSTEM_FILE = re.compile(
    r"\._.*|\.(DS_Store|Spotlight-V100|Trashes|fseventsd|directory|ipynb_checkpoints|nfs[0-9a-f]+)"
    r"|Thumbs\.db|desktop\.ini|lost\+found"
)
_FILE_NAME = re.compile(
    r".*\.(jsonl?|ndjson|parquet|pq|arrow|csv|tsv|txt|[gs]6|npz|h5|pkl|gz|zst|xz|zip|tar|svg|html)",
    re.IGNORECASE,
)


def entries(folder: Path) -> set[str]:
    """The names in a folder, but for those that the system put there."""
    return {name for name in os.listdir(folder) if not _SYSTEM_FILE.fullmatch(name)}


def strays(folder: Path, dataset: Manifest) -> list[Path]:
    """Files that are not in the manifest, but which a reader of every shard would take too."""
    unlisted = entries(folder) - {shard.file for shard in dataset.shards.values()}
    return sorted(folder / name for name in unlisted if name.endswith(f".{dataset.file_format}"))


def named_folder(name: str | os.PathLike[str]) -> Path:
    """Speaks up at a name by which a single file must have been meant."""
    typed = os.fspath(name)
    if is_standard_output(typed):
        raise InputError("a dataset is a folder of files, so it cannot go to standard output")
    if os.path.exists(typed) and not os.path.isdir(typed):
        raise InputError(f"{typed}: this is a file, and a dataset needs a folder")
    if _FILE_NAME.fullmatch(typed) and not os.path.isdir(typed):
        warn(f"{typed}: a dataset is a folder of shards, so this is a folder and not one file")
    return Path(typed)


@contextmanager
def claimed(folder: Path, plan: Manifest, any_shard_size: bool = False) -> Iterator[Manifest]:
    """Hold a folder for one run, and yield the manifest of the shards that need no making.

    Nothing in the folder is touched until it is known to hold records of this very dataset and
    nothing else. With `any_shard_size`, the size of the shards that are there replaces the plan's.
    """
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder):
        names = entries(folder)
        debris = set(filter(_PARTIAL.fullmatch, names))
        found = manifest.load(folder) if manifest.NAME in names else None
        if found:
            if any_shard_size:
                plan = replace(plan, shard_size=found.shard_size)
            _require_same_records(folder, found, plan)
            debris |= names & (_files(found) - _files(plan))  # Never finished, and past the end.
        if others := sorted(names - debris - (_files(plan) if found else set())):
            raise InputError(
                f"{folder}: the folder holds other files, such as {others[0]!r}: "
                "name a new or empty one"
            )
        dataset = _kept(folder, found, plan) if found else plan
        for name in debris:
            (folder / name).unlink()
        yield dataset


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The lock is on the folder itself, so it leaves no file and dies with its process."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{folder}: another run is writing to this folder") from None
        except OSError:
            pass  # Some network file systems have no locks.
        yield
    finally:
        os.close(descriptor)


def _files(dataset: Manifest) -> set[str]:
    return {manifest.NAME, *map(dataset.file, range(dataset.shard_count))}


def _require_same_records(folder: Path, found: Manifest, plan: Manifest) -> None:
    """The count alone may differ, if no finished record is lost by that."""
    theirs, ours = (m.recipe.options() | m.layout() | {"count": None} for m in (found, plan))
    if theirs != ours:
        raise InputError(
            f"{folder}: the folder holds another dataset ({difference(theirs, ours)}): "
            "name a new or empty one"
        )
    reached = max((found.indices(number).stop for number in found.shards), default=0)
    if plan.count < reached:
        raise InputError(
            f"{folder}: the folder holds a larger dataset (its count is {found.count}, not "
            f"{plan.count}): ask for at least {reached} records, or name a new folder"
        )
    if max(plan.shard_count, found.shard_count) > manifest.MOST_SHARDS:
        raise InputError(
            f"{folder}: its shards hold {found.shard_size:,} records each, and more than "
            f"{manifest.MOST_SHARDS:,} shards are too many: name a new folder"
        )


def _kept(folder: Path, found: Manifest, plan: Manifest) -> Manifest:
    """The plan, with the shards that are sound. A last shard that must grow is made again."""
    fitting = {k: shard for k, shard in found.shards.items() if found.indices(k) == plan.indices(k)}
    faults = {number: manifest.damage(folder, shard) for number, shard in fitting.items()}
    sound = {number: shard for number, shard in fitting.items() if not faults[number]}
    if found.versions != plan.versions and len(sound) < plan.shard_count:
        raise InputError(
            f"{folder}: the dataset was begun with other versions, which may give other bytes "
            f"({difference(found.versions, plan.versions)}): install those, or name a new folder"
        )
    for fault in filter(None, faults.values()):
        warn(f"{fault}, and will be made again")
    return replace(plan, versions=found.versions, shards=sound)
