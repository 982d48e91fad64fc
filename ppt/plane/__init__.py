"""Plane graphs without coordinates: darts, planarity, split components, the outer face."""
