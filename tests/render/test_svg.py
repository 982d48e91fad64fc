import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from ppt.api.analysis import analyze
from ppt.api.export import encode
from ppt.api.verification import verify
from ppt.core.errors import CheckError, PptWarning
from ppt.geometry.check import find_faces, is_pointed_pseudo_triangulation
from ppt.render import scene_of
from ppt.render.page import Medium, fewest_digits
from ppt.render.paints import COLOURS
from tests.render.samples import (
    braced_wheel,
    centres,
    crank,
    ends,
    groups,
    legend,
    one_of_each,
    opening_dart,
    random_drawing,
    sliver,
)
from tests.rigidity.frameworks import PARALLEL, PRISM, SKEW, framework, truss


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
    again = one_of_each.__wrapped__()
    for name, result in one_of_each().items():
        content = encode(result, "svg")
        assert content == encode(again[name], "svg")
        assert not re.search(rb"nan|inf\b", content)
        root = ElementTree.fromstring(content)
        left, top, width, height = map(float, root.get("viewBox").split())
        dots = centres(root.findall(".//{*}circle")) - [left, top]
        assert ((dots > 0) & (dots < [width, height])).all()


@pytest.mark.parametrize("n", [40, 450])
def test_a_graph_without_positions_is_laid_out_with_short_edges(n):
    lines = ends(groups(analyze(truss(n)[0]))["edges"])
    assert np.hypot(*(lines[:, :2] - lines[:, 2:]).T).max() < 0.15 * np.ptp(lines)


def test_braces_are_dashed_and_vertices_without_a_big_angle_are_ringed():
    drawing = braced_wheel()
    picture = groups(drawing)
    at = centres(picture["vertices"])
    assert (ends(picture["added-edges"]) == at[drawing.braces].reshape(-1, 4)).all()
    assert all(line.get("stroke-dasharray") for line in picture["added-edges"])
    assert not any(line.get("stroke-dasharray") for line in picture["edges"])
    assert (centres(picture["non-pointed"]) == at[drawing.topology.non_pointed]).all()
    assert (len(picture["added-edges"]), len(picture["big-angles"])) == (2, 8)
    assert find_faces(9, drawing.braced.edges, at, pointed=False) is not None
    assert legend(picture) == "added edge not pointed"


def test_irrational_positions_are_never_shown_as_checked():
    graph = replace(random_drawing(6).graph, irrational=True)
    assert "faces" not in groups(graph)
    assert "(numerically)" in legend(groups(analyze(graph)))


def test_a_result_whose_arrays_were_changed_is_not_drawn():
    drawing, analysis = random_drawing(6), analyze(framework(PRISM, SKEW))
    for result in (drawing, analysis):
        result.graph.positions[0] = result.graph.positions[1]
        with pytest.raises(CheckError, match="changed"):
            scene_of(result)


def test_a_stress_shows_its_sign_by_colour_and_its_size_by_width():
    analysis = analyze(framework(PRISM, PARALLEL))
    picture, [stress] = groups(analysis), analysis.stresses
    bars = centres(picture["vertices"])[analysis.graph.edges].reshape(-1, 4).tolist()
    lines = picture["stressed-edges"]
    weights = stress[[bars.index(line) for line in ends(lines).tolist()]]
    assert len(lines) == np.count_nonzero(stress)
    colours = [COLOURS["Blue" if weight > 0 else "Red"] for weight in weights]
    assert [line.get("stroke") for line in lines] == colours
    widths = [float(line.get("stroke-width")) for line in lines]
    assert np.corrcoef(widths, np.abs(weights))[0, 1] > 0.999
    assert len(groups(analysis, style="mono")["cores"]) == np.count_nonzero(stress < 0)


def test_of_several_stresses_the_one_of_the_special_position_is_shown():
    k4 = [(6, 7), (0, 6), (0, 7), (1, 6), (1, 7)]
    picture = groups(analyze(framework([*k4, *PRISM], [*PARALLEL, (1, -3), (5, -4)])))
    assert all(line.get("stroke") != COLOURS["Purple"] for line in picture["stressed-edges"])
    assert "of 2" in legend(picture)


def test_a_nearly_singular_framework_says_so_and_shows_no_noise_as_stress():
    points = np.array(PARALLEL, float)
    points[5] += [1e-7, 2e-7]
    graph = framework(PRISM, points)
    picture = groups(analyze(graph, pinned=[0, 1]))
    assert "Nearly singular" in legend(picture)
    assert (len(picture["redundant-edges"]), "stressed-edges" in picture) == (1, False)
    assert "Nearly" not in legend(groups(analyze(framework(PRISM, SKEW))))


def test_pins_stand_on_supports_clear_of_their_bars_and_get_no_arrows():
    graph = framework([(0, 2), (2, 3), (3, 1)], [(0, 0), (3, 4), (0, 2), (3, 2)])
    picture = groups(analyze(graph, pinned=[0, 1]))
    at = centres(picture["vertices"])
    supports = np.array([corners(support) for support in picture["pins"]])
    assert (supports[:, 0] == at[:2]).all()
    assert (supports[0, 1:, 1] > at[0, 1]).all()
    assert (supports[1, 1:, 0] < at[1, 0]).all()  # Its bar hangs down.
    assert (ends(picture["motions"])[:, :2] == at[2:]).all()
    assert len(groups(replace(graph, fields={"pinned": [1]}))["pins"]) == 1


def test_the_advice_that_is_drawn_is_the_one_that_works_as_placed():
    analysis = analyze(framework(PRISM, PARALLEL))
    assert len(groups(analysis)["edges-to-add"]) == len(analysis.add) == 1
    in_line = analyze(framework([(0, 1), (1, 2)], [(0, 0), (1, 0), (2, 0)]))
    assert "make it rigid" not in legend(groups(in_line))


def corners(shape):
    return np.array([point.split(",") for point in shape.get("points").split()], float)


def test_a_linkage_traces_the_path_of_each_joint_that_moves():
    picture = groups(crank())
    at = centres(picture["vertices"])
    assert "last-frame" not in picture
    for path, pin, joint in zip(picture["paths"], at[[1, 0]], at[2:], strict=True):
        radii = np.linalg.norm(corners(path) - pin, axis=1)
        assert radii == pytest.approx(np.linalg.norm(joint - pin), abs=0.03)
        assert (corners(path)[[0, -1]] == joint).all()


def test_an_unfolding_is_shown_in_stages_at_one_scale_with_diagonals_on_request():
    motion = opening_dart()
    assert "diagonals" not in groups(motion)
    picture = groups(motion, diagonals=True)
    stages = centres(picture["vertices"]).reshape(4, 4, 2)
    shapes = (stages - stages[:, :1]) * [1, -1]
    assert shapes == pytest.approx(motion.frames * shapes[0, 2, 0] / 4, abs=0.03)
    boxes = shapely.envelope(shapely.multipoints(stages))
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
    diagonals = np.concatenate([stages[:2, [1, 3]], stages[2:, [0, 2]]])
    assert (ends(picture["diagonals"]) == diagonals.reshape(4, 4)).all()
    assert "Frames 1, 2, 3 and 4" in legend(picture)


def test_an_expansive_motion_shows_its_last_frame_unless_it_plays():
    motion = one_of_each()["motion"]
    assert len(groups(motion)["last-frame"]) == motion.graph.m
    assert "last-frame" not in groups(motion, animate=True)


@pytest.mark.parametrize(
    ("make", "order"), [(crank, range(25)), (opening_dart, [0, 0, 1, 2, 3, 3, 2, 1, 0])]
)
def test_an_animation_plays_a_cycle_round_and_anything_else_to_and_fro(make, order):
    motion = make()
    [[animate]] = groups(motion, animate=True)["vertices"]
    values = [re.findall(r"M(.*?),(.*?)h0", value) for value in animate.get("values").split(";")]
    shape = motion.frames[list(order)] * [1, -1]
    shape -= shape.min(axis=(0, 1))
    assert np.array(values, float) == pytest.approx(260 * shape / shape.max(), abs=0.06)
    times = [float(time) for time in animate.get("keyTimes").split(";")]
    assert (times, times[0], times[-1], len(times)) == (sorted(times), 0, 1, len(values))


def test_a_moving_label_turns_with_its_bars_unless_its_joint_is_pinned():
    for pinned, factor in (([], -1), ([0, 1], 1)):
        motion = replace(crank(), pinned=pinned)
        label, joint = (
            groups(motion, animate=True)["labels"][0],
            centres(groups(motion)["vertices"])[0],
        )
        moves = np.array([move.split(",") for move in label[0].get("values").split(";")], float)
        first = np.array([float(label.get("x")), float(label.get("y")) - 0.35 * 9]) - joint
        assert first + moves[12] == pytest.approx(factor * first, abs=0.1)  # After a half turn.


@pytest.mark.parametrize("other", [1, 2])
def test_rounding_never_takes_a_vertex_across_an_edge(other):
    """To one decimal, it would be another pseudo-triangulation, or with the other bar none."""
    points = np.array([(0, 0), (10, 1), (0, -10), (5.7, 0.56)])
    edges = np.array([(0, 1), (1, 2), (0, 2), (0, 3), (other, 3)], np.int32)
    faces = find_faces(4, edges, points * [1, -1])
    assert fewest_digits(edges, faces, points, Medium("any", 4)).decimals == 2
