"""igraph's and SciPy's shortest-path calls, answered by nx-negsssp. Importing changes nothing."""
