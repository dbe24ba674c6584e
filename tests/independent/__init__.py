"""Other ways to the same numbers, which the tests and benchmarks compare with."""

# In the order of their PDG numbers.
FLAVOURS = ["tbar", "bbar", "cbar", "sbar", "ubar", "dbar", "g", "d", "u", "s", "c", "b", "t"]
