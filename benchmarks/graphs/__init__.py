"""The graphs that are measured: seeded families, real data, and each library's form of them."""
