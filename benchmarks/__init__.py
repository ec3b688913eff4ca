"""Benchmarks against NetworkX, nx-rustworkx, igraph, rustworkx and SciPy: python -m benchmarks."""
