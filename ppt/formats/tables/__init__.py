"""Formats of rows: edge lists, adjacency lists, matrices, segments and points."""
