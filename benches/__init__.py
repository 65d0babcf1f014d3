"""Benchmarks of eddies beside its peers. See docs/benchmarks.md."""
