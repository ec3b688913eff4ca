"""The races against other libraries that `python -m benchmarks` runs, and their report."""
