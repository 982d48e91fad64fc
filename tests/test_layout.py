"""The order of the layers, one meaning for each name, and the imports of released versions."""

import ast
import pickle
import subprocess
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

import ppt

PACKAGE = Path(ppt.__file__).parent
MATHEMATICS = ["laman", "plane", "geometry", "rigidity", "motion", "embed"]
LAYERS = ["version", "core", *MATHEMATICS, "formats", "results", "render", "api", "datasets", "cli"]
TREES = {
    path.relative_to(PACKAGE): ast.parse(path.read_text("utf-8"))
    for path in PACKAGE.glob("*/**/*.py")
}
RELEASED = {
    "convert": "as_graph to_framework to_networkx",
    "datasets.check": "check_dataset",
    "datasets.reading": "read_all",
    "datasets.records": "generate",
    "datasets.writing": "write_dataset",
    "drawing": "Drawing",
    "errors": "CheckError InputError InternalError LimitError NotLamanError NotPlanarError "
    "PptError PptWarning Rejection",
    "export": "write",
    "formats": "read read_all read_points",
    "formats.points": "read_points",
    "formats.reading": "read read_all",
    "graph": "Graph",
    "laman.henneberg": "HennebergSequence henneberg_sequence",
    "laman.hierarchy": "Hierarchy",
    "laman.verify": "Verdict is_laman verify",
    "mechanism": "Motion move",
    "pipeline": "embed_graph pointed_layout",
    "pointsets": "all_triangulations count_triangulations flip triangulate",
    "recheck": "check",
    "rigidity.analysis": "Analysis analyze",
    "rigidity.matrix": "rigidity_matrix",
    "version": "__version__",
}


def imports(node):
    """The modules of ours that some code imports, but for a notebook's picture of a result."""
    if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "ppt":
        yield from (f"{node.module}.{alias.name}".split(".")[1:] for alias in node.names)
    elif isinstance(node, ast.Import):
        yield from (a.name.split(".")[1:] for a in node.names if a.name.startswith("ppt."))
    elif getattr(node, "name", "") != "_repr_svg_":
        for child in ast.iter_child_nodes(node):
            yield from imports(child)


def test_imports_run_one_way():
    upwards = [
        (str(path), module)
        for path, tree in TREES.items()
        for module in imports(tree)
        if LAYERS.index(module[0]) > LAYERS.index(path.parts[0])
    ]
    assert not upwards


def test_the_mathematics_knows_no_labels():
    for path, tree in TREES.items():
        if path.parts[0] in MATHEMATICS:
            assert not [module for module in imports(tree) if module[-1] == "Graph"], path


def test_few_modules_lie_loose():
    assert len(list(PACKAGE.glob("*.py"))) <= 5


def test_no_two_types_share_a_name():
    statements = [node for tree in TREES.values() for node in tree.body]
    names = [node.name for node in statements if isinstance(node, ast.ClassDef)]
    names += [ast.unparse(node.targets[0]) for node in statements if isinstance(node, ast.Assign)]
    types = Counter(name for name in names if name[0].isupper() and not name.isupper())
    assert [name for name, count in types.items() if count > 1] == []


@pytest.mark.parametrize("module", RELEASED)
def test_released_imports_work(module):
    for name in RELEASED[module].split():
        assert getattr(import_module(f"ppt.{module}"), name) is getattr(ppt, name)
    assert not hasattr(import_module(f"ppt.{module}"), "nothing")


def test_an_old_path_may_be_the_first_import():
    script = "from ppt.laman.verify import *; import ppt.errors; print(is_laman([(0, 1)]))"
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"True"
    assert pickle.loads(b"cppt.errors\nInputError\n.") is ppt.InputError


def test_calling_the_embed_package_leads_to_the_function():
    with pytest.raises(TypeError, match="embed_graph"):
        ppt.embed([(0, 1)])
