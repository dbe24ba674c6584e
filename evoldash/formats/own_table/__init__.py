"""Somebody's own table of distributions, to compare with ours."""
