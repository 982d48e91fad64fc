import re
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from ppt.api.analysis import analyze
from ppt.api.export import encode
from ppt.api.verification import verify
from ppt.core.errors import PptWarning
from ppt.geometry.check import is_pointed_pseudo_triangulation
from ppt.render.figure import legible
from tests.render.samples import (
    AWKWARD_LABELS,
    awkwardly_labelled,
    one_of_each,
    random_drawing,
    sliver,
)
from tests.rigidity.frameworks import PRISM, SKEW, framework, truss


def groups(result, labels=None):
    """The elements of the picture, by the class of their group."""
    found = {}
    for group in ElementTree.fromstring(encode(result, "svg", labels)):
        found.setdefault(group.get("class"), []).extend(group)
    return found


def centres(circles, number=float):
    return np.array([[number(c.get("cx")), number(c.get("cy"))] for c in circles])


def ends(lines):
    return np.array([[float(x.get(key)) for key in ("x1", "y1", "x2", "y2")] for x in lines])


@pytest.mark.parametrize("n", [3, 6, 30, 400])
@pytest.mark.parametrize("number", [float, Fraction])
def test_the_printed_coordinates_pass_the_exact_check(n, number):
    drawing = random_drawing(n)
    picture, edges = groups(drawing), drawing.graph.edges
    assert is_pointed_pseudo_triangulation(n, edges, centres(picture["vertices"], number))
    assert (ends(picture["edges"]) == centres(picture["vertices"])[edges].reshape(-1, 4)).all()
    assert (len(picture["faces"]), len(picture["big-angles"])) == (n - 2, n)


def test_the_picture_is_the_drawing_with_y_up():
    drawing = random_drawing(10)
    shape = (drawing.positions * [1, -1]) - (drawing.positions * [1, -1]).min(axis=0)
    printed = centres(groups(drawing)["vertices"])
    assert printed == pytest.approx(shape * printed.max() / shape.max(), abs=0.1)


@pytest.mark.parametrize(("digits", "decimals"), [(1, 1), (6, 4), (12, 10), (15, 13)])
def test_as_few_digits_are_printed_as_do(digits, decimals):
    circles = groups(sliver(digits))["vertices"]
    assert max(len(c.get("cy").partition(".")[2]) for c in circles) == decimals
    assert is_pointed_pseudo_triangulation(4, sliver(1).edges, centres(circles, Fraction))


@pytest.mark.parametrize("digits", [18, 6000])
def test_a_drawing_finer_than_the_format_is_called_an_approximation(digits):
    with pytest.warns(PptWarning, match="approximation"):
        picture = groups(sliver(digits))
    assert "approximation" in picture["caption"][0].text


def test_each_mark_fills_the_big_angle_of_its_vertex():
    drawing = random_drawing(30)
    picture = groups(drawing)
    at = centres(picture["vertices"]) @ [1, 1j]
    for v, mark in enumerate(picture["big-angles"]):
        moves = re.findall(r"(-?[\d.]+),(-?[\d.]+)[az]", mark.get("d"))
        first, middle, last = np.cumsum(np.array(moves, float) @ [1, 1j])
        sides = at[drawing.topology.big[v]] - at[v]
        assert np.angle([last, first] / sides) == pytest.approx([0, 0], abs=0.05)
        assert np.angle(middle / first) > np.pi / 2 - 0.05


def test_faces_that_share_an_edge_differ_in_tint():
    drawing = random_drawing(60)
    tints = [face.get("fill") for face in groups(drawing)["faces"]]
    sides = [set(zip(face, np.roll(face, 1), strict=True)) for face in drawing.faces]
    for j, k in combinations(range(len(sides)), 2):
        assert tints[j] != tints[k] or not sides[j] & {(v, u) for u, v in sides[k]}


def test_other_positions_are_drawn_as_a_plain_framework():
    picture = groups(framework(PRISM, SKEW))
    assert len(picture["edges"]) == 9
    assert not {"faces", "big-angles"} & set(picture)


def test_labels_keep_off_the_edges_and_by_their_own_vertex():
    picture = groups(framework(*truss(12)))
    spots = np.array([[float(t.get("x")), float(t.get("y")) - 3] for t in picture["labels"]])
    apart = np.linalg.norm(spots[:, None] - centres(picture["vertices"]), axis=2)
    assert [str(v) for v in apart.argmin(axis=1)] == [t.text for t in picture["labels"]]
    bars = shapely.multilinestrings(ends(picture["edges"]).reshape(-1, 2, 2))
    assert shapely.distance(shapely.points(spots), bars).min() > 3


def test_labels_appear_when_there_is_room_or_on_request():
    small, large = random_drawing(6), random_drawing(400)
    assert len(groups(small)["labels"]) == 6
    assert "labels" not in groups(small, labels=False) | groups(large)
    assert len(groups(large, labels=True)["labels"]) == 400


def test_labels_stay_text():
    picture = groups(awkwardly_labelled())
    names = ["".join(circle.itertext()) for circle in picture["vertices"]]
    assert names == [legible(label) for label in AWKWARD_LABELS]
    assert names[:3] == AWKWARD_LABELS[:3]
    assert not any(len(text) for text in picture["labels"])


def test_a_hierarchy_alternates_in_colour_and_has_a_cross_edge_for_each_edge():
    verdict = verify(random_drawing(12).graph)
    picture = groups(verdict)
    red, black = (set(centres(picture[f"{c}-nodes"])[:, 1]) for c in ("red", "black"))
    assert sorted(red | black)[::2] == sorted(red)
    assert len(picture["tree-edges"]) == len(verdict.hierarchy.parent) - 1
    assert len(picture["cross-edges"]) == 21
    assert sorted(int(label.text) for label in picture["labels"]) == list(range(12))


def test_an_analysis_shows_components_redundant_edges_and_motions():
    k4 = list(combinations(range(4), 2))
    points = [(0, 0), (2, 0), (0, 2), (2, 2), (4, 2), (4, 4)]
    picture = groups(analyze(framework([*k4, (3, 4), (3, 5), (4, 5)], points)))
    counts = [len(picture[name]) for name in ("rigid-components", "redundant-edges", "edges")]
    assert counts == [9, 6, 3]
    hinge = centres(picture["vertices"])[3]
    arrows = ends(picture["motions"])
    assert len(arrows) == 2
    for tail, tip in arrows.reshape(-1, 2, 2):
        assert (tip - tail) @ (tail - hinge) == pytest.approx(0, abs=5)


def test_every_result_is_drawn_inside_its_box_and_the_same_each_time():
    for name, result in one_of_each().items():
        content = encode(result, "svg")
        assert content == encode(one_of_each()[name], "svg")
        assert not re.search(rb"nan|inf\b", content)
        root = ElementTree.fromstring(content)
        left, top, width, height = map(float, root.get("viewBox").split())
        dots = centres(root.findall(".//{*}circle")) - [left, top]
        assert ((dots > 0) & (dots < [width, height])).all()


@pytest.mark.parametrize("n", [40, 450])
def test_a_graph_without_positions_is_laid_out_with_short_edges(n):
    lines = ends(groups(analyze(truss(n)[0]))["edges"])
    assert np.hypot(*(lines[:, :2] - lines[:, 2:]).T).max() < 0.15 * np.ptp(lines)
