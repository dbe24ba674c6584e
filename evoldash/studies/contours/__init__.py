"""The study of contours: how well a path and its nodes invert one integrand."""
