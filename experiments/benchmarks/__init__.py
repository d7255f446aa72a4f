"""Benchmarks against other solvers. `make bench` runs them; docs/benchmarks.md has the results."""
