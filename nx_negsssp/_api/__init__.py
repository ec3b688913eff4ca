"""Our own functions and their results, and what every front end does around a call."""
