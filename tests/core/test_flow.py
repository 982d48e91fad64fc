import networkx as nx
import numpy as np

from ppt.core.flow import cheapest_flow


def test_the_cost_is_that_of_the_network_simplex_method(both_modes):
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(150):
        n = int(rng.integers(2, 9))
        arcs, costs = rng.integers(n, size=(5 * n, 2)), rng.integers(rng.choice([1, 9]), size=5 * n)
        surplus = np.subtract(*(np.bincount(rng.integers(n, size=n), minlength=n) for _ in "+-"))
        theirs = nx.MultiDiGraph()
        theirs.add_nodes_from((v, {"demand": -k}) for v, k in enumerate(surplus.tolist()))
        for (u, v), cost in zip(arcs.tolist(), costs.tolist(), strict=True):
            theirs.add_edge(u, v, weight=cost, capacity=1)
        used = cheapest_flow(arcs, costs, surplus, np.array_split(np.arange(n, dtype=np.int32), 2))
        try:
            least, _ = nx.network_simplex(theirs)
        except nx.NetworkXUnfeasible:
            assert used is None
        else:
            sent, got = (np.bincount(ends, minlength=n) for ends in arcs[used].T)
            assert costs[used].sum() == least and np.array_equal(sent - got, surplus)
        outcomes.add(used is None)
    assert outcomes == {True, False}
