"""Each label belongs to its vertex, in every still format."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

import ppt
from ppt.api.export import encode
from ppt.render.text import BASELINE, HEIGHT, legible, text_width
from tests.render.samples import (
    AWKWARD_LABELS,
    assert_each_is_nearest_its_own,
    awkwardly_labelled,
    centres,
    ends,
    groups,
    random_drawing,
)
from tests.rigidity.frameworks import framework, truss


def boxes(labels):
    x, y, size = np.array(
        [[t.get(key) for key in ("x", "y", "font-size")] for t in labels], float
    ).T
    y -= BASELINE * size
    across, up = size * [text_width(label.text) / 2 for label in labels], size * HEIGHT / 2
    return shapely.box(x - across, y - up, x + across, y + up)


def crowded():
    yield from ((drawing, {}) for drawing in ppt.generate(3, 30))
    yield random_drawing(30), {"width": "5cm"}
    yield replace(random_drawing(20, 1).graph, vertices=[f"joint {k}" for k in range(20)]), {}
    yield ppt.analyze(random_drawing(25, 2).graph, pinned=[0, 1]), {}
    yield random_drawing(120), {"labels": True}
    yield random_drawing(400), {"labels": True}


def test_each_label_is_nearer_its_own_vertex_than_any_other_and_hides_none():
    for result, look in crowded():
        picture = groups(result, **look)
        at, texts = centres(picture["vertices"]), boxes(picture["labels"])
        assert len(texts) == len(at)
        assert_each_is_nearest_its_own(shapely.get_coordinates(shapely.centroid(texts)), at)
        gaps = shapely.distance(texts[:, None], shapely.points(at))
        assert (gaps.argmin(axis=1) == np.arange(len(at))).all()
        if len(at) <= 30:
            radii = [float(dot.get("r")) for dot in picture["vertices"]]
            assert (gaps > radii)[~np.eye(len(at), dtype=bool)].all()
            assert not any(a.intersects(b) for a, b in combinations(texts, 2))


def test_tikz_and_matplotlib_put_labels_where_the_svg_does():
    drawing = next(ppt.generate(1, 30))
    picture = groups(drawing)
    middles = shapely.get_coordinates(shapely.centroid(boxes(picture["labels"])))
    offsets = (middles - centres(picture["vertices"])) * [1, -1]
    printed = re.findall(r"\+\((.*),(.*)\) node\[ppt label", encode(drawing, "tikz").decode())
    assert np.array(printed, float) == pytest.approx(offsets, abs=0.02)

    ax = ppt.plot(drawing, pytest.importorskip("matplotlib.figure").Figure().subplots())
    assert_each_is_nearest_its_own([text.get_position() for text in ax.texts], drawing.positions)


def test_labels_keep_off_the_edges_where_they_can():
    picture = groups(framework(*truss(12)))
    bars = shapely.multilinestrings(ends(picture["edges"]).reshape(-1, 2, 2))
    assert shapely.distance(boxes(picture["labels"]), bars).min() > 0.5


def test_a_label_is_not_put_across_a_bar_from_its_vertex():
    picture = groups(framework([(0, 1), (2, 3)], [(-50, 0), (50, 0), (0, -0.7), (0, -40)]))
    assert shapely.centroid(boxes(picture["labels"])[2]).y > 0


def test_vertices_in_one_place_get_labels_side_by_side():
    first, second, _ = boxes(
        groups(framework([(0, 2), (1, 2)], [(0, 0), (0, 0), (1, 0)]))["labels"]
    )
    assert min(first.area, second.area) > 20
    assert not first.intersects(second)


def test_labels_appear_when_there_is_room_or_on_request():
    small, middling, large = random_drawing(6), random_drawing(200), random_drawing(400)
    assert len(groups(small)["labels"]) == 6
    assert len(groups(framework(*truss(32)))["labels"]) == 32
    assert "labels" not in groups(small, labels=False) | groups(middling) | groups(large)


def test_labels_stay_text():
    picture = groups(awkwardly_labelled())
    names = ["".join(circle.itertext()) for circle in picture["vertices"]]
    assert names == [legible(label) for label in AWKWARD_LABELS]
    assert names[:3] == AWKWARD_LABELS[:3]
    assert not any(len(text) for text in picture["labels"])


def test_the_end_of_a_long_label_keeps_off_another_vertex():
    points = np.array([(0, 0), (0, 100), (-30, 100), (-15, -4), (15, -4)])
    graph = replace(framework([(0, 1), (1, 2)], points), vertices=["a" * 16, *"bcde"])
    picture = groups(graph)
    gaps = shapely.distance(
        boxes(picture["labels"])[0], shapely.points(centres(picture["vertices"]))
    )
    assert gaps.argmin() == 0
