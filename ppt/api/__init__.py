"""The public functions. Each takes any form of graph, runs the stages, and returns a result."""
