"""Formats with a syntax of their own. Each has `claims`, `read` and perhaps `dumps`."""
