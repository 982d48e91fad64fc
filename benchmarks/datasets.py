"""Rates and peak memory of `ppt generate`, at 50 vertices: `python -m benchmarks.datasets`."""

import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks.timing import run_ppt, table

VERTICES = 50
COUNTS = {"points": 8_000, "graph": 3_000}
TARGETS = {"points": 200, "graph": 20}


class Run(NamedTuple):
    rate: float
    peak: int
    files: dict[str, bytes]


def generate(model: str, count: int, jobs: int, format: str = "jsonl") -> Run:
    """The whole command, start-up included."""
    with tempfile.TemporaryDirectory() as folder:
        seconds, peak = run_ppt(
            *("generate", "--model", model, "--count", count, "--vertices", VERTICES),
            *("--format", format, "--jobs", jobs, "-o", folder),
        )
        files = {path.name: path.read_bytes() for path in Path(folder).iterdir()}
    return Run(count / seconds, peak, files)


def measure(model: str) -> list[str]:
    count = COUNTS[model]
    tenth = generate(model, count // 10, 1)
    pairs = [(generate(model, count, 1), generate(model, count, 2)) for _ in range(2)]
    one, two = (max(runs, key=lambda run: run.rate) for runs in zip(*pairs, strict=True))
    if one.files != two.files:
        raise RuntimeError("the bytes depend on the number of jobs")
    columns = generate(model, count // 10, 1, "parquet")
    return [
        f"{count:,}",
        f"{one.rate:,.0f} (target {TARGETS[model]})",
        f"{two.rate / one.rate:.2f} (target 1.7)",
        f"{tenth.peak / 1e6:.0f}, {one.peak / 1e6:.0f}",
        f"{size(tenth) / (count // 10) / 1e3:.1f}, {size(columns) / (count // 10) / 1e3:.1f}",
        f"{1e8 / one.rate / 3600:,.0f}",
    ]


def size(run: Run) -> int:
    return sum(map(len, run.files.values()))


def main() -> None:
    run_ppt("compile")
    names = [
        "Records in the run",
        "Records a second, one core",
        "Speed-up on two cores",
        "Peak MB for a tenth of the records, and for all",
        "kB a record as JSON Lines, and as Parquet",
        "Core-hours for 10^8 records",
    ]
    table(["", *(f"`{model}`" for model in COUNTS)], zip(names, *map(measure, COUNTS), strict=True))


if __name__ == "__main__":
    main()
