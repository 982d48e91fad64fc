import numpy as np

from benchmarks.realizations import without_degree_two
from ppt.core.jit import run
from ppt.laman.bigraphs import SPARE, doubled, expand


def factors(bigraph, room=500):
    terms = np.empty((room, 2, len(bigraph)), np.int64)
    found = run(expand, 0)(bigraph[None], terms, np.empty(room, np.int64))
    return None if found == -1 else terms[:found].reshape(-1, len(bigraph))


def test_terms_that_do_not_fit_are_not_written(both_modes):
    bigraph = doubled(8, without_degree_two(8, 0).tolist())
    needed = len(factors(bigraph)) // 2
    assert factors(bigraph, needed) is not None
    assert factors(bigraph, needed - 1) is None


def test_each_factor_has_the_right_ranks_and_no_loop_or_bridge(both_modes):
    waiting, seen = [doubled(10, without_degree_two(10, s).tolist()) for s in range(3)], set()
    while waiting:
        for factor in factors(waiting.pop()):
            m, rank, *rows = factor.tolist()
            if m and (key := tuple(factor[: m + SPARE])) not in seen:
                seen.add(key)
                waiting.append(factor[: m + SPARE].copy())
                assert np.count_nonzero(rows) == m + 1
                for cuts in rows[:rank], rows[rank : m + 1]:
                    assert np.bitwise_or.reduce(cuts) == 2**m - 1
                    assert min(cut.bit_count() for cut in cuts) > 1
    assert len(seen) > 50
