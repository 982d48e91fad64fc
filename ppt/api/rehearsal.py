"""Fill the cache of compiled kernels ahead of time, by doing each kind of work once.

A kernel is compiled for the very types that its caller passes. Small runs of the public functions
give those, where a list of signatures would drift. A test holds that they enter every kernel.
"""

import io
import json
import warnings
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ppt.api.analysis import analyze, is_globally_rigid, is_rigid
from ppt.api.motion import move
from ppt.api.pipeline import embed_graph
from ppt.api.pointsets import count_triangulations, triangulate
from ppt.api.realizations import count_realizations
from ppt.api.recheck import check
from ppt.api.sieve import Wanted, sift
from ppt.api.verification import henneberg_sequence, is_laman, verify
from ppt.core import jit, progress
from ppt.core.arrays import Indices
from ppt.core.errors import InputError, PptWarning, Rejection
from ppt.core.graph import Graph, counted
from ppt.embed.fill import CACHED, plan_elimination
from ppt.formats.text.json_arrays import LARGE, numeric_array
from ppt.laman.connectivity import depth_first
from ppt.plane.random_graph import random_planar_laman, random_planar_rigid

STACK = 200

_K4 = [(a, b) for a in range(4) for b in range(a)]
_K33 = [(a, b) for a in range(3) for b in range(3, 6)]


def fill_cache() -> None:
    """Compile each kernel that the cache lacks. It is an error if they cannot all be kept."""
    from ppt.core import compiler

    if compiler.IS_DISABLED:
        raise InputError("nothing can be compiled while NUMBA_DISABLE_JIT is set")
    with jit.compiling_all() as entered:
        for name, scene in SCENES.items():
            rehearse(scene)
            progress.stage(name, f"{counted(len(entered), 'kernel')} so far")
    if lost := [function for function in entered if not compiler.cached(function).is_filled()]:
        place = compiler.cached(lost[0]).cache_path or "the cache"
        raise InputError(f"{place} cannot be written: set NUMBA_CACHE_DIR to a folder that can")
    progress.stage("compile", f"all {len(entered)} kernels are in the cache for this machine")


def rehearse(scene: Callable[[], None]) -> None:
    with progress.silence(), warnings.catch_warnings():
        warnings.simplefilter("ignore", PptWarning)
        scene()


def _edges(n: int, redundant: int = 0) -> Indices:
    return random_planar_rigid(n, redundant, np.random.default_rng(0))


def _stack(n: int) -> Indices:
    """Grown always in the newest face, so that its first drawing collapses and must be opened."""
    return random_planar_laman(n, np.random.default_rng(0), recent=1)


def _verify() -> None:
    edges = _edges(30)
    is_laman(edges)
    document = verify(edges).to_document()
    check(document)
    parent = document["hierarchy"]["parent"]
    parent[-1] = len(parent) - 1
    with suppress(Rejection):
        check(document)
    for method in ("rbh", "pebble"):
        verify(edges, method)
        henneberg_sequence(edges, method)
    for overbraced in ([*_K4, (3, 4)], [(3, 4), *_K4], [*_K4, (3, 4), (4, 5), (5, 0)]):
        verify(overbraced)


def _embed() -> None:
    drawing = embed_graph(_edges(40))
    check(drawing.to_document())
    with suppress(Rejection):
        check(drawing.graph.placed(drawing.positions[::-1]))
    embed_graph(_edges(8), grid=True)
    embed_graph(drawing.graph, near=True)
    embed_graph(_edges(12, redundant=4)[3:], any_planar=True)
    embed_graph(_stack(STACK))
    # Only a large graph is put in these orders.
    depth_first(40, drawing.graph.edges)
    plan_elimination(CACHED + 1, drawing.graph.edges)
    with suppress(Rejection):
        embed_graph(_K33)


def _read() -> None:
    numeric_array(f"[1,{' ' * (LARGE // 4)}2]", 0)
    for wanted in Wanted:
        list(sift(io.StringIO("C^\nC~\n"), wanted=wanted))
        list(sift(io.StringIO(json.dumps({"edges": _K4})), wanted=wanted))


def _analyze() -> None:
    edges, points = _edges(12, redundant=4), np.random.default_rng(0).random((12, 2))
    is_rigid(edges)
    count_realizations(_K33)
    is_globally_rigid(_K4)
    analyze(edges[:14])
    analyze(Graph(range(12), edges, points), pinned=[0, 1])


def _triangulate() -> None:
    points = np.random.default_rng(0).random((7, 2))
    drawing = triangulate(points, flips=10)
    count_triangulations(points)
    triangulate(Graph(range(7), drawing.graph.edges[:3], points), keep_edges=True)
    check(move(drawing, *drawing.hull[:2], frames=3).to_document())


SCENES: dict[str, Callable[[], None]] = {
    "verify": _verify,
    "embed": _embed,
    "read": _read,
    "analyze": _analyze,
    "points": _triangulate,
}
