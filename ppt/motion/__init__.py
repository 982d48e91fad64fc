"""Linkages in motion."""
