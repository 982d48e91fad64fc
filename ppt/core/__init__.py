"""What every stage shares: the graph, errors, arrays, compiled kernels, limits and progress."""
