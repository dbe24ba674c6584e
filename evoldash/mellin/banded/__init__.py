"""The default method for moments whose singularities are known: a hyperbola for each band of x."""
