"""From plain values to numbers, labels, positions and a Graph, whatever file they were in."""
