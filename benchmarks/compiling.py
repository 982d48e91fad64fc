"""What the compiler costs someone whose cache is empty: `python -m benchmarks.compiling`.

Each figure is the processor time of a whole command. It takes about five minutes.
"""

import argparse
import compileall
import json
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import ppt
from benchmarks.families import make
from benchmarks.timing import table

SIZES = [300, 1_000, 2_500, 5_000, 10_000, 30_000]
MEDIUM, REPEATS = 2_500, 8
COMMAND = "from ppt.cli.app import main; main()"
WITHOUT_SHORT_CUTS = "from ppt.core import compiler; compiler.SHORT_CUTS = False; " + COMMAND


def seconds(cache: str, mode: str, *arguments: object, script: str = COMMAND) -> float:
    def spent() -> float:
        return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]))

    before = spent()
    subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments), "--quiet"],
        env=os.environ | {"NUMBA_CACHE_DIR": cache, "PPT_JIT": mode, "OPENBLAS_NUM_THREADS": "1"},
        stdout=subprocess.DEVNULL,
        check=True,
    )
    return spent() - before


def cold(mode: str, *arguments: object, script: str = COMMAND) -> float:
    with tempfile.TemporaryDirectory() as cache:
        return seconds(cache, mode, *arguments, script=script)


def saved(folder: str, family: str, n: int) -> Path:
    path = Path(folder, f"{family}-{n}.json")
    path.write_text(json.dumps({"edges": make(family, n).tolist()}))
    return path


def first_runs(folder: str, family: str, sizes: list[int]) -> Iterator[list[str]]:
    """Once plain Python has lost by far, it is not run on larger graphs."""
    is_hopeless = False
    for n in sizes:
        path = saved(folder, family, n)
        chosen, always = cold("", "embed", path), cold("always", "embed", path)
        never = float("inf") if is_hopeless else cold("never", "embed", path)
        plain = "slower" if is_hopeless else f"{never:.1f}"
        ratio = chosen / min(never, always)
        yield [f"{n:,}", f"{chosen:.1f}", plain, f"{always:.1f}", f"{ratio:.2f}"]
        is_hopeless = never > 1.5 * always


def compiling(folder: str, family: str) -> Iterator[list[str]]:
    small, medium = saved(folder, family, 300), saved(folder, family, MEDIUM)
    with tempfile.TemporaryDirectory() as cache:
        first, second = (seconds(cache, "always", "embed", small) for _ in range(2))
    yield ["Compiling all that `embed` needs (target 15)", f"{first - second:.1f}"]
    stock = cold("always", "embed", small, script=WITHOUT_SHORT_CUTS)
    yield ["The same, with each helper optimised by itself", f"{stock - second:.1f}"]
    with tempfile.TemporaryDirectory() as cache:
        yield ["`ppt compile`", f"{seconds(cache, '', 'compile'):.1f}"]
        warm = seconds(cache, "", "embed", medium)
        yield [f"`embed` at {MEDIUM:,} vertices after that", f"{warm:.1f}"]
    with tempfile.TemporaryDirectory() as cache:
        times = [f"{seconds(cache, '', 'embed', medium):.1f}" for _ in range(REPEATS)]
    yield ["The same, again and again from an empty cache", ", ".join(times)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("vertices", type=int, nargs="*", help="Only the first table, at these.")
    parser.add_argument("--family", default="planar")
    asked = parser.parse_args()
    compileall.compile_dir(ppt.__path__[0], quiet=1)  # As pip does when it installs.
    with tempfile.TemporaryDirectory() as folder:
        header = ["Vertices", "Default, s", "`never`", "`always`", "Over the better (target 1.5)"]
        table(header, first_runs(folder, asked.family, sorted(asked.vertices or SIZES)))
        if not asked.vertices:
            table(["", "Seconds"], compiling(folder, asked.family))


if __name__ == "__main__":
    main()
