"""Evolved moments, handed to `mellin` and returned as tables in x and Q."""
