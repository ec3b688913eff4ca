"""Our own functions and their results."""
