"""Graphs and points in, in whatever form people hold them; documents out."""

from ppt.formats.points import read_points
from ppt.formats.reading import read, read_graphs

__all__ = ["read", "read_graphs", "read_points"]
