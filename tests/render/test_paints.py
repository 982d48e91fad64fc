from itertools import combinations

import numpy as np
import pytest

from ppt.render.paints import COLOUR, COLOURS, MONO, MOTIONS

# Linear RGB as dichromats see it, by Machado, Oliveira and Fernandes (2009).
EYES = {
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.412, 0.358, 0.180], [0.213, 0.715, 0.072], [0.019, 0.119, 0.950]])
# Roles that share a picture and a shape, so that only their paint tells them apart.
RIVALS = [
    ("edge", "redundant", "stressed", "tension", "compression", "brace"),
    MOTIONS,
    ("edge", "last frame", "path", "diagonal"),
    ("tree edge", "cross edge"),
    ("vertex", "red node"),
    ("vertex", "non-pointed"),
]
PAIRS = [pair for rivals in RIVALS for pair in combinations(rivals, 2)]


def lab(code, eye):
    rgb = np.array(list(bytes.fromhex(code[1:]))) / 255
    linear = np.where(rgb < 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    x, y, z = np.cbrt(TO_XYZ @ np.clip(EYES[eye] @ linear, 0, 1) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def difference(first, second, eye):
    seen = [lab(COLOURS[paint.fill or paint.line], eye) for paint in (first, second)]
    return np.linalg.norm(seen[0] - seen[1])


@pytest.mark.parametrize("eye", EYES)
def test_colours_that_must_be_told_apart_can_be_by_every_reader(eye):
    for first, second in PAIRS:
        a, b = COLOUR[first], COLOUR[second]
        assert a.dashes != b.dashes or difference(a, b, eye) > 20, (first, second)


def test_without_colour_they_differ_in_shade_or_pattern():
    for first, second in PAIRS:
        a, b = MONO[first], MONO[second]
        patterns = (a.dashes, a.hollow) != (b.dashes, b.hollow)
        weight = {first, second} == {"edge", "tension"}
        assert patterns or weight or difference(a, b, "usual") > 20, (first, second)
