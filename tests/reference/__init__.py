"""Plain-Python versions of what eddies computes, written from the formulas on explicit links."""
