"""Formats with a syntax of their own. Each has `fits`, `read` and perhaps `dumps`."""
