"""The calls that `functions`, `scaling`, `switched_on` and `compare` time."""
