import numpy as np
import pytest

from ppt.embed.choosing import best_search
from ppt.embed.placing import coordinates
from ppt.geometry.check import find_faces
from ppt.geometry.clearance import clearance
from ppt.geometry.rotation import drawn_plane
from tests.embed.support import cyclic, faces_of, labelled, random_planes


def draw(graph, plane, effort, kept):
    found = best_search(plane, labelled(graph, plane), effort, kept)
    positions = coordinates(found, exact=False).positions
    faces = find_faces(graph.n, graph.edges, positions)
    return clearance(positions, faces), drawn_plane(graph.edges, positions), found


@pytest.mark.parametrize("kept", ["nothing", "faces", "hull"])
def test_more_effort_never_loses_clearance_and_keeps_what_it_must(kept):
    gains, changes = [], set()
    for graph, plane in random_planes(8, 18, seed=2):
        usual, _, first = draw(graph, plane, 1, kept)
        more, drawn, found = draw(graph, plane, 3, kept)
        gains.append(more / usual)
        tripods = (each.chart.dissection.tripods for each in (first, found))
        changes |= {"angles"} if not np.array_equal(*tripods) else set()
        changes |= {"faces"} if faces_of(drawn) != faces_of(plane) else set()
        changes |= {"hull"} if cyclic(drawn.hull) != cyclic(plane.hull) else set()
    assert min(gains) > 0.999 and np.mean(gains) > 1.05
    free = {"nothing": {"faces", "hull"}, "faces": {"hull"}, "hull": set()}[kept]
    assert changes == {"angles"} | free
