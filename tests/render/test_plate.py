"""Styles, widths and sheets, which every format gets from the plate."""

import re
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import pytest
import shapely

from ppt.api import export
from ppt.api.export import encode
from ppt.core.errors import InputError, LimitError, PptWarning
from ppt.geometry.check import is_pointed_pseudo_triangulation
from ppt.render import Style, scene_of
from ppt.render.as_svg import SVG
from ppt.render.legend import CAPTION_SIZE
from ppt.render.plate import arrange
from ppt.render.text import text_width
from tests.render.samples import (
    awkwardly_labelled,
    braced_wheel,
    centres,
    crank,
    groups,
    one_of_each,
    random_drawing,
    sliver,
)


@pytest.fixture(scope="module")
def results():
    return one_of_each()


@pytest.mark.parametrize("style", ["mono", "plain"])
def test_without_colour_there_are_only_greys(results, style):
    sheet = list(results.values())
    svg, tikz = (encode(sheet, to, style=style, diagonals=True).decode() for to in ("svg", "tikz"))
    codes = re.findall(r'"#(\w{6})"', svg) + re.findall(r"{HTML}{(\w{6})}", tikz)
    assert len(codes) > 20
    assert all(code == code[:2] * 3 for code in codes)


@pytest.mark.parametrize(
    ("look", "gone"),
    [
        ({"faces": False}, {"faces"}),
        ({"angles": False}, {"big-angles"}),
        ({"labels": False}, {"labels"}),
        ({"legend": False}, {"caption"}),
        ({"style": "mono"}, set()),
        ({"style": "plain"}, {"faces", "big-angles"}),
        ({"style": "plain", "angles": True}, {"faces"}),
    ],
)
def test_each_switch_takes_out_its_own_layer(look, gone):
    assert groups(braced_wheel()).keys() - groups(braced_wheel(), **look).keys() == gone


def test_the_legend_explains_only_what_is_drawn(results):
    assert b"rigid component" in encode(results["special"], "svg")
    assert b"rigid component" not in encode(results["special"], "svg", faces=False)


@pytest.mark.parametrize("width", ["2cm", "8.5cm"])
def test_everything_fits_the_width(results, width):
    for name, result in (results | {"awkward": awkwardly_labelled()}).items():
        plate = arrange(scene_of(result), Style(width=width), SVG)
        [panel], (left, _, across, _) = plate.panels, plate.box
        assert across == pytest.approx(float(width[:-2]) / 2.54 * 72, abs=0.01)
        assert left <= panel.box.left <= left + across - panel.box.width + 0.01, name
        assert max(panel.box.width, panel.box.height) > 0.7 * across or name in (
            "vertex",
            "collapsed",
        )
        for text, x, _, _ in plate.captions if width != "2cm" else ():
            assert x + CAPTION_SIZE * text_width(text) < left + across, name


def test_text_keeps_its_size_whatever_the_width():
    sizes = [
        groups(random_drawing(6), width=w)["labels"][0].get("font-size") for w in ("9cm", "7in")
    ]
    assert sizes == ["9", "9"]


@pytest.mark.parametrize(
    ("look", "cause"),
    [
        ({"style": "grey"}, "colour, mono or plain"),
        ({"width": "wide"}, "8.5cm"),
        ({"width": "-3cm"}, "8.5cm"),
        ({"width": float("nan")}, "8.5cm"),
        ({"width": 8}, "no unit"),
        ({"width": "900cm"}, "to 200cm"),
        ({"per_row": 0}, "per_row"),
        ({"dpi": 10**6}, "dpi"),
        ({"colour": "mono"}, "no option 'colour'"),
        ({"animate": True}, "only a motion"),
    ],
)
def test_a_wrong_option_is_refused(look, cause):
    with pytest.raises(InputError, match=cause):
        encode(random_drawing(4), "svg", **look)


def test_an_option_that_the_format_cannot_honour_is_not_dropped_in_silence():
    with pytest.raises(InputError, match="only SVG and HTML"):
        encode(crank(), "tikz", animate=True)
    with pytest.warns(PptWarning, match="stay text"):
        encode(crank(), "svg", tex_labels=True)


def test_a_sheet_has_rows_of_panels_that_keep_apart(results):
    drawings = [random_drawing(6, seed) for seed in range(12)]
    for sheet in (list(results.values()), drawings):
        plate = arrange(list(map(scene_of, sheet)), Style(), SVG)
        boxes = [
            shapely.box(x + left, y + top, x + left + width, y + top + height)
            for _, _, (left, top, width, height), (x, y) in plate.panels
        ]
        assert not any(a.intersection(b).area for a, b in combinations(boxes, 2))
        assert shapely.contains(shapely.box(-1, -1, *plate.box[2:]), boxes).all()
    assert [caption.text for caption in plate.captions] == [f"({c})" for c in "abcdefghijkl"]
    assert len({caption.y for caption in plate.captions}) == 3


def test_each_drawing_on_a_sheet_passes_the_exact_check_as_printed():
    drawings = [random_drawing(n) for n in (5, 30, 60)]
    panels = ElementTree.fromstring(encode(drawings, "svg")).findall("{*}g[@class='panel']")
    for drawing, panel in zip(drawings, panels, strict=True):
        at = centres(panel.findall(".//{*}circle"), Fraction)
        assert is_pointed_pseudo_triangulation(len(at), drawing.graph.edges, at)


def test_a_sheet_has_one_legend_and_each_panel_s_remarks():
    with pytest.warns(PptWarning, match="approximation") as caught:
        text = encode([braced_wheel(), braced_wheel(), sliver(18)], "svg", per_row=1).decode()
    assert (text.count(">added edge<"), text.count("(c) An approximation"), len(caught)) == (
        1,
        1,
        1,
    )


def test_a_remark_that_holds_for_a_whole_sheet_is_made_once(results):
    assert encode([results["unplaced"], results["sequence"]], "svg").count(b"arbitrary") == 1


def test_a_sheet_has_limits(monkeypatch):
    monkeypatch.setattr(export, "MOST_ON_A_SHEET", 3)
    with pytest.raises(LimitError, match="at most 3"):
        encode(iter(lambda: random_drawing(4), None), "svg")
    with pytest.raises(InputError, match="do not fit"):
        encode([random_drawing(4)] * 3, "svg", width="3cm")


def test_a_sheet_s_roomy_panel_takes_the_font_of_its_crowded_ones():
    sheet = [scene_of(random_drawing(n)) for n in (3, 25, 25)]
    assert len({panel.lettering.size for panel in arrange(sheet, Style(), SVG).panels}) == 1
