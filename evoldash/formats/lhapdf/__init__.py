"""LHAPDF 6 sets, in the format lhagrid1."""
