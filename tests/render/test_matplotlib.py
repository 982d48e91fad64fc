import io
import re
import shutil
import subprocess
import sys
import zlib
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from ppt.api.export import encode, plot
from ppt.core.errors import InputError, LimitError
from ppt.geometry.check import is_pointed_pseudo_triangulation
from tests.render.samples import awkwardly_labelled, crank, groups, one_of_each, random_drawing
from tests.rigidity.frameworks import PRISM, SKEW, framework

ROOT = Path(__file__).parents[2]
matplotlib = pytest.importorskip("matplotlib")
pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # Such as for a missing glyph.


def axes(*size):
    from matplotlib.figure import Figure

    return Figure(size or None).subplots()


def pixels(result, **look):
    from matplotlib.image import imread

    return imread(io.BytesIO(encode(result, "png", **look)))[..., :3]


def test_the_axes_hold_the_same_scene_as_the_svg():
    from matplotlib.colors import to_hex

    for name, result in one_of_each().items():
        ax, picture = plot(result, axes(), width="8cm"), groups(result, width="8cm")
        drawn = {}
        for layer in ax.collections:
            colour = [to_hex(colour) for colour in layer.get_edgecolor()] or [None]
            drawn.setdefault(layer.get_gid(), []).extend(colour * len(layer.get_paths()))
        for group in picture.keys() - {None, "labels", "caption"}:
            assert drawn[group] == [shape.get("stroke") for shape in picture[group]], (name, group)
        texts = [*picture["labels"], *picture.get("caption", ())]
        assert [text.get_text() for text in ax.texts] == [t.text for t in texts if t.text.strip()]


def test_the_axes_have_the_framework_s_own_coordinates():
    graph = framework(PRISM, 1000 + 7.5 * np.array(SKEW))
    ax = axes()
    assert plot(graph, ax) is ax
    [edges] = [layer for layer in ax.collections if layer.get_gid() == "edges"]
    assert np.array_equal(
        [path.vertices for path in edges.get_paths()], graph.positions[graph.edges]
    )
    assert all(ax.viewLim.contains(*point) for point in graph.positions)


def test_coordinates_past_floats_are_rescaled():
    huge = [(Fraction(10**400 * x), Fraction(10**400 * y)) for x, y in SKEW]
    for points in (huge, 1e15 + np.array(SKEW)):
        assert 0.5 < np.abs(plot(framework(PRISM, points), axes()).get_xlim()).max() < 1000


def test_text_keeps_its_size_in_small_axes_and_large():
    for side in (3, 9):
        for result in (random_drawing(6), one_of_each()["special"]):
            assert 6.5 < plot(result, axes(5, side)).texts[0].get_size() < 10


def test_with_no_axes_a_figure_is_made():
    from matplotlib import pyplot

    ax = plot([random_drawing(4)] * 2, width="10cm")
    assert ax.figure.get_figwidth() == pytest.approx(10 / 2.54, abs=1e-3)
    pyplot.close(ax.figure)
    with pytest.raises(InputError, match="one matplotlib Axes"):
        plot(random_drawing(4), np.array([ax, ax]))


def test_labels_are_never_mathematics_and_never_missing_glyphs():
    graph = replace(random_drawing(4).graph, vertices=[r"$\frac$", "$v_1$", "中", "é"])
    with matplotlib.rc_context({"text.usetex": True}):
        texts = plot(graph, axes()).texts
    assert [text.get_text() for text in texts] == [r"$\frac$", "$v_1$", "[U+4E2D]", "é"]
    assert not any(text.get_usetex() or text.get_parse_math() for text in texts)
    assert encode([graph, awkwardly_labelled()], "pdf").startswith(b"%PDF")


def test_a_png_has_the_width_and_the_style():
    drawing = random_drawing(8)
    colour, mono = (pixels(drawing, width="2in", dpi=100, style=s) for s in ("colour", "mono"))
    assert colour.shape[1] == mono.shape[1] == 200
    assert np.ptp(mono, axis=2).max() == 0 < np.ptp(colour, axis=2).mean()
    with pytest.raises(LimitError, match="pixels"):
        encode(drawing, "png", width="100cm", dpi=2400)


def test_the_coordinates_in_a_pdf_pass_the_exact_check():
    drawing = random_drawing(60)
    content = encode(drawing, "pdf", style="plain", labels=False, width="8.5cm")
    page = zlib.decompress(re.search(rb"stream\n(.*?)endstream", content, re.S)[1]).decode()
    lines = re.findall(r"(\S+) (\S+) m\n(\S+) (\S+) l\n+S", page)
    at = np.zeros((60, 2), object)
    at[drawing.graph.edges] = np.vectorize(Fraction)(lines).reshape(-1, 2, 2)
    assert is_pointed_pseudo_triangulation(60, drawing.graph.edges, at)


@pytest.mark.skipif(not shutil.which("pdffonts"), reason="pdffonts is not on PATH")
def test_a_pdf_embeds_no_type_3_font():
    fonts = subprocess.check_output(["pdffonts", "-"], input=encode(random_drawing(4), "pdf"))
    assert (b"TrueType" in fonts, b"Type 3" in fonts) == (True, False)


def test_the_bytes_depend_on_no_clock_process_or_setting():
    script = (
        "import sys; from ppt.api.export import encode; from tests.render.samples import *\n"
        "sys.stdout.buffer.write(encode(crank(), 'pdf') + encode(crank(), 'png', dpi=50))"
    )
    elsewhere = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT)
    with matplotlib.rc_context({"savefig.bbox": "tight", "figure.facecolor": "red"}):
        assert encode(crank(), "pdf") + encode(crank(), "png", dpi=50) == elsewhere


def test_without_matplotlib_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    for draw in (plot, lambda result: encode(result, "png")):
        with pytest.raises(InputError, match=r"\[plot\]"):
            draw(random_drawing(4))
