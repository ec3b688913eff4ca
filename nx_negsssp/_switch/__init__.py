"""Turning the package on for a whole program: install(), the runner and its report."""
