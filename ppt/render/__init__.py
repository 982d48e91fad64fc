"""Pictures.

A Scene says what to show and a Style how. A Figure is the shapes of one scene, a Plate arranges
figures with their labels and legend, and each format prints a plate.
"""

from ppt.render.as_html import html
from ppt.render.as_matplotlib import draw_on, pdf, png, require_matplotlib
from ppt.render.as_svg import svg
from ppt.render.as_tikz import latex, tikz
from ppt.render.results import scene_of
from ppt.render.scene import Scene
from ppt.render.style import Style

__all__ = [
    "Scene",
    "Style",
    "draw_on",
    "html",
    "latex",
    "pdf",
    "png",
    "require_matplotlib",
    "scene_of",
    "svg",
    "tikz",
]
