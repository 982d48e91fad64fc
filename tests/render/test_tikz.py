import re
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from ppt.api.export import encode, write
from ppt.core.errors import LimitError, PptWarning
from ppt.geometry.check import is_pointed_pseudo_triangulation
from ppt.render import as_tikz
from ppt.render.tex import tex
from tests.render.samples import awkwardly_labelled, one_of_each, random_drawing, sliver

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on PATH")


def compile_pages(source):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", source.name]
    done = subprocess.run(command, cwd=source.parent, capture_output=True, timeout=120)
    log = source.with_suffix(".log").read_text(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert "Missing character" not in log
    return int(re.search(r"\((\d+) pages?", log)[1])


@needs_tex
def test_a_document_compiles_whatever_its_labels_hold(tmp_path):
    write(awkwardly_labelled(), tmp_path / "picture.tex")
    assert compile_pages(tmp_path / "picture.tex") == 1


@needs_tex
def test_every_picture_and_every_character_compiles_in_a_paper(tmp_path):
    results = one_of_each()
    for name, result in results.items():
        write(result, tmp_path / f"{name}.tikz")
    pages = [rf"\input{{{name}.tikz}}\newpage" for name in results]
    alphabet = [tex(chr(code)) for code in range(0x2000) if code < 0x400 or code >= 0x1E00]
    body = "\n".join([*pages, r"\sffamily", *alphabet])
    paper = tmp_path / "paper.tex"
    paper.write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}",
        encoding="ascii",
    )
    assert compile_pages(paper) > len(results)


@pytest.mark.parametrize("n", [6, 60])
def test_the_printed_coordinates_pass_the_exact_check(n):
    drawing = random_drawing(n)
    dots = re.findall(r"\\coordinate \(v\d+\) at \((.*),(.*)\);", encode(drawing, "tikz").decode())
    printed = np.array([[Fraction(x), Fraction(y)] for x, y in dots])
    assert len(printed) == n
    assert is_pointed_pseudo_triangulation(n, drawing.graph.edges, printed)


def test_a_drawing_finer_than_tex_is_called_an_approximation():
    assert b"approximation" not in encode(sliver(6), "tikz")
    with pytest.warns(PptWarning, match="more digits than TikZ holds"):
        assert b"{An approximation" in encode(sliver(7), "tikz")


def test_more_shapes_than_tex_holds_are_refused(monkeypatch):
    monkeypatch.setattr(as_tikz, "MOST_SHAPES", 30)
    with pytest.raises(LimitError, match="32 shapes"):
        encode(random_drawing(6), "tex")


def test_shapes_name_their_styles_and_their_vertices():
    graph = replace(random_drawing(5).graph, vertices=["a", "B2", "x.y", 1, "1"])
    text = encode(graph, "tikz").decode()
    names = re.findall(r"\\coordinate \((\w+)\)", text)
    assert names == ["va", "vB2", "n2", "n3", "n4"]
    edges = re.findall(r"\\draw \((\w+)\) -- \((\w+)\);", text)
    assert edges == [(names[u], names[v]) for u, v in graph.edges]
    assert set(re.findall(r"\[(ppt [\w -]+)", text)) <= set(re.findall(r"(ppt .*)/\.style", text))
    assert not re.search(r"ppt[0-9a-f]{6}", text)
    assert "ppt" not in text[text.index(r"\coordinate") :].replace("[ppt ", "")


def test_many_vertices_go_unnamed_with_the_same_digits(monkeypatch):
    named = re.findall(r"\\coordinate .* at (.*);", encode(sliver(6), "tikz").decode())
    monkeypatch.setattr(as_tikz, "MOST_NAMED", 3)
    assert re.findall(r"\\fill (.*) circle", encode(sliver(6), "tikz").decode()) == named


def test_y_runs_up():
    drawing = random_drawing(7)
    printed = re.findall(r"\\coordinate .* at \((.*),(.*)\);", encode(drawing, "tikz").decode())
    for given, shown in zip(drawing.positions.T, np.array(printed, float).T, strict=True):
        assert np.corrcoef(given, shown)[0, 1] > 0.9999


def test_labels_are_tex_only_on_request():
    long = r"$\mathbf{p}_{\mathrm{left}}^{\prime\prime} + \alpha$"
    graph = replace(random_drawing(3).graph, vertices=["$v_1$", long, "c"])
    assert b"{$v_1$}" not in encode(graph, "tikz")
    text = encode(graph, "tikz", tex_labels=True).decode()
    assert ("{$v_1$}" in text, long in text) == (True, True)


@needs_tex
def test_a_sheet_is_exactly_as_wide_as_was_asked(tmp_path):
    write(list(one_of_each().values()), tmp_path / "sheet.tikz", width="426pt", style="mono")
    paper = tmp_path / "paper.tex"
    paper.write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}"
        r"\sbox0{\input{sheet.tikz}\unskip}\typeout{wide \the\wd0}\box0\end{document}"
    )
    assert compile_pages(paper) == 1
    assert "wide 426.0pt" in paper.with_suffix(".log").read_text(errors="replace")
