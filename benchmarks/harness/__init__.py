"""Timing a call, checking its answer, and printing tables."""
