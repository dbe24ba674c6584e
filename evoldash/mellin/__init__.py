"""Contours and quadrature for the inverse Mellin transform. Nothing here knows about QCD.

With F(z) = x^(1−z) f^z, eq. 3.1 reads x·f = (1/π) Im ∫ F dz along the upper half of a contour.
"""
