"""From bytes to lines, cells and JSON values. Knows no graphs."""
