"""Points, lines and polygons, and the framework or the outline that they make."""
