"""The inverse transform of a function that nobody vouches for.

`survey` and `between` test the strip. `bent` is quick and precise, but presumes that bending the
contour crosses no singularity. `line` presumes only the strip. `agreement` holds each against the
other.
"""
