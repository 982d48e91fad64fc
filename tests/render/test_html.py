"""The page, in a real browser."""

import shutil

import numpy as np
import pytest

from ppt import generate
from ppt.api.export import encode, write
from ppt.api.verification import henneberg_sequence
from tests.render.samples import (
    AWKWARD_LABELS,
    assert_each_is_nearest_its_own,
    awkwardly_labelled,
    braced_wheel,
    crank,
    one_of_each,
    opening_dart,
    random_drawing,
)
from tests.rigidity.frameworks import PRISM, SKEW, framework

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
AT_REST = (
    "() => frameRequest === null && painted?.scale === view.scale && painted.left === view.left"
)
DARK_PIXELS = """() => picture.context
  .getImageData(0, 0, picture.canvas.width, picture.canvas.height)
  .data.filter((value, k, all) => k % 4 === 3 && value > 200 && all[k - 2] < 200).length"""
LABELS_AND_VERTICES = """() => [
  figure.labels.map((label) => picture.place(label)),
  figure.labels.map(([node]) => picture.at(node)),
]"""


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        pytest.skip(f"none of {', '.join(BROWSERS)} is on PATH")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture
def show(browser, tmp_path):
    """Open a result's page offline. Any error, or any request for another file, fails the test."""
    page = browser.new_page(offline=True)
    file, faults = tmp_path / "page.html", []
    page.on("pageerror", faults.append)
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: request.url == file.as_uri() or faults.append(request.url))

    def open_page(result, size=(800, 600), **look):
        write(result, file, **look)
        # Before loading: an open page hears of a new size only at some later frame.
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.goto(file.as_uri())
        page.wait_for_function(AT_REST)
        return page

    yield open_page
    page.close()
    assert not faults


def place(page, vertex):
    x, y = page.evaluate("v => picture.at(v)", vertex)
    box = page.locator("#stage").bounding_box()
    return box["x"] + x, box["y"] + y


def hover(page, x, y):
    page.mouse.move(x, y)
    return page.inner_text("#tooltip") if page.is_visible("#tooltip") else None


def dart():
    edges = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3)]
    return framework(edges, [(0, 0), (4, 0), (2, 5), (2, 2)])


def test_every_result_paints(show):
    for name, result in one_of_each().items():
        assert show(result).evaluate(DARK_PIXELS) > 10, name


def test_hovering_names_a_vertex_or_a_face(show):
    page = show(dart())
    x, y = place(page, 3)
    assert hover(page, x, y) == "Vertex 3\ndegree 2: 0, 1\nbig angle 270.0°"
    corners, sides = hover(page, x, y - 40).split("\n")
    assert sorted(corners.removeprefix("Face with corners ").split(", ")) == ["0", "1", "2"]
    assert sides.startswith("4 sides")
    assert "3 sides" in hover(page, x, y + 40)
    assert hover(page, 5, y) is None


def test_dragging_pans_and_the_wheel_zooms_about_the_pointer(show):
    page = show(dart())
    (x, y), (far_x, _) = place(page, 3), place(page, 1)
    page.mouse.move(300, 300)
    page.mouse.down()
    page.mouse.move(340, 280)
    page.mouse.up()
    assert place(page, 3) == pytest.approx((x + 40, y - 20))
    page.mouse.move(x + 40, y - 20)
    page.mouse.wheel(0, -400)
    page.wait_for_function("() => view.scale > view.fitted")
    assert place(page, 3) == pytest.approx((x + 40, y - 20), abs=3)
    assert place(page, 1)[0] - place(page, 3)[0] > 2 * (far_x - x)
    page.click("#fit")
    assert place(page, 3) == pytest.approx((x, y))


def test_a_resized_window_fits_the_figure_again(show):
    wanted = place(show(dart(), size=(1200, 800)), 1)
    page = show(dart())
    assert place(page, 1) != pytest.approx(wanted)
    page.set_viewport_size({"width": 1200, "height": 800})
    page.wait_for_function("() => view.width === 1200")
    assert place(page, 1) == pytest.approx(wanted)


def test_stepping_builds_the_graph_by_its_henneberg_sequence(show):
    page = show(henneberg_sequence(framework(PRISM, SKEW)))
    texts = []
    for count in range(5):
        page.click("#forward")
        texts.append(page.inner_text("#status"))
        assert page.evaluate("[shown.nodes.length, shown.edges.length]") == [
            count + 2,
            2 * count + 1,
        ]
    assert texts[0].startswith("Start with the edge")
    assert texts[1].startswith("Step 1 of 4, type I:")
    assert texts[4].startswith("Step 4 of 4, type II:")
    assert set(map(frozenset, page.evaluate("shown.edges"))) == set(map(frozenset, PRISM))
    page.keyboard.press("ArrowLeft")
    assert page.inner_text("#status") == texts[3]


def test_a_motion_plays_and_pauses(show):
    page = show(one_of_each()["motion"])
    first = page.evaluate("figure.points")
    assert page.inner_text("#status") == "Frame 1 of 60"
    page.click("#play")
    page.wait_for_function("() => player.position > 3 && (byId('play').click(), true)")
    assert page.inner_text("#play") == "Play"
    assert page.evaluate("figure.points") != first


def test_labels_stay_text(show):
    page = show(awkwardly_labelled())
    assert page.title().startswith("Pointed pseudo-triangulation")
    assert hover(page, *place(page, 0)).startswith(f"Vertex {AWKWARD_LABELS[0]}\n")


def test_ten_thousand_vertices_can_be_zoomed_hovered_and_stepped(show):
    page = show(random_drawing(10_000))
    page.evaluate("view.zoom(500, ...picture.at(1234))")
    page.wait_for_function(AT_REST)
    assert page.evaluate(DARK_PIXELS) > 10
    assert hover(page, *place(page, 1234)).startswith("Vertex 1234\n")
    page.locator("#slider").fill("5000")
    assert page.inner_text("#status").startswith("Step 5000 of 9998")


def test_at_any_zoom_each_label_is_nearest_its_own_vertex(show):
    for drawing in (next(generate(1, 30)), random_drawing(400)):
        page = show(drawing, size=(1200, 800))
        legible = []
        for factor in (1, 0.5, 3, 4, 50):
            page.evaluate("factor => view.zoom(factor)", factor)
            page.wait_for_function(AT_REST)
            places, vertices = page.evaluate(LABELS_AND_VERTICES)
            assert_each_is_nearest_its_own([place["centre"] for place in places], vertices)
            legible.append(sum(place["font"] >= 8 for place in places))
        assert legible[-1] == drawing.graph.n


def test_braces_and_vertices_that_are_not_pointed_are_shown(show):
    page = show(drawing := braced_wheel())
    assert page.inner_text("#caption").split("\n") == ["added edge", "not pointed"]
    assert hover(page, *place(page, int(drawing.topology.non_pointed[0]))).endswith("not pointed")
    assert page.evaluate("figure.layers.find((layer) => layer.name === 'added-edges').dashes")


def test_a_cycle_plays_round_and_names_its_events(show):
    page = show(crank(), animate=True)
    assert (page.inner_text("#play"), page.is_visible("#diagonals")) == ("Pause", False)
    page.locator("#slider").fill("3")
    assert page.inner_text("#status") == "Frame 4 of 25: dead point at 3"
    page.locator("#slider").fill("23")
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    page.click("#play")
    page.clock.run_for(600)  # Three frames and a half. To and fro would be back at 22.
    assert page.evaluate("player.position") == 2


def test_an_unfolding_s_diagonals_change_and_are_shown_on_request(show):
    page = show(opening_dart())
    page.locator("#slider").fill("2")
    page.wait_for_function(AT_REST)
    assert page.evaluate("shown.layers.find((layer) => layer.name === 'diagonals').ends") == [
        [0, 2]
    ]
    without = page.evaluate("picture.canvas.toDataURL()")
    page.check("#diagonals")
    page.wait_for_function(AT_REST)
    assert page.evaluate("picture.canvas.toDataURL()") != without


def test_an_animated_svg_moves_its_bars_dots_and_labels_together(browser):
    page = browser.new_page(offline=True)
    page.set_content(encode(opening_dart(), "svg", animate=True, diagonals=True).decode())
    bounds = """(time) => {
      const svg = document.querySelector("svg");
      svg.pauseAnimations();
      svg.setCurrentTime(time);
      return ["edges", "vertices", "faces", "labels", "diagonals"].map(
        (name) => svg.querySelector(`.${name}`).getBBox().height);
    }"""
    first, last = np.array(page.evaluate(bounds, 0)), np.array(page.evaluate(bounds, 4.6))
    page.close()
    assert last[:3] == pytest.approx(1.5 * first[:3], abs=0.2)
    assert last[3] > first[3] + 50
    assert (first[4] > 50, last[4]) == (True, 0)  # The upright diagonal has become the level one.


def test_a_sheet_is_a_page_with_its_svg():
    assert encode([dart(), dart()], "svg") in encode([dart(), dart()], "html")
