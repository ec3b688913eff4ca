"""The solver, its certificate and its number types. Nothing here imports a graph library."""
