"""Matching from nf to nf + 1 flavours, for every kind: the coupling, and the distributions."""
