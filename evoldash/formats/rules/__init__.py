"""Quadrature rules as files. `reader` and `writer` are the entry points."""
