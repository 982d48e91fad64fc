"""One graph through every writer of the usual libraries: it is read rightly, or refused by name."""

import json
import pickle
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import shapely

import ppt

pytestmark = [
    pytest.mark.filterwarnings("ignore"),
    pytest.mark.filterwarnings("error::ppt.PptWarning"),
]

# No symmetry, so that a shifted row or column cannot pass.
EDGES = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (0, 3), (1, 4), (2, 5), (6, 0), (6, 1)]
EDGES += [(7, 6), (7, 4)]
POINTS = [(0, 0), (12, 0), (6, 10), (4, 2), (8, 3), (6, 6), (5.5, -3), (13, -2.25)]
LABELS = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "words": lambda v: "abcdefgh"[v] * 2,
    "tuples": lambda v: divmod(v, 3),
}


def text(make):
    return lambda graph, path: Path(path).write_text(str(make(graph)), "utf-8")


def as_json(make):
    return text(lambda graph: json.dumps(make(graph)))


def lines(generate):
    return text(lambda graph: "\n".join(generate(graph)))


def table(method, make=nx.to_pandas_edgelist, **options):
    return lambda graph, path: getattr(make(graph), method)(path, **options)


def sparse(write, **options):
    return lambda graph, path: write(path, nx.to_scipy_sparse_array(graph), **options)


def market(make, **options):
    def write(graph, path):
        with open(path, "wb") as file:
            scipy.io.mmwrite(file, make(graph), **options)

    return write


def igraph(method, **options):
    def write(graph, path):
        theirs = pytest.importorskip("igraph").Graph.from_networkx(graph)
        theirs.vs["name"] = list(map(str, theirs.vs["_nx_name"]))
        del theirs.vs["_nx_name"]
        getattr(theirs, method)(str(path), **options)

    return write


def bars(graph):
    at = dict(zip(sorted(graph), POINTS, strict=True))
    return shapely.MultiLineString([(at[u], at[v]) for u, v in graph.edges])


def in_file(write):
    def save(graph, path):
        with open(path, "wb") as file:
            write(graph, file)

    return save


ORIENTS = ("columns", "index", "records", "split", "table", "values")
READ = {
    **{f"nx.{w.__name__}": w for w in (nx.write_adjlist, nx.write_multiline_adjlist)},
    **{f"nx.{w.__name__}": w for w in (nx.write_edgelist, nx.write_weighted_edgelist)},
    **{f"nx.{w.__name__}": w for w in (nx.write_graph6, nx.write_sparse6, nx.write_graphml)},
    "nx.write_pajek": nx.write_pajek,
    "nx.write_gml": lambda g, p: nx.write_gml(g, p, str),
    "nx.write_adjlist with commas": lambda g, p: nx.write_adjlist(g, p, delimiter=","),
    "nx.write_edgelist bare": lambda g, p: nx.write_edgelist(g, p, data=False),
    "nx.generate_adjlist": lines(nx.generate_adjlist),
    "nx.generate_multiline_adjlist": lines(nx.generate_multiline_adjlist),
    "nx.node_link_data": as_json(lambda g: nx.node_link_data(g, edges="edges")),
    "nx.adjacency_data": as_json(nx.adjacency_data),
    "nx.cytoscape_data": as_json(nx.cytoscape_data),
    "nx.edges": text(lambda g: g.edges),
    "nx.edges with data": text(lambda g: g.edges(data=True)),
    "numpy.savetxt": lambda g, p: np.savetxt(p, nx.to_numpy_array(g)),
    "numpy.tolist": as_json(lambda g: nx.to_numpy_array(g).tolist()),
    "scipy.mmwrite": market(nx.to_scipy_sparse_array),
    "scipy.mmwrite general": market(nx.to_scipy_sparse_array, symmetry="general"),
    "scipy.mmwrite dense": market(nx.to_numpy_array),
    "pandas.to_csv": table("to_csv"),
    "pandas.to_csv bare": table("to_csv", index=False, sep="\t"),
    **{f"pandas.to_json {o}": table("to_json", orient=o) for o in ORIENTS},
    "pandas.to_json lines": table("to_json", orient="records", lines=True),
    "pandas.to_dict": as_json(lambda g: nx.to_pandas_edgelist(g).to_dict("list")),
    "matrix.to_csv": table("to_csv", nx.to_pandas_adjacency),
    "matrix.to_csv no index": table("to_csv", nx.to_pandas_adjacency, index=False),
    "matrix.to_csv no header": table("to_csv", nx.to_pandas_adjacency, header=False),
    "matrix.to_string": table("to_string", nx.to_pandas_adjacency),
    **{f"matrix.to_json {o}": table("to_json", nx.to_pandas_adjacency, orient=o) for o in ORIENTS},
    "pandas.to_string": table("to_string"),
    **{f"igraph.{m}": igraph(m) for m in ("write_adjacency", "write_dot", "write_edgelist")},
    **{f"igraph.{m}": igraph(m) for m in ("write_gml", "write_graphml", "write_graphmlz")},
    **{f"igraph.{m}": igraph(m) for m in ("write_ncol", "write_pajek")},
    "igraph.write_dimacs": igraph("write_dimacs", source=0, target=1, capacity=[1] * len(EDGES)),
    "shapely.to_wkt": text(bars),
    "shapely.to_wkt in a collection": text(
        lambda g: shapely.GeometryCollection(list(bars(g).geoms))
    ),
    "shapely.to_wkt in 3D": text(lambda g: shapely.force_3d(bars(g))),
    "shapely.to_wkt in a table": table(
        "to_csv", lambda g: pd.DataFrame({"geometry": list(bars(g).geoms)})
    ),
    "shapely.to_geojson": text(lambda g: shapely.to_geojson(bars(g))),
    "shapely.to_geojson by lines": lines(lambda g: shapely.to_geojson(list(bars(g).geoms))),
}
REFUSED = {
    "nx.write_gexf": (nx.write_gexf, "GEXF"),
    "nx.write_network_text": (
        text(lambda g: "\n".join(nx.generate_network_text(g))),
        "network text",
    ),
    "nx.write_latex": (nx.write_latex, "LaTeX"),
    "nx.tree_data": (as_json(lambda g: nx.tree_data(nx.bfs_tree(g, 0), 0)), "tree_data"),
    "nx.str": (text(str), "summary"),
    "pickle": (in_file(pickle.dump), "pickle"),
    "numpy.save": (in_file(lambda g, f: np.save(f, nx.to_numpy_array(g))), "numpy"),
    "scipy.save_npz": (in_file(sparse(scipy.sparse.save_npz)), "npz"),
    "scipy.savemat": (
        in_file(lambda g, f: scipy.io.savemat(f, {"A": nx.to_numpy_array(g)})),
        "MATLAB",
    ),
    "scipy.hb_write": (
        lambda g, p: scipy.io.hb_write(p, nx.to_scipy_sparse_array(g, dtype=float, format="csc")),
        "Harwell",
    ),
    "scipy.str": (text(nx.to_scipy_sparse_array), "scipy"),
    "pandas.to_excel": (in_file(table("to_excel", engine="openpyxl")), r"\.xlsx.*CSV"),
    "pandas.to_feather": (table("to_feather"), "Feather"),
    "pandas.to_html": (table("to_html"), "HTML"),
    "pandas.to_latex": (table("to_latex"), "LaTeX"),
    "pandas.to_markdown": (table("to_markdown"), "Markdown"),
    "pandas.to_orc": (table("to_orc"), "ORC"),
    "pandas.to_parquet": (table("to_parquet"), "Parquet"),
    "pandas.to_pickle": (table("to_pickle"), "pickle"),
    "pandas.to_stata": (table("to_stata"), "Stata"),
    "pandas.to_xml": (table("to_xml", parser="etree"), "pandas"),
    "igraph.write_leda": (igraph("write_leda"), "LEDA"),
    "igraph.write_lgl": (igraph("write_lgl"), "LGL"),
    "igraph.write_picklez": (igraph("write_picklez"), "pickle"),
    "igraph.write_svg": (igraph("write_svg", layout="circle"), "SVG"),
    "shapely.to_wkb": (in_file(lambda g, f: f.write(bars(g).wkb)), "WKB"),
    "shapely.to_wkb in hex": (text(lambda g: bars(g).wkb_hex), "WKB"),
    "shapely.svg": (text(lambda g: bars(g).svg()), "SVG"),
}


def written(write, labels, tmp_path, weighted=False):
    graph = nx.relabel_nodes(nx.Graph(EDGES), LABELS[labels])
    if weighted:
        nx.set_edge_attributes(graph, {e: 0.5 + k for k, e in enumerate(graph.edges)}, "weight")
    try:
        write(graph, tmp_path / "graph")
    except ImportError as lack:
        pytest.skip(str(lack))
    return tmp_path / "graph"


def is_the_graph(graph):
    return graph.m == len(EDGES) and nx.is_isomorphic(ppt.to_networkx(graph), nx.Graph(EDGES))


@pytest.mark.parametrize("name", READ)
def test_what_is_read(name, tmp_path):
    for labels in ("from 0", "from 1", "words"):
        for weighted in (False, True):
            assert is_the_graph(ppt.read(written(READ[name], labels, tmp_path, weighted))), labels


@pytest.mark.parametrize("name", [name for name in READ if "list" in name and "nx." in name])
def test_nodes_that_are_tuples(name, tmp_path):
    graph = ppt.read(written(READ[name], "tuples", tmp_path))
    assert is_the_graph(graph) and (2, 1) in graph.vertices


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_refused_by_name(name, tmp_path):
    write, title = REFUSED[name]
    with pytest.raises(ppt.InputError, match=f"graph: this is .*{title}"):
        ppt.read(written(write, "from 0", tmp_path))


@pytest.mark.skipif(not shutil.which("nauty-listg"), reason="nauty is not on PATH")
@pytest.mark.parametrize(
    "options", ["", "-t", "-l12", "-q", "-a", "-A", "-aq", "-Aq", "-y", "-d", "-e", "-H"]
)
def test_what_nauty_lists(options, tmp_path):
    path = tmp_path / "graphs"
    twice = 2 * nx.to_graph6_bytes(nx.Graph(EDGES), header=False)
    path.write_bytes(subprocess.check_output(["nauty-listg", *options.split()], input=twice))
    if options in ("-d", "-e", "-H"):
        with pytest.raises(ppt.InputError, match="which ppt does not read"):
            ppt.read(path)
    else:
        assert list(map(is_the_graph, ppt.read_all(path))) == [True, True]
