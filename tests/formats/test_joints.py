"""A table of members with a table of joints."""

import io

import pandas as pd
import pytest

import ppt

pytestmark = pytest.mark.filterwarnings("error::ppt.PptWarning")

MEMBERS = "bar,start,end\n1,10,20\n2,20,35\n3,35,10\n"
AT = [[0, 0], [4, 0], [0, 3]]


def read(members, joints):
    positions = io.StringIO(joints) if isinstance(joints, str) else joints
    return ppt.read(io.StringIO(members), positions=positions)


@pytest.mark.parametrize(
    "joints",
    [
        "joint,x,y\n35,0,3\n10,0,0\n20,4,0\n",
        "Node;Y (m);X (m);Z (m)\n35;3;0;0\n10;0;0;0\n20;0;4;0\n",
        "35 0 3\n10 0 0\n20 4 0\n",
        "x,y,load,Joint no\n0,3,1,35\n0,0,1,10\n4,0,1,20\n",
        "35.0 0 3 0\n10.0 0 0 0\n20.0 4 0 0\n",
        '{"35": [0, 3], "10": [0, 0], "20": [4, 0]}',
        '[{"id": 35, "x": 0, "y": 3}, {"id": 10, "x": 0, "y": 0}, {"id": 20, "x": 4, "y": 0}]',
        '{"nodes": [{"id": 35, "x": 0, "y": 3}, {"id": 10, "x": 0, "y": 0},'
        ' {"id": 20, "x": 4, "y": 0}]}',
        {35: (0, 3), 10: (0, 0), 20: (4, 0)},
        pd.DataFrame({"x": [0, 0, 4], "y": [3, 0, 0]}, [35, 10, 20]),
        pd.DataFrame({"joint": [35, 10, 20], "x": [0, 0, 4], "y": [3, 0, 0]}),
    ],
)
def test_joints_are_matched_by_label(joints):
    graph = read(MEMBERS, joints)
    assert (graph.vertices, graph.positions.tolist()) == ([10, 20, 35], AT)


@pytest.mark.parametrize("members", ["0 1\n1 2\n2 0\n", "1 2\n2 3\n3 1\n", "Bw"])
def test_points_without_labels_are_numbered_as_the_vertices_are(members):
    assert read(members, "0 0\n4 0\n0 3\n").positions.tolist() == AT


def test_a_joint_on_no_member_is_an_isolated_vertex():
    with pytest.warns(ppt.PptWarning, match="no edge meets 'spare'"):
        graph = read(MEMBERS, "10 0 0\n20 4 0\nspare 9 9\n35 0 sqrt(9/2)\n")
    assert graph.vertices == [10, 20, 35, "spare"] and graph.positions[3].tolist() == [9, 9]
    assert graph.irrational and not ppt.is_laman(graph)


@pytest.mark.parametrize(
    ("joints", "message"),
    [
        ("10 0 0\n20 4 0\n", "no point for 35 in"),
        ("0 0\n4 0\n0 3\n", "have no labels"),
        ("10 0 0\n20 4 0\n35 0 3\n35 1 1\n", "a name of its own"),
        ("id,x,y,z\n10,0,0,0\n20,4,0,1\n35,0,3,0\n", "line 3: the column z holds '1'"),
    ],
)
def test_refusals(joints, message):
    with pytest.raises(ppt.InputError, match=message):
        read(MEMBERS, joints)


def test_the_option(cli, tmp_path):
    (tmp_path / "members.csv").write_text(MEMBERS)
    (tmp_path / "joints.csv").write_text("joint,x,y\n35,0,3\n10,0,0\n20,4,0\n")
    files = (tmp_path / "members.csv", "--positions", tmp_path / "joints.csv")
    assert cli("check", *files).status == cli("triangulate", *files).status == 0
    assert "both" in cli("verify", "-", "--positions", "-").err
