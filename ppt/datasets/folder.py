"""The folder of a run: whose it is, and what an earlier run left in it."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ppt.core.errors import InputError, warn
from ppt.datasets import manifest
from ppt.datasets.manifest import Manifest
from ppt.formats.output import PARTIAL_SUFFIX

_PARTIAL = re.compile(rf"\.(manifest\.json|part-[0-9]+\.\w+)\.\w+{re.escape(PARTIAL_SUFFIX)}")
_SYSTEM_FILES = {".DS_Store", "Thumbs.db", "lost+found"}


@contextmanager
def claimed(folder: Path, plan: Manifest) -> Iterator[Manifest]:
    """Hold a folder for one run, and yield the manifest of the shards that need no making.

    Nothing in the folder is touched until it is known to hold this very dataset and nothing else.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file, and a dataset needs a folder")
    folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder):
        names = set(os.listdir(folder)) - _SYSTEM_FILES
        partial = set(filter(_PARTIAL.fullmatch, names))
        found = _same_dataset(folder, plan) if manifest.NAME in names else None
        ours = {manifest.NAME, *map(plan.file, range(plan.shard_count))} if found else set()
        if others := sorted(names - partial - ours):
            raise InputError(
                f"{folder}: the folder holds other files, such as {others[0]!r}: "
                "name a new or empty one"
            )
        if found:
            _forget_damaged(folder, found, plan)
        for name in partial:
            (folder / name).unlink()
        yield found or plan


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


def _same_dataset(folder: Path, plan: Manifest) -> Manifest:
    found = manifest.load(folder)
    theirs, ours = (m.recipe.options() | m.layout() for m in (found, plan))
    if theirs != ours:
        raise InputError(
            f"{folder}: the folder holds another dataset ({difference(theirs, ours)}): "
            "name a new or empty one"
        )
    return found


def _forget_damaged(folder: Path, found: Manifest, plan: Manifest) -> None:
    faults = {number: manifest.damage(folder, shard) for number, shard in found.shards.items()}
    if found.versions != plan.versions and (any(faults.values()) or found.unfinished(folder)):
        raise InputError(
            f"{folder}: the dataset was begun with other versions, which may give other bytes "
            f"({difference(found.versions, plan.versions)}): install those, or name a new folder"
        )
    for number, fault in faults.items():
        if fault:
            warn(f"{fault}, and will be made again")
            del found.shards[number]


def difference(theirs: dict[str, Any], ours: dict[str, Any]) -> str:
    key = next(key for key in ours | theirs if theirs.get(key) != ours.get(key))
    return f"its {key.replace('_', ' ')} is {theirs.get(key)}, not {ours.get(key)}"
