"""`manifest.json`: what a dataset is, how it was made, and which shards are finished."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args

from ppt.core.errors import InputError
from ppt.datasets.recipe import Recipe, make_recipe, whole_number
from ppt.formats.output import atomic
from ppt.formats.values.numerals import brief
from ppt.version import __version__

FORMAT = "ppt-dataset/1"
NAME = "manifest.json"
MOST_SHARDS = 100_000  # So that a shard keeps its name as its dataset grows.

FileFormat = Literal["jsonl", "parquet"]


@dataclass(frozen=True)
class Shard:
    file: str
    count: int
    sha256: str


@dataclass(frozen=True)
class Manifest:
    """Shard s holds the records from s × shard_size on. `shards` has the finished ones, by s."""

    recipe: Recipe
    count: int
    shard_size: int
    file_format: FileFormat
    versions: dict[str, str]
    shards: dict[int, Shard] = field(default_factory=dict)

    @property
    def shard_count(self) -> int:
        return -(-self.count // self.shard_size)

    @property
    def finished_records(self) -> int:
        return sum(shard.count for shard in self.shards.values())

    def file(self, shard: int) -> str:
        """Names sort in the order of the records."""
        digits = max(5, len(str(self.shard_count - 1)))
        return f"part-{shard:0{digits}}.{self.file_format}"

    def indices(self, shard: int) -> range:
        return range(shard * self.shard_size, min((shard + 1) * self.shard_size, self.count))

    def layout(self) -> dict[str, Any]:
        return {"count": self.count, "shard_size": self.shard_size, "file_format": self.file_format}

    def save(self, folder: Path) -> None:
        """It holds no time, path or host, so that equal datasets are equal to the byte."""
        content = {
            "format": FORMAT,
            "complete": len(self.shards) == self.shard_count,
            **self.layout(),
            "options": self.recipe.options(),
            "versions": self.versions,
            "shards": [vars(shard) for _, shard in sorted(self.shards.items())],
        }
        with atomic(folder / NAME) as file:
            file.write(json.dumps(content, indent=2).encode() + b"\n")

    def unfinished(self, folder: Path) -> str | None:
        if len(self.shards) == self.shard_count:
            return None
        return (
            f"{folder}: the dataset is unfinished, with {self.finished_records:,} of its "
            f"{self.count:,} records: run the same `ppt generate` again"
        )


def damage(folder: Path, shard: Shard) -> str | None:
    """How a shard's file differs from what the manifest says."""
    path = folder / shard.file
    if not path.is_file():
        return f"{path}: the shard is missing"
    if checksum(path) != shard.sha256:
        return f"{path}: the shard does not have the checksum in {NAME}"
    return None


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def versions(file_format: FileFormat) -> dict[str, str]:
    """Of everything on which the bytes depend."""
    names = ["ppt", "numpy", "scipy", "shapely", "orjson"]
    return installed(names + ["pyarrow"] * (file_format == "parquet"))


def installed(names: Iterable[str]) -> dict[str, str]:
    return {name: _version(name) for name in names}


@cache
def _version(name: str) -> str:
    from importlib import metadata

    try:
        return __version__ if name == "ppt" else metadata.version(name)
    except metadata.PackageNotFoundError:
        return "missing"


def difference(theirs: dict[str, Any], ours: dict[str, Any]) -> str:
    key = next(key for key in ours | theirs if theirs.get(key) != ours.get(key))
    return f"its {key.replace('_', ' ')} is {theirs.get(key, 'none')}, not {ours.get(key, 'none')}"


def load(folder: Path) -> Manifest:
    path = folder / NAME
    if not path.is_file():
        raise InputError(f"{folder}: this is a folder, but no dataset: it has no {NAME}")
    try:
        content = json.loads(path.read_bytes())
        stated = content["format"] if isinstance(content, dict) else None
        if stated == FORMAT:
            return _parse(content)
    except KeyError as missing:
        raise InputError(f"{path}: this is no manifest of a dataset: it lacks {missing}") from None
    except (ValueError, TypeError, RecursionError) as fault:
        raise InputError(f"{path}: the manifest is damaged: {fault}") from None
    advice = ": upgrade ppt to read it" if str(stated).startswith("ppt-dataset/") else ""
    raise InputError(
        f'{path}: the format is {brief(stated)}, and this version of ppt reads "{FORMAT}"{advice}'
    )


def _parse(content: dict[str, Any]) -> Manifest:
    if content["file_format"] not in get_args(FileFormat):
        raise ValueError(f"there is no file format {brief(content['file_format'])}")
    manifest = Manifest(
        make_recipe(**content["options"]),
        whole_number("the count", content["count"], 1),
        whole_number("the shard size", content["shard_size"], 1),
        content["file_format"],
        dict(content["versions"]),
    )
    for entry in content["shards"]:
        shard = Shard(str(entry["file"]), entry["count"], entry["sha256"])
        number = int("0" + "".join(filter(str.isdecimal, shard.file)))
        # Only our own names pass, so that a manifest cannot point outside its folder.
        if shard.file != manifest.file(number) or number >= manifest.shard_count:
            raise ValueError(f"{brief(shard.file)} is not the name of one of its shards")
        if number in manifest.shards or shard.count != len(manifest.indices(number)):
            raise ValueError(f"{shard.file} is listed twice, or with the wrong count")
        manifest.shards[number] = shard
    return manifest
