"""The plot of `benchmarks.recognition`: each stage's time against the number of vertices."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.families import make
from benchmarks.timing import best
from ppt.core.arrays import Indices
from ppt.core.jit import run
from ppt.laman.decomposition import decompose
from ppt.laman.oracles import Pebbling, Recomputing
from ppt.laman.pebble import find_circuit, new_game
from ppt.laman.reduction import take_apart
from ppt.laman.trees import find_trees

SIZES = [round(10 ** (k / 2)) for k in range(4, 13)]
FITTED_FROM = 1000  # Below this, fixed costs hide the growth.
LONGEST = 3  # Seconds, past which a stage is tried on no larger graph.


def stages(n: int, edges: Indices) -> dict[str, Callable[[], object]]:
    trees, _ = find_trees(n, edges)
    return {
        "two trees": partial(find_trees, n, edges),
        "decomposition": partial(run(decompose, 0), trees),
        "pebble game": lambda: find_circuit(new_game(n), edges),
        "Henneberg, pebble": partial(take_apart, n, edges, Pebbling),
        "Henneberg, rbh": partial(take_apart, n, edges, Recomputing),
    }


def measure(family: str) -> dict[str, list[float]]:
    """The seconds of each stage, on the first so many of SIZES."""
    seconds: dict[str, list[float]] = {}
    for n in SIZES:
        for name, stage in stages(n, make(family, n)).items():
            times = seconds.setdefault(name, [])
            last = times[-1] if times else 0
            if last < LONGEST:
                times.append(best(stage, 5 if last < 0.02 else 1))
    return seconds


def plot_scaling(path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 4.4), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    for axes, family in zip(panels, ("general", "planar"), strict=True):
        for (name, times), marker in zip(measure(family).items(), "os^Dv", strict=True):
            sizes = np.array(SIZES[: len(times)])
            fitted = sizes >= FITTED_FROM
            exponent = np.polyfit(np.log(sizes[fitted]), np.log(times)[fitted], 1)[0]
            axes.loglog(sizes, times, marker=marker, ms=4, label=f"{name}: $n^{{{exponent:.2f}}}$")
        axes.set(title=family, xlabel="vertices")
        axes.grid(alpha=0.3)
        axes.legend(frameon=False, loc="lower right")
    panels[0].set(ylabel="seconds")
    with rc_context({"svg.hashsalt": "ppt"}):
        figure.savefig(path, metadata={"Date": None})
